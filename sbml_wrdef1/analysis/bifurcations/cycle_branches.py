"""One branch of periodic orbits: where it ends, and where its stability changes."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ...crn.diagram import CycleBifurcation, End
from ...crn.errors import LimitError
from ..numerics.collocation import MOST_INTERVALS, MOST_LOAD, loads
from ..numerics.continuation import CurvePoint, follow_ahead, locate
from ..numerics.functions import Array
from ..numerics.periodic_orbits import NEUTRAL
from .cycle_curve import Cycle, CycleEquations
from .special_points import sign_changes

SMALL_AMPLITUDE = 0.02
"""A branch leaves a Hopf point, and returns to one, with a swing of this size."""
_MOST_CYCLES, _DOUBTFUL = 800, 4
"""A branch has at most so many cycles. So many before it is lost may be inexact."""
_LONG_PERIOD, _ENDLESS_PERIOD = 2.0, 1e3
"""A period may count as unbounded from this multiple of the branch's least, and surely at that."""
_STILL, _NEARLY_STILL, _SAME_SHAPE = 2e-5, 2e-2, 1e-2
"""How little the parameter's coordinate and the extremes then move, while the period grows by e."""
_ALIKE = 0.03
"""Cycles at one value count as one if their `outline`s are this close."""
_ON_THE_CIRCLE, _LOCATED = 1e-3, 1e-7
"""A test function counts as zero below the first, and is brought down to the second if possible."""
_CLEAR_HEADING = 1e-3
"""Where the parameter moves less in the tangent, the errors of the mesh can turn a branch."""


class MarkedCycle(NamedTuple):
    point: CurvePoint[Cycle]
    bifurcation: CycleBifurcation | None = None

    @property
    def stable(self) -> bool | None:
        levels = _levels(self.point)
        if self.bifurcation:
            levels = levels[abs(levels) > _ON_THE_CIRCLE]
        if (levels > NEUTRAL).any():
            return False
        return True if (levels < -NEUTRAL).all() and not self.bifurcation else None


def _levels(point: CurvePoint[Cycle]) -> Array:
    """Return the logarithm of each multiplier's size, kept within bounds."""
    return np.asarray(np.log(abs(point.measures.multipliers).clip(1e-3, 1e3)))


def outline(point: CurvePoint[Cycle]) -> Array:
    """Return the extremes of an orbit and then its last two coordinates. No mesh changes them."""
    nodes = point.measures.coordinates
    return np.concatenate([nodes.min(axis=(0, 1)), nodes.max(axis=(0, 1)), point.place[-2:]])


def passes_through(outlines: Array, wanted: Array) -> bool:
    """Return whether the line through some outlines meets a further one."""
    starts, chords = outlines[:-1], np.diff(outlines, axis=0)
    lengths = np.linalg.norm(chords, axis=1) + 1e-300
    shares = (((wanted - starts) * chords).sum(axis=1) / lengths**2).clip(0, 1)
    gaps = abs(starts + shares[:, None] * chords - wanted).max(axis=1)
    return bool((gaps < _ALIKE * (1 + lengths)).any())


def follow_cycles(
    equations: CycleEquations, start: CurvePoint[Cycle]
) -> tuple[list[CurvePoint[Cycle]], End]:
    """Return the cycles from a start along its tangent, and why they end.

    The mesh is adapted whenever it no longer suits. The cycle there is listed on both meshes.
    """
    points: list[CurvePoint[Cycle]] = []
    outlines, latest, is_overloaded = [outline(start)], start, False

    def ending(
        point: CurvePoint[Cycle],
    ) -> tuple[End, Callable[[CurvePoint[Cycle]], float] | None] | None:
        nonlocal latest, is_overloaded
        before, latest = latest.measures.swings, point
        size = abs(before).max()

        def amplitude(other: CurvePoint[Cycle]) -> float:
            share = (other.measures.swings * before).sum() / (before**2).sum()
            return float(size * share - min(SMALL_AMPLITUDE, size / 2))

        if amplitude(point) < 0:
            return "hopf", amplitude
        outlines.append(outline(point))
        if _has_endless_period(np.array(outlines), _STILL):
            return "unbounded-period", None
        has_left = abs(np.array(outlines[:-2] or outlines[:1]) - outlines[0]).max() > 10 * _ALIKE
        if has_left and passes_through(np.array(outlines[-2:]), outlines[0]):
            return "closed", None
        (mesh, _), nodes, _ = point.measures
        is_overloaded = loads(mesh, nodes).max() > MOST_LOAD and len(mesh) <= MOST_INTERVALS
        return ("limit", None) if is_overloaded or len(outlines) > _MOST_CYCLES else None

    length = SMALL_AMPLITUDE
    end: End = "limit"
    with suppress(LimitError):
        while True:
            latest, is_overloaded = start, False
            curve = replace(equations.curve(start.measures.grid), ending=ending)
            stretch, end = follow_ahead(curve, start, length)
            points += stretch
            is_stuck = end == "lost" and len(stretch) > 2  # Another mesh may help.
            if not (is_overloaded or is_stuck) or len(outlines) > _MOST_CYCLES:
                break
            # The last cycle may be too inexact to start from.
            following = equations.remeshed(stretch[-1])
            if not following and len(stretch) > 2:
                del points[-1], outlines[-1]
                following = equations.remeshed(stretch[-2])
            if not following:
                end = "lost"
                break
            last_step = float(np.linalg.norm(stretch[-1].place - stretch[-2].place))
            start, length = following, max(last_step, SMALL_AMPLITUDE / 10)
    if end == "lost" and _has_endless_period(np.array(outlines), _NEARLY_STILL):
        return points, "unbounded-period"
    return points, end


