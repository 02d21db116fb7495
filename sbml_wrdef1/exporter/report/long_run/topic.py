"""What one question about the long run gives to each format of the report."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from ....crn.long_run import LongRunAnalysis
from ..answer import Part
from ..json_values import Json
from ..sections.section import Cells


@dataclass(frozen=True)
class Topic:
    sentences: Callable[[LongRunAnalysis], Iterable[str]]
    """Its sentences of the answer that opens `long-run`, with what is not decided."""
    headline: Callable[[LongRunAnalysis], str | None]
    """Its one short sentence in the opening of `analyze`, or None if it has no answer."""
    parts: Callable[[LongRunAnalysis], Iterable[Part]]
    """Its evidence."""
    json: Callable[[LongRunAnalysis], Json]
    """Its keys of `long-run --json`, which are there for every model."""
    cells: Callable[[LongRunAnalysis], Cells]
    """Its cells of a scan's row."""
