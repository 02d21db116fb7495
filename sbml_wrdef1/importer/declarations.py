"""What a model declares, before anything is computed from it."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, TypeAlias

from flint import fmpq

from ..algebra.faults import Fault
from ..crn.formula import Formula, ids_in
from ..crn.model import Function, Label, Obstacle, Quantity, UnitDefinition

Math: TypeAlias = "Formula | Fault"
"""A formula, or why it cannot be read. It may also use the operator `("amount", species)`."""

Side: TypeAlias = Sequence[tuple[str, "int | Math"]]
"""(species, stoichiometry) pairs, where a species may come twice."""

is_sid = re.compile(r"[A-Za-z_][A-Za-z0-9_]*").fullmatch


def ids_read(math: "Math | int | None") -> Iterable[str]:
    """Return the ids in a formula. One that is missing or cannot be read has none."""
    return ids_in(math) if isinstance(math, str | tuple) else ()


class SourceReaction(NamedTuple):
    """A reaction as read: its sides omit boundary and constant species, and all ids are global."""

    id: str
    reactants: Side
    products: Side
    reversible: bool
    fast: bool
    law: "Math | None"
    modifiers: tuple[str, ...] = ()
    """If it has no law: the species that are declared to affect it, and are on neither side."""

    @property
    def species(self) -> set[str]:
        return {x for x, _ in (*self.reactants, *self.products)}


class Event(NamedTuple):
    id: str
    trigger: "Math | None"
    targets: tuple[str, ...]


@dataclass(frozen=True)
class Declarations:
    id: str
    source: str
    quantities: Mapping[str, Quantity]
    """The quantities by id. At this stage all have the role `constant` and no formula."""
    reactions: Mapping[str, SourceReaction] = field(default_factory=dict)
    local_ids: Mapping[str, str] = field(default_factory=dict)
    """The global id of each local parameter, by `reaction.parameter`."""
    functions: Mapping[str, Function | Fault] = field(default_factory=dict)
    initial_assignments: Mapping[str, Math] = field(default_factory=dict)
    assignment_rules: Mapping[str, Math] = field(default_factory=dict)
    rate_rules: Mapping[str, Math] = field(default_factory=dict)
    algebraic_rules: Mapping[str, Math] = field(default_factory=dict)
    events: Sequence[Event] = ()
    conversion_factors: Mapping[str, str] = field(default_factory=dict)
    """The id of the conversion factor of each species that has one."""
    obstacles: tuple[Obstacle, ...] = ()
    assumptions: tuple[str, ...] = ()
    label: Label = field(default_factory=Label)
    unit_definitions: tuple[UnitDefinition, ...] = ()
    units: Mapping[str, str] = field(default_factory=dict)
    whole_differences: bool = False
    """Whether a constant difference such as `k1 - k2` is expanded as one symbol, with its sign."""
    ignores_case: bool = False
    """Whether a user may write its ids in any case of letters."""

    @cached_property
    def reacting(self) -> frozenset[str]:
        """The species that reactions may change."""
        listed = {x for reaction in self.reactions.values() for x in reaction.species}
        return frozenset(listed.difference(self.assignment_rules, self.rate_rules))

    @cached_property
    def variables(self) -> tuple[str, ...]:
        """The ids that reactions or rate rules change, in the order of the file."""
        return tuple([x for x in self.quantities if x in self.reacting or x in self.rate_rules])

    @cached_property
    def participations(self) -> Mapping[str, Sequence[tuple[str, int, "int | Math"]]]:
        """For each species: (reaction, -1 as a reactant or 1 as a product, stoichiometry)."""
        found: dict[str, list[tuple[str, int, int | Math]]] = {}
        for reaction in self.reactions.values():
            for sign, side in ((-1, reaction.reactants), (1, reaction.products)):
                for species, n in side:
                    found.setdefault(species, []).append((reaction.id, sign, n))
        return found

    @cached_property
    def solved_for(self) -> frozenset[str]:
        """The quantities whose values an algebraic rule may determine."""
        read = {id for math in self.algebraic_rules.values() for id in ids_read(math)}
        return frozenset(q.id for q in self.quantities.values() if q.id in read and not q.constant)

    @cached_property
    def ids_by_name(self) -> dict[str, list[str]]:
        """The quantities that have each name, with single spaces between its words."""
        found: dict[str, list[str]] = {}
        for quantity in self.quantities.values():
            if name := " ".join(quantity.label.name.split()):
                found.setdefault(name, []).append(quantity.id)
        return found

    def rate_formulas(self) -> Iterator["Math | int | None"]:
        """Yield the rate rules, laws and stoichiometries."""
        yield from self.rate_rules.values()
        for reaction in self.reactions.values():
            yield reaction.law
            yield from (n for _, n in (*reaction.reactants, *reaction.products))

    def formulas(self) -> Iterator["Math | int | None"]:
        """Yield every formula that a rate may need."""
        yield from (f.body for f in self.functions.values() if isinstance(f, Function))
        yield from (*self.initial_assignments.values(), *self.assignment_rules.values())
        yield from self.rate_formulas()

    def with_values(self, values: Mapping[str, fmpq | float]) -> "Declarations":
        """Return the model in which these ids mean these numbers, whatever defined them before."""
        if not values:
            return self
        quantities = {
            id: replace(q, value=values[id], value_is_amount=q.symbol_is_amount)
            if id in values
            else q
            for id, q in self.quantities.items()
        }
        initial = {x: math for x, math in self.initial_assignments.items() if x not in values}
        rules = {x: math for x, math in self.assignment_rules.items() if x not in values}
        return replace(
            self, quantities=quantities, initial_assignments=initial, assignment_rules=rules
        )
