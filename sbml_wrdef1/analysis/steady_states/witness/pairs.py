"""Finding values, however far from the model's, at which two states of one class are steady."""

from collections.abc import Iterator
from itertools import count

import numpy as np

from ...numerics import Array
from .family import Family
from .gauss_newton import Points, distances, solve, starts
from .quality import assessed, cheapest

_SPREADS = (1.0, 2.0, 0.5, 3.0, 1.5, 4.5)
"""The standard deviations of the logarithms, from round to round."""


def batch_size(family: Family) -> int:
    """As many starts as cost a few times what one does."""
    each = (family.steps(101) - family.steps(1)) / 100
    return int(np.clip(150 / max(each, 0.1), 3, 48))


def steady_pairs(
    family: Family, directions: Array, random: np.random.Generator
) -> Iterator[Points]:
    """The pairs of each round, without end. The first round starts at the model's own values."""
    batch, n = batch_size(family), family.n
    nearest, iterations = starts(family.center[None, None], family.zero), 12
    for round in count():
        spread = _SPREADS[round % len(_SPREADS)]
        spreads = spread * (np.ones(2 * batch) if round else np.linspace(0, 1, 2 * batch))
        singles = _steady_states(family, nearest, spreads, iterations, random)
        # Where steady states are hard to reach, later rounds go further, or start from one.
        if singles.size < batch:
            iterations = 30
            nearest = cheapest(singles) if singles.size and not round % 2 else nearest
        if singles.size:
            pivot = singles.take(0)
            family.combine(pivot.logs[0] if round % 5 < 4 else None, pivot.shifts)
            singles = _saddles_first(family, singles).take(np.arange(batch) % singles.size)
        else:
            family.combine(None if round % 2 else family.center, family.zero[0])
            logs = family.center + spread * random.standard_normal((batch, 1, n))
            singles = starts(logs, family.zero.repeat(batch, axis=0))
        apart = _directions(family, singles, directions, random)
        gaps = np.exp(random.uniform(np.log(0.7), np.log(5), batch))
        apart *= (gaps / distances(apart))[:, None]
        share = random.uniform(0, 1, (batch, 1, 1))
        logs = singles.logs + apart[:, None] * (np.array([[0.0], [1.0]]) - share)
        start = starts(logs, singles.shifts, gaps)
        found, converged = solve(family, start, family.free, 25, hold_gaps=True)
        found, stable = assessed(family, found.take(converged))
        yield found.take(stable >= 0)


def _steady_states(
    family: Family, around: Points, spreads: Array, iterations: int, random: np.random.Generator
) -> Points:
    """Random states, with values that make them steady: the fluxes are then in the cone of N."""
    batch, spreads = len(spreads), spreads[:, None]
    logs = around.logs[0] + spreads * random.standard_normal((batch, family.n))
    noise = spreads * family.free * random.standard_normal((batch, len(family.parameters)))
    shifts = around.shifts + noise
    start = starts(logs[:, None], shifts)
    found, converged = solve(family, start, family.free, iterations, longest=4.0)
    return found.take(converged)


def _saddles_first(family: Family, singles: Points) -> Points:
    """A state whose determinant has the rarer sign, as at a saddle, seldom comes alone."""
    slopes = family.at(singles.logs[:, 0], singles.shifts).slopes[:, :, : family.n]
    signs = np.linalg.slogdet(np.nan_to_num(slopes))[0]
    return singles.take(np.argsort(signs * np.sign(signs.sum()), kind="stable"))


def _directions(
    family: Family, singles: Points, proposed: Array, random: np.random.Generator
) -> Array:
    """Where a second state may lie: as proposed, or where the equations resist a move the least."""
    batch, n = singles.size, family.n
    slopes = np.nan_to_num(family.at(singles.logs[:, 0], singles.shifts).slopes[:, :, :n])
    family.effort.spend(100 + batch * (5 + n * n // 4))
    _, sizes, axes = np.linalg.svd(slopes)
    softness = (sizes[:, -1:] + 1e-9) / (sizes + 1e-9)
    weights = softness ** random.choice([0.0, 0.5, 1.0, 2.0], (batch, 1))
    apart: Array = ((weights * random.standard_normal((batch, n)))[:, None] @ axes)[:, 0]
    if len(proposed):
        chosen = proposed[random.integers(len(proposed), size=len(apart[1::3]))]
        apart[1::3] = chosen * random.choice([-1, 1], (len(chosen), 1))
    return apart
