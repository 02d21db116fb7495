"""What each statement of an `.ode` file declares. Formulas are still text here."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from flint import fmpq

from ....crn.notation import show_number
from ..typed.scanner import NUMBER
from .lines import Line

NAME = r"[A-Za-z_][A-Za-z0-9_]*+"

Kind: TypeAlias = Literal["variable", "fixed", "derived", "parameter", "function", "foreign"]

_FORMS: dict[str, re.Pattern[str]] = {
    kind: re.compile(rf"{left} *+=(?!=)", re.IGNORECASE)
    for kind, left in {
        "variable": rf"(?:d({NAME}) */ *dt|({NAME}) *['′’])",
        "map": rf"({NAME}) *\( *t *\+ *1 *\)",
        "start": rf"({NAME}) *\( *0 *\)",
        "function": rf"({NAME}) *\((?P<arguments> *{NAME} *(?:, *{NAME} *)*+)\)",
        "derived": rf"! *({NAME})",
        "fixed": rf"({NAME})",
        "algebraic": "(0)",
    }.items()
}
_KEYWORD = re.compile(r"([A-Za-z]++) ++(?![=('/])")
_SETTING = re.compile(rf"[ ,]*+({NAME})(?: *+= *+([^ ,]*+))?(?![^ ,])")
_OPTION = re.compile(rf"({NAME}) *= *([^ ,]++)")
_LEADING_NUMBER = re.compile(rf"[-+]?{NUMBER}")
_FIRST_NAME = re.compile(rf"(?:% *)?({NAME})(?= *[^ ])")
_OUTPUT = re.compile(r"([^=]*[^= ]) *=")
_FOREIGN = {"m": "Markov variable", "t": "table", "sp": "special sum"}
"""By the start of the keyword, which is all that XPPAUT looks at."""
_VOLTERRA = "integral equation"


class Declared(NamedTuple):
    kind: Kind
    id: str
    line: Line
    at: int = 0
    """Where its formula starts."""
    arguments: tuple[str, ...] = ()
    """Those of a function, in lower case."""
    what: str = ""
    """What it is, if SBML has no such thing."""


@dataclass
class Declarations:
    names: dict[str, Declared] = field(default_factory=dict)
    """By the name in lower case, since XPPAUT knows no other."""
    values: dict[str, fmpq] = field(default_factory=dict)
    """Those of the parameters, by the name in lower case."""
    numbers: set[str] = field(default_factory=set)
    """The parameters that XPPAUT does not let the user change."""
    starts: list[tuple[str, fmpq, Line]] = field(default_factory=list)
    outputs: list[tuple[str, Line, int]] = field(default_factory=list)
    algebraic: list[tuple[Line, int]] = field(default_factory=list)
    solved: list[str] = field(default_factory=list)
    """The ids that the algebraic equations determine."""
    events: list[tuple[Line, int]] = field(default_factory=list)
    options: dict[str, tuple[str, Line]] = field(default_factory=dict)
    cut_short: list[str] = field(default_factory=list)
    """The values that are no plain numbers, with what XPPAUT makes of each."""
    is_map: bool = False

    def declare(self, new: Declared) -> None:
        if (old := self.names.setdefault(new.id.lower(), new)) is not new:
            case = " XPPAUT ignores the case of letters." if old.id != new.id else ""
            raise new.line.error(f"line {old.line.number} has defined {old.id} already.{case}")

    def in_order(self, kind: Kind) -> list[str]:
        return [each.id for each in self.names.values() if each.kind == kind]

    def number(self, name: str, text: str, line: Line) -> fmpq:
        """Return a value as XPPAUT reads it: the number that it starts with, or else 0."""
        text = text.replace("−", "-").replace(" ", "")
        start = _LEADING_NUMBER.match(text)
        value = line.scanner().number(start[0]) if start else fmpq(0)
        if text.rstrip(",;") != (start[0] if start else ""):
            self.cut_short.append(f"{name}={text:.30} as {show_number(value)}")
        return value


def read_declarations(lines: Iterable[Line]) -> Declarations:
    found, exports = Declarations(), []
    for line in lines:
        if line.text.startswith("@"):
            found.options |= {key.lower(): (x, line) for key, x in _OPTION.findall(line.text)}
        elif (keyword := _KEYWORD.match(line.text)) and keyword[1].lower().startswith("e"):
            exports.append(line)
        elif keyword:
            _add_keyword(found, keyword[1].lower(), line, keyword.end())
        elif not line.text.startswith("{"):  # That is a row of a Markov variable's table.
            _add_equation(found, line)
    for line in exports:
        for name in re.findall(NAME, line.text.rpartition("{")[2]):
            if (old := found.names.get(name.lower())) and old.kind != "variable":
                what = f"compiled code for {old.id}"
                found.names[name.lower()] = old._replace(kind="foreign", what=what)
    for key, (value, _) in found.options.items():
        found.is_map |= key.startswith("meth") and value.lower().startswith("d")
    return found


def _add_equation(found: Declarations, line: Line) -> None:
    forms = ((kind, left) for kind, form in _FORMS.items() if (left := form.match(line.text)))
    kind, left = next(forms, ("", None))
    if left is None:
        raise line.error("this is no statement of XPPAUT, such as x'=1-x, par a=2 or init x=0.")
    name, at = left[1] or left[2], left.end()
    match kind:
        case "algebraic":
            found.algebraic.append((line, at))
        case "start":
            found.starts.append((name, found.number(f"{name}(0)", line.text[at:], line), line))
        case "function":
            arguments = tuple(left["arguments"].lower().replace(" ", "").split(","))
            if arguments == ("t",) and re.search(r"\bint *[{\[]", line.text, re.IGNORECASE):
                found.declare(Declared("variable", name, line, what=_VOLTERRA))
            else:
                found.declare(Declared("function", name, line, at, arguments))
        case "derived" | "fixed":
            found.declare(Declared("fixed" if kind == "fixed" else "derived", name, line, at))
        case _:
            found.is_map |= kind == "map"
            found.declare(Declared("variable", name, line, at))


def _add_keyword(found: Declarations, keyword: str, line: Line, at: int) -> None:
    letter = keyword[:2] if keyword[0] in "sg" else keyword[0]
    if letter in ("p", "n", "so"):
        for name, value in _settings(found, line, at, is_quiet=letter == "so"):
            found.declare(Declared("parameter", name, line))
            found.values[name.lower()] = value
            found.numbers |= {name.lower()} if letter == "n" else set()
            found.solved += [name] if letter == "so" else []
    elif letter == "i":
        found.starts += [(name, value, line) for name, value in _settings(found, line, at)]
    elif letter == "w":
        for name, _ in _settings(found, line, at):
            found.declare(Declared("foreign", name, line, what=f"Wiener noise {name}"))
    elif letter == "a" and (output := _OUTPUT.match(line.text, at)):
        found.outputs.append((output[1], line, output.end()))
    elif letter == "gl":
        found.events.append((line, at))
    elif letter == "v" and (first := _FIRST_NAME.match(line.text, at)):
        found.declare(Declared("variable", first[1], line, what=_VOLTERRA))
    elif letter in _FOREIGN and (first := _FIRST_NAME.match(line.text, at)):
        found.declare(Declared("foreign", first[1], line, what=f"{_FOREIGN[letter]} {first[1]}"))
    elif letter not in ("b", "o", "se"):  # Boundary conditions, options and sets change no rate.
        raise line.error(f"this is no {keyword:.30} statement that XPPAUT reads.")


def _settings(
    found: Declarations, line: Line, at: int, *, is_quiet: bool = False
) -> Iterator[tuple[str, fmpq]]:
    """Yield each `name=value` of a list. A name alone has the value 0."""
    reader = Declarations() if is_quiet else found
    while setting := _SETTING.match(line.text, at):
        yield setting[1], reader.number(setting[1], setting[2] or "", line)
        at = setting.end()
    if line.text[at:].strip(" ,;"):
        raise line.error("expected name=number. A decimal has a point, not a comma.", at)
