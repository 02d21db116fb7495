"""The answer about steady states as lines of text."""

from collections.abc import Iterator, Sequence

from ....crn.model import Model
from ....crn.steady_states import SteadyStateAnalysis
from ..glossary import explanations
from ..sections.obstacles import HEADING, obstacle_lines
from ..sections.scope import assumed
from ..text import Line, after_a_gap, more_in_json, table
from .evidence import answer, parts
from .tables import Table

MAX_ROWS, MAX_COLUMNS = 40, 5
"""The most variables shown, and the most states side by side."""


def steady_state_lines(source: Model, found: SteadyStateAnalysis) -> Iterator[Line]:
    """Yield the lines that `steady-states` prints."""
    yield from (Line(source.title, style="bold"), Line())
    opening = [Line(sentence, style="bold") for sentence in answer(found)]
    yield from opening
    yield from after_a_gap(Line(terms, "  ", "dim") for terms in explanations([opening]) if terms)
    yield from after_a_gap(map(assumed, source.assumptions))
    if found.obstacles:
        yield from (Line(), Line(HEADING, style="bold"), *obstacle_lines(found.obstacles))
    yield from after_a_gap(evidence_lines(found))


def evidence_lines(found: SteadyStateAnalysis) -> list[Line]:
    lines: list[Line] = []
    for part in parts(found):
        blocks = [block for whole in part.tables for block in _blocks(whole)]
        blocks.append([Line(paragraph, "  ") for paragraph in part.paragraphs])
        body = [line for block in blocks for line in after_a_gap(block)]
        lines += [Line(), Line(part.heading, style="bold"), *body[1:]]
    return lines[1:]


def _blocks(whole: Table) -> Iterator[list[Line]]:
    """Yield a table in pieces that are narrow enough."""
    rows, more = [whole.header, *whole.rows[:MAX_ROWS]], whole.rows[MAX_ROWS:]
    ending = [Line(more_in_json(len(more)), "  ")] if more else []
    for start in range(1, len(whole.header), MAX_COLUMNS):
        piece = [[row[0], *row[start : start + MAX_COLUMNS]] for row in rows]
        header, *body = table(piece, "  ", numbers=True)
        # On a narrow screen the numbers go below their name, and keep their columns if they can.
        numbers = table([["", *row[1:]] for row in piece], "  ", numbers=True)
        lines = [
            line._replace(narrow=[Line(row[0], "  ")] * bool(row[0]) + [_or_wrapped(below, row)])
            for line, below, row in zip([header, *body], numbers, piece, strict=True)
        ]
        yield [lines[0]._replace(style="cyan"), *lines[1:], *ending]


def _or_wrapped(numbers: Line, row: Sequence[str]) -> Line:
    return numbers._replace(narrow=[Line(", ".join(cell or "-" for cell in row[1:]), "    ")])
