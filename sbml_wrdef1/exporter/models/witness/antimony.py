"""New values in a user's own Antimony text, and the note as comments."""

import re
from collections.abc import Mapping, Sequence

from flint import fmpq
from lxml import etree

from ....crn.sbml.numbers import show_value
from ..antimony.syntax import quoted
from .note import CYCLE_HEADING, HEADING

_END = "End of the note by sbml-wrdef1."
_EARLIER_NOTE = re.compile(
    rf"^// (?:{HEADING}|{CYCLE_HEADING}) .*\n(?://.*\n)*?// {re.escape(_END)}\r?\n", re.M
)
_NOT_CODE = r"""(?:\#|//)[^\n]*+|/\*(?s:.*?)\*/|```(?s:.*?)```|"(?:[^"\\\n]|\\.)*+\""""
_ASSIGNMENT = re.compile(
    rf"{_NOT_CODE}|(?<![\w.])(?P<id>[A-Za-z_]\w*+)[ \t]*+=[ \t]*+"
    r"(?P<number>-?(?:\d++\.?\d*+|\.\d++)(?:[eE][+-]?\d++)?)(?=[ \t]*+(?:[;,\r\n#]|//|\Z))"
)
_LAST_END = re.compile(r"(?s:.*)^(?=[ \t]*+end\b)", re.M)
_MODEL = re.compile(r"^[ \t]*+(?:model|module)[ \t*]++\w++[ \t]*+[(\r\n]", re.M)
_HIDDEN = "hidden_name_7f3a_"
_HARMLESS = str.maketrans({"`": "'", '"': "'", "\\": "/", "\n": " ", "\r": " "})


def hide_text(root: etree._Element) -> list[str]:
    """Keep a model's text from Antimony's writer, which escapes none of it. Returns the names.

    Each name becomes a number, for `with_names`. Notes and annotations lose the characters that
    would end their block or string.
    """
    names: list[str] = []
    for element in root.iter("{*}*"):
        holder = next(element.iterancestors("{*}notes", "{*}annotation"), None)
        is_note = str(element.tag if holder is None else holder.tag).endswith("}notes")
        if holder is None and not is_note and (name := element.get("name")):
            element.set("name", f"{_HIDDEN}{len(names)}")
            names.append(name)
        elif holder is not None or is_note:
            table = {ord("`"): "'"} if is_note else _HARMLESS
            element.text = element.text and element.text.translate(table)
            element.tail = element.tail and element.tail.translate(table)
            element.attrib.update({k: str(x).translate(table) for k, x in element.items()})
    return names


def with_names(text: str, names: Sequence[str]) -> str:
    """Return Antimony's text with the names that `hide_text` took out."""
    return re.sub(rf'"{_HIDDEN}(\d+)"', lambda found: quoted(names[int(found[1])]), text)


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
