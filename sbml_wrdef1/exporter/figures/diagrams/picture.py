"""A diagram as a matplotlib figure. It never touches pyplot, so it needs no display."""

import io
import textwrap
from itertools import groupby, pairwise
from math import ceil
from typing import Any

from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.axis import Axis as TickAxis
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from ....crn.diagram import Axis, BifurcationDiagram, Point
from ....crn.notation import printable
from ....crn.version import __version__
from .matplotlib_settings import settings_in_this_thread
from .point_labels import label_bifurcations, visible_extent
from .scales import show_value, vertical_axis
from .summary import LIMITS, NOUNS, caption, certainty, why_flat
from .table import VERSION

MAX_PANELS = 12

_INK, _GREY, _BLUE, _ORANGE, _GREEN = "#1c2430", "#566070", "#0072b2", "#d55e00", "#009e73"
_MARK: dict[str, Any] = {"linestyle": "none", "markeredgecolor": _INK, "markeredgewidth": 0.8}
_STYLES: dict[str, dict[str, Any]] = {
    "stable": {"color": _BLUE, "linewidth": 2.0, "solid_capstyle": "round", "zorder": 3},
    "unstable": {"color": _ORANGE, "linewidth": 1.6, "linestyle": (0, (3.5, 2)), "zorder": 2.5},
    "stability unclear": {"color": _GREY, "linewidth": 1.6, "linestyle": (0, (1, 1.5))},
    "fold": _MARK | {"marker": "o", "markersize": 6, "color": _INK, "zorder": 5},
    "Hopf point": _MARK | {"marker": "D", "markersize": 6, "color": _GREEN, "zorder": 5},
    "branch point": _MARK | {"marker": "s", "markersize": 5.5, "color": "#f0e442", "zorder": 5},
    "branch lost": _MARK | {"marker": "X", "markersize": 8, "color": "#cc79a7", "zorder": 6},
    "current value": {"color": _GREY, "linewidth": 0.7, "zorder": 1},
}
_CURRENT_STATE: dict[str, Any] = {"marker": "o", "markersize": 5, "markerfacecolor": "white"}
_SETTINGS = {
    "font.size": 9.5,
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
    "text.parse_math": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "pdf.fonttype": 42,
    "svg.fonttype": "none",
    "svg.hashsalt": "sbml-wrdef1",
    **dict.fromkeys(["text.color", "axes.edgecolor", "axes.labelcolor"], _INK),
    **dict.fromkeys(["xtick.color", "ytick.color"], _INK),
}


def render(diagram: BifurcationDiagram, format: str) -> bytes:
    """Return the picture as an `svg`, `png` or `pdf` file, which holds no date."""
    maker = f"sbml-wrdef1 {__version__}, diagram format {VERSION}"
    description = " ".join([caption(diagram), *map(printable, diagram.assumptions)])
    metadata = {
        "svg": {"Creator": maker, "Description": description, "Date": None},
        "png": {"Software": maker, "Description": description},
        "pdf": {"Creator": maker, "Subject": description, "CreationDate": None},
    }
    file = io.BytesIO()
    with settings_in_this_thread(_SETTINGS):
        make_figure(diagram).savefig(file, format=format, dpi=250, metadata=metadata[format])
    return file.getvalue()


@settings_in_this_thread(_SETTINGS)
def make_figure(diagram: BifurcationDiagram) -> Figure:
    """Return a figure with one panel for each variable that is shown."""
    shown = diagram.shown[:MAX_PANELS]
    across = 1 if len(shown) < 3 else 2 if len(shown) < 7 else 3
    down = ceil(len(shown) / across)
    size = (3.6 + 2.8 * across, 4.6 if down == 1 else 1.6 + 2.1 * down)
    figure = Figure(size, layout=ConstrainedLayoutEngine(w_pad=0.1, h_pad=0.06))
    drawn: set[str] = set()
    for i, name in enumerate(shown):
        axes = figure.add_subplot(down, across, i + 1)
        drawn |= _draw_panel(axes, diagram, name)
        if i + across >= len(shown):
            axes.set_xlabel(_parameter_label(diagram))
        if i < across:
            _add_total_axis(axes, diagram)
    title = _legible(diagram.title, "")
    title = textwrap.fill(
        title, int(10 * size[0]), max_lines=2, placeholder=" …", break_on_hyphens=False
    )
    figure.suptitle(title, fontsize=10, fontweight="bold")
    kinds = [kind for kind in _STYLES if kind in drawn]
    extras = {"current value": _CURRENT_STATE if diagram.current_states else {}}
    handles = [Line2D([], [], **_STYLES[kind], **extras.get(kind, {})) for kind in kinds]
    legend = figure.legend(
        handles,
        kinds,
        loc="outside lower center",
        ncols=max(len(kinds), 1) if len(kinds) < 3 + 2 * across else ceil(len(kinds) / 2),
        frameon=False,
        columnspacing=1.5,
        fontsize=9,
        title=_footnote(diagram),
        title_fontsize=8,
    )
    legend.get_title().set(color=_GREY, multialignment="center")
    return figure


