"""New values in a user's own Antimony text, and the note as comments."""

import re
from collections.abc import Mapping, Sequence

from flint import fmpq

from ....crn.sbml.numbers import show_value
from .note import HEADING

_END = "End of the note by sbml-wrdef1."
_EARLIER_NOTE = re.compile(rf"^// {HEADING} .*\n(?://.*\n)*?// {re.escape(_END)}\r?\n", re.M)
_NOT_CODE = r"""(?:\#|//)[^\n]*+|/\*(?s:.*?)\*/|```(?s:.*?)```|"(?:[^"\\\n]|\\.)*+\""""
_ASSIGNMENT = re.compile(
    rf"{_NOT_CODE}|(?<![\w.])(?P<id>[A-Za-z_]\w*+)[ \t]*+=[ \t]*+"
    r"(?P<number>-?(?:\d++\.?\d*+|\.\d++)(?:[eE][+-]?\d++)?)(?=[ \t]*+(?:[;,\r\n#]|//|\Z))"
)
_LAST_END = re.compile(r"(?s:.*)^(?=[ \t]*+end\b)", re.M)
_MODEL = re.compile(r"^[ \t]*+(?:model|module)[ \t*]++\w++[ \t]*+[(\r\n]", re.M)


def with_values(text: str, values: Mapping[str, fmpq | float | None]) -> str:
    """Return the text with other numbers assigned to these ids. The caller checks the result.

    An id that has no plain `id = number` gets one at the end of the model, which overrides others.
    """
    missing = dict(values)

    def replaced(found: re.Match[str]) -> str:
        if found["id"] not in values:
            return found[0]
        missing.pop(found["id"], None)
        return found[0].removesuffix(found["number"]) + show_value(values[found["id"]])

    text = _ASSIGNMENT.sub(replaced, text if text.endswith("\n") else text + "\n")
    added = "".join([f"{id} = {show_value(value)}\n" for id, value in missing.items()])
    end = _LAST_END.match(text) if _MODEL.search(text) else None
    place = end.end() if end else len(text)
    return text[:place] + added + text[place:]


def with_comments(text: str, lines: Sequence[str]) -> str:
    """Return the text under this note, in place of an earlier one."""
    comments = [f"// {part}\n" for line in [*lines, _END] for part in line.splitlines()]
    return "".join(comments) + _EARLIER_NOTE.sub("", text)
