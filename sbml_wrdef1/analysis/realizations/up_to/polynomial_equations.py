"""The polynomial equations that stand for a model: its own, or those times a denominator."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from ....algebra.effort import Effort
from ....crn.complexes import Vector
from ....crn.model import Model
from ....crn.parameters import Symbol
from ....crn.refusals.realizations import rates_cancel
from ....crn.results import Kind, Reason
from ...equations.denominators import (
    Cleared,
    cleared_formulas,
    cleared_numbers,
    stand_ins,
)
from ...structure.falling_sum import falling_sum, obvious_falling_sum
from ..direct import Problem
from ..net_vector_bounds import symbols_in
from ..reasons import no_positive_kernel


@dataclass(frozen=True)
class Equations:
    """A model with the polynomial equations that are searched in its place."""

    model: Model
    numbers: Cleared
    """At the current values, which is all that a search needs."""

    @property
    def are_own(self) -> bool:
        return self.numbers.system is self.model.system

    @cached_property
    def problem(self) -> Problem:
        return Problem(self.numbers.system.net_vectors)

    @cached_property
    def formulas(self) -> Cleared:
        """A positive multiple of `numbers`, in the model's parameters if that can be done."""
        if self.are_own:
            return self.numbers
        assert self.model.kinetics
        return cleared_formulas(self.model.kinetics, self.numbers)

    @cached_property
    def symbols(self) -> list[Symbol]:
        """The constants that the equations rest on."""
        if self.are_own:
            return symbols_in(self.numbers.system)
        kinetics = self.model.kinetics
        assert kinetics and kinetics.terms
        sums = (kinetics.stand_ins[name].arguments[0] for name in stand_ins(kinetics))
        coefficients = [c for row in kinetics.terms.values() for c in row.values()]
        coefficients += (c for sum_ in sums for c in sum_.values())
        names = {name for c in coefficients for product in c for name, _ in product}
        return [kinetics.symbols[name] for name in names]

    @cached_property
    def obvious_obstruction(self) -> Reason | None:
        """The reason that a sum plainly only falls, which no scaling or change of time alters."""
        return self._falling(obvious_falling_sum(list(self.problem.net_vectors.values())))

    def falling_sum(self) -> Reason | None:
        """Search for any sum that only falls. It is easier to grasp than other reasons."""
        return self._falling(falling_sum(list(self.problem.net_vectors.values())))

    def _falling(self, weights: Vector | None) -> Reason | None:
        return no_positive_kernel(self.numbers.system, weights) if weights else None


def candidates(
    model: Model, kind: Kind, most_terms: int, effort: Effort, *, time: bool
) -> Iterator[Equations]:
    """Yield the equations to try in turn, for a polynomial model, or a rational one with `time`.

    A monomial denominator only moves all complexes alike, which few kinds can tell.
    """
    if system := model.system:
        divides = time and any(n < 0 for y in system.net_vectors for _, n in y)
        if not divides or kind != "mass-action":
            yield Equations(model, Cleared(system))
        if not divides or kind not in ("mass-action", "deficiency-one"):
            return
    assert model.kinetics
    numbers = cleared_numbers(model.kinetics, most_terms, effort)
    if not numbers.system.net_vectors:
        raise rates_cancel()
    yield Equations(model, numbers)
