"""Following a run until it is clear how it ends."""

from collections.abc import Callable
from contextlib import suppress
from itertools import compress
from typing import NamedTuple

import numpy as np

from ....crn.errors import LimitError
from ....crn.orbits import Fate
from ....crn.time_limit import OutOfTimeError
from ...numerics.functions import Mask, quiet
from ...numerics.periodic_orbits import Orbit
from .chaos import lyapunov_exponent
from .growth import blows_up, growing, stopped_by_rounding
from .rest import Rest, RestWatch
from .returns import LEAST_SWING, ReturnWatch
from .run import Run

_STEPS_BEFORE_CHAOS = 16_000
"""A run is tested for chaos after so many steps, about 150 turns, and whenever they double."""
_LONG_STRETCH, _NO_PROGRESS = 1000, 1e-3
"""A run stalls if it crawls for so many steps, and they add only this share to the time."""


class Ending(NamedTuple):
    fate: Fate
    orbit: Orbit | None = None


@quiet
def follow(run: Run, may_stop: Callable[[], bool] = bool) -> Ending:
    """Return how the run ends, or what kept that from being told within its effort.

    If `may_stop` says after a stretch that the rest is of no interest, the fate stays open.
    """
    returns = ReturnWatch(run)
    try:
        fate, orbit = _followed(run, returns, may_stop)
    except LimitError as error:
        return Ending(_growth(run, is_stuck=True) or stopped_by(error))
    has_left = fate.kind == "settles" or (orbit is not None and orbit.stable is not False)
    return Ending(Fate(hindrance="edge") if returns.was_on_edge and has_left else fate, orbit)


def stopped_by(error: LimitError) -> Fate:
    """Return the open fate of a run that has reached a limit."""
    return Fate(hindrance="time" if isinstance(error, OutOfTimeError) else "steps")


def _followed(run: Run, returns: ReturnWatch, may_stop: Callable[[], bool]) -> Ending:
    dynamics, rests, next_chaos_test = run.dynamics, RestWatch(run), _STEPS_BEFORE_CHAOS
    while True:
        if run.first_time < np.inf:
            run.advance()
        if may_stop():
            return Ending(Fate())
        if fate := _growth(run, is_stuck=run.has_failed or run.crawls):
            return Ending(fate)
        if not dynamics.forcing and (rest := rests.rest()):
            return Ending(_at_rest(run, rest))
        if run.has_failed or run.time == np.inf or _stalls(run):
            return Ending(_failure(run))
        if orbit := returns.cycle():
            return _on_cycle(run, orbit)
        if len(run.course.times) >= next_chaos_test:
            next_chaos_test *= 2
            if exponent := lyapunov_exponent(run):
                return Ending(Fate("irregular", lyapunov_exponent=exponent))


def _at_rest(run: Run, rest: Rest) -> Fate:
    if rest.kind == "centre":
        return Fate(hindrance="centre")
    if rest.kind == "neutral" and (ids := run.dynamics.ids(stopped_by_rounding(run))):
        return Fate("grows", ids=ids)
    return Fate("settles", run.dynamics.named(rest.amounts), unstable=rest.kind == "unstable")


def _growth(run: Run, is_stuck: bool) -> Fate | None:
    if not (ids := run.dynamics.ids(chosen := growing(run, is_stuck))):
        return None
    falls = bool((run.later_half().amounts[:, chosen] < 0).all())
    fate = Fate("grows", ids=ids, blows_up=blows_up(run), falls=falls)
    with suppress(LimitError):
        if not (lost := run.lost & run.rare).any() or not run.can_multiply(lost):
            return fate
    return Fate(hindrance="traces", ids=run.dynamics.ids(lost))


def _stalls(run: Run) -> bool:
    is_long = len(run.stretch.times) > _LONG_STRETCH
    return is_long and run.stretch.duration < _NO_PROGRESS * run.time and run.crawls


def _failure(run: Run) -> Fate:
    """Return a fate that names the rates without a value just ahead, or the fastest variable."""
    dynamics, last = run.dynamics, run.course.amounts[-2:]
    ahead = last[-1] + np.array([[0], [1], [1e3]]) * (last[-1] - last[0])
    at = dynamics.field.at(np.where(run.flow.nonnegative, np.maximum(ahead, 0), ahead))
    if (undefined := np.asarray(np.isnan(at.rates).any(axis=0))).any():
        return undefined_rates(dynamics.rate_ids, undefined)
    speeds = abs(at.change[0]) / (abs(run.amounts) + run.tiny) * dynamics.watched
    fastest = dynamics.ids(speeds == speeds.max())[:1]
    return Fate(hindrance="fails" if run.has_failed else "stalls", ids=fastest)


def undefined_rates(ids: list[str], undefined: Mask) -> Fate:
    """Return the fate of a run that cannot go on, as these rates have no value."""
    return Fate(hindrance="undefined", ids=(*dict.fromkeys(compress(ids, undefined)),))


def _on_cycle(run: Run, orbit: Orbit) -> Ending:
    """Return the ending on a cycle. That of a forced model is rest, if the input moves nothing."""
    amounts, dynamics = orbit.course.amounts, run.dynamics
    sizes = abs(amounts).max(axis=0)
    moves = np.ptp(amounts, axis=0) > LEAST_SWING / 1000 * sizes + run.tiny
    if not (moves & dynamics.watched).any():
        state = np.where(sizes < run.tiny, 0.0, amounts[0])
        return Ending(Fate("settles", dynamics.named(state), unstable=orbit.stable is False))
    return Ending(Fate("oscillates", dynamics.named(amounts[0]), orbit.period), orbit)
