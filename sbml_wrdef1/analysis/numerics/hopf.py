"""The equation of a Hopf point, and whether the cycle that is born there is stable.

A Hopf point is a steady state at which a pair of eigenvalues has the sum zero and a positive
product. So F is the steady-state equations with one more, `Pairs.sums` = 0. Unlike a real part,
the sum stays smooth where the pair turns real: a curve of Hopf points passes through a
Bogdanov–Takens point, at which `Pairs.products` changes sign.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...algebra.effort import Effort
from ...crn.limit_cycle import Criticality
from .functions import Array, Indices, quiet
from .linear_systems import eigenvalues, eigenvector_steps, inverses, solved
from .reduction import Reduction
from .vector_field import VectorField

Spectra: TypeAlias = NDArray[np.complex128]
Choice: TypeAlias = Callable[[Spectra], Indices]
"""Gives the places of two eigenvalues in each row: a conjugate pair, or two real ones."""

_SHIFT = 1e-9
"""Inverse iteration starts this far from an eigenvalue, as a share of the pair's size."""
_CANCELLED, _NOISE = 1e-5, 3e-8
"""The Lyapunov coefficient has no certain sign below this share of its terms, or of the rates."""


class Pairs(NamedTuple):
    """Two eigenvalues λ and μ of the Jacobian within the class, at each point of a batch."""

    spectra: Spectra
    """All the eigenvalues, the rightmost first."""
    sums: Array
    products: Array
    """At a Hopf point, λμ is the square of the angular frequency."""
    sum_slopes: Array
    """The derivatives by the amounts and the parameters: (batch, variables + parameters)."""
    product_slopes: Array


@quiet
def growth(spectra: Spectra) -> Array:
    """Return Re λ/|λ| for each eigenvalue above the real axis, and −∞ for the others."""
    return np.asarray(np.where(spectra.imag > 0, spectra.real / abs(spectra), -np.inf))


def least_damped(spectra: Spectra) -> Indices:
    """Choose the complex pair of the largest `growth`, or else the two closest real eigenvalues."""
    rates = growth(spectra)
    return np.where(
        np.isfinite(rates.max(axis=1, keepdims=True)),
        _with_conjugate(spectra, rates.argmax(axis=1)),
        _closest(spectra, spectra, np.zeros(spectra.shape)),
    )


def nearest_to_balance(spectra: Spectra) -> Indices:
    """Choose the pair, complex or real, whose sum is the smallest share of its size."""
    real = _closest(spectra, -spectra, np.where(spectra.imag == 0, 0.0, np.inf))
    with np.errstate(all="ignore"):
        rates = abs(growth(spectra))
        first, second = np.take_along_axis(spectra, real, axis=1).T
        is_real = (first.imag == 0) & (second.imag == 0) & (real[:, 0] != real[:, 1])
        is_real &= abs(first + second) / (abs(first) + abs(second)) < rates.min(axis=1)
    return np.where(is_real[:, None], real, _with_conjugate(spectra, rates.argmin(axis=1)))


def _with_conjugate(spectra: Spectra, places: Indices) -> Indices:
    chosen = np.take_along_axis(spectra, places[:, None], axis=1)
    return np.stack([places, abs(spectra - chosen.conj()).argmin(axis=1)], axis=1)


@quiet
def _closest(left: Spectra, right: Spectra, handicaps: Array) -> Indices:
    """Return two different places i and j at which left[i] and right[j] are relatively closest."""
    (batch, n), a, b = left.shape, left[:, :, None], right[:, None]
    gaps = abs(a - b) / (abs(a) + abs(b)) + handicaps[:, :, None] + handicaps[:, None]
    gaps = np.where(np.isnan(gaps) | np.eye(n, dtype=bool), np.inf, gaps)
    return np.stack(np.divmod(gaps.reshape(batch, -1).argmin(axis=1), n), axis=1)


@quiet
def eigenvalue_pairs(
    field: VectorField,
    reduction: Reduction,
    amounts: Array,
    values: Array,
    choose: Choice = nearest_to_balance,
    effort: Effort | None = None,
) -> Pairs:
    """Return the chosen pair at each row of amounts and values, in a class of rank two or more.

    With real bases V and W of the pair's right and left eigenspaces, such that WV = I, the pair is
    the spectrum of the 2×2 matrix WAV. To first order that changes by W·dA·V.
    """
    effort, batch, n = effort or field.effort, len(amounts), field.size
    matrices = reduction.within_class(field.at(amounts, values, effort).jacobian)
    spectra = eigenvalues(matrices, effort)
    pair = np.take_along_axis(spectra, choose(spectra), axis=1)
    right, left = _eigenvectors(matrices, pair, abs(amounts[:, reduction.independent]), effort)
    right, left = right.real + right.imag, left.real + left.imag
    left = inverses(np.nan_to_num(left @ right.transpose(0, 2, 1)), effort) @ left
    directions = _in_all_coordinates(field, reduction, right.reshape(2 * batch, -1))
    twice = amounts.repeat(2, axis=0), values.repeat(2, axis=0)
    along = field.derivatives_along(*twice, directions, 1, effort)[:, reduction.independent]
    slopes = np.einsum("bin,bjnz->bijz", left, along.reshape(batch, 2, -1, n + values.shape[1]))
    block = left @ matrices @ right.transpose(0, 2, 1)
    sums, products = pair.sum(axis=1).real, pair.prod(axis=1).real
    sum_slopes = slopes[:, 0, 0] + slopes[:, 1, 1]
    product_slopes = sums[:, None] * sum_slopes - np.einsum("bji,bijz->bz", block, slopes)
    return Pairs(spectra, sums, products, sum_slopes, product_slopes)


