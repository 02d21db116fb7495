"""Several steady states of one class at once, as a system F(z) = 0 in the states and the values."""

from dataclasses import replace
from itertools import combinations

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
_COST_OF_FRAGILITY = 0.4
"""To be about ten times too fragile costs as much as one more changed value."""
_CORRECTION = Settings(iterations=12, longest_step=1.5, patience=4)


def distances(differences: Array) -> Array:
    """Return a smooth stand-in for the largest logarithm of a ratio of amounts."""
    return np.asarray(np.sqrt(np.sqrt(np.square(np.square(differences)).sum(axis=-1))))


def solve(
    equations: LogEquations,
    start: Candidates,
    mobility: Array | Mask | float,
    settings: Settings,
    *,
    pull: Array | None = None,
    exact_margins: bool = False,
) -> tuple[Candidates, Mask]:
    """Make all states steady and at least, or exactly, their margin apart. See `Corrector`.

    The unknowns are the states, the shifts, and a slack for the distance of each pair of states.
    """
    batch, states, n = start.logs.shape
    pairs, blocks = list(combinations(range(states), 2)), np.arange(states * n).reshape(states, n)
    values = slice(blocks.size, blocks.size + start.shifts.shape[1])
    points = np.hstack([start.logs.reshape(batch, -1), start.shifts, np.zeros((batch, len(pairs)))])
    weights, limits = np.ones(points.shape), np.full(points.shape[1], _MAX_DRIFT)
    weights[:, values], limits[values] = mobility, _MAX_SHIFT
    # A start at which the rates are undefined retreats toward the model's own state and values.
    own = np.where(weights > 0, 0.0, points)
    own[:, blocks] = equations.center

    def system(z: Array, rows: Indices) -> Linearization:
        logs, margins = z[:, blocks], start.margins[rows]
        at = equations.at(logs.reshape(-1, n), z[:, values].repeat(states, axis=0))
        residuals = np.hstack([at.residuals.reshape(len(z), -1), z[:, values.stop :]])
        slopes, matrix = at.jacobians, np.zeros((*residuals.shape, z.shape[1]))
        matrix[:, : blocks.size, values] = slopes[:, :, n:].reshape(len(z), blocks.size, -1)
        for i in range(states):
            matrix[:, i * n : (i + 1) * n, i * n : (i + 1) * n] = slopes[i::states, :, :n]
        for k, (i, j) in enumerate(pairs):
            row, difference = blocks.size + k, logs[:, j] - logs[:, i]
            excess = (distance := distances(difference)) - margins
            residuals[:, row] = excess if exact_margins else np.minimum(excess, 0)
            is_close = exact_margins | (excess < _NEARLY * margins)
            slope = (difference / distance[:, None]) ** 3 * is_close[:, None]
            matrix[:, row, blocks[j]], matrix[:, row, blocks[i]] = slope, -slope
            matrix[:, row, values.stop + k] = ~is_close
        return Linearization(residuals, matrix, weights[rows])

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
    return start._replace(logs=found[:, blocks], shifts=found[:, values]), converged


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
    slopes = np.nan_to_num(slopes)
    inverse = inverses(slopes[:, :, :n], equations.effort)
    is_regular = abs(inverse).reshape(batch, -1).max(axis=1) < _SINGULAR
    sensitivity = abs(inverse @ slopes[:, :, n:]).reshape(batch, -1).max(axis=1)
    fragility = np.maximum(1, sensitivity / _MAX_SENSITIVITY)
    fragility *= np.where(damping > 0, np.maximum(1, _MIN_DAMPING / damping), 1).max(axis=1)
    counts = np.where(is_regular, (damping > 0).sum(axis=1), -1)
    return found._replace(penalties=_COST_OF_FRAGILITY * np.log(fragility)), counts
