"""The steady states of one variable under any law, by bisection, and the side that each attracts.

An interval has no root if dx/dt keeps its sign there. If its slope does, the signs at the ends
tell whether it has one.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from math import sqrt

from flint import arb, ctx, fmpq

from ....algebra.effort import Effort
from ....algebra.linear import ONE, ZERO
from ....crn.errors import LimitError
from ....crn.kinetics import Kinetics
from ....crn.states import SteadyState
from ...verifier.balls.functions import UndefinedError, is_zero, sign
from ...verifier.balls.interval_newton import PRECISION
from ...verifier.states.rates import Rates
from .ranges import Range, Ranges

_ENDS = [1.37 * 2.0**n for n in (1, 4, 8, 16, 32, 64, 128)]
"""The tails that are tried begin at these numbers and their inverses. No root is likely at one."""

_NARROWEST = 2.0**-40
"""An interval of this relative width that is still undecided has a multiple root, or a pole."""

_NEAR = 2.0**-20
"""A state's neighbourhood, relative to its amount."""

_STEPS_PER_NODE = 30


def isolated_roots(kinetics: Kinetics, effort: Effort) -> list[float] | None:
    """Return a number near each positive root of dx/dt, or None if they cannot all be isolated."""
    rates = Rates(kinetics, effort.spend)
    with suppress(LimitError, UndefinedError), ctx.workprec(PRECISION):
        low = next((1 / end for end in _ENDS if _has_no_root_below(kinetics, rates, end)), None)
        high = next((end for end in _ENDS if _has_one_sign(kinetics, end, ONE)), None)
        return _roots(kinetics, rates, low, high, effort) if low and high else None
    return None


def _has_one_sign(kinetics: Kinetics, end: float, order: fmpq) -> bool:
    """Tell whether dx/dt keeps its sign where x = t^order, for all t from `end` on."""
    x = Range(1, 1, order)
    return any(Ranges(kinetics, end, slow_logs=slow).sign(x) for slow in (False, True))


def _has_no_root_below(kinetics: Kinetics, rates: Rates, end: float) -> bool:
    # A little more than 1/end is covered, since that is rounded.
    if _has_one_sign(kinetics, end * (1 - _NEAR), -ONE):
        return True
    value, slope = _over(rates, 0, 1 / end)
    with suppress(UndefinedError):
        return (
            value > 0 or value < 0 or ((slope > 0 or slope < 0) and is_zero(rates.at([ZERO])[0][0]))
        )
    return False


def _roots(
    kinetics: Kinetics, rates: Rates, start: float, end: float, effort: Effort
) -> list[float] | None:
    assert kinetics.graph is not None
    roots, pending = [], [(start, end)]
    while pending:
        low, high = pending.pop()
        value, slope = _over(rates, low, high)
        if value > 0 or value < 0:
            continue
        if slope > 0 or slope < 0:
            if (at_low := _sign_at(rates, low)) != _sign_at(rates, high):
                while high - low > _NARROWEST * high:
                    middle = _middle(low, high)
                    is_below = rates.at([arb(middle)])[0][0] * at_low > 0
                    low, high = (middle, high) if is_below else (low, middle)
                roots.append(low)
            continue
        # Balls are of no use on a wide interval, or at a kink.
        effort.spend(_STEPS_PER_NODE * len(kinetics.graph.nodes))
        if not Ranges(kinetics).sign(Range(low, high)):
            if high - low < _NARROWEST * high:
                return None
            pending += [(middle := _middle(low, high), high), (low, middle)]
    return roots


def _over(rates: Rates, low: float, high: float) -> tuple[arb, arb]:
    """Return balls for dx/dt and its slope on an interval, not finite where they may not exist."""
    x = arb(low).union(arb(high))
    with suppress(UndefinedError):
        [value], [row] = rates.at([x], [0])
        slope = arb(row.get(0, ZERO))
        if slope.is_finite() and arb(value).contains(0):
            return rates.at([x.mid()])[0][0] + slope * (x - x.mid()), slope
        return arb(value), slope
    return arb.nan(), arb.nan()


def _sign_at(rates: Rates, x: float) -> int:
    """Return the sign of dx/dt. Raises `UndefinedError` unless that is positive or negative."""
    if found := sign(rates.at([arb(x)])[0][0]):
        return found
    raise UndefinedError


def _middle(low: float, high: float) -> float:
    return sqrt(low) * sqrt(high) * (1 + 0.01 * (high - low) / high)


def with_sides(state: SteadyState, kinetics: Kinetics, roots: Sequence[float]) -> SteadyState:
    """Return a state at a multiple root with its stability, given all positive roots."""
    [x] = state.amounts.values()
    if state.stable is not None or sum(abs(root - x) < 2 * _NEAR * x for root in roots) != 1:
        return state
    rates, low, high = Rates(kinetics), x * (1 - _NEAR), x * (1 + _NEAR)
    with suppress(UndefinedError), ctx.workprec(4 * PRECISION):
        if _over(rates, low, high)[1].is_finite():
            below, above = _sign_at(rates, low), _sign_at(rates, high)
            if below == above:
                return replace(state, stable=False, attracts_from="below" if below > 0 else "above")
            return replace(state, stable=below > 0)
    return state
