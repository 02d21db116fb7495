"""Find a difference such as T − X in a polynomial that was multiplied out, and name it."""

from collections.abc import Collection, Mapping
from typing import TypeAlias

from flint import fmpq, fmpq_mpoly_ctx

from ...algebra.effort import Effort
from ...algebra.linear import ONE
from ...algebra.polynomials import monomial_power, multiply_monomials
from ...crn.complexes import Complex, Number, add_multiple, make_complex

Flat: TypeAlias = Mapping[Complex, fmpq]
"""A polynomial whose monomials have the symbols beside the variables."""

_MAX_TERMS, _MAX_DEGREE = 40, 12


def factors(polynomial: Flat, effort: Effort) -> list[Flat]:
    """The irreducible factors of two or more terms; none if the polynomial is large."""
    powers = [dict(monomial) for monomial in polynomial]
    names = sorted({name for monomial in powers for name in monomial})
    columns = [[monomial.get(name, 0) for monomial in powers] for name in names]
    # A name whose exponent is the same in all terms is a common factor, even if that is a fraction.
    shifted = [[fmpq(n - min(column)) for n in column] for column in columns]
    if not 1 < len(powers) <= _MAX_TERMS or any(
        n.q != 1 or n > _MAX_DEGREE for column in shifted for n in column
    ):
        return []
    effort.spend(100 + 10 * len(powers) * len(names))
    exponents = [tuple([int(n) for n in row]) for row in zip(*shifted, strict=True)]
    ring = fmpq_mpoly_ctx.get(("x", len(names)))
    _, found = ring.from_dict(dict(zip(exponents, polynomial.values(), strict=True))).factor()
    return [
        {make_complex(dict(zip(names, map(int, y), strict=True))): n for y, n in factor.terms()}
        for factor, _ in found
        if len(factor) > 1
    ]


def collected(
    polynomial: Flat, name: str, value: Flat, variables: Collection[str], effort: Effort
) -> Flat:
    """With q·name wherever that is shorter than q·value: K + T − X + X/L is K + u + X/L.

    The value must have a term without symbols. Only that is divided by, as a symbol may be zero.
    """
    lead = next(y for y in value if y and all(x in variables for x, _ in y))
    needed = {x for x, _ in lead}
    for monomial in list(polynomial):
        effort.spend(2)
        if monomial in polynomial and needed <= {x for x, _ in monomial}:
            effort.spend(len(polynomial) + 10 * len(value))
            quotient = multiply_monomials(monomial, monomial_power(lead, -1))
            shorter = dict(polynomial)
            identity = times({**value, ((name, 1),): -ONE}, {quotient: ONE})
            add_multiple(shorter, -polynomial[monomial] / value[lead], identity)
            polynomial = min(polynomial, shorter, key=len)
    return polynomial


def substituted(
    polynomial: Flat, name: str, value: Flat, variables: Collection[str], effort: Effort
) -> Flat:
    """With name = value solved for a variable, if one occurs alone: T² − 2TX + X² is u²."""
    for lead in value:
        x = lead[0][0] if lead else ""
        if x in variables and lead == ((x, 1),) and sum(x in dict(y) for y in value) == 1:
            break
    else:
        return polynomial
    degrees: list[Number] = [dict(y).get(x, 0) for y in polynomial]
    if len(polynomial) > _MAX_TERMS or not set(degrees) <= set(range(_MAX_DEGREE + 1)):
        return polynomial
    rest = {y: -n for y, n in value.items() if y != lead} | {((name, 1),): ONE}
    # This is 1, written so that multiplying by it replaces one x.
    one = times(rest, {monomial_power(lead, -1): 1 / value[lead]})
    total: dict[Complex, fmpq] = {}
    for (monomial, n), degree in zip(polynomial.items(), degrees, strict=True):
        term: Flat = {monomial: n}
        for _ in range(int(degree)):
            effort.spend(8 * len(term) * len(one))
            if len(term := times(term, one)) > _MAX_TERMS:
                return polynomial
        add_multiple(total, 1, term)
    return total


def times(left: Flat, right: Flat) -> dict[Complex, fmpq]:
    total: dict[Complex, fmpq] = {}
    for y, n in right.items():
        add_multiple(total, n, {multiply_monomials(z, y): m for z, m in left.items()})
    return total
