"""Where a branch turns back, and where an eigenvalue crosses the imaginary axis."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from math import pi
from typing import NamedTuple

import numpy as np

from ...crn.diagram import Bifurcation
from ...crn.errors import LimitError
from ...crn.limit_cycle import Criticality
from ..numerics.continuation import CurvePoint, Path, locate, refined
from ..numerics.functions import Array
from .steady_state_curve import Spectrum

_SAME_PLACE = 1e-6
"""Bifurcations that are nearer than this are one, as the two eigenvalues of a Hopf point are."""
_LEAST_HEADING, _LEAST_ADVANCE = 1e-9, 1e-11
"""Where the parameter moves less in the tangent or in a step, rounding alone can turn a branch."""
_FLICKER = 100
"""An eigenvalue that never exceeds its noise this many times is zero along the whole branch."""
_JUMP = 1e-3
"""A real part that keeps this share of its size jumps across zero, as at the corner of a law."""
_IMAGINARY = 100
"""At a Hopf point, the imaginary part is at least so many times what is left of the real part."""


class Marked(NamedTuple):
    """A point of a branch, with the bifurcation that it is, if any."""

    point: CurvePoint[Spectrum]
    bifurcation: Bifurcation | None = None
    period: float | None = None
    criticality: Criticality | None = None

    @property
    def stable(self) -> bool | None:
        real_parts, noise = self.point.measures.eigenvalues.real, self.point.measures.noise
        if self.bifurcation:
            critical = 2 if self.bifurcation == "hopf" else 1
            real_parts = real_parts[np.argsort(np.abs(real_parts))[critical:]]
        if (real_parts > noise).any():
            return False
        return True if (real_parts < -noise).all() and not self.bifurcation else None


def with_bifurcations(path: Path[Spectrum]) -> list[Marked]:
    """Return the points of a path with its bifurcations among them, as far as the effort allows."""
    with suppress(LimitError):
        path = refined(path, _tests)
    after = [[Marked(point)] for point in path.points]
    with suppress(LimitError):
        for i, new in _bifurcations(path):
            if new.point is path.points[i] or new.point is path.points[i + 1]:
                after[i + (new.point is path.points[i + 1])][0] = new
            elif all(
                abs(m.point.place - new.point.place).max() > _SAME_PLACE for m in after[i][1:]
            ):
                after[i].append(new)
    return [
        marked
        for first, *others in after
        for marked in [first, *sorted(others, key=lambda m: m.point.place @ first.point.tangent)]
    ]


def _tests(point: CurvePoint[Spectrum]) -> Array:
    """Return the heading and the real parts. What is mere noise is NaN."""
    real_parts, noise = point.measures.eigenvalues.real, point.measures.noise
    values = np.append(point.tangent[-1], real_parts)
    values[abs(values) < np.append(_LEAST_HEADING, np.full(len(real_parts), noise))] = np.nan
    return values


def _bifurcations(path: Path[Spectrum]) -> Iterator[tuple[int, Marked]]:
    """Yield each bifurcation with the index of the point before it."""
    curve, points = path.curve, path.points
    spectra, noise = map(np.array, zip(*(point.measures for point in points), strict=True))
    signs = np.where(abs(spectra.real) > noise[:, None], np.sign(spectra.real), 0)
    signs *= (abs(spectra.real) > _FLICKER * noise[:, None]).any(axis=0)
    headings = np.array([point.tangent[-1] for point in points])
    advances = np.diff([p.place[-1] for p in points]) * np.sign(headings[1:]) > _LEAST_ADVANCE
    is_clear = (abs(headings) > _LEAST_HEADING) & (np.r_[advances, False] | np.r_[False, advances])
    turns = []
    for first, i, last in sign_changes(headings, np.sign(headings) * is_clear):
        turns.append((first, last))
        point = locate(curve, points[i], points[i + 1], lambda p: float(p.tangent[-1]))
        # A pitchfork's prongs turn as well, but there no eigenvalue changes its sign.
        is_pitchfork = (signs[first] * signs[last]).prod() > 0
        nearest = points[i + abs(headings[i : i + 2]).argmin()]
        yield i, Marked(point or nearest, "branch-point" if is_pitchfork else "fold")
    for k in np.flatnonzero((signs > 0).any(axis=0) & (signs < 0).any(axis=0)):

        def real_part(point: CurvePoint[Spectrum], k: int = int(k)) -> float:
            return float(point.measures.eigenvalues[k].real)

        for first, i, last in sign_changes(spectra[:, k].real, signs[:, k]):
            is_turn = any(first < end and start < last for start, end in turns)
            if is_turn and not spectra[i : i + 2, k].imag.any():
                continue
            nearest = points[i + abs(spectra[i : i + 2, k].real).argmin()]
            point = locate(curve, points[i], points[i + 1], real_part) or nearest
            rest = max(abs(real_part(point)), point.measures.noise)
            if rest > max(_JUMP * np.ptp(spectra[[first, last], k].real), point.measures.noise):
                continue
            if (frequency := abs(float(point.measures.eigenvalues[k].imag))) > _IMAGINARY * rest:
                yield i, Marked(point, "hopf", 2 * pi / frequency)
            elif not is_turn:
                yield i, Marked(point, "branch-point")


def sign_changes(values: Array, signs: Array) -> Iterator[tuple[int, int, int]]:
    """Yield the indices of two certain signs that differ, around that where the values cross."""
    for first, last in pairwise(map(int, np.flatnonzero(signs))):
        if signs[first] != signs[last]:
            crossed = (i for i in range(first, last) if not values[i + 1] * signs[first] > 0)
            yield first, next(crossed), last
