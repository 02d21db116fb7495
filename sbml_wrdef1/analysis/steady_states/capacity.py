"""The most positive steady states that any parameter values and totals can give."""

from ...crn.formula import show_formula
from ...crn.steady_states import Capacity, SteadyStateAnalysis
from ...crn.witness import Witness
from ..verifier.checks import require
from .budgets import Budgets
from .from_realizations import Guarantee


def capacity_of(
    found: SteadyStateAnalysis, guarantee: Guarantee | None, budgets: Budgets
) -> Capacity:
    """Return what the proofs give for all values, or else look for a witness of several states."""
    uniqueness, states = found.uniqueness, found.positive_states
    conditions = tuple(map(show_formula, (*uniqueness.conditions, *uniqueness.region)))
    capacity = Capacity()
    if uniqueness.none and uniqueness.none.for_all_values:
        capacity = Capacity("none", conditions, proof="falling-sum")
    elif uniqueness.at_most_one_for_all_values:
        capacity = Capacity("at-most-one", conditions, proof="signs")
    elif guarantee and guarantee.for_all_values and guarantee.claim.at_most == 1:
        capacity = Capacity("at-most-one", proof="theorem")
    if capacity.answer:
        if found.count.at_least <= int(capacity.answer == "at-most-one"):
            return capacity
        # Only a state outside the region can be beyond the reach of these proofs.
        require(capacity.proof != "theorem" and uniqueness.region, "all methods agree")
    states = () if found.search.is_split else states
    as_it_is = Witness({}, states) if len(states) > 1 else None
    is_switch = sum(state.stable is True for state in states) > 1
    if as_it_is and not found.is_generic and (is_switch or found.effort != "until-witness"):
        return Capacity("several", witness=as_it_is)

    from .witness.search import find_witness

    limit = budgets.of("witness")
    better = find_witness(found.model, limit, directions=uniqueness.directions, states=states)
    witness = better or as_it_is
    return Capacity("several", witness=witness) if witness else Capacity()
