"""Whether any values give a limit cycle: first the criteria against one, and then a search."""

from contextlib import suppress
from dataclasses import replace

from ....algebra.effort import Effort
from ....algebra.faults import Fault
from ....crn.cycle_proofs import Criterion, CycleProof, FallingSum
from ....crn.errors import LimitError
from ....crn.kinetics import Kinetics
from ....crn.limit_cycle import CycleWitness, LimitCycle
from ....crn.long_run import LongRunAnalysis
from ....crn.steady_states import SteadyStateAnalysis
from ...equations.parameter_range import UnreadableError
from ...equations.positive_terms import positive_terms
from ...steady_states.from_realizations import best_guarantee
from ...verifier.no_cycle import rules_out_cycles, stays_nonnegative
from .ruling_out import cycle_proof

_BRIEF_STEPS, _THOROUGH_STEPS = 50_000, 500_000


def with_limit_cycle(found: LongRunAnalysis, effort: Effort) -> LongRunAnalysis:
    """Add the answer. At the effort "brief", no other values are tried."""
    states = found.states
    if states.obstacles or states.model.kinetics is None:
        return found
    cycle = next((cycle for cycle in found.orbits.cycles if cycle.stable), None)
    steps = _BRIEF_STEPS if found.effort == "brief" else _THOROUGH_STEPS
    answer = ruled_out(states, effort.budget(steps))
    if answer.answer:
        return replace(found, limit_cycle=answer)
    witness, point = None, None
    if cycle and cycle.reached and not found.states.free:
        witness = CycleWitness({}, cycle.period, cycle)
    if found.effort != "brief" and (cycle or not answer.positive_ruled_out):
        from .search import find_oscillation

        best = find_oscillation(found, cycle, effort)
        witness, point = best.witness or witness, best.hopf_point
        answer = replace(answer, _searched=best.searched)
    is_possible = cycle or witness or (point and point.criticality)
    answer = replace(answer, answer="possible" if is_possible else None)
    return replace(found, limit_cycle=replace(answer, witness=witness, hopf_point=point))


def ruled_out(states: SteadyStateAnalysis, effort: Effort) -> LimitCycle:
    """Return what is proved against a stable limit cycle, for all values."""
    model, answer, none = states.model, LimitCycle(), states.uniqueness.none
    assert model.kinetics is not None
    if none and none.for_all_values:
        criteria: dict[Criterion, tuple[tuple[str, ...], ...]] = {"falling-sum": ()}
        answer = LimitCycle(None, None, None, True, criteria, states.uniqueness.conditions)
    with suppress(UnreadableError, LimitError, Fault):
        answer = _by_criteria(model.kinetics, bool(states.negative_start), effort) or answer
        if not answer.answer and states.claim and states.claim.theorem == "deficiency-zero":
            answer = _by_complex_balance(states, effort) or answer
    return answer


def _by_criteria(kinetics: Kinetics, starts_negative: bool, effort: Effort) -> LimitCycle | None:
    terms = positive_terms(kinetics, effort, all_values=True)
    if (proof := cycle_proof(terms, effort)) is None or not rules_out_cycles(terms, proof):
        return None
    criteria = _criteria(proof)
    # Only the criterion of a line holds where amounts are negative.
    is_whole = criteria.keys() == {"line"} or (not starts_negative and stays_nonnegative(terms))
    return LimitCycle(
        "ruled-out" if is_whole else None, None, None, True, criteria, terms.conditions
    )


def _criteria(proof: CycleProof) -> dict[Criterion, tuple[tuple[str, ...], ...]]:
    blocks: dict[Criterion, dict[tuple[str, ...], None]] = {}
    for step in proof.values():
        if isinstance(step, FallingSum):
            blocks.setdefault("falling-sum", {})
        else:
            for block in step:
                blocks.setdefault(block.criterion, {})[block.variables] = None
    return {criterion: tuple(found) for criterion, found in blocks.items()}


def _by_complex_balance(states: SteadyStateAnalysis, effort: Effort) -> LimitCycle | None:
    """Horn and Jackson's function falls along every positive run that is not at rest.

    On a face, whole linkage classes are left, so it does so there too. A change of time may not be
    defined on a face, so that is claimed for polynomial equations only.
    """
    guarantee, kinetics = best_guarantee(states.model, effort), states.model.kinetics
    assert kinetics is not None
    if (
        not guarantee
        or not guarantee.for_all_values
        or guarantee.claim.theorem != "deficiency-zero"
    ):
        return None
    is_whole = states.model.status == "polynomial" and not states.negative_start
    is_whole &= stays_nonnegative(positive_terms(kinetics, effort, all_values=True))
    answer = LimitCycle("ruled-out" if is_whole else None, positive_ruled_out=True)
    return replace(answer, criteria={"complex-balanced": (states.variables,)})
