"""The part of a run that a picture shows, at enough points for a smooth line."""

from contextlib import suppress

import numpy as np

from ....crn.errors import LimitError
from ....crn.orbits import Fate, Samples
from ...numerics.course import Course
from .dynamics import Dynamics
from .run import Run

_LEAST_TURNS, _MOST_TURNS = 5, 12
_MOST_STEPS = 5000
"""A run that never repeats is shown for so many steps, about fifty turns."""
_SETTLED = 0.005
"""A run is shown until every amount stays within this share of its swing from where it ends."""
_MOST_GROWTH = 1e6


def shown_part(run: Run, fate: Fate) -> Course | None:
    """Return the run until its fate is plain to see. A short one goes on for a few more turns."""
    if fate.period:
        with suppress(LimitError):
            while run.time < _LEAST_TURNS * fate.period and not run.has_failed:
                run.advance()
    times, amounts = run.course
    if len(times) == 1:  # It starts at rest, or fails at once.
        return Course(np.array([0.0, 1.0]), amounts[[0, 0]]) if fate.kind else None
    end = times[:_MOST_STEPS][-1]
    if fate.period:
        end = min(run.time, _MOST_TURNS * fate.period)
    elif fate.kind == "settles":
        is_away = abs(amounts - amounts[-1]) > _SETTLED * np.ptp(amounts, axis=0)
        away = np.flatnonzero(is_away[:, run.dynamics.watched].any(axis=1))
        end = 1.3 * times[away[-1] + 1] if len(away) else run.time
    elif fate.kind == "grows":
        is_huge = abs(amounts).max(axis=1) > _MOST_GROWTH * run.dynamics.space.scales.max()
        end = times[is_huge.argmax()] if is_huge.any() else end
    count = int(times.searchsorted(end)) + 1
    times, amounts = times[:count].copy(), amounts[:count].copy()
    if times[-1] > end:  # The last step of a run at rest can be longer than all before it.
        share = (end - times[-2]) / (times[-1] - times[-2])
        times[-1], amounts[-1] = end, amounts[-2] + share * (amounts[-1] - amounts[-2])
    return Course(times, amounts)


def as_samples(dynamics: Dynamics, course: Course, finer: int = 1) -> Samples:
    """Return the steps of a course, or so many points for each of them."""
    count = len(course.times)
    times = np.interp(np.arange(finer * (count - 1) + 1) / finer, range(count), course.times)
    amounts = course.at(times) if finer > 1 else course.amounts
    columns = dict(zip(dynamics.field.variables, amounts.T, strict=True))
    return Samples(times, {x: columns[x] for x in dynamics.ids(np.ones(len(columns), bool))})
