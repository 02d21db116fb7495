"""The regions into which curves cut the plane, and what the model does in each."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...algebra.effort import Effort
from ...algebra.graph import connected_components
from ...crn.diagram import Axis
from ...crn.errors import LimitError
from ...crn.plane import Behaviour, Pair, PlaneCurve, Region
from ..long_run.orbits.fate import cycle_from
from ..numerics.functions import Indices, Mask
from .control_parameter import model_at
from .seeds import Seed, seeds_at
from .slices import Controls, Slice, with_other_held

_CELLS, _LEAST_CELLS, _MOST_REGIONS = 360, 12, 24
"""The grid has so many cells along a side. A region needs so many, and so many get a sample."""
_DEEPEST = 30
"""A sample need be no more cells away from every curve."""
_RUN_STEPS = 600_000


def regions(
    controls: Controls,
    axes: Sequence[Axis],
    curves: Sequence[PlaneCurve],
    slices: Sequence[Slice],
    effort: Effort,
) -> tuple[tuple[Region, ...], tuple[bytes, ...]]:
    """Return the regions, the largest first, and the grid of `ParameterPlane.cells`."""
    is_free = _free_cells(axes, curves)
    cells, depths, found = _numbered(is_free), _depths(is_free), []
    with suppress(LimitError):
        for number in range(1, int(cells.max()) + 1):
            own = np.where(cells == number, depths, 0)
            found.append(_region(controls, axes, own, slices, effort))
    cells[cells > len(found)] = 0
    for _ in range(3):  # The cells under the curves go to their neighbours.
        cells = np.where((cells == 0) & ~is_free, np.max(_neighbours(cells), axis=0), cells)
    return tuple(found), tuple(row.tobytes() for row in cells.astype(np.uint8))


def _neighbours(grid: NDArray[Any]) -> list[NDArray[Any]]:
    padded = np.pad(grid, 1)
    return [padded[1:-1, :-2], padded[1:-1, 2:], padded[:-2, 1:-1], padded[2:, 1:-1]]


def _cell(axis: Axis, value: float) -> int:
    return int(np.clip(axis.share_of(value) * _CELLS, 0, _CELLS - 1))


def _free_cells(axes: Sequence[Axis], curves: Sequence[PlaneCurve]) -> Mask:
    """Return which cells no curve passes through. A row belongs to a value of the second axis."""
    is_free = np.ones((_CELLS, _CELLS), bool)
    for curve in curves:
        places = _CELLS * np.array([list(map(Axis.share_of, axes, pair)) for pair in curve.points])
        lengths = np.append(0, np.linalg.norm(np.diff(places, axis=0), axis=1).cumsum())
        steps = np.append(np.arange(0, lengths[-1], 0.5), lengths[-1])
        x, y = (np.interp(steps, lengths, z).clip(0, _CELLS - 1).astype(int) for z in places.T)
        is_free[y, x] = False
        for i in (0, -1):  # An end may fall just short of another curve.
            is_free[max(y[i] - 1, 0) : y[i] + 2, max(x[i] - 1, 0) : x[i] + 2] = False
    return is_free


def _numbered(is_free: Mask) -> Indices:
    """Give the cells of each connected part its number, from 1 for the largest."""
    borders = np.diff(is_free, axis=1, prepend=False, append=False)
    runs = [
        [(y, start, stop) for start, stop in np.flatnonzero(row).reshape(-1, 2).tolist()]
        for y, row in enumerate(borders)
    ]
    edges = [(run, run) for row in runs for run in row]
    for lower, upper in pairwise(runs):
        edges += [(a, b) for a in lower for b in upper if a[1] < b[2] and b[1] < a[2]]
    parts = [(sum(stop - start for _, start, stop in p), p) for p in connected_components(edges)]
    cells = np.zeros(is_free.shape, np.intp)
    for number, (size, part) in enumerate(sorted(parts, reverse=True)[:_MOST_REGIONS], 1):
        for y, start, stop in part if size >= _LEAST_CELLS else ():
            cells[y, start:stop] = number
    return cells


def _depths(is_free: Mask) -> Indices:
    """Return how many cells each one is from a curve or an edge."""
    inner = is_free.astype(np.int8)
    depths = inner.copy()
    for _ in range(_DEEPEST):
        inner = inner & np.min(_neighbours(inner), axis=0)
        depths += inner
    return depths.astype(np.intp)


def _region(
    controls: Controls,
    axes: Sequence[Axis],
    depths: Indices,
    slices: Sequence[Slice],
    effort: Effort,
) -> Region:
    """Sample the region whose cells have a depth, if possible on a slice, which has its states."""

    def middle(along: int, cell: int) -> float:
        return axes[along].value_at((cell + 0.5) / _CELLS)

    def deepest(line: Indices) -> int:
        return int((best := np.flatnonzero(line == line.max()))[len(best) // 2])

    crossings: list[tuple[int, Pair, list[Seed]]] = []
    for own in slices:
        line = (depths.T if own.along else depths)[_cell(axes[1 - own.along], own.held)]
        if line.max() > 1:
            value = middle(own.along, deepest(line))
            crossings.append((line.max(), own.pair(value), own.states_at(value)))
    y, x = divmod(deepest(depths.ravel()), _CELLS)
    unknown: tuple[int, Pair, list[Seed]] = 0, (middle(0, x), middle(1, y)), []
    _, sample, guesses = max(crossings, key=lambda crossing: crossing[0], default=unknown)
    sample = float(f"{sample[0]:.6g}"), float(f"{sample[1]:.6g}")
    control = with_other_held(controls, 0, sample[1], effort)
    states = seeds_at(control, sample[:1], effort, [guess.amounts for guess in guesses])
    stable = sum(state.stable is True for state in states)
    kind: Behaviour | None = "switch" if stable > 1 else "one-state"
    if any(
        min(sum(bool(s.stable) for s in own), 2) != min(stable, 2) for *_, own in crossings if own
    ):
        kind = None
    elif not stable:
        model = model_at(control.model, {control.id: sample[0] * control.unit}, effort)
        # The initial values may be a steady state, so a run also starts beside each one.
        beside = [dict(zip(control.kinetics.variables, s.amounts, strict=True)) for s in states[:1]]
        starts = [
            None,
            *(
                {x: 1.05 * n for x, n in at.items() if not any(x in law for law in control.laws)}
                for at in beside
            ),
        ]
        cycles = (cycle_from(model, effort.budget(_RUN_STEPS), start) for start in starts)
        if any(cycle and cycle.stable for cycle in cycles):
            kind = "oscillation"
        else:
            kind = "no-stable-state" if all(state.stable is False for state in states) else None
    return Region(kind, sample, stable, round(float(np.mean(depths > 0)), 5))
