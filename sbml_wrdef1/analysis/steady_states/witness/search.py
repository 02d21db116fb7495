"""Values of a model's own parameters and totals at which it has several positive steady states.

Floats propose: `pairs` finds such values anywhere, `polishing` brings them back towards the
model's, and `rounding` makes them short. Then `proof` decides, in balls.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from math import inf

import numpy as np
from flint import fmpq

from ....algebra.effort import Effort
from ....crn.complexes import Vector
from ....crn.errors import LimitError
from ....crn.model import Model
from ....crn.states import SteadyState
from ....crn.witness import Witness
from ...numerics import Array
from ...numerics.operations import as_float
from .family import Family
from .free_values import Freedom, freedom_of, reading_steps
from .gauss_newton import Points
from .pairs import batch_size, steady_pairs
from .polishing import GAP, improvements, most_stable, widened
from .proof import own_witness, proved_witness
from .quality import cheapest, costs
from .rounding import plain_values, short_values

__all__ = ["find_witness"]

MAX_VARIABLES = 400
"""The matrices are dense."""
FURTHER_STEPS, FURTHER_ROUNDS = 500_000, 8
"""How long the search goes on for a better witness, once it has one."""
PATIENCE, AMPLE_STEPS, FEW_CHANGES = 6, 5_000_000, 4
"""With ample steps it goes on so many times as long, for two stable states and few changes."""
GOOD_COST = 2.0
"""That of one changed value and a little more. It ends the search if two states are stable."""
POLISHING_STEPS, POLISHING_EVALUATIONS = 1_500_000, 1500
"""Polishing may take these steps, or for a large model those of so many evaluations."""


@np.errstate(all="ignore")
def find_witness(
    model: Model,
    effort: Effort,
    *,
    directions: Sequence[Vector] = (),
    states: Sequence[SteadyState] = (),
) -> Witness | None:
    """Search a reduced model until a witness is proved and polished, or the effort runs out.

    `directions` are guesses at log(x′/x) between two states, and `states` the positive ones at the
    model's own values. If those are several, the search is only for a better witness.
    """
    best = Witness({}, tuple(states)) if len(states) > 1 else None
    if model.kinetics is None or len(model.kinetics.variables) > MAX_VARIABLES:
        return best
    with suppress(LimitError):
        if (freedom := freedom_of(model, effort)) is None:
            return best
        best = best and own_witness(freedom, states)
        if freedom.home:
            variables = freedom.kinetics.variables
            typical = np.array([states[0].amounts[x] for x in variables]) if states else None
            family = Family(freedom, typical, effort)
            rows = [[as_float(d.get(x, fmpq(0))) for x in variables] for d in directions if d]
            for better in _better_witnesses(family, freedom, np.array(rows), best):
                best = better
    return best


def _better_witnesses(
    family: Family, freedom: Freedom, directions: Array, best: Witness | None
) -> Iterator[Witness]:
    """Each has more stable states than the last, up to two, or else a lower cost."""
    effort, most, least = family.effort, -1, inf
    patience = PATIENCE if effort.steps_left > AMPLE_STEPS else 1
    first, rounds, usual = effort.spent, 0, 1
    if best:
        most, usual = _stable(best), 2
        least = inf if best.values.keys() & set(freedom.model.generic_constants) else 0
    batches = steady_pairs(family, directions, np.random.default_rng(0))
    while most < 2 or least > GOOD_COST:
        if best:
            is_poor = most < 2 or len(best.before) > FEW_CHANGES
            factor = max(usual, patience if is_poor else 1)
            if effort.spent >= first + factor * FURTHER_STEPS or rounds >= factor * FURTHER_ROUNDS:
                return
            rounds += 1
        pairs, wanted = next(batches), most + (least <= GOOD_COST)
        bound = least if most == 2 else inf
        if pairs.size and (found := _polished(family, freedom, pairs, wanted, bound)):
            witness, cost = found
            first = first if best else effort.spent
            if (-_stable(witness), cost) < (-most, least):
                best, most, least = witness, _stable(witness), cost
                yield witness


def _stable(witness: Witness) -> int:
    return min(2, sum(state.stable is True for state in witness.states))


def _polished(
    family: Family, freedom: Freedom, pairs: Points, wanted: int, bound: float
) -> tuple[Witness, float] | None:
    """A witness with the `wanted` number of stable states and a cost below `bound`, and its cost.

    Each stage may use a part of the steps that are left, so that some remain for the proof.
    """
    effort = family.effort
    pairs = cheapest(pairs, max(3, batch_size(family) // 4))
    first = point = pairs.take([0])
    reserve = reading_steps(freedom.kinetics) + 3000 * family.n
    most = max(POLISHING_STEPS, POLISHING_EVALUATIONS * family.steps(30))
    stable, proposals = 0, []
    try:
        with suppress(LimitError):
            family.effort = _share(effort, 0.8, reserve, most)
            points, stable = most_stable(family, pairs)
            if stable < wanted:
                return None
            first = point = cheapest(points)
            # With no values of the model's own to stay near, a wide switch is the better example.
            gap = GAP if freedom.before else 2.5 * GAP
            points = widened(family, cheapest(points, 5), stable, gap)
            for better in improvements(family, points, stable):
                point = better
        if costs(point)[0] >= bound:
            return None
        with suppress(LimitError):
            family.effort = _share(effort, 1, reserve, most)
            proposals.append(short_values(family, freedom, point, stable))
    finally:
        family.effort = effort
    proposals += [(plain_values(freedom, p, digits), p) for p, digits in ((point, 4), (first, 9))]
    for values, states in proposals:
        if witness := proved_witness(freedom, values, states, effort):
            return witness, float(costs(states)[0])
    return None


def _share(effort: Effort, part: float, reserve: int, most: int) -> Effort:
    steps = min(most, part * max(0, effort.steps_left - reserve))
    seconds = effort.seconds_left
    return Effort(int(steps), None if seconds == inf else 0.7 * seconds, within=effort)
