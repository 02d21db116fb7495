"""From any values with two steady states to few, small changes with two stable ones."""

from collections.abc import Iterator

import numpy as np

from ...numerics import Array
from ...numerics.functions import Indices
from .family import Family
from .gauss_newton import Flags, Points, distances, joined, solve, starts
from .quality import assessed, cheapest, costs

GAP = 0.5
"""States stay a factor of about 1.6 apart in some amount, so that each has a basin of its own."""
MAX_ROUNDS = 12
MAX_SINGLES = 60

_SIZES = (1, 2, 3, 4, 6, 9, 14, 22, 35, 60)
_ALONG = np.array([-6.0, -3.0, -1.5, -0.7, 0.5, 1.7, 2.5, 4.0, 7.0])
"""Where a third state is looked for, on the line through the first at 0 and the second at 1."""


def most_stable(family: Family, pairs: Points) -> tuple[Points, int]:
    """The candidates with the most stable states, up to two, and that number.

    Two stable states come with a third where one is found: usually the saddle between them.
    """
    pairs = pairs._replace(gaps=np.full(pairs.size, GAP))
    first, second = pairs.logs[:, :1], pairs.logs[:, 1:]
    logs = (first + _ALONG[:, None] * (second - first)).reshape(-1, 1, family.n)
    copies = pairs.take(np.arange(pairs.size).repeat(len(_ALONG)))
    found, is_new = solve(family, starts(logs, copies.shifts), family.zero, 14, longest=2.5)
    is_new &= distances(found.logs - copies.logs).min(axis=1) > 0.02
    triples = copies._replace(logs=np.hstack([copies.logs, found.logs])).take(is_new)
    is_other = np.abs(np.diff(triples.logs, axis=0, prepend=np.inf)).max(axis=(1, 2)) > 0.01
    triples, stable = assessed(family, triples.take(is_other))
    if (stable >= 2).any():
        triples = triples.take(stable >= 2)
        once = np.unique(triples.shifts, axis=0, return_index=True)[1]
        return _within_gaps(triples.take(once)), 2
    pairs, stable = assessed(family, pairs)
    return _within_gaps(pairs.take(stable == stable.max())), int(stable.max())


def _within_gaps(points: Points) -> Points:
    closest = distances(points.logs - np.roll(points.logs, 1, axis=1)).min(axis=1)
    return points._replace(gaps=np.minimum(points.gaps, closest))


def widened(family: Family, points: Points, stable: int, gap: float) -> Points:
    """Each point with its states so far apart, or as it is if they cannot be."""
    for share in (0.6, 1):
        start = points._replace(gaps=np.maximum(points.gaps, share * gap))
        found, is_valid = corrected(family, start, 0.5 * family.free, stable)
        points = joined([points, found]).take(np.arange(points.size) + points.size * is_valid)
    return points


def corrected(
    family: Family, start: Points, freedom: Array, stable: int, pull: Array | None = None
) -> tuple[Points, Flags]:
    """`solve`, for candidates that must keep so many stable states."""
    found, is_valid = solve(family, start, freedom, 12 if pull is None else 6, pull=pull)
    converged, counts = assessed(family, found.take(is_valid))
    penalties = np.zeros(found.size)
    penalties[is_valid] = converged.penalties
    is_valid[is_valid] = counts >= stable
    return found._replace(penalties=penalties), is_valid


def improvements(family: Family, points: Points, stable: int) -> Iterator[Points]:
    """The best candidate so far, again and again."""
    best = cheapest(points)
    for round in range(MAX_ROUNDS):
        cost = costs(best)[0]
        if round:
            fewer = _with_only(family, points, _fewer(points), stable)
            if not fewer.size or costs(fewer).min() > cost:
                break
            points = cheapest(fewer, 3)
        for shrunk in _shrunk(family, points, stable, 3 if round else 6):
            points = shrunk
            yield (best := cheapest(joined([best, points])))
    # Any one parameter may do what those of the best do.
    others = np.flatnonzero(family.free)[:MAX_SINGLES]
    points = _with_only(family, best, [(0, others[[i]]) for i in range(len(others))], stable)
    if points.size:
        for shrunk in _shrunk(family, cheapest(points, 3), stable, 4):
            yield (best := cheapest(joined([best, shrunk])))


def _length(points: Points) -> Array:
    """A norm below the first, whose least values have few entries."""
    total: Array = (np.abs(points.shifts) ** 0.75).sum(axis=1) + 2 * points.penalties
    return total


def _shrunk(family: Family, points: Points, stable: int, rounds: int) -> Iterator[Points]:
    """Reweighted least squares along the solutions. What is at its own value stays there."""
    yield points
    reach = np.full((points.size, 1), 1.0)
    for _ in range(rounds):
        # Amounts move more freely, since only the parameters have a cost.
        freedom = 0.25 * np.abs(points.shifts) ** 0.6
        found, is_valid = corrected(family, points, freedom, stable, -reach * points.shifts)
        gain = np.where(is_valid, _length(points) - _length(found), -1)
        is_better = gain > 0
        reach = np.where(is_better[:, None], np.minimum(1, 1.5 * reach), reach / 3)
        rows = np.arange(points.size) + points.size * is_better
        yield (points := joined([points, found]).take(rows))
        if (is_better & (gain < 0.01)).all():
            return


def _fewer(points: Points) -> list[tuple[int, Indices]]:
    """For each point its largest changes, and for the cheapest all changes but one."""
    trials, best = [], costs(points).argmin()
    for row, shifts in enumerate(points.shifts):
        order = np.argsort(-np.abs(shifts), kind="stable")[: np.count_nonzero(shifts)]
        trials += [(row, order[:size]) for size in _SIZES if size < len(order) - (row == best)]
        if len(order) > 1 and row == best:
            trials += [(row, np.delete(order, i)) for i in range(len(order))[-6:]]
    return trials


def _with_only(
    family: Family, points: Points, trials: list[tuple[int, Indices]], stable: int
) -> Points:
    """The solutions in which only these parameters differ from their own values."""
    start = points.take([row for row, _ in trials])
    if not trials:
        return start
    mask = np.zeros(start.shifts.shape)
    for row, (_, chosen) in enumerate(trials):
        mask[row, chosen] = 1
    found, is_valid = corrected(family, start._replace(shifts=start.shifts * mask), mask, stable)
    return found.take(is_valid)
