"""Where a simulation from the initial amounts ends.

The integrator is the Rosenbrock method RODAS3, at a loose tolerance: only the end matters, which is
polished afterwards. SciPy's integrators take longer to import than this takes to run.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....algebra.effort import Effort
from ...numerics.functions import Array, Indices
from ...numerics.linear_systems import SPARSE_FROM, Pattern, solver
from .problem import Mask, Problem

TOLERANCE = 3e-3
_FLOOR = 1e-5
"""The part of its peak below which the error of an amount is no longer relative."""


class Moment(NamedTuple):
    amounts: Array
    peaks: Array
    fading: Mask
    """The variables that are zero, or are tiny and still changing."""
    at_rest: bool


def _pivots(problem: Problem, sizes: Array) -> Indices:
    """For each law a variable, as large as possible, whose equation the law can replace."""
    laws, pivots = problem.laws.copy(), []
    for k, law in enumerate(laws):
        weights = abs(law)
        pivots.append(pivot := int(np.argmax((weights > 1e-9 * weights.max()) * sizes)))
        later = k + 1 + np.flatnonzero(laws[k + 1 :, pivot])
        laws[later] -= np.outer(laws[later, pivot] / law[pivot], law)
    return np.array(pivots, dtype=np.intp)


class _Stages:
    """The matrices 2/h − J. Laws replace some rows, so they stay regular however long a step is."""

    def __init__(self, problem: Problem, sizes: Array, present: Mask) -> None:
        equations, n = problem.equations, problem.size
        pivots = _pivots(problem, np.where(present, sizes, 1e-300))
        self.evolving = present.copy()
        self.evolving[pivots] = False
        self._present = present
        self._kept = self.evolving[equations.pattern.rows] & present[equations.pattern.columns]
        rows, columns = equations.pattern.rows[self._kept], equations.pattern.columns[self._kept]
        self._on_diagonal = rows == columns
        lacking = np.ones(n, bool)
        lacking[rows[self._on_diagonal]] = lacking[pivots] = False
        self._lacking = np.flatnonzero(lacking)
        self._weights = problem.law_weights
        self.pattern = Pattern(
            np.concatenate([rows, self._lacking, pivots[problem.law_rows]]),
            np.concatenate([columns, self._lacking, problem.law_columns]),
            (n, n),
        )

    def entries(self, jacobian: Array, shift: float) -> Array:
        own = shift * self._on_diagonal - jacobian[self._kept]
        return np.concatenate([own, np.full(len(self._lacking), shift), self._weights])


def trajectory(problem: Problem, start: Array, effort: Effort) -> Iterator[Moment]:
    """The states after each step, until they come to rest, run away or have no rates."""
    x, peaks = start, abs(start)
    present = problem.closure((x != 0)[None], effort, x[None])[0]
    unsigned = ~problem.signed
    least = problem.scales.min() / 100
    time = h = 0.0
    still = 0
    for count in range(10**9):
        at = problem.at(x, effort)
        change, jacobian = at.change[0], at.sparse_derivatives()[0]
        if not np.isfinite(change).all() or (abs(x) > 1e40 * problem.scales.max()).any():
            return
        jacobian[~np.isfinite(jacobian)] = 0.0
        sizes = abs(x) + _FLOOR * np.maximum(peaks, least)
        if count % 25 == 0:
            effort.spend(100 + 15 * len(problem.totals))
            stages = _Stages(problem, sizes, present)
        pattern, evolving = stages.pattern, stages.evolving
        if not count:
            if (abs(change) <= 1e-14 * (at.gain + at.loss)[0]).all():
                yield Moment(x, peaks, x == 0, at_rest=True)
                return
            h = 0.1 / max((abs(change) / sizes).max(), abs(jacobian).max(initial=0) * 1e-6)
        for _ in range(30):
            effort.spend(130 + problem.size // 4)
            entries = stages.entries(jacobian, 2 / h) * sizes[pattern.columns]
            norms = np.bincount(pattern.rows, abs(entries), problem.size)
            solve = solver(pattern, entries / norms[pattern.rows], effort)
            into, out = evolving / norms, sizes * present
            k1 = out * solve(into * change)
            k2 = out * solve(into * (change + 4 / h * k1))
            y, lag = x + 2 * k1, (k1 - k2) / h
            k3 = out * solve(into * (problem.at(y, effort, derivatives=False).change[0] + lag))
            y, lag = y + k3, lag - 8 / 3 / h * k3
            k4 = out * solve(into * (problem.at(y, effort, derivatives=False).change[0] + lag))
            y = y + k4
            scale = np.maximum(sizes, abs(y))
            error = (
                float(np.linalg.norm(k4 / scale)) / max(1.0, problem.size / 4) ** 0.5 / TOLERANCE
            )
            if (
                (crossed := unsigned & (y < 0)).any()
                and not (x < 0).any()
                and not (y[~unsigned] < 0).any()
            ):
                error = max(error, (-y[crossed] / sizes[crossed]).max() / TOLERANCE / 10)
                y[crossed] = np.minimum(-y[crossed], x[crossed] / 10)
            if error <= 1:
                break
            h *= max(0.1, 0.8 * error ** (-1 / 3)) if error < np.inf else 0.1
        else:
            return
        time += h
        distance = abs(y - x)
        peaks = np.maximum(peaks, abs(y))
        is_still = h > time / 4 and (distance / scale).max() < TOLERANCE
        still = still + 1 if is_still else 0
        tiny = abs(y) < 10 * _FLOOR * np.maximum(peaks, least)
        fading = (tiny & (distance >= 1e-2 * abs(y))) | (abs(y) < 1e-18 * peaks)
        balanced = (
            fading | (abs(change) <= 1e-11 * (at.gain + at.loss)[0]) | (distance <= 1e-13 * abs(y))
        )
        # A slow drift shows only once the steps are very long.
        patience = 4 if balanced.all() else 9 if (distance / scale).max() < 1e-6 else 18
        at_rest = still >= patience
        x = y
        yield Moment(x, peaks, fading, at_rest)
        if at_rest:
            return
        h *= min(30.0 if still else 6.0, 0.85 * max(error, 1e-9) ** (-1 / 3))


def keeps_oscillating(path: Array) -> bool:
    """Whether the last two thirds of a run each go round, over much the same range."""
    parts = np.array_split(path, 3)[1:]
    low, high = (
        np.array([extreme(part, axis=0) for part in parts]) for extreme in (np.min, np.max)
    )
    ranges = high - low
    swinging = ranges[0] > 0.1 * abs(path).max(axis=0)
    above = path[len(path) // 3 :] > (low[1] + high[1]) / 2
    turns = (above[1:] != above[:-1]).sum(axis=0)
    return bool((turns[swinging] >= 6).any() and (ranges[1] > 0.97 * ranges[0])[swinging].all())


def escape(problem: Problem, state: Array, peaks: Array, effort: Effort) -> Array | None:
    """A state a little way along the direction in which a run leaves an unstable state.

    Long implicit steps can come to rest where a real run only lingers. None if the run does end
    here, as it starts within a face or a symmetry that keeps it from leaving.
    """
    n = problem.size
    if n >= SPARSE_FROM:
        return None
    effort.spend(300 + n * n + n**3 // 500)
    present = problem.closure((problem.start != 0)[None], effort, problem.start[None])[0]
    sizes = np.where(state != 0, abs(state), _FLOOR * peaks)[present]
    sizes[sizes == 0] = problem.scales.min() * _FLOOR
    jacobian = problem.at(state, effort).jacobian[0][np.ix_(present, present)]
    try:
        values, vectors = np.linalg.eig(jacobian * sizes / sizes[:, None])
        parts = np.linalg.solve(vectors, (problem.start - state)[present] / sizes)
    except np.linalg.LinAlgError:
        return None
    growing = (values.real > 1e-13 * abs(values).max(initial=0)) & (abs(parts) > 1e-11)
    if not growing.any():
        return None
    fastest = int(np.argmax(np.where(growing, values.real, -np.inf)))
    direction = (vectors[:, fastest] * parts[fastest]).real
    absent = state[present] == 0
    if absent.any() and abs(direction[absent]).max() > 1e-9 * abs(direction).max():
        direction *= np.sign(direction[absent].sum())
        direction[absent] = abs(direction[absent])
    moved = state.copy()
    moved[present] += 0.1 * sizes * direction / abs(direction).max()
    return moved
