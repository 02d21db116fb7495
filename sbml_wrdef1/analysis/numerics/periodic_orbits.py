"""A periodic orbit in a compatibility class as a system F(z) = 0, by multiple shooting.

The place z holds the free amounts, over their scales, at one or more equally spaced times of a
period. Then come the logarithm of the period, and the coordinate of a parameter if one is varied.
F says that the run from each of these points ends at the next. Its last equation fixes the phase:
the points move from their guesses only across the orbit.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...algebra.effort import Effort
from .course import Course
from .functions import Array, Indices, Mask, quiet
from .integration import Flow
from .linear_systems import eigenvalues
from .newton import Linearization, Settings, solutions
from .variational import in_turn, step_matrices

NEUTRAL = 2e-5
"""A multiplier whose size is this close to 1 cannot be told from one on the unit circle."""

_TOLERANCE = 1e-10
"""The integrator's error in one step. That of a whole period is about a hundred times as large."""
_FLOOR = 1e-2
"""Below this share of its scale, the error of an amount is compared to that share instead."""
_FINE_UP_TO = 16
"""With more free variables, the variational equation takes longer steps, as each costs more."""
_MOST_STEPS = 50_000
"""A run that needs more steps for one period is given up."""
_NEWTON = Settings(tolerance=2e-7, iterations=8, patience=2, damped=True)
"""Damping keeps the steps short along a family of neutral cycles, where F is singular."""


class Orbit(NamedTuple):
    """A periodic orbit, found numerically."""

    course: Course
    """One period, from time zero."""
    multipliers: NDArray[np.complex128]
    """The Floquet multipliers within the class, the largest first, without the 1 of the phase."""
    values: Array
    """Those of the field's parameters."""

    @property
    def period(self) -> float:
        return self.course.duration

    @property
    def stable(self) -> bool | None:
        """None if the largest multiplier is on the unit circle, or unknown."""
        largest = abs(self.multipliers).max(initial=0.0)
        return bool(largest < 1) if abs(largest - 1) > NEUTRAL else None


@dataclass(frozen=True)
class _Shot:
    """The run from one point of a place to the next, and the derivatives of its end."""

    course: Course
    derivatives: Array
    """By the scaled free amounts at its start, and by the parameter if one is varied."""
    log_volume: float
    """The logarithm of the determinant of those by the amounts, by Liouville's formula."""
    velocity: Array
    """That of the scaled free amounts at its end."""


