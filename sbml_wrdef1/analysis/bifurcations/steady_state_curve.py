"""The steady states of a class as equations F(z) = 0 in the amounts and the parameters."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...algebra.effort import Effort
from ...crn.diagram import End
from ..numerics.continuation import Curve, CurvePoint
from ..numerics.functions import Array
from ..numerics.linear_systems import eigenvalues
from ..numerics.newton import Linearization
from ..numerics.vector_field import Evaluation, VectorField
from .coordinates import LENGTH, LINEAR_BELOW, Coordinates

_LEAST_POINTS = 50
"""A branch that runs along the whole axis has so many, so that few features fit between two."""
_UNBOUNDED, _VERTICAL = 1e9, 1e-3
"""A branch ends where an amount has grown by this factor, and the parameters hardly move."""
_BELOW_ZERO, _ABOVE_ZERO = -1e-6, 1e-5
"""A branch that falls below zero ends just above it, as the corrector fails where two cross."""
_IMPLIED, _EXACT = 1e-3, 1e-9
"""The residuals allowed in an equation that a law implies, and in that of an absent species."""
_ROUNDING, _CENTRE = 5e-14, 1e-11
"""A real part is noise below this share of the largest eigenvalue, or of its imaginary part."""


class Spectrum(NamedTuple):
    """The eigenvalues within the class, rightmost first, and the rounding error of a real part."""

    eigenvalues: NDArray[np.complex128]
    noise: float


Ending: TypeAlias = tuple[End, Callable[[CurvePoint[Spectrum]], float] | None] | None


class Family:
    """A model's vector field, and the coordinates of its steady states at all values on the axes.

    A parameter's value times its entry in `units` is the number that the field reads. `boldness` is
    that of its curves.
    """

    def __init__(
        self,
        field: VectorField,
        units: Sequence[float] | Array,
        coordinates: Coordinates,
        boldness: float = 1.0,
    ) -> None:
        self.field, self.units, self.coordinates = field, np.array(units), coordinates
        self.boldness = boldness

    @cached_property
    def totals(self) -> Callable[[Array], tuple[Array, Array]]:
        """`field.totals`, or the linear function that agrees with it at many values."""
        shape = _LEAST_POINTS, len(self.units)
        places = np.random.default_rng(0).uniform(0, LENGTH, shape)
        samples = self.units * self.coordinates.values(places)
        totals, slopes = self.field.totals(np.vstack([0 * self.units, samples]))
        at_zero, slope = totals[:1], slopes[:1]
        if np.allclose(at_zero + samples @ slope[0].T, totals[1:], _ROUNDING, 0):
            return lambda values: (at_zero + values @ slope[0].T, slope)
        return self.field.totals


class Scaled(NamedTuple):
    """The equations at a batch of places: first one for each variable, and then the laws."""

    amounts: Array
    inputs: Array
    """The parameters as the field reads them."""
    stretches: Array
    """The derivatives of the amounts and the inputs by their coordinates; 0 for absent species."""
    field: Evaluation
    residuals: Array
    matrices: Array
    sizes: Array
    """What each equation was divided by."""


class SteadyStateEquations:
    """The steady states near a first one. A species that is absent there stays so."""

    def __init__(self, family: Family, start: Array, effort: Effort) -> None:
        self.family, self.effort = family, effort
        field, coordinates = family.field, family.coordinates
        n = field.size
        self.moving = moving = (start[:n] != 0) | coordinates.may_be_negative
        self.absent = np.flatnonzero(~moving)
        sizes = moving * (abs(coordinates.amounts(start)) + coordinates.scales)
        self.reduction = field.reduction(sizes)
        # Each law takes the place of the equation of the variable that it is solved for.
        self.rows = np.arange(n)
        self.rows[self.reduction.dependent] = n + np.arange(len(field.laws))
        is_free = np.append(moving, moving[self.reduction.dependent])
        self._allowed = np.where(is_free, _IMPLIED, _EXACT)

    def scaled(self, places: Array) -> Scaled:
        family, reduction, n = self.family, self.reduction, len(self.rows)
        amounts, values = family.coordinates.amounts(places), family.coordinates.values(places)
        inputs = family.units * values
        at, (totals, slopes) = family.field.at(amounts, inputs, self.effort), family.totals(inputs)
        in_laws = amounts @ reduction.laws.T - totals @ reduction.mixing.T
        residuals = np.concatenate([at.change, in_laws], axis=1)
        matrices = np.empty((*residuals.shape, places.shape[1]))
        matrices[:, :n], matrices[:, n:, :n] = at.derivatives, reduction.laws
        matrices[:, n:, n:] = -reduction.mixing @ slopes
        by_values = family.units * family.coordinates.slopes(values)
        stretches = np.hstack([np.hypot(amounts, family.coordinates.scales), by_values])
        matrices *= stretches[:, None]
        if len(self.absent):
            stretches[:, self.absent] = matrices[..., self.absent] = 0
        sizes = abs(matrices).max(axis=2, initial=np.finfo(float).tiny)
        sizes[:, n:] += LINEAR_BELOW * abs(totals) @ abs(reduction.mixing).T
        return Scaled(
            amounts, inputs, stretches, at, residuals / sizes, matrices / sizes[..., None], sizes
        )

    def linearize(
        self, places: Array, _: Array | None = None
    ) -> tuple[Linearization, Callable[[int], Spectrum | None]]:
        """Return F as `Curve` takes it, with one equation for each variable."""
        return self.kept(self.scaled(places))

    def kept(self, scaled: Scaled) -> tuple[Linearization, Callable[[int], Spectrum | None]]:
        """Return the same from equations that are evaluated already."""
        *_, at, residuals, matrices, _ = scaled
        kept = Linearization(residuals[:, self.rows], matrices[:, self.rows])
        if len(absent := self.absent):
            kept.residuals[:, absent] = 0
            kept.jacobians[:, absent] = np.eye(matrices.shape[2])[absent]

        def measure(i: int) -> Spectrum | None:
            is_steady = (abs(residuals[i]) < self._allowed).all()
            return self._spectrum(at.jacobian[i]) if is_steady else None

        return kept, measure

    def _spectrum(self, jacobian: Array) -> Spectrum:
        [found] = eigenvalues(self.reduction.within_class(jacobian)[None], self.effort)
        found.real[abs(found.real) < _CENTRE * abs(found.imag)] = 0
        size = max(abs(found).max(initial=0), abs(jacobian.diagonal()).max())
        return Spectrum(found, _ROUNDING * float(size))

    def ending(self, point: CurvePoint[Spectrum]) -> Ending:
        """Tell whether an amount has run out at this point, or grows without bound."""
        coordinates, n = self.family.coordinates, len(self.rows)
        own, never_negative = point.place[:n], self.moving & ~coordinates.may_be_negative
        if (tiny := (own < _ABOVE_ZERO) & never_negative).any():
            below = tiny & (own < _BELOW_ZERO)
            if below.any() or (below := tiny * self._is_false_zero(point.place, tiny)).any():
                return "zero", lambda other: other.place[:n][below].min() - _ABOVE_ZERO
        is_huge = (abs(coordinates.amounts(point.place)) > _UNBOUNDED * coordinates.largest).any()
        is_vertical = abs(point.tangent[-len(coordinates.axes) :]).max() < _VERTICAL
        return ("unbounded", None) if is_huge and is_vertical else None

    def _is_false_zero(self, place: Array, tiny: NDArray[np.bool_]) -> bool:
        """Whether the rates do not cancel, and only a slope like that of √x makes F look small."""
        places, columns = np.tile(place, (3, 1)), np.flatnonzero(tiny)
        places[1, columns], places[2, columns] = _ABOVE_ZERO, _ABOVE_ZERO / 100 / (1 + columns)
        *_, at, _, matrices, sizes = self.scaled(places)
        is_off = abs(at.change[0]) > (at.gain[0] + at.loss[0]) / 10
        near, nearer = (matrices * sizes[..., None] / sizes[1, :, None])[1:, : len(tiny)]
        return bool((is_off & ~(abs(near - nearer).max(axis=1) < 1 / 10)).any())

    def curve(self) -> Curve[Spectrum]:
        """Return the curve of the steady states. With two parameters it lacks one equation."""
        boldness = self.family.boldness
        free, ones = np.full(len(self.rows), np.inf), np.ones(len(self.family.units))
        low, high = np.r_[-free, 0 * ones], np.r_[free, LENGTH * ones]
        changes = np.r_[free, LENGTH / _LEAST_POINTS * boldness * ones]
        return Curve(
            self.linearize, low, high, changes, self.effort, self.ending, boldness=boldness
        )
