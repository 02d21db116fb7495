"""What follows from a realization, and from the steady states at the current values and totals."""

from collections.abc import Iterator, Mapping

from ....algebra.effort import Effort
from ....crn.causes import Cause
from ....crn.kinetics import Kinetics
from ....crn.steady_states import SteadyStateAnalysis
from ...equations.irrational_laws import with_irrational_laws
from ...equations.positive_factors import doubtful_factors
from ...structure.conservation import compatibility_class
from .findings import Finding, Question, states_at_most
from .first_integral import first_integral


def by_realization(states: SteadyStateAnalysis) -> Iterator[Finding]:
    """Yield what the theorems on weakly reversible systems give."""
    claim, kinetics = states.claim, states.model.kinetics
    if not claim or not kinetics or (states.is_generic and not claim.for_all_values):
        return
    always = claim.for_all_values
    if claim.permanence:
        cause = Cause("permanent", case=claim.permanence, is_balanced=bool(claim.locally_stable))
        yield Finding("bounded", True, cause, always)
        yield Finding("persistent", True, cause, always)
        if claim.locally_stable:
            yield Finding("globally_stable", True, cause, always)
    elif claim.locally_stable and not doubtful_factors(kinetics):
        yield Finding("bounded", True, Cause("balanced"), always)


def findings(
    states: SteadyStateAnalysis, known: Mapping[Question, bool], effort: Effort
) -> Iterator[Finding]:
    """Yield what the states give, together with the answers that are known."""
    kinetics, count, positive = states.model.kinetics, states.count, states.positive_states
    assert kinetics
    rank, is_smooth = len(states.variables) - len(states.laws), not doubtful_factors(kinetics)
    traps = [
        zeros
        for state in states.search.proved
        if state.stable and min(state.amounts.values()) >= 0
        if (zeros := tuple(x for x, ends in state.box.items() if ends == (0, 0)))
    ]
    if states.has_hidden_law:
        return  # The states that were found may lie in different classes.
    if not count.at_least and not _has_positive_point(kinetics):
        return
    if traps:
        yield Finding("persistent", False, Cause("stable_with_zeros", zeros=traps[0]))
    at_most = states_at_most(states)
    if at_most == 0 and rank <= 2 and is_smooth:
        if known.get("bounded"):
            yield Finding("persistent", False, Cause("nothing_to_circle"))
        elif known.get("persistent"):
            yield Finding("bounded", False, Cause("nowhere_to_stay"))
            yield Finding("globally_stable", False, Cause("no_run_is_bounded"))

    stable = sum(state.stable is True for state in positive) + len(traps)
    if count.at_least > 1 or stable > 1:
        yield Finding("globally_stable", False, Cause("several_states", are_stable=stable > 1))
    elif any(state.stable is False for state in positive):
        yield Finding("globally_stable", False, Cause("unstable_state"))
    elif count.at_least and (traps or known.get("persistent") is False):
        yield Finding("globally_stable", False, Cause("state_and_extinction"))
    elif rank == 1 and at_most == 1 and stable and positive and is_smooth:
        for question in ("bounded", "persistent", "globally_stable"):
            yield Finding(question, True, Cause("stable_on_a_line"))
    elif count.at_least and not stable and (found := first_integral(kinetics, rank, effort)):
        logarithms, weights = found
        yield Finding("globally_stable", False, Cause("first_integral", logarithms=(*logarithms,)))
        are_opposite = all(logarithms.get(x, 0) * weights.get(x, 0) < 0 for x in states.variables)
        if is_smooth and are_opposite and len({n > 0 for n in weights.values()}) == 1:
            yield Finding("bounded", True, Cause("closed_levels"))
            yield Finding("persistent", True, Cause("closed_levels"))


def _has_positive_point(kinetics: Kinetics) -> bool:
    return bool(with_irrational_laws(kinetics, compatibility_class(kinetics)).has_positive_point)
