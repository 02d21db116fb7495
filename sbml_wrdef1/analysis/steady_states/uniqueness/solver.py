"""Solve balances: by elimination as far as that goes, and the rest with z3."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from heapq import heapify, heappop, heappush
from itertools import count
from math import inf
from typing import Any

from flint import fmpq, fmpz

from ....algebra.effort import Effort
from ....algebra.linear import dot
from ....algebra.tableau import Tableau
from ....crn.errors import LimitError
from ...equations.forms import Balance, Form
from .balances import rays, smt_balance, smt_some
from .sign_classes import zero_forms

START_STEPS = 20_000
"""What it costs to start z3."""
UNITS_PER_STEP = 20
"""Of z3's own count of its work, which is the same on every machine."""
LONG_UNITS_PER_STEP = 3
"""The same where exponents are long fractions, whose length that count ignores."""

_LONG_FRACTION = re.compile(r"\(/ \d+ \d{3}")
_VALUE = re.compile(r"\(define-fun u(\d+) \(\) Real\s+(\(-\s+)?(?:\(/\s+)?(\d+)\.0(?:\s+(\d+)\.0)?")


class Solver:
    """Balances may be added between questions, and each question must imply the one before."""

    def __init__(self, parts: Mapping[int, Balance], effort: Effort) -> None:
        """`parts` has the balance that defines each unknown that is no variable's."""
        self._parts, self._effort = parts, effort
        self._given: list[Balance] = []
        self._equations = Tableau(effort)
        self._pending: list[Balance] = []
        self._declared: set[int] = set()
        self._z3: Any = None
        self._units, self._rate = 0, UNITS_PER_STEP
        self._goal = ""

    def add(self, balance: Balance) -> None:
        self._given.append(balance)
        self._pending.append(balance)

    def solve(self, goal: Sequence[int]) -> dict[int, fmpq] | None:
        """A solution in which one of these unknowns is not zero, or None if there is none."""
        asked = [{i: fmpq(1)} for i in goal]
        if self._z3 is None:
            self._eliminate()
        while (wanted := self._rays(asked)) and self._z3 is None and self._pending:
            zeros = zero_forms(self._given, self._parts, self._equations.reduced, self._effort)
            if not zeros:
                break
            self._pending += [[form] for form in zeros]
            self._eliminate()
        if not wanted:
            return None
        if self._z3 is None and not self._pending:
            return self._equations.completed(_nowhere_zero(list(wanted.values())))
        return self._ask_z3(wanted)

    def _rays(self, forms: Balance) -> dict[tuple[str, bool], Form]:
        reduced = [self._equations.reduced(form) for form in forms]
        self._effort.spend(sum([4 + 3 * len(form) for form in reduced]))
        return rays(reduced)

    def _eliminate(self) -> None:
        """A balance of forms that all have the same sign says that they are zero."""
        balances = self._pending
        readers: dict[int, set[int]] = {}
        uses = Counter(i for balance in balances for form in balance for i in form)
        queue = [(len(balance), k) for k, balance in enumerate(balances)]
        waiting = set(range(len(balances)))
        heapify(queue)
        while queue:
            waiting.remove(k := heappop(queue)[1])
            found = self._rays(balances[k])
            balances[k] = list(found.values()) if len({line for line, _ in found}) > 1 else []
            if len(found) == 1:
                [form] = found.values()
                for other in readers.pop(self._equations.impose(form, uses), set()) - waiting:
                    waiting.add(other)
                    heappush(queue, (len(balances[other]), other))
            for form in balances[k]:
                for i in form:
                    readers.setdefault(i, set()).add(k)
        self._pending = [balance for balance in balances if balance]

    def _ask_z3(self, goal: Mapping[tuple[str, bool], Form]) -> dict[int, fmpq] | None:
        effort = self._effort
        balances = [self._rays(balance) for balance in self._pending]
        used = {i for forms in (*balances, goal) for form in forms.values() for i in form}
        lines = [f"(declare-const u{i} Real)" for i in sorted(used - self._declared)]
        lines += [smt_balance(balance) for balance in balances if balance]
        # With a solution its negative is one too, so it is enough to ask for a positive value.
        if (question := f"(assert {smt_some(goal, positive=True)})") != self._goal:
            lines.append(question)
        self._pending, self._goal = [], question
        self._declared |= used
        text = "\n".join(lines)
        if _LONG_FRACTION.search(text):
            self._rate = LONG_UNITS_PER_STEP
        effort.spend(len(text) // 2 + 500 + (START_STEPS if self._z3 is None else 0))
        if self._z3 is None:
            self._z3 = _new_solver()
        self._z3.from_string(text)
        if not self._check():
            return None
        effort.spend(10 * len(self._declared))
        point = {
            int(i): fmpq(fmpz(above), fmpz(below or 1)) * (-1 if negative else 1)
            for i, negative, above, below in _VALUE.findall(self._z3.model().sexpr())
        }
        return self._equations.completed(point)

    def _check(self) -> bool:
        effort, most = self._effort, 2**31 - 1
        self._z3.set("rlimit", int(min(most, 1 + self._rate * effort.steps_left)))
        if effort.seconds_left < inf:
            self._z3.set("timeout", int(min(most, 2 + 1000 * effort.seconds_left)))
        answer = str(self._z3.check())
        units = int(self._z3.statistics().get_key_value("rlimit count"))
        steps, self._units = (units - self._units) // self._rate, units
        # An answer stands, even if the time ran out just after it.
        with suppress(LimitError):
            effort.spend(int(min(steps, effort.steps_left)))
        if answer == "unknown":
            raise LimitError("The solver passed its limit.")
        return answer == "sat"


def _new_solver() -> Any:
    import z3

    # In a context of its own, the answer does not depend on what the process has asked before.
    solver = z3.SimpleSolver(ctx=z3.Context())
    solver.set("ctrl_c", False)
    # The older simplex is faster here, and its count of work is nearer to its time.
    solver.set("arith.solver", 2)
    return solver


def _nowhere_zero(forms: Sequence[Form]) -> dict[int, fmpq]:
    """A point of small whole numbers at which none of these forms vanishes."""
    by_last: dict[int, list[Form]] = {}
    for form in forms:
        by_last.setdefault(max(form), []).append(form)
    point: dict[int, fmpq] = {}
    for i, ending in sorted(by_last.items()):
        roots = [-dot(point, form) / form[i] for form in ending]
        point[i] = next(fmpq(n) for n in count(1) if n not in roots)
    return point
