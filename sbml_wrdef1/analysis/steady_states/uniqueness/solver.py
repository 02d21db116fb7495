"""Solve balances: by elimination as far as that goes, and the rest with z3."""

from collections import Counter
from collections.abc import Mapping, Sequence
from heapq import heapify, heappop, heappush
from itertools import count

from flint import fmpq

from ....algebra.effort import Effort
from ....algebra.linear import dot
from ....algebra.smt import rays, smt_balance, smt_some
from ....algebra.tableau import Tableau
from ....algebra.z3_solver import Z3
from ....crn.complexes import Form
from ....crn.sign_proofs import Balance
from .sign_classes import zero_forms


class Solver:
    """A growing set of balances. Each question about them must imply the one before."""

    def __init__(self, parts: Mapping[int, Balance], effort: Effort) -> None:
        """`parts` has the balance that defines each unknown that is no variable's."""
        self._parts, self._effort = parts, effort
        self._given: list[Balance] = []
        self._equations = Tableau(effort)
        self._pending: list[Balance] = []
        self._z3: Z3 | None = None
        self._goal = ""

    def add(self, balance: Balance) -> None:
        self._given.append(balance)
        self._pending.append(balance)

    def solve(self, goal: Sequence[int]) -> dict[int, fmpq] | None:
        """Return a solution in which one of these unknowns is not zero, or None."""
        asked = [{i: fmpq(1)} for i in goal]
        if self._z3 is None:
            self._eliminate()
        while (wanted := self._rays(asked)) and self._z3 is None and self._pending:
            zeros = zero_forms(self._given, self._parts, self._equations.reduced)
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
        return rays(map(self._equations.reduced, forms))

    def _eliminate(self) -> None:
        """Turn each balance whose forms all have the same sign into an equation."""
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
        z3 = self._z3 = self._z3 or Z3(self._effort)
        balances = [self._rays(balance) for balance in self._pending]
        used = {i for forms in (*balances, goal) for form in forms.values() for i in form}
        z3.declare((f"u{i}" for i in sorted(used)), "Real")
        z3.add(smt_balance(balance) for balance in balances if balance)
        # With a solution its negative is one too, so it is enough to ask for a positive value.
        if (question := f"(assert {smt_some(goal, positive=True)})") != self._goal:
            z3.add([question])
        self._pending, self._goal = [], question
        if (values := z3.solve()) is None:
            return None
        return self._equations.completed({int(name[1:]): n for name, n in values.items()})


def _nowhere_zero(forms: Sequence[Form]) -> dict[int, fmpq]:
    """Return a point of small whole numbers at which none of these forms vanishes."""
    by_last: dict[int, list[Form]] = {}
    for form in forms:
        by_last.setdefault(max(form), []).append(form)
    point: dict[int, fmpq] = {}
    for i, ending in sorted(by_last.items()):
        roots = [-dot(point, form) / form[i] for form in ending]
        point[i] = next(fmpq(n) for n in count(1) if n not in roots)
    return point
