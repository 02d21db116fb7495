"""Rows of mathematics as one `align*`, broken to fit a page."""

from collections.abc import Iterable, Sequence
from textwrap import wrap

from ...formulas.latex_breaks import width
from ...formulas.latex_text import comment, escaped

VERSION = 1

LINE = 64
"""About how many letters fit on a line of an article."""

WIDEST_LEFT = LINE // 3
"""A wider left side is not aligned with the others, as it would leave them little room."""


def display(about: str, rows: Iterable[str]) -> str:
    """Return one `align*` environment, or nothing if there are no rows.

    The comment stands inside it, so that MathJax shows it in a notebook too.
    """
    head = comment(f"sbml-wrdef1 LaTeX, version {VERSION}. {about}")
    body = " \\\\\n".join(rows)
    return "\n".join([r"\begin{align*}", head, body, "\\end{align*}\n"]) if body else ""


def notes(paragraphs: Iterable[str]) -> str:
    """Return an environment of plain text, which says what the mathematics rests on."""
    lines = (line for words in paragraphs for line in wrap(words, LINE + 8, break_on_hyphens=False))
    return display("What that rests on", [rf"&\text{{{escaped(line)}}}" for line in lines])


def equations(sides: Sequence[tuple[str, Sequence[str]]]) -> list[str]:
    """Return the rows of several equations. The widest left side takes room from them all."""
    widths = (width(left) for left, _ in sides)
    indent = max((size for size in widths if size <= WIDEST_LEFT), default=0)
    return [row for left, terms in sides for row in equation(left, terms, indent)]


def equation(left: str, terms: Sequence[str], indent: int = 8) -> list[str]:
    """Return the rows of `left = terms`, with breaks between terms."""
    if width(left) > WIDEST_LEFT:
        return flush_left([left], terms, indent)
    first, *rest = broken(terms, LINE - indent)
    return [f"{left} &= {first}", *map(_continued, rest)]


def flush_left(left: Sequence[str], terms: Sequence[str], indent: int = 0) -> list[str]:
    """Return the rows of an equation whose left side is too wide to be aligned."""
    first, *rest = broken([*left, f"= {terms[0]}", *terms[1:]], LINE - indent)
    return [f"&{first}", *map(_continued, rest)]


def _continued(line: str) -> str:
    return rf"&\quad {{}} {line}"


def broken(terms: Sequence[str], room: int) -> list[str]:
    """Return the terms in lines of about `room` letters."""
    lines: list[list[str]] = [[]]
    used = 0
    for term in terms:
        size = width(term) + 1
        if lines[-1] and used + size > room:
            lines.append([])
            used = 0
        lines[-1].append(term)
        used += size
    return [" ".join(line) for line in lines]
