"""Where a simulation ends. Its tolerance is loose, since Newton's method polishes the end."""

from functools import partial
from typing import NamedTuple

import numpy as np

from ....algebra.effort import Effort
from ...numerics.functions import Array, Mask
from ...numerics.integration import Flow
from ...numerics.linear_systems import SPARSE_FROM, eigenvectors
from .search_space import SearchSpace

_TOLERANCE = 1e-4
_FLOOR = 1e-5
"""Below this share of its peak, the changes of an amount are compared to the floor instead."""
_TRACE = 1e-30
"""How much smaller the absolute tolerance of a rare variable is."""
_STILL, _MOTIONLESS = 3e-3, 1e-6
"""A run is still, or even motionless, if no amount changes by such a share while time doubles."""
_BALANCED = 1e-11
"""Gain and loss cancel if they differ by this share."""
_WAIT_IF_BALANCED, _WAIT_IF_MOTIONLESS, _WAIT = 1e3, 1e12, 1e24
"""A slow drift shows late, so a run has ended only after it was still for such a factor in time."""
_COSTLY_STRETCH = 400
"""With so many evaluations for a still stretch, the integrator's steps have stopped growing."""
_JITTER = 0.05
"""LSODA's errors keep a weakly damped oscillation going that swings by less than this share."""
_RUNAWAY = 1e40
"""A run that passes this multiple of all initial amounts grows without bound."""
_MAX_SAMPLES, _RESTARTS = 1000, 2
_CREEPING, _FRESH_STARTS = 1500, 8
"""LSODA creeps if it takes so many steps between two samples. It is started afresh so often."""


class End(NamedTuple):
    amounts: Array
    peaks: Array
    """The largest size of each amount on the way."""
    fading: Mask
    """The variables that are zero, or are tiny and still changing."""


class _Run:
    """A run that starts afresh from where LSODA fails or creeps, which often gets it past."""

    def __init__(self, flow: Flow, start: Array, absolute: Array, effort: Effort) -> None:
        self._from = partial(flow.run, effort=effort, relative=_TOLERANCE, absolute=absolute)
        self._nonnegative, self._starts_left = flow.nonnegative, _FRESH_STARTS
        self._part, self._began = self._from(start, steps_per_sample=_CREEPING), 0.0
        self.evaluations = 0

    def at(self, times: Array) -> Array:
        """Return a row of amounts for each time. The rows are NaN from where the run fails."""
        before = self._part.evaluations
        rows = self._part.at(times - self._began)
        self.evaluations += self._part.evaluations - before
        time, x = self._part.last
        if self._part.has_failed and self._starts_left and time and np.isfinite(x).all():
            self._starts_left -= 1
            self._began += time
            x = np.where(self._nonnegative, x.clip(0), x)
            is_last = not self._starts_left
            self._part = self._from(x) if is_last else self._from(x, steps_per_sample=_CREEPING)
            missing = np.isnan(rows).any(axis=1)
            rows[missing] = self.at(times[missing])
        return rows


