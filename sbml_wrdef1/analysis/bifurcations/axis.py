"""The range of the parameter, and whether its scale is linear or logarithmic."""

from collections.abc import Sequence
from math import ceil, floor, log10

from ...crn.diagram import Axis

_LOGARITHMIC_FROM = 100
"""The least ratio of a given range's ends that gets a logarithmic scale."""


def given_axis(low: float, high: float) -> Axis:
    return Axis(low, high, low > 0 and high >= _LOGARITHMIC_FROM * low)


def wide_axis(current: float | None, typical: float) -> Axis:
    """Return the range in which to look for bifurcations. A value keeps its sign in it."""
    if not current:
        return Axis(typical / 1e5, typical * 1e5, True)
    if current < 0:
        return Axis(10 * current, current / 1e3, False)
    return Axis(current / 1e3, current * 1e3, True)


def fitted_axis(current: float | None, typical: float, bifurcations: Sequence[float]) -> Axis:
    """Return a range with round ends that shows the current value and the bifurcations."""
    if not bifurcations:
        if current and current > 0:
            return _decades(current / 30, current * 30)
        return _linear(3 * current, 0) if current else _linear(0, 10 * typical)
    low, high = min(bifurcations), max(bifurcations)
    if current:
        low, high = min(low, current), max(high, current)
    if low > 0 and high > 12 * low and (current or high > _LOGARITHMIC_FROM * low):
        return _decades(low / 2, high * 2)
    margin = 0.6 * (high - low) if len(bifurcations) > 1 else 0
    margin = margin if margin > 1e-9 * abs(high) else max(abs(low), abs(high)) / 2
    if high < 0:
        return _linear(low - margin, min(0, high + margin))
    return _linear(low - margin if current and low > 1.5 * margin else 0, high + margin)


def _decades(low: float, high: float) -> Axis:
    return Axis(float(f"1e{floor(log10(low))}"), float(f"1e{ceil(log10(high))}"), True)


def _linear(low: float, high: float) -> Axis:
    decade = 10.0 ** floor(log10((high - low) / 5))
    step = max(n * decade for n in (1, 2, 5) if n == 1 or n * decade <= (high - low) / 5)
    ends = floor(low / step) * step, ceil(high / step) * step
    return Axis(float(f"{ends[0]:.12g}"), float(f"{ends[1]:.12g}"), False)
