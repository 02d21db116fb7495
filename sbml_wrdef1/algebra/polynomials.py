"""Sums of terms in variables and parameters, and a limit on the work of multiplying them out."""

from collections.abc import Iterable, Mapping, Sequence
from functools import reduce
from itertools import islice
from math import comb, prod
from typing import TypeAlias

from flint import fmpq

from ..crn.complexes import Complex, Number, make_complex
from ..crn.limits import MAX_TERMS
from ..crn.parameters import Coefficient, Product, multiply_products
from .decimals import MAX_BITS, bounded
from .effort import Effort
from .faults import Fault, too_many_digits

Term: TypeAlias = tuple[Complex, Product]

Polynomial: TypeAlias = Mapping[Term, fmpq]
"""The non-zero multiplier of each term. A variable's exponent may be negative or fractional."""

MAX_EXPONENT = 10_000

ONE = fmpq(1)


def expansion_effort() -> Effort:
    """Return the work allowed for one model. A step is about one product of two small terms."""
    return Effort(2 * MAX_TERMS, error=too_many_terms)


def too_many_terms() -> Fault:
    return Fault(
        "too-large",
        f"takes the expansion past the limit of {MAX_TERMS:,} terms, or the work that they take",
    )


def number(value: fmpq) -> Polynomial:
    return {((), ()): value} if value else {}


def variable(name: str) -> Polynomial:
    return {(((name, 1),), ()): ONE}


def from_coefficient(coefficient: Coefficient, monomial: Complex = ()) -> Polynomial:
    """Return the product of a coefficient and a monomial."""
    return {(monomial, product): n for product, n in coefficient.items()}


def as_coefficient(polynomial: Polynomial) -> Coefficient | None:
    """Return the polynomial as a coefficient, or None if it has a variable."""
    coefficient = {}
    for (monomial, product), n in polynomial.items():
        if monomial:
            return None
        coefficient[product] = n
    return coefficient


def by_monomial(polynomial: Polynomial) -> dict[Complex, dict[Product, fmpq]]:
    """Return the coefficient of each monomial."""
    coefficients: dict[Complex, dict[Product, fmpq]] = {}
    for (monomial, product), n in polynomial.items():
        coefficients.setdefault(monomial, {})[product] = n
    return coefficients


