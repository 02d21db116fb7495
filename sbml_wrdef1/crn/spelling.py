"""Messages that name options, which the command and Python spell differently.

A message holds both spellings from the start, so no finished text is ever searched for options,
and a name from a model is never taken for one. Put messages together with `+` or `joined`:
an f-string or `str.join` gives a plain string, which keeps the command's spelling only.
"""

from collections.abc import Iterable
from typing import LiteralString

_SWITCHES = {
    "assume_mass_action",
    "full",
    "formulas",
    "cycles",
    "ignore_events",
    "in_place",
    "numeric",
    "plane",
    "reduce",
    "resume",
}
_RENAMED = {"--as": "kind", "-o": "output"}
"""Any other option is an argument of the same name, with underscores."""


class Message(str):
    """A text in the command's spelling, with the same text in Python's spelling as `python`."""

    python: str

    def __new__(cls, text: str, python: str | None = None) -> "Message":
        message = super().__new__(cls, text)
        message.python = str(text) if python is None else python
        return message

    def __add__(self, other: str) -> "Message":
        return joined("", (self, other))

    def __radd__(self, other: str) -> "Message":
        return joined("", (other, self))


def in_python(text: str) -> str:
    """Return a message in Python's spelling, and any other text as it is."""
    return text.python if isinstance(text, Message) else text


def joined(separator: str, parts: Iterable[str | None]) -> Message:
    """Return `separator.join` of the parts that are not empty, in both spellings."""
    kept = [part for part in parts if part]
    return Message(separator.join(kept), separator.join(map(in_python, kept)))


def split(text: str, separator: str, most: int = -1) -> list[Message]:
    """Return `text.rsplit(separator, most)`, in both spellings."""
    return list(map(Message, text.rsplit(separator, most), in_python(text).rsplit(separator, most)))


def spelled(text: LiteralString) -> Message:
    """Return a sentence of ours, in which each option or command stands between backticks."""
    parts = text.split("`")
    parts[1::2] = (command(*part.split()) for part in parts[1::2])
    return joined("", parts)


def command(*words: str) -> Message:
    """Return a command line, or some options of one. In Python it is a call, or its arguments."""
    is_call = words[0] == "sbml-wrdef1"
    arguments = ["model"] if is_call and "MODEL" in words else []
    for flag, value in zip(words, [*words[1:], ""], strict=True):
        if flag.startswith("-"):
            arguments.append(option(flag, "" if value.startswith("-") else value).python)
    python = ", ".join(arguments)
    return Message(
        " ".join(words), f"{words[1].replace('-', '_')}({python})" if is_call else python
    )


def option(flag: str, value: str = "") -> Message:
    """Return one option with any value, such as `--up-to time` or `up_to="time"`."""
    name = _RENAMED.get(flag) or flag.removeprefix("--").replace("-", "_")
    if flag == "--set":
        id, _, number = value.partition("=")
        python = f'values={{"{id}": {number}}}' if number else "values={...}"
    elif value == "inf":
        python = f"{name}=math.inf"
    elif value:
        is_text = not value.isdigit() and value not in ("T", "TABLE")
        python = f'{name}="{value}"' if is_text else f"{name}={value}"
    elif flag == "--no-capacity":
        python = "capacity=False"
    elif flag == "--json":
        python = "to_dict()"
    else:
        python = f"{name}=True" if name in _SWITCHES else f"`{name}`"
    return Message(f"{flag} {value}" if value else flag, python)
