"""Do two systems have the same differential equations?"""

from collections.abc import Iterator

from flint import fmpq

from ..crn.complexes import Complex, complex_order
from ..crn.parameters import evaluate
from ..crn.system import System

_ZERO = fmpq(0)


def differing_terms(
    a: System, b: System, tolerance: fmpq = _ZERO
) -> Iterator[tuple[str, Complex, fmpq, fmpq]]:
    """(variable, monomial, coefficient in a, coefficient in b) wherever the two differ.

    With a tolerance, coefficients may differ by that share of their size. The size of one that is
    a sum is that of its largest term, as rounding the terms can leave a remainder where they cancel.
    """
    for monomial in sorted({*a.net_vectors, *b.net_vectors}, key=complex_order):
        first, second = a.net_vectors.get(monomial, {}), b.net_vectors.get(monomial, {})
        for variable in sorted({*first, *second}):
            x, y = first.get(variable, _ZERO), second.get(variable, _ZERO)
            if x != y:
                sizes = [x, y, *_terms(a, monomial, variable), *_terms(b, monomial, variable)]
                if max(x - y, y - x) > tolerance * max(max(sizes), -min(sizes)):
                    yield variable, monomial, x, y


def _terms(system: System, monomial: Complex, variable: str) -> list[fmpq]:
    form = system.terms.get(monomial, {}).get(variable, {})
    return [evaluate({product: n}, system.symbols) for product, n in form.items()]
