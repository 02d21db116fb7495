"""Whether some values give two stable steady states, with or without zeros."""

from contextlib import suppress
from itertools import islice

from ...crn.conservation import CompatibilityClass
from ...crn.errors import LimitError
from ...crn.kinetics import Kinetics
from ...crn.steady_states import SteadyStateAnalysis
from ...crn.witness import Witness, is_switch
from .boundary.faces import steady_faces
from .budgets import Budgets


def switch_of(
    found: SteadyStateAnalysis, kinetics: Kinetics, own_class: CompatibilityClass, budgets: Budgets
) -> Witness | None:
    """Return values with two stable states: the model's own, those of the capacity, or new ones."""
    is_one_now, known = len(found.search.stable) > 1, found.capacity.witness
    if is_one_now and not found.is_generic and not found.free:
        return Witness({}, found.search.stable)
    if known and is_switch(known):
        return known
    if not (is_one_now or found.asks_capacity) or kinetics.terms is None:
        return None
    effort = budgets.of("switch")
    with suppress(LimitError):
        if is_one_now:
            from .witness.free_values import free_values
            from .witness.proof import own_witness

            free = free_values(found.model, effort, found.free)
            if free and free.allows_own:
                return own_witness(free, found.search.stable)
        if any(islice(steady_faces(kinetics, own_class, effort), 1)):
            from .witness.with_zeros import find_switch

            return find_switch(found.model, effort, known, found.free)
    return None
