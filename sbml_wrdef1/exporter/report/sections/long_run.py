"""What the model does in the long run. Its words are imported only where that was asked."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ....crn.results import Analysis
from ....crn.spelling import joined
from ..json_values import Json
from ..text import Line
from .section import Cells, Section

if TYPE_CHECKING:
    from ..answer import Part


def _fate(analysis: Analysis) -> str | None:
    if (found := analysis.long_run) is None:
        return None
    from ..long_run import fate

    # The sentences on steady states say what values are missing, and where their own run ended.
    search = found.states.search
    is_told = found.orbits.fate.hindrance in ("missing-start", "made-up-values") or search.restless
    has_end = any(state.reached for state in search.proved + search.negative)
    if is_told or has_end or any(point.reached for point in search.unproved):
        return fate.headline(found)
    return fate.fate_sentence(found)


def _summary(analysis: Analysis) -> str | None:
    if (found := analysis.long_run) is None:
        return None
    from ..long_run.whole import TOPICS, headlines, scope

    return joined("\n", [*headlines(found, TOPICS[1:]), scope(found)])


def parts(analysis: Analysis) -> "list[Part]":
    if (found := analysis.long_run) is None:
        return []
    from ..long_run import whole

    return whole.parts(found)


def _text(analysis: Analysis) -> Iterable[Line]:
    from ..answer import part_lines

    return part_lines(parts(analysis))


def _json(analysis: Analysis) -> Json:
    if analysis.long_run is None:
        return {"long_run": None}
    from ..long_run.whole import long_run_json

    return {"long_run": long_run_json(analysis.long_run)}


def _cells(analysis: Analysis) -> Cells:
    if analysis.long_run is None:
        return {}
    from ..long_run.whole import cells

    return cells(analysis.long_run)


FATE = Section(summary=_fate)
"""The first sentence of a report. The other answers follow the steady states."""

SECTION = Section(summary=_summary, text=_text, json=_json, cells=_cells, template="long_run.html")
