"""Sparse linear equations in solved form, and the signs that their solutions can have."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from heapq import heapify, heappop, heappush

from flint import fmpq

from ....algebra.effort import Effort
from ....algebra.graph import blocks
from ....crn.complexes import add_multiple
from ...equations.forms import ONE, Form

_ZERO = fmpq(0)


class Tableau:
    """Each basic unknown as a form in the free ones."""

    def __init__(self, effort: Effort) -> None:
        self.solved: dict[int, dict[int, fmpq]] = {}
        self.effort = effort
        self._holders: dict[int, set[int]] = {}

    def reduced(self, form: Form) -> Form:
        """The same form in the free unknowns."""
        basic = [i for i in form if i in self.solved]
        if not basic:
            return form
        total = dict(form)
        for i in basic:
            self.effort.spend(2 + len(self.solved[i]) * _cost([total[i], *self.solved[i].values()]))
            add_multiple(total, total.pop(i), self.solved[i])
        return total

    def impose(self, form: Form, uses: Mapping[int, int]) -> int:
        """Set a reduced form to zero. Solves for the unknown that is used least, and returns it."""
        i = min(form, key=lambda i: (len(self._holders.get(i, ())) + uses[i], -i))
        self._solve_for(i, form)
        return i

    def equations(self) -> list[Form]:
        return [row | {i: -ONE} for i, row in self.solved.items()]

    def completed(self, free: Mapping[int, fmpq]) -> dict[int, fmpq]:
        """The solution with these values of the free unknowns; those not given are zero."""
        self.effort.spend(sum([1 + len(row) for row in self.solved.values()]))
        return {**free, **{i: value_of(row, free) for i, row in self.solved.items()}}

    def blocks(self) -> list[tuple[list[int], list[int]]]:
        """The basic unknowns and all unknowns of each independent set of equations."""
        basic, equations = list(self.solved), self.equations()
        return [
            ([basic[k] for k in block], sorted({j for k in block for j in equations[k]}))
            for block in blocks(equations)
        ]

    def obstruction(self, signs: Mapping[int, int]) -> Form | None:
        """None if a solution has these signs, which must be given for whole blocks.

        Otherwise an equation a with every a_j·signs[j] ≥ 0 and some > 0, which proves that none
        has. This is the simplex method with Bland's rule, for the bounds v_j·signs[j] ≥ 1.
        """
        values = {i: _ZERO for i in signs if i in self.solved}
        for i in values:
            row = self.solved[i]
            self.effort.spend(1 + len(row))
            values[i] = sum([n if signs[j] > 0 else -n for j, n in row.items() if signs[j]], _ZERO)
        short = {i for i in values if _is_short(values[i], signs[i])}
        while any(not signs[i] or values[i] * signs[i] <= 0 for i in short):
            self.effort.spend(5 + len(short) // 4)
            short.remove(leaving := min(short))
            row, gap = self.solved[leaving], signs[leaving] - values.pop(leaving)
            helpful = [j for j, n in row.items() if signs[j] and (n * signs[j] > 0) == (gap > 0)]
            if not helpful:
                side = ONE if gap > 0 else -ONE
                return {j: -side * n for j, n in row.items()} | {leaving: side}
            entering = min(helpful)
            step = gap / row[entering]
            for i in self._holders[entering] - {leaving}:
                values[i] += step * self.solved[i][entering]
                (short.add if _is_short(values[i], signs[i]) else short.discard)(i)
            values[entering] = signs[entering] + step
            for j in self.solved.pop(leaving):
                self._holders[j].remove(leaving)
            self._solve_for(entering, row | {leaving: -ONE})
        return None

    def _solve_for(self, i: int, equation: Form) -> None:
        scale = -1 / equation[i]
        solved = {j: n * scale for j, n in equation.items() if j != i}
        changing = self._holders.pop(i, set())
        self.effort.spend(5 + (1 + len(changing)) * (1 + len(equation)) * _cost(equation.values()))
        for j in solved:
            self._holders.setdefault(j, set()).add(i)
        for k in changing:
            row = self.solved[k]
            factor = row.pop(i)
            for j, n in solved.items():
                if j not in row:
                    row[j] = factor * n
                    self._holders[j].add(k)
                elif entry := row[j] + factor * n:
                    row[j] = entry
                else:
                    del row[j]
                    self._holders[j].remove(k)
        self.solved[i] = solved


def solved_form(equations: Sequence[Form], effort: Effort) -> Tableau:
    """Gauss–Jordan elimination with the shortest equation first, which keeps the rows sparse."""
    tableau, pending = Tableau(effort), list(equations)
    uses = Counter(j for equation in pending for j in equation)
    queue = [(len(equation), k) for k, equation in enumerate(pending)]
    heapify(queue)
    while queue:
        length, k = heappop(queue)
        effort.spend(5 + length)
        uses.subtract(pending[k].keys())
        pending[k] = equation = tableau.reduced(pending[k])
        if len(equation) > length:
            uses.update(equation.keys())
            heappush(queue, (len(equation), k))
        elif equation:
            tableau.impose(equation, uses)
    return tableau


def value_of(form: Form, point: Mapping[int, fmpq]) -> fmpq:
    return sum([n * point[i] for i, n in form.items() if i in point], _ZERO)


def signs_of(numbers: Iterable[tuple[int, fmpq]], level: fmpq = _ZERO) -> dict[int, int]:
    return {j: (n > level) - (n < level) for j, n in numbers}


def _is_short(value: fmpq, sign: int) -> bool:
    return value * sign < ONE if sign else bool(value)


def _cost(numbers: Iterable[fmpq]) -> int:
    """The steps to multiply and add numbers like these."""
    return 1 + max(map(fmpq.height_bits, numbers)) // 30
