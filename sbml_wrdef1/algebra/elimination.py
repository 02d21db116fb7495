"""Sparse Gaussian elimination, over the rationals or modulo a prime."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from heapq import heapify, heappop, heappush
from typing import Any, TypeAlias

from flint import fmpq_mat, nmod, nmod_mat

from ..crn.complexes import transposed
from ..crn.time_limit import check_time_limit
from .effort import Effort

Row: TypeAlias = dict[int, Any]
"""Non-zero entries by column: all `fmpq`, or all `nmod`."""

_DENSE_FROM = 300  # Once the cheapest pivot changes this many entries, FLINT is faster.
_LONG_NUMBER = 1_000  # bits
_STEPS_PER_PIVOT = 5
_BITS_PER_STEP = 30  # To multiply and add fractions takes a step, and one more for so many bits.


class TooCostlyError(Exception):
    """Exact elimination was asked to give up once the matrix fills in or its numbers grow."""


@dataclass(frozen=True)
class Echelon:
    pivots: list[tuple[int, Row]]
    """(column, row) in the order of elimination: x[column] = Σ row[j]·x[j] in the kernel."""
    residuals: list[Row]
    """What is left of the other rows, in columns that were not allowed to be pivots."""


def rows_of(columns: Iterable[Mapping[Any, Any]]) -> list[Row]:
    return list(transposed(enumerate(columns)).values())


def eliminate(
    rows: Sequence[Row], width: int, effort: Effort | None = None, *, may_give_up: bool = False
) -> Echelon:
    """Bring the rows to echelon form, with pivots among the first `width` columns. Empties them.

    The sparsest column goes first, with its shortest row, which keeps fill-in low (Markowitz).
    """
    holders: dict[int, set[int]] = {}
    for i, row in enumerate(rows):
        for j in row:
            holders.setdefault(j, set()).add(i)
    queue = [(len(held), j) for j, held in holders.items() if j < width]
    heapify(queue)
    pivots: list[tuple[int, Row]] = []
    while queue:
        count, column = heappop(queue)
        held = holders[column]
        if not held or count != len(held):
            continue
        chosen = min(held, key=lambda i: len(rows[i]))
        row = rows[chosen]
        if count > 8 and count * len(row) > _DENSE_FROM and max(holders) < width:
            if may_give_up:
                raise TooCostlyError
            return Echelon(pivots + _dense_pivots([row for row in rows if row]), [])
        for j in row:
            holders[j].remove(chosen)
        scale = -1 / row.pop(column)
        if may_give_up and scale.height_bits() > _LONG_NUMBER:
            raise TooCostlyError
        pivot = {j: entry * scale for j, entry in row.items()}
        pivots.append((column, pivot))
        row.clear()
        substitute(rows, holders, held, column, pivot, effort)
        held.clear()
        for j in pivot:
            if j < width:
                heappush(queue, (len(holders[j]), j))
    return Echelon(pivots, [row for row in rows if row])


def substitute(
    rows: Sequence[Row] | Mapping[int, Row],
    holders: Mapping[int, set[int]],
    changing: Collection[int],
    column: int,
    pivot: Row,
    effort: Effort | None,
) -> None:
    """Put x[column] = Σ pivot[j]·x[j] into some rows. `holders` has the rows of each column."""
    if effort:
        effort.spend(_STEPS_PER_PIVOT + (1 + len(changing)) * row_steps(pivot))
    for i in changing:
        check_time_limit()
        row = rows[i]
        factor = row.pop(column)
        for j, entry in pivot.items():
            if j not in row:
                row[j] = factor * entry
                holders[j].add(i)
            elif value := row[j] + factor * entry:
                row[j] = value
            else:
                del row[j]
                holders[j].remove(i)


def row_steps(row: Row) -> int:
    """Return the steps that it takes to add a multiple of this row to another."""
    bits = max([n.height_bits() for n in row.values() if not isinstance(n, nmod)], default=0)
    return len(row) * (1 + bits // _BITS_PER_STEP)


def _dense_pivots(rows: list[Row]) -> list[tuple[int, Row]]:
    columns = sorted({j for row in rows for j in row})
    place = {j: k for k, j in enumerate(columns)}
    sample = next(iter(rows[0].values()))
    shape = len(rows), len(columns)
    modular = isinstance(sample, nmod)
    matrix: Any = nmod_mat(*shape, sample.modulus()) if modular else fmpq_mat(*shape)
    for i, row in enumerate(rows):
        for j, entry in row.items():
            matrix[i, place[j]] = entry
    matrix, rank = matrix.rref(inplace=True)
    leading: list[int] = []
    free: list[int] = []
    for k in range(len(columns)):
        (leading if len(leading) < rank and matrix[len(leading), k] else free).append(k)
    return [
        (columns[k], {columns[f]: -entry for f in free if (entry := matrix[i, f])})
        for i, k in enumerate(leading)
    ]


def back_substitute(
    echelon: Echelon, free: Iterable[int], most: int | None = None, *, may_give_up: bool = False
) -> dict[int, Row]:
    """Return each pivot's unknown in terms of the given free ones, with the others at zero.

    If more than `most` of them enter one unknown, only `most` + 1 of those are followed.
    """
    followed = set(free)
    solved: dict[int, Row] = {}
    for column, row in reversed(echelon.pivots):
        total: Row = {}
        for j, factor in row.items():
            if j in followed:
                total[j] = total[j] + factor if j in total else factor
            elif j in solved:
                for k, entry in solved[j].items():
                    total[k] = total[k] + factor * entry if k in total else factor * entry
        solved[column] = total = {k: entry for k, entry in total.items() if entry}
        if most is not None and len(total) > most:
            return back_substitute(echelon, sorted(total)[: most + 1], may_give_up=may_give_up)
        if may_give_up and any(entry.height_bits() > _LONG_NUMBER for entry in total.values()):
            raise TooCostlyError
    return solved
