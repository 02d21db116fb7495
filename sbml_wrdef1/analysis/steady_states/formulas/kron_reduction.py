"""Solve for variables in which one side of an equation is linear, and keep the rest a network.

Let dx/dt = Σ p_i v_i − x Σ q_j a_j, with positive terms v_i and a_j that do not read x. Then
x = Σ p_i v_i / D with D = Σ q_j a_j. Each pair of a term that makes x and one that uses it becomes
one term v_i a_j / D, whose net vector leaves x unchanged. So whatever cancels does so among
numbers, and no formula ever subtracts. On the graph of a network, or of its translation, this is
Kron reduction, and the names that it makes are ratios of tree constants.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import count
from typing import NamedTuple

from flint import fmpq

from ....algebra.effort import Effort
from ....algebra.linear import ONE, scaled, solve
from ....algebra.polynomials import monomial_power, multiply_monomials, number_power
from ....crn.complexes import Complex, Form, Number, linear_combination, transposed
from .subexpressions import SUM, Definition, Subexpressions, Sum

MAX_ROW = 200
"""A longer equation is not solved. It shrinks as others are, as that of a busy enzyme does."""

MAX_NEW_TERMS = 2_000
"""The most terms that solving for one variable may make."""

_MAX_FACTORS = 12
"""A longer product of constants gets a name, so that terms stay short along a pathway."""

_MAX_COMBINED_ROW = 12
"""A longer combination of equations hardly ever has one side that is linear in a variable."""

_STEPS_PER_TERM = 40


class Column(NamedTuple):
    """A term, and what it adds to each equation."""

    monomial: Complex
    vector: Form


class _Pivot(NamedTuple):
    """A way to solve an equation. The fields that come first make one worse than another."""

    is_root: bool
    hides: int
    """How many variables it puts inside a sum, where this method can no longer solve for them."""
    is_kept: bool
    divides: bool
    """Whether the formula divides by a variable, as that of a substrate by its enzyme would."""
    is_foreign: bool
    """Whether the equation is another than the variable's own."""
    new_terms: int
    place: int
    row: int
    exponent: Number
    """By how much the exponent of the variable is higher in the terms of positive multiplier."""


