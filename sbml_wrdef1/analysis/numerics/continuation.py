"""Pseudo-arclength continuation of any curve F(z) = 0, with one equation fewer than unknowns.

Each step goes along the tangent, and Newton's method corrects it in the plane across the tangent.
Scale z so that 1 is a long step, and F so that its derivatives are about 1. A test function takes
a point of the curve to a number, and `locate` finds the special point at which that is zero.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import compress
from math import inf
from typing import Generic, TypeVar

import numpy as np
from numpy.linalg import norm

from ...algebra.effort import Effort
from ...crn.diagram import End
from ...crn.errors import LimitError
from .functions import Array, Indices, Mask, quiet
from .linear_systems import least_squares, singular_directions
from .newton import Linearization, Settings, solutions
from .sparsity import Pattern

T = TypeVar("T")

MAX_POINTS = 1_500
"""The most steps from a first point in one direction."""
SAME_POINT = 1e-4
"""Points that are nearer than this count as one."""

_CORRECTOR = Settings(tolerance=1e-6, step_tolerance=1e-6, least_iterations=1, patience=4)
"""The error that is left is about the square of the last step."""
_NOISE = 1e-6
"""How far rounding errors may move a point where F is ill-conditioned."""
_ROUNDING = 1e-14
"""A number that is this much smaller than its like is taken for zero."""
_FIRST_STEP = 0.02
_CORNER_STEP = 1e-5
"""A shorter step may bend freely, as none is short enough to make a corner look straight."""
_MOST_TURN, _MOST_SKEW = 0.25, 0.002
"""In radians: how far a step may turn the tangent, and its chord may miss the mean tangent."""
_USUAL_BEND = 0.7
"""The share of the allowed bend that the next step aims at, so that few steps are rejected."""
_MOST_REFINEMENTS = 8
_LOCATED, _MOST_TRIES = 1e-11, 30
"""A zero is located once the test function or its bracket has shrunk this much, or is given up."""


@dataclass(frozen=True)
class CurvePoint(Generic[T]):
    """A solution z, the unit tangent there, and what the curve measures for its test functions."""

    place: Array
    tangent: Array
    measures: T


@dataclass(frozen=True)
class Curve(Generic[T]):
    """The solutions of F(z) = 0 in the box from `low` to `high`, whose sides may be infinite."""

    linearize: Callable[[Array, Array], tuple[Linearization, Callable[[int], T | None]]]
    """Evaluates F at a batch of places. It also gets the guess that each came from, to which a
    phase condition can refer. Its second result measures a row that has converged, for example
    by its eigenvalues, or rejects it with None."""
    low: Array
    high: Array
    longest_changes: Array
    """The most that each coordinate may change in a step."""
    effort: Effort
    ending: Callable[[CurvePoint[T]], tuple[End, Callable[[CurvePoint[T]], float] | None] | None]
    """Says why the curve ends at a new point, if it does. With a test function, the point is too
    far, and the curve ends at that function's zero."""
    least_step: float = 1e-9
    """The curve is lost where no longer step succeeds."""
    boldness: float = 1.0
    """How many times the usual bend a step may have, where points are dear and jumps unlikely."""


@dataclass(frozen=True)
class Path(Generic[T]):
    """A traced piece of a curve. Each tangent points to the next point."""

    curve: Curve[T]
    points: list[CurvePoint[T]]
    ends: tuple[End, End]


