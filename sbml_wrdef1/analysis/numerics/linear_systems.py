"""Linear systems: dense and in batches if they are small, and else sparse and block by block."""

from collections.abc import Callable
from contextvars import copy_context
from threading import Thread
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ...algebra.effort import Effort
from .functions import Array
from .sparsity import Pattern

SPARSE_FROM = 150
"""Importing SciPy pays from this many variables on."""
_RIDGE = 1e-13
"""A damping near the rounding errors, which lets equations be redundant."""
_DENSE_SHARE = 0.05
"""With a larger share of entries, sparse factors fill up and dense ones are quicker."""
_LEAST_PIVOT = 1e-8
"""A diagonal pivot is kept if it has this share of its column's largest entry, to avoid fill."""
_MAX_SPARSE_WORK = 50_000_000
"""SuperLU cannot be stopped, and may take over a second if size times entries is larger."""
_LSMR_TOLERANCE = 1e-10
_INTERRUPTIBLE_FROM = 1500
"""A matrix with fewer rows is factorized within a second, however it fills up."""
_SECONDS_BETWEEN_CHECKS = 0.1
_ENTRIES_IN_A_STEP = 100

_Result = TypeVar("_Result")


def dense_steps(n: int) -> int:
    """Return the effort of solving a square system of this size."""
    return 1 + n * n // 100 + n**3 // 20_000


