"""Positive solutions of x^a = r, one equation for each vector a and positive number r."""

from collections.abc import Sequence
from math import prod
from typing import TypeAlias

from flint import arb, ctx, fmpq

from ....algebra.effort import Effort
from ....algebra.linear import solve
from ....algebra.rounding import rounded
from ....crn.complexes import Vector, add_multiple

Binomials: TypeAlias = Sequence[tuple[Vector, fmpq]]

MAX_BITS = 200_000
"""The longest number to work with. A power beyond it takes too long, and no reader wants it."""


def rational_solution(
    variables: Sequence[str], binomials: Binomials, effort: Effort
) -> Vector | None:
    """Return a rational solution, or None if there is none or its numbers are too long.

    The equations are met one at a time. `free` is a basis of the whole vectors d for which
    multiplying x by t^d keeps the equations so far, and each new equation uses one of them up.
    """
    if any(n.q != 1 for a, _ in binomials for n in a.values()):
        return None
    state = dict.fromkeys(variables, fmpq(1))
    free = [{x: fmpq(1)} for x in variables]
    for a, r in binomials:
        effort.check()
        if sum(state[x].height_bits() * abs(n.p) for x, n in a.items()) > MAX_BITS:
            return None
        factor = r / prod(state[x] ** int(n) for x, n in a.items())
        slopes = {
            i: slope
            for i, d in enumerate(free)
            if not d.keys().isdisjoint(a) and (slope := sum(n * d.get(x, 0) for x, n in a.items()))
        }
        while len(slopes) > 1:  # Euclid's algorithm, until one direction changes x^a.
            i, j = sorted(slopes, key=lambda k: (abs(slopes[k]), len(free[k])))[:2]
            times = (slopes[j] / slopes[i]).floor()
            add_multiple(free[j], -fmpq(times), free[i])
            slopes[j] -= times * slopes[i]
            if not slopes[j]:
                del slopes[j]
        if slopes:
            ((i, slope),) = slopes.items()
            if (root := _root(factor, int(slope))) is None:
                return None
            if root.height_bits() * sum(abs(n.p) for n in free[i].values()) > MAX_BITS:
                return None
            state.update({x: state[x] * root ** int(n) for x, n in free.pop(i).items()})
        elif factor != 1:
            return None
    return state


def _root(number: fmpq, degree: int) -> fmpq | None:
    root = fmpq(number.p.root(abs(degree)), number.q.root(abs(degree)))
    if root ** abs(degree) != number:
        return None
    return root if degree > 0 else 1 / root


def near_solution(variables: Sequence[str], binomials: Binomials, digits: int) -> Vector:
    """Solve a·log x = log r to so many digits. If there is no solution, return some point."""
    place = {x: j for j, x in enumerate(variables)}
    columns: list[dict[int, fmpq]] = [{} for _ in variables]
    for i, (a, _) in enumerate(binomials):
        for x, n in a.items():
            columns[place[x]][i] = n
    solved, _ = solve(columns, [{i: fmpq(1)} for i in range(len(binomials))])
    with ctx.workprec(5 * digits):
        logs = {j: arb(r).log() for j, (_, r) in enumerate(binomials, len(variables))}
        sums = {j: [n * logs[k] for k, n in row.items() if k in logs] for j, row in solved.items()}
        return {x: rounded(sum(sums.get(place[x], ()), arb(0)).exp(), digits) for x in variables}
