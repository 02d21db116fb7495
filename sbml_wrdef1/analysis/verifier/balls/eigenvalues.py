"""Three certificates for where the eigenvalues lie, of every matrix within given balls.

The first two work in floats, with a bound on each rounding error: a product of length n is off by
at most `_rounding(n)` times the product of the absolute values, in any order of summation.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from flint import acb_poly, arb, arb_mat, arb_poly, ctx
from numpy.typing import NDArray

from ..elimination import Spend

Matrix: TypeAlias = Sequence[Mapping[int, arb]]
_Array: TypeAlias = NDArray[Any]

MAX_ROUTH = 120
"""The largest matrix whose characteristic polynomial is computed. The work grows as n⁴."""

_MAX_DISCS, _MAX_LYAPUNOV, _MAX_ROOTS = 700, 2000, 30
"""The sizes at which one call for eigenvectors, an inverse or roots takes about a second."""

_SIGN_STEPS, _SIGN_TOLERANCE = 40, 1e-5
"""When the sign iteration stops. It converges quadratically, and its result is checked."""

_UNDERFLOW = 1e-200
"""Exceeds all that underflow can lose, since the entries are at most 1."""

_SAFETY = 1.001
"""Covers the rounding errors of the error bounds themselves."""


class Stability(NamedTuple):
    """What is proved about the real parts of the eigenvalues."""

    stable: bool | None = None
    """None if an eigenvalue may be on the imaginary axis, and none is certainly to its right."""
    spirals_out: bool = False
    """Whether an eigenvalue to the right of the axis is certainly not real."""


def in_floats(matrix: Matrix, spend: Spend) -> Stability:
    """Return what the two certificates in floats prove, trying the likelier one first."""
    if (n := len(matrix)) == 1:
        entry = matrix[0].get(0, arb(0))
        return Stability(True if entry < 0 else False if entry > 0 else None)
    order = [(by_discs, _MAX_DISCS), (by_lyapunov, _MAX_LYAPUNOV)]
    for certificate, largest in order if n <= MAX_ROUTH else order[::-1]:
        if n <= largest and (found := certificate(matrix, spend)).stable is not None:
            return found
    return Stability()


def _cost_of_product(n: int) -> int:
    """Return the steps that NumPy takes to multiply or invert matrices of this size."""
    return 30 + n * n // 30 + n**3 // 6000


def _rounding(n: int) -> float:
    return 4 * (n + 4) * 2.0**-53


def _floats(matrix: Matrix) -> tuple[_Array, _Array]:
    """Return the centres and radii of the matrix, scaled to entries of at most 1."""
    largest = max(entry.abs_upper() for row in matrix for entry in row.values())
    centres, radii = np.zeros((2, len(matrix), len(matrix)))
    for i, row in enumerate(matrix):
        scaled = [entry / largest for entry in row.values()]
        centres[i, list(row)] = [float(entry) for entry in scaled]
        radii[i, list(row)] = [float(entry.rad()) for entry in scaled]
    return centres, _SAFETY * radii + 2.0**-51 * abs(centres) + _UNDERFLOW


@np.errstate(all="ignore")
def by_discs(matrix: Matrix, spend: Spend) -> Stability:
    """Return what Gershgorin's discs of V⁻¹AV prove, where V holds approximate eigenvectors."""
    n = len(matrix)
    spend(_cost_of_product(n) * 12)  # Eigenvectors take as long as a dozen products.
    a, radii = _floats(matrix)
    try:
        values, v = np.linalg.eig(a)
        w = np.linalg.inv(v)
    except np.linalg.LinAlgError:
        return Stability()
    u, size_v, size_w = _rounding(n), abs(v).sum(axis=1), abs(w)
    # V⁻¹AV = Λ + V⁻¹R, and V⁻¹ = W + (I − WV) V⁻¹. Only the sums of rows are needed.
    residual = abs(a @ v - v * values).sum(axis=1) + (u * abs(a) + radii) @ size_v
    residual += u * abs(v) @ abs(values) + _UNDERFLOW
    defect = _SAFETY * (abs(np.eye(n) - w @ v).sum(axis=1) + u * (size_w @ size_v + 1))
    first = size_w @ residual
    radius = _SAFETY * (first + defect * first.max() / (1 - defect.max())) + u * abs(values)
    if not (defect.max() < 0.5 and np.isfinite(radius).all()):
        return Stability()
    if (values.real + radius < 0).all():
        return Stability(True)
    right = values.real > radius
    # Discs that keep apart from all others hold as many eigenvalues as there are of them.
    meets = abs(values[:, None] - values) <= _SAFETY * (radius[:, None] + radius)
    if not _has_cluster(right, meets):
        return Stability()
    return Stability(False, _has_cluster(right & (values.imag > radius), meets))


