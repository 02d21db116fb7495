"""The simplex method in exact arithmetic, on sparse homogeneous equations in solved form.

It is the variant of Dutertre and de Moura (2006), which has no objective: it looks for a solution
within bounds, or for an equation that proves that there is none. Bland's rule makes it end.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from heapq import heapify, heappop, heappush

from flint import fmpq

from ..crn.complexes import Form, add_multiple
from .effort import Effort
from .elimination import row_steps, substitute
from .graph import blocks
from .linear import ONE, ZERO, dot


class Tableau:
    """Linear equations in solved form: each basic unknown is a form in the free ones."""

    def __init__(self, effort: Effort, solved: dict[int, dict[int, fmpq]] | None = None) -> None:
        self.solved = {} if solved is None else solved
        self._effort = effort
        self._holders: dict[int, set[int]] = {}
        for i, row in self.solved.items():
            for j in row:
                self._holders.setdefault(j, set()).add(i)

    def reduced(self, form: Form) -> Form:
        """Return the same form in the free unknowns."""
        total = dict(form)
        for i in form:
            if (row := self.solved.get(i)) is not None:
                self._effort.spend(row_steps(row) + row_steps({i: total[i]}))
                add_multiple(total, total.pop(i), row)
        self._effort.spend(2 + 2 * len(total))
        return total

    def impose(self, form: Form, uses: Counter[int]) -> int:
        """Set a reduced form to zero. Solve for the unknown that is used least, and return it."""
        i = min(form, key=lambda i: (len(self._holders.get(i, ())) + uses[i], -i))
        self._solve_for(i, form)
        return i

    def pivot(self, leaving: int, entering: int) -> None:
        """Make a basic unknown free, and solve its equation for another unknown."""
        row = self.solved.pop(leaving)
        for j in row:
            self._holders[j].remove(leaving)
        self._solve_for(entering, row | {leaving: -ONE})

    def equations(self) -> list[Form]:
        return [row | {i: -ONE} for i, row in self.solved.items()]

    def completed(self, free: Form) -> dict[int, fmpq]:
        """Return the solution with these values of the free unknowns. Those not given are zero."""
        self._effort.spend(sum([1 + len(row) for row in self.solved.values()]))
        return {**free, **{i: dot(free, row) for i, row in self.solved.items()}}

    def blocks(self) -> list[tuple[list[int], list[int]]]:
        """Return the basic unknowns, and all unknowns, of each independent set of equations."""
        basic, equations = list(self.solved), self.equations()
        return [
            ([basic[k] for k in block], sorted({j for k in block for j in equations[k]}))
            for block in blocks(equations)
        ]

    def obstruction(self, signs: Mapping[int, int], bounds: Mapping[int, int] = {}) -> Form | None:
        """Return None if a solution has these signs, which must be given for whole blocks.

        Otherwise return an equation a with each a_j·signs[j] ≥ 0 and some > 0, which none can meet.

        An unknown v must equal its bound if its sign is 0, and else (v − bound)·sign ≥ 0. The bound
        is the sign itself, unless it is given. A given bound must be zero if the sign is not.
        """
        bounds = {**signs, **bounds}

        def is_short(i: int) -> bool:
            return (values[i] - bounds[i]) * signs[i] < 0 if signs[i] else values[i] != bounds[i]

        rows = {i: self.solved[i] for i in signs if i in self.solved}
        self._effort.spend(len(rows) + sum(map(len, rows.values())) // 2)
        values = {
            i: sum([n * bounds[j] for j, n in row.items() if bounds[j]], ZERO)
            for i, row in rows.items()
        }
        short = set(filter(is_short, values))
        while any(values[i] * signs[i] <= 0 for i in short):
            self._effort.spend(len(short) // 4)
            short.remove(leaving := min(short))
            row, gap = self.solved[leaving], bounds[leaving] - values.pop(leaving)
            helpful = [j for j, n in row.items() if signs[j] and (n * signs[j] > 0) == (gap > 0)]
            if not helpful:
                side = ONE if gap > 0 else -ONE
                return {j: -side * n for j, n in row.items()} | {leaving: side}
            entering = min(helpful)
            step = gap / row[entering]
            for i in self._holders[entering] - {leaving}:
                values[i] += step * self.solved[i][entering]
                (short.add if is_short(i) else short.discard)(i)
            values[entering] = bounds[entering] + step
            self.pivot(leaving, entering)
        return None

    def forced_zeros(self, unknowns: Collection[int], zero: Iterable[int] = ()) -> Iterator[Form]:
        """Yield equations that show which of these unknowns are zero in each solution v ≥ 0.

        Each is positive on one more of them, and negative only on those known to be zero by then.
        """
        signs = dict.fromkeys(unknowns, 1) | dict.fromkeys(zero, 0)
        while row := self.obstruction(signs):
            yield row
            signs |= dict.fromkeys(row, 0)

    def _solve_for(self, i: int, equation: Form) -> None:
        scale = -1 / equation[i]
        solved = {j: n * scale for j, n in equation.items() if j != i}
        changing = self._holders.pop(i, set())
        for j in solved:
            self._holders.setdefault(j, set()).add(i)
        substitute(self.solved, self._holders, changing, i, solved, self._effort)
        self.solved[i] = solved


def solved_form(equations: Sequence[Form], effort: Effort) -> Tableau:
    """Return a first tableau. The shortest equation goes first, which keeps the rows sparse."""
    tableau, pending = Tableau(effort), list(equations)
    uses = Counter(j for equation in pending for j in equation)
    queue = [(len(equation), k) for k, equation in enumerate(pending)]
    heapify(queue)
    while queue:
        length, k = heappop(queue)
        uses.subtract(pending[k].keys())
        pending[k] = equation = tableau.reduced(pending[k])
        if len(equation) > length:
            uses.update(equation.keys())
            heappush(queue, (len(equation), k))
        elif equation:
            tableau.impose(equation, uses)
    return tableau


def joined(rows: Iterable[Form], unknowns: Collection[int]) -> dict[int, fmpq]:
    """Return a positive sum of the rows of `forced_zeros` that is negative on no unknown."""
    total: dict[int, fmpq] = {}
    for row in rows:
        if excess := [-n / total[j] for j, n in row.items() if n < 0 and j in unknowns]:
            factor = 1 + max(excess).floor()
            total = {j: n * factor for j, n in total.items()}
        add_multiple(total, 1, row)
    return total


def first_basis(vectors: Sequence[Form], effort: Effort) -> Iterator[int]:
    """Yield the place of each vector that is independent of those before it."""
    tableau, uses = Tableau(effort), Counter(j for vector in vectors for j in vector)
    for k, vector in enumerate(vectors):
        if rest := tableau.reduced(vector):
            tableau.impose(rest, uses)
            yield k
