"""FLINT's multivariate polynomials. No call can be interrupted, so each is paid for first."""

from collections.abc import Container, Hashable, Mapping, Sequence
from functools import reduce
from math import comb, prod
from typing import Any, NamedTuple, TypeAlias

from flint import arb, ctx, fmpq, fmpq_mpoly, fmpq_mpoly_ctx
from flint.utils.flint_exceptions import DomainError

from ..crn.refusals.equations import degree_too_high
from .effort import Effort

MAX_DEGREE = 400
"""The highest degree in one variable of any polynomial that is factored."""

Powers: TypeAlias = tuple[tuple[Any, Any], ...]
"""A monomial, as pairs of a name and a whole exponent."""


class Multivariate:
    """A polynomial with the measures that the choice of a pivot and the limit on work need."""

    def __init__(self, value: fmpq_mpoly) -> None:
        self.value = value
        self._solutions: list[Solution] | None = None
        self.terms = len(value)
        self.degrees = {x: int(n) for x, n in enumerate(value.degrees()) if n > 0}
        self.degree = int(value.total_degree())
        coefficients = value.coeffs()
        self.words = 1 + max([c.height_bits() for c in coefficients], default=0) // 64
        signs = {c > 0 for c in coefficients}
        self.sign = 0 if len(signs) != 1 else 1 if signs.pop() else -1
        """The sign that all coefficients have, and so every value at a positive point; or 0."""

    def solutions(self, effort: Effort, unknowns: Container[int]) -> list["Solution"]:
        """Solve for each unknown that occurs linearly. The work is done only once."""
        if self._solutions is None:
            p = self.value
            self._solutions = [
                Solution(x, measured(-p.subs({x: 0}), effort), measured(p.derivative(x), effort))
                for x, n in self.degrees.items()
                if n == 1 and x in unknowns
            ]
        return self._solutions


class Solution(NamedTuple):
    """An equation solved for one variable: variable = numerator / pivot."""

    variable: int
    numerator: Multivariate
    pivot: Multivariate


