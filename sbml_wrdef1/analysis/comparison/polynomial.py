"""Two polynomial or power-law systems, compared coefficient by coefficient."""

from collections.abc import Iterator, Sequence

from flint import fmpq

from ...crn.comparison import Difference
from ...crn.complexes import complex_order
from ...crn.notation import show_monomial
from ...crn.parameters import Coefficient, Symbols, evaluate
from ...crn.rationals import to_fraction
from ...crn.system import System

_ZERO = fmpq(0)


def differing_terms(a: System, b: System, tolerance: fmpq) -> Iterator[Difference]:
    """The terms whose coefficients differ by more than the tolerance."""
    for monomial in sorted({*a.net_vectors, *b.net_vectors}, key=complex_order):
        first, second = a.net_vectors.get(monomial, {}), b.net_vectors.get(monomial, {})
        for variable in sorted({*first, *second}):
            x, y = first.get(variable, _ZERO), second.get(variable, _ZERO)
            if x != y:
                sizes = [
                    size_of(system.terms.get(monomial, {}).get(variable, {}), system.symbols)
                    for system in (a, b)
                ]
                if not is_close(x, y, tolerance, sizes):
                    yield Difference(variable, show_monomial(monomial), *map(to_fraction, (x, y)))


def size_of(coefficient: Coefficient, symbols: Symbols) -> fmpq:
    """The size of a sum's largest term. Rounding can leave a remainder where the terms cancel."""
    sizes = [_ZERO]
    for product, n in coefficient.items():
        size = abs(evaluate({product: n}, symbols))
        for key, exponent in product:
            symbol = symbols[key]
            if exponent == 1 and symbol.expansion and symbol.value:
                parts = [abs(evaluate({p: c}, symbols)) for p, c in symbol.expansion.items()]
                size *= max(fmpq(1), max(parts) / abs(symbol.value))
        sizes.append(size)
    return max(sizes)


def is_close(x: fmpq, y: fmpq, tolerance: fmpq, sizes: Sequence[fmpq] = ()) -> bool:
    """Whether two numbers differ by at most that share of the largest of them and the sizes."""
    return abs(x - y) <= tolerance * max(abs(x), abs(y), *sizes)
