"""Short decimals in place of the floats of a candidate, for any behaviour."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from math import exp, log

import numpy as np
from flint import fmpq

from ...numerics.operations import as_float
from .candidates import Candidates, Corrector
from .free_values import FreeValues

_VANISHING = -60.0
"""The shift that stands for a value of zero."""
_MAX_COMPENSATION = 0.7
"""No value may change by more than a factor of two to make up for the rounding of another."""


def decimal_near(value: float, digits: int, rounding: str | None = None) -> fmpq:
    rounded = Context(prec=digits, rounding=rounding).plus(Decimal(value))
    return fmpq(*rounded.as_integer_ratio())


def plain_values(free: FreeValues, found: Candidates, digits: int) -> dict[str, fmpq]:
    """Return each changed value to so many digits, and the others as they are."""
    return {
        id: free.in_range(
            id, decimal_near(as_float(origin) * exp(shift), digits) if shift else origin
        )
        for (id, origin), shift in zip(free.origin.items(), found.shifts[0], strict=True)
    }


def short_values(
    correct: Corrector, free: FreeValues, found: Candidates
) -> tuple[dict[str, fmpq], Candidates]:
    """Round one value of a candidate at a time, as coarsely as the later ones can make up for."""
    values, ids = dict(free.origin), list(free.origin)
    was_zero = np.array([free.before.get(id) == fmpq(0) for id in ids])
    pending = (found.shifts[0] != 0) | was_zero
    margins, count = found.margins, pending.sum()
    for j in sorted(np.flatnonzero(pending), key=lambda j: not was_zero[j]):
        pending[j] = False
        origin = as_float(values[ids[j]])
        choices = [fmpq(0)] * int(was_zero[j]) + _choices(origin, found.shifts[0, j])
        choices = [*dict.fromkeys(free.in_range(ids[j], n) for n in choices)]
        # The margin gives way at each value, since a candidate that is held at it leaves no room
        # to round. The last value has nothing else to make up for its rounding.
        share, leeway = (0.6 + 0.35 * pending.sum() / count, 0.2) if pending.any() else (0.4, 0.5)
        start = found._replace(margins=margins * share).take([0] * len(choices))
        start.shifts[:, j] = [log(as_float(n) / origin) if n else _VANISHING for n in choices]
        new, is_valid = correct(start, pending.astype(float))
        is_valid &= abs(new.shifts - start.shifts).max(axis=1) < _MAX_COMPENSATION
        is_valid &= new.penalties < found.penalties + leeway
        first = int(is_valid.argmax()) if is_valid.any() else -1
        values[ids[j]], found = choices[first], start.updated(new, is_valid).take([first])
    return values, found


def _choices(origin: float, shift: float) -> list[fmpq]:
    """Return the decimals around a value: the shorter first, and then the one that changes less."""
    value = origin * exp(shift)
    ways = (ROUND_FLOOR, ROUND_CEILING)[:: 1 if shift * origin > 0 else -1]
    near = [decimal_near(value, digits, way) for digits in (1, 2, 3, 4, 6) for way in ways]
    # Rounding to one digit may not double a small change.
    near = [n for n in near if abs(log(as_float(n) / value)) < 0.05 + 0.5 * abs(shift)]
    return list(dict.fromkeys([*near, decimal_near(value, 10)]))
