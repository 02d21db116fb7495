"""Formulas as trees, so that no id ever passes through a parser, and their infix printer."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from flint import fmpq

from .notation import show_number

Formula: TypeAlias = "fmpq | str | tuple[Formula, ...]"
"""A number, an id, or `(operator, *arguments)` with the operator's MathML name.

- `("pi",)`, `("exponentiale",)`, `("true",)`, `("false",)`, `("infinity",)`, `("notanumber",)`
- the csymbols `("time",)`, `("avogadro",)`, `("delay", x, lag)`, `("rateOf", x)`
- `("root", degree, x)` and `("log", base, x)`, always with both arguments
- `("piecewise", value, test, ..., otherwise)`; `otherwise` may be missing
- `("call", function_id, *arguments)`
- `(FOREIGN + words,)` for what another tool has and SBML lacks. It is only ever written.
"""

FOREIGN = "urn:sbml-wrdef1:foreign:"

CONSTANTS = ("pi", "exponentiale", "true", "false", "infinity", "notanumber")
RELATIONS = ("eq", "neq", "gt", "geq", "lt", "leq")
CONNECTIVES = ("and", "or", "xor", "not", "implies")

OR, AND, RELATION, SUM, PRODUCT, POWER, ATOM = range(7)
"""The levels of precedence, from the loosest to the tightest."""

_PRECEDENCE = {
    **dict.fromkeys(["implies", "or", "xor"], OR),
    "and": AND,
    **dict.fromkeys(RELATIONS, RELATION),
    **dict.fromkeys(["plus", "minus"], SUM),
    **dict.fromkeys(["times", "divide"], PRODUCT),
    "power": POWER,
}

Printed: TypeAlias = tuple[str, int]
"""The text of a formula, and the precedence of its outermost operator."""


def ids_in(formula: Formula) -> Iterator[str]:
    """Yield the ids of the quantities that a formula reads, left to right, with repeats."""
    pending = [formula]
    while pending:
        node = pending.pop()
        if isinstance(node, str):
            yield node
        elif isinstance(node, tuple):
            pending.extend(reversed(node[2 if node[0] == "call" else 1 :]))


def reachable(first: Iterable[str], following: Callable[[str], Iterable[str]]) -> list[str]:
    """Return these ids and all that follow from them in any number of steps, nearest first."""
    found = list(dict.fromkeys(first))
    seen = set(found)
    for id in found:
        found += [other for other in dict.fromkeys(following(id)) if other not in seen]
        seen.update(found[len(seen) :])
    return found


def with_readers(ids: Iterable[str], definitions: Iterable[tuple[str, Formula]]) -> set[str]:
    """Return these ids, and those whose definition reads one of them, directly or not."""
    readers: dict[str, list[str]] = {}
    for defined, formula in definitions:
        for id in ids_in(formula):
            readers.setdefault(id, []).append(defined)
    return set(reachable(ids, lambda id: readers.get(id, ())))


def uses(formula: Formula, operator: str) -> bool:
    """Tell whether an operator, such as `time`, occurs in the formula."""
    if not isinstance(formula, tuple):
        return False
    return formula[0] == operator or any([uses(part, operator) for part in formula[1:]])  # noqa: C419


def substitute(formula: Formula, replacements: Mapping[str, Formula]) -> Formula:
    """Return the formula with other formulas in the place of some ids."""
    if isinstance(formula, str):
        return replacements.get(formula, formula)
    if not isinstance(formula, tuple):
        return formula
    head = 2 if formula[0] == "call" else 1
    return (*formula[:head], *[substitute(part, replacements) for part in formula[head:]])


def combine(operator: str, parts: Sequence[Formula]) -> Formula:
    """Return the sum, product or conjunction of the parts. An empty sum is 0, any other 1."""
    if not parts:
        return fmpq(int(operator != "plus"))
    return (operator, *parts) if len(parts) > 1 else parts[0]


def _plain_number(number: fmpq) -> Printed:
    text = show_number(number)
    return text, PRODUCT if "/" in text else ATOM


@dataclass(frozen=True, slots=True)
class Dialect:
    """How one language spells formulas. Its methods place the brackets, alike for all languages."""

    signs: Mapping[str, str]
    """What stands between the operands of each infix operator. Any other is written as a call."""
    constants: Mapping[str, str]
    """How each operator without arguments is written."""
    symbol: Callable[[str], str] = str
    number: Callable[[fmpq], Printed] = _plain_number
    function: Callable[[str], str] = str
    """Spells the name in a call."""
    brackets: tuple[str, str] = ("(", ")")
    call_precedence: int = ATOM
    left_associative: Collection[str] = ("plus", "minus", "times", "divide", "and", "or")
    special: Callable[["Dialect", tuple[Formula, ...]], Printed | None] | None = None
    """Prints the forms that are the language's own, such as a fraction; None for all others."""

    def show(self, formula: Formula, precedence: int = OR) -> str:
        """Return the formula's text, in brackets if it binds more loosely than `precedence`."""
        if isinstance(formula, str):
            return self.symbol(formula)
        if isinstance(formula, tuple):
            text, own = (self.special and self.special(self, formula)) or self._operation(formula)
        else:
            text, own = self.number(formula)
            own = SUM if formula < 0 else own
        return text if own >= precedence else text.join(self.brackets)

    def call(self, name: str, arguments: Iterable[Formula]) -> Printed:
        """Print `name(a, b)`, where the name is spelled already."""
        listed = ", ".join([self.show(argument) for argument in arguments])
        return name + listed.join(self.brackets), self.call_precedence

    def _operation(self, formula: tuple[Formula, ...]) -> Printed:
        operator, count = str(formula[0]), len(formula) - 1
        if count > 1 and operator in self.signs:
            own = _PRECEDENCE[operator]
            first = self.show(formula[1], own + (operator not in self.left_associative))
            later = own + (operator not in ("plus", "times"))
            rest = [self.show(operand, later) for operand in formula[2:]]
            return self.signs[operator].join([first, *rest]), own
        if operator == "minus":
            return "-" + self.show(formula[1], PRODUCT), SUM
        if not count and operator in self.constants:
            return self.constants[operator], ATOM
        name, *arguments = formula[operator == "call" :]
        return self.call(self.function(str(name)), arguments)


PLAIN = Dialect(
    signs={
        "or": " || ",
        "and": " && ",
        "eq": " == ",
        "neq": " != ",
        "gt": " > ",
        "geq": " >= ",
        "lt": " < ",
        "leq": " <= ",
        "plus": " + ",
        "minus": " - ",
        "times": "*",
        "divide": "/",
        "power": "^",
    },
    constants={name: name for name in (*CONSTANTS, "time", "avogadro")}
    | {"plus": "0", "times": "1"},
)


def show_formula(formula: Formula) -> str:
    """Return the formula in infix notation, for people: `k2*A/(Km + A)`."""
    return PLAIN.show(formula)
