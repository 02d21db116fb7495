"""Conserved sums with irrational weights, such as √2·x + y for x′ = y − x and y′ = √2·(x − y)."""

from collections.abc import Mapping
from dataclasses import replace

from flint import arb, ctx, fmpq

from ...algebra.effort import Effort
from ...algebra.functions import PRECISION, rounded
from ...algebra.tableau import first_basis
from ...crn.complexes import Complex, Vector
from ...crn.conservation import CompatibilityClass, ConservedSum
from ...crn.kinetics import Kinetics
from ...crn.parameters import (
    Product,
    Symbols,
    evaluate,
    inverse,
    least_powers,
    multiply_coefficients,
    multiply_products,
)
from ..structure.conservation import conservation_laws, directions, weighted_sum
from .row_scales import row_scales


def with_irrational_laws(kinetics: Kinetics, own_class: CompatibilityClass) -> CompatibilityClass:
    """Return the class with the further laws that show once each equation is scaled by a constant.

    Their `weights` are rounded, so they serve floats and the verifier, but no exact method.
    """
    symbols = kinetics.symbols
    if not kinetics.terms or not (scales := _scales(kinetics)):
        return own_class
    scaled = {
        y: {x: multiply_coefficients(c, {scales.get(x, ()): fmpq(1)}) for x, c in row.items()}
        for y, row in kinetics.terms.items()
    }
    found = conservation_laws(kinetics.variables, directions(replace(kinetics, terms=scaled)))
    if len(found) <= len(own_class.laws):
        return own_class
    # Independence is judged at the rounded values of the symbols, which no product rounds again.
    vectors = [law.weights for law in own_class.laws]
    vectors += [
        {x: evaluate({scales.get(x, ()): n}, symbols) for x, n in law.items()} for law in found
    ]
    numbered = [{i: v[x] for i, x in enumerate(kinetics.variables) if x in v} for v in vectors]
    first = len(own_class.laws)
    chosen = [found[k - first] for k in first_basis(numbered, Effort()) if k >= first]
    start = own_class.initial_amounts
    is_positive = all(amount is not None and amount > 0 for amount in start.values())
    return replace(
        own_class,
        laws=(*own_class.laws, *(_law(law, scales, symbols, own_class) for law in chosen)),
        has_positive_point=own_class.has_positive_point and (is_positive or None),
    )


def _scales(kinetics: Kinetics) -> dict[str, Product]:
    """Return for some equations a product of irrational constants that makes them fit the rest."""
    symbols = kinetics.symbols
    irrational = {name for name, symbol in symbols.items() if symbol.rounded}
    columns: dict[Complex, dict[Product, dict[str, fmpq]]] = {}
    for monomial, row in (kinetics.terms or {}).items() if irrational else ():
        for x, coefficient in row.items():
            for product, n in coefficient.items():
                part = tuple(power for power in product if power[0] in irrational)
                columns.setdefault(monomial, {}).setdefault(part, {})[x] = n
    scales = row_scales(
        columns.values(), {s: replace(symbols[s], rounded=False) for s in irrational}
    )
    used = [symbols[s] for scale in scales.values() for s, _ in scale]
    return scales if all(symbol.value and symbol.bounds for symbol in used) else {}


def _law(
    law: Vector, scales: Mapping[str, Product], symbols: Symbols, own_class: CompatibilityClass
) -> ConservedSum:
    common = inverse(least_powers([scales.get(x, ()) for x in law]))
    exact = {x: (n, multiply_products(scales.get(x, ()), common)) for x, n in law.items()}
    with ctx.workprec(PRECISION):
        balls = {x: arb(n) for x, n in law.items()}
        for x, (_, product) in exact.items():
            for name, exponent in product:
                low, high = symbols[name].bounds or (symbols[name].value,) * 2
                balls[x] *= arb(low).union(arb(high)) ** exponent
    weights = {x: rounded(ball) for x, ball in balls.items()}
    return ConservedSum(weights, weighted_sum(balls, own_class.initial_amounts), exact)
