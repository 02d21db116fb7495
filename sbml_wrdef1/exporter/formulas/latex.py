"""Ids, numbers, complexes and formulas for TeX's math mode."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

from flint import fmpq

from ...crn.complexes import Complex, Number
from ...crn.formula import Formula
from ...crn.notation import show_number, show_rounded
from .latex_text import escaped

OR, AND, RELATION, SUM, PRODUCT, FRACTION, ATOM = range(7)
"""How tightly a formula binds."""

_INFIX = {
    "implies": (r"\Rightarrow", OR),
    "or": (r"\lor", OR),
    "xor": (r"\oplus", OR),
    "and": (r"\land", AND),
    "eq": ("=", RELATION),
    "neq": (r"\neq", RELATION),
    "gt": (">", RELATION),
    "geq": (r"\geq", RELATION),
    "lt": ("<", RELATION),
    "leq": (r"\leq", RELATION),
}
_CONSTANTS = {
    "pi": r"\pi",
    "exponentiale": r"\mathrm{e}",
    "infinity": r"\infty",
    "notanumber": r"\text{NaN}",
    "avogadro": r"N_{\mathrm{A}}",
    "time": "t",
    "true": r"\text{true}",
    "false": r"\text{false}",
    "plus": "0",
    "times": "1",
}
_FENCES = {
    "abs": ("|", "|"),
    "floor": (r"\lfloor ", r"\rfloor"),
    "ceiling": (r"\lceil ", r"\rceil"),
}
_NUMBER = re.compile(r"\d|\\frac\{\d+\}\{\d")
_WORDS = (r"\mathrm", r"\text")


def symbol(id: str) -> str:
    """`k1` with a subscript, and any longer id upright as it is. No two ids look alike."""
    if id != "t" and (parts := re.fullmatch(r"([A-Za-z])([0-9]*)", id)):  # The italic t is time.
        return f"{parts[1]}_{{{parts[2]}}}" if parts[2] else id
    if id != "e" and re.fullmatch(r"\w+", id, re.ASCII):
        return rf"\mathrm{{{escaped(id)}}}"
    return rf"\text{{{escaped(id)}}}"


def number(value: Number) -> str:
    """The exact number."""
    return _number(show_number(value))


def equals_rounded(value: Number) -> str:
    """`= 0.5` if the exact number is short, and else six digits after the sign for about."""
    shown = show_rounded(value)
    return rf"\approx {_number(shown[1:])}" if shown[0] == "~" else f"= {_number(shown)}"


def _number(shown: str) -> str:
    if shown[0] == "-":
        return f"-{_number(shown[1:])}"
    if "/" in shown:
        return r"\frac{{{}}}{{{}}}".format(*shown.split("/"))
    digits, _, exponent = shown.partition("e")
    if not exponent:
        return digits
    return ("" if digits == "1" else rf"{digits} \times ") + f"10^{{{int(exponent)}}}"


def complex_terms(complex: Complex) -> list[str]:
    """The terms of `A + 2 B`, as for `signed`."""
    return signed((n < 0, product([_size(n), symbol(x)])) for x, n in complex)


def monomial(complex: Complex) -> str:
    return product(symbol(x) + ("" if n == 1 else f"^{{{_exponent(fmpq(n))}}}") for x, n in complex)


def _size(value: Number) -> str:
    return number(-value if value < 0 else value)


def _exponent(value: Formula) -> str:
    is_fraction = isinstance(value, fmpq) and "/" in show_number(value)
    return str(value) if is_fraction else formula(value)


def signed(terms: Iterable[tuple[bool, str]]) -> list[str]:
    """The terms of a sum, each with its sign, from (is negative, size) pairs. Spaces join them."""
    shown = [f"{'-' if negative else '+'} {size}" for negative, size in terms]
    return (
        [shown[0].removeprefix("+ ").replace("- ", "-", shown[0][0] == "-"), *shown[1:]]
        if shown
        else ["0"]
    )


def product(factors: Iterable[str]) -> str:
    """Factors side by side, less any 1, with a dot where digits or words would run together."""
    shown = [factor for factor in factors if factor != "1"] or ["1"]
    return shown[0] + "".join(_times(left, right) + right for left, right in pairwise(shown))


def _times(left: str, right: str) -> str:
    if _NUMBER.match(right):
        return r" \cdot "
    is_plain = _NUMBER.match(left) or left.endswith(r"\right)")
    has_word = left.startswith(_WORDS) or right.startswith(_WORDS)
    return r" \cdot " if has_word and not is_plain else r"\,"


def formula(tree: Formula) -> str:
    return _typeset(tree)[0]


def factor(tree: Formula) -> str:
    """A formula, in brackets if it is a sum."""
    return operand(tree, PRODUCT)


def summands(tree: Formula) -> list[tuple[bool, Formula]]:
    """Each term as (is subtracted, formula)."""
    match tree:
        case ("plus", *parts) if parts:
            return [term for part in parts for term in summands(part)]
        case ("minus", *before, last):
            return [*(term for part in before for term in summands(part)), (True, last)]
        case ("times", fmpq() as first, *rest) if first < 0:
            return [(True, ("times", -first, *rest))]
        case fmpq() if tree < 0:
            return [(True, -tree)]
    return [(False, tree)]


def _sum(tree: Formula) -> tuple[str, int]:
    sizes = ((minus, operand(size, PRODUCT if minus else SUM)) for minus, size in summands(tree))
    return " ".join(signed(sizes)), SUM


def operand(tree: Formula, level: int) -> str:
    text, own_level = _typeset(tree)
    return text if own_level >= level else rf"\left({text}\right)"


def _typeset(tree: Formula) -> tuple[str, int]:
    if isinstance(tree, str):
        return symbol(tree), ATOM
    if not isinstance(tree, tuple):
        text = number(tree)
        is_plain = "{" not in text
        return text, SUM if tree < 0 else ATOM if is_plain else PRODUCT
    operator, arguments = str(tree[0]), tree[1:]
    if not arguments and operator in _CONSTANTS:
        return _CONSTANTS[operator], ATOM
    if operator in _INFIX and len(arguments) > 1:
        sign, level = _INFIX[operator]
        return f" {sign} ".join(operand(a, level + 1) for a in arguments), level
    return _operation(operator, arguments)


def _operation(operator: str, arguments: Sequence[Formula]) -> tuple[str, int]:
    match operator, arguments:
        case "plus" | "minus", [_, *_]:
            return _sum((operator, *arguments))
        case "times", [fmpq() as first, *_] if first < 0:
            return _sum((operator, *arguments))
        case "times", _:
            return _quotient(arguments)
        case "divide", [above, below]:
            return rf"\frac{{{formula(above)}}}{{{formula(below)}}}", FRACTION
        case "power", [base, exponent]:
            return f"{operand(base, ATOM)}^{{{_exponent(exponent)}}}", FRACTION
        case "root", [degree, x]:
            index = "" if degree == fmpq(2) else f"[{{{formula(degree)}}}]"
            return rf"\sqrt{index}{{{formula(x)}}}", FRACTION
        case "log", [base, x]:
            return applied(rf"\log_{{{formula(base)}}}", [x]), FRACTION
        case "abs" | "floor" | "ceiling", [x]:
            left, right = _FENCES[operator]
            return rf"\left{left}{formula(x)}\right{right}", ATOM
        case "factorial", [x]:
            return f"{operand(x, ATOM)}!", FRACTION
        case "piecewise", _:
            return _cases(arguments), SUM
        case "call", [str(name), *given]:
            return applied(function(name), given), FRACTION
    return applied(function(operator), arguments), FRACTION


def _quotient(factors: Sequence[Formula]) -> tuple[str, int]:
    """A product. Some tools write a divisor as a power of -1, which goes under a bar here."""
    above, below = [], []
    for tree in factors:
        match tree:
            case ("power", base, exponent) if exponent in (fmpq(-1), ("minus", fmpq(1))):
                below.append(base)
            case _:
                above.append(tree)
    if not below:
        return product(map(factor, above)), PRODUCT
    sides = (side[0] if len(side) == 1 else ("times", *side) for side in (above, below))
    return _operation("divide", list(sides))


def function(name: str) -> str:
    return rf"\operatorname{{{escaped(name)}}}" if name.isascii() else symbol(name)


def applied(name: str, arguments: Iterable[Formula]) -> str:
    return rf"{name}\left({', '.join(map(formula, arguments))}\right)"


def _cases(arguments: Sequence[Formula]) -> str:
    """The first piece whose test holds applies, as in SBML."""
    tests = [*(rf"\text{{if }} {formula(test)}" for test in arguments[1::2]), r"\text{otherwise}"]
    tests[1:-1] = [test.replace("{if ", "{else if ", 1) for test in tests[1:-1]]
    rows = [f"{formula(x)} & {test}" for x, test in zip(arguments[::2], tests, strict=False)]
    return r"\begin{cases} " + r" \\ ".join(rows) + r" \end{cases}"
