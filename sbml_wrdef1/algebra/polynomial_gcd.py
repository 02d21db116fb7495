"""Common factors of polynomials, by FLINT's multivariate greatest common divisor."""

from collections.abc import Sequence
from functools import reduce
from math import prod
from typing import TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from ..crn.complexes import Number, make_complex
from .effort import Effort
from .polynomials import ONE, Polynomial, Term, add

Generator: TypeAlias = tuple[bool, str, Number]
"""A variable of FLINT's ring: whether it is a parameter, its name, and the power of that name."""

_MAX_ROOT_DEGREE = 500


def lowest_terms(fraction: Sequence[Polynomial], effort: Effort) -> list[Polynomial]:
    """Return a numerator and a non-zero denominator, with their common factor divided out."""
    sides, generators = to_flint(fraction, effort)
    common = gcd(sides[0], sides[1], effort)
    return [from_flint(side / common, generators, effort) for side in sides]


def gcd(left: fmpq_mpoly, right: fmpq_mpoly, effort: Effort) -> fmpq_mpoly:
    """Return the greatest common divisor. It is paid for first, as FLINT cannot be interrupted.

    Sparse polynomials may have dense factors, as x^n − 1 does, but only in the variables that both
    polynomials have, and not in one that occurs linearly.
    """
    for side, other in (left, right), (right, left):
        degrees = zip(side.degrees(), other.degrees(), strict=True)
        dense = {i: int(n) + 1 for i, (n, m) in enumerate(degrees) if n > 1 and m > 0}
        rest = {tuple([n for i, n in enumerate(y) if i not in dense]) for y in side.monoms()}
        weight = 200 + max([0, *dense.values()]) + max([0, *map(fmpq.height_bits, side.coeffs())])
        effort.spend(len(rest) * prod(dense.values()) * weight // 4_000)
    return left.gcd(right)


def to_flint(
    polynomials: Sequence[Polynomial], effort: Effort
) -> tuple[list[fmpq_mpoly], list[Generator]]:
    """Return the polynomials in one ring, times the monomial that clears negative exponents.

    A variable with fractional exponents is written in their common root. If that takes too high
    a degree, as for x and x^2.3719, each fractional part is a variable of its own: a factor may
    then be missed, but none is made up.
    """
    terms = [term for polynomial in polynomials for term in polynomial]
    units: dict[str, fmpq | None] = {}
    for x in {x for monomial, _ in terms for x, n in monomial if not isinstance(n, int)}:
        effort.spend(len(terms))
        exponents = [abs(fmpq(dict(monomial).get(x, 0))) for monomial, _ in terms]
        unit = reduce(fmpq.gcd, exponents)
        units[x] = unit if max(exponents) <= _MAX_ROOT_DEGREE * unit else None
    rows = [_powers(term, units) for term in terms]
    generators = sorted({generator for row in rows for generator in row})
    effort.spend(len(rows) * (1 + len(generators) // 8))
    lowest = {g: min([row.get(g, 0) for row in rows]) for g in generators}
    vectors = (tuple([row.get(g, 0) - low for g, low in lowest.items()]) for row in rows)
    ring = fmpq_mpoly_ctx.get(("x", len(generators)))
    return [ring.from_dict({next(vectors): n for n in p.values()}) for p in polynomials], generators


def from_flint(polynomial: fmpq_mpoly, generators: list[Generator], effort: Effort) -> Polynomial:
    """Convert a polynomial of a ring that `to_flint` made back to variables and parameters."""
    effort.spend(len(polynomial) * (1 + len(generators) // 8))
    terms = []
    for vector, multiplier in polynomial.terms():
        powers = [(*g, int(n)) for g, n in zip(generators, vector, strict=True) if n]
        exponents: dict[str, Number] = {}
        for x, n in [(x, unit * n) for is_parameter, x, unit, n in powers if not is_parameter]:
            exponents[x] = exponents.get(x, 0) + n
        product = tuple([(key, n) for is_parameter, key, _, n in powers if is_parameter])
        terms.append({(make_complex(exponents), product): multiplier})
    return add(terms, effort)


def _powers(term: Term, units: dict[str, fmpq | None]) -> dict[Generator, int]:
    """Return the whole exponent of each generator in a term."""
    powers: dict[Generator, int] = {(True, key, 1): n for key, n in term[1]}
    for x, n in term[0]:
        if x not in units:
            powers[False, x, 1] = int(n)
        elif unit := units[x]:
            powers[False, x, unit] = int(n / unit)
        else:
            powers[False, x, 1] = whole = int((n * ONE).floor())
            if n != whole:
                powers[False, x, n - whole] = 1
    return powers