@quiet
def correct(
    curve: Curve[T], guesses: Array, normals: Array, reach: Array | float = 0.5
) -> list[CurvePoint[T] | None]:
    """Return for each guess the point within reach of it in the plane across its normal, or None.

    The tangent points to the side of the normal.
    """
    found: list[CurvePoint[T] | None] = [None] * len(guesses)
    reaches, last_row = np.zeros(len(guesses)) + reach, np.eye(1, guesses.shape[1])[:, ::-1]
    latest: list[tuple[Indices, Linearization, Callable[[int], T | None]]] = []

    def system(places: Array, rows: Indices) -> Linearization:
        own_guesses = guesses[rows]
        at, measure = curve.linearize(places, own_guesses)
        latest[:] = [(rows, _with_plane(at, normals[rows], places - own_guesses), measure)]
        return latest[0][1]

    def is_near(places: Array, rows: Indices) -> Mask:
        return np.asarray(((places - guesses[rows]) ** 2).sum(axis=1) <= reaches[rows] ** 2)

    for place, row, *_ in solutions(system, guesses, curve.effort, _CORRECTOR, allowed=is_near):
        [(rows, at, measure)] = latest
        i = int(rows.searchsorted(row))
        matrix = at.jacobians[i : i + 1]
        if at.solve:
            [tangent] = at.solve(matrix, last_row)
        else:
            [tangent] = least_squares(matrix, last_row, curve.effort, None, at.pattern)
        if 0 < (length := norm(tangent)) < inf and (measures := measure(i)) is not None:
            found[row] = CurvePoint(place, tangent / length, measures)
    return found


def _with_plane(at: Linearization, normals: Array, offsets: Array) -> Linearization:
    """Add the equation normal · offset = 0, which makes the system square."""
    residuals = np.concatenate([at.residuals, (normals * offsets).sum(1, keepdims=True)], axis=1)
    if at.solve:
        return Linearization(residuals, np.hstack([at.jacobians, normals]), solve=at.solve)
    if at.pattern is None:
        return Linearization(residuals, np.concatenate([at.jacobians, normals[:, None]], axis=1))
    m, n = at.pattern.shape
    rows, columns = np.append(at.pattern.rows, [m] * n), np.append(at.pattern.columns, range(n))
    pattern = Pattern(rows, columns, (n, n))
    return Linearization(residuals, np.hstack([at.jacobians, normals]), pattern=pattern)


@quiet
def first_point(curve: Curve[T], guess: Array) -> CurvePoint[T] | None:
    """Return the point near a guess, or None if the solutions are no simple curve there.

    Its last coordinate rises. To start in a known direction, as at a branch point, use `correct`.
    """
    at, _ = curve.linearize(guess[None], guess[None])
    [matrix] = at.pattern.dense(at.jacobians) if at.pattern else at.jacobians
    if not np.isfinite(matrix).all():
        return None
    square = np.vstack([matrix, 0 * guess])
    [singular_values], [directions] = singular_directions(square[None], curve.effort)
    if singular_values[-2] <= _ROUNDING * singular_values[0]:
        return None
    return correct(curve, guess[None], directions[-1:] * np.copysign(1, directions[-1, -1]))[0]


def follow(curve: Curve[T], start: CurvePoint[T]) -> Path[T]:
    """Return the curve through a point, in both directions. At a limit, what was traced is kept."""
    ahead, last = follow_ahead(curve, start)
    if last == "closed":
        # It closes where the last coordinate moves fastest, so that no turn lies at its ends.
        i = int(np.argmax([abs(point.tangent[-1]) for point in ahead]))
        return Path(curve, ahead[i:] + ahead[1 : i + 1], (last, last))
    behind, first = follow_ahead(curve, _reversed(start))
    return Path(curve, [*map(_reversed, behind[:0:-1]), *ahead], (first, last))


def _reversed(point: CurvePoint[T]) -> CurvePoint[T]:
    return replace(point, tangent=-point.tangent)


@quiet
def follow_ahead(
    curve: Curve[T], start: CurvePoint[T], length: float = _FIRST_STEP
) -> tuple[list[CurvePoint[T]], End]:
    """Return the points from a start in the direction of its tangent, and why they end."""
    points = [start]
    longest = 0.4 * len(start.place) ** 0.25  # Many coordinates that move make a curve longer.
    with suppress(LimitError):
        while len(points) < MAX_POINTS:
            last = points[-1]
            speeds = abs(last.tangent)
            sides = np.where(last.tangent > 0, curve.high, curve.low)
            gaps = np.where(speeds > 0, abs(sides - last.place), inf)
            if gaps.min() < 100 * _ROUNDING:
                last.place[gaps.argmin()] = sides[gaps.argmin()]
                return points, "range"
            if length < curve.least_step:
                return points, "range" if gaps.min() < SAME_POINT else "lost"
            k = int((rooms := gaps / speeds).argmin())
            length = min(length, longest, rooms[k], (curve.longest_changes / speeds).min())
            point, bend = _step(
                curve, points, length, (k, sides[k]) if length == rooms[k] else None
            )
            if point is None or not bend <= 1:
                length /= 2
                continue
            length *= _USUAL_BEND / max(bend, _USUAL_BEND / 2)
            if ending := curve.ending(point):
                final = locate(curve, last, point, ending[1]) if ending[1] else point
                return [*points, final] if final else points, ending[0]
            if len(points) > 3 and _passes(curve, last, point, start.place):
                return [*points, start], "closed"
            points.append(point)
    return points, "limit"


