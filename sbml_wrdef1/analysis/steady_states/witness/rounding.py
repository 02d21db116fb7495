"""Short decimals in place of the floats of a candidate."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from math import exp, log

import numpy as np
from flint import fmpq

from ...numerics.operations import as_float
from .family import Family
from .free_values import Freedom
from .gauss_newton import Points
from .polishing import corrected

_VANISHING = -60.0
"""The shift that stands for a value of zero."""


def decimal_near(value: float, digits: int, rounding: str | None = None) -> fmpq:
    rounded = Context(prec=digits, rounding=rounding).plus(Decimal(value))
    return fmpq(*rounded.as_integer_ratio())


def plain_values(freedom: Freedom, point: Points, digits: int) -> dict[str, fmpq]:
    """Each changed value to so many digits, and the others as they are."""
    return {
        id: decimal_near(as_float(home) * exp(shift), digits) if shift else home
        for (id, home), shift in zip(freedom.home.items(), point.shifts[0], strict=True)
    }


def short_values(
    family: Family, freedom: Freedom, point: Points, stable: int
) -> tuple[dict[str, fmpq], Points]:
    """Round one value at a time, as coarsely as the later ones can make up for."""
    values, ids = dict(freedom.home), family.parameters
    was_empty = np.array([freedom.before.get(id) == fmpq(0) for id in ids])
    open_ones = (point.shifts[0] != 0) | was_empty
    gaps, count = point.gaps, open_ones.sum()
    for j in sorted(np.flatnonzero(open_ones), key=lambda j: not was_empty[j]):
        open_ones[j] = False
        home = as_float(values[ids[j]])
        choices = [fmpq(0)] * int(was_empty[j]) + _choices(home, point.shifts[0, j])
        # The gaps give way at each value, since states that are held at them leave no room to
        # round. The last value has nothing else to make up for its rounding.
        share = 0.6 + 0.35 * open_ones.sum() / count if open_ones.any() else 0.4
        point = point._replace(gaps=gaps * share)
        start = point.take([0] * len(choices))
        start.shifts[:, j] = [log(as_float(n) / home) if n else _VANISHING for n in choices]
        found, is_valid = corrected(family, start, open_ones.astype(float), stable)
        is_valid &= np.abs(found.shifts - start.shifts).max(axis=1) < 0.7
        is_valid &= found.penalties < point.penalties + (0.2 if open_ones.any() else 0.5)
        first = int(is_valid.argmax()) if is_valid.any() else -1
        values[ids[j]], point = choices[first], (found if is_valid.any() else start).take([first])
    return values, point


def _choices(home: float, shift: float) -> list[fmpq]:
    """The decimals around a value: the shorter first, and then the one that changes less."""
    value = home * exp(shift)
    ways = (ROUND_FLOOR, ROUND_CEILING)[:: 1 if shift * home > 0 else -1]
    near = [decimal_near(value, digits, way) for digits in (1, 2, 3, 4, 6) for way in ways]
    # Rounding to one digit may not double a small change.
    allowed = 0.05 + 0.5 * abs(shift)
    near = [n for n in near if abs(log(as_float(n) / value)) < allowed]
    return list(dict.fromkeys([*near, decimal_near(value, 10)]))
