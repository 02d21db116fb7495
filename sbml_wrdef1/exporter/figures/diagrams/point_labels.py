"""Labels that give the parameter's value at each bifurcation, placed clear of the curves."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from ....crn.diagram import BifurcationDiagram
from .scales import show_value

_MAX_LABELS = 12
_SIDES = (1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1), (-1, 0)
_FONT_SIZE, _GAP, _LIFT = 8, 6, 8  # points


def label_bifurcations(axes: Axes, diagram: BifurcationDiagram, column: int) -> None:
    """Write the parameter's value beside each bifurcation that has room for it."""
    distinct = diagram.bifurcations("branch-point")
    marks = [
        (point.parameter, point.values[column], 1 if before.parameter < point.parameter else -1)
        for branch in diagram.branches
        for before, point in pairwise(branch.points)
        if point.bifurcation in ("fold", "hopf") or any(point is other for other in distinct)
    ]
    marks += [
        (cycle.parameter, cycle.highs[column], 1 if before.parameter < cycle.parameter else -1)
        for cycles in diagram.cycles or ()
        for before, cycle in pairwise(cycles.points)
        if cycle.bifurcation
    ]
    marks += [(p.parameter, p.highs[column], 1) for p in diagram.cycle_ends("unbounded-period")]
    # The layout is not done yet, so this size of the panel, in points, is a low estimate.
    size = np.array(axes.bbox.size) * 0.95 * 72 / axes.figure.dpi
    occupied = [np.empty((0, 2))]
    for line in axes.lines:
        if line.get_label() != "current value" or line.get_linestyle() == "None":
            places = _in_panel(axes, line.get_xydata()) * size
            if line.get_linestyle() != "None":
                places = np.linspace(places[:-1], places[1:], 5).reshape(-1, 2)
            occupied.append(places)
    for value, height, outward in marks if len(marks) <= _MAX_LABELS else ():
        place, text = (value, height), show_value(value, 4)
        half = np.array([0.32 * _FONT_SIZE * len(text), 0.6 * _FONT_SIZE])
        for side, lift in ((outward * side, lift) for side, lift in _SIDES):
            offset = np.array([side * (_GAP + half[0]), lift * _LIFT])
            centre = _in_panel(axes, [place])[0] * size + offset
            is_covering = (np.abs(np.vstack(occupied) - centre) < half + 1).all(axis=1).any()
            if (half < centre).all() and (centre < size - half * [1, 0]).all() and not is_covering:
                occupied.append(centre + half * np.mgrid[-1:1:5j, -1:1:3j].reshape(2, -1).T)
                axes.annotate(
                    text,
                    place,
                    (side * _GAP, lift * _LIFT),
                    textcoords="offset points",
                    horizontalalignment="left" if side > 0 else "right",
                    verticalalignment="center",
                    fontsize=_FONT_SIZE,
                    bbox={"facecolor": "white", "edgecolor": "none", "pad": 0.8},
                    zorder=2,
                )
                break


def visible_extent(axes: Axes, x: Sequence[float], y: Sequence[float]) -> float:
    """Return the share of the panel's width or height, whichever is larger, that a line spans."""
    places = _in_panel(axes, list(zip(x, y, strict=True)))
    inside = places[((places >= 0) & (places <= 1)).all(axis=1)]
    return float(np.ptp(inside, axis=0).max()) if len(inside) else 0.0


def _in_panel(axes: Axes, places: object) -> NDArray[np.float64]:
    return np.asarray((axes.transScale + axes.transLimits).transform(np.asarray(places, float)))
