"""From a run that nearly returns to where it was, to the cycle on which it ends."""

from typing import NamedTuple

import numpy as np

from ...numerics.course import Course
from ...numerics.functions import Array
from ...numerics.periodic_orbits import Orbit, PeriodicOrbits, Polished
from .run import Run

LEAST_SWING = 3e-5
"""An oscillation in which no amount swings by this share of its size cannot be told from rest."""

_OWN_SIZE = 0.03
"""The scale of a variable is its swing, plus this share of its size."""
_NEAR = 0.03
"""A return is near within this share of the swing. A cycle that near is the run's own."""
_ON_NEUTRAL = 1e-3
"""A cycle that does not attract is the run's own only within this share of the swing."""
_LINEAR = 0.25
"""If the first step of Newton's method errs by at most this share, the return map is as good as
linear between the run and a stable cycle, so the run will get there however slowly."""
_SAME = 1e-4
"""A return within this share of the swing is exact, as far as the run can tell."""
_NOISE = 1e-11
"""A polished turn may miss its start by this share of an amount."""
_WITHIN_ERRORS = 2e-5
"""The errors of a run can move it by this share of the swing."""
_DRIFT, _LEAST_TURNS = 3e-6, 6
"""Without multipliers, a run must drift by less than this in each turn, over so many turns."""
_HELD = 300.0
"""A run that stays on an unstable cycle for so many e-folds is held there by a symmetry."""
_MOST_INPUT_PERIODS = 16


class Return(NamedTuple):
    """The last turn of a run, and the distance between its ends as a share of the swing."""

    period: float
    distance: float


class ReturnWatch:
    """Looks at a run after each stretch, and polishes its near returns, ever less often."""

    def __init__(self, run: Run) -> None:
        self._run, self._next_try, self._tried_at = run, 0, np.inf
        self._on_unstable_since: float | None = None
        self.was_on_edge = False
        """Whether the run has been so near an unstable cycle that errors chose its way off."""

    def cycle(self) -> Orbit | None:
        """Return the cycle on which the run ends, if that can be told by now."""
        run, recent = self._run, self._run.later_half()
        if (last := last_return(run, recent)) is None:
            self._on_unstable_since = None
            return None
        steps, turn = len(run.course.times), recent.since(run.time - last.period)
        if steps < self._next_try and last.distance > self._tried_at / 30:
            return None
        self._next_try, self._tried_at = 2 * steps, last.distance
        if found := polished(run, turn, last.period):
            orbit, first_step, distance = found
            if orbit.stable is not None and self._leads_to(orbit, first_step, distance):
                return orbit
            return (
                orbit
                if orbit.stable is None and distance < _ON_NEUTRAL and self._closes(orbit)
                else None
            )
        return _without_multipliers(run, recent, last.period)

    def _closes(self, orbit: Orbit) -> bool:
        """Return whether each variable returns, however little it swings, and does not creep on."""
        amounts, run = orbit.course.amounts, self._run
        sizes = abs(amounts).max(axis=0)
        allowed = _ON_NEUTRAL * np.ptp(amounts, axis=0) + _NOISE * sizes
        returns = (abs(amounts[-1] - amounts[0]) <= allowed) | (sizes < run.tiny)
        return bool(returns[run.dynamics.watched].all())

    def _leads_to(self, orbit: Orbit, first_step: float, distance: float) -> bool:
        run, largest = self._run, float(abs(orbit.multipliers).max(initial=0.0))
        if orbit.stable != run.backward:
            return distance < _NEAR or abs(first_step - distance) < _LINEAR * distance
        if distance > _ON_NEUTRAL or run.lost.any():
            self._on_unstable_since = None
            return False
        self.was_on_edge |= distance < _WITHIN_ERRORS
        self._on_unstable_since = self._on_unstable_since or run.time
        return bool((run.time - self._on_unstable_since) / orbit.period * np.log(largest) > _HELD)


def scales_of(run: Run, course: Course) -> tuple[Array, float]:
    """Return each variable's scale on a part of a run, and the largest swing in these scales."""
    swings = np.ptp(course.amounts, axis=0)
    scales = swings + _OWN_SIZE * abs(course.amounts).max(axis=0) + run.tiny
    return scales, float((swings / scales)[run.dynamics.watched].max(initial=0.0))


def last_return(run: Run, course: Course) -> Return | None:
    """Return the shortest time since the course was about as near its end as it ever was."""
    scales, swing = scales_of(run, course)
    weights, end = run.dynamics.watched / scales, course.times[-1]
    if forcing := run.dynamics.forcing:
        times = end - forcing.period * np.arange(_MOST_INPUT_PERIODS, 0, -1)
        times, swing = times[times >= max(course.times[0], forcing.begins)], max(swing, _NEAR)
    elif swing * _OWN_SIZE > LEAST_SWING and len(course.times) > 10:
        times = _crossings(course, weights, swing)
    else:
        return None
    distances = abs((course.at(times) - course.amounts[-1]) * weights).max(axis=1) / swing
    if not (least := distances.min(initial=np.inf)) < _NEAR:
        return None
    latest = np.flatnonzero(distances <= min(max(5 * least, _SAME), _NEAR))[-1]
    return Return(float(end - times[latest]), float(distances[latest]))


