"""A run that goes on in stretches, with tolerances that follow the sizes of its amounts."""

import numpy as np

from ....algebra.effort import Effort
from ...numerics.course import Course
from ...numerics.functions import Array, Mask
from .dynamics import Dynamics

TINY = 1e-6
"""An amount below this share of its peak has as good as run out."""

_TOLERANCE = 1e-7
_FLOOR = 1e-8
"""Below this share of its peak, the error of an amount is compared to that share instead."""
_UNKNOWN_PEAK = 1e-3
"""A variable that starts at zero is taken to reach this share of the least initial amount."""
_TRACE = 1e-100
"""The floor of a variable that multiplies itself, as it may come back from a mere trace."""
_LEAST_STEPS, _MOST_STEPS, _LONGER = 80, 5000, 10.0
"""A stretch ends after a quarter of the steps so far, within these bounds, or at such a multiple
of the time so far."""


class Run:
    """The run from some amounts, as far as it has been followed.

    Attributes
    ----------
    course, stretch : Course
        All of the run, and its last stretch.
    peaks : array
        The largest size of each amount so far.
    rare : array
        The variables that are followed down to traces.
    first_time : float
        The time in which the first amount changes by its own size, at the initial rates.
    """

    def __init__(
        self, dynamics: Dynamics, start: Array, effort: Effort, backward: bool = False
    ) -> None:
        self.dynamics, self.effort, self.backward = dynamics, effort, backward
        self.flow = dynamics.flow(start, effort)
        self.course = self.stretch = Course(np.zeros(1), start[None])
        self.peaks, self.rare = abs(start), np.zeros(len(start), bool)
        scales = dynamics.space.scales
        self._least_peaks = np.where(start != 0, abs(start), _UNKNOWN_PEAK * scales.min())
        speeds = abs(dynamics.field.at(start, effort=effort).change[0])
        self.first_time = float(1 / (speeds / np.maximum(abs(start), scales)).max())
        self._dipped = self.rare
        self.restart(start)

    @property
    def time(self) -> float:
        return float(self.course.times[-1])

    @property
    def amounts(self) -> Array:
        return np.asarray(self.course.amounts[-1])

    @property
    def tiny(self) -> Array:
        """For each variable, the amount below which it has as good as run out."""
        return np.maximum(TINY * self.peaks, _FLOOR * self._least_peaks)

    @property
    def has_failed(self) -> bool:
        return self._trajectory.has_failed

    def later_half(self) -> Course:
        """Return the later half of the steps."""
        first = len(self.course.times) // 2
        return Course(self.course.times[first:], self.course.amounts[first:])

    def restart(self, amounts: Array) -> None:
        """Go on from these amounts at the present time, with tolerances that suit the peaks."""
        sizes = np.maximum(self.peaks, self._least_peaks)
        self._floors, self._since = np.where(self.rare, _TRACE, _FLOOR) * sizes, self.time
        self._trajectory = self.flow.run(
            amounts,
            self.effort,
            relative=_TOLERANCE,
            absolute=_TOLERANCE * self._floors,
            backward=self.backward,
        )

    def advance(self) -> None:
        """Add one stretch to the course."""
        stretch = self._next_stretch()
        peaks = np.maximum(self.peaks, abs(stretch.amounts).max(axis=0))
        risen = np.maximum.accumulate(np.maximum(stretch.amounts, self.peaks))
        dipped = (stretch.amounts < TINY * risen).any(axis=0) & self.flow.nonnegative
        if (dipped & ~self._dipped).any():
            self._dipped = self._dipped | dipped
            if (rare := self._self_renewing(dipped, peaks) & ~self.rare).any():
                self.rare = self.rare | rare
                self.restart(self.amounts)
                stretch = self._next_stretch()
                peaks = np.maximum(self.peaks, abs(stretch.amounts).max(axis=0))
        self.stretch, self.course, self.peaks = stretch, self.course.followed_by(stretch), peaks
        is_too_fine = (self._floors < 1e-3 * _FLOOR * peaks) & (abs(self.amounts) < _FLOOR * peaks)
        if (is_too_fine & ~self.rare).any() and not self.has_failed:
            self.restart(self.amounts)

    def _next_stretch(self) -> Course:
        most = min(max(len(self.course.times) // 4, _LEAST_STEPS), _MOST_STEPS)
        until = max(_LONGER * self.time, self.first_time) - self._since
        times, amounts = self._trajectory.steps(until, most)
        times = np.r_[self.time, times[1:] + self._since]
        is_later = np.diff(times, prepend=-np.inf) > 0
        return Course(times[is_later], amounts[is_later])

    def _self_renewing(self, dipped: Mask, peaks: Array) -> Mask:
        """Return those of the variables that the others cannot make, but that make each other."""
        space, effort = self.dynamics.space, self.effort
        group = ~space.closure((~dipped & ~self.flow.absent)[None], effort)[0] & ~self.flow.absent
        some = self.course.amounts[:: 1 + len(self.course.times) // 4]
        states = np.vstack([np.where(group, peaks, some), peaks])
        while group.any():
            unmade = group & ~(space.field.at(states, effort=effort).gain > 0).any(axis=0)
            if not unmade.any():
                break
            group, states = group & ~unmade, states * ~unmade
        return np.asarray(group)
