"""Putting values back: from any candidate to one with few and small changes, for any behaviour."""

from collections.abc import Iterator

import numpy as np

from ...numerics.functions import Array, Indices, Mask
from .candidates import Candidates, Corrector, joined

_MAX_ROUNDS = 30
_SUBSET_SIZES = (1, 2, 3, 4, 6, 9, 14, 22, 35, 60)
"""How many of a candidate's largest changes are tried alone."""
_MAX_OMITTED, _MAX_SINGLES = 6, 60
"""How many of the smallest changes are undone in turn, and how many values are tried alone."""
_EASING_STEPS = 6
"""Where values cannot be put back at once, they go back in at most so many steps."""
_SETTLED = 0.01
"""Shrinking ends when a step gains less length than this."""


def widened(correct: Corrector, found: Candidates, movable: Mask, margin: float) -> Candidates:
    """Return each candidate with this margin, reached in two steps, or as it is if that fails."""
    for share in (0.6, 1):
        start = found._replace(margins=np.maximum(found.margins, share * margin))
        found = found.updated(*correct(start, np.where(movable, 0.5, 0.0)))
    return found


def improvements(correct: Corrector, found: Candidates, movable: Mask) -> Iterator[Candidates]:
    """Yield the best candidate so far after each step, so that the work can stop at any time."""
    best = found.cheapest()
    for round in range(_MAX_ROUNDS):
        if round:
            fewer = _with_only(correct, found, _subsets(found))
            if not fewer.size or fewer.costs.min() > best.costs[0]:
                fewer = _with_only(correct, best, _subsets(best), _EASING_STEPS)
            if not fewer.size or fewer.costs.min() > best.costs[0]:
                break
            found = fewer.cheapest(3)
        for shrunk in _shrunk(correct, found, 3 if round else 4):
            found = shrunk
            yield (best := joined([best, found]).cheapest())
    # Any one value may do what those of the best do.
    singles = np.flatnonzero(movable)[:_MAX_SINGLES, None]
    found = _with_only(correct, best, [(0, single) for single in singles])
    for shrunk in _shrunk(correct, found.cheapest(3), 4) if found.size else ():
        yield (best := joined([best, shrunk]).cheapest())


def _length(found: Candidates) -> Array:
    """Return a norm of the shifts with an exponent below 1, whose minima have few changes."""
    return np.asarray((abs(found.shifts) ** 0.75).sum(axis=1) + 2 * found.penalties)


def _shrunk(correct: Corrector, found: Candidates, rounds: int) -> Iterator[Candidates]:
    """Yield the steps of iteratively reweighted least squares. An unchanged value stays so."""
    yield found
    reach = np.ones((found.size, 1))
    for _ in range(rounds):
        # Amounts move more freely, since only the values have a cost.
        new, is_valid = correct(found, 0.25 * abs(found.shifts) ** 0.6, -reach * found.shifts)
        gain = np.where(is_valid, _length(found) - _length(new), -1)
        reach = np.where(gain[:, None] > 0, np.minimum(1, 1.5 * reach), reach / 3)
        yield (found := found.updated(new, gain > 0))
        if ((gain > 0) & (gain < _SETTLED)).all():
            return


def _subsets(found: Candidates) -> list[tuple[int, Indices]]:
    """Return for each candidate its largest changes, and for the cheapest all changes but one."""
    trials, best = [], found.costs.argmin()
    for row, shifts in enumerate(found.shifts):
        order = np.argsort(-abs(shifts), kind="stable")[: np.count_nonzero(shifts)]
        sizes = sorted(
            {*_SUBSET_SIZES, *[len(order) * 3 // 4 or 1, len(order) - 2] * int(row == best)}
        )
        trials += [(row, order[:n]) for n in sizes if 0 < n < len(order) - (row == best)]
        if len(order) > 1 and row == best:
            trials += [(row, np.delete(order, i)) for i in range(len(order))[-_MAX_OMITTED:]]
    return trials


def _with_only(
    correct: Corrector, found: Candidates, trials: list[tuple[int, Indices]], steps: int = 1
) -> Candidates:
    """Return the candidates that remain if, in each trial's row, only its values may change.

    With several steps, the other values go back by a share that grows with each success.
    """
    start = found.take([row for row, _ in trials])
    if not trials:
        return start
    mask = np.zeros(start.shifts.shape)
    for row, (_, chosen) in enumerate(trials):
        mask[row, chosen] = 1
    surplus, done = start.shifts * (1 - mask), [start.take([])]
    left, strides = np.ones(start.size), np.full(start.size, 1 if steps == 1 else 0.3)
    for remaining in range(steps - 1, -1, -1):
        after = np.maximum(left - strides, 0)
        moved = start._replace(shifts=start.shifts * mask + surplus * after[:, None])
        new, is_valid = correct(moved, mask)
        start, left = start.updated(new, is_valid), np.where(is_valid, after, left)
        strides = np.where(is_valid, 1.5 * strides, strides / 2.5)
        done.append(start.take(left == 0))
        going = (left > 0) & (left <= 2 * strides * (1.5**remaining - 1))  # It can still arrive.
        if not going.any():
            break
        start, mask, surplus = start.take(going), mask[going], surplus[going]
        left, strides = left[going], strides[going]
    return joined(done)
