"""Values of a model's own parameters and totals at which it oscillates, and a Hopf point near them.

Floats propose: `spirals` finds such values anywhere, `fewer_changes` brings them back towards the
model's, and `rounding` makes them short. A run finds the cycle, and balls prove the Hopf point.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import count
from math import inf

import numpy as np

from ....algebra.effort import Effort
from ....crn.errors import LimitError
from ....crn.limit_cycle import CycleWitness, HopfPoint
from ....crn.long_run import LongRunAnalysis
from ....crn.orbits import Cycle
from ...numerics.functions import Array, Mask
from ...numerics.linear_systems import eigenvectors
from ...steady_states.witness.candidates import Candidates, candidates, joined
from ...steady_states.witness.fewer_changes import improvements
from ...steady_states.witness.free_values import FreeValues, free_values
from ...steady_states.witness.log_equations import LogEquations, log_equations
from ...steady_states.witness.rounding import short_values
from .hopf_points import hopf_point_near
from .spirals import MARGIN, corrected, spirals
from .witness import Trials, as_witness

MAX_VARIABLES = 120
"""The search takes all eigenvalues at each step, which costs too much beyond this size."""
_CLIMBING_STEPS, _POLISHING_STEPS, _ALL_STEPS = 500_000, 1_500_000, 6_000_000
"""Unless a witness is asked for: the steps to find a spiral, to polish one, and for everything."""
_FIRST_ROUNDS, _FIRST_STEPS, _PROMISING = 3, 200_000, -0.2
"""Past these rounds and steps, it goes on climbing only if some pair has reached this growth."""
_HOPF_POINT_STEPS = 1_500_000
"""All the steps if the model oscillates as it is, so that only a Hopf point is lacking."""
_LEAST_GROWTH = 1e-3
"""Less may be a rounding error, or too slow to be seen in a simulation."""
_TRIES = 3
"""Unless one is asked for, the spirals of so many rounds are tried."""
_RUN_STEPS, _RUN_STEPS_PER_VARIABLE = 600_000, 50_000
"""The steps that a run may take at first. A cycle that is harder to reach is a poor example."""
_OWN_RUN_STEPS = 2_000_000
"""Those of a run to a cycle that the model is known to have."""
_FURTHER_ROUNDS, _FEW_CHANGES = 8, 2
"""If a witness is asked for, so many more rounds look for a Hopf point, or for so few changes."""
_MILDER = 0.25
"""The share of its growth with which the cheapest candidate is tried again."""
_RANKS = (0, 1, 2, 4, 8, 16, 32)
"""The places, in the order of their costs, of the candidates whose runs are followed."""
_NUDGE = 0.05
"""A run starts beside a steady state by this share of the amount that the rotation moves most."""


@dataclass
class Findings:
    """The best that is known so far, so that the search can stop at any time."""

    witness: CycleWitness | None = None
    hopf_point: HopfPoint | None = None
    searched: bool = False


@np.errstate(all="ignore")
def find_oscillation(found: LongRunAnalysis, cycle: Cycle | None, effort: Effort) -> Findings:
    """Search within the effort, given a stable cycle at the model's own values if one is known.

    If a witness is asked for, the search goes on until it has one or the time is up.
    """
    states, insist = found.states, found.effort == "until-witness"
    steps = _HOPF_POINT_STEPS if cycle and cycle.reached and not states.free else _ALL_STEPS
    best, effort = Findings(), effort.budget(None if insist else steps)
    with suppress(LimitError):
        if (free := free_values(states.model, effort, found.states.free)) is None:
            return best
        if cycle and free.allows_own:
            best.witness = (
                as_witness(free, {}, cycle)
                if cycle.reached
                else Trials(free, _OWN_RUN_STEPS).starting_at({}, cycle.amounts, effort)
            )
        dimension = len(states.variables) - len(free.laws)
        if free.origin and dimension > 1 and len(states.variables) <= MAX_VARIABLES:
            best.searched = True
            own = [[s.amounts[x] for x in states.variables] for s in states.positive_states]
            equations = log_equations(free, np.array(own[0]) if own else None, effort)
            if best.witness:
                _hopf_point_of_own_cycle(best, equations, free, own)
            _search(best, equations, free, insist)
    return best


def _hopf_point_of_own_cycle(
    best: Findings, equations: LogEquations, free: FreeValues, own: Sequence[Sequence[float]]
) -> None:
    for amounts in own:
        near = candidates(np.log([[amounts]]), 0 * equations.origin[None])
        near, _ = corrected(equations, near._replace(margins=-np.ones(1)), 0 * equations.origin)
        best.hopf_point = best.hopf_point or hopf_point_near(equations, free, free.origin, near)


def _search(best: Findings, equations: LogEquations, free: FreeValues, insist: bool) -> None:
    effort, further = equations.effort, _FURTHER_ROUNDS * insist
    climbing = replace(equations, effort=effort.budget(None if insist else _CLIMBING_STEPS))
    rounds = spirals(climbing, np.random.default_rng(0))
    trials = Trials(free, _RUN_STEPS + _RUN_STEPS_PER_VARIABLE * equations.field.size)
    tries, nearest = inf if insist else _TRIES, -inf
    for round in count(1):
        if not tries:
            return
        if best.witness and (best.hopf_point or insist):
            is_good = best.hopf_point and len(best.witness.before) <= _FEW_CHANGES
            if is_good or (further := further - 1) < 0:
                return
        arranged, found = next(rounds)
        nearest = max(nearest, found.margins.max(initial=-inf))
        is_past_first = round >= _FIRST_ROUNDS and climbing.effort.spent > _FIRST_STEPS
        if not insist and nearest < _PROMISING and is_past_first:
            return
        if (found := found.take(found.margins > _LEAST_GROWTH)).size:
            tries -= 1
            _try_out(best, replace(arranged, effort=effort), trials, found)


def _try_out(best: Findings, equations: LogEquations, trials: Trials, found: Candidates) -> None:
    """Keep what these spirals lead to, if it is better than what is known."""
    free = trials.free
    for rank, candidate in enumerate(_proposals(equations, found)):
        known = best.witness
        is_dearer = known and np.count_nonzero(candidate.shifts) >= len(known.before)
        if is_dearer and (best.hopf_point or rank):
            return
        values, near = short_values(partial(corrected, equations), free, candidate)
        changes = free.changes(values)
        if not known or len(free.own_values(changes)) < len(known.before):
            witness = trials.witness(changes, _beside(equations, near), equations.effort)
            if witness and (not known or len(witness.before) < len(known.before)):
                best.witness = witness
        if best.witness is not known or not (best.hopf_point and best.hopf_point.criticality):
            best.hopf_point = hopf_point_near(equations, free, values, near) or best.hopf_point


def _proposals(equations: LogEquations, found: Candidates) -> Iterator[Candidates]:
    """Yield candidates that change different values, the cheapest first, and ever dearer ones.

    A state that spirals out may lead to another steady state, and not to a cycle. So all that is
    met on the way back to the model's values is kept.
    """
    met: list[Candidates] = []
    limited = replace(equations, effort=equations.effort.budget(_POLISHING_STEPS))

    def correct(
        start: Candidates, mobility: Array, pull: Array | None = None
    ) -> tuple[Candidates, Mask]:
        new, is_valid = corrected(limited, start, mobility, pull)
        met.append(new.take(is_valid))
        return new, is_valid

    found = found.take(found.margins >= min(MARGIN, found.margins.max() / 2)).cheapest(4)
    with suppress(LimitError):
        found = found._replace(margins=np.minimum(MARGIN, 0.7 * found.margins))
        correct(found, 0 * equations.origin)
        if met[0].size:
            for _ in improvements(correct, met[0], equations.movable):
                pass
    if not sum(batch.size for batch in met):
        return
    pool = joined(met)
    pool = pool.cheapest(pool.size)
    pool = pool.take(np.sort(np.unique(pool.shifts != 0, axis=0, return_index=True)[1]))
    for row in sorted({min(row, pool.size - 1) for row in (*_RANKS, pool.size)}):
        yield (one := pool.take([row]))
        if not row:  # The small cycle of a supercritical Hopf point may not last far beyond it.
            milder, mobility = one._replace(margins=_MILDER * one.margins), 1.0 * (one.shifts != 0)
            milder, [is_valid] = corrected(equations, milder, mobility, exact_margins=True)
            if is_valid:
                yield milder


def _beside(equations: LogEquations, near: Candidates) -> dict[str, float]:
    """Return amounts of the same class beside a steady state, in the plane of its rotation."""
    amounts, values = np.exp(near.logs[0, 0]), equations.origin * np.exp(near.shifts[0])
    [jacobian] = equations.field.at(amounts, values).jacobian
    spectrum, vectors = eigenvectors(jacobian * amounts / amounts[:, None], equations.effort)
    vector = vectors[:, np.where(spectrum.imag > 0, spectrum.real, -np.inf).argmax()]
    nudged = amounts * (1 + _NUDGE * (vector / vector[abs(vector).argmax()]).real)
    return dict(zip(equations.field.variables, nudged.tolist(), strict=True))