def _footnote(diagram: BifurcationDiagram) -> str:
    lines = [*textwrap.wrap(_legible(why_flat(diagram), ""), 90), certainty(diagram)]
    if diagram.limit:
        lines.append(LIMITS[diagram.limit])
    if len(diagram.shown) > MAX_PANELS:
        lines.append(f"Only the first {MAX_PANELS} of {len(diagram.shown)} species are shown.")
    return "\n".join(lines)


def _draw_panel(axes: Axes, diagram: BifurcationDiagram, name: str) -> set[str]:
    """Draw one variable, and return the kinds of line and mark that the legend must explain."""
    column, drawn = diagram.names.index(name), set()
    vertical = vertical_axis(diagram, column)
    if diagram.axis.logarithmic:
        axes.set_xscale("log")
    if vertical.logarithmic:
        axes.set_yscale("log")
    axes.set(xlim=diagram.axis[:2], ylim=vertical[:2], ylabel=_legible(diagram.labels[name], name))
    _set_ticks(axes.xaxis, diagram.axis)
    _set_ticks(axes.yaxis, vertical)

    def plot(points: list[Point], kind: str, **style: Any) -> None:
        if points:
            x, y = [p.parameter for p in points], [p.values[column] for p in points]
            if "marker" in _STYLES[kind] or visible_extent(axes, x, y) > 0.01:
                drawn.add(kind)
            axes.plot(x, y, label=kind, **_STYLES[kind] | style)

    for branch in diagram.branches:
        for kind, run in groupby(pairwise(branch.points), _line_kind):
            segments = list(run)
            plot([segments[0][0], *(right for _, right in segments)], kind)
    for bifurcation, noun in NOUNS.items():
        marks = diagram.bifurcations(bifurcation)
        inside = [p for p in marks if vertical.low <= p.values[column] <= vertical.high]
        plot(inside, noun, clip_on=False)
    for end in diagram.loose_ends():
        values = list(end.values)
        values[column] = min(max(values[column], vertical.low), vertical.high)
        plot([end._replace(values=tuple(values))], "branch lost", clip_on=False)
    if diagram.current is not None and diagram.axis.low <= diagram.current <= diagram.axis.high:
        drawn.add("current value")
        axes.axvline(diagram.current, label="current value", **_STYLES["current value"])
        style = _MARK | _CURRENT_STATE | {"zorder": 4, "clip_on": False}
        plot(list(diagram.current_states), "current value", **style)
    label_bifurcations(axes, diagram, column)
    return drawn


def _line_kind(segment: tuple[Point, Point]) -> str:
    known = {point.stable for point in segment} - {None}
    return "stability unclear" if len(known) != 1 else "stable" if True in known else "unstable"


def _set_ticks(ticks: TickAxis, axis: Axis) -> None:
    if axis.logarithmic:
        ticks.set_major_locator(LogLocator(numticks=9))
        ticks.set_minor_formatter(NullFormatter())
    else:
        ticks.set_major_locator(_round_values(axis.low, axis.high))
    noise = 0 if axis.logarithmic else 1e-12 * (axis.high - axis.low)
    as_power = axis.logarithmic and not 5e-4 < axis.low < axis.high < 5e4
    ticks.set_major_formatter(
        FuncFormatter(lambda x, _: show_value(x if abs(x) > noise else 0, as_power=as_power))
    )


def _round_values(low: float, high: float) -> MaxNLocator:
    """Return a locator of round tick values, which allows more ticks if their labels are short."""
    few, many = (MaxNLocator(bins, steps=[1, 2, 5, 10]) for bins in (6, 8))
    return many if all(len(show_value(x)) <= 4 for x in many.tick_values(low, high)) else few


def _parameter_label(diagram: BifurcationDiagram) -> str:
    text, total = _legible(diagram.labels[diagram.parameter], diagram.parameter), diagram.total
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
        locator = _round_values(total.at(low), total.at(high))
        totals = list(locator.tick_values(total.at(low), total.at(high)))
    places = [(x - total.offset) / total.slope for x in totals]
    top.set_ticks(places, [show_value(x, 4 if logarithmic else 10) for x in totals])
    top.minorticks_off()
    formula = textwrap.shorten(_legible(total.formula, ""), 44, placeholder=" …")
    top.set_xlabel(f"total {formula}")


def _legible(text: str, otherwise: str) -> str:
    """Return the text on one line, or `otherwise` if the font lacks one of its characters."""
    text = printable(" ".join(text[:300].split()))
    font = font_manager.get_font(font_manager.findfont("DejaVu Sans"))
    if all(font.get_char_index(ord(character)) for character in text):
        return text
    return ascii(otherwise)[1:-1]
