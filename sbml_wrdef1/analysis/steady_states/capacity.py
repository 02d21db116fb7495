"""The most positive steady states that any parameter values and totals can give."""

from dataclasses import replace

from ...crn.formula import show_formula
from ...crn.steady_states import Capacity, Count, SteadyStateAnalysis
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
    as_it_is = Witness({}, states) if len(states) > 1 and not found.free else None
    is_switch = sum(state.stable is True for state in states) > 1
    if as_it_is and not found.is_generic and (is_switch or found.effort != "until-witness"):
        return Capacity("several", witness=as_it_is)

    from .witness.search import find_witness

    better = find_witness(
        found.model,
        budgets.of("witness"),
        directions=uniqueness.directions,
        states=states,
        ranges=found.free,
        polishing=budgets.for_polishing(),
    )
    witness = better or as_it_is
    return Capacity("several", witness=witness) if witness else Capacity()


def with_bound_by_elimination(found: SteadyStateAnalysis, budgets: Budgets) -> SteadyStateAnalysis:
    """Return the analysis with "none" or "at most one", if that is open and formulas prove it."""
    search, kinetics = found.search, found.model.kinetics
    located = sum(state.positive for state in search.proved + search.beyond_poles + search.negative)
    least = max(located, found.count.at_least)
    is_proved = found.uniqueness.at_most_one_for_all_values and not found.uniqueness.region
    if found.capacity.answer or is_proved or least > 1 or kinetics is None:
        return found

    from .formulas.capacity import bound_by_elimination

    if (bound := bound_by_elimination(kinetics, budgets.of("formulas"))) is None:
        return found
    most, count = int(bound.answer == "at-most-one"), found.count
    require(least <= most, "all methods agree")
    if count.at_most is None or count.at_most > most:
        count = Count(count.at_least, most, "elimination")
    # The bound holds everywhere, so a region in which signs prove it no longer matters.
    uniqueness = replace(found.uniqueness, at_most_one=True, conditions=bound.conditions, region=())
    conditions = tuple(map(show_formula, bound.conditions))
    capacity = Capacity(bound.answer, conditions, proof="elimination")
    return replace(found, count=count, uniqueness=uniqueness, capacity=capacity)
