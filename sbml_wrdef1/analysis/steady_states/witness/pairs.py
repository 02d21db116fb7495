"""Finding values, however far from the model's, at which several states of one class are steady."""

from collections.abc import Iterator
from itertools import count

import numpy as np
from numpy.random import Generator

from ...numerics.functions import Array
from ...numerics.linear_systems import singular_directions
from ...numerics.newton import Settings
from .candidates import Candidates, candidates
from .log_equations import LogEquations
from .several_states import assessed, distances, solve

MARGIN = 0.5
"""States stay a factor of about 1.6 apart in some amount, so that each has a basin of its own."""

_SPREADS = (1.0, 2.0, 0.5, 3.0, 1.5, 4.5)
"""The standard deviations of the random logarithms, from round to round."""
_STEPS_PER_BATCH, _BATCH_SIZES = 150, (3, 48)
"""A batch has as many starts as add these steps to an evaluation, which is a few times its cost."""
_NEAREST, _FARTHEST = 0.7, 5.0
"""The range of the distances at which a second state is looked for."""
_ALONG = np.array([-6.0, -3.0, -1.5, -0.7, 0.5, 1.7, 2.5, 4.0, 7.0])
"""Where a third state is looked for, on the line through the first at 0 and the second at 1."""
_SAME_STATE = 0.02
"""Two solutions that are closer than this are taken for one."""
_ONE_STATE, _ONE_STATE_PATIENTLY = (Settings(iterations=n, longest_step=4.0) for n in (12, 30))
_SECOND_STATE = Settings(iterations=25, longest_step=1.5, patience=8)
_SECOND_STATE_BOLDLY, _BOLD_FROM_ROUND = Settings(iterations=25, longest_step=3.0, patience=6), 16
"""A search that lasts so many rounds takes longer steps, which reach pairs farther off."""
_THIRD_STATE = Settings(iterations=14, longest_step=2.5, patience=6)


def batch_size(equations: LogEquations) -> int:
    each = max(1, equations.steps(101) - equations.steps(1)) / 100
    return int(np.clip(_STEPS_PER_BATCH / each, *_BATCH_SIZES))


def steady_pairs(
    equations: LogEquations, directions: Array, random: Generator
) -> Iterator[tuple[LogEquations, Candidates]]:
    """Yield the pairs of each round without end, with the equations arranged to suit them.

    The first round starts at the model's own values.
    """
    batch, center, unchanged = batch_size(equations), equations.center, 0 * equations.origin
    nearest, settings = candidates(center[None, None], unchanged[None]), _ONE_STATE
    for round in count():
        spread = _SPREADS[round % len(_SPREADS)]
        spreads = spread * (np.ones(2 * batch) if round else np.linspace(0, 1, 2 * batch))
        singles = random_states(equations, nearest, spreads[:, None], settings, random)
        # Where steady states are hard to reach, later rounds go further, or start from one.
        if singles.size < batch:
            settings = _ONE_STATE_PATIENTLY
            nearest = singles.cheapest() if singles.size and not round % 2 else nearest
        if singles.size and round % 5 < 4:
            equations = equations.arranged(singles.logs[0, 0], singles.shifts[0])
        elif singles.size:
            equations = equations.arranged(center, singles.shifts[0], by_flux=False)
        else:
            equations = equations.arranged(center, unchanged, by_flux=not round % 2)
        if singles.size:
            singles = _saddles_first(equations, singles).take(np.arange(batch) % singles.size)
        else:
            logs = center + spread * random.standard_normal((batch, 1, len(center)))
            singles = candidates(logs, np.tile(unchanged, (batch, 1)))
        apart = _directions(equations, singles, directions, random)
        margins = np.exp(random.uniform(np.log(_NEAREST), np.log(_FARTHEST), batch))
        apart *= (margins / distances(apart))[:, None]
        places = np.array([[0.0], [1.0]]) - random.uniform(0, 1, (batch, 1, 1))
        start = candidates(singles.logs + apart[:, None] * places, singles.shifts, margins)
        second = _SECOND_STATE if round < _BOLD_FROM_ROUND else _SECOND_STATE_BOLDLY
        found, converged = solve(equations, start, equations.movable, second, exact_margins=True)
        found, stable = assessed(equations, found.take(converged))
        yield equations, found.take(stable >= 0)


