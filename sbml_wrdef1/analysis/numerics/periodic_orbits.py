"""A periodic orbit in a compatibility class as a system F(z) = 0, by shooting.

The place z holds the free amounts at one point of the orbit, over their scales, and then the
logarithm of the period. F says that the run from this point returns to it after the period. Its
last equation fixes the phase: the point moves from its guess only across the orbit.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...algebra.effort import Effort
from .course import Course
from .functions import FUNCTIONS, Array, Indices, Mask, quiet
from .integration import Flow
from .linear_systems import eigenvalues
from .newton import Linearization, Settings, solutions
from .variational import in_turn, matrix_steps, step_matrices

NEUTRAL = 2e-5
"""A multiplier whose size is this close to 1 cannot be told from one on the unit circle."""

_MOST_ERROR = 0.02
"""No multiplier further from 1 counts as neutral, however ill-conditioned the phase is."""
_TOLERANCE = 1e-10
"""The integrator's error in one step. That of a whole period is about a hundred times as large."""
_FLOOR = 1e-2
"""Below this share of its least amount, the error of a variable is compared to that instead."""
_FINE_UP_TO = 16
"""With more free variables, the variational equation takes longer steps, as each costs more."""
_MISSED_JUMP = 1e-3
"""The flow takes the velocity to itself. Derivatives that miss it by this share passed a jump."""
_DIFFERENCE = 1e-4
"""The step of a central difference of the flow, in the scales."""
_UNCHANGED = 1e-5
"""After a step of Newton's method that is this short, the last derivatives still hold."""
_MORE_STEPS, _SPARE_STEPS = 6, 1000
"""A period may take this multiple of the steps of a looser run, and a few more. With yet more,
rounding errors keep the integrator from the tolerance."""
_NEWTON = Settings(tolerance=2e-7, iterations=8, patience=2, damped=True)
"""Damping keeps the steps short along a family of neutral cycles, where F is singular."""


class Orbit(NamedTuple):
    """A periodic orbit, found numerically."""

    course: Course
    """One period, from time zero."""
    multipliers: NDArray[np.complex128]
    """The Floquet multipliers within the class, the largest first, without the 1 of the phase."""
    error: float = 0.0
    """How far that 1 came out from 1, which shows the error of another multiplier near it."""

    @property
    def period(self) -> float:
        return self.course.duration

    @property
    def stable(self) -> bool | None:
        """None if the largest multiplier is on the unit circle, or unknown."""
        largest = abs(self.multipliers).max(initial=0.0)
        margin = max(NEUTRAL, min(5 * self.error, _MOST_ERROR))
        return bool(largest < 1) if abs(largest - 1) > margin else None


class Polished(NamedTuple):
    """An orbit, and how far the first step of Newton's method and all its steps have led."""

    orbit: Orbit
    first_step: float
    distance: float


class _Shot(NamedTuple):
    """The run from a place for its period. The rest is about the scaled free amounts at its end."""

    course: Course
    velocity: Array
    derivatives: Array
    log_volume: float
    """The logarithm of their determinant, by Liouville's formula. It holds however small."""


