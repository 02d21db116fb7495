"""Where a branch turns back, and where an eigenvalue crosses the imaginary axis."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from math import pi
from typing import NamedTuple

import numpy as np

from ...crn.diagram import Bifurcation
from ...crn.errors import LimitError
from ..numerics import Array
from .curve import CurvePoint
from .tracing import Path, zero_between


class Marked(NamedTuple):
    point: CurvePoint
    bifurcation: Bifurcation | None = None
    period: float | None = None

    @property
    def stable(self) -> bool | None:
        real_parts, noise = self.point.eigenvalues.real, self.point.noise
        if self.bifurcation:
            critical = 2 if self.bifurcation == "hopf" else 1
            real_parts = real_parts[np.argsort(np.abs(real_parts))[critical:]]
        if (real_parts > noise).any():
            return False
        return True if (real_parts < -noise).all() and not self.bifurcation else None


def with_bifurcations(path: Path) -> list[Marked]:
    """The points of a path with its bifurcations among them, as far as the effort allows."""
    found: dict[int, list[Marked]] = {}
    with suppress(LimitError):
        for i, marked in _bifurcations(path):
            known = found.setdefault(i, [])
            if all(np.abs(other.point.place - marked.point.place).max() > 1e-6 for other in known):
                known.append(marked)
    result: list[Marked] = []
    for i, point in enumerate(path.points):
        inserted = sorted(found.get(i, ()), key=lambda m: float(m.point.place @ point.tangent))
        for marked in [Marked(point), *inserted]:
            if result and marked.point is result[-1].point:
                result[-1] = marked if marked.bifurcation else result[-1]
            else:
                result.append(marked)
    return result


def _bifurcations(path: Path) -> Iterator[tuple[int, Marked]]:
    """Each with the index of the point before it."""
    curve, points = path.curve, path.points
    real_parts = np.array([point.eigenvalues.real for point in points])
    noise = np.array([point.noise for point in points])
    signs = np.where(np.abs(real_parts) > noise[:, None], np.sign(real_parts), 0)
    headings = np.array([point.tangent[-1] for point in points])
    positions = np.array([point.place[-1] for point in points])
    # On a branch that is nearly vertical, rounding alone can turn the tangent.
    advances = np.diff(positions) * np.sign(headings[1:]) > 1e-11
    is_clear = (np.abs(headings) > 1e-9) & (np.append(advances, False) | np.append(False, advances))
    turns = []
    for first, i, last in _crossings(headings, np.where(is_clear, np.sign(headings), 0)):
        turns.append((first, last))
        point = zero_between(curve, points[i], points[i + 1], lambda p: float(p.tangent[-1]))
        # A pitchfork's prongs turn as well, but there no eigenvalue changes its sign.
        is_pitchfork = (signs[first] * signs[last]).prod() > 0
        nearest = min(points[i : i + 2], key=lambda p: abs(p.tangent[-1]))
        yield i, Marked(point or nearest, "branch-point" if is_pitchfork else "fold")
    for k in np.flatnonzero((signs > 0).any(axis=0) & (signs < 0).any(axis=0)):
        for first, i, last in _crossings(real_parts[:, k], signs[:, k]):
            left, right = points[i : i + 2]
            is_turn = any(first < end and start < last for start, end in turns)
            if is_turn and not (left.eigenvalues[k].imag or right.eigenvalues[k].imag):
                continue

            def real_part(point: CurvePoint, k: int = int(k)) -> float:
                return float(point.eigenvalues[k].real)

            nearest = min(left, right, key=lambda p: abs(real_part(p)))
            point = zero_between(curve, left, right, real_part) or nearest
            span = abs(real_parts[first, k] - real_parts[last, k])
            if abs(real_part(point)) > max(1e-3 * span, point.noise):
                continue  # The eigenvalue jumps, as at the corner of a piecewise law.
            frequency = abs(float(point.eigenvalues[k].imag))
            if frequency > 100 * max(abs(real_part(point)), point.noise):
                yield i, Marked(point, "hopf", 2 * pi / frequency)
            elif not is_turn:
                yield i, Marked(point, "branch-point")


def _crossings(values: Array, signs: Array) -> Iterator[tuple[int, int, int]]:
    """Neighbours among the certain signs that differ, and between them where the values cross."""
    for first, last in pairwise(map(int, np.flatnonzero(signs))):
        if signs[first] != signs[last]:
            crossed = (i for i in range(first, last) if not values[i + 1] * signs[first] > 0)
            yield first, next(crossed), last
