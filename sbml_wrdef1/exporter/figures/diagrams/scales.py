"""The vertical range of a panel, and tick labels that need no formula typesetting."""

from math import floor, isfinite, log10

from ....crn.diagram import Axis, BifurcationDiagram

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def vertical_axis(diagram: BifurcationDiagram, column: int) -> Axis:
    """Return a panel's vertical range, logarithmic if marked states would else crowd near zero."""
    points = [point for branch in diagram.branches for point in branch.points]
    values = [x for point in points if isfinite(x := point.values[column])] or [0.0]
    cycles = [point for branch in diagram.cycles or () for point in branch.points]
    swings = [x for p in cycles for x in (p.lows[column], p.highs[column]) if isfinite(x)]
    marked = [*diagram.current_states, *(p for p in points if p.bifurcation in ("fold", "hopf"))]
    keys = [x for point in marked if isfinite(x := point.values[column])]
    keys += [max(swings)] if swings else []
    values += swings
    low, high = min(values + keys), max(values + keys)
    if any(end in ("unbounded", "lost") for branch in diagram.branches for end in branch.ends):
        reach = 3 * max([*map(abs, keys), _usual_size(diagram, column)]) or high
        low, high = max(low, -reach), min(high, reach)
    least = min(keys, default=low if diagram.axis.logarithmic else 0)
    flat_zero = sum(x <= 0 for x in values) > 4
    if least > 0 and high > 60 * least and not flat_zero:
        low = max(min(x for x in values + keys if x > 0), least / 300)
        margin = (high / low) ** 0.05
        return Axis(low / margin, high * margin, True)
    if 0 < low < high / 4:  # Else the way down to zero would leave too much of the panel empty.
        low = 0
    height = high - low if high - low > 1e-6 * abs(high) else abs(high) or 1
    return Axis(low - 0.04 * height, high + 0.07 * height, False)


def period_axis(diagram: BifurcationDiagram) -> Axis:
    """Return a range for the periods, which cuts off those that grow without bound."""
    branches = diagram.cycles or ()
    low = min(point.period for branch in branches for point in branch.points)
    high = max(
        min(max(periods), 6 * min(periods)) if "unbounded-period" in ends else max(periods)
        for periods, ends in (([p.period for p in points], ends) for points, ends in branches)
    )
    if high > 20 * low:
        return Axis(low / 1.3, high * 1.3, True)
    margin = 0.1 * max(high - low, high / 100)
    return Axis(max(low - margin, 0), high + margin, False)


def _usual_size(diagram: BifurcationDiagram, column: int) -> float:
    """Return the size that a variable stays below over nine tenths of the branches' width."""
    weighted = []
    for points, _ in diagram.branches:
        places = [log10(p.parameter) if diagram.axis.logarithmic else p.parameter for p in points]
        for point, here, there in zip(points, places, places[1:], strict=False):
            if isfinite(value := point.values[column]):
                weighted.append((abs(value), abs(there - here)))
    left = 0.9 * sum(width for _, width in weighted)
    for size, width in sorted(weighted):
        if (left := left - width) <= 0:
            return size
    return 0.0


def show_value(value: float, digits: int = 10, *, as_power: bool = False) -> str:
    """Return a number as a label, such as `0.25`, `−300`, `10⁻⁶` or `2.5×10⁷`."""
    value = float(f"{value:.{digits}g}")
    if value == 0 or (1e-3 <= abs(value) < 1e5 and not as_power):
        return f"{value + 0.0:.12g}".replace("-", "−")
    exponent = floor(log10(abs(value)) + 1e-12)
    factor = f"{value / 10.0**exponent:.{digits}g}×".replace("-", "−")
    return f"{'' if factor == '1×' else factor}10{str(exponent).translate(_SUPERSCRIPTS)}"
