"""FLINT's multivariate polynomials. No call can be interrupted, so each is paid for first."""

from collections.abc import Sequence
from functools import cached_property
from math import comb, prod
from typing import NamedTuple

from flint import fmpq_mpoly
from flint.utils.flint_exceptions import DomainError

from ...algebra.effort import Effort
from ...crn.refusals.equations import degree_too_high

MAX_DEGREE = 400
"""The highest degree in one variable of any polynomial that is factored."""


class Polynomial:
    """A polynomial with the measures that the choice of a pivot and the limit on work need."""

    def __init__(self, value: fmpq_mpoly) -> None:
        self.value = value
        self.terms = len(value)
        self.degrees = {x: int(n) for x, n in enumerate(value.degrees()) if n > 0}
        self.degree = int(value.total_degree())
        coefficients = value.coeffs()
        self.words = 1 + max([c.height_bits() for c in coefficients], default=0) // 64
        signs = {c > 0 for c in coefficients}
        self.sign = 0 if len(signs) != 1 else 1 if signs.pop() else -1
        """The sign that all coefficients have, and so every value at a positive point; or 0."""

    @cached_property
    def solutions(self) -> list["Solution"]:
        """Where this polynomial is zero, solved for each variable that occurs linearly."""
        linear = [x for x, n in self.degrees.items() if n == 1]
        return [
            Solution(x, Polynomial(-self.value.subs({x: 0})), Polynomial(self.value.derivative(x)))
            for x in linear
        ]


class Solution(NamedTuple):
    """variable = numerator / pivot"""

    variable: int
    numerator: Polynomial
    pivot: Polynomial


def measured(value: fmpq_mpoly, effort: Effort) -> Polynomial:
    effort.spend(12 + 3 * len(value) // 2 + value.context().nvars() // 2)
    return Polynomial(value)


def multiply(left: Polynomial, right: Polynomial, effort: Effort) -> Polynomial:
    effort.spend(left.terms * right.terms * (8 + left.words * right.words) // 400)
    return measured(left.value * right.value, effort)


def power(base: Polynomial, exponent: int, effort: Effort) -> Polynomial:
    if exponent * base.degree > MAX_DEGREE:
        raise degree_too_high()
    result = base
    for _ in range(exponent - 1):
        result = multiply(result, base, effort)
    return result


def coefficients(polynomial: Polynomial, x: int, effort: Effort) -> list[Polynomial]:
    """The coefficients of the powers of a variable, from the constant one up."""
    rest, found = polynomial.value, []
    generator = rest.context().gen(x)
    while not rest.is_zero():
        effort.spend(5 + len(rest) * polynomial.words // 20)
        found.append(measured(rest.subs({x: 0}), effort))
        rest = (rest - found[-1].value) / generator
    return found


def substitute(polynomial: Polynomial, solution: Solution, effort: Effort) -> Polynomial:
    """The numerator of the polynomial at variable = numerator / pivot, by Horner's rule."""
    x, numerator, pivot = solution
    if x not in polynomial.degrees:
        return polynomial
    *lower, total = coefficients(polynomial, x, effort)
    scale = None
    for coefficient in reversed(lower):
        scale = multiply(scale, pivot, effort) if scale else pivot
        total = multiply(total, numerator, effort)
        if coefficient.terms:
            total = measured(total.value + multiply(coefficient, scale, effort).value, effort)
    return total


def split_leading(polynomial: Polynomial, x: int, effort: Effort) -> tuple[Polynomial, Polynomial]:
    """The coefficient of the highest power of a variable, and the terms with lower powers."""
    leading = coefficients(polynomial, x, effort)[-1]
    highest = leading.value * leading.value.context().gen(x) ** polynomial.degrees[x]
    return leading, measured(polynomial.value - highest, effort)


def pseudo_remainder(
    dividend: Polynomial, divisor: Polynomial, x: int, effort: Effort
) -> Polynomial:
    """The remainder in x, after multiplying by a power of the divisor's leading coefficient."""
    leading, tail = split_leading(divisor, x, effort)
    generator = divisor.value.context().gen(x)
    while (excess := dividend.degrees.get(x, 0) - divisor.degrees[x]) >= 0:
        head, rest = split_leading(dividend, x, effort)
        lowered = multiply(head, tail, effort).value * generator**excess
        dividend = measured(multiply(leading, rest, effort).value - lowered, effort)
    return dividend


def factors(polynomial: Polynomial, effort: Effort) -> list[Polynomial]:
    """The irreducible factors, each once and in one normal form."""
    if max(polynomial.degrees.values(), default=0) > MAX_DEGREE:
        raise degree_too_high()
    # Factors of a sparse polynomial may be dense, but not in a variable that occurs linearly.
    high = [n for n in polynomial.degrees.values() if n > 1]
    dense = min(prod(n + 1 for n in high), comb(polynomial.degree + len(high), len(high)))
    size = max(polynomial.terms, dense // 4) * (4 + polynomial.words)
    effort.spend(30 + size * (8 + len(polynomial.degrees) + sum(high)) // 8)
    return [measured(factor, effort) for factor, _ in polynomial.value.factor()[1]]


def divides_any(factor: Polynomial, multiples: Sequence[Polynomial], effort: Effort) -> bool:
    effort.spend(len(multiples))
    for multiple in multiples:
        if all(n <= multiple.degrees.get(x, 0) for x, n in factor.degrees.items()):
            effort.spend(5 + multiple.terms * factor.terms * (8 + multiple.words) // 400)
            try:
                multiple.value / factor.value
            except DomainError:
                continue
            return True
    return False
