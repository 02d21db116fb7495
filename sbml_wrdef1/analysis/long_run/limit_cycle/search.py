"""Values of a model's own parameters and totals at which it oscillates, and a Hopf point near them.

Floats propose: `spirals` finds such values anywhere, `fewer_changes` brings them back towards the
model's, and `rounding` makes them short. A run finds the cycle, and balls prove the Hopf point.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice

import numpy as np
from flint import fmpq

from ....algebra.effort import Effort
from ....crn.errors import LimitError
from ....crn.limit_cycle import CycleWitness, HopfPoint
from ....crn.long_run import LongRunAnalysis
from ....crn.orbits import Cycle
from ...numerics.linear_systems import eigenvectors
from ...steady_states.witness.candidates import Candidates, candidates
from ...steady_states.witness.fewer_changes import improvements
from ...steady_states.witness.free_values import FreeValues, free_values
from ...steady_states.witness.log_equations import LogEquations, log_equations
from ...steady_states.witness.rounding import plain_values, short_values
from ...steady_states.witness.search import FEW_CHANGES
from .hopf_points import hopf_point_near
from .spirals import MARGIN, corrected, spirals
from .witness import as_witness, cycle_at, start_values, witness_at, witness_starting_at

MAX_VARIABLES = 120
"""The search takes all eigenvalues at each step, which costs too much beyond this size."""
_CLIMBING_STEPS, _POLISHING_STEPS, _ALL_STEPS = 500_000, 1_500_000, 5_000_000
"""Unless a witness is asked for: the steps to find a spiral, to polish one, and for everything."""
_FURTHER_ROUNDS = 12
"""If one is asked for, so many more rounds look for fewer changes, or for a Hopf point."""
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
    best, effort = Findings(), effort.budget(None if insist else _ALL_STEPS)
    with suppress(LimitError):
        if (free := free_values(states.model, effort, found.free)) is None:
            return best
        is_own = all(free.in_range(id, n) == n for id, n in free.before.items())
        if cycle and is_own:
            best.witness = (
                as_witness(free, {}, cycle)
                if cycle.reached
                else witness_starting_at(free, {}, cycle.amounts, effort)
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
    effort = equations.effort
    climbing = replace(equations, effort=effort.budget(None if insist else _CLIMBING_STEPS))
    rounds, further = spirals(climbing, np.random.default_rng(0)), _FURTHER_ROUNDS * insist
    while True:
        if best.witness and (best.hopf_point or insist):
            is_good = best.hopf_point and len(best.witness.before) <= FEW_CHANGES // 2
            if is_good or (further := further - 1) < 0:
                return
        arranged, found = next(rounds)
        if found.size:
            _try_out(best, replace(arranged, effort=effort), free, found)


def _try_out(best: Findings, equations: LogEquations, free: FreeValues, found: Candidates) -> None:
    """Keep what these spirals lead to, if it is better than what is known."""
    for values, near in islice(_proposals(equations, free, found), 3):
        changes, known = free.changes(values), best.witness
        if not known or len(free.own_values(changes)) < len(known.before):
            witness = _witness(equations, free, changes, near)
            if witness and (not known or len(witness.before) < len(known.before)):
                best.witness = witness
        if best.witness is not known or not (best.hopf_point and best.hopf_point.criticality):
            best.hopf_point = hopf_point_near(equations, free, values, near) or best.hopf_point
        if best.witness:
            return


def _proposals(
    equations: LogEquations, free: FreeValues, found: Candidates
) -> Iterator[tuple[dict[str, fmpq], Candidates]]:
    """Yield short values with their state: first with few changes, and then with any number."""
    found = found._replace(margins=np.minimum(MARGIN, 0.7 * found.margins))
    found = found.take(found.margins >= found.margins.max() / 2).cheapest(4)
    found, is_valid = corrected(equations, found, 0 * equations.origin)
    if not (found := found.take(is_valid)).size:
        return
    first = best = found.cheapest()
    limited = replace(equations, effort=equations.effort.budget(_POLISHING_STEPS))
    with suppress(LimitError):
        for better in improvements(partial(corrected, limited), found, equations.movable):
            best = better
    correct = partial(corrected, equations)
    yield short_values(correct, free, best)
    # Just past a subcritical Hopf point there may be no cycle, though there is one further on.
    for margins in MARGIN / 6 * np.ones(1), 5 * best.margins:
        other, is_valid = corrected(
            equations, best._replace(margins=margins), 1.0 * (best.shifts != 0), exact_margins=True
        )
        if is_valid[0]:
            yield short_values(correct, free, other)
            break
    yield plain_values(free, first, 4), first


def _witness(
    equations: LogEquations, free: FreeValues, changes: Mapping[str, fmpq], near: Candidates
) -> CycleWitness | None:
    """Return a witness with the model's own start if that reaches a cycle, or with another."""
    effort, beside = equations.effort, _beside(equations, near)
    quantities, starts = free.model.quantities, start_values(free, beside, 2)
    missing = [x for x in starts if quantities[x].value is None and quantities[x].formula is None]
    changes = {x: starts[x] for x in missing} | dict(changes)
    if witness := witness_at(free, changes, effort):
        return witness
    cycle = cycle_at(free, changes, effort, beside)
    return cycle and witness_starting_at(free, changes, cycle.amounts, effort)


def _beside(equations: LogEquations, near: Candidates) -> dict[str, float]:
    """Return amounts of the same class beside a steady state, in the plane of its rotation."""
    amounts, values = np.exp(near.logs[0, 0]), equations.origin * np.exp(near.shifts[0])
    [jacobian] = equations.field.at(amounts, values).jacobian
    spectrum, vectors = eigenvectors(jacobian * amounts / amounts[:, None], equations.effort)
    vector = vectors[:, np.where(spectrum.imag > 0, spectrum.real, -np.inf).argmax()]
    nudged = amounts * (1 + _NUDGE * (vector / vector[abs(vector).argmax()]).real)
    return dict(zip(equations.field.variables, nudged.tolist(), strict=True))
