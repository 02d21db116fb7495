"""Check that the conservation laws of a model hold."""

from collections.abc import Sequence

from flint import fmpq

from ....crn.complexes import add_multiple
from ....crn.conservation import ConservedSum
from ....crn.kinetics import Kinetics
from ....crn.parameters import Product, evaluate
from ..checks import require


def check_laws(kinetics: Kinetics, laws: Sequence[ConservedSum]) -> None:
    """Require that each sum is constant: no rate changes it, or its terms cancel exactly."""
    holders: dict[str, list[tuple[int, fmpq]]] = {x: [] for x in kinetics.variables}
    for k, law in enumerate(laws):
        for x, weight in law.weights.items():
            holders[x].append((k, fmpq(weight)))
    changed = set[int]()
    for rate in kinetics.rates:
        sums: dict[int, fmpq] = {}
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
                    add_multiple(rest, value, {(k, rounded): weight for k, weight in holders[x]})
        require(not rest, claim)
