"""The coordinates in which steady states are followed.

An amount x has the coordinate asinh(x/s) for a small s. That is its logarithm over many orders of
magnitude, and still passes through zero. The last coordinates run along the parameters' axes.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...crn.diagram import Axis
from ..numerics.functions import Array, Mask, quiet
from ..numerics.vector_field import VectorField

LENGTH = 10.0
"""The coordinate of a parameter runs from zero to this."""
LINEAR_BELOW, _WIDEST_RANGE = 1e-3, 1e30
"""The scale s is this share of a variable's least amount, or else of its largest over this."""
_SMALL = 1e-3
"""At this share of its largest amount, the lowest powers of a variable rule its equation."""


@dataclass(frozen=True)
class Coordinates:
    """How the places z of one diagram stand for amounts and values of the parameters."""

    axes: tuple[Axis, ...]
    scales: Array
    largest: Array
    """The largest amounts from which a branch is started."""
    may_be_negative: Mask

    def amounts(self, places: Array) -> Array:
        return np.asarray(self.scales * np.sinh(places[..., : len(self.scales)]))

    def values(self, places: Array) -> Array:
        """Return the values of the parameters, which are the last coordinates of the places."""
        shares, (lows, highs, widths, logarithmic) = (
            places[..., -len(self.axes) :] / LENGTH,
            self._ends,
        )
        values = lows * (1 - shares) + highs * shares
        if logarithmic.any():
            values = np.where(logarithmic * (shares != 1), lows * np.exp(shares * widths), values)
        return np.asarray(values)

    def slopes(self, values: Array) -> Array:
        """Return the derivative of each of these values by its coordinate."""
        *_, widths, logarithmic = self._ends
        return np.asarray(np.where(logarithmic, values, 1.0) * (widths / LENGTH))

    def place(self, amounts: Array, *values: float) -> Array:
        shares = [LENGTH * axis.share_of(x) for axis, x in zip(self.axes, values, strict=True)]
        return np.append(np.arcsinh(amounts / self.scales), shares)

    @cached_property
    def _ends(self) -> Array:
        return np.array([(a.low, a.high, a.width, a.logarithmic) for a in self.axes], float).T


@quiet
def coordinates_for(
    field: VectorField, reacting: Collection[str], axes: Sequence[Axis], states: Array
) -> Coordinates:
    """Return coordinates that resolve the amounts of these states, which are given as rows."""
    sizes = abs(states)
    largest = np.where(sizes.any(axis=0), sizes.max(axis=0), sizes.max() or 1.0)
    signed = (np.vstack([states, field.initial_amounts(values=field.values)]) < 0).any(axis=0)
    if (others := ~np.isin(field.variables, [*reacting])).any():
        signed |= others & _changes_sign(field, largest)
    least = np.where(sizes > 0, sizes, largest).min(axis=0)
    small = LINEAR_BELOW * np.maximum(least, largest / _WIDEST_RANGE)
    usual = [np.median(x[x > 0]) if x.any() else largest[i] for i, x in enumerate(sizes.T)]
    scales = np.where(signed & (states <= 0).any(axis=0), usual, small)
    return Coordinates(tuple(axes), scales, largest, np.asarray(signed))


def _changes_sign(field: VectorField, largest: Array) -> Mask:
    """Return which variables have a meaning below zero, if a rate rule changes them.

    One does if its rate does not vanish at zero, or if it forks there as in x' = ax − x³: its
    equation has a cubic term but no square, and no other equation reads it to first order.
    """
    own, usual = np.eye(field.size), largest * np.linspace(1.1, 1.3, field.size)
    at_zero, minus_two, minus_one, one, two = (
        field.at(usual * (1 - own + k * _SMALL * own)).change for k in (0, -2, -1, 1, 2)
    )
    square, cubic = (
        (one + minus_one).diagonal(),
        (two - minus_two - 2 * (one - minus_one)).diagonal(),
    )
    is_cubic = abs(cubic) > np.maximum(10 * abs(square), _SMALL**4 * abs(one.diagonal()))
    is_read = ((one != minus_one) & (own == 0)).any(axis=1)
    return np.asarray((abs(at_zero.diagonal()) > 0) | (is_cubic & ~is_read))
