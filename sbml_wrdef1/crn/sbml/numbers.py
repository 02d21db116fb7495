"""Exact numbers in forms that other tools neither round nor clamp."""

import sys

from flint import fmpq

from ..complexes import Number
from ..formula import Formula, combine
from ..notation import show_number

SAVED_DIGITS = 15
"""The significant digits that libSBML keeps of a number when it writes a file."""

GIVEN_DIGITS = 60
"""A number of the source is copied up to this length, so that every tool reads it as before."""

PIECE_DIGITS = 9
"""libSBML clamps an integer at 2³¹ − 1 when it reads one."""

AVOGADRO = fmpq(602214179 * 10**15)
"""Avogadro's number as SBML Level 3 defines it."""

_MAX_EXPONENT = 307
_TEN = fmpq(10)


def is_short(number: Number, digits: int) -> bool:
    """Tell whether the number is a decimal of at most so many digits that a double can reach."""
    number = fmpq(number)
    places = number.q.bit_length() - 1
    scaled = number * _TEN**places
    if scaled.q != 1:
        return False
    text = str(abs(scaled.p))
    return len(text.rstrip("0")) <= digits and abs(len(text) - 1 - places) <= _MAX_EXPONENT


def show_double(number: Number) -> str:
    """Return the exact decimal, or else a rounded one, for a place that takes no formula."""
    return show_number(number) if is_short(number, GIVEN_DIGITS) else show_approximate(number)


def show_value(value: fmpq | float | None) -> str:
    """Return the exact decimal, or else the nearest double with all its digits."""
    if isinstance(value, fmpq):
        short = is_short(value, GIVEN_DIGITS)
        return show_number(value) if short else repr(int(value.p) / int(value.q))
    return "NaN" if value is None or value != value else "INF" if value > 0 else "-INF"


def show_approximate(number: Number) -> str:
    """Return the number in the digits that libSBML keeps; empty beyond the range of doubles."""
    number = fmpq(number)
    if abs(number.p.bit_length() - number.q.bit_length()) > sys.float_info.max_exp - 4:
        return ""
    return f"{int(number.p) / int(number.q):.{SAVED_DIGITS}g}"


def with_short_numbers(formula: Formula) -> Formula:
    """Return the same formula in numbers that survive being saved by libSBML."""
    if isinstance(formula, tuple):
        return tuple([with_short_numbers(part) for part in formula])
    if isinstance(formula, str) or is_short(formula, SAVED_DIGITS):
        return formula
    return in_pieces(formula)


def in_pieces(number: Number) -> Formula:
    """Return a formula in whole numbers below 10⁹ whose value is exactly this number.

    Long numerators and denominators are scaled to about 10⁸, so that neither overflows a double.
    """
    number = fmpq(number)
    if number < 0:
        return ("minus", in_pieces(-number))
    above, above_scale = _scaled(str(number.p))
    below, below_scale = _scaled(str(number.q))
    ratio = above if below == 1 else ("divide", above, below)
    return _shifted(ratio, above_scale - below_scale)


def _scaled(digits: str) -> tuple[Formula, int]:
    """Return a sum s and an exponent e such that s · 10^e is the whole number with these digits."""
    if len(digits) <= PIECE_DIGITS:
        return fmpq(int(digits)), 0
    terms = []
    for start in range(0, len(digits), PIECE_DIGITS):
        piece = digits[start : start + PIECE_DIGITS]
        if int(piece):
            terms.append(_shifted(fmpq(int(piece)), PIECE_DIGITS - start - len(piece)))
    return combine("plus", terms), len(digits) - PIECE_DIGITS


def _shifted(formula: Formula, places: int) -> Formula:
    return ("times", formula, ("power", _TEN, fmpq(places))) if places else formula
