"""The SMT solver z3, run as the program that its Python package ships.

The library keeps its parameters in globals, and heeds time limits and Ctrl-C only now and then. A
process of its own shares nothing with the caller's z3 or with other threads, and can be ended.
"""

import re
import weakref
from collections.abc import Iterable
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from subprocess import DEVNULL, PIPE, Popen
from threading import TIMEOUT_MAX, Timer

from flint import fmpq, fmpz

from ..crn.errors import InputError, LimitError
from ..crn.time_limit import GRACE_SECONDS, seconds_left
from .effort import Effort

_START_STEPS, _QUESTION_STEPS = 20_000, 500
_UNITS_PER_STEP = 20
"""z3 counts its work in units that are the same on every machine."""
_LONG_UNITS_PER_STEP = 3
"""The same with long fractions, whose length that count ignores."""
_MOST_UNITS = 2**31 - 1

# The incremental solver, with the older simplex: it is faster here, and counts its work better.
_OPTIONS = "-in", "combined_solver.ignore_solver1=true", "smt.arith.solver=2"
_LONG_FRACTION = re.compile(r"\(/ \d+ \d{3}")
_VALUE = re.compile(r"\((\w+)\s+(?:(true)|false|(\(-\s+)?(?:\(/\s+)?(\d+)(?:\.0\s+(\d+))?)")


class Z3:
    """A growing set of assertions about Booleans, integers and reals, in linear arithmetic."""

    def __init__(self, effort: Effort) -> None:
        effort.spend(_START_STEPS)
        self._effort, self._units, self._rate = effort, 0, _UNITS_PER_STEP
        self._names: set[str] = set()
        self._unsent: list[str] = []
        command: list[Path | str] = [_program(), *_OPTIONS]
        self._process = Popen(command, stdin=PIPE, stdout=PIPE, stderr=DEVNULL, text=True)
        self._end = weakref.finalize(self, _end, self._process)

    def declare(self, names: Iterable[str], sort: str) -> None:
        """Declare those names that are new, as `Bool`, `Int` or `Real`."""
        new = [name for name in names if name not in self._names]
        self._names.update(new)
        self.add(f"(declare-const {name} {sort})" for name in new)

    def add(self, commands: Iterable[str]) -> None:
        """Add SMT-LIB commands that print nothing, such as `(assert (< x 0))`."""
        self._unsent += commands

    def solve(self) -> dict[str, fmpq] | None:
        """Return a value for each name (1 for true, 0 for false), or None if there is no solution.

        Raises `LimitError` if the steps or the time run out.
        """
        effort, text = self._effort, "\n".join(self._unsent)
        effort.spend(_QUESTION_STEPS + len(text) // 2 + 10 * len(self._names))
        self._unsent = []
        if _LONG_FRACTION.search(text):
            self._rate = _LONG_UNITS_PER_STEP
        limit = int(min(_MOST_UNITS, 1 + self._rate * effort.steps_left))
        reply = self._ask(f"{text}(set-option :rlimit {limit})(check-sat)(get-info :rlimit)")
        result, _, count = reply.rstrip(")\n").split()
        steps, self._units = (int(count) - self._units) // self._rate, int(count)
        with suppress(LimitError):  # An answer stands, even if the time ran out just after it.
            effort.spend(int(min(steps, effort.steps_left)))
        if result == "unknown":
            raise LimitError("The solver z3 passed its limit.")
        if result == "unsat":
            return None
        reply = self._ask(f"(get-value ({' '.join(sorted(self._names))}))") if self._names else ""
        return {
            name: fmpq(fmpz(above or int(bool(true))), fmpz(below or 1)) * (-1 if minus else 1)
            for name, true, minus, above, below in _VALUE.findall(reply)
        }

    def _ask(self, commands: str) -> str:
        """Return what z3 prints. It is ended at the time limit, and by any exception."""
        process = self._process
        assert process.stdin and process.stdout
        seconds = min(self._effort.seconds_left, seconds_left() + GRACE_SECONDS, TIMEOUT_MAX)
        timer = Timer(seconds, process.kill)
        timer.daemon = True
        try:
            timer.start()
            with suppress(OSError):
                print(commands, '(echo "end")', file=process.stdin, flush=True)
            lines = []
            while (line := process.stdout.readline()) != "end\n":
                if not line:
                    self._effort.check()
                    raise LimitError("The solver z3 stopped without an answer.")
                if line.startswith("(error"):
                    raise ValueError(f"z3 rejects a command: {line}")
                lines.append(line)
            return "".join(lines)
        except BaseException:
            self._end()
            raise
        finally:
            timer.cancel()


def _end(process: "Popen[str]") -> None:
    with suppress(OSError), process:
        process.kill()


def _program() -> Path:
    """Return the program, which installers put in a `bin` folder a few levels above the package."""
    spec = find_spec("z3")
    for folder in Path(spec.origin).parents[1:5] if spec and spec.origin else ():
        for name in "bin/z3", "bin/z3.exe", "Scripts/z3.exe", "Library/bin/z3.exe":
            if (folder / name).is_file():
                return folder / name
    raise InputError("The program z3 is missing. Run: pip install --force-reinstall z3-solver")
