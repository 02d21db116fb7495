"""How a small change of the start or of a parameter travels along a course.

The variational equation y′ = J(x(t)) y + ∂f/∂p is linear, so all its steps can be computed at once
from the course. They are steps of the Radau IIA method of order five, which damps stiff modes as
the true solution does.
"""

from collections.abc import Callable, Iterator

import numpy as np

from ...algebra.effort import Effort
from .course import Course
from .functions import Array

_NODES = np.array([(4 - 6**0.5) / 10, (4 + 6**0.5) / 10, 1.0])
_POWERS = np.arange(1, 4)
_TABLEAU = (_NODES[:, None] ** _POWERS / _POWERS) @ np.linalg.inv(_NODES[:, None] ** (_POWERS - 1))
"""Row i integrates the polynomial through the nodes from 0 to node i."""
_ENTRIES_AT_ONCE = 1_000_000
"""The size of the linear systems that are held in memory together."""


def step_matrices(
    course: Course, derivatives: Callable[[Array], Array], stride: int, effort: Effort
) -> Iterator[tuple[Array, Array]]:
    """Yield batches of matrices that each take (y, δp) over `stride` steps, and the traces' sums.

    `derivatives` gives the matrices [J, ∂f/∂p] at a batch of amounts. The second result is the
    integral of the trace of J over each of the matrices' intervals.
    """
    mesh = np.append(course.times[:-1:stride], course.times[-1])
    batch = max(1, _ENTRIES_AT_ONCE // (3 * course.amounts.shape[1]) ** 2)
    for first in range(0, len(mesh) - 1, batch):
        ends = mesh[first : first + batch + 1]
        lengths = np.diff(ends)
        slopes = derivatives(course.at((ends[:-1, None] + lengths[:, None] * _NODES).ravel()))
        count, (n, width) = len(lengths), slopes.shape[1:]
        effort.spend(200 + count * (6 + n * n // 5 + n**3 // 500))
        slopes = slopes.reshape(count, 3, n, width) * lengths[:, None, None, None]
        stages = np.einsum("ij,kjab->kiajb", -_TABLEAU, slopes[..., :n]).reshape(count, 3 * n, -1)
        stages += np.eye(3 * n)
        right = np.empty((count, 3, n, width))
        right[..., :n] = np.eye(n)
        right[..., n:] = np.einsum("ij,kjab->kiab", _TABLEAU, slopes[..., n:])
        matrices = np.tile(np.eye(width), (count, 1, 1))
        try:
            matrices[:, :n] = np.linalg.solve(stages, right.reshape(count, 3 * n, -1))[:, 2 * n :]
        except np.linalg.LinAlgError:
            matrices *= np.nan
        yield matrices, np.einsum("kjaa,j->k", slopes[..., :n], _TABLEAU[-1])


def in_turn(matrices: Array) -> Array:
    """Return the product that applies these matrices one after another, the first one first."""
    while (count := len(matrices)) > 1:
        pairs = matrices[1::2] @ matrices[: count - 1 : 2]
        matrices = np.concatenate([pairs, matrices[-1:]]) if count % 2 else pairs
    return np.asarray(matrices[0])
