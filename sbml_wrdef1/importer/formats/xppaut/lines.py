"""The statements of an `.ode` file: without comments, with includes and arrays written out."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ....crn.errors import InputError, LimitError
from ....crn.time_limit import check_time_limit
from ..decoding import as_utf8
from ..files import File, check_parts, locate, neighbour
from ..typed.scanner import Scanner

MAX_CHARACTERS = 5 * 10**6
"""The most characters in all statements, once arrays are written out."""

_RANGE = re.compile(r"\[ *(\d{1,9}) *\.\. *(\d{1,9}) *\]")
_SUBSCRIPT = re.compile(r"\[ *(?:(j) *(?:([-+*]) *(\d{1,9}))?|(\d{1,9})) *\]", re.IGNORECASE)
_INCLUDE = re.compile(r"#include +(\S+)")
_END = re.compile(r"d|done\b(?! *[=(']).*", re.IGNORECASE)
_CODE = re.compile(r"(?:[^#{]|\{[^}]*+\}?)*+")
"""All before a comment. Between braces, # is a convolution, and we write it as *."""


class Line(NamedTuple):
    text: str
    label: str
    number: int

    def scanner(self, at: int = 0) -> Scanner:
        scanner = Scanner(self.text, self.label, first_line=self.number)
        scanner.at = at
        return scanner

    def error(self, problem: str, at: int = 0) -> InputError:
        return self.scanner().error(problem, at)


def statements(file: File) -> Iterator[Line]:
    size = 0
    for line in _with_arrays(_lines(file, [file])):
        check_time_limit()
        size += len(line.text)
        if size > MAX_CHARACTERS:
            raise LimitError(
                f"{file.label} is longer than the limit of {MAX_CHARACTERS:,} characters, with its "
                "arrays written out."
            )
        yield line


def _lines(file: File, parts: list[File]) -> Iterator[Line]:
    """Yield the lines up to `done`. `parts` collects the files that have been read."""
    begun, first = "", 0
    for number, typed in enumerate(re.split(r"\r\n?|\n", as_utf8(file).decode() + "\n"), 1):
        text = re.sub(r"[\s\ufeff\u200b\x1a]", " ", typed).strip()
        if not begun and (included := _INCLUDE.match(text)):
            parts.append(neighbour(file, locate(file, included[1])))
            check_parts(parts, parts[0].label)
            yield from _lines(parts[-1], parts)
            continue
        if not begun and (_END.fullmatch(text) or (text == "#done" and file is not parts[0])):
            return
        code = _CODE.match(text)
        text = code[0].rstrip().replace("#", "*") if code and not text.startswith('"') else ""
        begun, first = begun + text.removesuffix("\\"), first or number
        if not text.endswith("\\"):
            if begun:
                yield Line(begun, file.label, first)
            begun, first = "", 0


def _with_arrays(lines: Iterator[Line]) -> Iterator[Line]:
    for line in lines:
        span = _RANGE.search(line.text)
        if line.text.startswith("%"):
            if not span or line.text[1 : span.start()].strip():
                continue  # Outside a block, this is a comment.
            block = _block(lines, line)
        elif span:
            block = [line._replace(text=line.text.replace(span[0], "[j]", 1))]
        else:
            yield _at_index(line, None)
            continue
        if int(span[1]) > int(span[2]):
            raise line.error("this range is empty. Write the lower index first.", span.start())
        for j in range(int(span[1]), int(span[2]) + 1) if block else ():
            yield from (_at_index(member, j) for member in block)


def _block(lines: Iterator[Line], opening: Line) -> list[Line]:
    block: list[Line] = []
    for line in lines:
        if line.text.startswith("%"):
            return block
        block.append(line)
    raise opening.error("this block does not end. Close it with a line that has only %.")


def _at_index(line: Line, j: int | None) -> Line:
    def number(subscript: re.Match[str]) -> str:
        if subscript[4]:
            return subscript[4]
        if j is None:
            raise line.error("j has no range here. Give one, as in x[1..5].", subscript.start())
        n = int(subscript[3] or 0)
        return str(j * n if subscript[2] == "*" else j - n if subscript[2] == "-" else j + n)

    return line._replace(text=_SUBSCRIPT.sub(number, line.text))
