"""Positive steady states to hundreds of digits, by pseudo-transient continuation.

A balance is tested to far more digits than floats have, and a fast rate can hide a slow one in
them, so this cannot use `numerics`. What is found proves nothing until the verifier confirms it.
"""

from collections.abc import Iterator, Mapping
from math import prod
from random import Random

from flint import arb, arb_mat, ctx, fmpq

from ....algebra.effort import Effort
from ....algebra.rounding import rounded
from ....crn.complexes import Complex, Vector
from ....crn.system import System

_STARTS, _STEPS = 8, 1_500
_LEAST_CHANGE, _MOST_CHANGE = -0.75, 3
"""No step may change an amount by more than a factor of four."""


def steady_states(system: System, digits: int, effort: Effort) -> Iterator[Vector]:
    """Yield points, from several starts, at which each equation's terms cancel to these digits."""
    random = Random(0)
    for attempt in range(_STARTS):
        state = {x: arb(2) ** random.randint(-attempt, attempt) for x in system.variables}
        for stage in (digits // 5, digits):  # Most steps need few digits.
            with ctx.workprec(6 * stage):
                if state:
                    state = _settle(system, state, stage, effort, with_the_flow=attempt % 2 == 0)
        if state:
            yield {x: rounded(amount, digits) for x, amount in state.items()}


def monomial(y: Complex, state: Mapping[str, arb]) -> arb:
    return prod((state[x] ** n for x, n in y), start=arb(1))


def box(centre: Vector, radius: fmpq) -> dict[str, arb]:
    """Return the states within a relative distance of the centre, at the working precision."""
    return {x: amount * arb(1, radius) for x, amount in centre.items()}


def _settle(
    system: System, state: dict[str, arb], digits: int, effort: Effort, *, with_the_flow: bool
) -> dict[str, arb]:
    """Return a steady state, or `{}`. Steps against the flow can also reach an unstable one."""
    tolerance = arb(10) ** -digits
    inverse_step = arb(1)  # One over the time step.
    for _ in range(_STEPS):
        effort.check()
        change, gross_flux, matrix = _linearize(system, state)
        if all(abs(change[i]) <= tolerance * total for i, total in enumerate(gross_flux)):
            return state
        for i, amount in enumerate(state.values()):
            matrix[i, i] += inverse_step * amount
        try:
            step = matrix.mid().solve(arb_mat([[c] for c in change]), algorithm="approx").entries()
        except ZeroDivisionError:
            return {}
        against = sum(c * s for c, s in zip(change, step, strict=True)) < 0
        if not all(_LEAST_CHANGE < s < _MOST_CHANGE for s in step) or (with_the_flow and against):
            inverse_step *= 4
        else:
            state = {x: (state[x] * (1 + s)).mid() for x, s in zip(state, step, strict=True)}
            size = max(float(abs(s)) for s in step)
            inverse_step = max((inverse_step * min(0.5, max(size, 1e-20))).mid(), tolerance.mid())
    return {}


def _linearize(system: System, state: dict[str, arb]) -> tuple[list[arb], list[arb], arb_mat]:
    """Return dx/dt, the sum of its terms' sizes, and the derivative of −dx/dt by log x."""
    place = {x: i for i, x in enumerate(state)}
    change, gross_flux = [arb(0)] * len(state), [arb(0)] * len(state)
    matrix = arb_mat(len(state), len(state))
    for y, net_vector in system.net_vectors.items():
        value = monomial(y, state)
        for changed, entry in net_vector.items():
            i, term = place[changed], entry * value
            change[i] += term
            gross_flux[i] += abs(term)
            for x, n in y:
                matrix[i, place[x]] -= n * term
    return [c.mid() for c in change], gross_flux, matrix
