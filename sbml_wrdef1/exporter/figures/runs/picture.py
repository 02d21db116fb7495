"""The time course and the orbit as a matplotlib figure. It never touches pyplot."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from numpy.typing import ArrayLike

from ....crn.diagram import Axis
from ....crn.long_run import LongRunAnalysis
from ....crn.model import Model
from ....crn.orbits import Samples
from ...report.long_run.fate import STABILITY, headline
from ...report.steady_states.phrases import label
from ..diagrams import style
from ..diagrams.matplotlib_settings import settings_in_this_thread
from ..diagrams.style import BLUE, GREEN, GREY, INK, MARK, ORANGE

MAX_PANELS = 4

_STYLES: dict[str, dict[str, Any]] = {
    "run": {"color": GREY, "linewidth": 0.9},
    "start": MARK | {"marker": "o", "markersize": 5, "color": "white", "zorder": 5},
    "stable cycle": {"color": BLUE, "linewidth": 2.0},
    "unstable cycle": {"color": ORANGE, "linewidth": 1.6, "linestyle": (0, (3.5, 2))},
    "neutral cycle": {"color": GREEN, "linewidth": 2.0},
    "cycle": {"color": INK, "linewidth": 1.6},
    "stable state": MARK | {"marker": "o", "markersize": 6, "color": BLUE, "zorder": 4},
    "unstable state": MARK | {"marker": "X", "markersize": 7, "color": ORANGE, "zorder": 4},
    "steady state": MARK | {"marker": "s", "markersize": 5, "color": GREY, "zorder": 4},
}
_STATES = {True: "stable state", False: "unstable state", None: "steady state"}
_WIDE = 300
"""An axis is logarithmic if what it must show spans this factor."""


@settings_in_this_thread(style.SETTINGS)
def make_figure(found: LongRunAnalysis, run: Samples) -> Figure:
    """Return a figure with the time courses of a few variables, and beside them the orbit."""
    shown = _most_telling(found.orbits.turns[0] if found.orbits.fate.period else run)
    has_orbit = len(shown) > 1
    size = (9.2 if has_orbit else 6.4, max(4.4, 1.6 + 1.05 * len(shown)))
    figure = Figure(size, layout=ConstrainedLayoutEngine(w_pad=0.1, h_pad=0.06))
    grid = figure.add_gridspec(len(shown), 1 + has_orbit, width_ratios=[1.25, 1][: 1 + has_orbit])
    times = _time_axis(found, run, shown)
    for row, x in enumerate(shown):
        axes = figure.add_subplot(grid[row, 0])
        axes.plot(run.times, run.amounts[x], color=BLUE, linewidth=1.3)
        style.set_axes(axes, times, _axis(run.amounts[x], found.orbits.fate.kind == "grows"))
        if len(shown) > 2 and axes.get_yscale() == "linear":
            axes.locator_params(axis="y", nbins=4)
        axes.set_ylabel(_label(found.model, x, 16))
        axes.tick_params(labelbottom=x == shown[-1])
    axes.set_xlabel("time")
    figure.align_ylabels()
    handles = _draw_orbit(figure.add_subplot(grid[:, 1]), found, run, shown) if has_orbit else {}
    style.add_title(figure, found.source.title)
    some = f", for {len(shown)} of {len(run.amounts)} variables" * (len(shown) < len(run.amounts))
    notes = [headline(found) or "The fate of this run is not decided."]
    notes.append(f"All is in amounts{some}.")
    style.add_legend(figure, handles, [style.legible(note, "") for note in notes])
    return figure


def _most_telling(samples: Samples) -> list[str]:
    """Return the variables to show: each swings widely, and is unlike those before it."""
    ids, columns = list(samples.amounts), np.array(list(samples.amounts.values()))
    if len(ids) <= 2:
        return ids
    columns = columns / np.maximum(abs(columns).max(axis=1, keepdims=True), 1e-300)
    rest, chosen = columns - columns.mean(axis=1, keepdims=True), list[int]()
    while len(chosen) < min(len(ids), MAX_PANELS):
        lengths = np.linalg.norm(rest, axis=1)
        lengths[chosen] = -1.0
        chosen.append(best := int(lengths.round(6).argmax()))
        if lengths[best] > 0:
            rest = rest - np.outer(rest @ rest[best], rest[best]) / lengths[best] ** 2
    return [ids[i] for i in [*sorted(chosen[:2]), *chosen[2:]]]


def _time_axis(found: LongRunAnalysis, run: Samples, shown: Sequence[str]) -> Axis:
    """Return the range of times, logarithmic if a linear one would hide how a variable settles."""
    end = run.times[-1]
    if found.orbits.fate.kind == "settles":
        moves = [abs(np.subtract(run.amounts[x], run.amounts[x][0])) for x in shown]
        early = [run.times[(move > move.max() / 2).argmax()] for move in moves if move.any()]
        if early and end > _WIDE * min(early):
            return Axis(min(early) / 30, end, True)
    return Axis(0.0, end, False)


def _axis(amounts: ArrayLike, may_be_logarithmic: bool) -> Axis:
    values = np.asarray(amounts)
    low, high = float(values.min()), float(values.max())
    if may_be_logarithmic and low > 0 and high > _WIDE * low:
        margin = (high / low) ** 0.05
        return Axis(low / margin, high * margin, True)
    height = high - low if high - low > 1e-6 * abs(high) else abs(high) or 1.0
    return Axis(low - 0.06 * height, high + 0.06 * height, False)


def _draw_orbit(
    axes: Axes, found: LongRunAnalysis, run: Samples, shown: Sequence[str]
) -> dict[str, Artist]:
    """Draw the run, the cycles and the states in one plane, and return the legend's entries."""
    (x, y), orbits, handles = shown[:2], found.orbits, dict[str, Artist]()

    def plot(kind: str, xs: ArrayLike, ys: ArrayLike) -> None:
        [handles[kind]] = axes.plot(xs, ys, label=kind, **_STYLES[kind])

    plot("run", run.amounts[x], run.amounts[y])
    plot("start", run.amounts[x][:1], run.amounts[y][:1])
    for cycle, turn in zip(orbits.cycles, orbits.turns, strict=True):
        kind = f"{STABILITY[cycle.stable]} cycle" if cycle.multipliers else "cycle"
        plot(kind, turn.amounts[x], turn.amounts[y])
    curves, grows = [run, *orbits.turns], orbits.fate.kind == "grows"
    across, up = (_axis(np.concatenate([c.amounts[id] for c in curves]), grows) for id in (x, y))
    for state in found.states.search.proved:
        a, b = state.amounts[x], state.amounts[y]
        if across.low <= a <= across.high and up.low <= b <= up.high:
            plot(_STATES[state.stable], [a], [b])
    style.set_axes(axes, across, up)
    if not across.logarithmic:
        axes.locator_params(axis="x", nbins=5)
    axes.set(xlabel=_label(found.model, x, 50), ylabel=_label(found.model, y, 50))
    return {kind: handles[kind] for kind in _STYLES if kind in handles}


def _label(model: Model, id: str, room: int) -> str:
    """Return the id with its name if there is room, and else the one of them that fits."""
    texts = [label(model, id), model.quantities[id].label.name or id, id]
    return style.legible(next((t for t in texts if len(t) <= room), texts[1][: room - 1] + "…"), id)
