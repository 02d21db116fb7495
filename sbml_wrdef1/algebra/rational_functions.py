"""Rational functions in lowest terms: (A² − B²)/(A + B) is the polynomial A − B."""

from collections.abc import Collection, Mapping, Sequence

from flint import fmpq

from ..crn.complexes import Complex, add_multiple
from ..crn.parameters import Coefficient, multiply_coefficients
from .constants import Constants
from .effort import Effort
from .faults import Fault
from .operations import Algebra
from .polynomial_gcd import gcd, lowest_terms, to_flint
from .polynomials import (
    ONE,
    Polynomial,
    Term,
    add,
    by_monomial,
    from_coefficient,
    monomial_power,
    multiply,
    multiply_monomials,
    number,
    power,
    too_many_terms,
)
from .stand_ins import names_in

_MAX_SUMS = 51
_MAX_STEPS = 50_000
"""The most work for one attempt to cancel. A denominator that takes more stays an obstacle."""


def cancel(polynomial: Polynomial, algebra: Algebra) -> Polynomial | None:
    """Return the polynomial with its denominators divided out, or None if there are none such.

    If they divide out only at the current values, the preconditions say what that rests on.
    """
    sums = denominators(polynomial, algebra)
    if not 0 < len(sums) <= _MAX_SUMS or max(map(len, sums.values())) > _MAX_STEPS // 50:
        return None
    constants, outermost = algebra.constants, next(iter(sums.values()))
    effort = Effort(_MAX_STEPS, error=too_many_terms, within=algebra.effort)
    try:
        effort.spend(sum(map(len, sums.values())))
        if len(polynomial) == 1 == len(sums):
            # One term, as in a Michaelis-Menten law, has no factor but its variables.
            if sum([bool(constants.value(c)) for c in by_monomial(outermost).values()]) > 1:
                return None
        else:
            # Nearly all other laws fail with 1 for all variables but one, which is quick to see.
            kept = {*sums, max(names_in([outermost]))}
            simple = {name: _at_values(sum_, constants, kept) for name, sum_ in sums.items()}
            above, below = as_fraction(_at_values(polynomial, constants, kept), simple, effort)
            if below and not _divides(below, above, effort):
                return None
        if not _at_values(polynomial, constants):
            return None  # A rate that is switched off has simpler preconditions as it stands.
        fraction = as_fraction(polynomial, sums, effort)
        above, below = (_at_values(side, constants) for side in fraction)
        if not below or not _divides(below, above, effort):
            return None
        quotient, vanishing = _quotient(lowest_terms(fraction, effort), constants, effort)
    except Fault:
        return None
    for coefficient in vanishing:
        algebra.preconditions.use_value(coefficient)
    return quotient


def denominators(polynomial: Polynomial, algebra: Algebra) -> dict[str, Polynomial]:
    """Return the sums under all fraction bars of a polynomial, by name, outermost first."""
    found: dict[str, Polynomial] = {}
    pending = list(names_in([polynomial]))
    while pending:
        part = algebra.parts.get(name := pending.pop())
        if part and part.denominator and name not in found:
            found[name] = part.denominator
            pending.extend(part.inner)
    return dict(sorted(found.items(), reverse=True))


def as_fraction(
    polynomial: Polynomial, sums: Mapping[str, Polynomial], effort: Effort
) -> list[Polynomial]:
    """Return a numerator and a denominator without the stand-ins of `sums`."""
    return cleared([polynomial, number(ONE)], sums, effort)


def cleared(
    polynomials: list[Polynomial], sums: Mapping[str, Polynomial], effort: Effort
) -> list[Polynomial]:
    """Multiply by the powers of the sums that clear all denominators, and multiply out.

    The polynomials have the sums by their names. Each sum must come before those inside it.
    """
    present = set(names_in(polynomials))
    for name, sum_ in sums.items():
        if name in present:
            present.update(names_in([sum_]))
            sides = [_by_power(side, name) for side in polynomials]
            low = min([0, *(n for side in sides for n in side)])
            polynomials = [
                add(
                    [multiply([p, power(sum_, n - low, effort)], effort) for n, p in side.items()],
                    effort,
                )
                for side in sides
            ]
    return polynomials


def _by_power(polynomial: Polynomial, name: str) -> Mapping[int, Polynomial]:
    """Return the coefficient of each power of one name."""
    grouped: dict[int, dict[Term, fmpq]] = {}
    for (monomial, product), multiplier in polynomial.items():
        others = dict(monomial)
        n = int(others.pop(name, 0))
        grouped.setdefault(n, {})[tuple(others.items()), product] = multiplier
    return grouped


def _at_values(
    polynomial: Polynomial, constants: Constants, kept: Collection[str] | None = None
) -> Polynomial:
    """Return the polynomial at the current values, with 1 for each variable not `kept`."""
    total: dict[Term, fmpq] = {}
    for monomial, coefficient in by_monomial(polynomial).items():
        term: Term = tuple([(x, n) for x, n in monomial if not kept or x in kept]), ()
        add_multiple(total, 1, {term: constants.value(coefficient)})
    return total


def _divides(denominator: Polynomial, numerator: Polynomial, effort: Effort) -> bool:
    """Tell whether the denominator is a single term in lowest terms."""
    (above, below), _ = to_flint([numerator, denominator], effort)
    return len(below / gcd(above, below, effort)) == 1


def _quotient(
    fraction: Sequence[Polynomial], constants: Constants, effort: Effort
) -> tuple[Polynomial, Sequence[Coefficient]]:
    """Return the quotient of a fraction that cancels today, and what must stay zero for that.

    For (A + a)/(A + b) with a = b, these are 1 and the remainder a − b.
    """
    remainder, divisor = map(by_monomial, fraction)
    vanishing = [divisor.pop(y) for y in list(divisor) if not constants.value(divisor[y])]
    names = sorted(set(names_in(fraction)))

    def order(monomial: Complex) -> list[fmpq | int]:
        exponents = dict(monomial)
        return [exponents.get(name, 0) for name in names]

    pivot = divisor.pop(leading := max(divisor, key=order))
    inverse, shift = constants.reciprocal(pivot), monomial_power(leading, -1)
    scale = from_coefficient(inverse, shift)
    if not divisor and not vanishing:
        return multiply([fraction[0], scale], effort), []
    quotient = []
    while remainder:
        effort.spend(len(remainder) * (1 + len(names) // 8))
        coefficient = remainder.pop(top := max(remainder, key=order))
        if not constants.value(coefficient):
            vanishing.append(coefficient)
            continue
        quotient.append(multiply([from_coefficient(coefficient, top), scale], effort))
        # Multiplying the rest by the pivot, instead of dividing by it, keeps exact zeros visible.
        effort.spend(len(pivot) * sum(map(len, remainder.values())))
        remainder = {y: multiply_coefficients(c, pivot) for y, c in remainder.items()}
        scale = multiply([scale, from_coefficient(inverse)], effort)
        for y, other in divisor.items():
            effort.spend(2 * len(coefficient) * len(other))
            row = remainder.setdefault(multiply_monomials(top, multiply_monomials(y, shift)), {})
            add_multiple(row, -1, multiply_coefficients(coefficient, other))
    return add(quotient, effort), vanishing
