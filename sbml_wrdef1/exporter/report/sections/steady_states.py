"""How many steady states the model has, and whether it can be a switch."""

from collections.abc import Iterator

from ....crn.results import Analysis
from ....crn.spelling import joined
from ..json_values import Json
from ..text import Line
from . import theorems
from .section import Cells, Section, answered

# The words for steady states are imported where there is an answer: without one they cost time.


def _answer(analysis: Analysis) -> list[str]:
    if not (found := answered(analysis)):
        return []
    from ..steady_states.evidence import answer

    return answer(found)


def conclusion(analysis: Analysis) -> str:
    """Return the theorem's claim if it settles the count, and else the other methods' answer."""
    claim = analysis.steady_state_claim
    found = analysis.steady_state_analysis
    # The theorem's state does not count if a species that a rule defines is negative there.
    if claim and claim.at_most is not None and not (found and found.search.negative):
        return theorems.conclusion(analysis)
    return " ".join(_answer(analysis)) or theorems.conclusion(analysis)


def _summary(analysis: Analysis) -> str | None:
    if found := answered(analysis):
        from ..steady_states.evidence import findings

        if long_run := analysis.long_run:  # Its last sentence gives the scope of both.
            return joined("\n", findings(found, with_run=not long_run.orbits.fate.kind))
        return joined("\n", _answer(analysis))
    return theorems.conclusion(analysis) if analysis.steady_state_claim else None


def _text(analysis: Analysis) -> Iterator[Line]:
    if found := answered(analysis):
        from ..answer import part_lines
        from ..steady_states.evidence import parts

        yield from part_lines(parts(found))
    elif own := own_obstacles(analysis):
        yield Line("Steady states", style="bold")
        yield from (Line(message, "  ") for message in own)


def own_obstacles(analysis: Analysis) -> list[str]:
    """Return what kept the steady states from being decided, unless the report has it already."""
    found, told = analysis.steady_state_analysis, set(analysis.model.obstacles)
    if found is None or told.intersection(found.obstacles):
        return []
    return [obstacle.message for obstacle in found.obstacles[:3]]


def _json(analysis: Analysis) -> Json:
    details = None
    if found := analysis.steady_state_analysis:
        from ..steady_states.as_json import steady_states_json

        details = steady_states_json(found)
    return {
        "steady_states": conclusion(analysis),
        **theorems.theorem_json(analysis),
        "steady_state_analysis": details,
    }


def _note(analysis: Analysis) -> Iterator[str]:
    found = analysis.steady_state_analysis
    if found and found.laws:
        from ..steady_states.evidence import laws

        yield f"Conserved totals, in amounts: {'; '.join(laws(found)).rstrip('.')}."


def _cells(analysis: Analysis) -> Cells:
    if not (found := analysis.steady_state_analysis):
        return {}
    if found.obstacles:
        return {"steady_states_message": f"Not decided. {found.obstacles[0].message}"}
    return {
        "at_least": found.count.at_least,
        "at_most": found.count.at_most,
        "capacity": found.capacity.answer,
        "steady_states_message": " ".join(_answer(analysis)),
    }


SECTION = Section(
    summary=_summary,
    text=_text,
    importance=2,
    json=_json,
    note=_note,
    cells=_cells,
    template="steady_states.html",
)
