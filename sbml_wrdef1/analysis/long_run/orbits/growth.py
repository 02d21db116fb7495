"""Whether a run grows without bound."""

import numpy as np

from ...numerics.functions import Mask
from .run import Run

_RUNAWAY = 1e40
"""An amount that passes this multiple of 1 and of all initial amounts grows without bound."""
_HUGE = 1e9
"""Where the run cannot go on, this multiple will do, if the growth is not slowing down."""
_AGES = 1e30
"""So will any growth that has not slowed down by this multiple of the run's first time."""
_LOOKS = np.array([1e-3, 1e-2, 1e-1, 1.0])
"""The shares of the time so far at which the amounts are compared."""
_LARGE, _SWALLOWED = 1e3, 1e-14
"""At this multiple of all initial amounts, a flux with this share of the turnover may be lost."""
_STILL_COUNTS = 1e-3
"""A variable is named as growing if it has risen by this share in the last tenfold of time."""


def growing(run: Run, is_stuck: bool) -> Mask:
    """Return the variables that grow without bound. It is none of them while that is in doubt."""
    dynamics = run.dynamics
    sizes, largest = abs(run.amounts), dynamics.space.scales.max()
    if is_stuck and not run.has_failed and (ids := dynamics.tireless & dynamics.watched).any():
        return np.asarray(ids)
    has_run_away: Mask = run.peaks > _RUNAWAY * max(largest, 1.0)
    is_huge = is_stuck & (sizes > _HUGE * largest)
    is_old = run.time > _AGES * run.first_time
    if not (has_run_away.any() or is_huge.any() or is_old):
        return has_run_away
    columns = abs(run.course.amounts).T
    rises = np.diff([np.interp(run.time * _LOOKS, run.course.times, x) for x in columns], axis=1)
    keeps_on = (rises[:, 1:] >= 0.9 * rises[:, :-1]).all(axis=1) & (sizes >= run.peaks / 2)
    keeps_on &= rises[:, -1] > _STILL_COUNTS * sizes
    if is_old and not is_stuck and run.time < _AGES**2 * run.first_time and not has_run_away.any():
        return has_run_away
    found = has_run_away | (keeps_on & (is_huge | is_old)) | (is_huge & blows_up(run))
    return np.asarray((found | (keeps_on & found.any())) & run.dynamics.watched)


def stopped_by_rounding(run: Run) -> Mask:
    """Return the large variables that seem to rest only as rounding swallows a lasting inflow."""
    sizes, field = abs(run.amounts), run.dynamics.field
    is_large = (sizes > _LARGE * run.dynamics.space.scales.max()) & (sizes >= run.peaks / 2)
    if not is_large.any():
        return np.asarray(is_large)
    at = field.at(run.course.amounts[:: -1 - len(run.course.times) // 50])
    fluxes, turnover = abs(at.fluxes), (at.gain + at.loss)[0, is_large]
    lasting = fluxes[0] * (fluxes[0] >= fluxes.max(axis=0) / 2)
    flows = abs(field.flux_changes[is_large]) * lasting
    return np.asarray(is_large & ((flows > 0) & (flows < _SWALLOWED * turnover[:, None])).any())


def blows_up(run: Run) -> bool:
    """Return whether the largest amount takes far less time for each thousandfold than before."""
    sizes = np.maximum.accumulate(abs(run.course.amounts).max(axis=1))
    if not sizes[-1] > _HUGE * sizes[0]:
        return False
    first, second, third = np.interp(
        np.log(sizes[-1] * _LOOKS[1:] ** 3), np.log(sizes), run.course.times
    )
    return bool(third - second <= (second - first) / 10)