def _has_endless_period(outlines: Array, still: float) -> bool:
    """Whether the period grows while the orbit and the parameter stay, as near a saddle loop."""
    rise = outlines[-1, -2] - outlines[:, -2].min()
    if rise < np.log(_LONG_PERIOD):
        return False
    earlier = np.flatnonzero(outlines[:, -2] < outlines[-1, -2] - 0.1)[-1]
    *shape, growth, shift = abs(outlines[-1] - outlines[earlier])
    if rise > np.log(_ENDLESS_PERIOD):
        return bool(shift < _NEARLY_STILL * growth)
    return bool(shift < still * growth and max(shape) < _SAME_SHAPE * growth)


def marked_cycles(
    equations: CycleEquations, points: list[CurvePoint[Cycle]], ends: tuple[End, End]
) -> list[MarkedCycle]:
    """Return the cycles with the bifurcations among them, as far as the effort allows.

    Those at the value of an unbounded period, or just before a branch is lost, are left out, since
    errors make some there.
    """
    loops = [points[i].place[-1] for i in (0, -1) if ends[i] == "unbounded-period"]
    after = [[MarkedCycle(point)] for point in points]
    with suppress(LimitError):
        for i, new in _bifurcations(equations, points):
            is_doubtful = any(
                end == "lost" and gap < _DOUBTFUL
                for end, gap in zip(ends, (i, len(points) - 2 - i), strict=True)
            )
            if not is_doubtful and all(
                abs(new.point.place[-1] - value) > 10 * _STILL for value in loops
            ):
                after[i].append(new)
    return [
        marked
        for first, *others in after
        for marked in [first, *sorted(others, key=lambda m: m.point.place @ first.point.tangent)]
    ]


def _bifurcations(
    equations: CycleEquations, points: list[CurvePoint[Cycle]]
) -> Iterator[tuple[int, MarkedCycle]]:
    """Yield each cycle at which a multiplier crosses the unit circle, with the index before it."""

    def zeros(
        test: Callable[[CurvePoint[Cycle]], float], noise: float
    ) -> Iterator[tuple[range, int, CurvePoint[Cycle]]]:
        """Yield each zero after the segments in which it may lie, and the one in which it does."""
        values = np.array([test(point) for point in points])
        for first, i, last in sign_changes(
            values, np.where(abs(values) > noise, np.sign(values), 0)
        ):
            left, right = points[i : i + 2]
            found: CurvePoint[Cycle] | None = left
            if left.measures.grid is right.measures.grid:
                found = locate(equations.curve(left.measures.grid), left, right, test, _LOCATED)
            if found and abs(test(found)) < _ON_THE_CIRCLE:
                yield range(first, last), i, found

    folds = []
    for _, i, point in zeros(partial(_distance_from, 1), NEUTRAL):
        is_fold = abs(point.tangent[-1]) < _CLEAR_HEADING
        folds += [i] * bool(is_fold)
        yield i, MarkedCycle(point, "cycle-fold" if is_fold else "cycle-branch-point")
    # Where the multipliers are unknown or too steep, the turn of the branch still shows a fold.
    for segments, i, point in zeros(lambda point: float(point.tangent[-1]), _CLEAR_HEADING):
        if not any(fold in segments for fold in folds):
            yield i, MarkedCycle(point, "cycle-fold")
    for _, i, point in zeros(partial(_distance_from, -1), NEUTRAL):
        yield i, MarkedCycle(point, "period-doubling")
    for _, i, point in zeros(_distance_of_pairs, NEUTRAL):
        yield i, MarkedCycle(point, "torus")


def _distance_from(target: float, point: CurvePoint[Cycle]) -> float:
    """Return how near a multiplier is to ±1. The sign changes whenever a real one passes it."""
    multipliers = point.measures.multipliers
    beyond = np.count_nonzero(target * multipliers.real > 1)
    return float((-1) ** beyond * np.tanh(abs(multipliers - target).min(initial=np.inf)))


def _distance_of_pairs(point: CurvePoint[Cycle]) -> float:
    """Return the like for the complex pairs and the unit circle."""
    levels = _levels(point)[point.measures.multipliers.imag > _ON_THE_CIRCLE]
    return float((-1) ** np.count_nonzero(levels > 0) * abs(levels).min(initial=1))