def _eigenvectors(
    matrices: Array, chosen: Spectra, sizes: Array, effort: Effort
) -> tuple[NDArray[Any], NDArray[Any]]:
    """Return right and left eigenvectors, with shape (batch, chosen, n), by inverse iteration.

    Unlike the inverse of all eigenvectors, that is sound where other eigenvalues are repeated.
    The largest entry of a right one is 1, relative to `sizes`, and its product with the left is 1.
    """
    (batch, count), n = chosen.shape, matrices.shape[1]
    effort.spend(eigenvector_steps(batch * count, n))
    sizes = np.where(sizes > 0, sizes, 1.0)[:, None]
    shifts = chosen + _SHIFT * abs(chosen).max(axis=1, keepdims=True)
    relative = matrices * sizes / sizes.transpose(0, 2, 1)
    shifted = (relative[:, None] - shifts[:, :, None, None] * np.eye(n)).reshape(-1, n, n)
    right = np.tile(np.sin(np.arange(1.0, n + 1)) + 0j, (len(shifted), 1))
    for _ in range(2):
        right = solved(shifted, right)
        right /= np.take_along_axis(right, abs(right).argmax(axis=1)[:, None], axis=1)
    left = solved(shifted.transpose(0, 2, 1), right.conj())
    left /= (left * right).sum(axis=1, keepdims=True)
    return right.reshape(batch, count, n) * sizes, left.reshape(batch, count, n) / sizes


def _in_all_coordinates(field: VectorField, reduction: Reduction, vectors: Array) -> Array:
    """Return directions within the class as changes of all amounts, and of no parameter."""
    directions = np.zeros((len(vectors), field.size + len(field.parameters)))
    directions[:, reduction.independent] = vectors
    directions[:, reduction.dependent] = vectors @ reduction.link.T
    return directions


@quiet
def first_lyapunov_coefficient(
    field: VectorField, reduction: Reduction, amounts: Array, values: Array
) -> float:
    """Return it at one Hopf point, or 0 if rounding errors hide its sign.

    This is Kuznetsov's formula by projection. The eigenvector q has length 1 in the reduction's
    independent amounts.
    """
    effort, rows = field.effort, reduction.independent
    [jacobian] = field.at(amounts, values).jacobian
    matrix = reduction.within_class(jacobian)
    spectra = eigenvalues(matrix[None], effort)
    eigenvalue = spectra[:, abs(growth(spectra)).argmin()]
    [[q]], [[p]] = _eigenvectors(matrix[None], eigenvalue[None], abs(amounts[None, rows]), effort)
    mixed = np.array([q.real, q.imag, q.real + q.imag, q.real - q.imag])
    directions = _in_all_coordinates(field, reduction, mixed)
    second = reduction.within_class(field.derivatives_along(amounts, values, directions[:2]))
    third = reduction.within_class(field.derivatives_along(amounts, values, directions, 2))
    by_q = second[0] + 1j * second[1]
    by_q_twice = third[0] - third[1] + 0.5j * (third[2] - third[3])
    frequency = float(eigenvalue[0].imag)
    systems = np.array([matrix, 2j * frequency * np.eye(len(q)) - matrix])
    mean, overtone = solved(systems, np.array([by_q @ q.conj(), by_q @ q]))
    terms = np.array([by_q_twice @ q.conj(), -2 * by_q @ mean, by_q.conj() @ overtone]) @ p
    noise = _CANCELLED * abs(terms).sum() + _NOISE * abs(p) @ abs(matrix) @ abs(q)
    total = terms.sum().real
    return float(total / (2 * frequency * abs(q) @ abs(q))) if abs(total) > noise else 0.0


def criticality(
    field: VectorField, reduction: Reduction, amounts: Array, values: Array
) -> Criticality | None:
    """Return the kind of one Hopf point, or None if it may be degenerate. It is numerical."""
    coefficient = first_lyapunov_coefficient(field, reduction, amounts, values)
    return None if not coefficient else "supercritical" if coefficient < 0 else "subcritical"
