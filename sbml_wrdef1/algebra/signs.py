"""The sign of a coefficient over a range of parameter values. No float is used.

A parameter that is positive today stays positive, and one that is zero today stays at or above
zero. Nothing is assumed about one that is negative today, or whose initial assignment can be.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

from flint import fmpq

from ..crn.complexes import add_multiple
from ..crn.formula import Formula, ids_in
from ..crn.parameters import (
    Coefficient,
    Product,
    Symbols,
    evaluate,
    least_powers,
    multiply_coefficients,
    multiply_products,
)
from .linear import primitive

_MAX_TERMS = 200  # A sum is multiplied out only while the result stays this short.
_FACTORS = [fmpq(n) ** sign for n in (2**200, 2, 10) for sign in (1, -1)]


def is_always_positive(coefficient: Coefficient, symbols: Symbols) -> bool:
    """Tell whether the signs of the terms prove the coefficient positive over the whole range."""
    return is_never_negative(coefficient, symbols) and any(
        all(_is_positive(symbol, symbols) for symbol, _ in product) for product in coefficient
    )


def is_never_negative(coefficient: Coefficient, symbols: Symbols) -> bool:
    """Tell whether the signs of the terms prove the coefficient at least 0 over the whole range."""
    return all(
        n > 0 and all(k % 2 == 0 or _is_nonnegative(symbol, symbols) for symbol, k in product)
        for product, n in coefficient.items()
    )


def _is_nonnegative(name: str, symbols: Symbols) -> bool:
    symbol = symbols[name]
    if symbol.formula is None or symbol.is_rule:
        return symbol.value >= 0 and not symbol.signed
    if symbol.expansion is not None:
        return is_never_negative(symbol.expansion, symbols)
    return _is_positive(name, symbols)


def _is_positive(name: str, symbols: Symbols) -> bool:
    symbol = symbols[name]
    if symbol.formula is None or symbol.is_rule or not any(ids_in(symbol.formula)):
        return symbol.value > 0 and not symbol.signed
    if symbol.expansion is not None:
        return is_always_positive(symbol.expansion, symbols)
    return _is_positive_formula(symbol.formula, symbols)


def _is_positive_formula(formula: Formula, symbols: Symbols) -> bool:
    if isinstance(formula, str):
        return formula in symbols and _is_positive(formula, symbols)
    if not isinstance(formula, tuple):
        return formula > 0
    operator, *arguments = formula
    if operator in ("plus", "times", "divide", "min", "max", "abs"):
        return bool(arguments) and all(_is_positive_formula(a, symbols) for a in arguments)
    if operator in ("power", "root"):
        return _is_positive_formula(arguments[operator == "root"], symbols)
    return operator in ("exp", "cosh", "pi", "exponentiale", "avogadro")


def simplified(coefficient: Coefficient, symbols: Symbols, keep_rules: bool = False) -> Coefficient:
    """Return a coefficient of the same sign, multiplied out and with no positive common factor."""
    for _ in range(_MAX_TERMS):
        coefficient = _without_common_factor(coefficient, symbols)
        sums = (s for product in coefficient for s, k in product if k > 0 and symbols[s].expansion)
        name = next((s for s in sums if not (keep_rules and symbols[s].is_rule)), None)
        if not name or (expanded := _multiplied_out(coefficient, name, symbols)) is None:
            break
        coefficient = expanded
    return primitive(coefficient)


def _without_common_factor(coefficient: Coefficient, symbols: Symbols) -> Coefficient:
    inverse = tuple((s, -k) for s, k in least_powers(coefficient) if _is_positive(s, symbols))
    return {multiply_products(product, inverse): n for product, n in coefficient.items()}


def _multiplied_out(coefficient: Coefficient, name: str, symbols: Symbols) -> Coefficient | None:
    total: dict[Product, fmpq] = {}
    for product, n in coefficient.items():
        power = max(0, dict(product).get(name, 0))
        term: Coefficient = {multiply_products(product, ((name, -power),) if power else ()): n}
        for _ in range(power):
            term = multiply_coefficients(term, symbols[name].expansion or {})
            if len(term) + len(total) > _MAX_TERMS:
                return None
        add_multiple(total, 1, term)
    return total


def can_fail(coefficient: Coefficient, symbols: Symbols, relation: Literal["eq", "gt"]) -> bool:
    """Tell whether a change of one parameter is found that breaks coefficient = 0, or > 0."""
    names = list(_within(coefficient, symbols, set()))
    formulas = [symbols[s].formula for s in names if symbols[s].expansion is None]
    # We cannot evaluate exp(k) anew exactly, so a parameter inside such an expression stays put.
    fixed = {s for formula in formulas if formula is not None for s in ids_in(formula)}
    fixed.update(_within({((s, 1),): fmpq(1) for s in fixed if s in symbols}, symbols, set()))
    for name in names:
        if symbols[name].formula is None and name not in fixed:
            today = symbols[name].value
            values = [(today or 1) * factor for factor in _FACTORS]
            for value in values + [-value for value in values if today < 0 or symbols[name].signed]:
                result = _value_at(coefficient, symbols, names, name, fmpq(value))
                if result is not None and (result != 0 if relation == "eq" else result <= 0):
                    return True
    return False


def _within(coefficient: Coefficient, symbols: Symbols, seen: set[str]) -> Iterator[str]:
    """Yield the symbols of a coefficient that are not yet seen, each after those inside it."""
    for product in coefficient:
        for name, _ in product:
            if name not in seen:
                seen.add(name)
                yield from _within(symbols[name].expansion or {}, symbols, seen)
                yield name


def _value_at(
    coefficient: Coefficient, symbols: Symbols, names: list[str], changed: str, value: fmpq
) -> fmpq | None:
    point = {name: symbols[name] for name in names}
    point[changed] = replace(point[changed], value=value)
    try:
        for name in names:
            if (expansion := point[name].expansion) is not None:
                point[name] = replace(point[name], value=evaluate(expansion, point))
        return evaluate(coefficient, point)
    except ZeroDivisionError:
        return None
