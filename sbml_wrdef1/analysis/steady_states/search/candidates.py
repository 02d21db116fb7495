"""Steady states in floats, by Newton's method on the equations and the conservation laws."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....algebra.effort import Effort
from ...numerics.functions import Array, Indices, Mask
from ...numerics.newton import Linearization, Settings, Solution, System, solutions
from .search_space import SearchSpace

_SHORT_STEP, _SMALL_RESIDUAL = 0.02, 1e-7
"""A longer last step, from a residual that was smaller already, shows that the rates are flat."""
_FLOAT_RANGE = 1e-300, 1e300


class Candidate(NamedTuple):
    amounts: Array
    """They are exactly zero outside the candidate's face."""
    settled: bool = True
    """False if the rates cancel but the steps did not shrink, as on the way to infinity."""
    row: int = 0
    """That of its start."""


def in_logarithms(
    space: SearchSpace, starts: Array, effort: Effort, values: Array | None = None
) -> Iterator[Candidate]:
    """Yield states that have the zeros of their starts, and are positive otherwise.

    The equations are log(gain/loss) = 0 in log x, which are nearly linear over many decades.
    Each start may have its own `values` of the space's parameters.
    """
    n, laws, weights = space.size, space.field.laws, space.law_weights
    each_total = None if values is None else space.field.totals(values)[0]
    plus, minus, law_rows = np.maximum(laws, 0).T, np.maximum(-laws, 0).T, n + space.law_rows

    def amounts(logs: Array, rows: Indices | int) -> Array:
        return np.asarray((starts[rows] * np.exp(logs)).clip(*_FLOAT_RANGE) * (starts[rows] > 0))

    def system(logs: Array, rows: Indices) -> Linearization:
        x, totals = amounts(logs, rows), space.totals if each_total is None else each_total[rows]
        at = space.field.at(x, None if values is None else values[rows], effort)
        gain = np.hstack([at.gain, x @ plus + np.maximum(-totals, 0)])
        loss = np.hstack([at.loss, x @ minus + np.maximum(totals, 0)])
        idle = (gain == 0) & (loss == 0)
        gain[idle] = loss[idle] = 1.0
        of_laws = weights / np.where(weights > 0, gain[:, law_rows], loss[:, law_rows])
        of_rates = at.sparse_derivatives(gain[:, :n], loss[:, :n])[:, space.by_amounts]
        entries = np.hstack([of_rates, of_laws])
        entries *= x[:, space.pattern.columns]
        entries[~np.isfinite(entries)] = 0.0
        return Linearization(np.log(gain / loss), entries, pattern=space.pattern)

    for found in _solutions(system, np.zeros(starts.shape), effort):
        yield _candidate(amounts(found.point, found.row), found)


def in_amounts(
    space: SearchSpace, starts: Array, free: Mask, effort: Effort
) -> Iterator[Candidate]:
    """Yield states of any signs. The variables that are not free stay at zero."""
    least_sizes = np.minimum(np.where(starts == 0, np.inf, abs(starts)), space.scales) * free

    def system(x: Array, rows: Indices) -> Linearization:
        return linearized(space, x, np.maximum(abs(x), least_sizes[rows]), effort)

    return (_candidate(found.point, found) for found in _solutions(system, starts * free, effort))


def linearized(space: SearchSpace, x: Array, sizes: Array, effort: Effort) -> Linearization:
    """Return dx/dt and the laws, each relative to its terms, for amounts of about these sizes."""
    at, pattern, batch = space.field.at(x, effort=effort), space.pattern, (len(x), 1)
    of_rates = at.sparse_derivatives()[:, space.by_amounts]
    entries = np.hstack([of_rates, np.tile(space.law_weights, batch)])
    entries[~np.isfinite(entries)] = 0.0
    norms = np.hstack([at.gain + at.loss, np.tile(abs(space.totals), batch)])
    np.add.at(norms.T, pattern.rows, abs(entries * sizes[:, pattern.columns]).T)
    norms[norms == 0] = 1.0
    residuals = np.hstack([at.change, x @ space.field.laws.T - space.totals])
    return Linearization(residuals / norms, entries / norms[:, pattern.rows], sizes, pattern)


def _solutions(system: System, starts: Array, effort: Effort) -> Iterator[Solution]:
    settings = Settings(
        tolerance=1e-11,
        step_tolerance=1e-5,
        iterations=70 + starts.shape[1] // 10,
        patience=10,
        longest_step=3.0,
        lengthening=0.75,
        damped=True,
    )
    return solutions(system, starts, effort, settings)


def _candidate(x: Array, found: Solution) -> Candidate:
    settled = found.last_step < _SHORT_STEP or found.residual_before > _SMALL_RESIDUAL
    return Candidate(x, settled, found.row)
