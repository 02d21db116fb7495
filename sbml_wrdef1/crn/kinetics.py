"""The differential equations dx/dt = N v(x), with every rate kept, whatever its law."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, TypeAlias

from .complexes import Complex, Number
from .formula import Formula
from .formula_graph import FormulaGraph
from .parameters import Coefficient, Symbols
from .reader import Reader
from .system import Terms

Expanded: TypeAlias = Mapping[Complex, Coefficient]
"""A formula multiplied out: the coefficient of each monomial in variables and stand-ins."""


class Rate(NamedTuple):
    """An entry of v, in amount per time, with its column of N.

    A reaction has several if its species have different conversion factors, or if a
    stoichiometry varies.
    """

    id: str
    """The id of the reaction, or of the variable whose rate rule this is."""
    is_reaction: bool
    change: Mapping[str, Number]
    formula: Formula
    """In the model's ids. A rate rule for a concentration lacks the compartment's size here."""
    expanded: Expanded | None = None
    """None if an obstacle kept the formula from being multiplied out."""


class StandIn(NamedTuple):
    """A part of a law that is not polynomial, which monomials carry like one more variable.

    The operator is `sum` for a denominator, whose exponents are negative, and `power` with a base
    and an exponent. Any other is a function under its MathML name, or marks an obstacle.
    """

    operator: str
    arguments: tuple[Expanded, ...]


@dataclass(frozen=True)
class Kinetics:
    """The rates of a model. `System` is the view of them as W x^Y, where there is one."""

    variables: tuple[str, ...]
    rates: tuple[Rate, ...]
    terms: Terms | None
    """N v multiplied out and collected. None if some rate could not be."""
    stand_ins: Mapping[str, StandIn]
    """By their names, which are no ids. Each comes after those inside it."""
    symbols: Symbols
    preconditions: tuple[Formula, ...]
    """True statements about parameters that N and the expanded rates rely on."""
    reader: Reader | None = field(repr=False)
    """What the rates were read from. None for rates that were put together by hand."""
    fixed: tuple[str, ...] = ()
    """The variables that were made constants, as they never change."""
    left_out: tuple[str, ...] = ()
    """The variables that were dropped, as no rate reads them."""

    def stand_ins_within(self, names: Iterable[str]) -> list[str]:
        """Return the stand-ins among these names or inside them, each after those inside it."""
        used = set(names)
        for name, (_, arguments) in reversed(list(self.stand_ins.items())):
            if name in used:
                used.update(x for argument in arguments for y in argument for x, _ in y)
        return [name for name in self.stand_ins if name in used]

    @cached_property
    def graph(self) -> FormulaGraph | None:
        """The rates and the initial amounts, not multiplied out. None if they are too large.

        It is built at first use, since most questions about realizations do without it.
        """
        return self.reader.formula_graph(self) if self.reader else None

    def with_graph(self, graph: FormulaGraph) -> "Kinetics":
        """Return these kinetics with a graph that is given, not read."""
        kinetics = replace(self, reader=None)
        vars(kinetics)["graph"] = graph
        return kinetics

    @cached_property
    def unreduced(self) -> "Kinetics | None":
        """The rates of the same model with the variables that are `fixed` or `left_out` here."""
        return self.reader.unreduced().kinetics if self.reader else None
