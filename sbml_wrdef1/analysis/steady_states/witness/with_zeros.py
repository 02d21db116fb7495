"""Values at which two steady states are stable, where one of them or both may have zeros.

A state on a face is stable over wide ranges of values, in which nothing can invade. So random short
values are tried, on all faces at once, and the first that serve are put back as far as possible.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from flint import fmpq

from ....algebra.effort import Effort
from ....crn.errors import LimitError
from ....crn.model import Model
from ....crn.witness import FreeRanges, Witness
from ...numerics.functions import Array, Mask
from ...numerics.linear_systems import eigenvalues
from ...numerics.operations import as_float
from ...structure.conservation import compatibility_class
from ..boundary.face_counts import listed_faces
from ..search.candidates import in_logarithms
from ..search.open_faces import faces_to_search
from ..search.search_space import SearchSpace
from ..search.strategy import find_states
from .free_values import FreeValues, free_values, kinetics_at
from .log_equations import log_equations
from .proof import witness_of
from .rounding import decimal_near

_MAX_VARIABLES, _MAX_FACES = 60, 12
"""Each trial solves a dense system on each face, so a larger search would try too few values."""
_ROUNDS, _STARTS = 6, 96
"""The rounds of random values, and about how many starts Newton's method gets in each."""
_SPREADS = (1.5, 2.5, 4.0)
"""The standard deviations of the logarithms of the changes, from round to round."""
_DAMPING, _APART, _FADED = 1e-7, 0.1, 1e-12
"""In floats, stable eigenvalues are this share of the largest from the axis, two states differ by
this share, and an amount of this share of its scale has left its face."""
_SIMPLIFYING, _COST_OF_SIZE = 0.6, 0.1
"""The share of the steps for putting values back, and the cost of a change by a factor of e."""


class _Trial(NamedTuple):
    values: Array
    states: Array
    """Two stable states."""


@np.errstate(all="ignore")
def find_switch(
    model: Model, effort: Effort, known: Witness | None, ranges: FreeRanges | None = None
) -> Witness | None:
    """Return a proved witness with two stable states. The values of `known` are tried first."""
    if model.kinetics is None or len(model.kinetics.variables) > _MAX_VARIABLES:
        return None
    with suppress(LimitError):
        if (free := free_values(model, effort, ranges)) is None or not free.origin:
            return None
        if known and known.values:
            values = {id: fmpq(*n.as_integer_ratio()) for id, n in known.values.items()}
            guesses = [state.amounts for state in known.states]
            if witness := _proved(free, values, guesses, effort, search=True):
                return witness
        search = _Search(free, effort)
        for trial in search.trials():
            for best in (search.simplest(trial), trial):
                guesses = [dict(zip(free.kinetics.variables, x, strict=True)) for x in best.states]
                if witness := _proved(free, search.exact(best.values), guesses, effort):
                    return witness
    return None


def _proved(
    free: FreeValues,
    values: Mapping[str, fmpq],
    guesses: list[dict[str, float]],
    effort: Effort,
    *,
    search: bool = False,
) -> Witness | None:
    values = free.changes({id: free.in_range(id, n) for id, n in values.items()})
    if (kinetics := kinetics_at(free, values, effort)) is None:
        return None
    limit = Effort(int(effort.steps_left / 2), within=effort) if search else effort
    own_class = compatibility_class(kinetics)
    found = find_states(
        kinetics, own_class, limit, at_most=0, guesses=guesses, only_guesses=not search
    )
    if len(found.stable) < 2:
        return None
    return witness_of(free, values, tuple(s for s in found.proved if s.positive or s.stable))


