"""Conditions on the parameters, such as `k1 == k2`, from coefficients that must vanish."""

from collections.abc import Iterable

from flint import fmpq

from ...algebra.linear import independent, primitive, scaled
from ...algebra.signs import is_never_negative, simplified
from ...crn.formula import Formula, ids_in
from ...crn.parameters import Coefficient, Product, Symbols, as_formula

MAX_LENGTH = 1_000
"""The most letters, roughly, that one condition may have. A longer one would tell nothing."""


def vanishing_conditions(coefficients: Iterable[Coefficient], symbols: Symbols) -> list[Formula]:
    """Return readably short equalities under which all these coefficients are zero."""
    equalities, _ = independent_equalities(coefficients, symbols)
    return [relation("eq", c, symbols) for c in equalities if text_length(c) <= MAX_LENGTH]


def independent_equalities(
    vanishing: Iterable[Coefficient], symbols: Symbols
) -> tuple[list[Coefficient], set[str]]:
    """Return independent equalities that say the same, and the parameters that they set to 0."""
    sums: list[Coefficient] = []
    for residual in vanishing:
        total = simplified(residual, symbols)
        if is_never_negative(total, symbols) or is_never_negative(scaled(total, -1), symbols):
            sums += [_zero_factors(product, symbols) for product in total]
        else:
            sums.append(total)
    zeros = {p[0][0] for total in sums if len(total) == 1 for p in total if len(p) == 1}
    if zeros:
        sums = [simplified(without_symbols(total, zeros), symbols) for total in sums]
    sums = [total for total in sums if reads_parameter(total, symbols)]
    sums = sorted([sums[j] for j in independent(sums)], key=sorted)
    sums = [s if s[max(s)] < 0 or len(s) == 1 else scaled(s, -1) for s in sums]
    switched_off: list[Coefficient] = [{((zero, 1),): fmpq(1)} for zero in sorted(zeros)]
    return switched_off + sums, zeros


def relation(operator: str, coefficient: Coefficient, symbols: Symbols) -> Formula:
    """Compare a coefficient with zero as people would: `k2 > k1`, `k < 0.25`, `2*k1 == k2`."""
    coefficient = primitive(coefficient)
    largest_whole = 1 if () in coefficient else 99
    if len(coefficient) > 1 and max(abs(n.p) for n in coefficient.values()) > largest_whole:
        unit = abs(coefficient[max(coefficient)])
        coefficient = {product: n / unit for product, n in coefficient.items()}
    left: Coefficient = {product: n for product, n in coefficient.items() if n > 0}
    right: Coefficient = {product: -n for product, n in coefficient.items() if n < 0}
    if () in left and not right:
        left, right = {p: n for p, n in left.items() if p}, {(): -left[()]}
    if not any(left):
        operator, left, right = {"gt": "lt", "eq": "eq"}[operator], right, left
    return (operator, as_formula(left, symbols), as_formula(right, symbols))


def text_length(coefficient: Coefficient) -> int:
    return sum(len(symbol) + 1 for product in coefficient for symbol, _ in product)


def reads_parameter(coefficient: Coefficient, symbols: Symbols) -> bool:
    """Tell whether it reads a parameter. A true statement about numbers alone is no condition."""
    formulas = (symbols[symbol].formula for product in coefficient for symbol, _ in product)
    return any(formula is None or any(ids_in(formula)) for formula in formulas)


def _zero_factors(product: Product, symbols: Symbols) -> Coefficient:
    return {tuple((s, 1) for s, _ in product if not symbols[s].value): fmpq(1)}


def without_symbols(coefficient: Coefficient, zeros: set[str]) -> Coefficient:
    return {p: n for p, n in coefficient.items() if zeros.isdisjoint(dict(p))}
