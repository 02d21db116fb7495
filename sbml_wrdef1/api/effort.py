"""The time and the effort that the options allow one command."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..algebra.effort import Effort
from ..crn.time_limit import DEFAULT_SECONDS, seconds_left, time_limit
from .inputs import Options, check_options


@contextmanager
def command_effort(options: Options) -> Iterator[Effort]:
    """Start the command's clock, unless it is running, and give the effort that ends with it.

    Reading and deciding go inside. Wording and writing the results go after it, so that what was
    proved in time is always shown.
    """
    check_options(options)
    with time_limit(float(options.get("time_limit", DEFAULT_SECONDS))):
        yield Effort(seconds=seconds_left(), factor=float(options.get("effort", 1)))
