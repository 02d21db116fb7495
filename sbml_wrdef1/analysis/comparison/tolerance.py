"""When two coefficients count as equal."""

from collections.abc import Sequence

from flint import fmpq

from ...crn.parameters import Coefficient, Symbols, evaluate

_ZERO = fmpq(0)


def size_of(coefficient: Coefficient, symbols: Symbols) -> fmpq:
    """Return the size of a sum's largest term, which bounds what rounding leaves of the sum."""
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