def _step(
    curve: Curve[T], points: list[CurvePoint[T]], length: float, side: tuple[int, float] | None
) -> tuple[CurvePoint[T] | None, float]:
    """Return the next point, and its share of the bend that a step may have without a jump.

    A step that reaches a `side` of the box, given as a coordinate and its value, ends on it.
    """
    last, at_corner = points[-1], length < _CORNER_STEP
    most_turn = _MOST_TURN * curve.boldness
    straight, normal = last.place + length * last.tangent, last.tangent
    guess = straight.copy()
    if len(points) > 1 and not at_corner:  # The curvature of the last step saves an iteration.
        before = points[-2]
        guess += length**2 / 2 * (normal - before.tangent) / norm(last.place - before.place)
    if side:
        guess[side[0]], normal = side[1], np.sign(normal) * (np.arange(len(guess)) == side[0])
    reach = 20 * length + _NOISE / 10 if at_corner else length * most_turn / 2
    [point] = correct(curve, guess[None], normal[None], reach)
    if point and side:
        point.place[side[0]] = side[1]
    if point is None or ((point.place < curve.low) | (point.place > curve.high)).any():
        return None, inf
    turn = float(norm(point.tangent - last.tangent)) / most_turn
    if at_corner:
        return point, min(turn, _USUAL_BEND)
    # On a smooth curve the chord halves the angle of the tangents. Across a jump it does not.
    chord, mean = point.place - last.place, last.tangent + point.tangent
    skew = float(norm(chord - mean * (chord @ mean) / (mean @ mean)))
    allowed = length * (_MOST_SKEW + turn * _MOST_TURN / 16) * curve.boldness**3 + _NOISE
    return point, max(turn, float(norm(point.place - straight)) / reach, (skew / allowed) ** 0.5)


def _passes(curve: Curve[T], last: CurvePoint[T], point: CurvePoint[T], place: Array) -> bool:
    is_between = last.tangent @ (place - last.place) > 0 >= point.tangent @ (place - point.place)
    return bool(is_between and lying_on(curve, [last, point], place[None])[0])


