"""Propose positive steady states, by implicit Euler steps that grow into Newton's method.

The arithmetic has as many digits as it takes, so rates far apart do no harm. What is found here
proves nothing until the verifier, which has tests of its own, confirms it.
"""

from collections.abc import Iterator, Mapping
from math import prod
from random import Random

from flint import arb, arb_mat, ctx, fmpq

from ....algebra.effort import Effort
from ....algebra.rounding import rounded
from ....crn.complexes import Complex, Vector
from ....crn.system import System

_STARTS = 8
_STEPS = 1_500


def steady_states(system: System, digits: int, effort: Effort) -> Iterator[Vector]:
    """Points at which each equation's terms cancel to so many digits, from several starts."""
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
    """The states within a relative distance of the centre, at the working precision."""
    return {x: amount * arb(1, radius) for x, amount in centre.items()}


def _settle(
    system: System, state: dict[str, arb], digits: int, effort: Effort, *, with_the_flow: bool
) -> dict[str, arb]:
    """A steady state, or `{}`. Steps against the flow can reach an unstable one, or a boundary."""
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
        if not all(-0.75 < s < 3 for s in step) or (with_the_flow and against):
            inverse_step *= 4
        else:
            state = {x: (state[x] * (1 + s)).mid() for x, s in zip(state, step, strict=True)}
            size = max(float(abs(s)) for s in step)
            inverse_step = max((inverse_step * min(0.5, max(size, 1e-20))).mid(), tolerance.mid())
    return {}


def _linearize(system: System, state: dict[str, arb]) -> tuple[list[arb], list[arb], arb_mat]:
    """dx/dt, the sum of its terms' sizes, and the derivative of −dx/dt by log x."""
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
