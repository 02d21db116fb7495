"""Conversions between FLINT's rationals, which we compute with, and the `Fraction`s users get."""

from collections.abc import Mapping
from fractions import Fraction

from flint import fmpq

from .complexes import Number


def to_fraction(number: Number) -> Fraction:
    return Fraction(int(number.numerator), int(number.denominator))


def to_fractions(numbers: Mapping[str, Number]) -> dict[str, Fraction]:
    return {id: to_fraction(number) for id, number in numbers.items()}


def to_fmpq(number: Number | Fraction) -> fmpq:
    return number if isinstance(number, fmpq) else fmpq(number.numerator, number.denominator)


def to_fmpqs(numbers: Mapping[str, Fraction]) -> dict[str, fmpq]:
    return {id: to_fmpq(number) for id, number in numbers.items()}
