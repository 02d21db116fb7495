"""Sparse Gaussian elimination, on exact numbers and on balls. The caller chooses the pivots."""

from collections.abc import Callable, Collection, Iterable
from heapq import heappop, heappush
from typing import Any, TypeAlias

from flint import fmpq

Rows: TypeAlias = dict[int, dict[int, Any]]
"""The entries of each row by their columns. An exact zero is left out."""

Spend: TypeAlias = Callable[[int], None]
"""Is told how many steps the next piece of work takes, and may raise to end it."""

RIGHT = -1
"""The column of a right-hand side."""


def unlimited(steps: int) -> None:
    """Allow any work."""


def triangulate(
    rows: Rows,
    columns: Iterable[int],
    spend: Spend,
    cost: Callable[[int, int], float] = lambda column, length: length,
    choose: Callable[[int, Collection[int]], int] | None = None,
) -> Rows:
    """Return the pivot rows by their columns, divided by their pivots, which are left out.

    They are taken out of `rows`, whose other rows end without any of these columns. The column of
    the least `cost` comes next. Its pivot is in the shortest row, unless `choose` picks another.
    """
    holders: dict[int, set[int]] = {j: set() for j in columns}
    for i, row in rows.items():
        for j in row.keys() & holders.keys():
            holders[j].add(i)
    queue = sorted((cost(j, len(held)), j) for j, held in holders.items())
    pivots: Rows = {}
    while queue:
        queued, column = heappop(queue)
        if not (held := holders.get(column)) or queued != cost(column, len(held)):
            continue
        chosen = choose(column, held) if choose else min(held, key=lambda i: len(rows[i]))
        holders.pop(column).remove(chosen)
        inverse = 1 / rows[chosen].pop(column)
        pivot = pivots[column] = {j: entry * inverse for j, entry in rows.pop(chosen).items()}
        for i in held:
            _substitute(rows[i], column, pivot, spend)
        for j in pivot.keys() & holders.keys():
            holders[j] -= {chosen, *held}
            holders[j] |= {i for i in held if j in rows[i]}
            heappush(queue, (cost(j, len(holders[j])), j))
    return pivots


def back_substitute(pivots: Rows, spend: Spend) -> Rows:
    """Return the same rows in reduced echelon form, in which none has another's pivot column."""
    for row in reversed(pivots.values()):
        reduce_row(row, pivots, spend)
    return pivots


def reduce_row(row: dict[int, Any], pivots: Rows, spend: Spend) -> dict[int, Any]:
    """Return the same row, cleared of the pivot columns of rows in reduced echelon form."""
    for column in [j for j in row if j in pivots]:
        _substitute(row, column, pivots[column], spend)
    return row


def _substitute(row: dict[int, Any], column: int, pivot: dict[int, Any], spend: Spend) -> None:
    factor = -row.pop(column)
    is_exact = isinstance(factor, fmpq)
    bits = factor.height_bits() if is_exact else factor.bits()
    spend((3 + len(pivot)) * (1 + bits // 512) // 2)
    for j, entry in pivot.items():
        row[j] = row[j] + factor * entry if j in row else factor * entry
        if row[j] == 0:  # Of balls, only the one without any width equals zero.
            del row[j]
