"""Large linear programs: HiGHS proposes a basis, and a few exact pivots correct it.

Floats cannot tell a narrow box from a point, so their basis is close but often not right. These
pivots solve with the basis anew each time. A `Tableau` would fill in, and be many times slower.
"""

from collections.abc import Sequence

from flint import fmpq

from ..crn.complexes import transposed
from .effort import Effort
from .highs import minimize
from .linear import ONE, ZERO, Column, dot, independent, solve
from .simplex import Combination, nonnegative_solution

SMALL = 5_000
"""Up to so many rows times columns, a tableau takes less time than importing HiGHS."""


def large_nonnegative_solution(
    columns: Sequence[Column], target: Column, units: Column, effort: Effort
) -> Combination:
    """Do as `nonnegative_solution` does, for many rows. `units` has each row's typical size."""
    keys = list(units)
    if len(keys) * len(columns) <= SMALL:
        return nonnegative_solution(columns, target, effort)
    # Each row has an artificial unknown, which must end at zero.
    extended = [*columns, *({key: ONE} for key in keys)]
    basis = _proposed_basis(columns, target, units, effort)
    if not len(keys) == len(basis) == len(independent([extended[j] for j in basis])):
        basis = list(range(len(columns), len(extended)))
    return _pivot_on(extended, len(columns), target, basis, effort)


def _pivot_on(
    columns: Sequence[Column], width: int, target: Column, basis: list[int], effort: Effort
) -> Combination:
    """Pivot to lower the sum of the basic unknowns' violations (the revised simplex method)."""
    keys = [next(iter(column)) for column in columns[width:]]
    values = _coordinates([columns[j] for j in basis], target)
    stalled = 0
    while costs := {
        i: ONE if value > 0 else -ONE
        for i, value in enumerate(values)
        if value < 0 or (value and basis[i] >= width)
    }:
        effort.check()
        rows = transposed(enumerate(columns[j] for j in basis))
        duals = _coordinates([rows[key] for key in keys], costs)
        weights = {key: n for key, n in zip(keys, duals, strict=True) if n}
        reduced = {j: n for j in range(width) if (n := dot(weights, columns[j])) > 0}
        if not reduced:
            return Combination(None, weights)
        bland = stalled > len(keys)  # Bland's choice cannot cycle.
        entering = min(reduced) if bland else max(reduced, key=reduced.__getitem__)
        slopes = _coordinates([columns[j] for j in basis], columns[entering])
        step, _, leaving = min(
            (values[i] / slope, basis[i], i)
            for i, slope in enumerate(slopes)
            if values[i] * slope > 0
            or (not values[i] and slope and (slope > 0 or basis[i] >= width))
        )
        stalled = 0 if step else stalled + 1
        values = [value - step * slope for value, slope in zip(values, slopes, strict=True)]
        basis[leaving], values[leaving] = entering, step
    return Combination({j: value for j, value in zip(basis, values, strict=True) if value}, {})


def _coordinates(basis: Sequence[Column], vector: Column) -> list[fmpq]:
    solved, _ = solve(basis, [vector])
    return [solved[i].get(len(basis), ZERO) for i in range(len(basis))]


def _proposed_basis(
    columns: Sequence[Column], target: Column, units: Column, effort: Effort
) -> list[int]:
    """Return the basis with which HiGHS comes closest to the target."""
    place = {key: i for i, key in enumerate(units)}

    def scaled(column: Column) -> dict[int, float]:
        entries = {place[key]: n / units[key] for key, n in column.items()}
        size = max(map(abs, entries.values()), default=ONE)
        return {i: float(n / size) for i, n in entries.items()}

    right = scaled(target)
    rows = [(right.get(i, 0.0), right.get(i, 0.0)) for i in place.values()]
    unknowns = [(0.0, scaled(column)) for column in columns]
    unknowns += [(1.0, {i: sign}) for sign in (1.0, -1.0) for i in place.values()]
    found = minimize(unknowns, rows, time_limit=effort.seconds_left).getBasis()
    return [
        j if j < len(columns) else len(columns) + (j - len(columns)) % len(rows)
        for j, status in enumerate([*found.col_status, *found.row_status])
        if status.name == "kBasic"
    ]
