"""Lines of plain text, and their layout. A line carries a style, which only a terminal shows."""

import re
from collections.abc import Iterable, Iterator, Sequence
from textwrap import wrap
from typing import NamedTuple

from ...crn.notation import printable
from ...crn.spelling import in_python, joined, spelled

LABEL_WIDTH = 21
"""The width of the column of labels, such as `Deficiency one`."""


class Line(NamedTuple):
    """A paragraph of output. Its `text` wraps in the space to the right of its `label`."""

    text: str = ""
    label: str = ""
    style: str = ""
    wraps: bool = True
    narrow: Sequence["Line"] = ()
    """What to show instead, if it does not fit."""


def lay_out(lines: Iterable[Line], width: int = 100) -> Iterator[tuple[str, str]]:
    """Wrap the lines to this width, and yield each row of the screen with its style."""
    for line in lines:
        text, label = printable(line.text).replace("\n", " "), printable(line.label)
        fits = len(label + text.rstrip()) <= width
        if line.narrow and not fits:
            yield from lay_out(line.narrow, width)
            continue
        if fits or not line.wraps:
            yield (label + text).rstrip(), line.style
            continue
        if len(label) > width // 3:  # On a narrow screen the text goes below its label.
            yield label.rstrip(), line.style
            label = "    "
        room = max(20, width - len(label))
        glued = re.sub(r"(?<=\d) (?=\w)", "\0", text)  # 2 A stays on one row.
        lead, run, command = glued.partition(" run: ")
        if len(command) <= room:  # So does a command that is there to be copied.
            glued = lead + run + command.replace(" ", "\0")
        for i, row in enumerate(wrap(glued, room, break_long_words=False, break_on_hyphens=False)):
            yield (" " * len(label) if i else label) + row.replace("\0", " "), line.style


def as_text(lines: Iterable[Line]) -> str:
    """Return the lines as one string for `str`, with their advice in Python's spelling."""
    return "\n".join(row for row, _ in lay_out(map(_for_python, lines)))


def _for_python(line: Line) -> Line:
    return line._replace(text=in_python(line.text), narrow=list(map(_for_python, line.narrow)))


def more_in_json(count: int) -> str:
    """Return the end of a list of which `count` entries are not shown."""
    return f"... and {count:,} more, " + spelled("which `--json` lists.")


def after_a_gap(lines: Iterable[Line]) -> list[Line]:
    """Return the lines after an empty one, or nothing if there are none."""
    listed = list(lines)
    return [Line(), *listed] if listed else []


def table(
    rows: Sequence[Sequence[str]], indent: str = "", *, numbers: bool = False
) -> Iterator[Line]:
    """Yield rows in aligned columns. With `numbers`, all but the first are flush right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = [
            gap + cell if numbers and i else cell + gap
            for i, cell in enumerate(row)
            for gap in [" " * (widths[i] - len(cell))]
        ]
        yield Line(cells[0] + joined("", ("  " + cell for cell in cells[1:])), indent, wraps=False)
