"""Linear systems in balls, solved block by block."""

from collections.abc import Collection, Mapping, Sequence

from flint import arb, arb_mat, ctx

from ..components import strong_components
from ..elimination import RIGHT, Rows, Spend, back_substitute, triangulate
from .functions import Real, UndefinedError

_PIVOT_THRESHOLD = 2.0**-20
"""A pivot may be this much smaller than the best, to keep the rows sparse. There are spare bits."""

_DENSE_ROW = 20
"""Rows of this average length fill in completely, so FLINT's dense solver is faster."""

_MAX_DENSE_WORK = 200**3 * 192
"""The size cubed, times the bits, that FLINT solves in about a second. It cannot be interrupted."""


def solve(
    matrix: Sequence[Mapping[int, Real]],
    right: Mapping[int, Real],
    scales: Mapping[int, arb],
    spend: Spend,
    *,
    precondition: bool = False,
) -> dict[int, arb]:
    """Return balls that hold the solution of every square system within these balls.

    Raises `UndefinedError` unless each of its matrices is shown to be regular. `scales` has the
    rough size of each unknown, and its keys are also the places of the rows to use. To
    `precondition` is slower, but it tolerates wider balls.
    """
    solution: dict[int, arb] = {}
    for block in map(sorted, strong_components({i: matrix[i] for i in scales})):
        rows = {i: {j: arb(entry) for j, entry in matrix[i].items()} for i in block}
        for i, row in rows.items():
            if not all(entry.is_finite() for entry in row.values()):
                raise UndefinedError
            known = [row.pop(j) * solution[j] for j in list(row) if j in solution]
            row[RIGHT] = right.get(i, 0) - sum(known, arb(0))
        n, found = len(block), None
        is_dense = precondition or sum(map(len, rows.values())) > _DENSE_ROW * n
        if is_dense and 1 < n**3 <= _MAX_DENSE_WORK / ctx.prec:
            spend(n**3 // 20)
            found = _preconditioned(rows, scales)
        solution |= found or _eliminated(rows, scales, spend)
    return solution


def _preconditioned(rows: Rows, scales: Mapping[int, arb]) -> dict[int, arb] | None:
    """Solve after multiplying by an approximate inverse, or return None if that fails."""
    matrix = arb_mat([[row.get(j, 0) * scales[j] for j in rows] for row in rows.values()])
    right = arb_mat([[row[RIGHT]] for row in rows.values()])
    found = matrix.solve(right, nonstop=True, algorithm="precond").entries()
    solution = {j: x * scales[j] for j, x in zip(rows, found, strict=True)}
    return solution if all(x.is_finite() for x in found) else None


def _eliminated(rows: Rows, scales: Mapping[int, arb], spend: Spend) -> dict[int, arb]:
    """Solve by sparse Gaussian elimination, which uses up the rows."""
    norms = {
        i: sum(abs(entry).upper() * scales[j] for j, entry in row.items() if j != RIGHT)
        for i, row in rows.items()
    }
    # Balls widen with each pivot that a pivot depends on, so a long path is not taken from one end.
    # A column whose own row is long, as that of a law is, waits for it.
    depths = {j: len(rows[j]) for j in rows}

    def choose(column: int, held: Collection[int]) -> int:
        spend(20 + 2 * len(held))
        sizes = {i: (rows[i][column].abs_lower() / norms[i]).mid() for i in sorted(held)}
        if not (usable := [i for i in sizes if sizes[i] > 0]):
            raise UndefinedError
        least = (max(sizes[i] for i in usable) * _PIVOT_THRESHOLD).mid()
        # Pivots on the diagonal keep the signs of a compartmental matrix, and so its balls narrow.
        lengths = {i: len(rows[i]) / (4 if i == column else 1) for i in usable if sizes[i] > least}
        chosen = min(lengths, key=lengths.__getitem__)
        for j in rows[chosen].keys() - {RIGHT, column}:
            depths[j] = max(depths[j], depths[column] + 1)
        return chosen

    pivots = triangulate(rows, depths, spend, lambda j, length: length + depths[j], choose)
    if rows:
        raise UndefinedError
    return {j: row.get(RIGHT, arb(0)) for j, row in back_substitute(pivots, spend).items()}
