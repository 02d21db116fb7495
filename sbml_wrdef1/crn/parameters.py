"""The coefficients of the equations, as polynomials in the model's parameters."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import TypeAlias, TypeVar

from flint import fmpq

from .complexes import Number, add_multiple
from .formula import Formula, combine

Product: TypeAlias = tuple[tuple[str, int], ...]
"""(symbol, whole exponent) pairs, sorted by symbol, with no zeros. `()` is 1."""

Coefficient: TypeAlias = Mapping[Product, fmpq]
"""A sum of products with non-zero rational multipliers, such as `2*k1/V - k2`. `{}` is 0."""


@dataclass(frozen=True, slots=True)
class Symbol:
    """A factor of products: a constant of the model, or a constant expression kept whole.

    A constant of the model goes by its id, and has the value that the id has in the model's
    formulas. An expression that is no product of powers, such as `k1 + k2` under a fraction bar,
    `ln(2)` or `V^0.5`, goes by a key that is no id and is the same wherever it occurs. A constant
    that an assignment rule sets may stay whole too, with its id as its key and as its formula.
    """

    value: fmpq
    formula: "Formula | None" = None
    """The expression in the ids of the model's constants, with no calls; None for a constant."""
    expansion: Coefficient | None = None
    """The terms of the expression, if it is a sum or the id of an assignment rule."""
    rounded: bool = False
    """Whether `value` is rounded, because the true value may be irrational."""
    signed: bool = False
    """Whether its initial assignment or rule may lose its sign for positive parameters."""
    bounds: tuple[fmpq, fmpq] | None = None
    """If it is rounded: two numbers, far closer than the rounding, with the true value between."""
    is_generic: bool = False
    """Whether `value` rests on a value that the model does not give."""

    @property
    def is_rule(self) -> bool:
        return isinstance(self.formula, str)


Symbols: TypeAlias = Mapping[str, Symbol]

Exponent = TypeVar("Exponent", bound=Number)


def multiply_products(left: Product, right: Product) -> Product:
    if not left or not right:
        return left or right
    exponents = dict(left)
    for symbol, n in right:
        exponents[symbol] = exponents.get(symbol, 0) + n
    return tuple(sorted([pair for pair in exponents.items() if pair[1]]))


def inverse(product: Product) -> Product:
    return tuple([(symbol, -n) for symbol, n in product])


def multiply_coefficients(left: Coefficient, right: Coefficient) -> dict[Product, fmpq]:
    total: dict[Product, fmpq] = {}
    for product, n in left.items():
        add_multiple(total, n, {multiply_products(product, p): c for p, c in right.items()})
    return total


def least_powers(
    products: Collection[tuple[tuple[str, Exponent], ...]],
) -> tuple[tuple[str, Exponent], ...]:
    """Return the product to divide these by, to leave no common factor and no denominator."""
    least: dict[str, Exponent] = {}
    terms: Counter[str] = Counter()
    for symbol, n in (power for product in products for power in product):
        least[symbol] = min(n, least.get(symbol, n))
        terms[symbol] += 1
    return tuple(sorted((s, n) for s, n in least.items() if n < 0 or terms[s] == len(products)))


def evaluate(coefficient: Coefficient, symbols: Symbols) -> fmpq:
    """Return the value of a coefficient at the model's current parameter values."""
    total = fmpq(0)
    for product, term in coefficient.items():
        for symbol, n in product:
            value = symbols[symbol].value
            term = term * (value if n == 1 else value**n)
        total += term
    return total


def as_formula(coefficient: Coefficient, symbols: Symbols) -> Formula:
    """Return a coefficient as a formula in the model's ids, positive terms first: `k3 - k2/V`."""
    terms = sorted(coefficient.items())
    added = [_term(product, n, symbols) for product, n in terms if n > 0]
    subtracted = [_term(product, -n, symbols) for product, n in terms if n < 0]
    if not subtracted:
        return combine("plus", added)
    if not added:
        return ("minus", combine("plus", subtracted))
    return ("minus", combine("plus", added), combine("plus", subtracted))


def _term(product: Product, multiplier: fmpq, symbols: Symbols) -> Formula:
    above: list[Formula] = [] if multiplier == 1 else [multiplier]
    below: list[Formula] = []
    for symbol, n in product:
        formula = symbols[symbol].formula
        base = symbol if formula is None else formula
        (above if n > 0 else below).append(base if abs(n) == 1 else ("power", base, fmpq(abs(n))))
    numerator = combine("times", above)
    return ("divide", numerator, combine("times", below)) if below else numerator
