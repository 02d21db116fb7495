"""Finding the network or the equations in what this package prints."""

import re

from ....crn.errors import InputError
from .scanner import NUMBER

_HEADING = re.compile(r" *Linkage class (\d+) *")
_RATE = rf"~?{NUMBER}(?:/\d+)? *+(?:=.*)?"
_RATE_ROW = re.compile(rf" *rate {_RATE}")
_MORE = re.compile(r" *\.\.\. and [\d,]+ more")
_TITLE = re.compile(r"(?m)^ *Linkage class \d+ *$")
_MATRIX = re.compile(r"(?:\A|\n *+\n) *+W((?: ++[\w*^()/.-]++)++) *+\n")
_ENTRY = re.compile(rf"-?{NUMBER}(?:/\d+)?")


def is_report(text: str) -> bool:
    return "Linkage class" in text and _TITLE.search(text) is not None


def without_headings(text: str) -> str | None:
    """Return the text without headings of linkage classes; None if it has several networks."""
    numbers = [title.split()[-1] for title in _TITLE.findall(text)]
    return _TITLE.sub("", text) if len(set(numbers)) == len(numbers) else None


def first_realization(text: str, label: str) -> str:
    """Return only the reactions of a report's first realization, on their original lines."""
    kept, seen = [], set()
    margin: int | None = None
    for line in text.split("\n"):
        heading, indent = _HEADING.fullmatch(line), len(line) - len(line.lstrip())
        if heading and heading[1] in seen:
            break
        if heading:
            seen.add(heading[1])
            margin = indent
        elif margin is not None and _MORE.match(line):
            raise InputError(
                f"{label} is a report that shows only some reactions of its realization. "
                "Write the whole of it to a file with realize, and give that."
            )
        elif margin is not None and line.strip() and indent <= margin:
            margin = None
        is_row = margin is not None and (" -> " in line or _RATE_ROW.fullmatch(line))
        kept.append(line if is_row else "")
    return "\n".join(kept)


def equations_of_matrix(text: str) -> str | None:
    """Return the equations of a printed table of W, on the same lines; None if there is none."""
    if not (head := _MATRIX.search(text)):
        return None
    monomials, equations = head[1].split(), []
    for line in text[head.end() :].rstrip().split("\n"):
        x, *entries = line.split() or [""]
        if len(entries) != len(monomials) or not all(map(_ENTRY.fullmatch, entries)):
            return None
        terms = [f"{n}*{y}" for n, y in zip(entries, monomials, strict=True) if n != "0"]
        equations.append(f"d{x}/dt = {' + '.join(terms) or 0}")
    return "\n" * text.count("\n", 0, head.end()) + "\n".join(equations)
