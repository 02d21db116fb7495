"""Running cddlib under the time limit. It cannot be interrupted, so it gets a process of its own.

A plain child process, unlike `multiprocessing`, also works in a notebook, in a script without a
main guard, and inside a scan's workers.
"""

import os
import pickle
import signal
import sys
from collections.abc import Callable
from math import ceil
from typing import TypeVar

from ..crn.errors import LimitError
from ..crn.time_limit import out_of_time, seconds_left

Result = TypeVar("Result")

_LONGEST = 2_000_000  # seconds: the most that every platform can wait


def run_limited(function: Callable[..., Result], *arguments: object) -> Result:
    """Return `function(*arguments)`, or raise `LimitError` if the time limit passes first."""
    import subprocess

    seconds = min(max(seconds_left(), 0), _LONGEST)
    try:
        child = subprocess.run(
            [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
            input=pickle.dumps((seconds, function, arguments)),
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
            capture_output=True,
            timeout=seconds,
        )
    except subprocess.TimeoutExpired:
        raise out_of_time() from None
    if child.returncode:
        cause = child.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise LimitError(f"cddlib stopped without an answer: {cause or 'it may be out of memory'}.")
    result: Result = pickle.loads(child.stdout)
    return result


def serve() -> None:
    seconds, function, arguments = pickle.load(sys.stdin.buffer)
    if sys.platform != "win32":
        signal.alarm(ceil(seconds) + 5)  # It ends even if its parent is killed.
    answer = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # cddlib prints warnings.
    with answer:
        pickle.dump(function(*arguments), answer)
