"""The largest Lyapunov exponent of a run, which is positive if the run is irregular."""

import numpy as np

from ...numerics.course import Course
from ...numerics.functions import Array
from ...numerics.variational import in_turn, step_matrices
from .returns import scales_of
from .run import Run

_STRIDE, _GROUP = 2, 8
"""The steps of the run in one matrix, and the matrices between two looks at the disturbance."""
_PARTS, _LEAST_E_FOLDS = 4, 7.0
"""A disturbance must grow a thousandfold in each of four parts, so that no passing phase counts."""
_SAME_RANGE = 0.6
"""Each half of the course must swing by this share of the whole, or it still grows or fades."""


def lyapunov_exponent(run: Run) -> float | None:
    """Return the exponent over the later half of a run if it is clearly positive, and else None."""
    course, dynamics = run.later_half(), run.dynamics
    scales, _ = scales_of(run, course)
    swings = np.ptp(course.amounts, axis=0)
    kept = np.flatnonzero(dynamics.watched & (swings > run.tiny))
    halves = [np.ptp(half, axis=0) / swings for half in np.array_split(course.amounts, 2)]
    if len(kept) < 2 or np.median(np.minimum(*halves)[kept]) < _SAME_RANGE:
        return None

    def derivatives(amounts: Array) -> Array:
        jacobians = dynamics.field.at(amounts, effort=run.effort).jacobian[:, kept][..., kept]
        return np.asarray(np.nan_to_num(jacobians) * scales[kept] / scales[kept, None])

    span = _STRIDE * _GROUP
    groups = (len(course.times) - 2) // span // _PARTS
    # The disturbance is kept across the flow, since errors along it pile up in a stiff run.
    ends = span * np.arange(1, _PARTS * groups + 1)
    gaps = (course.times[ends + 1] - course.times[ends]) / 100
    along = (course.at(course.times[ends] + gaps) - course.at(course.times[ends] - gaps)) / scales
    along = along[:, kept] / np.linalg.norm(along[:, kept], axis=1, keepdims=True)
    along *= dynamics.clock is None
    disturbance, total = np.cos(np.arange(len(kept)) + 1.0), 0.0
    for first, directions in zip(ends[::groups] - span, np.split(along, _PARTS), strict=True):
        part = Course(*(array[first : first + groups * span + 1] for array in course))
        batches = step_matrices(part, derivatives, _STRIDE, run.effort)
        matrices = np.concatenate([batch for batch, _ in batches])
        products = in_turn(matrices.reshape(groups, _GROUP, len(kept), -1).swapaxes(0, 1))
        e_folds = 0.0
        for matrix, direction in zip(products, directions, strict=True):
            disturbance = matrix @ disturbance
            disturbance -= direction * (direction @ disturbance)
            disturbance /= (length := np.linalg.norm(disturbance))
            e_folds += np.log(length)
        if not e_folds > _LEAST_E_FOLDS:
            return None
        total += e_folds
    return float(total / (course.times[ends[-1]] - course.times[0]))
