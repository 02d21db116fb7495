"""Why a factor of a denominator is positive wherever all amounts are.

If a multiple of it has only positive terms, it vanishes nowhere there, so one value gives its sign.
By Pólya's theorem a power of the sum of its monomials is often such a multiplier.
"""

from flint import fmpq

from ...algebra.effort import Effort
from ...algebra.polynomials import ONE, Polynomial, multiply, number
from ...crn.equivalence import Factor
from ...crn.parameters import Symbols
from ...crn.refusals.equations import denominator_may_be_negative

MAX_POWER = 24
"""The highest power of a sum that is tried as a multiplier."""

_MAX_TERMS = 400


def positive_factor(factor: Factor, symbols: Symbols, effort: Effort) -> Factor:
    """Return the factor, with a multiplier if it has a negative term, or raise an error."""
    if min(factor.terms.values()) > 0:
        return factor
    own: Polynomial = {(y, ()): n for y, n in factor.terms.items()}
    units: dict[str, fmpq] = {}
    for x, n in (pair for y in factor.terms for pair in y):
        units[x] = units.get(x, fmpq(0)).gcd(fmpq(n))
    sums: list[Polynomial] = [
        {term: abs(n) for term, n in own.items()},
        {((), ()): ONE} | {(((x, int(n) if n.q == 1 else n),), ()): ONE for x, n in units.items()},
    ]
    for sum_ in sums if _may_be_positive(factor) else ():
        multiplier, product = number(ONE), own
        for _ in range(MAX_POWER):
            if len(product) * len(sum_) > _MAX_TERMS:
                break
            multiplier, product = (multiply([p, sum_], effort) for p in (multiplier, product))
            if min(product.values()) > 0:
                return factor._replace(multiplier={y: n for (y, _), n in multiplier.items()})
    raise denominator_may_be_negative(factor.terms)


def _may_be_positive(factor: Factor) -> bool:
    """Tell whether it is positive at 1, and no negative term prevails at 0 or infinity."""
    for x in {x for y in factor.terms for x, _ in y}:
        exponents = {y: dict(y).get(x, 0) for y in factor.terms}
        for end in min(exponents.values()), max(exponents.values()):
            if all(factor.terms[y] < 0 for y, n in exponents.items() if n == end):
                return False
    return sum(factor.terms.values(), fmpq(0)) > 0
