"""Find a difference such as T − X in a polynomial that was multiplied out, and name it."""

from math import comb

from ...algebra.effort import Effort
from ...algebra.linear import scaled
from ...algebra.polynomial_gcd import from_flint, to_flint
from ...algebra.polynomials import (
    Polynomial,
    add,
    monomial_power,
    multiply,
    multiply_monomials,
    negate,
    variable,
)
from ...algebra.rational_functions import cleared
from ...algebra.stand_ins import names_in

_MAX_TERMS, _MAX_DEGREE = 40, 12
"""A rate law as people write it is smaller than this, and a larger one is left as it is."""

_STEPS_PER_POWER = 10


def factors(polynomial: Polynomial, effort: Effort) -> list[Polynomial]:
    """Return the irreducible factors of two or more terms, or none if the polynomial is large."""
    if not 1 < len(polynomial) <= _MAX_TERMS:
        return []
    [whole], generators = to_flint([polynomial], effort)
    if max(whole.degrees()) > _MAX_DEGREE:
        return []
    effort.spend(_STEPS_PER_POWER * len(whole) * len(generators))
    return [from_flint(f, generators, effort) for f, _ in whole.factor()[1] if len(f) > 1]


def collected(polynomial: Polynomial, name: str, value: Polynomial, effort: Effort) -> Polynomial:
    """Put q·name wherever that is shorter than q·value: K + T − X + X/L becomes K + u + X/L.

    The value must have a term without symbols. Only that is divided by, as a symbol may be zero.
    """
    lead = next(y for y, product in value if y and not product)
    identity = add([value, negate(variable(name), effort)], effort)
    for monomial, product in list(polynomial):
        if (monomial, product) in polynomial and dict(lead).keys() <= dict(monomial).keys():
            n = -polynomial[monomial, product] / value[lead, ()]
            quotient = {(multiply_monomials(monomial, monomial_power(lead, -1)), product): n}
            shorter = add([polynomial, multiply([identity, quotient], effort)], effort)
            polynomial = min(polynomial, shorter, key=len)
    return polynomial


def substituted(polynomial: Polynomial, name: str, value: Polynomial, effort: Effort) -> Polynomial:
    """Solve name = value for a variable that occurs alone, and put that in: (T − X)² becomes u²."""
    names = list(names_in([value]))
    x = next((x for x in names if names.count(x) == 1 and variable(x).keys() <= value.keys()), "")
    degrees = {dict(y).get(x, 0) for y, _ in polynomial}
    if not x or len(polynomial) > _MAX_TERMS or not degrees <= set(range(_MAX_DEGREE + 1)):
        return polynomial
    [lead] = variable(x)
    rest = {term: -n for term, n in value.items() if term != lead} | dict(variable(name))
    if comb(int(max(degrees, default=0)) + len(rest) - 1, len(rest) - 1) > _MAX_TERMS:
        return polynomial
    return cleared([polynomial], {x: scaled(rest, 1 / value[lead])}, effort)[0]
