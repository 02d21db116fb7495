"""The factors of the denominators of rational equations, each under a name of its own."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from flint import fmpq

from ...algebra.constants import Constants
from ...algebra.effort import Effort
from ...algebra.linear import primitive
from ...algebra.polynomial_gcd import from_flint, gcd, lowest_terms, to_flint
from ...algebra.polynomials import (
    ONE,
    Polynomial,
    add,
    by_monomial,
    denominator_of,
    from_coefficient,
    monomial_power,
    multiply,
    negate,
    number,
    power,
    variable,
)
from ...algebra.rational_functions import cleared
from ...algebra.stand_ins import names_in
from ...crn.complexes import Complex, complex_order
from ...crn.parameters import Coefficient, least_powers


@dataclass(frozen=True)
class Factors:
    """Sums of monomials. Two that are proportional at the current values count as one."""

    constants: Constants
    effort: Effort
    sums: dict[str, Polynomial] = field(default_factory=dict)
    """By their names, which are no ids."""
    zeros: list[Coefficient] = field(default_factory=list)
    """What is zero at the current values, and was taken to stay so."""
    _names: dict[frozenset[tuple[Complex, fmpq]], str] = field(default_factory=dict)

    def as_term(self, polynomial: Polynomial) -> Polynomial:
        """Return the polynomial as a coefficient times a monomial in variables and factors."""
        coefficients = by_monomial(polynomial)
        for y in [y for y, c in coefficients.items() if not self.constants.value(c)]:
            self.zeros.append(coefficients.pop(y))
        if not coefficients:
            raise ZeroDivisionError
        rest = add([from_coefficient(c, y) for y, c in coefficients.items()], self.effort)
        if len(coefficients) == 1:
            return rest
        content = {(least_powers(coefficients), least_powers([p for _, p in rest])): ONE}
        rest = multiply([rest, self.inverse(content)], self.effort)
        return multiply([content, *self._pieces(rest)], self.effort)

    def inverse(self, term: Polynomial) -> Polynomial:
        """Return 1/term, for a coefficient times a monomial."""
        [(monomial, coefficient)] = by_monomial(term).items()
        inverse = self.constants.reciprocal(coefficient)
        return from_coefficient(inverse, monomial_power(monomial, -1))

    def _pieces(self, polynomial: Polynomial) -> Iterable[Polynomial]:
        """Yield the square-free factors: (K + x)² falls apart, and K³ + x³ stays whole."""
        [whole], generators = to_flint([polynomial], self.effort)
        gcd(whole, whole, self.effort)  # This pays for the factoring, which cannot be interrupted.
        unit, pieces = whole.factor_squarefree()
        if [n for _, n in pieces] == [1]:
            yield self._named(polynomial)
            return
        yield number(unit)
        for piece, n in pieces:
            yield power(self._named(from_flint(piece, generators, self.effort)), n, self.effort)

    def _named(self, polynomial: Polynomial) -> Polynomial:
        coefficients = by_monomial(polynomial)
        if len(coefficients) == 1:
            return polynomial
        values = {y: self.constants.value(c) for y, c in coefficients.items()}
        if sum(values.values(), fmpq(0)) < 0:
            return negate(self._named(negate(polynomial, self.effort)), self.effort)
        key = frozenset((y, n) for y, n in primitive(values).items() if n)
        name = self._names.setdefault(key, f"#factor {len(self._names):05}")
        known = self.sums.setdefault(name, polynomial)
        if known == polynomial:
            return variable(name)
        last = max((y for y, _ in key), key=complex_order)
        ours, theirs = (from_coefficient(by_monomial(p)[last]) for p in (polynomial, known))
        products = multiply([polynomial, theirs], self.effort), multiply([known, ours], self.effort)
        gap = add([products[0], negate(products[1], self.effort)], self.effort)
        self.zeros.extend(by_monomial(gap).values())
        return multiply([ours, self.inverse(theirs), variable(name)], self.effort)

    def common_denominator(self, fractions: Iterable[Polynomial]) -> Complex:
        """Return the highest power of each factor that some term divides by."""
        below = denominator_of(y for fraction in fractions for y, _ in fraction)
        return tuple(pair for pair in below if pair[0] in self.sums)

    def least_terms(self, product: Complex) -> int:
        """Return a lower bound on the terms of a product of factors, once it is multiplied out."""
        count, seen = 1, set[str]()
        for name, _ in product:
            if seen.isdisjoint(variables := set(names_in([self.sums[name]]))):
                count *= len(by_monomial(self.sums[name]))
                seen |= variables
        return count

    def multiplied_out(self, fraction: Polynomial, denominator: Complex) -> Polynomial:
        """Return fraction · denominator, with each factor's sum in place of its name."""
        product = multiply([fraction, from_coefficient({(): ONE}, denominator)], self.effort)
        return cleared([product], self.sums, self.effort)[0]

    def quotient(self, polynomial: Polynomial, divisor: Polynomial) -> Polynomial:
        """Return polynomial/divisor, which must leave no remainder."""
        if not polynomial:
            return {}
        above, below = lowest_terms([polynomial, divisor], self.effort)
        return multiply([above, self.inverse(below)], self.effort)
