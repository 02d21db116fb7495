"""Ask each question about the long run in turn."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from ...algebra.effort import Effort
from ...crn.long_run import LongRunAnalysis
from ...crn.model import Model
from ...crn.steady_states import EffortLevel, SteadyStateAnalysis
from ...crn.time_limit import OutOfTimeError
from ...crn.witness import FreeRanges
from ..steady_states.count_and_capacity import analyze_steady_states
from .limit_cycle.question import with_limit_cycle
from .orbits.question import with_orbits
from .persistence.claims import with_persistence
from .thresholds.question import with_thresholds

_QUESTIONS: list[Callable[[LongRunAnalysis, Effort], LongRunAnalysis]] = [
    with_persistence,
    with_thresholds,
    with_orbits,
    with_limit_cycle,
]
"""Each gets what is known so far, obstacles included, and returns it with its own answer."""


def analyze_long_run(
    model: Model,
    level: EffortLevel,
    effort: Effort,
    states: SteadyStateAnalysis | None = None,
    free: FreeRanges | None = None,
) -> LongRunAnalysis:
    """Return what can be said about the long run, given the steady states if they are known."""
    if states is None:
        states = analyze_steady_states(model, level, effort, capacity=False, free=free)
    found = LongRunAnalysis(model, states, level)
    with suppress(OutOfTimeError):
        for ask in _QUESTIONS:
            found = ask(found, effort)
    return replace(found, out_of_time=not effort.seconds_left)
