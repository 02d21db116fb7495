"""What a model file is to hold, before it is written as SBML or Antimony."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..complexes import Complex
from ..formula import Formula
from ..model import Function, Label, Quantity, UnitDefinition
from ..namespace import Namespace
from .numbers import is_short


class WrittenReaction(NamedTuple):
    id: str
    reactants: Complex
    products: Complex
    law: Formula
    reversible: bool = False
    name: str = ""
    law_term: str = ""
    """The SBO term of the law, if it has one."""
    note: str = ""
    """A paragraph of plain text for its notes."""


class WrittenEvent(NamedTuple):
    trigger: Formula
    assignments: Mapping[str, Formula]


class Constraint(NamedTuple):
    """A test that a simulator makes, with the message to show if it fails."""

    test: Formula
    message: str
    number_units: str
    """The units of every number in the test; empty if they are not known."""


@dataclass(frozen=True)
class WrittenModel:
    quantities: Mapping[str, Quantity]
    rate_rules: Mapping[str, Formula]
    reactions: Sequence[WrittenReaction] = ()
    id: str = ""
    label: Label = field(default_factory=Label)
    units: Mapping[str, str] = field(default_factory=dict)
    unit_definitions: Sequence[UnitDefinition] = ()
    functions: Sequence[Function] = ()
    constraints: Sequence[Constraint] = ()
    pure_numbers: Collection[str] = ()
    """The quantities in whose formulas the numbers are known to be dimensionless."""
    linkage_classes: Sequence[Sequence[WrittenReaction]] = ()
    """The reactions by linkage class, where the file is to mark those."""
    idle: Sequence[str] = ()
    """The variables in no reaction. Our note lists them, which keeps their rows in W."""
    events: Sequence[WrittenEvent] = ()
    algebraic_rules: Sequence[Formula] = ()
    solved: Collection[str] = ()
    """The quantities that the algebraic rules determine."""

    def has_long_stoichiometry(self, digits: int) -> bool:
        """Tell whether one is no decimal of so many digits, and so takes a formula."""
        numbers = {n for r in self.reactions for _, n in (*r.reactants, *r.products)}
        return not all(is_short(n, digits) for n in numbers)

    def names(self) -> Namespace:
        """Return the ids that are taken."""
        others = [f.id for f in self.functions] + [reaction.id for reaction in self.reactions]
        return Namespace([self.id, *self.quantities, *others])
