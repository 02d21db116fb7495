"""Calling a library that cannot be interrupted, or may crash, in a process of its own.

A plain child process, unlike `multiprocessing`, also works in a notebook, in a script without a
main guard, and inside a scan's workers.
"""

import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Callable
from math import ceil, inf
from pathlib import Path
from typing import TypeVar

from .errors import LimitError
from .time_limit import out_of_time, seconds_left

Result = TypeVar("Result")

_LONGEST_WAIT = 2_000_000
"""The most seconds that every platform can wait for a process."""


class ChildError(LimitError):
    """The child process ended without a result."""

    stderr = ""
    was_too_slow = False


def run_in_child(
    tool: str, call: Callable[[], Result], *, seconds: float = inf, grace: float = 0.0
) -> Result:
    """Return `call()` as computed by a new Python process, which Ctrl-C ends at once.

    Raises `OutOfTimeError` once the command's time limit and `grace` more seconds have passed, and
    a `ChildError` that names the `tool` if the child crashes or takes more than its own `seconds`.
    """
    left = max(seconds_left() + grace, 0)
    timeout = min(left, seconds, _LONGEST_WAIT)
    # An empty entry means the current folder, whose files must not be imported in a tool's place.
    paths = [str(path or Path(__file__).parents[2]) for path in sys.path]
    try:
        child = subprocess.run(
            [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
            input=pickle.dumps((timeout, call)),
            env=os.environ | {"PYTHONPATH": os.pathsep.join(paths)},
            capture_output=True,
            timeout=timeout,
        )
    except subprocess.TimeoutExpired:
        if left < seconds:
            raise out_of_time() from None
        stderr, was_too_slow = "", True
    else:
        if not child.returncode:
            result: Result = pickle.loads(child.stdout)
            return result
        stderr = child.stderr.decode(errors="replace").strip()
        was_too_slow = -child.returncode == getattr(signal, "SIGXCPU", None)
    cause = stderr.rpartition("\n")[2] or "it may be out of memory"
    error = ChildError(f"{tool} stopped without an answer: {cause}.")
    error.stderr, error.was_too_slow = stderr, was_too_slow
    raise error


def serve() -> None:
    """Be the child: read the call from standard input, and write its result to standard output."""
    answer = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Libraries print warnings.
    seconds, call = pickle.load(sys.stdin.buffer)
    if sys.platform != "win32":
        signal.alarm(ceil(seconds) + 5)  # It ends even if its parent is killed.
    with answer:
        pickle.dump(call(), answer)
