"""Curves of folds, Hopf points and branch points in two parameters, and special points on them.

Each is the steady-state equations with one more, which says that a matrix is singular or that two
eigenvalues add up to zero.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ...algebra.effort import Effort
from ...crn.diagram import Bifurcation
from ...crn.plane import PointKind
from ..numerics.continuation import Curve, CurvePoint, Path, locate
from ..numerics.functions import Array, Indices
from ..numerics.hopf import eigenvalue_pairs, nearest_to_balance
from ..numerics.newton import Linearization
from .steady_state_curve import Ending, Family, Scaled, Spectrum, SteadyStateEquations

_MOST_DIRECTIONS = 8
"""So many of the least singular values enter the derivative of a determinant."""
_VANISHED = 1e-3
"""At a special point, a test function is below this share of its values at both neighbours."""
_LEAST_MOVE = 1e-7
"""Where the parameters move less in the tangent, rounding alone can turn a curve."""


def plane_curve(family: Family, kind: Bifurcation, start: Array, effort: Effort) -> Curve[Spectrum]:
    """Return the curve of one kind of bifurcation near a first one.

    Branch points are followed where species that are absent start to invade.
    """
    if kind == "branch-point":
        signed = family.coordinates.may_be_negative & (start[:-2] != 0)
        family = Family(
            family.field, family.units, replace(family.coordinates, may_be_negative=signed)
        )
    states = SteadyStateEquations(family, start, effort)
    test = {"fold": _fold, "hopf": _hopf, "branch-point": _invasion}[kind]

    def linearize(
        places: Array, _: Array
    ) -> tuple[Linearization, Callable[[int], Spectrum | None]]:
        at, measure = states.kept(scaled := states.scaled(places))
        values, slopes = test(states, scaled)
        slopes = slopes * scaled.stretches
        sizes = abs(slopes).max(axis=1, keepdims=True)
        residuals = np.hstack([at.residuals, values[:, None] / sizes])
        return Linearization(
            residuals, np.hstack([at.jacobians, (slopes / sizes)[:, None]])
        ), measure

    def ending(point: CurvePoint[Spectrum]) -> Ending:
        if kind == "hopf" and _frequency_squared(point) < 0:
            return "bogdanov-takens", _frequency_squared
        return states.ending(point)

    return replace(states.curve(), linearize=linearize, ending=ending)


def _hopf(states: SteadyStateEquations, at: Scaled) -> tuple[Array, Array]:
    field, reduction = states.family.field, states.reduction
    pairs = eigenvalue_pairs(field, reduction, at.amounts, at.inputs, effort=states.effort)
    return pairs.sums, pairs.sum_slopes


def _fold(states: SteadyStateEquations, at: Scaled) -> tuple[Array, Array]:
    columns = np.flatnonzero(states.moving)
    rows = states.rows[columns]
    matrices = at.matrices[:, rows][:, :, columns]
    return _singularity(
        states, at, matrices, rows, columns, 1 / at.sizes[:, rows], at.stretches[:, columns]
    )


def _invasion(states: SteadyStateEquations, at: Scaled) -> tuple[Array, Array]:
    absent = states.absent
    ones = np.ones((len(at.amounts), len(absent)))
    matrices = at.field.jacobian[:, absent][:, :, absent]
    return _singularity(states, at, matrices, absent, absent, ones, ones)


def _singularity(
    states: SteadyStateEquations,
    at: Scaled,
    matrices: Array,
    rows: Indices,
    columns: Indices,
    row_scales: Array,
    column_scales: Array,
) -> tuple[Array, Array]:
    """Return the determinants of scaled parts of the Jacobian, and their derivatives by (x, p).

    Both are divided by all singular values but the least. Rows past the variables' are constant.
    """
    field, (batch, m, _) = states.family.field, matrices.shape
    if not m or not np.isfinite(matrices).all():
        return np.full(batch, np.nan), np.full(at.stretches.shape, np.nan)
    states.effort.spend(100 + batch * (m * m // 2 + m**3 // 700))
    left, values, right = np.linalg.svd(matrices)
    count, is_rate = min(m, _MOST_DIRECTIONS), rows < field.size
    directions = np.zeros((batch, count, at.stretches.shape[1]))
    directions[..., columns] = right[:, -count:] * column_scales[:, None]
    repeated = at.amounts.repeat(count, axis=0), at.inputs.repeat(count, axis=0)
    along = field.derivatives_along(
        *repeated, directions.reshape(batch * count, -1), 1, states.effort
    )
    shares = np.nan_to_num(values[:, -1:] / values[:, -count:], nan=1.0)
    weights = (left[..., -count:] * row_scales[..., None] * shares[:, None])[:, is_rate]
    along = along[:, rows[is_rate]].reshape(batch, count, -1, directions.shape[2])
    return values[:, -1], np.einsum("bik,bkiz->bz", weights, along)


def _frequency_squared(point: CurvePoint[Spectrum]) -> float:
    spectrum = point.measures.eigenvalues
    return float(spectrum[nearest_to_balance(spectrum[None])[0]].prod().real)


def _second_eigenvalue(point: CurvePoint[Spectrum]) -> float:
    """Return the size of the eigenvalue next to a fold's zero, with the sign of all the others."""
    spectrum = point.measures.eigenvalues
    first, second, *rest = spectrum[np.argsort(abs(spectrum))]
    sign = np.prod([np.sign(x.real) for x in rest if not x.imag])
    return float(sign * (abs(second) if second.imag and not first.imag else (first + second).real))


def special_points(path: Path[Spectrum]) -> Iterator[tuple[int, PointKind, CurvePoint[Spectrum]]]:
    """Yield the cusps and Bogdanov–Takens points of a curve of folds, each after an index."""
    for i, (left, right) in enumerate(pairwise(path.points)):
        heading = left.tangent[-2:]

        def advance(point: CurvePoint[Spectrum], heading: Array = heading) -> float:
            return float(point.tangent[-2:] @ heading)

        speeds = [np.linalg.norm(point.tangent[-2:]) for point in (left, right)]
        if advance(right) < 0 and max(speeds) > _LEAST_MOVE:
            cusp = locate(path.curve, left, right, advance)
            if cusp and np.linalg.norm(cusp.tangent[-2:]) < _VANISHED * max(speeds):
                yield i, "cusp", cusp
        if len(left.measures.eigenvalues) > 1:
            ends = [_second_eigenvalue(point) for point in (left, right)]
            size = max(map(abs, ends))
            if ends[0] * ends[1] < 0 and _VANISHED * size > left.measures.noise:
                point = locate(path.curve, left, right, _second_eigenvalue)
                if point and abs(_second_eigenvalue(point)) < _VANISHED * size:
                    yield i, "bogdanov-takens", point