def most_stable(equations: LogEquations, pairs: Candidates) -> tuple[Candidates, int]:
    """Return the candidates with the most stable states, up to two, and that number.

    Two stable states come with a third where one is found: usually the saddle between them.
    """
    first, second = pairs.logs[:, :1], pairs.logs[:, 1:]
    logs = (first + _ALONG[:, None] * (second - first)).reshape(-1, 1, equations.field.size)
    copies = pairs.take(np.arange(pairs.size).repeat(len(_ALONG)))
    third, is_new = solve(equations, candidates(logs, copies.shifts), 0.0, _THIRD_STATE)
    is_new &= distances(third.logs - copies.logs).min(axis=1) > _SAME_STATE
    triples = copies._replace(logs=np.hstack([copies.logs, third.logs])).take(is_new)
    is_other = abs(np.diff(triples.logs, axis=0, prepend=np.inf)).max(axis=(1, 2)) > _SAME_STATE / 2
    triples, stable = assessed(equations, triples.take(is_other))
    if (stable >= 2).any():
        triples = triples.take(stable >= 2)
        best, most = triples.take(np.unique(triples.shifts, axis=0, return_index=True)[1]), 2
    else:
        pairs, stable = assessed(equations, pairs)
        best, most = pairs.take(stable == stable.max()), int(stable.max())
    closest = distances(best.logs - np.roll(best.logs, 1, axis=1)).min(axis=1)
    return best._replace(margins=np.minimum(MARGIN, closest)), most


def random_states(
    equations: LogEquations,
    around: Candidates,
    spreads: Array,
    settings: Settings,
    random: Generator,
) -> Candidates:
    """Return random states, with values that make them steady."""
    batch, movable = len(spreads), equations.movable
    logs = around.logs[0] + spreads * random.standard_normal((batch, equations.field.size))
    shifts = around.shifts + spreads * movable * random.standard_normal((batch, len(movable)))
    low, high = equations.ranges
    shifts = np.where(shifts < low, 2 * low - shifts, np.minimum(shifts, 2 * high - shifts))
    start = candidates(logs[:, None], shifts.clip(low, high))
    found, converged = solve(equations, start, movable, settings)
    return found.take(converged)


def _jacobians(equations: LogEquations, singles: Candidates) -> Array:
    slopes = equations.at(singles.logs[:, 0], singles.shifts).jacobians
    return np.nan_to_num(slopes[:, :, : equations.field.size])


def _saddles_first(equations: LogEquations, singles: Candidates) -> Candidates:
    """Put the states first whose determinant has the rarer sign. A saddle seldom comes alone."""
    signs = np.linalg.slogdet(_jacobians(equations, singles))[0]
    return singles.take(np.argsort(signs * np.sign(signs.sum()), kind="stable"))


def _directions(
    equations: LogEquations, singles: Candidates, proposed: Array, random: Generator
) -> Array:
    """Return where a second state may lie: as proposed, or where the equations change the least."""
    sizes, axes = singular_directions(_jacobians(equations, singles), equations.effort)
    sizes += _SECOND_STATE.tolerance
    weights = (sizes[:, -1:] / sizes) ** random.choice([0.0, 0.5, 1.0, 2.0], (singles.size, 1))
    apart: Array = ((weights * random.standard_normal(sizes.shape))[:, None] @ axes)[:, 0]
    if len(proposed):
        chosen = proposed[random.integers(len(proposed), size=len(apart[1::3]))]
        apart[1::3] = chosen * random.choice([-1, 1], (len(chosen), 1))
    return apart