def least_squares(
    matrices: Array,
    right: Array,
    effort: Effort,
    damping: Array | None = None,
    pattern: Pattern | None = None,
) -> Array:
    """Return for each matrix A of a batch the x with the least |Ax − right|² + |damping·x|².

    Of several such x it is the shortest. Without damping it is NaN if a square A is singular.
    With a `pattern`, each matrix is given by its entries there. If that is large, each of its
    blocks is solved on its own, which gives the same x if the equations can be met undamped.
    """
    if pattern and pattern.shape[1] >= SPARSE_FROM:
        damping = np.full(len(right), _RIDGE) if damping is None else damping
        problems = zip(matrices, right, damping, strict=True)
        return np.array([_by_blocks(pattern, *one, effort) for one in problems])
    matrices = pattern.dense(matrices) if pattern else matrices
    batch, m, n = matrices.shape
    if damping is None and m == n:
        effort.spend(15 + batch * dense_steps(n))
        return solved(matrices, right)
    if damping is None and m < n:
        effort.spend(60 + batch * (2 + (m * n * (60 + m // 2) + m**3) // 12_000))
        normal, diagonal = matrices @ matrices.transpose(0, 2, 1), np.arange(m)
        normal[:, diagonal, diagonal] += _RIDGE * normal[:, diagonal, diagonal] + 1e-18
        return np.asarray((solved(normal, right)[:, None] @ matrices)[:, 0])
    effort.spend(60 + batch * (4 + n * n // 25 + n * n * (m + n) // 4000))
    stacked = np.zeros((batch, m + n, n + 1))
    stacked[:, :m, :n], stacked[:, :m, n] = matrices, right
    stacked[:, np.arange(m, m + n), np.arange(n)] = _RIDGE if damping is None else damping[:, None]
    triangle = np.asarray(np.linalg.qr(stacked, mode="r"))
    return solved(triangle[:, :n, :n], triangle[:, :n, n])


def eigenvectors(matrix: Array, effort: Effort) -> tuple[NDArray[Any], NDArray[Any]]:
    """Return the eigenvalues of one matrix, and its eigenvectors as columns."""
    effort.spend(300 + matrix.size + len(matrix) ** 3 // 500)
    return interruptible(lambda: np.linalg.eig(matrix), 3 * len(matrix), effort)


def eigenvalues(matrices: Array, effort: Effort) -> NDArray[np.complex128]:
    """Return the eigenvalues of each matrix, the rightmost first. NaN if it is not finite."""
    batch, n = matrices.shape[:2]
    effort.spend(60 + batch * (4 + n * n // 4 + n**3 // 450))
    is_finite = np.isfinite(matrices).all(axis=(1, 2))
    found = np.full((batch, n), np.nan, np.complex128)
    # Eigenvalues take as long as the factors of a matrix of three times the size.
    found[is_finite] = interruptible(lambda: np.linalg.eigvals(matrices[is_finite]), 3 * n, effort)
    return -np.sort(-found, axis=1)


def inverses(matrices: Array, effort: Effort) -> Array:
    """Return the inverse of each matrix. That of a singular one is huge, or NaN."""
    batch, n = matrices.shape[:2]
    effort.spend(120 + batch * (3 + n * n // 20))
    try:
        return np.asarray(np.linalg.inv(matrices + _RIDGE * np.eye(n)))
    except np.linalg.LinAlgError:
        return matrices * np.nan


def singular_directions(matrices: Array, effort: Effort) -> tuple[Array, Array]:
    """Return each matrix's singular values, largest first, and its right singular vectors."""
    batch, m, n = matrices.shape
    effort.spend(100 + batch * (5 + m * n // 4 + min(m, n) ** 3 // 1500))
    return np.linalg.svd(matrices, full_matrices=False)[1:]


def product(left: Array, right: Array, effort: Effort) -> Array:
    """Return the matrix products of two batches."""
    effort.spend(product_steps(len(left), left.shape[1], *right.shape[1:]))
    return np.asarray(left @ right)


def product_steps(batch: int, rows: int, inner: int, columns: int) -> int:
    """Return the effort of forming two batches of dense matrices and of multiplying them."""
    return 50 + batch * inner * (40 * rows + columns * (12 + rows // 3)) // 4000


def pseudoinverse(matrix: Array, effort: Effort) -> Array:
    """Return the matrix that gives the shortest least-squares solution for any right side."""
    effort.spend(60 + matrix.size * (100 + min(matrix.shape)) // 500)
    return np.asarray(np.linalg.pinv(matrix))


def eigenvector_steps(batch: int, n: int) -> int:
    """Return the effort of finding a right and a left eigenvector for known eigenvalues."""
    return 200 + 8 * batch * dense_steps(n)


def solved(matrices: NDArray[Any], right: NDArray[Any]) -> NDArray[Any]:
    """Solve a batch of square systems, real or complex. The caller charges the effort."""
    try:
        return np.asarray(np.linalg.solve(matrices, right[:, :, None])[:, :, 0])
    except np.linalg.LinAlgError:
        if len(right) == 1:
            return np.asarray(right * np.nan)
        return np.vstack([solved(a[None], b[None]) for a, b in zip(matrices, right, strict=True)])


def _by_blocks(
    pattern: Pattern, entries: Array, right: Array, damping: float, effort: Effort
) -> Array:
    """Solve for one block of unknowns after the other, by forward substitution."""
    x = np.zeros(pattern.shape[1])
    for block in pattern.blocks:
        effort.spend(len(block.known) // _ENTRIES_IN_A_STEP)
        known = entries[block.known] * x[pattern.columns[block.known]]
        rest = right[block.rows] - np.bincount(block.known_rows, known, len(block.rows))
        own, (m, n) = entries[block.own], block.pattern.shape
        if n < SPARSE_FROM or (len(own) > _DENSE_SHARE * m * n and n < _INTERRUPTIBLE_FROM):
            matrix = block.pattern.dense(own)[None]
            x[block.columns] = least_squares(matrix, rest[None], effort, np.array([damping]))[0]
        else:
            x[block.columns] = _sparse_least_squares(block.pattern, own, rest, damping, effort)
    return x


def _sparse_least_squares(
    pattern: Pattern, entries: Array, right: Array, damping: float, effort: Effort
) -> Array:
    """Solve with the matrix [[I, A], [Aᵀ, −d²]], which stays sparse where a long law fills AᵀA."""
    from scipy.sparse import csc_array
    from scipy.sparse.linalg import splu

    m, n = pattern.shape
    if (m + n) * len(entries) > _MAX_SPARSE_WORK:
        return _iterative_least_squares(pattern, entries, right, damping, effort)
    rows, columns, diagonal = pattern.rows, m + pattern.columns, np.arange(m + n)
    values = np.r_[entries, entries, np.ones(m), np.full(n, -(damping**2))]
    effort.spend(300 + len(values) // 4)
    matrix = csc_array((values, (np.r_[rows, columns, diagonal], np.r_[columns, rows, diagonal])))
    try:
        factors = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=_LEAST_PIVOT)
    except RuntimeError:  # The matrix is singular.
        return np.full(n, np.nan)
    effort.spend(factors.nnz // 8)
    return np.asarray(factors.solve(np.r_[right, np.zeros(n)])[m:])


def _iterative_least_squares(
    pattern: Pattern, entries: Array, right: Array, damping: float, effort: Effort
) -> Array:
    """Solve approximately by LSMR, which needs products only, and can stop after each."""
    from scipy.sparse import csr_array
    from scipy.sparse.linalg import LinearOperator, lsmr

    matrix = csr_array((entries, (pattern.rows, pattern.columns)), pattern.shape)

    def times(x: Array) -> Any:
        effort.spend(100 + len(entries) // _ENTRIES_IN_A_STEP)
        return matrix @ x

    operator = LinearOperator(pattern.shape, times, matrix.T.dot, dtype=float)
    return np.asarray(lsmr(operator, right, damping, _LSMR_TOLERANCE, _LSMR_TOLERANCE)[0])


def interruptible(work: Callable[[], _Result], size: int, effort: Effort) -> _Result:
    """Do work that factorizes matrices of this size, but heed the time limit and Ctrl-C.

    Compiled code heeds neither. So large work runs in a thread, which an interruption abandons.
    """
    if size < _INTERRUPTIBLE_FROM:
        return work()
    from concurrent.futures import Future, wait

    outcome: Future[_Result] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    Thread(target=copy_context().run, args=[run], daemon=True).start()
    while not wait([outcome], _SECONDS_BETWEEN_CHECKS).done:
        effort.check()
    return outcome.result()
