"""A run that goes on in stretches, with tolerances that follow the sizes of its amounts."""

from copy import copy

import numpy as np

from ....algebra.effort import Effort
from ...numerics.course import Course
from ...numerics.functions import Array, Mask
from ...numerics.linear_systems import eigenvalues
from .dynamics import Dynamics

TINY = 1e-6
"""An amount below this share of its peak has as good as run out."""

_TOLERANCE = 1e-7
_FLOOR = 1e-8
"""Below this share of its peak, the error of an amount is compared to that share instead."""
_UNKNOWN_PEAK = 1e-3
"""A variable that starts at zero is taken to reach this share of the least initial amount."""
_TRACE = 1e-60
"""The floor of a variable that multiplies itself, as it may come back from a mere trace."""
_BELOW_ZERO = 0.01
"""An amount is clearly negative at this share of its floor."""
_CRAWLING = 300
"""A stretch of so many steps crawls if it is short and no amount turns. LSODA is then often stuck
with the wrong method, which a fresh start mends."""
_LOOKS = 6
"""At so many points of a stretch it is tested whether what has run out could multiply again."""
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
    lost : array
        The variables that have fallen too low to follow, and that the others cannot make. They are
        held at zero, though a true run keeps traces of them.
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
        self.lost = self._dipped = self._low = self.rare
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

    @property
    def crawls(self) -> bool:
        """Whether the last stretch took many steps for little time, without oscillating."""
        is_short = self.stretch.duration < self.time / 4
        return len(self.stretch.times) >= _CRAWLING and is_short and not self._turns()

    @property
    def resolved(self) -> Mask:
        """The variables that are now large enough to have right digits."""
        return np.asarray(abs(self.amounts) > self._floors)

    def revive(self, amounts: Array) -> None:
        """Go on from amounts at which what was lost may be present again."""
        self.lost = self.lost & (amounts == 0)
        self.restart(amounts)

    def later_half(self) -> Course:
        """Return the later half of the steps."""
        first = len(self.course.times) // 2
        return Course(self.course.times[first:], self.course.amounts[first:])

    def restart(self, amounts: Array) -> None:
        """Go on from these amounts at the present time, with tolerances that suit the peaks."""
        sizes = np.maximum(self.peaks, self._least_peaks)
        self._floors, self._since = np.where(self.rare, _TRACE, _FLOOR) * sizes, self.time
        flow = copy(self.flow)
        flow.absent = flow.absent | self.lost
        self._trajectory = flow.run(
            amounts * ~self.lost,
            self.effort,
            relative=_TOLERANCE,
            absolute=_TOLERANCE * self._floors,
            backward=self.backward,
        )

    def advance(self) -> None:
        """Add one stretch to the course."""
        most = min(max(len(self.course.times) // 4, _LEAST_STEPS), _MOST_STEPS)
        until = max(_LONGER * self.time, self.first_time) - self._since
        times, amounts = self._trajectory.steps(until, most)
        times = np.r_[self.time, times[1:] + self._since]
        if count := self._steps_above_zero(amounts):
            times, amounts = times[:count], amounts[:count]
        is_later = np.diff(times, prepend=-np.inf) > 0
        self.stretch = Course(times[is_later], amounts[is_later])
        self.course = self.course.followed_by(self.stretch)
        risen = np.maximum.accumulate(np.maximum(abs(amounts), self.peaks))
        self.peaks = risen[-1]
        dipped = np.asarray((amounts < TINY * risen).any(axis=0))
        if (returning := self._returning(dipped)).any():
            self._go_back_for(returning)
        elif count:
            self.restart(np.where(self.flow.nonnegative, np.maximum(self.amounts, 0), self.amounts))
        elif not self.has_failed and (self._loses_some() or self.crawls or self._is_too_fine()):
            self.restart(self.amounts)

    def _turns(self) -> bool:
        """Return whether an amount has gone both up and down in the last stretch."""
        amounts = self.stretch.amounts
        swings = np.ptp(amounts, axis=0) - abs(amounts[-1] - amounts[0])
        return bool((swings > 100 * _TOLERANCE * abs(amounts[-1]) + self.tiny).any())

    def _steps_above_zero(self, amounts: Array) -> int:
        """Return the number of points before an error takes an amount below zero, or 0 if none.

        From there a loss such as x² would lead it further down, as if it grew without bound.
        """
        below = (amounts < -_BELOW_ZERO * self._floors) & self.flow.nonnegative & ~self.rare
        if not below.any() or not (count := int(below.any(axis=1).argmax())):
            return 0
        clipped = np.where(self.flow.nonnegative, np.maximum(amounts[count], 0), amounts[count])
        rates = self.dynamics.field.at(clipped, effort=self.effort).change[0, below[count]]
        return count if ((-rates if self.backward else rates) >= 0).all() else 0

    def _unmade(self, low: Mask) -> Mask:
        """Return those of the low variables that the others cannot make."""
        low = low & self.flow.nonnegative & ~self.flow.absent
        if not low.any():
            return low
        present = self.dynamics.space.closure(~(low | self.flow.absent)[None], self.effort)[0]
        return np.asarray(low & ~present)

    def _returning(self, dipped: Mask) -> Mask:
        """Return the variables that have nearly run out in the last stretch, yet can multiply."""
        if (dipped != self._dipped).any():
            self._dipped, self._low = dipped, self._unmade(dipped)
        if not (low := self._low & ~self.rare).any():
            return low
        return np.asarray(low & self.can_multiply(low))

    def can_multiply(self, low: Mask) -> bool:
        """Return whether traces of these variables would grow somewhere in the last stretch."""
        some = self.stretch.amounts[:: -1 - len(self.stretch.times) // _LOOKS]
        states = np.where(low | self._low, TINY * self.tiny, some)
        jacobians = self.dynamics.field.at(states, effort=self.effort).jacobian
        blocks = np.nan_to_num(jacobians[:, low][..., low], False, 0, 0, 0)
        blocks *= self.peaks[low] / self.peaks[low, None] * (-1 if self.backward else 1)
        values = eigenvalues(blocks, self.effort)
        return bool((values[:, 0].real > TINY * abs(values).max(axis=1)).any())

    def _go_back_for(self, returning: Mask) -> None:
        """Follow these variables down to traces, from before the first of them nearly ran out."""
        own = self.course.amounts[:, returning]
        count = max(int((own < TINY * np.maximum.accumulate(own)).any(axis=1).argmax()), 1)
        self.course = Course(self.course.times[:count], self.course.amounts[:count])
        self.stretch = self.course.since(self.time)
        self.peaks, self.rare = abs(self.course.amounts).max(axis=0), self.rare | returning
        self.revive(self.amounts)

    def _loses_some(self) -> bool:
        is_noise = (self.amounts < _TOLERANCE * self._floors) & (self.peaks > 0)
        if not (is_noise & self._low & ~self.lost).any():
            return False
        lost = self._unmade(is_noise | self.lost)
        rates = self.dynamics.field.at(self.amounts * ~lost, effort=self.effort).change
        if (lost == self.lost).all() or not np.isfinite(rates).all():
            return False
        self.lost = lost
        return True

    def _is_too_fine(self) -> bool:
        """Return whether a variable has fallen far from a peak that its tolerance ignores."""
        floors = _FLOOR * self.peaks
        return bool(
            ((self._floors < floors / 1000) & (abs(self.amounts) < floors) & ~self.rare).any()
        )
