"""Gauss–Newton steps toward steady states, from a batch of starts at once."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....algebra.effort import Effort
from ...numerics import Array
from ...numerics.linear_systems import Pattern, least_squares
from .problem import Mask, Problem

_BALANCED = 1e-11
_MAX_STEP = 3.0
_MAX_ITERATIONS = 70
_PATIENCE = 10


class Candidate(NamedTuple):
    amounts: Array
    """Exactly zero outside its face."""
    settled: bool = True
    """False if the rates cancel but the steps did not shrink, as on the way to infinity."""


class Linearization(NamedTuple):
    """The equations and then the laws, each relative to its terms, by relative changes."""

    residuals: Array
    entries: Array


def pattern_of(problem: Problem) -> Pattern:
    equations, n = problem.equations, problem.size
    rows = np.concatenate([equations.pattern.rows, n + problem.law_rows])
    columns = np.concatenate([equations.pattern.columns, problem.law_columns])
    return Pattern(rows, columns, (n + len(problem.totals), n))


def _law_sides(problem: Problem, x: Array) -> tuple[Array, Array]:
    above = x @ np.maximum(problem.laws, 0).T + np.maximum(-problem.totals, 0)
    return above, x @ np.maximum(-problem.laws, 0).T + np.maximum(problem.totals, 0)


def _logarithmic(problem: Problem, x: Array, effort: Effort) -> Linearization:
    """log(gain/loss) by log x, which is nearly linear over many orders of magnitude."""
    at, equations = problem.at(x, effort), problem.equations
    above, below = _law_sides(problem, x)
    gain, loss = np.hstack([at.gain, above]), np.hstack([at.loss, below])
    idle = (gain == 0) & (loss == 0)
    gain[idle] = loss[idle] = 1.0
    n, rows, weights = problem.size, problem.size + problem.law_rows, problem.law_weights
    of_rates = at.sparse_derivatives(gain[:, :n], loss[:, :n]) * x[:, equations.pattern.columns]
    of_laws = (
        weights * x[:, problem.law_columns] / np.where(weights > 0, gain[:, rows], loss[:, rows])
    )
    return Linearization(np.log(gain / loss), np.hstack([of_rates, of_laws]))


def linear(problem: Problem, x: Array, sizes: Array, effort: Effort) -> Linearization:
    """dx/dt by x/sizes, which serves amounts of any sign."""
    at, pattern = problem.at(x, effort), pattern_of(problem)
    of_laws = np.broadcast_to(problem.law_weights, (len(x), len(problem.law_weights)))
    entries = np.hstack([at.sparse_derivatives(), of_laws])
    entries = np.where(sizes[:, pattern.columns] > 0, entries * sizes[:, pattern.columns], 0.0)
    norms = np.hstack(
        [at.gain + at.loss, np.broadcast_to(abs(problem.totals), (len(x), len(problem.totals)))]
    )
    np.add.at(norms.T, pattern.rows, abs(entries).T)
    norms[norms == 0] = 1.0
    residuals = np.hstack([at.change, x @ problem.laws.T - problem.totals])
    return Linearization(residuals / norms, entries / norms[:, pattern.rows])


def in_logarithms(problem: Problem, starts: Array, effort: Effort) -> Iterator[Candidate]:
    """States with the zeros of their starts, and positive otherwise."""
    return _iterate(problem, _Runs.starting(starts, 0 * starts), effort, logarithmic=True)


def in_amounts(problem: Problem, starts: Array, free: Mask, effort: Effort) -> Iterator[Candidate]:
    """States of any signs. The variables that are not free stay at zero."""
    floors = np.minimum(np.where(starts == 0, np.inf, abs(starts)), problem.scales) * free
    return _iterate(problem, _Runs.starting(starts * free, floors), effort, logarithmic=False)


@dataclass
class _Runs:
    """The starts that are still being followed. Each array has a row for each."""

    x: Array
    floors: Array
    """The least size to which a change of an amount is compared."""
    base: Array
    """The last point that was accepted."""
    step: Array
    moved: Array
    """The largest relative change in the last step."""
    base_norm: Array
    best_norm: Array
    idle: Array
    """The steps since the residual last fell by much."""
    caution: Array

    @classmethod
    def starting(cls, x: Array, floors: Array) -> "_Runs":
        zeros = np.zeros(len(x))
        return cls(x, floors, x, 0 * x, zeros, zeros + np.inf, zeros + np.inf, zeros, zeros + 0.03)

    def only(self, kept: Mask) -> "_Runs":
        return _Runs(*[array[kept] for array in vars(self).values()])


def _iterate(
    problem: Problem, runs: _Runs, effort: Effort, logarithmic: bool
) -> Iterator[Candidate]:
    """Levenberg and Marquardt's method, which here accepts any step that does no great harm."""
    pattern = pattern_of(problem)
    for iteration in range(_MAX_ITERATIONS + problem.size // 10):
        effort.spend(200 + runs.x.size // 10)
        sizes = np.maximum(abs(runs.x), runs.floors)
        if logarithmic:
            residuals, entries = _logarithmic(problem, runs.x, effort)
        else:
            residuals, entries = linear(problem, runs.x, sizes, effort)
        entries[~np.isfinite(entries)] = 0.0
        norm = np.sqrt((residuals * residuals).sum(axis=1))
        done = (norm < _BALANCED) & ((runs.moved < 1e-5) | (norm < 1e-14) | (runs.idle > 2))
        for i in np.flatnonzero(done):
            yield Candidate(runs.x[i], settled=runs.moved[i] < 0.02 or runs.base_norm[i] > 1e-7)
        runs.idle = np.where(norm < 0.9 * runs.best_norm, 0, runs.idle + 1)
        runs.best_norm = np.fmin(runs.best_norm, norm)
        kept = ~done & (runs.idle < _PATIENCE) & np.isfinite(runs.best_norm)
        if not kept.any():
            return
        if not kept.all():
            runs, norm, sizes = runs.only(kept), norm[kept], sizes[kept]
            residuals, entries = residuals[kept], entries[kept]
        runs.caution = np.clip(runs.caution * np.where(norm < runs.base_norm, 0.3, 4.0), 1e-7, 0.3)
        runs.step /= 4
        if (accepted := norm < 2 * runs.base_norm + 1).any():
            damping = np.maximum(runs.caution * np.minimum(norm, 1.0), 1e-12)[accepted]
            step = least_squares(entries[accepted], -residuals[accepted], effort, damping, pattern)
            step *= sizes[accepted] > 0
            longest = _MAX_STEP * (1 + iteration / 4)
            step /= np.maximum(1.0, abs(step).max(axis=1, keepdims=True) / longest)
            runs.step[accepted] = step if logarithmic else step * sizes[accepted]
            runs.base = np.where(accepted[:, None], runs.x, runs.base)
            runs.base_norm = np.where(accepted, norm, runs.base_norm)
        if logarithmic:
            runs.x = np.clip(runs.base * np.exp(runs.step), 1e-300, 1e300) * (runs.base > 0)
            runs.moved = abs(runs.step).max(axis=1)
        else:
            runs.x = runs.base + runs.step
            runs.moved = np.where(sizes > 0, abs(runs.step) / sizes, 0.0).max(axis=1)
