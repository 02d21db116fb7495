"""Several steady states of one class at once, as a system F(z) = 0 in the states and the values."""

from collections.abc import Callable
from dataclasses import replace
from itertools import combinations
from typing import TypeAlias

import numpy as np

from ...numerics.functions import Array, Indices, Mask
from ...numerics.linear_systems import inverses, least_squares
from ...numerics.newton import Linearization, Settings, newton
from .candidates import Candidates
from .log_equations import LogEquations

_MAX_SHIFT, _MAX_DRIFT = 23.0, 45.0
"""No value changes by more than a factor of 10¹⁰, and no amount by more than about 10²⁰."""
_NEARLY = 1e-3
"""Two states that are within this share of their margin are kept from coming closer."""
_SINGULAR = 1e6
"""With so large an inverse, the rates may only nearly cancel, along a whole curve of states."""
_MAX_SENSITIVITY = 60.0
"""Beyond this, in percent of an amount for one percent of a value, a candidate is fragile."""
_MIN_DAMPING = 0.05
"""So it is if a stable state has an eigenvalue whose real part is less than this share of it."""
COST_OF_FRAGILITY = 0.4
"""To be about ten times too fragile costs as much as one more changed value."""
_CORRECTION = Settings(iterations=12, longest_step=1.5, patience=4)

Gauge: TypeAlias = Callable[[Array, Array], tuple[Array, Array]]
"""Takes logs and shifts to what must reach the margin, and to its derivatives by both in a row."""


def distances(differences: Array) -> Array:
    """Return a smooth stand-in for the largest logarithm of a ratio of amounts."""
    return np.asarray(np.sqrt(np.sqrt(np.square(np.square(differences)).sum(axis=-1))))


def _separations(logs: Array, shifts: Array) -> tuple[Array, Array]:
    """Be the `Gauge` of the distance between each two states."""
    (batch, states, n), pairs = logs.shape, list(combinations(range(logs.shape[1]), 2))
    found, slopes = np.zeros((batch, len(pairs))), np.zeros((batch, len(pairs), states, n))
    for k, (i, j) in enumerate(pairs):
        found[:, k] = distances(difference := logs[:, j] - logs[:, i])
        slopes[:, k, j] = (difference / found[:, k, None]) ** 3
        slopes[:, k, i] = -slopes[:, k, j]
    return found, slopes.reshape(batch, len(pairs), states * n)