class _Search:
    """Tries values, which are in the meaning of `--set`, with a row for each trial."""

    def __init__(self, free: FreeValues, effort: Effort) -> None:
        self._free, self._effort = free, effort
        own_class = compatibility_class(free.kinetics)
        boundary = listed_faces(free.kinetics, own_class, effort)
        self._space = space = SearchSpace(free.kinetics, own_class, effort, list(free.origin))
        self._faces = faces_to_search(space, boundary, effort)
        self._origin = np.array([as_float(n) for n in free.origin.values()])
        equations = log_equations(free, None, effort)
        self._movable, self._factors = equations.movable, equations.origin / self._origin
        self._ranges = equations.ranges

    def exact(self, values: Array) -> dict[str, fmpq]:
        pairs = zip(self._free.origin.items(), values.tolist(), strict=True)
        return {
            id: n if as_float(n) == value else decimal_near(value, 1) for (id, n), value in pairs
        }

    def trials(self) -> Iterator[_Trial]:
        """Yield random values at which two states are stable in floats, the best of each round."""
        space, random = self._space, self._space.random
        for round_ in range(_ROUNDS if len(self._faces) else 0):
            faces = np.vstack([random.permutation(self._faces)[:_MAX_FACES], [[True] * space.size]])
            shape = max(4, _STARTS // (len(faces) + 1)), len(self._origin)
            shifts = _SPREADS[round_ % len(_SPREADS)] * random.normal(size=shape) * self._movable
            faces = np.vstack([faces, faces[-1]])
            starts = space.scales * np.exp(2 * random.normal(size=(len(shifts), *faces.shape)))
            if trial := self._cheapest(self._shifted(shifts), starts * faces, self._effort):
                yield trial

    def simplest(self, trial: _Trial) -> _Trial:
        """Return the trial with as few and as small changes as keep both states stable."""
        effort = Effort(int(_SIMPLIFYING * self._effort.steps_left), within=self._effort)
        with suppress(LimitError):
            while True:
                shifts = np.log(trial.values / self._origin)
                alone = np.eye(len(shifts))[shifts != 0]
                several = self._space.random.random((12, len(shifts))) < 0.5
                values = self._shifted(shifts * (1 - np.vstack([several, alone, alone / 3])))
                values = values[self._costs(values) < self._costs(trial.values)]
                starts = np.tile(trial.states, (len(values), 1, 1))
                if not len(values) or not (better := self._cheapest(values, starts, effort)):
                    break
                trial = better
        return trial

    def _shifted(self, shifts: Array) -> Array:
        """Return the values with each change rounded to one digit."""
        shifts = shifts.clip(*self._ranges)
        values = self._origin * np.exp(shifts)
        units = 10.0 ** np.floor(np.log10(abs(values)))
        return np.where(shifts == 0, self._origin, np.round(values / units) * units)

    def _costs(self, values: Array) -> Array:
        shifts = abs(np.log(values / self._origin))
        return np.asarray(((shifts > 0) + _COST_OF_SIZE * shifts).sum(axis=-1))

    def _cheapest(self, values: Array, starts: Array, effort: Effort) -> _Trial | None:
        """Return the cheapest row of values whose starts lead to two stable states."""
        space, each = self._space, starts.shape[1]
        attributes = (values * self._factors).repeat(each, axis=0)
        found = in_logarithms(space, starts.reshape(-1, space.size), effort, attributes)
        if not (settled := [candidate for candidate in found if candidate.settled]):
            return None
        rows, x = np.array([c.row for c in settled]), np.array([c.amounts for c in settled])
        is_stable = self._are_stable(x, attributes[rows], effort)
        for trial in np.argsort(self._costs(values), kind="stable"):
            states = x[is_stable & (rows // each == trial)]
            apart = (abs(states - states[:1]) > _APART * (states + states[:1])).any(axis=1)
            if apart.any():
                return _Trial(values[trial], states[[0, apart.argmax()]])
        return None

    def _are_stable(self, x: Array, attributes: Array, effort: Effort) -> Mask:
        field, scales = self._space.field, self._space.scales
        jacobians = field.reduction(scales).within_class(field.at(x, attributes, effort).jacobian)
        spectra = eigenvalues(jacobians, effort)
        is_damped = spectra.real.max(axis=1) < -_DAMPING * abs(spectra).max(axis=1)
        return np.asarray(is_damped & ((x == 0) | (x > _FADED * scales)).all(axis=1))
