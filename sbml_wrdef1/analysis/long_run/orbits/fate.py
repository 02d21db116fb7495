"""The fate of the run from a model's initial values."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ....algebra.effort import Effort
from ....crn.errors import LimitError
from ....crn.model import Model
from ....crn.orbits import Cycle, Fate
from ....crn.time_limit import OutOfTimeError
from ...numerics.functions import Array, quiet
from ...numerics.periodic_orbits import Orbit
from .dynamics import Dynamics
from .ending import Ending, follow, undefined_rates
from .forcing import reads_time
from .run import Run

_DECIMALS = 6
"""A multiplier has about so many right decimals."""


@quiet
def ending_from(dynamics: Dynamics, start: Array, effort: Effort) -> tuple[Ending, Run | None]:
    """Return how the run from these amounts ends, and the run itself if it could start."""
    if (missing := ~np.isfinite(start)).any():
        return Ending(Fate(hindrance="missing-start", ids=dynamics.ids(missing))), None
    if (undefined := ~np.isfinite(dynamics.field.at(start).rates[0])).any():
        return Ending(undefined_rates(dynamics.rate_ids, undefined)), None
    run = Run(dynamics, start, effort)
    fate, orbit = follow(run)
    period = float(dynamics.forcing.period) if dynamics.forcing else None
    return Ending(replace(fate, time=run.time, input_period=period), orbit), run


@quiet
def cycle_from(
    model: Model, effort: Effort, start: Mapping[str, float] | None = None
) -> Cycle | None:
    """Return the cycle on which a run of the reduced model ends, if one is found within the effort.

    `start` has amounts that replace the initial ones, and so may change the totals.
    """
    model = model if model.scope.dropped or model.scope.fixed else model.reduced
    kinetics = model.kinetics
    if kinetics is None or kinetics.graph is None or not kinetics.variables:
        return None
    try:
        dynamics = Dynamics(kinetics, effort, reads_time(model))
        pairs = zip(dynamics.field.variables, dynamics.space.start, strict=True)
        amounts = np.array([(start or {}).get(x, initial) for x, initial in pairs], float)
        orbit = None if dynamics.is_aperiodic else ending_from(dynamics, amounts, effort)[0].orbit
    except OutOfTimeError:
        raise
    except LimitError:
        return None
    return as_cycle(dynamics, orbit, reached=not start) if orbit else None


def as_cycle(dynamics: Dynamics, orbit: Orbit, *, reached: bool) -> Cycle:
    """Return an orbit as the result that users get."""
    is_amount = ~dynamics.space.signed
    point, lows, highs = (
        dynamics.named(np.where(is_amount, np.maximum(x, 0.0), x))
        for x in (orbit.course.amounts[0], *orbit.course.extremes())
    )
    others = (orbit.multipliers.round(_DECIMALS) + 0.0).tolist()
    multipliers = [1 + 0j] * (dynamics.clock is None) + others
    return Cycle(
        orbit.period,
        orbit.stable,
        point,
        {x: (lows[x], highs[x]) for x in point},
        tuple(multipliers) if np.isfinite(others).all() else (),
        reached,
    )
