"""Solving the conservation laws for some variables. The others are the coordinates of a class."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ...algebra.effort import Effort
from .functions import Array, Indices

_CANCELLED = 1e-11
"""What is left of a difference is taken for a rounding error if it is this much smaller."""


@dataclass(frozen=True)
class Reduction:
    """A class as x[dependent] = mixing @ totals + link @ x[independent]."""

    independent: Indices
    dependent: Indices
    laws: Array
    """The laws combined by `mixing`, so that each has one dependent variable, with weight 1."""
    mixing: Array
    link: Array

    def within_class(self, jacobians: Array) -> Array:
        """Return a Jacobian, or a batch of them, in the independent variables alone."""
        rows = jacobians[..., self.independent, :]
        return np.asarray(rows[..., self.independent] + rows[..., self.dependent] @ self.link)


def reduction(laws: Array, sizes: Array, effort: Effort) -> Reduction:
    """Make the largest variables the dependent ones, since a difference loses the small ones."""
    n = laws.shape[1]
    order = np.argsort(-sizes, kind="stable").tolist()
    rows, dependent = echelon(np.hstack([laws, np.eye(len(laws))]), order, effort)
    independent = np.delete(np.arange(n), dependent)
    link = -rows[:, independent]
    return Reduction(independent, np.array(dependent, np.intp), rows[:, :n], rows[:, n:], link)


def echelon(matrix: Array, order: Iterable[int], effort: Effort) -> tuple[Array, list[int]]:
    """Return the reduced echelon form and its pivot columns, the first possible in this order."""
    rows, pivots = matrix / abs(matrix).max(axis=1, keepdims=True, initial=1e-300), list[int]()
    for column in order:
        if (done := len(pivots)) == len(rows):
            break
        if not rows[done:, column].any():
            continue
        best = done + int(abs(rows[done:, column]).argmax())
        pivot = rows[best] / rows[best, column]
        rows[best] = rows[done]
        changed = rows[:, column].nonzero()[0]
        effort.spend(25 + len(changed) * len(pivot) // 200)
        taken = rows[changed, column, None] * pivot
        left = rows[changed] - taken
        rows[changed] = np.where(abs(left) < _CANCELLED * abs(taken), 0.0, left)
        rows[done] = pivot
        pivots.append(column)
    return rows, pivots
