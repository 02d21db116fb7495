"""Budgets for the work of a computation, in steps and in seconds."""

from collections.abc import Callable
from math import inf
from time import monotonic

from ..crn.errors import LimitError
from ..crn.time_limit import check_time_limit, out_of_time


class Effort:
    """The work that a computation may still do. The command's time limit holds in any case.

    Parameters
    ----------
    steps : int, optional
        The most steps to take, each about a microsecond of work. Unlike a time limit, this acts
        alike on every machine.
    seconds : float, optional
        The most time to take, from now.
    error : callable, optional
        Makes the exception to raise when the steps run out, in place of `LimitError`.
    within : Effort, optional
        A wider budget, which is charged for every step and obeyed as well.
    factor : float, optional
        The user's `--effort`, by which `budget` multiplies.

    Attributes
    ----------
    spent : int
        The steps taken so far.
    ran_out : bool
        Whether steps were asked for that this budget no longer had.
    """

    def __init__(
        self,
        steps: int | None = None,
        seconds: float | None = None,
        *,
        error: Callable[[], Exception] | None = None,
        within: "Effort | None" = None,
        factor: float = 1.0,
    ) -> None:
        self.spent, self.ran_out = 0, False
        self._steps = inf if steps is None else steps
        self._end = inf if seconds is None else monotonic() + seconds
        self._error, self._within = error, within
        self._factor: float = within._factor if within else factor

    @property
    def steps_left(self) -> float:
        """A whole number, or infinity if there is no limit."""
        return min(self._steps - self.spent, self._within.steps_left if self._within else inf)

    @property
    def seconds_left(self) -> float:
        left = inf if self._end == inf else max(0.0, self._end - monotonic())
        return min(left, self._within.seconds_left) if self._within else left

    def budget(self, steps: int | None) -> "Effort":
        """Return a part of this effort for one method: its usual steps, times the user's factor."""
        return Effort(None if steps is None else int(steps * self._factor), within=self)

    def spend(self, steps: int) -> None:
        """Announce steps before taking them. Steps that are refused cost nothing."""
        if self._end != inf and monotonic() >= self._end:
            raise out_of_time()
        if self.spent + steps > self._steps:
            self.ran_out = True
            if self._error:
                raise self._error()
            raise LimitError(f"The search passed its limit of {self._steps:,} steps.")
        if self._within:
            self._within.spend(steps)
        elif self._end == inf:
            check_time_limit()
        self.spent += steps

    def check(self) -> None:
        """Raise `OutOfTimeError` if the time is up."""
        self.spend(0)
