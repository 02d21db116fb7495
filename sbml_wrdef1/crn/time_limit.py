"""The one time limit of a command, which every long loop can ask about."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import inf
from time import monotonic
from typing import NamedTuple

from .errors import LimitError
from .spelling import spelled

DEFAULT_SECONDS = 60.0

GRACE_SECONDS = 1.0
"""Searches stop at the limit. Reading a model and checking a result may go on this much longer, so
that even the shortest limit gives a report, and a result found just in time is not lost."""


class OutOfTimeError(LimitError):
    """The time limit has passed. A limit on steps raises a plain `LimitError` instead."""


class _Deadline(NamedTuple):
    seconds: float
    end: float


_deadline: ContextVar[_Deadline | None] = ContextVar("deadline", default=None)


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Limit the work inside to so many seconds. A limit that is already running stays in force."""
    token = _deadline.set(_deadline.get() or _Deadline(seconds, monotonic() + seconds))
    try:
        yield
    finally:
        _deadline.reset(token)


@contextmanager
def no_time_limit() -> Iterator[None]:
    """Lift the limit for the short work that turns what was found into a result."""
    token = _deadline.set(None)
    try:
        yield
    finally:
        _deadline.reset(token)


def seconds_left() -> float:
    """Return the time until the limit, which is negative after it and infinite without one."""
    deadline = _deadline.get()
    return deadline.end - monotonic() if deadline else inf


def check_time_limit() -> None:
    """Raise `OutOfTimeError` if both the limit and its grace have passed."""
    if seconds_left() < -GRACE_SECONDS:
        raise out_of_time()


def out_of_time() -> OutOfTimeError:
    """Return the error that names the running limit."""
    deadline = _deadline.get()
    length = f" of {deadline.seconds:g} s" if deadline else ""
    return OutOfTimeError(
        f"The work passed its time limit{length}. " + spelled("Allow more with `--time-limit`.")
    )
