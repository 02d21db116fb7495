"""What a simulation did that came to no rest, read from its samples."""

from collections.abc import Sequence

import numpy as np

from ....algebra.effort import Effort
from ....crn.states import RestlessRun, SteadyState
from ...numerics.functions import Array, Mask
from .readings import Readings
from .search_space import SearchSpace
from .simulation import keeps_oscillating

_GROWN = 1e20
"""Some amount must pass this multiple of all initial ones before a run is said to grow."""
_EARLIER = 1e-6
"""The end is compared with the time at which the largest amount was this share of its last."""
_CHANGED, _LEVEL = 30.0, 1e-3
"""Since then, an amount has grown or vanished by this factor, or levelled off to this share."""
_TRACE = 1e-7
"""Below this share of its peak, an amount is lost in the integrator's errors."""
_MIN_SAMPLES = 60
"""Fewer samples cannot show several rounds of an oscillation."""


def restless_run(
    space: SearchSpace, path: Array, readings: Readings, states: Sequence[SteadyState]
) -> RestlessRun | None:
    """Return whether the run grows or oscillates, or None if the samples show neither."""
    sizes, names = abs(path).max(axis=1), np.array(space.field.variables)
    if sizes[-1] < _GROWN * space.scales.max():
        is_cyclic = len(path) >= _MIN_SAMPLES and keeps_oscillating(path)
        return RestlessRun(oscillates=True) if is_cyclic else None
    since = max(0, int(np.argmax(sizes > _EARLIER * sizes[-1])) - 1)
    before, last, peaks = path[since], path[-1], abs(path).max(axis=0)
    is_rising = (np.diff(path[since:], axis=0) >= 0).all(axis=0)
    growing = is_rising & (before > 0) & (last > _CHANGED * np.maximum(before, space.scales))
    if not growing.any() or (last < -_TRACE * peaks).any():
        return None
    for state in states:  # The run may be on its way to a state that lies further out.
        if (np.array([state.amounts[x] for x in names[growing]]) > last[growing] / _CHANGED).all():
            return None
    vanishing = (abs(last) < _TRACE * peaks) & (_CHANGED * abs(last) < abs(before))
    vanishing |= (abs(last) < _TRACE**2 * peaks) & (abs(before) < _TRACE**2 * peaks)
    early, late = readings.concentrations(before), readings.concentrations(last)
    at = space.field.at(np.array([before, last]), effort=Effort())
    is_level = growing & _is_level(*at.gain) & _is_level(*at.loss)
    flows = zip(at.gain[1, is_level].tolist(), at.loss[1, is_level].tolist(), strict=True)
    ids = names[growing].tolist()
    return RestlessRun(
        growing=tuple(ids),
        vanishing=tuple(names[vanishing].tolist()),
        concentrations={
            x: late[x] for x in ids if x in late and _is_level(early.get(x, 0), late[x])
        },
        flows=dict(zip(names[is_level].tolist(), flows, strict=True)),
    )


def _is_level(before: Array | float, last: Array | float) -> Mask:
    return np.asarray(np.abs(last - before) < _LEVEL * last)
