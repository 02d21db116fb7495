"""Messages that name options, which the command and Python spell differently.

Build one with `+`, as in `"Allow more with " + option("time-limit") + "."`, or with `joined`.
An f-string or `str.join` gives a plain string, which keeps the command's spelling only.
"""

import re
from collections.abc import Callable, Iterable

_SWITCHES = {
    "--all": "all=True",
    "--assume-mass-action": "assume_mass_action=True",
    "--ignore-events": "ignore_events=True",
    "--in-place": "in_place=True",
    "--json": "to_dict()",
    "--no-groups": "groups=False",
    "--no-steady-states": "steady_states=False",
    "--numeric": "numeric=True",
    "--plane": "plane=True",
    "--reduce": "reduce=True",
    "--resume": "resume=True",
}
_KEYWORDS = {
    "--as": "kind",
    "--effort": "effort",
    "--entry": "entry",
    "--freeze-time": "freeze_time",
    "--jobs": "jobs",
    "--scheduler": "scheduler",
    "--set": "values",
    "--species": "species",
    "--time-limit": "time_limit",
    "--timeout": "timeout",
    "--up-to": "up_to",
    "--values": "values",
    "--vary": "vary",
    "--witness": "witness",
    "--write-to": "write_to",
    "-o": "output",
}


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


def joined(separator: str, parts: Iterable[str]) -> Message:
    """Return `separator.join(parts)`, in both spellings."""
    parts = list(parts)
    return Message(separator.join(parts), separator.join(map(_python, parts)))


def _python(text: str) -> str:
    return text.python if isinstance(text, Message) else text


def option(name: str, value: str = "") -> Message:
    """Return an option by its name without dashes, such as `--up-to time` or `up_to="time"`."""
    flag = "-o" if name == "o" else f"--{name}"
    python = _SWITCHES.get(flag) or _argument("", flag, value)
    return Message(f"{flag} {value}" if value else flag, python)


def command(name: str, *options: Message) -> Message:
    """Return a command on the model, such as `sbml-wrdef1 analyze MODEL` or `analyze(model)`."""
    arguments = ", ".join(["model", *(option.python for option in options)])
    line = " ".join(["sbml-wrdef1", name, "MODEL", *options])
    return Message(line, f"{name.replace('-', '_')}({arguments})")


_END = r"(?![\w/-]|\.\w)"  # Not a part of a file's name.
_VALUE = (  # A word of the sentence is none of these.
    r"[\w/-]+(?:[.=:][\w/-]+)+|TABLE|T|(?:scaling|time)(?:,time)?"
    r"|(?<=--as )[a-z]+(?:-[a-z]+)*"
)
_OPTION = (
    rf"(?<![^\s(])(?:({'|'.join(_SWITCHES)}){_END}"
    rf"|({'|'.join(_KEYWORDS)}){_END}(?: ({_VALUE}){_END})?)"
)
_COMMAND = r"sbml-wrdef1 (analyze|draw|matrices|realize|steady-states)\b( MODEL)?"
_ADVICE = rf"(?:{_COMMAND}|{_OPTION})(?: {_OPTION})*"


def in_python(text: str, escape: Callable[[str], str] = str) -> str:
    """The text with `--up-to time` as `up_to="time"`, and a command as a call.

    `escape` is applied to each replacement, for a text that is already markup.
    """
    text = _python(text)
    if "-" not in text:
        return text
    return re.sub(_ADVICE, lambda advice: escape(_translated(advice[0])), text)


def _translated(advice: str) -> str:
    arguments = [_argument(*option) for option in re.findall(_OPTION, advice)]
    if command := re.match(_COMMAND, advice):
        model = ["model"] if command[2] else []
        return f"{command[1].replace('-', '_')}({', '.join(model + arguments)})"
    return ", ".join(arguments)


def _argument(switch: str, option: str, value: str) -> str:
    if switch:
        return _SWITCHES[switch]
    if option == "--set":
        id, _, number = value.partition("=")
        return f'values={{"{id}": {number}}}' if number else "values={...}"
    if not value:
        return f"`{_KEYWORDS[option]}`"
    literal = value if value in ("T", "TABLE") else f'"{value}"'
    return f"{_KEYWORDS[option]}={literal}"
