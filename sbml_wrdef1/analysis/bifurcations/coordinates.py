"""The coordinates in which steady states are followed.

An amount x has the coordinate asinh(x/s) for a small s. That is its logarithm over many orders of
magnitude, and still passes through zero. The last coordinates run along the parameters' axes.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from ...crn.diagram import Axis
from ..numerics.functions import Array, Mask, quiet
from ..numerics.vector_field import VectorField

LENGTH = 10.0
"""The coordinate of a parameter runs from zero to this."""
LINEAR_BELOW, _WIDEST_RANGE = 1e-3, 1e30
"""The scale s is this share of a variable's least amount, or else of its largest over this."""
_PROBES, _PROBED_RANGE = 24, 100.0
"""A rate is tried at so many states, whose amounts differ from the largest by up to this factor."""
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
    field: VectorField,
    reacting: Collection[str],
    axes: Sequence[Axis],
    units: Sequence[float],
    states: Array,
) -> Coordinates:
    """Return coordinates that resolve the amounts of these states, which are given as rows."""
    sizes = abs(states)
    largest = np.where(sizes.any(axis=0), sizes.max(axis=0), sizes.max() or 1.0)
    signed = (np.vstack([states, field.initial_amounts(values=field.values)]) < 0).any(axis=0)
    if (others := ~np.isin(field.variables, [*reacting])).any():
        ends = np.multiply(units, list(product(*(axis[:2] for axis in axes))))
        signed |= others & _forks(field, largest)
        signed = _falls_below_zero(field, largest, np.vstack([ends, field.values]), signed, others)
    least = np.where(sizes > 0, sizes, largest).min(axis=0)
    small = LINEAR_BELOW * np.maximum(least, largest / _WIDEST_RANGE)
    usual = [np.median(x[x > 0]) if x.any() else largest[i] for i, x in enumerate(sizes.T)]
    scales = np.where(signed & (states <= 0).any(axis=0), usual, small)
    return Coordinates(tuple(axes), scales, largest, np.asarray(signed))


def _falls_below_zero(
    field: VectorField, largest: Array, values: Array, signed: Mask, others: Mask
) -> Mask:
    """Add to the signed variables the others whose rate is negative at zero in some probe."""
    random, signed = np.random.default_rng(0), signed.copy()
    while len(left := np.flatnonzero(others & ~signed)):
        shape = len(left), _PROBES, field.size
        probes = largest * _PROBED_RANGE ** random.uniform(-1, 1, shape[1:])
        probes = np.tile(
            probes * np.where(signed, random.choice([-1, 1], shape[1:]), 1), (len(left), 1, 1)
        )
        probes[np.arange(len(left)), :, left] = 0
        inputs = np.tile(values[random.integers(len(values), size=_PROBES)], (len(left), 1))
        rates = field.at(probes.reshape(-1, field.size), inputs).change.reshape(shape)
        if not (falls := (rates[np.arange(len(left)), :, left] < 0).any(axis=1)).any():
            break
        signed[left[falls]] = True
    return signed


def _forks(field: VectorField, largest: Array) -> Mask:
    """Return which variables fork at zero as in x' = ax − x³, so that both signs have a meaning.

    The equation of one has a cubic term but no square, and no other equation tells its sign.
    """
    own, usual = np.eye(field.size), largest * np.linspace(1.1, 1.3, field.size)
    minus_two, minus_one, one, two = (
        field.at(usual * (1 - own + k * _SMALL * own)).change for k in (-2, -1, 1, 2)
    )
    square, cubic = (
        (one + minus_one).diagonal(),
        (two - minus_two - 2 * (one - minus_one)).diagonal(),
    )
    is_cubic = abs(cubic) > np.maximum(10 * abs(square), _SMALL**4 * abs(one.diagonal()))
    return np.asarray(is_cubic & ~((one != minus_one) & (own == 0)).any(axis=1))
