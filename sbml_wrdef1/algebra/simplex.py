"""Linear programs in exact arithmetic: non-negative solutions of equations, each with its proof."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from flint import fmpq

from ..crn.complexes import Form
from .effort import Effort
from .elimination import rows_of
from .linear import ONE, Column, scaled
from .tableau import Tableau, joined


@dataclass(frozen=True)
class Combination:
    """The answer to Σ x[j]·columns[j] = target with x ≥ 0, and its proof (Farkas)."""

    solution: dict[int, fmpq] | None
    """The positive entries of x; None if there is no x."""
    weights: dict[Any, fmpq]
    """A vector c with c·column ≤ 0 for every column.

    If there is no solution, c·target > 0. For the widest solution, c·target = 0 and c·column < 0
    for each column that it does not use, so no solution uses that column.
    """


def nonnegative_solution(
    columns: Sequence[Column], target: Column, effort: Effort | None = None
) -> Combination:
    """Return a solution that uses linearly independent columns."""
    n = len(columns)
    tableau, errors = _tableau(columns, target, effort or Effort())
    return _refutation(tableau, n, errors) or Combination(
        {j: row[n] for j, row in tableau.solved.items() if n in row}, {}
    )


def widest_solution(
    columns: Sequence[Column], target: Column, effort: Effort | None = None
) -> Combination:
    """Return a solution that uses every column that any solution uses."""
    n = len(columns)
    unit = max(map(abs, target.values()), default=ONE)  # So that x is proportional to the target.
    tableau, errors = _tableau(columns, scaled(target, 1 / unit), effort or Effort())
    if refutation := _refutation(tableau, n, errors):
        return refutation
    proof = joined(tableau.forced_zeros(range(n + 1), errors), range(n))
    x = tableau.completed({j: ONE for j in range(n + 1) if j not in proof})
    solution = {j: x[j] * unit / x[n] for j in range(n) if x.get(j)}
    return Combination(solution, _weights(proof, errors))


def _refutation(tableau: Tableau, n: int, errors: dict[int, Any]) -> Combination | None:
    """Pivot to a solution, or return the proof that there is none.

    The target never enters the basis. So the columns have finitely many such proofs, whatever the
    target, and a search that collects them as cuts comes to an end.
    """
    signs = dict.fromkeys(range(n), 1) | dict.fromkeys([n, *errors], 0)
    row = tableau.obstruction(signs, dict.fromkeys(range(n), 0) | {n: 1})
    return Combination(None, _weights(row, errors)) if row else None


def _tableau(
    columns: Sequence[Column], target: Column, effort: Effort
) -> tuple[Tableau, dict[int, Any]]:
    """Return the equations error = Σ x[j]·columns[j] − x[n]·target, and the key of each error."""
    columns = [*columns, scaled(target, -1)]
    keys = dict.fromkeys(key for column in columns for key in column)
    rows = dict(enumerate(rows_of(columns), len(columns)))
    return Tableau(effort, rows), dict(enumerate(keys, len(columns)))


def _weights(row: Form, errors: dict[int, Any]) -> dict[Any, fmpq]:
    return {key: row[i] for i, key in errors.items() if i in row}
