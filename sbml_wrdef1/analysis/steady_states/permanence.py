"""Proofs from the terms alone that runs are bounded or persistent, or are not, once verified."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property

from ...algebra.effort import Effort
from ...crn.complexes import Vector
from ...crn.errors import LimitError
from ...crn.kinetics import Kinetics
from ...crn.persistence import Siphons
from ...crn.sign_proofs import PositiveTerms
from ..equations.parameter_range import UnreadableError
from ..equations.positive_factors import doubtful_factors
from ..equations.positive_terms import positive_terms
from ..structure.confinement import confinement, is_regular
from ..structure.escape import Drain, draining_sum, growing_sum
from ..structure.orders import Order, TermOrders, is_at_most
from ..structure.siphons import minimal_siphons, supplies
from ..verifier.persistence import RunChecks


class Runs:
    """What every positive run does, over the parameter values that the terms stand for.

    Each answer is worked out at first use, and may raise `LimitError`.
    """

    def __init__(self, terms: PositiveTerms, effort: Effort) -> None:
        self.terms, self._effort = terms, effort
        self._variables = frozenset(terms.kinetics.variables)
        self.confinement = confinement(terms, effort)
        self.region = self.confinement.region

    @cached_property
    def _checks(self) -> RunChecks:
        return RunChecks(self.terms, self.confinement)

    @cached_property
    def is_regular(self) -> bool:
        """Whether a run goes on, and stays non-negative, for as long as it is bounded."""
        if holds := is_regular(self.terms, self.region, self._effort):
            self._checks.check_regular()
        return holds

    @property
    def is_bounded(self) -> bool:
        return self.region.bounded == self._variables and self.is_regular

    @property
    def has_floors(self) -> bool:
        """Whether each variable stays away from zero, even if the run is not bounded."""
        return self.region.present == self._variables and self.is_regular

    @cached_property
    def open_siphons(self) -> Siphons:
        """The minimal siphons under the supplies that are certain, without those with a floor."""
        given = supplies(self.terms, self._effort, self.region.present)
        return minimal_siphons(self.terms, self._effort, [s for s in given if s.is_certain])

    @cached_property
    def keeps_bounded_runs_positive(self) -> bool:
        """Whether each bounded run is persistent (Angeli, De Leenheer, Sontag 2007)."""
        if not self.is_regular or not self.open_siphons.is_complete or self.open_siphons.critical:
            return False
        self.check_only_critical(())
        return True

    def check_only_critical(self, species: Sequence[str]) -> None:
        """Verify that each open siphon holds a conserved sum, or else all of these, if any."""
        laws = [siphon._law for siphon in self.open_siphons.found if siphon._law]
        self._checks.check_siphons(laws, species, self._effort.spend)

    @cached_property
    def draining(self) -> Drain | None:
        """A sum whose fall leaves no run persistent."""
        if found := draining_sum(self.terms, self.region, self._effort):
            self._checks.check_draining(*found)
        return found

    @property
    def may_blow_up(self) -> bool:
        """Whether a gain may be more than linear in the variables that have no ceiling."""
        free = [x for x in self.terms.kinetics.variables if x not in self.region.bounded]
        linear = Order(((), *(((x, 1),) for x in free)))
        orders = TermOrders(self.terms, self.region, self._effort)
        raising = {j for x in free for j, n in self.terms.rows.get(x, {}).items() if n > 0}
        gains = (orders.upper(self.terms.terms[j]) for j in sorted(raising))
        return not all(is_at_most(gain, linear, self.region) for gain in gains)

    @cached_property
    def growing(self) -> Vector:
        """A sum whose rise leaves no run bounded, or `{}`."""
        if weights := self.is_regular and growing_sum(self.terms, self.region, self._effort):
            self._checks.check_growing(weights)
        return weights or {}


def has_positive_state(kinetics: Kinetics, effort: Effort) -> bool:
    """Tell whether each class with a positive point is proved to have a positive steady state.

    The ceilings and floors bound a convex set that no run leaves, so Brouwer's theorem puts a
    steady state in it. Its zeros would be a critical siphon.
    """
    with suppress(LimitError, UnreadableError):
        if not doubtful_factors(kinetics):
            runs = Runs(positive_terms(kinetics, effort, all_values=False), effort)
            return runs.is_bounded and runs.keeps_bounded_runs_positive
    return False
