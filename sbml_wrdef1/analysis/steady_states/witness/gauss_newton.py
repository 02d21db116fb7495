"""Least-norm Gauss–Newton steps for several steady states and the parameters at once."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...numerics import Array
from .family import Family

Flags = NDArray[np.bool_]

TOLERANCE = 1e-9
MAX_SHIFT = 23.0
"""No value changes by more than a factor of 10¹⁰."""
_MAX_DRIFT = 45.0


class Points(NamedTuple):
    """A batch of candidates, each with the same number of states."""

    logs: Array
    """(batch, states, n)"""
    shifts: Array
    """(batch, parameters)"""
    gaps: Array
    """(batch,): how far apart the states must stay, by `distances`."""
    penalties: Array
    """(batch,): what `assessed` adds to the cost of a fragile point."""

    def take(self, rows: Any) -> "Points":
        return Points(*[part[rows] for part in self])

    @property
    def size(self) -> int:
        return len(self.gaps)


def starts(logs: Array, shifts: Array, gaps: Array | None = None) -> Points:
    zeros = np.zeros(len(logs))
    return Points(logs, shifts, zeros if gaps is None else gaps, zeros)


def joined(batches: Sequence[Points]) -> Points:
    return Points(*map(np.concatenate, zip(*batches, strict=True)))


def distances(differences: Array) -> Array:
    """A smooth stand-in for the largest logarithm of a ratio of amounts."""
    squares = differences * differences
    roots: Array = np.sqrt(np.sqrt((squares * squares).sum(axis=-1)))
    return roots


def solve(
    family: Family,
    start: Points,
    freedom: Array,
    iterations: int,
    *,
    longest: float = 1.5,
    pull: Array | None = None,
    hold_gaps: bool = False,
) -> tuple[Points, Flags]:
    """Make all states steady. Returns the last points, and which of them have converged.

    `freedom` is how readily each parameter moves, next to 1 for an amount; 0 holds it. The first
    step changes the shifts as nearly by `pull` as the equations allow. With `hold_gaps` the states
    stay exactly, and not at least, their gap apart.
    """
    batch, states, n = start.logs.shape
    width = states * n
    point = np.hstack([start.logs.reshape(batch, width), start.shifts])
    scales = np.hstack([np.ones((batch, width)), np.broadcast_to(freedom, start.shifts.shape)])
    # A start at which the rates are undefined retreats towards the model's own state and values.
    home = np.concatenate([np.tile(family.center, states), family.zero[0]])
    last = np.where(scales > 0, home, point)
    converged, active = np.zeros(batch, bool), np.arange(batch)
    for iteration in range(iterations + 1):
        here = point[active]
        residuals, matrix = _linearized(family, here, start.gaps[active], states, hold_gaps)
        error = np.abs(residuals).max(axis=1)
        is_defined = np.isfinite(error + matrix.sum(axis=(1, 2)))
        is_pulled = pull is not None and not iteration
        is_done = is_defined & (error < TOLERANCE) & (not is_pulled)
        converged[active[is_done]] = True
        if iteration == iterations or is_done.all():
            break
        point[active[~is_defined]] = (here + last[active])[~is_defined] / 2
        going = is_defined & ~is_done
        rows, matrix, residuals = active[going], matrix[going], residuals[going]
        wanted = np.zeros((len(rows), point.shape[1]))
        if pull is not None and is_pulled:
            wanted[:, width:] = pull[rows]
            residuals = residuals + (matrix @ wanted[:, :, None])[:, :, 0]
        step = wanted - _least_norm(family, matrix, residuals, scales[rows])
        step /= np.maximum(1, np.abs(step).max(axis=1, keepdims=True) / longest)
        last[rows] = point[rows]
        point[rows] += step
        moved = np.where(scales[active] > 0, np.abs(point[active] - home), 0)
        is_near = (moved[:, width:].max(axis=1) < MAX_SHIFT) & (moved.max(axis=1) < _MAX_DRIFT)
        if not len(active := active[~is_done & is_near]):
            break
    logs = point[:, :width].reshape(batch, states, n)
    return start._replace(logs=logs, shifts=point[:, width:]), converged


def _linearized(
    family: Family, point: Array, gaps: Array, states: int, hold_gaps: bool
) -> tuple[Array, Array]:
    """The equations of each state, and then one for each pair that is about as close as allowed."""
    batch, n, pairs = len(point), family.n, list(combinations(range(states), 2))
    width = states * n
    logs = point[:, :width].reshape(batch, states, n)
    at = family.at(logs.reshape(-1, n), point[:, width:].repeat(states, axis=0))
    slopes = at.slopes.reshape(batch, states, n, -1)
    residuals = np.empty((batch, width + len(pairs)))
    matrix = np.zeros((*residuals.shape, point.shape[1]))
    residuals[:, :width] = at.residuals.reshape(batch, width)
    blocks = [slice(i * n, (i + 1) * n) for i in range(states)]
    for i, block in enumerate(blocks):
        matrix[:, block, block] = slopes[:, i, :, :n]
        matrix[:, block, width:] = slopes[:, i, :, n:]
    for row, (i, j) in enumerate(pairs, width):
        difference = logs[:, j] - logs[:, i]
        distance = distances(difference)
        excess = distance - gaps
        residuals[:, row] = excess if hold_gaps else np.minimum(excess, 0)
        is_close = hold_gaps | (excess < 1e-3 * gaps)
        slope = (difference / distance[:, None]) ** 3 * is_close[:, None]
        matrix[:, row, blocks[j]], matrix[:, row, blocks[i]] = slope, -slope
    return residuals, matrix


def _least_norm(family: Family, matrix: Array, residuals: Array, scales: Array) -> Array:
    batch, rows, columns = matrix.shape
    work = rows * columns * (60 + rows // 2) + rows**3
    family.effort.spend(130 + batch * (2 + work // 12_000))
    matrix = matrix * scales[:, None]
    normal = matrix @ matrix.transpose(0, 2, 1)
    diagonal = np.arange(rows)
    normal[:, diagonal, diagonal] += 1e-13 * normal[:, diagonal, diagonal] + 1e-18
    try:
        multipliers = np.linalg.solve(normal, residuals[:, :, None])
    except np.linalg.LinAlgError:
        return np.full((batch, columns), np.nan)
    step: Array = scales * (multipliers.transpose(0, 2, 1) @ matrix)[:, 0]
    return step
