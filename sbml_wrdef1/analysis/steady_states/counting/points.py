"""From the roots of a case's last equation back to all unknowns, in balls."""

from collections.abc import Iterator

from flint import arb, ctx

from ....algebra.effort import Effort
from ....algebra.multivariate import value_at
from ....algebra.real_roots import narrowed, positive_roots, univariate
from .linear_elimination import Case

_ACCURACY = 56  # bits: more than a float has


def positive_points(case: Case, effort: Effort) -> Iterator[dict[int, arb]]:
    """Yield the solutions of a case that has one equation in its one unknown, or neither.

    No unknown and no pivot is zero at one, so a high enough precision tells every sign.
    """
    polynomial = univariate(case.equations[0]) if case.equations else None
    for root in [None] if polynomial is None else positive_roots(polynomial, effort):
        bits, point = 128, None
        while point is None:
            with ctx.workprec(2 * bits):
                known = {}
                if root and polynomial is not None:
                    root = low, high = narrowed(polynomial, root, bits, effort)
                    known = dict.fromkeys(case.unknowns, arb(low).union(arb(high)))
                point = _back_substituted(case, known, effort)
            bits *= 2
        if point:
            yield point


def _back_substituted(case: Case, point: dict[int, arb], effort: Effort) -> dict[int, arb] | None:
    """Return all unknowns, or `{}` if one is negative, or None if the precision is too low."""
    for x, numerator, pivot in reversed(case.solved):
        point[x] = value_at(numerator, point, effort) / value_at(pivot, point, effort)
        if point[x] < 0:
            return {}
        if not point[x] > 0 or point[x].rel_accuracy_bits() < _ACCURACY:
            return None
    return point