class Ring:
    """Polynomials in named variables, made from sums of monomials with whole exponents."""

    def __init__(self, names: Sequence[Hashable], effort: Effort) -> None:
        self.places = {name: i for i, name in enumerate(names)}
        self._context, self._effort = fmpq_mpoly_ctx.get(("x", len(names))), effort

    def numerator(self, terms: Mapping[Powers, fmpq]) -> Multivariate:
        """Return a sum times the least monomial that clears its negative exponents."""
        return self._shifted(terms, self._denominator(terms))

    def solution(self, name: Hashable, terms: Mapping[Powers, fmpq]) -> Solution:
        """Return that a variable equals a sum, for `substitute`."""
        shift = self._denominator(terms)
        below = self._shifted({(): fmpq(1)}, shift)
        return Solution(self.places[name], self._shifted(terms, shift), below)

    def _denominator(self, terms: Mapping[Powers, fmpq]) -> list[int]:
        exponents = [0] * len(self.places)
        for name, n in {power for monomial in terms for power in monomial if power[1] < 0}:
            exponents[self.places[name]] = max(exponents[self.places[name]], -int(n))
        return exponents

    def _shifted(self, terms: Mapping[Powers, fmpq], shift: list[int]) -> Multivariate:
        self._effort.spend(len(terms) * (3 + len(shift) // 4))
        vectors = {}
        for monomial, multiplier in terms.items():
            vector = shift.copy()
            for name, n in monomial:
                vector[self.places[name]] += int(n)
            vectors[tuple(vector)] = multiplier
        return measured(self._context.from_dict(vectors), self._effort)


def measured(value: fmpq_mpoly, effort: Effort) -> Multivariate:
    effort.spend(12 + 3 * len(value) // 2 + value.context().nvars() // 2)
    return Multivariate(value)


def multiply(left: Multivariate, right: Multivariate, effort: Effort) -> Multivariate:
    effort.spend(left.terms * right.terms * (8 + left.words * right.words) // 400)
    return measured(left.value * right.value, effort)


def coefficients(polynomial: Multivariate, x: int, effort: Effort) -> list[Multivariate]:
    """Return the coefficients of the powers of a variable, from the constant one up."""
    rest, found = polynomial.value, []
    generator = rest.context().gen(x)
    while not rest.is_zero():
        effort.spend(5 + len(rest) * polynomial.words // 20)
        found.append(measured(rest.subs({x: 0}), effort))
        rest = (rest - found[-1].value) / generator
    return found


def substitute(polynomial: Multivariate, solution: Solution, effort: Effort) -> Multivariate:
    """Return the numerator of the polynomial at variable = numerator / pivot, by Horner's rule."""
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


def cleared(polynomial: Multivariate, solution: Solution, effort: Effort) -> Multivariate:
    """Return `substitute` for a pivot that is a monomial, with no more of it than is needed."""
    if solution.variable not in polynomial.degrees:
        return polynomial
    result = substitute(polynomial, solution, effort)
    if not result.terms or not solution.pivot.degrees:
        return result
    scale = solution.pivot.value ** polynomial.degrees[solution.variable]
    excess = result.value.term_content().gcd(scale)
    return result if excess.is_one() else measured(result.value / excess, effort)


def growth(
    equation: Multivariate, solution: Solution, holders: Sequence[Multivariate]
) -> tuple[int, int]:
    """Estimate how a solution raises the degrees and the lengths of the equations that read it."""
    x, numerator, pivot = solution
    size = sum(other.degrees[x] * other.terms for other in holders if other is not equation)
    return max(numerator.degree - 1, pivot.degree) * size, equation.terms * size


def split_leading(
    polynomial: Multivariate, x: int, effort: Effort
) -> tuple[Multivariate, Multivariate]:
    """Return the coefficient of the highest power of a variable, and the lower terms."""
    leading = coefficients(polynomial, x, effort)[-1]
    highest = leading.value * leading.value.context().gen(x) ** polynomial.degrees[x]
    return leading, measured(polynomial.value - highest, effort)


def pseudo_remainder(
    dividend: Multivariate, divisor: Multivariate, x: int, effort: Effort
) -> Multivariate:
    """Return the remainder in x, after multiplying by the divisor's leading coefficients."""
    leading, tail = split_leading(divisor, x, effort)
    generator = divisor.value.context().gen(x)
    while (excess := dividend.degrees.get(x, 0) - divisor.degrees[x]) >= 0:
        head, rest = split_leading(dividend, x, effort)
        lowered = multiply(head, tail, effort).value * generator**excess
        dividend = measured(multiply(leading, rest, effort).value - lowered, effort)
    return dividend


def factors(polynomial: Multivariate, effort: Effort) -> list[Multivariate]:
    """Return the irreducible factors, each once and in one normal form."""
    return [factor for factor, _ in factorization(polynomial, effort)[1]]


def factorization(
    polynomial: Multivariate, effort: Effort
) -> tuple[fmpq, list[tuple[Multivariate, int]]]:
    """Return a number, and the irreducible factors with their exponents."""
    if max(polynomial.degrees.values(), default=0) > MAX_DEGREE:
        raise degree_too_high()
    ring, content = polynomial.value.context(), polynomial.value.term_content()
    powers = [(ring.gen(x), int(n)) for x, n in enumerate(content.degrees()) if n > 0]
    rest = measured(polynomial.value / content, effort) if powers else polynomial
    found = [(measured(generator, effort), n) for generator, n in powers]
    if not rest.degrees:
        return rest.value.leading_coefficient(), found
    if _has_lone_variable(rest):
        number = reduce(fmpq.gcd, rest.value.coeffs())
        number *= 1 if rest.value.leading_coefficient() > 0 else -1
        return number, [*found, (rest if number == 1 else measured(rest.value / number, effort), 1)]
    # Factors of a sparse polynomial may be dense, but not in a variable that occurs linearly.
    high = [n for n in rest.degrees.values() if n > 1]
    dense = min(prod(n + 1 for n in high), comb(rest.degree + len(high), len(high)))
    size = max(rest.terms, dense // 4) * (4 + rest.words)
    effort.spend(30 + len(rest.degrees) ** 2 // 2 + size * (8 + len(rest.degrees) + sum(high)) // 8)
    # FLINT's time grows with the square of the ring's variables, whether they occur or not.
    small, places = fmpq_mpoly_ctx.get(("x", len(rest.degrees))), list(rest.degrees)
    number, parts = rest.value.project_to_context(
        small, {x: i for i, x in enumerate(places)}
    ).factor()
    back: dict[str | int, str | int] = dict(enumerate(places))
    return number, found + [
        (measured(p.project_to_context(ring, back), effort), n) for p, n in parts
    ]


def _has_lone_variable(polynomial: Multivariate) -> bool:
    """Tell whether a variable occurs in one term only, and linearly.

    A polynomial that no variable divides is then irreducible.
    """
    linear = [x for x, n in polynomial.degrees.items() if n == 1]
    return any(len(polynomial.value.derivative(x)) == 1 for x in linear)


def divides_any(factor: Multivariate, multiples: Sequence[Multivariate], effort: Effort) -> bool:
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


def value_at(polynomial: Multivariate, point: Mapping[int, arb], effort: Effort) -> arb:
    width = polynomial.value.context().nvars()
    effort.spend(polynomial.terms * (width // 4 + (2 + len(polynomial.degrees)) * ctx.prec // 256))
    total = arb(0)
    for powers, coefficient in polynomial.value.terms():
        term = arb(coefficient)
        for x in polynomial.degrees:
            if powers[x]:
                term *= point[x] ** powers[x]
        total += term
    return total
