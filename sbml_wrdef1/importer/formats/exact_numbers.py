"""Carrying numbers exactly through libSBML and Antimony, which write only 15 digits.

A number that would not survive is replaced by a stand-in close to it that does, and is put back
afterwards. Both tools move numbers about without computing with them. Every stand-in has exactly
15 digits and every number left alone has fewer, so the two are never confused.
"""

import re
from collections.abc import Iterator
from decimal import Decimal

from lxml import etree

from .xml_parsing import MATHML

UNSIGNED = r"(?>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"

_DIGITS = 15
_MAX_EXPONENT = 290
_MAX_INTEGER = 2**31 - 1
_ATTRIBUTES = ("value", "size", "volume", "initialAmount", "initialConcentration", "stoichiometry")
_CN = f"{{{MATHML}}}cn"

_Key = tuple[int, int]
"""A number's significant digits, and the power of ten at which the first stands."""


class StandIns:
    """The numbers that were replaced, by their stand-ins."""

    def __init__(self) -> None:
        self._literals: dict[_Key, str] = {}
        self._stand_ins: dict[str, str] = {}
        self._last_used: dict[_Key, int] = {}

    def protect(self, literal: str) -> str:
        """Return the stand-in for a number that would lose digits, and any other text as it is."""
        sign, unsigned = _split_sign(literal)
        key = _key(unsigned)
        if key is None or (key[0] < 10 ** (_DIGITS - 1) and abs(key[1]) < _MAX_EXPONENT):
            return literal
        if unsigned not in self._stand_ins:
            digits, exponent = self._free_key(key)
            self._literals[digits, exponent] = unsigned
            self._stand_ins[unsigned] = f"{digits / 10 ** (_DIGITS - 1):.14f}e{exponent}"
        return sign + self._stand_ins[unsigned]

    def protect_all(self, root: etree._Element) -> None:
        """Put a stand-in in place of each number of the document that would not survive."""
        for element, name, literal in _attributes(root):
            element.set(name, self.protect(literal))
        for number in list(root.iter(_CN)):
            for part in _split_large_rational(number):
                literal = _literal(part)
                stand_in = self.protect(literal)
                if stand_in != literal or (part.get("type") == "integer" and _is_clamped(literal)):
                    _set_real(part, stand_in)

    def restore_all(self, root: etree._Element) -> None:
        """Put the original numbers back in place of their stand-ins."""
        if not self._literals:
            return
        for element, name, literal in _attributes(root):
            element.set(name, self._original(literal) or literal)
        for number in list(root.iter(_CN)):
            if original := self._original(_literal(number)):
                _set_real(number, original)

    def _original(self, literal: str) -> str | None:
        sign, unsigned = _split_sign(literal)
        key = _key(unsigned)
        return sign + self._literals[key] if key in self._literals else None

    def _free_key(self, near: _Key) -> _Key:
        exponent = max(-_MAX_EXPONENT, min(near[1], _MAX_EXPONENT))
        # Counting up from here cannot reach 16 digits.
        start = min(int(str(near[0]).ljust(_DIGITS, "0")[:_DIGITS]), 10**_DIGITS - 10**8)
        digits = self._last_used.get((start, exponent), start)
        while digits % 10 == 0 or (digits, exponent) in self._literals:
            digits += 1
        self._last_used[start, exponent] = digits
        return digits, exponent


def _split_sign(literal: str) -> tuple[str, str]:
    literal = literal.strip()
    return ("-", literal[1:]) if literal.startswith("-") else ("", literal.removeprefix("+"))


def _key(unsigned: str) -> _Key | None:
    """Return the first 16 digits and the exponent of a number; None for zero and for other text."""
    if not re.fullmatch(UNSIGNED, unsigned):
        return None
    mantissa, _, exponent = unsigned.lower().partition("e")
    digits = mantissa.replace(".", "").strip("0")[: _DIGITS + 1]
    if not digits:
        return None
    shift = int(Decimal(exponent or 0).min(10**9).max(-(10**9)))
    return int(digits), Decimal(mantissa).adjusted() + shift


def _attributes(root: etree._Element) -> Iterator[tuple[etree._Element, str, str]]:
    core = etree.QName(root).namespace
    for element in root.iter(f"{{{core}}}*"):
        for name in _ATTRIBUTES:
            if (literal := element.get(name)) is not None:
                yield element, name, literal


def _parts(number: etree._Element) -> list[str]:
    return [(text or "").strip() for text in (number.text, *(sep.tail for sep in number))]


def _literal(number: etree._Element) -> str:
    return ("e" if number.get("type") == "e-notation" else "/").join(_parts(number))


def _is_clamped(literal: str) -> bool:
    unsigned = _split_sign(literal)[1]
    return unsigned.isdecimal() and Decimal(unsigned) > _MAX_INTEGER


def _split_large_rational(number: etree._Element) -> list[etree._Element]:
    """Turn a fraction that libSBML would clamp into a division. Returns the numbers now there."""
    parts = _parts(number)
    if number.get("type") != "rational" or not any(map(_is_clamped, parts)):
        return [number]
    number.clear(keep_tail=True)
    number.tag = f"{{{MATHML}}}apply"
    etree.SubElement(number, f"{{{MATHML}}}divide")
    for part in parts:
        etree.SubElement(number, _CN).text = part
    return number[1:]


def _set_real(number: etree._Element, literal: str) -> None:
    del number[:]
    number.attrib.pop("type", "")
    number.text = literal
