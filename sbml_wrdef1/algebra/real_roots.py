"""The positive roots of an irreducible polynomial, by Descartes' rule of signs and bisection.

FLINT isolates all complex roots at once, in a call whose time no size bounds.
"""

from itertools import pairwise
from typing import TypeAlias

from flint import fmpq, fmpq_poly

from .effort import Effort
from .multivariate import Multivariate

Interval: TypeAlias = tuple[fmpq, fmpq]


def univariate(polynomial: Multivariate) -> fmpq_poly:
    [(x, degree)] = polynomial.degrees.items()
    found = {int(powers[x]): c for powers, c in polynomial.value.terms()}
    return fmpq_poly([found.get(n, fmpq(0)) for n in range(degree + 1)])


def positive_roots(polynomial: fmpq_poly, effort: Effort) -> list[Interval]:
    """Return an open interval around each root, in order. No root may be rational or multiple."""
    sizes = [c.height_bits() for c in polynomial.numer().coeffs()]
    # Cauchy's bound, for the polynomial and for its reverse.
    pending = [(fmpq(1, 2 ** (max(sizes) - sizes[0] + 2)), fmpq(2 ** (max(sizes) - sizes[-1] + 2)))]
    if (changes := _sign_changes(polynomial)) < 2:
        return pending[:changes]
    found = []
    while pending:
        low, high = pending.pop()
        effort.spend(20 + len(sizes) * _cost(polynomial, low, high) // 4)
        in_unit_interval = polynomial(fmpq_poly([low, high - low]))
        changes = _sign_changes(fmpq_poly(in_unit_interval.coeffs()[::-1])(fmpq_poly([1, 1])))
        if changes == 1:
            found.append((low, high))
        elif changes:
            middle = _middle(low, high)
            pending += [(middle, high), (low, middle)]
    return found


def narrowed(polynomial: fmpq_poly, interval: Interval, bits: int, effort: Effort) -> Interval:
    """Narrow the interval of a root to this relative accuracy (quadratic interval refinement)."""
    low, high = interval
    parts = 4
    while (high - low) * 2**bits > low:
        effort.spend(20 + 6 * _cost(polynomial, low, high))
        at_low, at_high = polynomial(low), polynomial(high)
        if high <= 4 * low:
            width = (high - low) / parts
            start = low + width * (parts * at_low / (at_low - at_high)).floor()
            if (polynomial(start) > 0) != (polynomial(start + width) > 0):
                low, high, parts = start, start + width, min(parts**2, 2**bits)
                continue
            parts = max(4, 1 << (parts.bit_length() // 2))
        middle = _middle(low, high)
        low, high = (middle, high) if (polynomial(middle) > 0) == (at_low > 0) else (low, middle)
    return low, high


def _middle(low: fmpq, high: fmpq) -> fmpq:
    """Return the middle of an interval, on a log scale if it is wide."""
    if high <= 4 * low:
        return (low + high) / 2
    return low * fmpq(2) ** ((high / low).floor().bit_length() // 2)


def _sign_changes(polynomial: fmpq_poly) -> int:
    signs = [c > 0 for c in polynomial.numer().coeffs() if c]
    return sum(a != b for a, b in pairwise(signs))


def _cost(polynomial: fmpq_poly, low: fmpq, high: fmpq) -> int:
    """Return the steps that one value takes."""
    degree = polynomial.degree()
    bits = polynomial.numer().height_bits() + degree * max(low.height_bits(), high.height_bits())
    return int(1 + degree * bits // 4_000)
