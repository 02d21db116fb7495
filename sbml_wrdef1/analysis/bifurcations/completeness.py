"""The values at which to look for branches, and whether all positive ones were found."""

from collections.abc import Sequence
from itertools import pairwise
from math import sqrt
from typing import NamedTuple

import numpy as np

from ...algebra.effort import Effort
from ...crn.diagram import Axis
from .branches import Traced
from .control_parameter import ControlParameter
from .critical_values import critical_values
from .seeds import Seed, counted_at, sample_values, seeds_at

_SAMPLES = 4
"""Without critical values, the search of `steady-states` runs at so many values of the range."""
_MOST_COUNTS, _NARROWEST = 30, 1e-9
"""Floats can tell apart critical values that differ by this share."""


class Census(NamedTuple):
    seeds: list[Seed]
    counts: dict[float, int] | None
    """The exact number of positive states at a value between each two critical ones."""


def census(control: ControlParameter, axis: Axis, effort: Effort) -> Census:
    """Return steady states across the range, which are on all positive branches if counted."""
    values = _between_critical_values(control, axis, effort)
    counted = counted_at(control, values, effort)
    seeds = [seed for own in counted.values() for seed in own]
    if values and len(counted) == len(values):
        # Only states with zeros or negative amounts are left, whose branches are long.
        seeds += seeds_at(control, sample_values(axis, 2), effort)
        return Census(seeds, {value: len(own) for value, own in counted.items()})
    return Census(seeds + seeds_at(control, sample_values(axis, _SAMPLES), effort), None)


def _between_critical_values(control: ControlParameter, axis: Axis, effort: Effort) -> list[float]:
    """Return a positive value within each piece of the range. If they are unknown, return none."""
    if control.at_most or axis.high <= 0 or (cuts := critical_values(control, effort)) is None:
        return []
    low, high = max(axis.low, 0), axis.high
    inside = [x for x in cuts if low * (1 + _NARROWEST) < x < high * (1 - _NARROWEST)]
    pieces = list(pairwise([low, *inside, high]))
    if len(pieces) > _MOST_COUNTS or any(b - a < _NARROWEST * b for a, b in pieces):
        return []
    return [float(f"{sqrt(a * b) if a else 0.47 * b:.12g}") for a, b in pieces]


def is_complete(control: ControlParameter, found: Census, branches: Sequence[Traced]) -> bool:
    """Return whether the branches are known to have all positive steady states in the range."""
    if not branches or any({"lost", "limit"} & {*branch.path.ends} for branch in branches):
        return False
    curves = [(np.array(b.values()), np.asarray((b.amounts() > 0).all(axis=1))) for b in branches]
    if control.at_most:
        return any(
            branch.path.ends == ("range", "range")
            and values[0] != values[-1]
            and positive[1:-1].all()
            for branch, (values, positive) in zip(branches, curves, strict=True)
        )

    def drawn(value: float) -> int:
        crossings = (np.diff(v < value) & (positive[:-1] | positive[1:]) for v, positive in curves)
        return sum(map(np.count_nonzero, crossings))

    if found.counts is None or branches[0].family.coordinates.axes[0].low < 0:
        return False
    return all(drawn(value) == count for value, count in found.counts.items())
