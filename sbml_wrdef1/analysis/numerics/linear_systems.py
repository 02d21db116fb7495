"""Linear systems given by their entries: dense and in batches if small, and else sparse."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ...algebra.effort import Effort
from .functions import Array, Indices

SPARSE_FROM = 150
"""Importing SciPy pays from this many variables on."""


class Pattern(NamedTuple):
    rows: Indices
    columns: Indices
    shape: tuple[int, int]

    def dense(self, entries: Array) -> Array:
        matrices = np.zeros((*entries.shape[:-1], *self.shape))
        matrices[..., self.rows, self.columns] = entries
        return matrices


def least_squares(
    pattern: Pattern, entries: Array, right: Array, damping: Array, effort: Effort
) -> Array:
    """For each matrix A of a batch, the x with the least |Ax − right|² + |damping·x|²."""
    (m, n), batch = pattern.shape, len(entries)
    if n >= SPARSE_FROM:
        problems = zip(entries, right, damping, strict=True)
        return np.array([_sparse_least_squares(pattern, *one, effort) for one in problems])
    effort.spend(60 + batch * (4 + n * n // 25 + n * n * (m + n) // 4000))
    stacked = np.zeros((batch, m + n, n + 1))
    stacked[:, pattern.rows, pattern.columns] = entries
    stacked[:, :m, n] = right
    stacked[:, np.arange(m, m + n), np.arange(n)] = damping[:, None]
    triangle = np.asarray(np.linalg.qr(stacked, mode="r"))
    return np.asarray(np.linalg.solve(triangle[:, :n, :n], triangle[:, :n, n:])[:, :, 0])


def _sparse_least_squares(
    pattern: Pattern, entries: Array, right: Array, damping: float, effort: Effort
) -> Array:
    """By the matrix [[I, A], [Aᵀ, −d²]], which stays sparse where a long law would fill AᵀA."""
    m, n = pattern.shape
    rows, columns, diagonal = pattern.rows, m + pattern.columns, np.arange(m + n)
    whole = Pattern(np.r_[rows, columns, diagonal], np.r_[columns, rows, diagonal], (m + n, m + n))
    values = np.r_[entries, entries, np.ones(m), np.full(n, -(damping**2))]
    return np.asarray(solver(whole, values, effort, 1e-8)(np.r_[right, np.zeros(n)])[m:])


def solver(
    pattern: Pattern, entries: Array, effort: Effort, threshold: float = 0.01
) -> Callable[[Array], Any]:
    """What solves one square system for each right side. It gives NaN if that is singular.

    A sparse one keeps a diagonal pivot that has at least this `threshold` of its column's largest.
    """
    n = pattern.shape[0]
    try:
        if n < SPARSE_FROM:
            effort.spend(20 + n * n // 25 + n**3 // 6000)
            return np.linalg.inv(pattern.dense(entries)).dot

        from scipy.sparse import csc_array
        from scipy.sparse.linalg import splu

        effort.spend(300 + len(entries) // 4)
        matrix = csc_array((entries, (pattern.rows, pattern.columns)), pattern.shape)
        factors = splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=threshold)
        effort.spend(factors.nnz // 8)
    except (np.linalg.LinAlgError, RuntimeError):
        return lambda right: right * np.nan
    return lambda right: factors.solve(right)
