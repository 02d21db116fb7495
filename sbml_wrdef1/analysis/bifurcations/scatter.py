"""A search for further branches, by Newton's method from many places at once.

The parameter is an unknown too, so a start need not lie within the range of a narrow branch.
"""

import numpy as np

from ...algebra.effort import Effort
from ..numerics.functions import Array, Indices, Mask
from ..numerics.linear_systems import eigenvalues
from ..numerics.newton import Linearization, Settings, newton
from ..numerics.poles import Poles
from .coordinates import LENGTH
from .steady_state_curve import Family, SteadyStateEquations

_MOST_STARTS, _ENTRIES = 400, 12_000
"""There are so many starts, or as many as have so many entries in their Jacobians."""
_WIDTHS = (0.5, 1.0, 2.0, 4.0, 7.0)
"""The standard deviations of the starts' distances from known branches."""
_SEARCH = Settings(1e-11, 1e-6, iterations=30, patience=6, longest_step=2.0)
_ZERO, _FARTHEST = 1e-8, 15.0
"""A smaller coordinate is zero. A start is given up this far above every known amount."""
_SINGULAR = 1e-12
"""With eigenvalues in a smaller ratio, a state may be one of a continuum."""


def scattered_states(family: Family, known: Array, effort: Effort) -> list[Array]:
    """Return the places of steady states that starts around the known places lead to."""
    n, signed = family.field.size, family.coordinates.may_be_negative
    if (count := min(_MOST_STARTS, _ENTRIES // n**2)) < 2:
        return []
    random = np.random.default_rng(0)
    usual = np.arcsinh(family.coordinates.largest / family.coordinates.scales)
    centres = known[random.integers(len(known), size=count), :n]
    centres = np.where((centres == 0) | (random.random((count, 1)) < 0.25), usual, centres)
    amounts = centres + random.choice(_WIDTHS, (count, 1)) * random.normal(size=(count, n))
    amounts = np.where(signed, amounts * random.choice([1, 1, -1], (count, n)), abs(amounts))
    # A third of the values crowd near the low end, which is narrow on a linear axis.
    shares = np.where(np.arange(count) % 3, random.random(count), 1e-4 ** random.random(count))
    starts = np.column_stack([amounts, LENGTH * shares])
    equations = SteadyStateEquations(family, np.append(usual, 0), effort)
    highest = np.maximum(abs(known[:, :n]).max(axis=0), usual) + _FARTHEST

    def system(places: Array, _: Indices) -> Linearization:
        at = equations.linearize(places)[0]
        # The parameter moves in proportion to its distance from the ends, and so stays between.
        weights = np.ones(places.shape)
        weights[:, n] = np.minimum(places[:, n], LENGTH - places[:, n]).clip(0, 1) / 3
        return at._replace(weights=weights)

    def is_inside(places: Array, _: Indices) -> Mask:
        return np.asarray((abs(places[:, :n]) < highest).all(axis=1))

    places, converged = newton(system, starts, effort, _SEARCH, allowed=is_inside)
    places = places[converged]
    places[:, :n][abs(places[:, :n]) < _ZERO] = 0
    places = places[(places[:, :n][:, ~signed] >= 0).all(axis=1)]
    if not len(places):
        return []
    at = equations.scaled(places).field
    spectra = abs(eigenvalues(equations.reduction.within_class(at.jacobian), effort))
    is_isolated = spectra.min(axis=1, initial=np.inf) > _SINGULAR * spectra.max(axis=1, initial=0)
    places = places[is_isolated & (abs(at.change) <= _ZERO * (at.gain + at.loss)).all(axis=1)]
    if not len(places):
        return []
    start = family.field.initial_amounts(values=family.field.values)[0]
    amounts, inputs, *_ = equations.scaled(places)
    return list(places[~Poles(family.field).flipped(start, amounts, inputs).any(axis=1)])
