"""Linear systems given by their entries: dense and in batches if small, and else sparse."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...algebra.effort import Effort
from .functions import Array, Indices

SPARSE_FROM = 150
"""Importing SciPy pays from this many variables on."""
_RIDGE = 1e-13
"""A damping near the rounding errors, which lets equations be redundant."""


class Pattern(NamedTuple):
    rows: Indices
    columns: Indices
    shape: tuple[int, int]

    def dense(self, entries: Array) -> Array:
        matrices = np.zeros((*entries.shape[:-1], *self.shape))
        matrices[..., self.rows, self.columns] = entries
        return matrices


def least_squares(
    matrices: Array,
    right: Array,
    effort: Effort,
    damping: Array | None = None,
    pattern: Pattern | None = None,
) -> Array:
    """Return for each matrix A of a batch the x with the least |Ax − right|² + |damping·x|².

    Of several such x it is the shortest. Without damping it is NaN if a square A is singular.
    With a `pattern`, each matrix is given by its entries there.
    """
    if pattern and pattern.shape[1] >= SPARSE_FROM:
        damping = np.full(len(right), _RIDGE) if damping is None else damping
        problems = zip(matrices, right, damping, strict=True)
        return np.array([_sparse_least_squares(pattern, *one, effort) for one in problems])
    matrices = pattern.dense(matrices) if pattern else matrices
    batch, m, n = matrices.shape
    if damping is None and m == n:
        effort.spend(15 + batch * (1 + n * n // 100 + n**3 // 20_000))
        return _solve(matrices, right)
    if damping is None and m < n:
        effort.spend(60 + batch * (2 + (m * n * (60 + m // 2) + m**3) // 12_000))
        normal, diagonal = matrices @ matrices.transpose(0, 2, 1), np.arange(m)
        normal[:, diagonal, diagonal] += _RIDGE * normal[:, diagonal, diagonal] + 1e-18
        return np.asarray((_solve(normal, right)[:, None] @ matrices)[:, 0])
    effort.spend(60 + batch * (4 + n * n // 25 + n * n * (m + n) // 4000))
    stacked = np.zeros((batch, m + n, n + 1))
    stacked[:, :m, :n], stacked[:, :m, n] = matrices, right
    stacked[:, np.arange(m, m + n), np.arange(n)] = _RIDGE if damping is None else damping[:, None]
    triangle = np.asarray(np.linalg.qr(stacked, mode="r"))
    return _solve(triangle[:, :n, :n], triangle[:, :n, n])


def eigenvalues(matrices: Array, effort: Effort) -> NDArray[np.complex128]:
    """Return the eigenvalues of each matrix, the rightmost first. NaN if it is not finite."""
    batch, n = matrices.shape[:2]
    effort.spend(60 + batch * (4 + n * n // 4 + n**3 // 450))
    is_finite = np.isfinite(matrices).all(axis=(1, 2))
    found = np.full((batch, n), np.nan, np.complex128)
    found[is_finite] = np.linalg.eigvals(matrices[is_finite])
    return -np.sort(-found, axis=1)


def inverses(matrices: Array, effort: Effort) -> Array:
    """Return the inverse of each matrix. That of a singular one is huge, or NaN."""
    batch, n = matrices.shape[:2]
    effort.spend(120 + batch * (3 + n * n // 20))
    try:
        return np.linalg.inv(matrices + _RIDGE * np.eye(n))
    except np.linalg.LinAlgError:
        return matrices * np.nan


def singular_directions(matrices: Array, effort: Effort) -> tuple[Array, Array]:
    """Return each matrix's singular values, largest first, and its right singular vectors."""
    effort.spend(100 + len(matrices) * (5 + matrices[0].size // 4))
    return np.linalg.svd(matrices, full_matrices=False)[1:]


def product(left: Array, right: Array, effort: Effort) -> Array:
    """Return the matrix products of two batches."""
    effort.spend(product_steps(len(left), left.shape[1], *right.shape[1:]))
    return left @ right


def product_steps(batch: int, rows: int, inner: int, columns: int) -> int:
    """Return the effort of forming two batches of dense matrices and of multiplying them."""
    return 50 + batch * inner * (40 * rows + columns * (12 + rows // 3)) // 4000


def _solve(matrices: Array, right: Array) -> Array:
    try:
        return np.asarray(np.linalg.solve(matrices, right[:, :, None])[:, :, 0])
    except np.linalg.LinAlgError:
        if len(right) == 1:
            return right * np.nan
        return np.vstack([_solve(a[None], b[None]) for a, b in zip(matrices, right, strict=True)])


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
