"""Formulas as trees, so that no id ever passes through a parser."""

from collections.abc import Iterator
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
"""

# operator: (sign, how tightly it binds)
_INFIX = {
    "or": (" || ", 1),
    "and": (" && ", 2),
    "eq": (" == ", 3),
    "neq": (" != ", 3),
    "gt": (" > ", 3),
    "geq": (" >= ", 3),
    "lt": (" < ", 3),
    "leq": (" <= ", 3),
    "plus": (" + ", 4),
    "minus": (" - ", 4),
    "times": ("*", 5),
    "divide": ("/", 5),
    "power": ("^", 6),
}
_SUM, _PRODUCT, _ATOM = 4, 5, 7


def ids_in(formula: Formula) -> Iterator[str]:
    """The ids of the quantities that a formula reads, left to right, with repeats."""
    pending = [formula]
    while pending:
        node = pending.pop()
        if isinstance(node, str):
            yield node
        elif isinstance(node, tuple):
            pending.extend(reversed(node[2 if node[0] == "call" else 1 :]))


def show_formula(formula: Formula) -> str:
    """A formula in infix notation, for people: `k2*A/(Km + A)`."""
    return _show(formula)[0]


def _show(formula: Formula) -> tuple[str, int]:
    if isinstance(formula, str):
        return formula, _ATOM
    if not isinstance(formula, tuple):
        text = show_number(formula)
        return text, _SUM if formula < 0 else _PRODUCT if "/" in text else _ATOM
    operator, *arguments = formula[1:] if formula[0] == "call" else formula
    name = str(operator)
    if formula[0] == "minus" and len(arguments) == 1:
        return "-" + _operand(arguments[0], _PRODUCT), _SUM
    if formula[0] != "call" and name in _INFIX and len(arguments) > 1:
        sign, level = _INFIX[name]
        first = _operand(arguments[0], level + (name == "power"))
        rest = [_operand(a, level + (name not in ("plus", "times"))) for a in arguments[1:]]
        return sign.join([first, *rest]), level
    if not arguments and formula[0] != "call":
        return name, _ATOM
    return f"{name}({', '.join([show_formula(a) for a in arguments])})", _ATOM


def _operand(formula: Formula, level: int) -> str:
    text, own_level = _show(formula)
    return text if own_level >= level else f"({text})"
