"""Formulas as MathML."""

from collections.abc import Sequence

from flint import fmpq

from ...crn.complexes import Number
from ...crn.formula import Formula
from ...crn.notation import show_number
from ..models.realized.numbers import AVOGADRO, GIVEN_DIGITS, PIECE_DIGITS, in_pieces, is_short

_OPEN = '<math xmlns="http://www.w3.org/1998/Math/MathML">'
_SYMBOLS = "http://www.sbml.org/sbml/symbols"
_CONSTANTS = {"pi", "exponentiale", "true", "false", "infinity", "notanumber"}
_QUALIFIERS = {"root": "degree", "log": "logbase"}


def math(formula: Formula, level: int, number_units: str = "") -> str:
    """A `math` element. Only Level 3 can give its numbers units."""
    return f"{_OPEN}{_content(formula, level, _mark(number_units, level))}</math>"


def measure(number: Formula, level: int, units: str) -> str:
    """A `math` element for a formula in pure numbers that stands for a value in these units."""
    if level < 3:
        return math(number, level)
    content = _content(number, level, _mark("dimensionless", level))
    return f"{_OPEN}<apply><times/>{content}{_number(1, level, _mark(units, level))}</apply></math>"


def function(arguments: Sequence[str], body: Formula, level: int) -> str:
    variables = "".join([f"<bvar><ci>{name}</ci></bvar>" for name in arguments])
    return f"{_OPEN}<lambda>{variables}{_content(body, level, '')}</lambda></math>"


def _mark(units: str, level: int) -> str:
    return f' sbml:units="{units}"' if units and level > 2 else ""


def _content(formula: Formula, level: int, mark: str) -> str:
    if isinstance(formula, str):
        return f"<ci>{formula}</ci>"
    if not isinstance(formula, tuple):
        return _number(formula, level, mark)
    operator = formula[0]
    parts = [_content(part, level, mark) for part in formula[1:]]
    if operator in _CONSTANTS:
        return f"<{operator}/>"
    if operator == "avogadro" and level < 3:
        return _number(AVOGADRO, level, mark)
    if operator in ("time", "avogadro", "delay"):
        url = f"{_SYMBOLS}/{operator}"
        symbol = f'<csymbol encoding="text" definitionURL="{url}">{operator}</csymbol>'
        return f"<apply>{symbol}{''.join(parts)}</apply>" if parts else symbol
    if operator == "piecewise":
        pieces = [f"<piece>{a}{b}</piece>" for a, b in zip(parts[::2], parts[1::2], strict=False)]
        otherwise = f"<otherwise>{parts[-1]}</otherwise>" if len(parts) % 2 else ""
        return f"<piecewise>{''.join(pieces)}{otherwise}</piecewise>"
    if qualifier := _QUALIFIERS.get(str(operator)):
        parts[0] = f"<{qualifier}>{parts[0]}</{qualifier}>"
    return f"<apply>{'' if operator == 'call' else f'<{operator}/>'}{''.join(parts)}</apply>"


def _number(number: Number, level: int, mark: str) -> str:
    number = fmpq(number)
    if number.q == 1 and abs(number) < 10**PIECE_DIGITS:
        return f'<cn type="integer"{mark}>{number}</cn>'
    if not is_short(number, GIVEN_DIGITS):
        return _content(in_pieces(number), level, mark)
    mantissa, _, exponent = show_number(number).partition("e")
    if exponent:
        return f'<cn type="e-notation"{mark}>{mantissa}<sep/>{exponent}</cn>'
    return f"<cn{mark}>{mantissa}</cn>"