def solve(
    equations: LogEquations,
    start: Candidates,
    mobility: Array | Mask | float,
    settings: Settings,
    *,
    pull: Array | None = None,
    exact_margins: bool = False,
    gauge: Gauge | None = None,
) -> tuple[Candidates, Mask]:
    """Make all states steady and at least, or exactly, their margin apart. See `Corrector`.

    A `gauge` gives one other measure in place of the distances. The unknowns are the states, the
    shifts, and a slack for each measure. A shift that leaves its range stays at the end of it.
    """
    batch, states, n = start.logs.shape
    slacks = np.zeros((batch, 1 if gauge else states * (states - 1) // 2))
    blocks, measure = np.arange(states * n).reshape(states, n), gauge or _separations
    values = slice(blocks.size, blocks.size + start.shifts.shape[1])
    points = np.hstack([start.logs.reshape(batch, -1), start.shifts, slacks])
    weights, limits = np.ones(points.shape), np.full(points.shape[1], _MAX_DRIFT)
    weights[:, values], limits[values] = mobility, _MAX_SHIFT
    # A start at which the rates are undefined retreats toward the model's own state and values.
    own = np.where(weights > 0, 0.0, points)
    own[:, blocks] = equations.center

    def in_range(z: Array, rows: Indices | slice) -> Array:
        shifts = z[:, values]
        return np.where(weights[rows, values] > 0, shifts.clip(*equations.ranges), shifts)

    def system(z: Array, rows: Indices) -> Linearization:
        logs, shifts, margins = z[:, blocks], in_range(z, rows), start.margins[rows, None]
        at = equations.at(logs.reshape(-1, n), shifts.repeat(states, axis=0))
        residuals = np.hstack([at.residuals.reshape(len(z), -1), z[:, values.stop :]])
        slopes, matrix = at.jacobians, np.zeros((*residuals.shape, z.shape[1]))
        matrix[:, : blocks.size, values] = slopes[:, :, n:].reshape(len(z), blocks.size, -1)
        for i in range(states):
            matrix[:, i * n : (i + 1) * n, i * n : (i + 1) * n] = slopes[i::states, :, :n]
        if slacks.size:
            measures, slopes = measure(logs, shifts)
            excess = measures - margins
            residuals[:, blocks.size :] = excess if exact_margins else np.minimum(excess, 0)
            is_close = (exact_margins | (excess < _NEARLY * margins))[:, :, None]
            matrix[:, blocks.size :, : slopes.shape[2]] = slopes * is_close
            matrix[:, blocks.size :, values.stop :] = ~is_close * np.eye(slacks.shape[1])
        moving = weights[rows]
        moving[:, values] *= shifts == z[:, values]
        return Linearization(residuals, matrix, moving)

    def is_near(z: Array, rows: Indices) -> Mask:
        return np.asarray((abs(z - own[rows]) < limits).all(axis=1))

    retreats, effort = own, equations.effort
    if pull is not None:
        at, step = system(points, np.arange(batch)), np.zeros(points.shape)
        step[:, values] = pull
        error = at.residuals + (at.jacobians @ step[:, :, None])[:, :, 0]
        step -= weights * least_squares(at.jacobians * weights[:, None], error, effort)
        step /= np.maximum(1, abs(step).max(axis=1, keepdims=True) / settings.longest_step)
        retreats, points = points, points + step
    found, converged = newton(system, points, effort, settings, allowed=is_near, retreats=retreats)
    return start._replace(logs=found[:, blocks], shifts=in_range(found, slice(None))), converged


def corrected(
    equations: LogEquations,
    stable: int,
    start: Candidates,
    mobility: Array,
    pull: Array | None = None,
) -> tuple[Candidates, Mask]:
    """Be the `Corrector` for candidates that must keep so many stable states."""
    settings = _CORRECTION if pull is None else replace(_CORRECTION, iterations=5)
    found, is_valid = solve(equations, start, mobility, settings, pull=pull)
    converged, counts = assessed(equations, found.take(is_valid))
    penalties = np.zeros(found.size)
    penalties[is_valid] = converged.penalties
    is_valid[is_valid] = counts >= stable
    return found._replace(penalties=penalties), is_valid


def assessed(equations: LogEquations, found: Candidates) -> tuple[Candidates, Indices]:
    """Return the candidates with penalties, and their numbers of stable states: -1 if singular."""
    batch, states, n = found.logs.shape
    if not batch:
        return found, np.zeros(0, np.intp)
    logs, shifts = found.logs.reshape(-1, n), found.shifts.repeat(states, axis=0)
    slopes, eigenvalues = equations.with_eigenvalues(logs, shifts)
    damping = (-eigenvalues.real / abs(eigenvalues)).min(axis=1).reshape(batch, states)
    fragility = fragilities(equations, slopes).reshape(batch, states).max(axis=1)
    fragility *= np.where(damping > 0, np.maximum(1, _MIN_DAMPING / damping), 1).max(axis=1)
    counts = np.where(fragility < np.inf, (damping > 0).sum(axis=1), -1)
    return found._replace(penalties=COST_OF_FRAGILITY * np.log(fragility)), counts


def fragilities(equations: LogEquations, slopes: Array) -> Array:
    """Return by what factor each state is too sensitive to the values: 1 if not, ∞ if singular."""
    n, slopes = equations.field.size, np.nan_to_num(slopes)
    inverse = inverses(slopes[:, :, :n], equations.effort)
    sensitivity = abs(inverse @ slopes[:, :, n:]).max(axis=(1, 2))
    is_regular = abs(inverse).max(axis=(1, 2)) < _SINGULAR
    return np.where(is_regular, np.maximum(1, sensitivity / _MAX_SENSITIVITY), np.inf)