class PeriodicOrbits:
    """The periodic orbits of a flow that have the totals of the amounts `anchor`.

    Parameters
    ----------
    scales, least_amounts : array
        For each variable, a positive amount by which it may be said to have moved far, and the
        amount down to which the runs must be accurate.
    run_steps : int
        The steps in which a looser run went through about one period.
    clock : int, optional
        The variable that stands for time in a forced model. The phase is then that of the anchor's
        clock, and the period stays as it is guessed.
    backward : bool
        Whether to follow the orbit back in time, which in a plane makes an unstable one attract.
    """

    def __init__(
        self,
        flow: Flow,
        anchor: Array,
        scales: Array,
        least_amounts: Array,
        run_steps: int,
        effort: Effort,
        *,
        clock: int | None = None,
        backward: bool = False,
    ) -> None:
        self._flow, self._field, self._anchor, self._effort = flow, flow.field, anchor, effort
        self._clock, self._backward, self._run_steps = clock, backward, run_steps
        self._absolute = _TOLERANCE * _FLOOR * least_amounts
        solved = flow.field.reduction(np.where(flow.absent, 0.0, abs(anchor) + scales))
        is_free = ~flow.absent[solved.independent] & (solved.independent != clock)
        self._free: Indices = solved.independent[is_free]
        self._scales = scales[self._free]
        self._lift = np.zeros((len(anchor), len(self._free)))
        """It takes a change of the scaled free amounts to that of all amounts."""
        self._lift[self._free, np.arange(len(self._free))] = 1.0
        self._lift[solved.dependent] = solved.link[:, is_free]
        self._lift *= self._scales * ~flow.absent[:, None]

    @property
    def steps(self) -> int:
        """About the effort of the derivatives of F."""
        return self._run_steps * matrix_steps(len(self._free)) // 2

    @quiet
    def polish(self, period: float, reach: float) -> Polished | None:
        """Return the orbit within reach of the anchor and of this period, if one is found."""
        guess = np.append(self._anchor[self._free] / self._scales, np.log(period))
        shots: list[_Shot] = []
        visited: list[Array] = []

        def system(places: Array, _: Indices) -> Linearization:
            is_same = bool(shots) and abs(places[0] - visited[-1]).max() < _UNCHANGED
            visited.append(places[0])
            if (course := self._course(places[0])) is None:
                shot = None
            else:
                shot = (
                    shots[0]._replace(course=course) if is_same else self._shot(course, places[0])
                )
            if shot is None:
                return Linearization(places * np.nan, np.eye(len(guess))[None])
            shots[:] = [shot]
            return self._linearized(shot, places[0], guess)

        def is_near(places: Array, _: Indices) -> Mask:
            return np.asarray(abs(places - guess).max(axis=1) <= reach)

        for _ in solutions(system, guess[None], self._effort, _NEWTON, allowed=is_near):
            first, last = abs(np.array([visited[:2][-1], visited[-1]]) - guess).max(axis=1)
            return Polished(self._orbit(shots[0]), first, last)
        return None

    def _linearized(self, shot: _Shot, place: Array, guess: Array) -> Linearization:
        n = len(self._free)
        jacobian = np.eye(n + 1)
        jacobian[:n, :n] = shot.derivatives - np.eye(n)
        if self._clock is None:
            jacobian[:n, n] = shot.velocity * shot.course.duration
            jacobian[n] = np.append(shot.velocity / np.linalg.norm(shot.velocity), 0.0)
        residuals = np.append(self._end(shot.course) - place[:n], jacobian[n] @ (place - guess))
        # If only the period is off, the point stays, or it would slide along a neutral family.
        along, miss = jacobian[n, :n], residuals[:n]
        across = np.linalg.norm(miss - along * (along @ miss))
        is_on_it = (
            self._clock is None and (place == guess)[:n].all() and across < _NEWTON.tolerance / 2
        )
        weights = np.append(np.full(n, float(not is_on_it)), 1.0)
        return Linearization(residuals[None], jacobian[None], weights[None])

    def _course(self, place: Array) -> Course | None:
        start = self._anchor + self._lift @ (place[:-1] - self._anchor[self._free] / self._scales)
        period = float(np.exp(place[-1]))
        run = self._flow.run(
            start,
            self._effort,
            relative=_TOLERANCE,
            absolute=self._absolute,
            backward=self._backward,
        )
        course = run.steps(period, _MORE_STEPS * self._run_steps + _SPARE_STEPS)
        if run.has_failed or not course.times[-1] >= period > 0:
            return None
        course.amounts[-1], course.times[-1] = run.within_last_step(period), period
        return course

    def _end(self, course: Course) -> Array:
        return np.asarray(course.amounts[-1, self._free] / self._scales)

    def _shot(self, course: Course, place: Array) -> _Shot | None:
        field, effort, free = self._field, self._effort, self._free
        factors = (-1 if self._backward else 1) / self._scales

        def jacobians(amounts: Array) -> Array:
            rows = np.nan_to_num(field.at(amounts, effort=effort).jacobian[:, free], False, 0, 0, 0)
            return np.asarray((rows * factors[:, None]) @ self._lift)

        batches = step_matrices(course, jacobians, 2 if len(free) <= _FINE_UP_TO else 4, effort)
        products, traces = zip(*[(in_turn(m), t.sum()) for m, t in batches], strict=True)
        leaving, arriving = (
            field.at(course.amounts[[0, -1]], effort=effort).change[:, free] * factors
        )
        shot = _Shot(course, arriving, in_turn(np.array(products)), sum(traces))
        miss = abs(shot.derivatives @ leaving - arriving).max() / abs(arriving).max()
        if self._clock is None and miss > _MISSED_JUMP and self._may_jump():
            return self._by_differences(shot, place)
        return shot

    def _may_jump(self) -> bool:
        steps = self._field.operations.steps
        return any(FUNCTIONS[steps[i].name].partials is None for i in self._field.tape.computed)

    def _by_differences(self, shot: _Shot, place: Array) -> _Shot | None:
        """Return the shot with derivatives that are right where a rate jumps, at a higher cost."""
        columns = []
        for step in _DIFFERENCE * np.eye(len(place))[:-1]:
            ahead, behind = self._course(place + step), self._course(place - step)
            if ahead is None or behind is None:
                return None
            columns.append((self._end(ahead) - self._end(behind)) / (2 * _DIFFERENCE))
        derivatives = np.array(columns).T
        return shot._replace(derivatives=derivatives, log_volume=np.linalg.slogdet(derivatives)[1])

    def _orbit(self, shot: _Shot) -> Orbit:
        course, matrix, error = shot.course, shot.derivatives, 0.0
        if self._clock is None:
            # The flow takes the velocity to itself. What it does across it gives the others.
            across = np.linalg.qr(shot.velocity[:, None], "complete")[0][:, 1:]
            along = shot.velocity / np.linalg.norm(shot.velocity)
            error = float(abs(along @ matrix @ along - 1))
            matrix = across.T @ matrix @ across
        if len(matrix) == 1:
            multipliers, error = np.exp([shot.log_volume + 0j]), 0.0
        else:
            [multipliers] = eigenvalues(matrix[None], self._effort)
        if self._backward:
            multipliers = np.where(multipliers == 0, np.inf, 1 / multipliers)
            course = Course(course.times[-1] - course.times[::-1], course.amounts[::-1])
        return Orbit(course, multipliers[np.argsort(-abs(multipliers), kind="stable")], error)
