"""Pseudo-arclength continuation: step along the tangent, and correct in the plane across it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ...crn.diagram import End
from ...crn.errors import LimitError
from ..numerics import Array
from .curve import LENGTH, Curve, CurvePoint

MAX_POINTS = 1_500
"""The most steps from a first point in one direction."""

_FIRST_STEP, _LEAST_STEP, _CORNER_STEP = 0.02, 1e-9, 1e-5
_MOST_TURN, _MOST_SKEW = 0.25, 0.002  # radians in one step
_UNBOUNDED = 1e9  # times the largest amount at which a branch was started
_BELOW_ZERO = -1e-6


@dataclass
class Path:
    curve: Curve
    points: list[CurvePoint]
    """Each tangent points to the next one."""
    ends: tuple[End, End]


def follow(curve: Curve, start: CurvePoint) -> Path:
    """The branch through a point, in both directions, as far as the effort allows."""
    ahead, last = _one_way(curve, start)
    if last == "closed":
        return Path(curve, ahead, (last, last))
    behind, first = _one_way(curve, _reversed(start))
    return Path(curve, [*map(_reversed, behind[:0:-1]), *ahead], (first, last))


def _reversed(point: CurvePoint) -> CurvePoint:
    return replace(point, tangent=-point.tangent)


def _one_way(curve: Curve, start: CurvePoint) -> tuple[list[CurvePoint], End]:
    points, length = [start], _FIRST_STEP
    family = curve.family
    longest = 0.4 * len(start.place) ** 0.25
    try:
        while len(points) < MAX_POINTS:
            last = points[-1]
            position, heading = last.place[-1], last.tangent[-1]
            room = LENGTH - position if heading > 0 else position
            if room < 1e-12:
                last.place[-1] = LENGTH if heading > 0 else 0.0
            if room < 1e-12 or length < _LEAST_STEP:
                return points, "range" if room < 1e-4 else "lost"
            length = min(length, longest, LENGTH / 50 / max(abs(heading), 1e-9))
            if room <= length * abs(heading):
                length = room / abs(heading)
                point, strain = _step(curve, last, length, LENGTH if heading > 0 else 0.0)
            else:
                point, strain = _step(curve, last, length, None)
            if point is None:
                length /= 2
                continue
            length *= min(2.0, 0.7 / max(strain, 0.1))
            below = (point.place[:-1] < _BELOW_ZERO) & ~family.may_be_negative
            if below.any():
                return [*points, *_last_before_zero(curve, last, point, below)], "zero"
            if len(points) > 3 and _closes(curve, last, point, start):
                return [*points, start], "closed"
            points.append(point)
            is_huge = (np.abs(family.amounts(point.place)) > _UNBOUNDED * family.largest).any()
            if is_huge and abs(point.tangent[-1]) < 1e-3:
                return points, "unbounded"
    except LimitError:
        pass
    return points, "limit"


def _step(
    curve: Curve, last: CurvePoint, length: float, edge: float | None
) -> tuple[CurvePoint | None, float]:
    """The next point, and which share it takes of the bend that one step may have.

    A step that bends more may have jumped to another branch.
    """
    guess, normal = last.place + length * last.tangent, last.tangent
    if edge is not None:
        guess[-1], normal = edge, np.zeros(len(guess))
        normal[-1] = np.sign(last.tangent[-1])
    # No step is short enough to make the corner of a piecewise law look straight.
    at_corner = length < _CORNER_STEP
    reach = 20 * length + 1e-7 if at_corner else length * _MOST_TURN / 2
    point = curve.corrected(guess, normal, reach)
    if point is None:
        return None, 0.0
    if edge is not None:
        point.place[-1] = edge
    if not 0 <= point.place[-1] <= LENGTH:
        return None, 0.0
    turn = float(np.linalg.norm(point.tangent - last.tangent)) / _MOST_TURN
    if at_corner:
        return point, min(turn, 0.7)
    # On a smooth curve the chord halves the angle of the tangents. Across a jump it does not.
    chord, mean = point.place - last.place, last.tangent + point.tangent
    skew = float(np.linalg.norm(chord - mean * (chord @ mean) / (mean @ mean)))
    allowed = length * (_MOST_SKEW + turn * _MOST_TURN / 16) + 1e-6
    strain = max(turn, float(np.linalg.norm(point.place - guess)) / reach, (skew / allowed) ** 0.5)
    return point if strain <= 1 else None, strain


def _last_before_zero(
    curve: Curve, inside: CurvePoint, outside: CurvePoint, below: NDArray[np.bool_]
) -> list[CurvePoint]:
    """Branches often cross at the zero itself, where Newton's method fails. So stop just short."""
    found = zero_between(curve, inside, outside, lambda p: p.place[:-1][below].min() - 1e-5)
    return [found] if found else []


def _closes(curve: Curve, last: CurvePoint, point: CurvePoint, start: CurvePoint) -> bool:
    is_passed = (
        last.tangent @ (start.place - last.place) > 0 >= point.tangent @ (start.place - point.place)
    )
    return bool(is_passed) and lies_on(curve, [last, point], start.place)


def lies_on(curve: Curve, points: Sequence[CurvePoint], place: Array) -> bool:
    """Whether a steady state is on the curve through these points."""
    places = np.array([point.place for point in points])
    distances = np.linalg.norm(places - place, axis=1)
    if distances.min() < 1e-4:
        return True
    chords = np.linalg.norm(np.diff(places, axis=0), axis=1)
    for i in np.flatnonzero(distances[:-1] + distances[1:] < 1.1 * chords).tolist():
        share = (place - places[i]) @ (places[i + 1] - places[i]) / chords[i] ** 2
        found = between(curve, points[i], points[i + 1], float(share))
        if found and np.linalg.norm(found.place - place) < 1e-4:
            return True
    return False


def between(
    curve: Curve, left: CurvePoint, right: CurvePoint, share: float, *, precise: bool = False
) -> CurvePoint | None:
    """The point of the curve across from this share of the chord between two neighbours."""
    chord = right.place - left.place
    length = float(np.linalg.norm(chord))
    if not length:
        return None
    normal = chord / length
    bulge = length * share * (1 - share) * ((1 - share) * left.tangent - share * right.tangent)
    guess = left.place + share * chord + bulge - normal * (normal @ bulge)  # Hermite's cubic
    return curve.corrected(guess, normal, length / 4 + 1e-7, precise=precise)


def zero_between(
    curve: Curve, left: CurvePoint, right: CurvePoint, test: Callable[[CurvePoint], float]
) -> CurvePoint | None:
    """The point between two neighbours at which the test is nearest to zero (Illinois method)."""
    low, high, at_low, at_high = 0.0, 1.0, test(left), test(right)
    best, moved = None, 0
    if not at_low * at_high < 0:
        return None
    small = 1e-11 * max(abs(at_low), abs(at_high))
    for _ in range(30):
        share = (low * at_high - high * at_low) / (at_high - at_low)
        # At a branch point the corrector is singular, so a point beside it may have to do.
        point = between(curve, left, right, share, precise=True)
        if point is None:
            share += 1e-6 * (high - share if 2 * share < low + high else low - share)
            point = between(curve, left, right, share, precise=True)
        if point is None or not np.isfinite(value := test(point)):
            break
        if best is None or abs(value) < abs(test(best)):
            best = point
        if abs(value) <= small or high - low < 1e-10:
            break
        if (value > 0) == (at_low > 0):
            low, at_low, at_high, moved = share, value, at_high / (2 if moved < 0 else 1), -1
        else:
            high, at_high, at_low, moved = share, value, at_low / (2 if moved > 0 else 1), 1
    return best
