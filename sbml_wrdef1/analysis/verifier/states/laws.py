"""Check that the conservation laws of a model hold."""

from collections.abc import Mapping, Sequence

from flint import arb, ctx, fmpq

from ....crn.complexes import add_multiple
from ....crn.conservation import ConservedSum
from ....crn.kinetics import Kinetics
from ....crn.parameters import Product, Symbols, evaluate, multiply_products
from ..balls.interval_newton import MAX_PRECISION
from ..checks import require


def check_laws(kinetics: Kinetics, laws: Sequence[ConservedSum]) -> None:
    """Require that each sum is constant: no rate changes it, or its terms cancel exactly."""
    holders: dict[str, list[tuple[tuple[int, Product], fmpq]]] = {x: [] for x in kinetics.variables}
    for k, law in enumerate(laws):
        for x, (weight, factor) in _exact_weights(law).items():
            holders[x].append(((k, factor), weight))
    changed = set[tuple[int, Product]]()
    for rate in kinetics.rates:
        sums: dict[tuple[int, Product], fmpq] = {}
        for x, n in rate.change.items():
            add_multiple(sums, n, dict(holders[x]))
        changed.update(sums)
    if not changed:
        return
    claim, symbols = "each conserved sum is constant", kinetics.symbols
    require(kinetics.terms is not None, claim)
    for row in (kinetics.terms or {}).values():
        # The value of a rounded constant is not used: its multiples must cancel among themselves.
        rest: dict[tuple[int, Product], fmpq] = {}
        for x, coefficient in row.items():
            for product, n in coefficient.items() if holders[x] else ():
                rounded = tuple(power for power in product if symbols[power[0]].rounded)
                exact = tuple(power for power in product if power not in rounded)
                if value := evaluate({exact: n}, symbols):
                    parts = {(k, multiply_products(rounded, p)): w for (k, p), w in holders[x]}
                    add_multiple(rest, value, parts)
        require(not rest, claim)


def true_weights(law: ConservedSum, symbols: Symbols) -> dict[str, fmpq | arb]:
    """Return the weights that `check_laws` is about, as balls where they are irrational."""
    weights: dict[str, fmpq | arb] = {}
    with ctx.workprec(MAX_PRECISION):
        for x, (weight, factor) in _exact_weights(law).items():
            weights[x] = weight
            for name, exponent in factor:
                low, high = symbols[name].bounds or (symbols[name].value,) * 2
                weights[x] *= arb(low).union(arb(high)) ** exponent
    return weights


def _exact_weights(law: ConservedSum) -> Mapping[str, tuple[fmpq, Product]]:
    return law.exact_weights or {x: (fmpq(weight), ()) for x, weight in law.weights.items()}
