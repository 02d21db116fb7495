"""A solution at the steps that the integrator took, and by interpolation between them."""

from typing import NamedTuple

import numpy as np

from .functions import Array, quiet

_NEIGHBOURS = 6
"""A polynomial through so many steps is about as accurate as the steps are. It uses no slopes,
since in a stiff system the rates magnify the errors of the amounts."""
_SAMPLES_PER_STEP = 32
"""So finely is the polynomial searched for a peak, which it then misses by about a millionth."""


class Course(NamedTuple):
    """Rising times, and a row of amounts for each."""

    times: Array
    amounts: Array

    @property
    def duration(self) -> float:
        return float(self.times[-1] - self.times[0])

    def since(self, time: float) -> "Course":
        """Return the part from the last step at or before this time."""
        first = max(int(self.times.searchsorted(time, "right")) - 1, 0)
        return Course(self.times[first:], self.amounts[first:])

    def followed_by(self, later: "Course") -> "Course":
        """Return this course with a later one, whose first point is this one's last."""
        times = np.concatenate([self.times, later.times[1:]])
        return Course(times, np.concatenate([self.amounts, later.amounts[1:]]))

    @quiet
    def at(self, times: Array) -> Array:
        """Return a row of amounts for each time, by Lagrange's formula."""
        count = min(_NEIGHBOURS, len(self.times))
        firsts = (self.times.searchsorted(times) - count // 2).clip(0, len(self.times) - count)
        steps = firsts[:, None] + np.arange(count)
        nodes = self.times[steps]
        factors = (times[:, None] - nodes)[:, None] / (nodes[:, :, None] - nodes[:, None])
        factors[:, np.arange(count), np.arange(count)] = 1.0
        return np.asarray(np.einsum("ij,ijk->ik", factors.prod(axis=2), self.amounts[steps]))

    def around(self, step: int) -> Array:
        """Return closely spaced times from the step before this one to the step after it."""
        before, after = self.times[[max(step - 1, 0), min(step + 1, len(self.times) - 1)]]
        return np.linspace(before, after, 2 * _SAMPLES_PER_STEP + 1)

    def extremes(self) -> tuple[Array, Array]:
        """Return the least and the greatest amount of each variable."""
        lows, highs = self.amounts.min(axis=0), self.amounts.max(axis=0)
        for i in np.flatnonzero(lows < highs):
            own = Course(self.times, self.amounts[:, i : i + 1])
            lows[i] = own.at(own.around(int(own.amounts.argmin()))).min(initial=lows[i])
            highs[i] = own.at(own.around(int(own.amounts.argmax()))).max(initial=highs[i])
        return lows, highs
