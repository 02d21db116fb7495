"""Formulas as MathML."""

from dataclasses import dataclass, replace
from urllib.parse import quote

from flint import fmpq

from ..complexes import Number
from ..formula import CONSTANTS, FOREIGN, Formula
from ..model import Function
from ..notation import as_decimal, show_number
from .numbers import AVOGADRO, GIVEN_DIGITS, PIECE_DIGITS, in_pieces, is_short

_MATH = '<math xmlns="http://www.w3.org/1998/Math/MathML">{}</math>'
_SYMBOLS = "http://www.sbml.org/sbml/symbols"
_QUALIFIERS = {"root": "degree", "log": "logbase"}


@dataclass(frozen=True, slots=True)
class MathML:
    """Writes `math` elements for one level of SBML."""

    level: int
    verbatim: bool = False
    """Whether even a long number stays in one piece, as a user typed it."""
    units: str = ""
    """The units of every number. Only Level 3 can say them."""

    def math(self, formula: "Formula | Function", units: str = "") -> str:
        """Return the element for a formula whose numbers have these units, or for a function."""
        if isinstance(formula, Function):
            variables = "".join([f"<bvar><ci>{name}</ci></bvar>" for name in formula.arguments])
            return _MATH.format(f"<lambda>{variables}{self._content(formula.body)}</lambda>")
        return _MATH.format((replace(self, units=units) if units else self)._content(formula))

    def measure(self, number: Formula, units: str) -> str:
        """Return the element for a formula in pure numbers that is a value in these units."""
        if self.level < 3:
            return self.math(number)
        size = replace(self, units="dimensionless")._content(number)
        unit = replace(self, units=units)._content(fmpq(1))
        return _MATH.format(f"<apply><times/>{size}{unit}</apply>")

    def is_literal(self, number: Number) -> bool:
        """Tell whether the number is written as one decimal, and not as a formula."""
        return as_decimal(number) is not None if self.verbatim else is_short(number, GIVEN_DIGITS)

    def _content(self, formula: Formula) -> str:
        if isinstance(formula, str):
            return f"<ci>{formula}</ci>"
        if not isinstance(formula, tuple):
            return self._number(fmpq(formula))
        operator, parts = str(formula[0]), [self._content(part) for part in formula[1:]]
        if operator == "avogadro" and self.level < 3:
            return self._number(AVOGADRO)
        if operator.startswith(FOREIGN):
            url = FOREIGN + quote(operator.removeprefix(FOREIGN))
            return f'<csymbol encoding="text" definitionURL="{url}">foreign</csymbol>'
        if operator == "piecewise":
            pairs = zip(parts[::2], parts[1::2], strict=False)
            pieces = "".join([f"<piece>{value}{test}</piece>" for value, test in pairs])
            otherwise = f"<otherwise>{parts[-1]}</otherwise>" if len(parts) % 2 else ""
            return f"<piecewise>{pieces}{otherwise}</piecewise>"
        head = "" if operator == "call" else f"<{operator}/>"
        if operator in ("time", "avogadro", "delay"):
            url = f"{_SYMBOLS}/{operator}"
            head = f'<csymbol encoding="text" definitionURL="{url}">{operator}</csymbol>'
        if qualifier := _QUALIFIERS.get(operator):
            parts[0] = f"<{qualifier}>{parts[0]}</{qualifier}>"
        is_leaf = operator in (*CONSTANTS, "time", "avogadro")
        return head if is_leaf else f"<apply>{head}{''.join(parts)}</apply>"

    def _number(self, number: fmpq) -> str:
        units = f' sbml:units="{self.units}"' if self.units and self.level > 2 else ""
        if number.q == 1 and abs(number) < 10**PIECE_DIGITS:
            return f'<cn type="integer"{units}>{number}</cn>'
        if not self.is_literal(number):
            fraction = ("divide", fmpq(number.p), fmpq(number.q))
            return self._content(fraction if self.verbatim else in_pieces(number))
        mantissa, _, exponent = show_number(number).partition("e")
        if exponent:
            return f'<cn type="e-notation"{units}>{mantissa}<sep/>{exponent}</cn>'
        return f"<cn{units}>{mantissa}</cn>"