class KronReduction:
    """Equations as the rows of a matrix with a column for each term."""

    def __init__(self, rows: Sequence[Sum], names: Subexpressions, effort: Effort) -> None:
        self.columns: dict[int, Column] = {}
        self.rows: list[dict[int, fmpq]] = [{} for _ in rows]
        """The given equations, with all that is solved put in, and then combinations of them."""
        self.is_empty = False
        """Whether all terms of some equation have one sign."""
        self._names, self.effort, self._given = names, effort, len(rows)
        self._numbers = count()
        self._holders: dict[str, set[int]] = {x: set() for x in names.variables}
        self._parallel: dict[object, set[int]] = {}
        self._changed: set[int] = set()
        self._insert(self._merged(Column(*c) for c in transposed(enumerate(rows)).items()))

    def reduce(self, kept: Collection[str], *, may_hide: bool) -> None:
        """Solve for as many variables as possible, and last for those that are `kept`.

        After a `LimitError` the matrix is as the last whole step left it.
        """
        pivots: dict[int, _Pivot] = {}
        has_combined = False
        while not self.is_empty:
            for row in self._changed:
                pivots.pop(row, None)
                if found := min(self._pivots(row, kept), default=None):
                    pivots[row] = found
            self._changed.clear()
            self.effort.spend(1 + len(pivots) // 10)
            best = min(pivots.values(), default=None)
            if not has_combined and (best is None or best.is_root or best.hides or best.is_kept):
                self._add_combinations()
                has_combined = True
            elif self.is_empty or best is None or (best.hides and not may_hide):
                return
            elif best in self._pivots(best.row, kept):
                self._solve(best)
                has_combined = False
            else:  # A variable that was solved elsewhere has changed what the names here read.
                self._changed.add(best.row)

    def as_sum(self, row: Form) -> Sum:
        return linear_combination((n, {self.columns[j].monomial: ONE}) for j, n in row.items())

    def _pivots(self, row: int, kept: Collection[str]) -> Iterator[_Pivot]:
        entries, names = self.rows[row], self._names
        if not entries or len(entries) > MAX_ROW:
            return
        self.effort.spend(10 + 6 * len(entries))
        gains, losses = (
            [dict(self.columns[j].monomial) for j, n in entries.items() if (n > 0) == side]
            for side in (True, False)
        )
        factors = {name for powers in gains + losses for name in powers}
        if not factors.isdisjoint(names.doubtful):
            return
        if not gains or not losses:
            self.is_empty = True
            return
        inside = names.reads_any(name for name in factors if not names.is_unsolved(name))
        for x in filter(names.is_unsolved, gains[0].keys() | losses[0].keys()):
            up, down = ({powers.get(x, 0) for powers in side} for side in (gains, losses))
            if inside & names.bits[x] or len(up) > 1 or len(down) > 1 or up == down:
                continue
            exponent = up.pop() - down.pop()
            makers, users = (losses, gains) if exponent > 0 else (gains, losses)
            others = len(self._holders[x] - entries.keys())
            if (new_terms := len(makers) * (len(users) + others)) <= MAX_NEW_TERMS:
                hides = (self._varying(users) & ~names.hidden).bit_count()
                below = [y for y in users[0] if y != x and names.is_unsolved(y)]
                divides = any(users[0][y] > makers[0].get(y, 0) for y in below)
                place = names.bits[x].bit_length() - 1
                flaws = exponent not in (1, -1), hides, x in kept, divides, place != row
                yield _Pivot(*flaws, new_terms, place, row, exponent)

    def _varying(self, terms: Sequence[Mapping[str, Number]]) -> int:
        """Return the variables in those factors that the terms do not all share."""
        powers = [set(term.items()) for term in terms]
        return self._names.reads_any(x for x, _ in set.union(*powers) - set.intersection(*powers))

    def _solve(self, pivot: _Pivot) -> None:
        names, x = self._names, self._names.variables[pivot.place]
        row = scaled(self.rows[pivot.row], -1 if pivot.exponent > 0 else 1)
        degree = fmpq(pivot.exponent) * (1 if pivot.exponent > 0 else -1)
        self.effort.spend(_STEPS_PER_TERM * (pivot.new_terms + len(row)))
        makers = [(self.columns[j], n) for j, n in row.items() if n > 0]
        users = [(self.columns[j], -n) for j, n in row.items() if n < 0]
        made, above = names.factored(self.as_sum({j: n for j, n in row.items() if n > 0}))
        used, below = names.factored(self.as_sum({j: -n for j, n in row.items() if n < 0}))
        below = monomial_power(below, -1)
        # Each term that makes x is multiplied by 1, in the form of Σ q_j a_j / D.
        new = [
            Column(
                multiply_monomials(maker.monomial, multiply_monomials(user.monomial, below)),
                linear_combination([(q / used, maker.vector), (p / used, user.vector)]),
            )
            for maker, p in makers
            for user, q in users
        ]
        below = multiply_monomials(below, ((x, degree if degree.q > 1 else int(degree)),))
        new += [self.columns[j] for j in sorted(self._holders[x] - row.keys())]
        multiplier, value = self._root(made / used, multiply_monomials(above, below), degree)
        parts = [(p / used, multiply_monomials(maker.monomial, below)) for maker, p in makers]
        replaced = self._holders[x] | row.keys()
        new = [
            result
            for column in new
            if column.vector
            for result in _put_in(column, x, (multiplier, value), parts if degree == 1 else ())
        ]
        merged = self._merged(new, replaced)
        names.solve(x, multiplier, value)
        self._insert(merged)

    def _root(self, n: fmpq, monomial: Complex, degree: fmpq) -> tuple[fmpq, Complex]:
        """Return the root of a positive term."""
        if degree == 1:
            return n, monomial
        constant = tuple([power for power in monomial if not self._names.reads(power[0])])
        if n != 1 or constant[1:]:
            name = self._names.named(Definition(SUM, ({constant: n},)), is_positive=True)
            monomial = multiply_monomials(
                tuple([p for p in monomial if p not in constant]), ((name, 1),)
            )
        return ONE, monomial_power(monomial, 1 / degree)

    def _merged(
        self, new: Iterable[Column], replaced: Collection[int] = ()
    ) -> tuple[list[Column], set[int]]:
        """Return the columns to add and to remove, so that parallel terms become one."""
        names = self._names
        groups: dict[object, list[Column]] = {}
        removed = set(replaced)
        for column in new:
            groups.setdefault((self._direction(column), self._shape(column)), []).append(column)
        added = []
        for members in groups.values():
            first, shape = members[0], self._shape(members[0])
            for j in sorted(self._parallel.get(self._direction(first), set()) - removed):
                if self._shape(self.columns[j]) == shape:
                    members.append(self.columns[j])
                    removed.add(j)
            i = min(first.vector)
            total = ((c.vector[i] / first.vector[i], {c.monomial: ONE}) for c in members)
            n, monomial = names.factored(linear_combination(total))
            if len(monomial) > _MAX_FACTORS:
                constant = tuple([p for p in monomial if not names.reads(p[0])])
                if constant[1:] and names.sign({constant: ONE}):
                    name = names.named(Definition(SUM, ({constant: ONE},)), is_positive=True)
                    monomial = multiply_monomials(
                        tuple([p for p in monomial if p not in constant]), ((name, 1),)
                    )
            added.append(Column(monomial, scaled(first.vector, n)))
        return added, removed

    def _direction(self, column: Column) -> object:
        unit = abs(column.vector[min(column.vector)])
        return frozenset([(i, str(n / unit)) for i, n in column.vector.items() if i < self._given])

    def _shape(self, column: Column) -> Complex:
        """Return the factors that two terms must share to be joined at no loss."""
        names = self._names
        return tuple(
            (x, n)
            for x, n in column.monomial
            if x in names.doubtful or (names.is_unsolved(x) and not names.bits[x] & names.hidden)
        )

    def _insert(self, change: tuple[list[Column], set[int]]) -> None:
        added, removed = change
        for j in removed:
            column = self.columns.pop(j)
            self._parallel[self._direction(column)].remove(j)
            self._changed.update(column.vector)
            for i in column.vector:
                del self.rows[i][j]
            for name, _ in column.monomial:
                self._holders.get(name, set()).discard(j)
        for column in added:
            self.columns[j := next(self._numbers)] = column
            self._parallel.setdefault(self._direction(column), set()).add(j)
            self._changed.update(column.vector)
            for i, n in column.vector.items():
                self.rows[i][j] = n
            for name, _ in column.monomial:
                self._holders.get(name, set()).add(j)

    def _add_combinations(self) -> None:
        """Add the short rows of an echelon form, such as the balances of translated complexes."""
        numbers = list(self.columns)
        vectors = [self.columns[j].vector for j in numbers]
        given = [{i: n for i, n in vector.items() if i < self._given} for vector in vectors]
        self.effort.spend(2 * sum(map(len, vectors)))
        known = {frozenset(row) for row in self.rows}
        for k, others in solve(given, [], self.effort)[0].items():
            row = {numbers[k]: -ONE} | {numbers[other]: n for other, n in others.items()}
            if len(row) <= _MAX_COMBINED_ROW and frozenset(row) not in known:
                self._changed.add(i := len(self.rows))
                self.rows.append(row)
                for j, n in row.items():
                    monomial, vector = self.columns[j]
                    self.columns[j] = Column(monomial, {**vector, i: n})


def _put_in(
    column: Column, x: str, value: tuple[fmpq, Complex], parts: Sequence[tuple[fmpq, Complex]]
) -> list[Column]:
    """Return a column with the value of x put in: part by part, if the term is linear in x."""
    rest = dict(column.monomial)
    if not (n := rest.pop(x, 0)):
        return [column]
    if n != 1 or not parts:
        if value[0] != 1 and not isinstance(n, int):
            return [column]  # The multiplier's root may be irrational, so x stays as a name.
        parts = [(number_power(value[0], int(n)), monomial_power(value[1], n))]
    return [
        Column(multiply_monomials(tuple(rest.items()), y), scaled(column.vector, c))
        for c, y in parts
    ]
