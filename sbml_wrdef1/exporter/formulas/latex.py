"""Ids, numbers, complexes and formulas for TeX's math mode."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

from flint import fmpq

from ...crn.complexes import Complex, Number
from ...crn.formula import ATOM, POWER, PRODUCT, SUM, Dialect, Formula, Printed, combine
from ...crn.notation import show_number, show_rounded
from .latex_text import escaped

_SIGNS = {
    "implies": r" \Rightarrow ",
    "or": r" \lor ",
    "xor": r" \oplus ",
    "and": r" \land ",
    "eq": " = ",
    "neq": r" \neq ",
    "gt": " > ",
    "geq": r" \geq ",
    "lt": " < ",
    "leq": r" \leq ",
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
    """Return `k1` with a subscript, and a longer id upright. No two ids look alike."""
    if id != "t" and (parts := re.fullmatch(r"([A-Za-z])([0-9]*)", id)):  # The italic t is time.
        return f"{parts[1]}_{{{parts[2]}}}" if parts[2] else id
    if id != "e" and re.fullmatch(r"\w+", id, re.ASCII):
        return rf"\mathrm{{{escaped(id)}}}"
    return rf"\text{{{escaped(id)}}}"


def number(value: Number) -> str:
    """Return the exact number, as a decimal or a fraction."""
    return _number(show_number(value))


def equals_rounded(value: Number) -> str:
    """Return `= 0.5` if the exact number is short, and else `≈` with six digits."""
    shown = show_rounded(value)
    return rf"\approx {_number(shown[1:])}" if shown[0] == "~" else f"= {_number(shown)}"


def _printed_number(value: fmpq) -> Printed:
    text = number(value)
    return text, PRODUCT if "{" in text else ATOM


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
    """Return the terms of a complex such as `A + 2 B`, each with its sign."""
    return signed((n < 0, product([number(abs(fmpq(n))), symbol(x)])) for x, n in complex)


def monomial(complex: Complex) -> str:
    return product(symbol(x) + ("" if n == 1 else f"^{{{_exponent(fmpq(n))}}}") for x, n in complex)


def _exponent(value: Formula) -> str:
    is_fraction = isinstance(value, fmpq) and "/" in show_number(value)
    return str(value) if is_fraction else formula(value)


def signed(terms: Iterable[tuple[bool, str]]) -> list[str]:
    """Return the terms of a sum with their signs, from (is negative, size) pairs."""
    shown = [
        f"{'-' if negative else '+'} {size}" if i else "-" * negative + size
        for i, (negative, size) in enumerate(terms)
    ]
    return shown or ["0"]


def product(factors: Iterable[str]) -> str:
    """Return factors side by side, without a 1, with a dot where they would run together."""
    shown = [factor for factor in factors if factor != "1"] or ["1"]
    return shown[0] + "".join(_times(left, right) + right for left, right in pairwise(shown))


def _times(left: str, right: str) -> str:
    if _NUMBER.match(right):
        return r" \cdot "
    is_plain = _NUMBER.match(left) or left.endswith(r"\right)")
    has_word = left.startswith(_WORDS) or right.startswith(_WORDS)
    return r" \cdot " if has_word and not is_plain else r"\,"


def summands(tree: Formula) -> list[tuple[bool, Formula]]:
    """Return the terms of a sum as (is subtracted, formula) pairs."""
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


def function(name: str) -> str:
    return rf"\operatorname{{{escaped(name)}}}" if name.isascii() else symbol(name)


def _special(latex: Dialect, tree: tuple[Formula, ...]) -> Printed | None:
    """Print the operations that mathematics writes neither between operands nor as calls."""
    match tree:
        case ("times", fmpq() as first, *_) if first < 0:
            return _sum(tree)
        case ("plus" | "minus", _, *_):
            return _sum(tree)
        case ("times", _, *_):
            return _quotient(tree[1:])
        case ("divide", above, below):
            return _fraction(above, below)
        case ("power", base, exponent):
            return f"{formula(base, ATOM)}^{{{_exponent(exponent)}}}", POWER
        case ("root", degree, x):
            index = "" if degree == fmpq(2) else f"[{{{formula(degree)}}}]"
            return rf"\sqrt{index}{{{formula(x)}}}", POWER
        case ("log", base, x):
            return latex.call(rf"\log_{{{formula(base)}}}", [x])
        case ("abs" | "floor" | "ceiling" as operator, x):
            left, right = _FENCES[str(operator)]
            return rf"\left{left}{formula(x)}\right{right}", ATOM
        case ("factorial", x):
            return f"{formula(x, ATOM)}!", POWER
        case ("piecewise", *arguments):
            return _cases(arguments), SUM
    return None


def _sum(tree: Formula) -> Printed:
    sizes = ((minus, formula(size, PRODUCT if minus else SUM)) for minus, size in summands(tree))
    return " ".join(signed(sizes)), SUM


def _quotient(factors: Sequence[Formula]) -> Printed:
    """Print a product. Some tools write a divisor as a power of -1, which goes under a bar here."""
    above, below = [], []
    for tree in factors:
        match tree:
            case ("power", base, exponent) if exponent in (fmpq(-1), ("minus", fmpq(1))):
                below.append(base)
            case _:
                above.append(tree)
    if below:
        return _fraction(combine("times", above), combine("times", below))
    return product([formula(factor, PRODUCT) for factor in above]), PRODUCT


def _fraction(above: Formula, below: Formula) -> Printed:
    return rf"\frac{{{formula(above)}}}{{{formula(below)}}}", POWER


def _cases(arguments: Sequence[Formula]) -> str:
    """Return the pieces as cases, of which the first whose test holds applies, as in SBML."""
    tests = [*(rf"\text{{if }} {formula(test)}" for test in arguments[1::2]), r"\text{otherwise}"]
    tests[1:-1] = [test.replace("{if ", "{else if ", 1) for test in tests[1:-1]]
    rows = [f"{formula(x)} & {test}" for x, test in zip(arguments[::2], tests, strict=False)]
    return r"\begin{cases} " + r" \\ ".join(rows) + r" \end{cases}"


LATEX: Dialect = Dialect(
    _SIGNS,
    _CONSTANTS,
    symbol,
    _printed_number,
    function,
    brackets=(r"\left(", r"\right)"),
    call_precedence=POWER,
    left_associative=(),
    special=_special,
)
formula = LATEX.show
