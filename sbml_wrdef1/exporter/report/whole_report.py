"""The report on a model in each format: its sections, one after another."""

from collections.abc import Iterator

from ...crn.results import Analysis
from ...crn.spelling import split
from .glossary import explanations
from .json_values import SCHEMA, Json
from .sections.order import SECTIONS
from .sections.realizations import overall
from .sections.section import Cells, answered
from .text import Line, after_a_gap


def summaries(analysis: Analysis) -> list[str]:
    """Return the paragraphs of the answer that opens the report."""
    parts = filter(None, (section.summary(analysis) for section in SECTIONS))
    return [paragraph for part in parts for paragraph in split(part, "\n")]


def outcome(analysis: Analysis) -> bool | None:
    """Return the answer that colours the page: None if a count or a verdict is not decided."""
    if not (found := answered(analysis)):
        return overall(analysis)
    is_open = analysis.model.system is not None and overall(analysis) is None
    return None if is_open or found.count.at_least != found.count.at_most else True


def report_lines(analysis: Analysis) -> Iterator[Line]:
    """Yield the lines that `analyze` prints."""
    yield Line(analysis.model.title, style="bold")
    opening = [Line(paragraph, style="bold") for paragraph in summaries(analysis)]
    header = [line for section in SECTIONS for line in section.header(analysis)]
    blocks = [opening, *(list(section.text(analysis)) for section in SECTIONS)]
    for lines, terms in zip(blocks, explanations(blocks), strict=True):
        yield from after_a_gap(lines)
        yield from after_a_gap([Line(terms, "  ", "dim")] if terms else [])
        if lines is opening:
            yield from after_a_gap(header)


def page_explanations(analysis: Analysis) -> list[str]:
    """Return the terms that the page explains under its answer, then under each section."""
    opening = map(Line, summaries(analysis))
    return explanations([opening, *(section.text(analysis) for section in SECTIONS)])


def report_json(analysis: Analysis) -> Json:
    """Return the dictionary that `analyze --json` prints."""
    model = analysis.model
    return {
        "schema": SCHEMA,
        "model": {"id": model.id, "name": model.label.name},
        "assumptions": list(model.assumptions),
        **{key: value for section in SECTIONS for key, value in section.json(analysis).items()},
    }


def note_paragraphs(analysis: Analysis) -> Iterator[str]:
    """Yield the paragraphs of the note that `annotate` writes for people."""
    yield from summaries(analysis)
    for section in SECTIONS:
        yield from section.note(analysis)
    yield "This describes the model as it was when it was annotated."


def scan_cells(analysis: Analysis) -> Cells:
    """Return the cells of a scan's row, by column."""
    return {name: cell for section in SECTIONS for name, cell in section.cells(analysis).items()}
