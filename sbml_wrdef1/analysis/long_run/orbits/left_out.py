"""Which of the variables that no rate reads go on changing, once the others rest or repeat."""

import numpy as np

from ....algebra.effort import Effort
from ....crn.kinetics import Kinetics
from ...numerics.course import Course
from ...numerics.vector_field import VectorField
from .dynamics import Dynamics
from .forcing import CLOCK, with_clock

_UNBALANCED, _LASTING = 1e-2, 1e-6
"""A mean rate counts if it has these shares of the turnover, and of the largest rate on the way."""
_SAMPLES = 400


def drifts(
    whole: Kinetics, dynamics: Dynamics, way: Course, end: Course, effort: Effort
) -> dict[str, float]:
    """Return the mean rates that are not zero at the end, which is one point or one period.

    A variable whose rate reads another one that is left out has no known rate, and is not listed.
    """
    if whole.graph is None:
        return {}
    kept = dynamics.field.variables
    field = VectorField(with_clock(whole) if CLOCK in kept else whole, effort=effort)
    left_out = np.isin(field.variables, dynamics.left_out)
    shared = [x for x in kept if x in field.variables]
    last = end.at(
        np.linspace(0, end.duration, _SAMPLES, endpoint=False) if end.duration else end.times
    )
    rows = np.vstack([last, way.amounts[:: 1 + len(way.times) // _SAMPLES]])
    amounts = np.tile(np.where(left_out, np.nan, field.initial_amounts()[0]), (len(rows), 1))
    amounts[:, [*map(field.variables.index, shared)]] = rows[:, [*map(kept.index, shared)]]
    at = field.at(amounts)
    means, turnover = (x[: len(last)].mean(axis=0) for x in (at.change, at.gain + at.loss))
    least = np.maximum(_UNBALANCED * turnover, _LASTING * abs(at.change).max(axis=0))
    return {
        field.variables[i]: float(means[i]) for i in np.flatnonzero(left_out & (abs(means) > least))
    }
