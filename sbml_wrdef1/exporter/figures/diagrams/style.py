"""What all matplotlib pictures share: colours, fonts, ticks, title, legend and file."""

import io
import textwrap
from collections.abc import Callable, Mapping, Sequence
from math import ceil
from typing import Any

from matplotlib import font_manager
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis as TickAxis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from ....crn.diagram import Axis
from ....crn.notation import printable
from ....crn.version import __version__
from .matplotlib_settings import settings_in_this_thread
from .scales import show_value
from .table import VERSION

INK, GREY, BLUE, ORANGE, GREEN = "#1c2430", "#566070", "#0072b2", "#d55e00", "#009e73"
PINK, YELLOW = "#cc79a7", "#f0e442"
MARK: dict[str, Any] = {"linestyle": "none", "markeredgecolor": INK, "markeredgewidth": 0.8}
SETTINGS = {
    "font.size": 9.5,
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
    "text.parse_math": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "pdf.fonttype": 42,
    "svg.fonttype": "none",
    "svg.hashsalt": "sbml-wrdef1",
    **dict.fromkeys(["text.color", "axes.edgecolor", "axes.labelcolor"], INK),
    **dict.fromkeys(["xtick.color", "ytick.color"], INK),
}


def picture_bytes(make_figure: Callable[[], Figure], format: str, description: str) -> bytes:
    """Return a figure as an `svg`, `png` or `pdf` file, which holds no date."""
    maker = f"sbml-wrdef1 {__version__}, diagram format {VERSION}"
    metadata = {
        "svg": {"Creator": maker, "Description": description, "Date": None},
        "png": {"Software": maker, "Description": description},
        "pdf": {"Creator": maker, "Subject": description, "CreationDate": None},
    }
    file = io.BytesIO()
    with settings_in_this_thread(SETTINGS):
        make_figure().savefig(file, format=format, dpi=250, metadata=metadata[format])
    return file.getvalue()


def add_title(figure: Figure, text: str) -> None:
    width = int(10 * figure.get_figwidth())
    title = textwrap.fill(
        legible(text, ""), width, max_lines=2, placeholder=" …", break_on_hyphens=False
    )
    figure.suptitle(title, fontsize=10, fontweight="bold")


def add_legend(figure: Figure, handles: Mapping[str, Artist], notes: Sequence[str]) -> None:
    """Put a legend under the panels, with some lines of small print above it."""
    longest = max(map(len, handles), default=0)
    most = int(figure.get_figwidth() / (0.55 + 0.062 * longest))
    rows = ceil(len(handles) / most) or 1
    legend = figure.legend(
        handles.values(),
        handles,
        loc="outside lower center",
        ncols=ceil(len(handles) / rows) or 1,
        frameon=False,
        columnspacing=1.5,
        fontsize=9,
        title="\n".join(line for note in notes for line in textwrap.wrap(note, 95)),
        title_fontsize=8,
    )
    legend.get_title().set(color=GREY, multialignment="center")


def set_axes(axes: Axes, horizontal: Axis, vertical: Axis) -> None:
    """Give a panel these ranges and scales, with ticks that need no formula typesetting."""
    if horizontal.logarithmic:
        axes.set_xscale("log")
    if vertical.logarithmic:
        axes.set_yscale("log")
    axes.set(xlim=horizontal[:2], ylim=vertical[:2])
    set_ticks(axes.xaxis, horizontal)
    set_ticks(axes.yaxis, vertical)


def set_ticks(ticks: TickAxis, axis: Axis) -> None:
    if axis.logarithmic:
        ticks.set_major_locator(LogLocator(numticks=9))
        ticks.set_minor_formatter(NullFormatter())
    else:
        ticks.set_major_locator(round_values(axis.low, axis.high))
    noise = 0 if axis.logarithmic else 1e-12 * (axis.high - axis.low)
    as_power = axis.logarithmic and not 5e-4 < axis.low < axis.high < 5e4
    ticks.set_major_formatter(
        FuncFormatter(lambda x, _: show_value(x if abs(x) > noise else 0, as_power=as_power))
    )


def round_values(low: float, high: float) -> MaxNLocator:
    """Return a locator of round tick values, which allows more ticks if their labels are short."""
    few, many = (MaxNLocator(bins, steps=[1, 2, 5, 10]) for bins in (6, 8))
    return many if all(len(show_value(x)) <= 4 for x in many.tick_values(low, high)) else few


def legible(text: str, otherwise: str) -> str:
    """Return the text on one line, or `otherwise` if the font lacks one of its characters."""
    text = printable(" ".join(text[:300].split()))
    font = font_manager.get_font(font_manager.findfont("DejaVu Sans"))
    if all(font.get_char_index(ord(character)) for character in text):
        return text
    return ascii(otherwise)[1:-1]
