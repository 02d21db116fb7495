"""The steady states of a class as a curve F(z) = 0 in the amounts and the parameter.

An amount x has the coordinate asinh(x/s) for a small s. That is its logarithm over many orders of
magnitude, and still passes through zero. The last coordinate runs along the parameter's axis.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...crn.diagram import Axis, End
from ..numerics.continuation import Curve, CurvePoint
from ..numerics.functions import Array, Mask
from ..numerics.linear_systems import eigenvalues
from ..numerics.newton import Linearization
from ..numerics.vector_field import VectorField
from .control_parameter import ControlParameter
from .seeds import sample_values

LENGTH = 10.0
"""The last coordinate runs from zero to this."""

_LEAST_POINTS = 50
"""A branch that runs along the whole axis has so many, so that few features fit between two."""
_LINEAR_BELOW, _WIDEST_RANGE = 1e-3, 1e30
"""The scale s is this share of a variable's least amount, or else of its largest over this."""
_UNBOUNDED, _VERTICAL = 1e9, 1e-3
"""A branch ends where an amount has grown by this factor, and the parameter hardly moves."""
_BELOW_ZERO, _ABOVE_ZERO = -1e-6, 1e-5
"""A branch that falls below zero ends just above it, as the corrector fails where two cross."""
_IMPLIED, _EXACT = 1e-3, 1e-9
"""The residuals allowed in an equation that a law implies, and in that of an absent species."""
_ROUNDING, _CENTRE = 1e-14, 1e-11
"""A real part is noise below this share of the largest eigenvalue, or of its imaginary part."""


class Spectrum(NamedTuple):
    """The eigenvalues within the class, rightmost first, and the rounding error of a real part."""

    eigenvalues: NDArray[np.complex128]
    noise: float


@dataclass(frozen=True)
class Coordinates:
    """How the places z of one diagram stand for amounts and values of the parameter."""

    axis: Axis
    scales: Array
    largest: Array
    """The largest amounts from which a branch is started."""
    may_be_negative: Mask

    def amounts(self, places: Array) -> Array:
        return np.asarray(self.scales * np.sinh(places[..., :-1]))

    def value(self, place: Array) -> float:
        return self.axis.value_at(float(place[-1]) / LENGTH)

    def place(self, amounts: Array, value: float) -> Array:
        return np.append(np.arcsinh(amounts / self.scales), LENGTH * self.axis.share_of(value))


def coordinates_for(
    control: ControlParameter, field: VectorField, axis: Axis, states: Array
) -> Coordinates:
    """Return coordinates that resolve the amounts of these states, which are given as rows."""
    sizes, n = abs(states), field.size
    largest = np.where(sizes.any(axis=0), sizes.max(axis=0), sizes.max() or 1.0)
    signed = (np.vstack([states, field.initial_amounts(values=field.values)]) < 0).any(axis=0)
    if (others := ~np.isin(field.variables, [*control.reacting_species])).any():
        # What a rate rule changes can pass through zero, unless its rate vanishes there.
        probes = largest * np.linspace(1.1, 1.3, n) * (1 - np.eye(n))
        signed |= others & (abs(field.at(probes).change.diagonal()) > 0)
    least = np.where(sizes > 0, sizes, largest).min(axis=0)
    small = _LINEAR_BELOW * np.maximum(least, largest / _WIDEST_RANGE)
    usual = [np.median(x[x > 0]) if x.any() else largest[i] for i, x in enumerate(sizes.T)]
    scales = np.where(signed & (states <= 0).any(axis=0), usual, small)
    return Coordinates(axis, scales, largest, np.asarray(signed))


def _totals(field: VectorField, samples: Array) -> Callable[[Array], tuple[Array, Array]]:
    """Return `field.totals`, or the straight line that agrees with it at the sampled values."""
    totals, slopes = field.totals(np.append(0, samples)[:, None])
    at_zero, slope = totals[:1], slopes[:1]
    if np.allclose(at_zero + samples[:, None] * slope[..., 0], totals[1:], _ROUNDING, 0):
        return lambda values: (at_zero + values * slope[..., 0], slope)
    return field.totals


def steady_state_curve(
    control: ControlParameter, field: VectorField, coordinates: Coordinates, start: Array
) -> Curve[Spectrum]:
    """Return the curve of the steady states near a first one. A species that is absent stays so."""
    n, axis, scales = field.size, coordinates.axis, coordinates.scales
    moving = (start[:-1] != 0) | coordinates.may_be_negative
    absent = np.flatnonzero(~moving)
    reduction = field.reduction(moving * (abs(coordinates.amounts(start)) + scales))
    # Each law takes the place of the equation of the variable that it is solved for.
    rows = np.arange(n)
    rows[reduction.dependent] = n + np.arange(len(field.laws))
    allowed = np.where(np.append(moving, moving[reduction.dependent]), _IMPLIED, _EXACT)
    totals_at = _totals(field, control.unit * np.array(sample_values(axis, _LEAST_POINTS)))

    def linearize(
        places: Array, _: Array
    ) -> tuple[Linearization, Callable[[int], Spectrum | None]]:
        amounts = coordinates.amounts(places)
        values = control.unit * np.array([[coordinates.value(place)] for place in places])
        at, (totals, total_slopes) = field.at(amounts, values), totals_at(values)
        in_laws = amounts @ reduction.laws.T - totals @ reduction.mixing.T
        residuals = np.concatenate([at.change, in_laws], axis=1)
        matrices = np.empty((*residuals.shape, n + 1))
        matrices[:, :n], matrices[:, n:, :n] = at.derivatives, reduction.laws
        matrices[:, n:, n:] = -reduction.mixing @ total_slopes
        matrices[..., :n] *= np.hypot(amounts, scales)[:, None]
        matrices[..., n] *= (values if axis.logarithmic else control.unit) * (axis.width / LENGTH)
        matrices[..., absent] = 0
        sizes = abs(matrices).max(axis=2, initial=np.finfo(float).tiny)
        sizes[:, n:] += _LINEAR_BELOW * abs(totals) @ abs(reduction.mixing).T
        residuals /= sizes
        kept = Linearization(residuals[:, rows], matrices[:, rows] / sizes[:, rows, None])
        if len(absent):
            kept.residuals[:, absent], kept.jacobians[:, absent] = 0, np.eye(n + 1)[absent]
        return (
            kept,
            lambda i: spectrum(at.jacobian[i]) if (abs(residuals[i]) < allowed).all() else None,
        )

    def spectrum(jacobian: Array) -> Spectrum:
        [found] = eigenvalues(reduction.within_class(jacobian)[None], field.effort)
        found.real[abs(found.real) < _CENTRE * abs(found.imag)] = 0
        size = max(abs(found).max(initial=0), abs(jacobian.diagonal()).max())
        return Spectrum(found, _ROUNDING * float(size))

    def ending(
        point: CurvePoint[Spectrum],
    ) -> tuple[End, Callable[[CurvePoint[Spectrum]], float] | None] | None:
        if (below := (point.place[:-1] < _BELOW_ZERO) & ~coordinates.may_be_negative).any():
            return "zero", lambda other: other.place[:-1][below].min() - _ABOVE_ZERO
        is_huge = (abs(coordinates.amounts(point.place)) > _UNBOUNDED * coordinates.largest).any()
        return ("unbounded", None) if is_huge and abs(point.tangent[-1]) < _VERTICAL else None

    free = np.full(n, np.inf)
    low, high, changes = np.r_[-free, 0], np.r_[free, LENGTH], np.r_[free, LENGTH / _LEAST_POINTS]
    return Curve(linearize, low, high, changes, field.effort, ending)
