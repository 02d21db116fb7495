"""A diagram as a matplotlib figure. It never touches pyplot, so it needs no display."""

import textwrap
from collections.abc import Callable, Sequence
from itertools import groupby, pairwise
from math import ceil
from typing import Any, TypeVar

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.lines import Line2D

from ....crn.diagram import BifurcationDiagram, CyclePoint, Point
from .matplotlib_settings import settings_in_this_thread
from .point_labels import label_bifurcations, visible_extent
from .scales import period_axis, show_value, vertical_axis
from .style import (
    BLUE,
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
    round_values,
    set_axes,
)
from .summary import CYCLE_NOUNS, LIMITS, NOUNS, certainty, why_flat

_Row = TypeVar("_Row", Point, CyclePoint)

MAX_PANELS = 12

_DOTTED = (0, (1, 1.5))
_STYLES: dict[str, dict[str, Any]] = {
    "stable": {"color": BLUE, "linewidth": 2.0, "solid_capstyle": "round", "zorder": 3},
    "unstable": {"color": ORANGE, "linewidth": 1.6, "linestyle": (0, (3.5, 2)), "zorder": 2.5},
    "stability unclear": {"color": GREY, "linewidth": 1.6, "linestyle": _DOTTED},
    "stable cycle": {"color": GREEN, "linewidth": 1.6, "zorder": 2.8},
    "unstable cycle": {"color": "#a0457f", "linewidth": 1.3, "linestyle": (0, (2, 1.3))},
    "cycle, stability unclear": {"color": GREEN, "linewidth": 1.3, "linestyle": _DOTTED},
    "fold": MARK | {"marker": "o", "markersize": 6, "color": INK, "zorder": 5},
    "Hopf point": MARK | {"marker": "D", "markersize": 6, "color": GREEN, "zorder": 5},
    "branch point": MARK | {"marker": "s", "markersize": 5.5, "color": YELLOW, "zorder": 5},
    "fold of cycles": MARK | {"marker": "o", "markersize": 5, "color": PINK, "zorder": 5},
    "period doubling": MARK | {"marker": "v", "markersize": 6, "color": YELLOW, "zorder": 5},
    "torus bifurcation": MARK | {"marker": "^", "markersize": 6, "color": BLUE, "zorder": 5},
    "branch point of cycles": MARK | {"marker": "s", "markersize": 5, "color": PINK, "zorder": 5},
    "unbounded period": MARK | {"marker": "*", "markersize": 10, "color": ORANGE, "zorder": 5},
    "branch lost": MARK | {"marker": "X", "markersize": 8, "color": PINK, "zorder": 6},
    "current value": {"color": GREY, "linewidth": 0.7, "zorder": 1},
}
_CURRENT_STATE: dict[str, Any] = {"marker": "o", "markersize": 5, "markerfacecolor": "white"}
_STATE_LINES = {True: "stable", False: "unstable", None: "stability unclear"}
_CYCLE_LINES = {True: "stable cycle", False: "unstable cycle", None: "cycle, stability unclear"}


def _panels(diagram: BifurcationDiagram) -> list[str | None]:
    """Return the name that each panel shows. None stands for the period of the cycles."""
    return [*diagram.shown[:MAX_PANELS], *[None] * bool(diagram.cycles)]


@settings_in_this_thread(SETTINGS)
def make_figure(diagram: BifurcationDiagram) -> Figure:
    """Return a figure with one panel for each variable that is shown, and one for the period."""
    panels = _panels(diagram)
    across = 1 if len(diagram.shown) < 3 else 2 if len(panels) < 7 else 3
    down = ceil(len(panels) / across)
    size = (3.6 + 2.8 * across, 4.6 if down == 1 else 1.6 + 2.1 * down + 0.6 * bool(diagram.cycles))
    figure = Figure(size, layout=ConstrainedLayoutEngine(w_pad=0.1, h_pad=0.06))
    heights = [1.0] * (down - 1) + [0.45 if diagram.cycles and across == 1 else 1.0]
    grid, drawn = figure.add_gridspec(down, across, height_ratios=heights), set[str]()
    for i, name in enumerate(panels):
        axes = figure.add_subplot(grid[i])
        drawn |= _Panel(axes, diagram, name).draw()
        if i + across >= len(panels):
            axes.set_xlabel(_parameter_label(diagram))
        if i < across:
            _add_total_axis(axes, diagram)
    add_title(figure, diagram.title)
    notes = [legible(why_flat(diagram), ""), certainty(diagram)]
    if diagram.limit:
        notes.append(LIMITS[diagram.limit])
    if len(diagram.shown) > MAX_PANELS:
        notes.append(f"Only the first {MAX_PANELS} of {len(diagram.shown)} species are shown.")
    add_legend(figure, _handles(diagram, drawn), notes)
    return figure


def draw_into(diagram: BifurcationDiagram, all_axes: Sequence[Axes]) -> None:
    """Draw as many panels as there are axes, with a legend in the first."""
    drawn: set[str] = set()
    for axes, name in zip(all_axes, _panels(diagram), strict=False):
        drawn |= _Panel(axes, diagram, name).draw()
        axes.set_xlabel(_parameter_label(diagram), parse_math=False)
    handles = _handles(diagram, drawn)
    all_axes[0].legend(handles.values(), handles, fontsize="small")


def _handles(diagram: BifurcationDiagram, drawn: set[str]) -> dict[str, Artist]:
    extras = {"current value": _CURRENT_STATE if diagram.current_states else {}}
    kinds = (kind for kind in _STYLES if kind in drawn)
    return {kind: Line2D([], [], **_STYLES[kind], **extras.get(kind, {})) for kind in kinds}


