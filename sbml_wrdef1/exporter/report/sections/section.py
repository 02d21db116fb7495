"""What one section gives to each format of the report."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

from ....crn.results import Analysis
from ..json_values import Json
from ..text import Line

if TYPE_CHECKING:
    from ....crn.steady_states import SteadyStateAnalysis

Cells: TypeAlias = Mapping[str, str | int | float | None]


@dataclass(frozen=True)
class Section:
    """One topic of a report. It leaves out the parts in which it has nothing to say."""

    summary: Callable[[Analysis], str | None] = lambda _: None
    """Its part of the answer that opens the report. A line break starts a new paragraph."""
    header: Callable[[Analysis], Iterable[Line]] = lambda _: ()
    """Its labelled lines right under that answer."""
    text: Callable[[Analysis], Iterable[Line]] = lambda _: ()
    """Its evidence, under a heading."""
    details: Callable[[Analysis], Iterable[Line]] = lambda _: ()
    """Its evidence that only the full report shows."""
    importance: int = 0
    """A short report gives its room to the sections of the highest importance first."""
    json: Callable[[Analysis], Json] = lambda _: {}
    """Its keys of `analyze --json`."""
    note: Callable[[Analysis], Iterable[str]] = lambda _: ()
    """Its paragraphs of the note that `annotate` writes."""
    cells: Callable[[Analysis], Cells] = lambda _: {}
    """Its cells of a scan's row. Each key is a field of `batch.row.Row`."""
    template: str | None = None
    """Its part of the page, in html/templates/sections. report.html lists the macros to define."""


def answered(analysis: Analysis) -> "SteadyStateAnalysis | None":
    """Return what is known about steady states, if that was asked and nothing was in the way."""
    found = analysis.steady_state_analysis
    return found if found and not found.obstacles else None
