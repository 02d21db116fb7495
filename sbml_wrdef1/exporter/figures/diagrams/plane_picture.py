"""The plane of two parameters as a matplotlib figure."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ....crn.plane import Behaviour, Pair, ParameterPlane
from .matplotlib_settings import settings_in_this_thread
from .plane_summary import BEHAVIOURS, CERTAINTY, POINT_NOUNS, loose_ends
from .style import (
    GREEN,
    GREY,
    INK,
    MARK,
    ORANGE,
    PINK,
    SETTINGS,
    YELLOW,
    add_legend,
    add_title,
    legible,
    set_axes,
)
from .summary import LIMITS, NOUNS

_SHADES: dict[Behaviour, str] = {
    "one-state": "#eef0f3",
    "switch": "#b9d9ee",
    "oscillation": "#b8e6d3",
    "no-stable-state": "#f8dcc4",
}
_MARK = MARK | {"zorder": 5, "clip_on": False}
_STYLES: dict[str, dict[str, Any]] = {
    "fold": {"color": INK, "linewidth": 1.6, "zorder": 3},
    "Hopf point": {"color": GREEN, "linewidth": 1.8, "linestyle": (0, (4, 1.5)), "zorder": 3.5},
    "branch point": {"color": GREY, "linewidth": 1.4, "linestyle": (0, (1, 1.3)), "zorder": 3},
    "cusp": _MARK | {"marker": "^", "markersize": 7, "color": YELLOW},
    "Bogdanov–Takens point": _MARK | {"marker": "s", "markersize": 6, "color": ORANGE},
    "curve lost": _MARK | {"marker": "X", "markersize": 8, "color": PINK},
    "current values": _MARK | {"marker": "o", "markersize": 6, "color": "white", "zorder": 6},
}


@settings_in_this_thread(SETTINGS)
def make_figure(plane: ParameterPlane) -> Figure:
    figure = Figure((6.4, 5.6), layout=ConstrainedLayoutEngine(w_pad=0.1, h_pad=0.06))
    handles = _draw(figure.add_subplot(), plane)
    add_title(figure, plane.title)
    add_legend(figure, handles, [CERTAINTY, LIMITS[plane.limit] if plane.limit else ""])
    return figure


def draw_into(plane: ParameterPlane, axes: Axes) -> None:
    handles = _draw(axes, plane)
    axes.legend(handles.values(), handles, fontsize="small")


def _draw(axes: Axes, plane: ParameterPlane) -> dict[str, Artist]:
    """Draw the plane, and return what the legend must explain."""
    set_axes(axes, *plane.axes)
    for i, axis in enumerate((axes.xaxis, axes.yaxis)):
        text = legible(plane.labels[i], plane.parameters[i])
        axis.set_label_text(
            f"initial {text}" if plane.are_initial_values[i] else text, parse_math=False
        )
    handles, drawn = _shade(axes, plane), set[str]()

    def plot(pairs: list[Pair], kind: str) -> None:
        if pairs:
            drawn.add(kind)
            axes.plot(*zip(*pairs, strict=True), label=kind, **_STYLES[kind])

    for curve in plane.curves:
        plot(list(curve.points), NOUNS[curve.kind])
    for kind, noun in POINT_NOUNS.items():
        plot([point.values for point in plane.points if point.kind == kind], noun)
    plot(loose_ends(plane), "curve lost")
    (x, y), (across, up) = plane.current, plane.axes
    if (
        x is not None
        and y is not None
        and across.low <= x <= across.high
        and up.low <= y <= up.high
    ):
        plot([(x, y)], "current values")
    return handles | {kind: Line2D([], [], **_STYLES[kind]) for kind in _STYLES if kind in drawn}


def _shade(axes: Axes, plane: ParameterPlane) -> dict[str, Artist]:
    handles: dict[str, Artist] = {}
    cells = np.array([np.frombuffer(row, np.uint8) for row in plane.cells])
    x, y = ([axis.value_at(t) for t in np.linspace(0, 1, len(cells))] for axis in plane.axes)
    for kind, shade in _SHADES.items():
        if numbers := [i for i, region in enumerate(plane.regions, 1) if region.kind == kind]:
            axes.contourf(x, y, np.isin(cells, numbers), [0.5, 1.5], colors=[shade], zorder=0)
            handles[BEHAVIOURS[kind]] = Patch(facecolor=shade, edgecolor=GREY, linewidth=0.4)
    return handles