class _Panel:
    """One variable against the parameter, or without a name the period of the cycles."""

    def __init__(self, axes: Axes, diagram: BifurcationDiagram, name: str | None) -> None:
        self._axes, self._diagram, self._drawn = axes, diagram, set[str]()
        self._column = column = diagram.names.index(name) if name else None
        self._vertical = period_axis(diagram) if column is None else vertical_axis(diagram, column)
        set_axes(axes, diagram.axis, self._vertical)
        axes.set_ylabel(legible(diagram.labels[name], name) if name else "period", parse_math=False)

    def draw(self) -> set[str]:
        """Draw it, and return the kinds of line and mark that the legend must explain."""
        diagram, column = self._diagram, self._column
        if diagram.current is not None and diagram.axis.low <= diagram.current <= diagram.axis.high:
            self._drawn.add("current value")
            self._axes.axvline(diagram.current, label="current value", **_STYLES["current value"])
        if column is None:
            self._cycles(lambda cycle: cycle.period)
            hopf_points = diagram.bifurcations("hopf")
            self._marks(hopf_points, "Hopf point", lambda point: point.period or 0)
        else:
            self._states(lambda point: point.values[column])
            self._cycles(lambda cycle: cycle.lows[column], lambda cycle: cycle.highs[column])
            label_bifurcations(self._axes, diagram, column)
        return self._drawn

    def _states(self, height: Callable[[Point], float]) -> None:
        diagram = self._diagram
        for branch in diagram.branches:
            for stable, run in _runs(branch.points):
                self._plot(run, _STATE_LINES[stable], height)
        for bifurcation, noun in NOUNS.items():
            self._marks(diagram.bifurcations(bifurcation), noun, height)
        self._ends(diagram.loose_ends(), "branch lost", height)
        style = MARK | _CURRENT_STATE | {"zorder": 4}
        self._marks(diagram.current_states, "current value", height, **style)

    def _cycles(self, *heights: Callable[[CyclePoint], float]) -> None:
        """Draw a line for each height. The stable cycles are shaded between two of them."""
        diagram = self._diagram
        for branch in diagram.cycles or ():
            for stable, run in _runs(branch.points):
                for height in heights:
                    self._plot(run, _CYCLE_LINES[stable], height)
                if stable and len(heights) == 2:
                    x, (lows, highs) = [p.parameter for p in run], ([*map(h, run)] for h in heights)
                    self._axes.fill_between(x, lows, highs, color=GREEN, alpha=0.1, linewidth=0)
        for height in heights:
            for bifurcation, noun in CYCLE_NOUNS.items():
                self._marks(diagram.cycle_bifurcations(bifurcation), noun, height)
            self._ends(diagram.cycle_ends("unbounded-period"), "unbounded period", height)
        self._ends(diagram.cycle_ends("lost", "limit"), "branch lost", heights[-1])

    def _plot(
        self, rows: Sequence[_Row], kind: str, height: Callable[[_Row], float], **style: Any
    ) -> None:
        if rows:
            x, y = [row.parameter for row in rows], [*map(height, rows)]
            if "marker" in _STYLES[kind] or visible_extent(self._axes, x, y) > 0.01:
                self._drawn.add(kind)
            self._axes.plot(x, y, label=kind, **_STYLES[kind] | style)

    def _marks(
        self, rows: Sequence[_Row], kind: str, height: Callable[[_Row], float], **style: Any
    ) -> None:
        low, high, _ = self._vertical
        inside = [row for row in rows if low <= height(row) <= high]
        self._plot(inside, kind, height, clip_on=False, **style)

    def _ends(self, rows: Sequence[_Row], kind: str, height: Callable[[_Row], float]) -> None:
        """Mark some ends of branches, at the edge of the panel if they are beyond it."""
        low, high, _ = self._vertical
        self._marks(rows, kind, lambda row: min(max(height(row), low), high))


def _runs(rows: Sequence[_Row]) -> list[tuple[bool | None, list[_Row]]]:
    """Cut a branch into pieces of one stability, which share their ends."""

    def stability(segment: tuple[_Row, _Row]) -> bool | None:
        known = {row.stable for row in segment} - {None}
        return known.pop() if len(known) == 1 else None

    runs: list[tuple[bool | None, list[_Row]]] = []
    for stable, group in groupby(pairwise(rows), stability):
        segments: list[tuple[_Row, _Row]] = list(group)
        runs.append((stable, [segments[0][0]] + [segment[1] for segment in segments]))
    return runs


def _parameter_label(diagram: BifurcationDiagram) -> str:
    text, total = legible(diagram.labels[diagram.parameter], diagram.parameter), diagram.total
    if total and (total.slope, total.offset) == (1, 0):
        return f"total {text}"
    return f"initial {text}" if diagram.is_initial_value else text


def _add_total_axis(axes: Axes, diagram: BifurcationDiagram) -> None:
    """Add an upper axis for the conserved total, unless that equals the varied initial value."""
    total, (low, high, logarithmic) = diagram.total, diagram.axis
    if total is None or (total.slope, total.offset) == (1, 0):
        return
    top = axes.secondary_xaxis("top")
    if logarithmic:
        totals = [total.at(x) for x in axes.get_xticks() if low <= x <= high]
    else:
        locator = round_values(total.at(low), total.at(high))
        totals = list(locator.tick_values(total.at(low), total.at(high)))
    places = [(x - total.offset) / total.slope for x in totals]
    top.set_ticks(places, [show_value(x, 4 if logarithmic else 10) for x in totals])
    top.minorticks_off()
    formula = textwrap.shorten(legible(total.formula, ""), 44, placeholder=" …")
    top.set_xlabel(f"total {formula}")
