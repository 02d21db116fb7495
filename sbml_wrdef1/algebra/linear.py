"""Exact linear algebra on sparse columns.

Every answer is exact. Where rational elimination would fill in or grow long numbers, a prime
proposes the answer and an exact argument confirms it; if that fails, the rationals go on.
"""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import reduce
from math import isqrt
from typing import Any, TypeAlias

from flint import fmpq, nmod

from ..crn.complexes import add_multiple, transposed
from .effort import Effort
from .elimination import Echelon, Row, TooCostlyError, back_substitute, eliminate, rows_of
from .graph import blocks

Column: TypeAlias = Mapping[Any, fmpq]

ZERO, ONE = fmpq(0), fmpq(1)

PRIME = 2**61 - 1

_FEW_COLUMNS = 100  # Up to so many, the rationals are quick even with long numbers.
_MOST_COLUMNS = 300  # Past so many, they take too long.


def solve(
    columns: Sequence[Column], targets: Sequence[Column], effort: Effort | None = None
) -> tuple[dict[int, dict[int, fmpq]], bool]:
    """Solve Σ x[j]·columns[j] = Σ x[n + t]·targets[t], where n is the number of columns.

    Returns some x[j] as combinations of the other, free x, and whether all targets are in the
    span of the columns. If they are not, the combinations hold wherever the right side is.
    """
    negated = [scaled(target, -1) for target in targets]
    echelon = eliminate(rows_of([*columns, *negated]), len(columns), effort)
    free = _free(echelon, len(columns) + len(targets))
    return back_substitute(echelon, free), not echelon.residuals


def independent(columns: Sequence[Column]) -> list[int]:
    """Return the places of a basis among the columns."""
    return sorted(column for column, _ in eliminate(rows_of(columns), len(columns)).pivots)


def rank(columns: Sequence[Column]) -> int:
    with suppress(TooCostlyError):
        return len(eliminate(rows_of(columns), len(columns), may_give_up=True).pivots)
    with suppress(ZeroDivisionError, TooCostlyError):
        # A prime bounds the rank from below, and relations among the rows bound it from above.
        # Those are conservation laws, whose weights are small enough to be read off residues.
        rows = rows_of(columns)
        echelon = eliminate(rows_of(residues(rows)), len(rows))
        if len(echelon.pivots) < sum(map(bool, columns)):
            _lifted(rows, echelon)
        return len(echelon.pivots)
    return len(independent(columns))


def kernel(columns: Sequence[Column]) -> list[dict[int, fmpq]]:
    """Solve Σ x[j]·columns[j] = 0, and return each x[j] as a combination of the free ones.

    Raises `TooCostlyError` if there are many columns and the combinations have long numbers.
    """
    width = len(columns)
    try:
        echelon = eliminate(rows_of(columns), width, may_give_up=True)
        solved = back_substitute(echelon, _free(echelon, width), may_give_up=True)
    except TooCostlyError:
        solved = _costly_kernel(columns)
    return [solved.get(j, {j: ONE}) for j in range(width)]


def _costly_kernel(columns: Sequence[Column]) -> dict[int, Row]:
    if len(columns) > _FEW_COLUMNS:
        with suppress(ZeroDivisionError, TooCostlyError):
            return _lifted(columns, eliminate(rows_of(residues(columns)), len(columns)))
    if len(columns) > _MOST_COLUMNS:
        raise TooCostlyError
    return solve(columns, [])[0]


def _lifted(columns: Sequence[Column], modular: Echelon) -> dict[int, Row]:
    """Read the kernel off its residues. Raises `TooCostlyError` if the fractions are not right."""
    sums = {j: dict(columns[j]) for j in _free(modular, len(columns))}
    solved = back_substitute(modular, sums)
    for j, row in solved.items():
        for free, residue in row.items():
            row[free] = small_fraction(int(residue))
            add_multiple(sums[free], row[free], columns[j])
    if any(sums.values()):
        raise TooCostlyError
    return solved


def kernel_vectors(columns: Sequence[Column]) -> list[dict[int, fmpq]]:
    """Return the solutions of `kernel` as a list of basis vectors."""
    return rows_of(kernel(columns))


def basis_vectors(solved: Mapping[int, Row], width: int) -> list[dict[int, fmpq]]:
    """Return a solution of solved equations for each free unknown, which is its first entry."""
    entries = transposed(solved.items())
    return [{j: ONE} | entries.get(j, {}) for j in range(width) if j not in solved]


def kernel_supports(columns: Sequence[Column], most: int) -> list[list[int]]:
    """Return the supports of a kernel basis in reduced echelon form, each free column first.

    If some column lies in more than `most` of them, just `most` + 1 such supports are returned.
    """
    supports = []
    for block in blocks(columns):
        found = _block_supports([columns[j] for j in block], most)
        found = [[block[j] for j in support] for support in found]
        if len(found) == most + 1 and set(found[0]).intersection(*found):
            return found
        supports += found
    return sorted(supports, key=min)


def _block_supports(columns: list[Column], most: int) -> list[list[int]]:
    with suppress(TooCostlyError):
        return _supports(columns, most, may_give_up=True)
    with suppress(ZeroDivisionError):
        # Columns independent modulo a prime are independent, and a weight that is not zero modulo
        # a prime is not zero. So a support is right as soon as its columns really are dependent.
        supports = _supports(residues(columns), most)
        if all(rank([columns[j] for j in support]) < len(support) for support in supports):
            return supports
    return _supports(columns, most)


def _supports(
    columns: Sequence[Mapping[Any, Any]], most: int, *, may_give_up: bool = False
) -> list[list[int]]:
    echelon = eliminate(rows_of(columns), len(columns), may_give_up=may_give_up)
    free = _free(echelon, len(columns))
    solved = back_substitute(echelon, free, most, may_give_up=may_give_up)
    holders = transposed(sorted(solved.items()))
    crowded = next((row for row in solved.values() if len(row) > most), free)
    return [[j, *holders.get(j, ())] for j in sorted(crowded)]


def _free(echelon: Echelon, width: int) -> list[int]:
    pivots = {column for column, _ in echelon.pivots}
    return [j for j in range(width) if j not in pivots]


def residues(vectors: Iterable[Column]) -> list[dict[Any, nmod]]:
    one = nmod(1, PRIME)
    return [{key: r for key, n in v.items() if (r := one * n.p / n.q)} for v in vectors]


def small_fraction(residue: int) -> fmpq:
    """Return the shortest fraction that has this residue (Wang's reconstruction)."""
    r0, r1, t0, t1 = PRIME, residue, 0, 1
    bound = isqrt(PRIME // 2)
    while r1 > bound:
        quotient = r0 // r1
        r0, r1, t0, t1 = r1, r0 - quotient * r1, t1, t0 - quotient * t1
    return fmpq(r1, t1)


def dot(weights: Column, column: Column) -> fmpq:
    return sum((weights[key] * n for key, n in column.items() if key in weights), ZERO)


def scaled(vector: Column, factor: int | fmpq) -> dict[Any, fmpq]:
    return {key: n * factor for key, n in vector.items()}


def minus(left: Column, right: Column) -> dict[Any, fmpq]:
    difference = dict(left)
    add_multiple(difference, -1, right)
    return difference


def primitive(vector: Mapping[Any, fmpq]) -> dict[Any, fmpq]:
    """Return the positive multiple of a vector with whole entries that have no common factor."""
    divisor = reduce(fmpq.gcd, vector.values(), fmpq(0))
    return {key: entry / divisor for key, entry in vector.items()}