def _has_cluster(members: _Array, meets: _Array) -> bool:
    while (exposed := members & meets[:, ~members].any(axis=1)).any():
        members = members & ~exposed
    return bool(members.any())


@np.errstate(all="ignore")
def by_lyapunov(matrix: Matrix, spend: Spend) -> Stability:
    """Return stable if some P is positive definite, and AᵀP + PA is negative definite.

    This serves where eigenvalues are repeated, or nearly so.
    """
    n = len(matrix)
    a, radii = _floats(matrix)
    identity, u = np.eye(n), _rounding(n)
    # Newton's iteration for the sign of A carries the solution P along (Roberts).
    sign, p = a, identity
    try:
        for _ in range(_SIGN_STEPS):
            spend(_cost_of_product(n))
            inverse = np.linalg.inv(sign)
            scale = (np.linalg.norm(inverse) / np.linalg.norm(sign)) ** 0.5
            p = (scale * p + inverse.T @ p @ inverse / scale) / 2
            sign, before = (scale * sign + inverse / scale) / 2, sign
            if not abs(sign - before).max() > _SIGN_TOLERANCE:
                break
        p = (p + p.T) / 2
        product = p @ a
        error = abs(p) @ (u * abs(a) + radii) + u * abs(product)
        if _is_definite(-product - product.T, error + error.T) and _is_definite(p, 0 * p):
            return Stability(True)
    except np.linalg.LinAlgError:
        pass
    return Stability()


def _is_definite(centre: _Array, radius: _Array) -> bool:
    """Whether each symmetric matrix so near is LLᵀ plus one with a dominant, positive diagonal."""
    n, diagonal = len(centre), centre.diagonal()
    if not (np.isfinite(centre).all() and (diagonal > _UNDERFLOW**0.5).all()):
        return False
    scales = np.exp2(-np.round(np.log2(diagonal) / 2))
    centre, radius = (m * scales * scales[:, None] for m in (centre, radius))
    shift = 2 * (radius.sum(axis=1).max() + 4 * n * _rounding(n))
    factor = np.linalg.cholesky(centre - shift * np.eye(n))
    rest = centre - factor @ factor.T
    bound = radius + _rounding(n) * (abs(factor) @ abs(factor.T) + abs(centre)) + _UNDERFLOW
    others = abs(rest - np.diag(rest.diagonal())) + bound
    return bool((rest.diagonal() > _SAFETY * others.sum(axis=1)).all())


def by_routh(matrix: Matrix, spend: Spend) -> Stability:
    """Return what Routh's table of the characteristic polynomial proves."""
    n = len(matrix)
    if n > MAX_ROUTH:
        return Stability()
    polynomial = characteristic_polynomial(matrix, spend)
    # A product of factors without a root to the right has no negative coefficient.
    unstable = any(c < 0 for c in polynomial.coeffs())
    column = [entry for entry in routh_column(polynomial) if not entry.contains(0)]
    if len(column) == n + 1:
        unstable = any((a > 0) != (b > 0) for a, b in pairwise(column))
    if not unstable:
        return Stability(True if len(column) == n + 1 else None)
    with suppress(ValueError):
        roots = acb_poly(polynomial).roots(maxprec=ctx.prec) if 1 < n <= _MAX_ROOTS else []
        return Stability(False, any(z.real > 0 and z.imag > 0 for z in roots))
    return Stability(False)


def routh_column(polynomial: arb_poly) -> list[arb]:
    """Return the first column of Routh's table, up to the first entry that may be zero."""
    coefficients = polynomial.coeffs()[::-1]
    upper, lower, column = coefficients[::2], coefficients[1::2], [coefficients[0]]
    while lower and not column[-1].contains(0):
        column.append(lower[0])
        ratio = upper[0] / lower[0]
        rest = [a - ratio * b for a, b in zip(upper[1:], [*lower[1:], arb(0)], strict=False)]
        upper, lower = lower, rest
    return column


def characteristic_polynomial(matrix: Matrix, spend: Spend) -> arb_poly:
    """Return it by Berkowitz's algorithm. FLINT's own may run for a minute without a pause."""
    rows = [[row.get(j, arb(0)) for j in range(len(matrix))] for row in matrix]
    reverse = arb_poly([1])
    for k, row in enumerate(rows):
        spend(5 + (6 * k + k**3 // 15) * (1 + ctx.prec // 512))
        corner, left = arb_mat([r[:k] for r in rows[:k]]), arb_mat(1, k, row[:k])
        column, series = arb_mat(k, 1, [r[k] for r in rows[:k]]), [arb(1), -row[k]]
        for _ in range(k):
            series.append(-(left * column)[0, 0])
            column = corner * column
        reverse = arb_poly((reverse * arb_poly(series)).coeffs()[: k + 2])
    return arb_poly([reverse[k] for k in range(len(rows), -1, -1)])