def simulate(
    space: SearchSpace,
    start: Array,
    visited: list[Array],
    effort: Effort,
    rare: Mask | None = None,
    restarts: int = _RESTARTS,
) -> End | None:
    """Return where a run comes to rest, or None if it oscillates, runs away or has no rates.

    It goes in stretches of rising length, and adds samples to `visited` as it goes.
    The `rare` variables are followed down to traces, as they come back after nearly dying out.
    """
    x, peaks, least, first = start, abs(start), space.scales.min() / 100, len(visited)
    floors = _FLOOR * np.maximum(peaks, least)
    at = space.field.at(x, effort=effort)
    if not np.isfinite(at.change).all():
        return None
    if (abs(at.change) <= _BALANCED / 1000 * (at.gain + at.loss)).all():
        return End(x, peaks, x == 0)
    absent = ~space.closure((x != 0)[None], effort, x[None])[0]
    absolute = _TOLERANCE * floors * (1 if rare is None else np.where(rare, _TRACE, 1))
    run = _Run(Flow(space.field, ~space.signed, absent), start, absolute, effort)
    time, moved_until, resting = 0.0, 0.0, None
    end, samples = 0.1 / (abs(at.change) / (abs(x) + floors)).max(), 1
    while end < np.inf:
        evaluations = run.evaluations
        path = run.at(time + (end - time) * np.arange(1, samples + 1) / samples)
        evaluations = run.evaluations - evaluations
        crossed = (path < -floors).any(axis=0)
        if rare is None and crossed.any() and not space.signed[crossed].any():
            # An error took an amount below zero, and it has grown from there.
            del visited[first:]
            return simulate(space, start, visited, effort, crossed)
        if (crossed & ~space.signed).any() and not crossed[space.signed].any() and restarts:
            # A step has jumped the pole of x/(K + x) for a tiny K, so go on from where x is zero.
            path = np.vstack([x, path])
            after = int((path < -floors).any(axis=1).argmax())
            near, far = path[after - 1], path[after]
            share = (near / (near - far))[far < -floors].min().clip(0, 1)
            edge = near + share * (far - near)
            edge = np.where(space.signed, edge, edge.clip(0))
            return simulate(space, edge, visited, effort, rare, restarts - 1)
        if not (is_bounded := (abs(path) < _RUNAWAY * space.scales.max()).all(axis=1)).all():
            visited += list(path[: is_bounded.argmin()])
            # Very long steps fail where the states are not isolated.
            return resting
        visited += list(path)
        distances, x = abs(path - x).max(axis=0), path[-1]
        peaks = np.maximum(peaks, abs(path).max(axis=0))
        floors = _FLOOR * np.maximum(peaks, least)
        movement = (distances / (abs(x) + floors)).max()
        tiny = abs(x) < 10 * floors
        overshot = tiny & (x < 0) & ~space.signed
        fading = overshot | (tiny & (distances >= 1e-2 * abs(x))) | (abs(x) < 1e-18 * peaks)
        resting = End(np.where(overshot, 0.0, x), peaks, fading)
        if movement > (_JITTER if evaluations > 4 * _COSTLY_STRETCH else _STILL) or not time:
            moved_until, resting = end, None
            if samples > 20 and keeps_oscillating(np.array(visited[first:])):
                return None
        elif end >= _WAIT_IF_BALANCED * moved_until or evaluations > _COSTLY_STRETCH:
            at = space.field.at(x, effort=effort)
            balanced = fading | (abs(at.change) <= _BALANCED * (at.gain + at.loss))
            wait = 0 if balanced.all() else _WAIT_IF_MOTIONLESS if movement < _MOTIONLESS else _WAIT
            if end >= wait * moved_until or evaluations > _COSTLY_STRETCH:
                return resting
        time, end = end, end * (2 if evaluations > 20 else 30 if resting else 4)
        samples = min(1 + evaluations // 3, _MAX_SAMPLES)
    return None


def keeps_oscillating(path: Array) -> bool:
    """Return whether the last two thirds of a run each go round, over much the same range."""
    parts = np.array_split(path, 3)[1:]
    low, high = (np.array([extreme(p, axis=0) for p in parts]) for extreme in (np.min, np.max))
    ranges = high - low
    swinging = ranges[0] > 0.1 * abs(path).max(axis=0)
    above = path[len(path) // 3 :] > (low[1] + high[1]) / 2
    turns = (above[1:] != above[:-1]).sum(axis=0)
    return bool((turns[swinging] >= 6).any() and (ranges[1] > 0.97 * ranges[0])[swinging].all())


def escape(space: SearchSpace, state: Array, peaks: Array, effort: Effort) -> Array | None:
    """Return a point a little way along the direction in which a run leaves an unstable state.

    Long implicit steps can come to rest where a real run only lingers. Return None if the run does
    end here, as it starts within a face or a symmetry that keeps it from leaving.
    """
    if space.size >= SPARSE_FROM:
        return None
    present = space.closure((space.start != 0)[None], effort, space.start[None])[0]
    sizes = np.where(state != 0, abs(state), _FLOOR * peaks)[present]
    sizes[sizes == 0] = space.scales.min() * _FLOOR
    jacobian = space.field.at(state, effort=effort).jacobian[0][np.ix_(present, present)]
    try:
        values, vectors = eigenvectors(jacobian * sizes / sizes[:, None], effort)
        parts = np.linalg.solve(vectors, (space.start - state)[present] / sizes)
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
