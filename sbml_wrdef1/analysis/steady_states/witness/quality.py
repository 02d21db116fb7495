"""What makes one candidate better than another: stable states, few changes, and some margin."""

import numpy as np
from numpy.typing import NDArray

from ...numerics import Array
from .family import Family
from .gauss_newton import Points

MAX_SENSITIVITY = 60.0
"""Beyond this, in percent of an amount for one percent of a value, a candidate is fragile."""
MIN_DAMPING = 0.05
"""So it is if a stable state has an eigenvalue whose real part is less than this share of it."""


def costs(points: Points) -> Array:
    """One more parameter counts as much as a further factor of about 1,000 in another."""
    changes = (points.shifts != 0).sum(axis=1) + 0.15 * np.abs(points.shifts).sum(axis=1)
    total: Array = changes + points.penalties
    return total


def cheapest(points: Points, count: int = 1) -> Points:
    return points.take(np.argsort(costs(points), kind="stable")[:count])


def assessed(family: Family, points: Points) -> tuple[Points, NDArray[np.intp]]:
    """The points with their penalties, and their numbers of stable states; -1 if degenerate."""
    batch, states, n = points.logs.shape
    if not batch:
        return points, np.zeros(0, np.intp)
    logs, shifts = points.logs.reshape(-1, n), points.shifts.repeat(states, axis=0)
    eigenvalues = family.eigenvalues(logs, shifts)
    damping = (-eigenvalues.real / np.abs(eigenvalues)).min(axis=1).reshape(batch, states)
    is_stable = damping > 0
    slopes = np.nan_to_num(family.at(logs, shifts).slopes)
    family.effort.spend(120 + len(logs) * (3 + n * n // 20))
    try:
        inverses = np.linalg.inv(slopes[:, :, :n] + 1e-14 * np.eye(n))
    except np.linalg.LinAlgError:
        return points, np.full(batch, -1)
    # The rates can cancel to within the tolerance along a whole curve on which no state is steady.
    is_regular = np.abs(inverses).reshape(batch, -1).max(axis=1) < 1e6
    sensitivity = np.abs(inverses @ slopes[:, :, n:]).reshape(batch, -1).max(axis=1)
    fragility = np.maximum(1, sensitivity / MAX_SENSITIVITY)
    fragility *= np.where(is_stable, np.maximum(1, MIN_DAMPING / damping), 1).max(axis=1)
    counts = np.where(is_regular, is_stable.sum(axis=1), -1)
    return points._replace(penalties=0.4 * np.log(fragility)), counts