def _crossings(course: Course, weights: Array, swing: float) -> Array:
    """Return the times at which the course went through the plane across it at its end."""
    offsets = (course.amounts - course.amounts[-1]) * weights
    normal, distances = -offsets[-2], abs(offsets).max(axis=1)
    heights = offsets @ normal
    steps = np.flatnonzero((heights[:-2] < 0) & (heights[1:-1] >= 0))
    is_far = distances > swing / 4
    last_far = len(distances) - 1 - int(is_far[::-1].argmax())
    steps = steps[(steps < last_far) & ~(is_far[steps] & is_far[steps + 1])]
    low, high = course.times[steps], course.times[steps + 1]
    below, above, times = heights[steps], heights[steps + 1], low
    for _ in range(4 if len(steps) else 0):  # This is the rule of false position.
        times = low + (high - low) * below / (below - above)
        height = (course.at(times) - course.amounts[-1]) * weights @ normal
        low, below = np.where(height < 0, times, low), np.minimum(height, 0) + below * (height >= 0)
        high, above = np.where(height < 0, high, times), np.where(height < 0, above, height)
    return np.asarray(times)


def polished(run: Run, turn: Course, period: float) -> Polished | None:
    """Return the cycle near one turn, and how far Newton's first step and all of them have led.

    The distances are shares of the swing. None says that there is no cycle, or no effort for it.
    """
    clock, (scales, swing) = run.dynamics.clock, scales_of(run, turn)
    anchor = turn.amounts[-1 if clock is not None else _ordinary_step(turn, scales)]
    swinging = run.rare & (turn.amounts.max(axis=0) > run.tiny) & (turn.amounts > 0).all(axis=0)
    least_amounts = np.where(swinging, turn.amounts.min(axis=0), scales + 1000 * run.tiny)
    orbits = PeriodicOrbits(
        run.flow,
        anchor,
        np.where(swinging, np.minimum(scales, anchor), scales),
        least_amounts,
        len(turn.times),
        run.effort,
        clock=clock,
        backward=run.backward,
    )
    if orbits.steps > run.effort.steps_left / 3:
        return None
    unit = swing if clock is None else max(swing, _NEAR)
    found = orbits.polish(period, max(unit / 2, _NEAR))
    if found is None:
        return None
    orbit, first_step, distance = found
    if clock is None and (np.ptp(orbit.course.amounts, axis=0) / scales).max() < swing / 3:
        return None  # It has shrunk toward a steady state.
    if (shorter := _part_that_repeats(run, orbit.course)) and shorter < 0.75 * period:
        again = polished(run, orbit.course.since(orbit.period - shorter), shorter)
        orbit = again[0] if again else orbit
    return Polished(orbit, first_step / unit, distance / unit)


def _part_that_repeats(run: Run, course: Course) -> float | None:
    """Return the period of a cycle that this one goes round several times."""
    last = last_return(run, course)
    return last.period if last and last.distance < _SAME else None


def _ordinary_step(turn: Course, scales: Array) -> int:
    """Return a step of median speed. In a spike the return is too sensitive to the period."""
    durations = np.diff(turn.times)
    order = np.argsort(abs(np.diff(turn.amounts, axis=0) / scales).max(axis=1) / durations)
    return int(order[durations[order].cumsum().searchsorted(turn.duration / 2)]) + 1


def _without_multipliers(run: Run, recent: Course, period: float) -> Orbit | None:
    """Return the last turn as the cycle, if the run has repeated it exactly for long enough."""
    turn = recent.since(run.time - period)
    (scales, swing), turns = scales_of(run, turn), int(recent.duration / period)
    # More turns than steps cannot have been followed: such a return is noise in a long step.
    if not _LEAST_TURNS <= turns <= len(recent.times):
        return None
    weights = run.dynamics.watched / scales
    times = run.time - period * np.arange(turns, 0, -1)
    if not run.dynamics.forcing:
        crossings = _crossings(recent, weights, swing)
        times = (
            crossings[abs(crossings - times[:, None]).argmin(axis=1)] if len(crossings) else times
        )
    drift = abs((recent.at(times) - run.amounts) * weights).max()
    if not drift < min(_DRIFT * turns, _ON_NEUTRAL) * swing or run.backward:
        return None
    turn = turn._replace(times=turn.times - (run.time - period), amounts=turn.amounts.copy())
    turn.amounts[0], turn.times[0] = run.course.at(np.array([run.time - period]))[0], 0.0
    return Orbit(turn, np.array([np.nan + 0j]))
