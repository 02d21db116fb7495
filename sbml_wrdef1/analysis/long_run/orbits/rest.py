"""Whether a run has come to rest. Slow drifts and a stay beside a saddle look like rest too."""

from copy import copy
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...numerics.functions import Array, Indices, Mask
from ...numerics.linear_systems import eigenvalues
from ...numerics.newton import Linearization, Settings, newton
from ...steady_states.search.simulation import escape
from .run import TINY, Run

_STILL = 3e-3
"""A run is still if no amount changes by this share while the time doubles."""
_NEWTON = Settings(tolerance=1e-11, step_tolerance=1e-7, least_iterations=1, iterations=6)
_BALANCED = 1e-11
"""Gain and loss cancel if they differ by this share."""
_WAIT_IF_BALANCED, _WAIT = 1e3, 1e24
"""Where no stable state is near, a run must stay still for such a factor in time."""
_WAIT_IF_STUCK, _MOTIONLESS = 30.0, 1e-7
"""This factor will do for a run that cannot go on, if it changes by no more than this share."""
_ROUNDING, _CENTRE = 1e-13, 1e-8
"""A real part is noise below this share of the largest eigenvalue, or of its own size."""
_CLEARLY_GROWING = 1e-9
"""Beside a line of states, a real part must have this share of the largest eigenvalue to count."""
_CIRCLING = 1e3
"""An imaginary part must be so many times larger again, as a double zero splits by rounding."""
_OVERDUE = 300.0
"""A run that has not left a saddle after so many e-folds is held by the integrator's long steps."""
_NUDGE, _MOST_NUDGES = 0.1, 4
"""It is then moved by this share of the way that `escape` gives, but only so many times."""


class Rest(NamedTuple):
    """A steady state, and what its eigenvalues say. At a centre the rest may be an artefact, as
    the integrator's long steps damp a faint oscillation."""

    amounts: Array
    kind: Literal["stable", "neutral", "centre", "unstable"]


class RestWatch:
    """Looks at a run after each stretch, and remembers since when it has been still."""

    def __init__(self, run: Run) -> None:
        self._run, self._moved_until, self._nudges = run, run.first_time, 0

    def rest(self) -> Rest | None:
        """Return where the run rests, if it does. One that only lingers may be moved on."""
        run = self._run
        x, recent = run.amounts, run.course.since(run.time / 2).amounts
        swings, sizes = np.ptp(recent, axis=0), abs(x) + run.tiny
        is_invading = run.rare & run.resolved & (x > (1 + _STILL) * recent[0]) & (recent[0] > 0)
        if (swings > _STILL * sizes).any() or is_invading.any():
            self._moved_until = max(run.time, run.first_time)
            return None
        fading = (abs(x) < run.tiny) & (
            (abs(x) <= 0.99 * abs(recent[0])) | (abs(x) < TINY * run.tiny)
        )
        if (state := self._polished(sizes)) is not None:
            state = self._without(fading, state)
            values = self._eigenvalues(state)
            if (values.real < -_ROUNDING * abs(values).max(initial=0.0)).all():
                return Rest(state, "stable")
        at = run.dynamics.field.at(x, effort=run.effort)
        is_balanced = (fading | (abs(at.change) <= _BALANCED * (at.gain + at.loss))).all()
        waited = run.time / self._moved_until
        wait = _WAIT_IF_BALANCED if is_balanced else _WAIT
        if run.has_failed or run.crawls:  # Very long steps fail where the states are not isolated.
            wait = _WAIT_IF_STUCK if (swings <= _MOTIONLESS * sizes).all() else wait**0.5
        if waited < wait and run.first_time < np.inf:
            return None
        return self._unless_it_leaves(self._without(fading, x))

    def _unless_it_leaves(self, state: Array) -> Rest | None:
        run = self._run
        values = self._eigenvalues(state)
        rate, noise = values.real.max(initial=0.0), _CLEARLY_GROWING * abs(values).max(initial=0.0)
        if not rate > noise:
            circles = ((values.real == 0) & (abs(values.imag) > _CIRCLING * noise)).any()
            has_moved = (np.ptp(run.course.amounts, axis=0) > _BALANCED * run.peaks).any()
            return Rest(state, "centre" if circles and has_moved else "neutral")
        space = copy(run.dynamics.space)
        space.start = run.course.amounts[0]
        if (
            run.first_time == np.inf
            or (away := escape(space, state, run.peaks, run.effort)) is None
        ):
            return Rest(state, "unstable")
        if rate * run.time > _OVERDUE and self._nudges < _MOST_NUDGES:
            self._nudges += 1
            run.revive(state + _NUDGE * (away - state))
        return None

    def _without(self, fading: Mask, x: Array) -> Array:
        """Return the amounts with zero for those that fade, unless the others keep making them."""
        if not fading.any():
            return x
        present = self._run.dynamics.space.closure(~fading[None], self._run.effort, x[None])[0]
        return np.where(present & ~(fading & self._run.flow.nonnegative & (x < 0)), x, 0.0)

    def _polished(self, sizes: Array) -> Array | None:
        """Return the steady state of the run's class that is very near, if there is one."""
        run, field = self._run, self._run.dynamics.field
        x, held = run.amounts, run.flow.absent
        solved = field.reduction(np.where(held, 0.0, sizes))

        def system(points: Array, _: Indices) -> Linearization:
            at = field.at(points * sizes, effort=run.effort)
            residuals, matrix = at.change[0].copy(), np.nan_to_num(at.jacobian[0], posinf=0)
            residuals[solved.dependent] = solved.laws @ (points[0] * sizes - x)
            matrix[solved.dependent] = solved.laws
            matrix *= sizes
            matrix[held] = matrix[:, held] = residuals[held] = 0.0
            matrix[held, held] = 1.0
            norms = abs(matrix).max(axis=1)
            return Linearization((residuals / norms)[None], (matrix / norms[:, None])[None])

        def is_near(points: Array, _: Indices) -> Mask:
            return np.asarray(abs(points - x / sizes).max(axis=1) <= 3 * _STILL)

        [point], [converged] = newton(
            system, (x / sizes)[None], run.effort, _NEWTON, allowed=is_near
        )
        return point * sizes if converged else None

    def _eigenvalues(self, state: Array) -> NDArray[np.complex128]:
        """Return the eigenvalues within the class, without those of what is absent."""
        run, field = self._run, self._run.dynamics.field
        sizes = np.where(run.flow.absent, 0.0, abs(state) + run.tiny)
        solved = field.reduction(sizes)
        jacobian = field.at(state, effort=run.effort).jacobian[0]
        if not np.isfinite(jacobian).all():  # A root has no slope at zero, but has one beside it.
            jacobian = field.at(np.where(state == 0, sizes, state), effort=run.effort).jacobian[0]
        felt = ~run.flow.absent[solved.independent]
        matrix = solved.within_class(np.where(run.flow.absent, 0.0, jacobian))[np.ix_(felt, felt)]
        if not len(matrix):
            return np.zeros(0, np.complex128)
        [values] = eigenvalues(matrix[None] * (-1 if run.backward else 1), run.effort)
        values.real[abs(values.real) < _CENTRE * abs(values)] = 0.0
        return np.asarray(values)
