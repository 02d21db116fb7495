"""The answer to one question, as sentences and tables that the text and the page both lay out."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from ...crn.model import Model, Obstacle
from .glossary import explanations
from .sections.obstacles import HEADING, obstacle_lines
from .sections.scope import assumed
from .text import Line, after_a_gap, more_in_json, table

MAX_ROWS, MAX_COLUMNS = 40, 5
"""The most variables shown, and the most states side by side."""


@dataclass(frozen=True)
class Table:
    """The first column holds ids, and the others numbers."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Part:
    """A piece of the evidence, under its own heading."""

    heading: str
    tables: Sequence[Table] = ()
    paragraphs: Sequence[str] = ()


@dataclass(frozen=True)
class Answer:
    """All that `steady-states` or `long-run` prints."""

    sentences: Sequence[str]
    parts: Sequence[Part]
    obstacles: Sequence[Obstacle]
    is_decided: bool


def answer_lines(source: Model, answer: Answer) -> Iterator[Line]:
    """Yield the answer as lines of text: its opening sentences, and then the evidence."""
    yield from (Line(source.title, style="bold"), Line())
    opening = [Line(sentence, style="bold") for sentence in answer.sentences]
    yield from opening
    yield from after_a_gap(Line(terms, "  ", "dim") for terms in explanations([opening]) if terms)
    yield from after_a_gap(map(assumed, source.assumptions))
    if answer.obstacles:
        yield from (Line(), Line(HEADING, style="bold"), *obstacle_lines(answer.obstacles))
    yield from after_a_gap(part_lines(answer.parts))


def part_lines(parts: Iterable[Part]) -> list[Line]:
    lines: list[Line] = []
    for part in parts:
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
