"""Prove that a box holds a positive steady state, in ball arithmetic that rounds outwards.

The box holds each x with |x − centre| ≤ radius·centre in every coordinate.
"""

from collections.abc import Collection, Mapping
from functools import partial
from math import prod

from flint import arb, ctx, fmpq, fmpq_mat, fmpz_mat

from ...crn.complexes import Complex, Vector
from ...crn.system import System
from .balls.functions import Real, Row
from .balls.interval_newton import Box, tightened


def encloses_steady_state(
    system: System, centre: Vector, radius: fmpq, errors: Mapping[Complex, Vector] | None = None
) -> bool:
    """Whether the box is proved to hold a steady state. A single point is tested exactly.

    With `errors`, a box is tested for every W within them that has the same conservation laws.
    """
    if not 0 <= radius < 1 or not all(centre.get(x, 0) > 0 for x in system.variables):
        return False
    if radius:
        with ctx.workprec(_precision(radius)):
            function = partial(_anchored, system, centre, errors or {})
            return bool(tightened(function, [centre[x] * arb(1, radius) for x in system.variables]))
    change = dict.fromkeys(system.variables, fmpq(0))
    for y, net_vector in system.net_vectors.items():
        low, high = monomial_bounds(y, centre, radius)
        if low != high:
            return False
        for x, entry in net_vector.items():
            change[x] += low * entry
    return not any(change.values())


def monomial_bounds(y: Complex, centre: Vector, radius: fmpq) -> tuple[fmpq, fmpq]:
    """Return a lower and an upper bound on x^y in the box."""
    if not radius and all(isinstance(n, int) or centre[x] == 1 for x, n in y):
        exact = prod((centre[x] ** n for x, n in y if isinstance(n, int)), start=fmpq(1))
        return exact, exact
    with ctx.workprec(_precision(radius, *(centre[x] for x, _ in y))):
        ball = _monomial(y, {x: centre[x] * arb(1, radius) for x, _ in y})
        return ball.lower().fmpq(), ball.upper().fmpq()


def _precision(*numbers: fmpq) -> int:
    return 64 + 3 * max(number.height_bits() for number in numbers)


def _monomial(y: Complex, state: Mapping[str, arb]) -> arb:
    return prod((state[x] ** n for x, n in y), start=arb(1))


def _anchored(
    system: System, centre: Vector, errors: Mapping[Complex, Vector], box: Box, _: Collection[int]
) -> tuple[list[Real], list[Row]]:
    """Return W x^Y + N Nᵀ (x − centre) and its Jacobian. The columns of N are the conserved sums.

    The two parts are orthogonal, so both vanish at a zero, and the second makes it isolated.
    """
    state = {x: arb(ball) for x, ball in zip(system.variables, box, strict=True)}
    place = {x: i for i, x in enumerate(state)}
    w = [[vector.get(x, 0) for x in state] for vector in system.net_vectors.values()]
    laws = fmpz_mat.nullspace(fmpq_mat(w).numer_denom()[0])[0]
    scale = max(abs(int(n)) for n in laws.entries()) or 1  # FLINT's basis has a huge factor.
    conserved = (fmpq_mat(laws * laws.transpose()) / scale**2).tolist()
    rows: list[Row] = [dict(enumerate(row)) for row in conserved]
    values: list[Real] = [
        sum((row[i] * (state[x] - centre[x]) for x, i in place.items()), arb(0)) for row in rows
    ]
    for y, net_vector in system.net_vectors.items():
        monomial = _monomial(y, state)
        for changed, exact in net_vector.items():
            entry = exact + arb(0, 1) * errors.get(y, {}).get(changed, 0)
            values[place[changed]] += entry * monomial
            for x, n in y:
                rows[place[changed]][place[x]] += entry * n * monomial / state[x]
    return values, rows
