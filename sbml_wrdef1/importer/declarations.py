"""What a model declares, before anything is computed from it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeAlias

from ..algebra.faults import Fault
from ..crn.formula import Formula
from ..crn.model import Function, Label, Obstacle, Quantity, UnitDefinition

Math: TypeAlias = "Formula | Fault"
"""A formula, or why it cannot be read. It may also use the operator `("amount", species)`."""

Side: TypeAlias = Sequence[tuple[str, "int | Math"]]
"""(species, stoichiometry) pairs, where a species may come twice."""

is_sid = re.compile(r"[A-Za-z_][A-Za-z0-9_]*").fullmatch


class SourceReaction(NamedTuple):
    """A reaction as read: its sides omit boundary and constant species, and all ids are global."""

    id: str
    reactants: Side
    products: Side
    reversible: bool
    fast: bool
    law: "Math | None"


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

    @cached_property
    def reacting(self) -> frozenset[str]:
        """The species that reactions may change."""
        listed = {x for r in self.reactions.values() for x, _ in (*r.reactants, *r.products)}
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

    def formulas(self) -> Iterator[Math]:
        """Every formula that a rate may need."""
        yield from (f.body for f in self.functions.values() if isinstance(f, Function))
        for by_target in (self.initial_assignments, self.assignment_rules, self.rate_rules):
            yield from by_target.values()
        for reaction in self.reactions.values():
            sides = (*reaction.reactants, *reaction.products)
            yield from (n for _, n in sides if not isinstance(n, int))
            if reaction.law is not None:
                yield reaction.law