def lying_on(curve: Curve[T], points: Sequence[CurvePoint[T]], solutions: Array) -> Mask:
    """Return for each solution whether it is on the piece of the curve through these points."""
    places = np.array([point.place for point in points])
    curve.effort.spend(20 + len(solutions) * places.size // 100)
    distances = np.array([norm(places - place, axis=1) for place in solutions])
    chords, found = np.diff(places, axis=0), distances.min(axis=1) < SAME_POINT
    lengths = norm(chords, axis=1)
    is_beside = (distances[:, :-1] + distances[:, 1:] < 1.1 * lengths) & ~found[:, None]
    rows, segments = is_beside.nonzero()
    offsets = solutions[rows] - places[segments]
    shares = (offsets * chords[segments]).sum(axis=1) / lengths[segments] ** 2
    wanted = [(points[i], points[i + 1], t) for i, t in zip(segments, shares, strict=True)]
    if wanted:  # Most solutions are so near to the interpolation that they need no corrector.
        found[rows[norm(_interpolated(wanted)[0] - solutions[rows], axis=1) < SAME_POINT]] = True
    wanted, rows = list(compress(wanted, ~found[rows])), rows[~found[rows]]
    for row, point in zip(rows, between(curve, wanted), strict=True):
        found[row] |= point is not None and norm(point.place - solutions[row]) < SAME_POINT
    return np.asarray(found)


@quiet
def refined(path: Path[T], tests: Callable[[CurvePoint[T]], Array]) -> Path[T]:
    """Add points where a test function may dip through zero and back between two of them.

    A point goes to the vertex of the parabola through three values, if that is much nearer to zero.
    """
    points = list(path.points)
    for _ in range(_MOST_REFINEMENTS if len(points) > 2 else 0):
        values = np.array([tests(point) for point in points])
        lengths = norm(np.diff([point.place for point in points], axis=0), axis=1, keepdims=True)
        slopes, middle = np.diff(values, axis=0) / lengths, values[1:-1]
        bends = np.diff(slopes, axis=0) / (lengths[:-1] + lengths[1:])
        offsets = -(slopes[:-1] / bends + lengths[:-1]) / 2
        is_dip = (slopes[:-1] * middle < 0) & (slopes[1:] * middle > 0)
        is_dip &= (bends * offsets**2 / middle > 1 / 4) & (abs(offsets) > SAME_POINT)
        shares = {}
        for i, k in zip(*is_dip.nonzero(), strict=True):
            segment = i + (offsets[i, k] > 0)
            shares[segment] = offsets[i, k] / lengths[segment, 0] % 1
        wanted = [(points[i], points[i + 1], t) for i, t in shares.items()]
        added = [(i, p) for i, p in zip(shares, between(path.curve, wanted), strict=True) if p]
        if not added:
            break
        for i, point in sorted(added, key=lambda pair: -pair[0]):
            points.insert(i + 1, point)
    return replace(path, points=points)


@quiet
def between(
    curve: Curve[T], wanted: Sequence[tuple[CurvePoint[T], CurvePoint[T], float]]
) -> list[CurvePoint[T] | None]:
    """Return for each two neighbours the point across from the given share of their chord."""
    return correct(curve, *_interpolated(wanted)) if wanted else []


def _interpolated(
    wanted: Sequence[tuple[CurvePoint[T], CurvePoint[T], float]],
) -> tuple[Array, Array, Array]:
    """Return guesses for these points, the directions of their chords, and their reach."""
    ends = [(a.place, b.place - a.place, a.tangent, b.tangent) for a, b, _ in wanted]
    starts, chords, leaving, arriving = np.array(ends).transpose(1, 0, 2)
    t, lengths = np.array([[share] for *_, share in wanted]), norm(chords, axis=1, keepdims=True)
    normals = chords / lengths
    bulges = lengths * t * (1 - t) * ((1 - t) * leaving - t * arriving)  # Hermite's cubic
    guesses = starts + t * chords + bulges - normals * (normals * bulges).sum(1, keepdims=True)
    return guesses, normals, lengths[:, 0] / 4 + _NOISE / 10


def locate(
    curve: Curve[T],
    left: CurvePoint[T],
    right: CurvePoint[T],
    test: Callable[[CurvePoint[T]], float],
    accuracy: float = _LOCATED,
) -> CurvePoint[T] | None:
    """Return the point between two neighbours where a test function that changes sign is least.

    This is the Illinois method. At a jump of the test function, the least value is not small.
    """
    low, high, at_low, at_high = 0.0, 1.0, test(left), test(right)
    best, least, moved = None, inf, 0
    small = accuracy * max(abs(at_low), abs(at_high))
    for _ in range(_MOST_TRIES if at_low * at_high < 0 else 0):
        share = (low * at_high - high * at_low) / (at_high - at_low)
        [point] = between(curve, [(left, right, share)])
        if point is None:  # At a branch point the corrector is singular, so go beside it.
            share += _NOISE * (high - share if 2 * share < low + high else low - share)
            [point] = between(curve, [(left, right, share)])
        if point is None or not np.isfinite(value := test(point)):
            break
        if abs(value) < least:
            best, least = point, abs(value)
        if least <= small or high - low < 10 * _LOCATED:
            break
        if (value > 0) == (at_low > 0):
            low, at_low, at_high, moved = share, value, at_high / (2 if moved < 0 else 1), -1
        else:
            high, at_high, at_low, moved = share, value, at_low / (2 if moved > 0 else 1), 1
    return best
