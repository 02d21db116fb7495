"""Numbers exactly as they are written: 0.1 is 1/10."""

import math
import re

from flint import fmpq

from ..crn.limits import MAX_DIGITS
from .faults import too_many_digits

MAX_BITS = math.ceil(MAX_DIGITS * math.log2(10))

_DECIMAL = re.compile(r"\s*([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:[eE]([+-]?)(\d+))?\s*", re.ASCII)
_NOT_FINITE = re.compile(r"\s*[+-]?(inf|infinity|nan)\s*", re.ASCII | re.IGNORECASE)


def read_decimal(text: str) -> fmpq | float | None:
    """Return the number, as a float only if it is INF or NaN; None if the text is no number.

    Raises `Fault`, without computing it, if the number has too many digits.
    """
    match = _DECIMAL.fullmatch(text)
    if match is None:
        return float(text) if _NOT_FINITE.fullmatch(text) else None
    sign, whole, places, exponent_sign, exponent = match.groups("")
    places = places.rstrip("0")
    digits = (whole + places).lstrip("0")
    if not digits:
        return fmpq(0)
    exponent = exponent.lstrip("0") or "0"
    if len(digits) > MAX_DIGITS or len(exponent) > 9:
        raise too_many_digits()
    shift = int(exponent_sign + exponent) - len(places)
    if len(digits) + shift > MAX_DIGITS or -shift > 2 * MAX_DIGITS:
        raise too_many_digits()
    if shift >= 0:
        return fmpq(int(sign + digits) * 10**shift)
    return bounded(fmpq(int(sign + digits), 10**-shift))


def bounded(number: fmpq) -> fmpq:
    """Return the number itself. Raises `Fault` if it has too many digits."""
    if number.height_bits() > MAX_BITS:
        raise too_many_digits()
    return number