class PeriodicOrbits:
    """The periodic orbits of a flow that have the totals of `anchor`, at the parameters' `values`.

    Parameters
    ----------
    scales : array
        For each variable, a positive amount by which it may be said to have moved far.
    points : int
        The points of a period in a place. One will do unless a multiplier is above a thousand.
    vary : callable, optional
        Takes the last coordinate to the value of the field's first parameter, and to its slope.
        The totals then follow that parameter as those of the initial amounts do.
    clock : int, optional
        The variable that stands for time in a forced model. There is then one point, whose phase is
        that of the anchor's clock, and the period stays as it is guessed.
    backward : bool
        Whether to follow the orbit back in time, which in a plane makes an unstable one attract.
    """

    def __init__(
        self,
        flow: Flow,
        anchor: Array,
        scales: Array,
        effort: Effort,
        *,
        values: Array | None = None,
        points: int = 1,
        vary: Callable[[float], tuple[float, float]] | None = None,
        clock: int | None = None,
        backward: bool = False,
    ) -> None:
        self._flow, self._anchor, self._scales, self._effort = flow, anchor, scales, effort
        self._points, self._vary, self._clock, self._backward = points, vary, clock, backward
        self._field = field = flow.field
        self._values = field.values if values is None else values
        self._solved = solved = field.reduction(np.where(flow.absent, 0.0, abs(anchor) + scales))
        is_free = ~flow.absent[solved.independent]
        if clock is not None:
            is_free &= solved.independent != clock
        self.free: Indices = solved.independent[is_free]
        """The variables whose amounts a place holds."""
        self._lift = np.zeros((field.size, len(self.free)))
        self._lift[self.free, np.arange(len(self.free))] = 1.0
        self._lift[solved.dependent] = solved.link[:, is_free]
        self._lift *= scales[self.free] * ~flow.absent[:, None]
        self._totals = field.totals(self._values)[0][0] if vary else None

    def place(self, amounts: Array, period: float, coordinate: float | None = None) -> Array:
        """Return the place of a row of amounts for each point, a period, and any coordinate."""
        scaled = np.atleast_2d(amounts)[:, self.free] / self._scales[self.free]
        return np.r_[scaled.ravel(), np.log(period), [] if coordinate is None else [coordinate]]

    def linearize(
        self, places: Array, guesses: Array
    ) -> tuple[Linearization, Callable[[int], Orbit | None]]:
        """Return F at a batch of places, and the orbit of each row. This is `Curve.linearize`."""
        rows = [self._linearized(*pair) for pair in zip(places, guesses, strict=True)]
        residuals, jacobians, orbits = zip(*rows, strict=True)
        return Linearization(np.array(residuals), np.array(jacobians)), lambda i: orbits[i]()

    @quiet
    def polish(self, guess: Array, reach: float) -> tuple[Orbit, float, float] | None:
        """Return the orbit within reach of a guess, and how far the first and all steps led.

        The parameter is not varied. None says that Newton's method has found no orbit there.
        """
        latest: list[Callable[[int], Orbit | None]] = []
        distances: list[float] = []

        def system(places: Array, _: Indices) -> Linearization:
            at, orbit = self.linearize(places, guess[None])
            latest[:] = [orbit]
            distances.append(float(abs(places - guess).max()))
            return at

        def is_near(places: Array, _: Indices) -> Mask:
            return np.asarray(abs(places - guess).max(axis=1) <= reach)

        for _ in solutions(system, guess[None], self._effort, _NEWTON, allowed=is_near):
            if orbit := latest[0](0):
                return orbit, distances[:2][-1], distances[-1]
        return None

    @quiet
    def _linearized(
        self, place: Array, guess: Array
    ) -> tuple[Array, Array, Callable[[], Orbit | None]]:
        n, count = len(self.free), self._points
        size = n * count
        residuals, jacobian = np.full(size + 1, np.nan), np.zeros((size + 1, len(place)))
        values, slope, shift, by_value = self._parameter(place)
        points, duration = place[:size].reshape(count, n), float(np.exp(place[size])) / count
        origin = self._anchor[self.free] / self._scales[self.free]
        shots = []
        for i, point in enumerate(points):
            start = self._anchor + shift + self._lift @ (point - origin)
            start[self.free] = point * self._scales[self.free]  # A tiny amount keeps its digits.
            if (shot := self._shoot(start, duration, values, by_value)) is None:
                return residuals, jacobian, lambda: None
            shots.append(shot)
            own, following = (slice(j * n, (j + 1) * n) for j in (i, (i + 1) % count))
            end = shot.course.amounts[-1, self.free] / self._scales[self.free]
            residuals[own] = end - place[following]
            jacobian[own, own] += shot.derivatives[:, :n]
            jacobian[own, following] -= np.eye(n)
            jacobian[own, size] = shot.velocity * duration
            jacobian[own, size + 1 :] = shot.derivatives[:, n:] * slope
            jacobian[size, following] = shot.velocity
        if self._clock is not None:
            jacobian[size] = np.arange(len(place)) == size
        jacobian[size] /= np.linalg.norm(jacobian[size])
        residuals[size] = jacobian[size] @ (place - guess)
        return residuals, jacobian, lambda: self._orbit(shots, values)

    def _parameter(self, place: Array) -> tuple[Array, float, Array, Array]:
        """Return the values, the first one's slope, and how it moves the dependent amounts.

        That is by how much it has moved them from the anchor, and their derivatives by it.
        """
        shift, by_value = np.zeros((2, self._field.size))
        if self._vary is None:
            return self._values, 0.0, shift, by_value
        values, solved = self._values.copy(), self._solved
        values[0], slope = self._vary(float(place[-1]))
        totals, slopes = self._field.totals(values)
        shift[solved.dependent] = solved.mixing @ (totals[0] - self._totals)
        by_value[solved.dependent] = solved.mixing @ slopes[0, :, 0]
        return values, slope, shift, by_value

    def _shoot(self, start: Array, duration: float, values: Array, by_value: Array) -> _Shot | None:
        effort, n = self._effort, len(self.free)
        absolute = _TOLERANCE * _FLOOR * self._scales
        run = self._flow.run(
            start,
            effort,
            relative=_TOLERANCE,
            absolute=absolute,
            values=values,
            backward=self._backward,
        )
        course = run.steps(duration, _MOST_STEPS)
        if run.has_failed or not course.times[-1] >= duration > 0:
            return None
        course.amounts[-1], course.times[-1] = run.within_last_step(duration), duration
        factors = (-1 if self._backward else 1) / self._scales[self.free]

        def derivatives(amounts: Array) -> Array:
            at = self._field.at(amounts, values, effort)
            rows = np.nan_to_num(at.derivatives[:, self.free], posinf=0, neginf=0)
            rows *= factors[:, None]
            jacobians = rows[..., : self._field.size]
            if self._vary is None:
                return np.asarray(jacobians @ self._lift)
            by_parameter = rows[..., self._field.size] + jacobians @ by_value
            return np.concatenate([jacobians @ self._lift, by_parameter[..., None]], axis=2)

        batches = step_matrices(course, derivatives, 2 if n <= _FINE_UP_TO else 4, effort)
        products, traces = zip(*[(in_turn(m), t.sum()) for m, t in batches], strict=True)
        velocity = self._field.at(course.amounts[-1], values, effort).change[0, self.free] * factors
        return _Shot(course, in_turn(np.array(products))[:n], sum(traces), velocity)

    @quiet
    def _orbit(self, shots: list[_Shot], values: Array) -> Orbit:
        n, course = len(self.free), shots[0].course
        for shot in shots[1:]:
            later = Course(shot.course.times + course.times[-1], shot.course.amounts)
            course = course.followed_by(later)
        matrices = [shot.derivatives[:, :n] for shot in shots]
        if self._clock is None:
            # The flow takes the velocity to itself. What it does across it gives the others.
            across = [np.linalg.qr(s.velocity[:, None], "complete")[0][:, 1:] for s in shots]
            matrices = [across[i].T @ m @ across[i - 1] for i, m in enumerate(matrices)]
        if len(matrices[0]) == 1:
            multipliers = np.exp([sum(shot.log_volume for shot in shots) + 0j])
        else:
            [multipliers] = eigenvalues(in_turn(np.array(matrices))[None], self._effort)
        if self._backward:
            multipliers = np.where(multipliers == 0, np.inf, 1 / multipliers)
            course = Course(course.times[-1] - course.times[::-1], course.amounts[::-1])
        return Orbit(course, multipliers[np.argsort(-abs(multipliers), kind="stable")], values)
