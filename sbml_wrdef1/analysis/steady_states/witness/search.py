"""Values of a model's own parameters and totals at which it has several positive steady states.

Floats propose: `pairs` finds such values anywhere, `fewer_changes` brings them back towards the
model's, and `rounding` makes them short. Then `proof` decides, in balls.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import inf

import numpy as np
from flint import fmpq

from ....algebra.effort import Effort
from ....crn.complexes import Vector
from ....crn.errors import LimitError
from ....crn.model import Model
from ....crn.states import SteadyState
from ....crn.witness import FreeRanges, Witness
from ...numerics.functions import Array
from ...numerics.operations import as_float
from .candidates import Candidates
from .fewer_changes import improvements, widened
from .free_values import FreeValues, free_values, reading_steps
from .log_equations import LogEquations, log_equations
from .pairs import MARGIN, batch_size, most_stable, steady_pairs
from .proof import own_witness, proved_witness
from .rounding import plain_values, short_values
from .several_states import corrected

MAX_VARIABLES = 400
"""The search uses dense matrices, which cost too much beyond this size."""
_FURTHER_STEPS, _FURTHER_ROUNDS = 500_000, 8
"""How long the search goes on for a better witness, once it has one."""
_PATIENCE, _AMPLE_STEPS, FEW_CHANGES = 6, 5_000_000, 4
"""With ample steps it goes on so many times as long, for two stable states and few changes."""
_GOOD_COST = 2.0
"""Two stable states at this cost, of one changed value and a little more, end the search."""
_POLISHING_STEPS, _POLISHING_EVALUATIONS = 2_500_000, 1500
"""Polishing may take these steps, or for a large model those of so many evaluations."""
_PROOF_STEPS_PER_VARIABLE = 3000


@np.errstate(all="ignore")
def find_witness(
    model: Model,
    effort: Effort,
    *,
    directions: Sequence[Vector] = (),
    states: Sequence[SteadyState] = (),
    ranges: FreeRanges | None = None,
    polishing: Effort | None = None,
) -> Witness | None:
    """Search a reduced model until a witness is proved and polished, or the effort runs out.

    `directions` are guesses at log(x′/x) between two states, and `states` the positive ones at the
    model's own values. If those are several, the search is only for a better witness. `ranges`
    has the only values that may change. With a budget for `polishing`, values that are found as
    the effort ends are still put back and proved.
    """
    best = Witness({}, tuple(states)) if len(states) > 1 else None
    if model.kinetics is None or len(model.kinetics.variables) > MAX_VARIABLES:
        return best
    with suppress(LimitError):
        if (free := free_values(model, effort, ranges)) is None:
            return best
        best = own_witness(free, states) if best and free.allows_own else None
        if free.origin:
            variables = free.kinetics.variables
            typical = np.array([states[0].amounts[x] for x in variables]) if states else None
            equations = log_equations(free, typical, effort)
            rows = [[as_float(d.get(x, fmpq(0))) for x in variables] for d in directions if d]
            for better in _better_witnesses(equations, free, np.array(rows), best, polishing):
                best = better
    return best


def _better_witnesses(
    equations: LogEquations,
    free: FreeValues,
    directions: Array,
    best: Witness | None,
    polishing: Effort | None,
) -> Iterator[Witness]:
    """Yield witnesses, each with more stable states than the last, up to two, or a lower cost."""
    effort, most, least = equations.effort, -1, inf
    patience = _PATIENCE if effort.steps_left > _AMPLE_STEPS else 1
    first, rounds, usual = effort.spent, 0, 1
    if best:
        most, usual = _stable(best), 2
        least = inf if best.values.keys() & set(free.model.generic_constants) else 0
    batches = steady_pairs(equations, directions, np.random.default_rng(0))
    while most < 2 or least > _GOOD_COST:
        if best:
            factor = max(usual, patience if _is_poor(best) else 1)
            if max((effort.spent - first) / _FURTHER_STEPS, rounds / _FURTHER_ROUNDS) >= factor:
                return
            rounds += 1
        equations, pairs = next(batches)
        wanted, bound = most + (least <= _GOOD_COST), least if most == 2 else inf
        if not pairs.size:
            continue
        spare = Effort(within=polishing or effort)
        found = _polished(replace(equations, effort=spare), free, pairs, wanted, bound)
        charge = int(min(spare.spent, effort.steps_left)) if polishing else 0
        if found:
            witness, cost = found
            first = first if best else effort.spent
            if (-_stable(witness), cost) < (-most, least):
                best, most, least = witness, _stable(witness), cost
                yield witness
        # Polishing a poor witness does not shorten the search for a better one.
        effort.spend(0 if best and _is_poor(best) else charge)


def _stable(witness: Witness) -> int:
    return min(2, sum(state.stable is True for state in witness.states))


def _is_poor(witness: Witness) -> bool:
    return _stable(witness) < 2 or len(witness.before) > FEW_CHANGES


def _polished(
    equations: LogEquations, free: FreeValues, pairs: Candidates, wanted: int, bound: float
) -> tuple[Witness, float] | None:
    """Return a witness with `wanted` stable states and a cost below `bound`, and that cost."""
    pairs, movable = pairs.cheapest(max(3, batch_size(equations) // 4)), equations.movable
    first = best = pairs.take([0])
    stable, proposals = 0, []
    with suppress(LimitError):
        limited = _with_share(equations, free, 0.8)
        found, stable = most_stable(limited, pairs)
        if stable < wanted:
            return None
        first = best = found.cheapest()
        correct = partial(corrected, limited, stable)
        # With no values of the model's own to stay near, a wide switch is the better example.
        margin = MARGIN if free.before else 2.5 * MARGIN
        found = widened(correct, found.cheapest(5), movable, margin)
        for better in improvements(correct, found, movable):
            best = better
    if best.costs[0] >= bound:
        return None
    with suppress(LimitError):
        correct = partial(corrected, _with_share(equations, free, 1.0), stable)
        proposals.append(short_values(correct, free, best))
    proposals += [(plain_values(free, c, digits), c) for c, digits in ((best, 4), (first, 9))]
    proved: list[tuple[Witness, float]] = []
    with suppress(LimitError):
        for values, candidate in proposals:
            if witness := proved_witness(free, values, candidate, equations.effort):
                proved.append((witness, float(candidate.costs[0])))
                if _stable(witness) >= stable:
                    break
    return max(proved, key=lambda one: _stable(one[0]), default=None)


def _with_share(equations: LogEquations, free: FreeValues, share: float) -> LogEquations:
    """Return the equations with a share of their effort, so that some remains for the proof."""
    effort = equations.effort
    n = equations.field.size
    reserve = reading_steps(free.kinetics) + n * (_PROOF_STEPS_PER_VARIABLE + min(n, 100) ** 2)
    most = max(_POLISHING_STEPS, _POLISHING_EVALUATIONS * equations.steps(30))
    steps = min(most, share * max(0, effort.steps_left - reserve))
    return replace(equations, effort=Effort(int(steps), 0.7 * effort.seconds_left, within=effort))
