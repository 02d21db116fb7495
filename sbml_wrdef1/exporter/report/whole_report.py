"""The report on a model in each format: its sections, one after another."""

from collections.abc import Iterator, Sequence
from textwrap import shorten

from ...crn.results import Analysis
from ...crn.spelling import spelled, split
from .fitting import MAX_ROWS, blocks_of, fitting, row_count
from .glossary import explanations
from .json_values import SCHEMA, Json
from .sections.order import SECTIONS
from .sections.realizations import overall
from .sections.section import Cells, Section, answered
from .text import Line, after_a_gap

_CLOSING_ROWS = 3
"""The most rows that the list of what is left out takes, with the gap above it."""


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


def report_lines(analysis: Analysis, *, full: bool) -> list[Line]:
    """Return the lines that `analyze` prints: all, or the answer and the evidence that fits."""
    if full:
        return _with_answer(analysis, [_evidence(section, analysis) for section in SECTIONS])
    blocks = {section: blocks_of(section.text(analysis)) for section in SECTIONS}
    every = [block for section in SECTIONS for block in blocks[section]]
    details = [block for section in SECTIONS for block in blocks_of(section.details(analysis))]
    room = MAX_ROWS - _CLOSING_ROWS - row_count(_with_answer(analysis, [], explained=False))
    by_importance = sorted(SECTIONS, key=lambda section: -section.importance)
    chosen = fitting([blocks[section] for section in by_importance], room)
    shown = [block for block in every if block in chosen]
    closing = _left_out([block for block in every + details if block not in chosen])
    explained = row_count(_with_answer(analysis, shown) + closing) <= MAX_ROWS
    return _with_answer(analysis, shown, explained=explained) + closing


def _left_out(blocks: Sequence[list[Line]]) -> list[Line]:
    """Return the closing lines of a short report, which name the headings that it lacks."""
    if not blocks:
        return []
    headings = shorten("; ".join(block[0].text for block in blocks), 150, placeholder=" and more")
    return [Line(), Line(spelled("With `--full` you also get: ") + f"{headings}.", style="dim")]


def _evidence(section: Section, analysis: Analysis) -> list[Line]:
    text, details = list(section.text(analysis)), list(section.details(analysis))
    return text + after_a_gap(details) if text else details


def _with_answer(
    analysis: Analysis, evidence: Sequence[list[Line]], *, explained: bool = True
) -> list[Line]:
    """Return the title, the answer and the evidence. A term is explained where it first appears."""
    opening = [Line(paragraph, style="bold") for paragraph in summaries(analysis)]
    blocks, lines = [opening, *evidence], [Line(analysis.model.title, style="bold")]
    for block, terms in zip(blocks, explanations(blocks), strict=True):
        lines += after_a_gap(block)
        lines += after_a_gap([Line(terms, "  ", "dim")] if terms and explained else [])
        if block is opening:
            lines += after_a_gap(line for section in SECTIONS for line in section.header(analysis))
    return lines


def page_explanations(analysis: Analysis) -> list[str]:
    """Return the terms that the page explains under its answer, then under each section."""
    opening = map(Line, summaries(analysis))
    return explanations([opening, *(_evidence(section, analysis) for section in SECTIONS)])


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
