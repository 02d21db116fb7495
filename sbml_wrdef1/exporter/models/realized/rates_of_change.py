"""How fast the variables change, in terms of the new reactions."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property

from flint import fmpq

from ....crn.complexes import difference
from ....crn.errors import UnsupportedError
from ....crn.formula import Formula, combine, show_formula
from ....crn.sbml.contents import WrittenReaction
from ....crn.spelling import spelled
from .quantities import Quantities, changing


class RatesOfChange:
    """Gives the derivative of a species as a formula, in amount or concentration as its id is."""

    def __init__(
        self, quantities: Quantities, reactions: Sequence[WrittenReaction], factors: Quantities
    ) -> None:
        self._quantities, self._reactions, self._factors = quantities, reactions, factors

    def rate_of(self, target: Formula) -> Formula:
        """Return the formula that takes the place of `rateOf(target)`."""
        quantity = self._quantities.get(target) if isinstance(target, str) else None
        if quantity and quantity.id not in self._changing:
            return fmpq(0)
        if quantity is None or quantity.role != "variable" or self._is_diluted(quantity.id):
            raise UnsupportedError(
                f"The model reads rateOf({show_formula(target)}), which only SBML Level 3 Version "
                "2 can say. Remove the rule or the initial assignment that reads it."
            )
        return self._derivative(quantity.id, lambda reaction: reaction.law)

    def rate_rule(self, id: str) -> Formula:
        """Return the rule that applies a variable's scaling factor to its reactions' rates."""
        if self._is_diluted(id):
            raise UnsupportedError(
                f"The scaling factor of {id} is a formula, which cannot be written for a "
                "concentration in a compartment whose size changes. " + spelled("Add `--numeric`.")
            )
        return self._derivative(id, lambda reaction: reaction.id)

    def _derivative(self, id: str, rate: Callable[[WrittenReaction], Formula]) -> Formula:
        gains: list[Formula] = []
        losses: list[Formula] = []
        for n, reaction in self._changes[id]:
            term = rate(reaction) if abs(n) == 1 else ("times", abs(n), rate(reaction))
            (gains if n > 0 else losses).append(term)
        total = combine("plus", gains)
        if losses:
            total = ("minus", total, combine("plus", losses))
        if id in self._factors:
            total = ("times", self._factors[id].id, total)
        species = self._quantities[id]
        return total if species.symbol_is_amount else ("divide", total, species.compartment)

    def _is_diluted(self, id: str) -> bool:
        species = self._quantities[id]
        return not species.symbol_is_amount and species.compartment in self._changing

    @cached_property
    def _changing(self) -> set[str]:
        return changing(self._quantities)

    @cached_property
    def _changes(self) -> dict[str, list[tuple[fmpq, WrittenReaction]]]:
        changes = defaultdict(list)
        for reaction in self._reactions:
            for id, n in difference(reaction.products, reaction.reactants).items():
                changes[id].append((n, reaction))
        return changes