def add(summands: Sequence[Polynomial], effort: Effort) -> Polynomial:
    if len(summands) < 2:
        return summands[0] if summands else {}
    # Copying the longest is far cheaper than adding it, which keeps nested sums fast.
    longest, *others = sorted(summands, key=len, reverse=True)
    effort.spend(len(longest) // 4 + sum(map(len, others)) // 2)
    total = dict(longest)
    for summand in others:
        for term, n in summand.items():
            _accumulate(total, term, n)
    return total


def negate(polynomial: Polynomial, effort: Effort) -> Polynomial:
    effort.spend(len(polynomial) // 2)
    return {term: -n for term, n in polynomial.items()}


def multiply(factors: Sequence[Polynomial], effort: Effort) -> Polynomial:
    # Nearly every law is a product of single terms. They are merged at once and sorted once.
    variables: dict[str, Number] = {}
    symbols: dict[str, int] = {}
    multiplier = ONE
    sums = []
    for factor in factors:
        if len(factor) != 1:
            sums.append(factor)
            continue
        [((monomial, product), n)] = factor.items()
        if len(monomial) + len(product) > 8:
            effort.spend((len(monomial) + len(product)) // 4)
        for x, exponent in monomial:
            variables[x] = variables[x] + exponent if x in variables else exponent
        for symbol, whole in product:
            symbols[symbol] = symbols.get(symbol, 0) + whole
        if n is not ONE:
            multiplier = bounded(multiplier * n)
    product = tuple(sorted([pair for pair in symbols.items() if pair[1]]))
    result: Polynomial = {(make_complex(variables), product): multiplier}
    for factor in sorted(sums, key=len) if sums else ():
        result = _distribute(result, factor, effort)
    return result


def power(base: Polynomial, exponent: int, effort: Effort) -> Polynomial:
    """Return a whole power, which may be negative only if the base is a single term."""
    if exponent in (0, 1):
        return base if exponent else number(ONE)
    if len(base) < 2:
        return {_term_power(term, exponent): number_power(n, exponent) for term, n in base.items()}
    if exponent > MAX_TERMS or _most_terms(base, exponent) > MAX_TERMS:
        raise too_many_terms()
    if exponent > MAX_BITS:
        raise too_many_digits()
    # The binomial theorem does little more work than the result has terms.
    first, *others = base.items()
    head, tail = dict([first]), dict(others)
    tail_power = number(ONE)
    summands = []
    for i in range(exponent + 1):
        effort.spend(2 + exponent * exponent // 50_000)
        if i:
            tail_power = _distribute(tail_power, tail, effort)
        ways = number(fmpq(comb(exponent, i)))
        summands.append(multiply([ways, power(head, exponent - i, effort), tail_power], effort))
    return add(summands, effort)


def number_power(base: fmpq, exponent: int) -> fmpq:
    """Return a whole power. Raises `Fault`, without computing it, if it has too many digits."""
    if base.height_bits() <= 1:
        return base ** (exponent and 2 - exponent % 2)
    if (base.height_bits() - 1) * abs(exponent) > MAX_BITS:
        raise too_many_digits()
    return bounded(base**exponent)


def monomial_power(monomial: Complex, exponent: Number) -> Complex:
    return checked_monomial(make_complex({x: n * exponent for x, n in monomial}))


def checked_monomial(monomial: Complex) -> Complex:
    """Return the monomial itself. Raises `Fault` if an exponent is too large."""
    for _, n in monomial:
        if not -MAX_EXPONENT <= (n if isinstance(n, int) else bounded(n)) <= MAX_EXPONENT:
            raise Fault("too-large", f"has an exponent above the limit of {MAX_EXPONENT:,}")
    return monomial


def denominator_of(monomials: Iterable[Complex]) -> Complex:
    """Return the least monomial that clears the negative exponents of all these."""
    negative = sorted({pair for y in monomials for pair in y if pair[1] < 0}, reverse=True)
    return make_complex({x: -n for x, n in negative})


def multiply_monomials(left: Complex, right: Complex) -> Complex:
    if not left or not right:
        return left or right
    exponents = dict(left)
    for x, n in right:
        exponents[x] = exponents[x] + n if x in exponents else n
    if len(exponents) == len(left) + len(right):
        return tuple(sorted(left + right))
    return make_complex(exponents)


def _most_terms(base: Polynomial, exponent: int) -> int:
    """Bound the terms of a power, by the choices of terms or the points in a box around them."""
    choices = comb(exponent + len(base) - 1, min(exponent, len(base) - 1, 30))
    if choices <= MAX_TERMS:
        return choices
    exponents: dict[str, list[fmpq]] = {}
    for monomial, product in base:
        for name, n in (*monomial, *product):
            exponents.setdefault(name, [fmpq(0)]).append(fmpq(n))
    spans = [(max(ns) - min(ns)) / reduce(fmpq.gcd, ns) for ns in islice(exponents.values(), 30)]
    return min(choices, prod([exponent * int(span) + 1 for span in spans]))


def _term_power(term: Term, exponent: int) -> Term:
    monomial, product = term
    product = tuple([(symbol, n * exponent) for symbol, n in product])
    checked_monomial(product)
    return monomial_power(monomial, exponent), product


def _distribute(left: Polynomial, right: Polynomial, effort: Effort) -> Polynomial:
    """Return the product of two sums, multiplied out."""
    if not left or not right:
        return {}
    if left == {((), ()): ONE}:
        return right
    (left_width, left_bits), (right_width, right_bits) = _bulk(left), _bulk(right)
    if left_bits + right_bits > 2 * MAX_BITS:
        raise too_many_digits()
    weight = 8 + 2 * (left_width + right_width) + (left_bits + right_bits) // 100
    effort.spend(3 + len(left) * len(right) * weight // 8)
    total: dict[Term, fmpq] = {}
    for (monomial, product), n in left.items():
        for (y, p), m in right.items():
            term = multiply_monomials(monomial, y), multiply_products(product, p)
            _accumulate(total, term, n * m)
    return total


def _bulk(polynomial: Polynomial) -> tuple[int, int]:
    """Return the most factors in a term, and the most bits in a multiplier."""
    width = max([len(monomial) + len(product) for monomial, product in polynomial])
    return width, max([n.height_bits() for n in polynomial.values()])


def _accumulate(total: dict[Term, fmpq], term: Term, n: fmpq) -> None:
    size = len(total)
    before = total.setdefault(term, n)
    if len(total) == size:
        if after := bounded(before + n):
            total[term] = after
        else:
            del total[term]
