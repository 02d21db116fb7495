"""How a small change of the start travels along a course.

The variational equation y′ = J(x(t)) y is linear, so all its steps can be computed at once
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
    course: Course, jacobians: Callable[[Array], Array], stride: int, effort: Effort
) -> Iterator[tuple[Array, Array]]:
    """Yield batches of matrices that each take y over `stride` steps, with the integrals of tr J.

    `jacobians` gives J at a batch of amounts.
    """
    mesh = np.append(course.times[:-1:stride], course.times[-1])
    batch = max(1, _ENTRIES_AT_ONCE // (3 * course.amounts.shape[1]) ** 2)
    for first in range(0, len(mesh) - 1, batch):
        ends = mesh[first : first + batch + 1]
        lengths = np.diff(ends)
        slopes = jacobians(course.at((ends[:-1, None] + lengths[:, None] * _NODES).ravel()))
        count, n = len(lengths), slopes.shape[1]
        effort.spend(200 + count * matrix_steps(n))
        slopes = slopes.reshape(count, 3, n, n) * lengths[:, None, None, None]
        stages = np.einsum("ij,kjab->kiajb", -_TABLEAU, slopes).reshape(count, 3 * n, 3 * n)
        stages += np.eye(3 * n)
        try:
            matrices = np.linalg.solve(stages, np.tile(np.eye(n), (1, 3, 1)))[:, 2 * n :]
        except np.linalg.LinAlgError:
            matrices = np.full((count, n, n), np.nan)
        yield matrices, np.einsum("kjaa,j->k", slopes, _TABLEAU[-1])


def matrix_steps(n: int) -> int:
    """Return the effort of one of the `step_matrices` for so many variables."""
    return 6 + n * n // 5 + n**3 // 500


def in_turn(matrices: Array) -> Array:
    """Return the product that applies these matrices one after another, the first one first."""
    while (count := len(matrices)) > 1:
        pairs = matrices[1::2] @ matrices[: count - 1 : 2]
        matrices = np.concatenate([pairs, matrices[-1:]]) if count % 2 else pairs
    return np.asarray(matrices[0])
