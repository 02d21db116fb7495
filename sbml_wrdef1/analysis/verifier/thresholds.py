"""Check a reproduction number against the model's own rates, which are differentiated again."""

from flint import arb, ctx, fmpq

from ...crn.kinetics import Kinetics
from ...crn.thresholds import Invasion, Matrix
from .balls.functions import ONE, ZERO, UndefinedError
from .balls.interval_newton import PRECISION
from .checks import require
from .states.rates import Rates

_TOLERANCE = fmpq(1, 10**9)
"""The relative error allowed, as a state may be given in floats and a constant may be rounded."""


def check_invasion(kinetics: Kinetics, invasion: Invasion) -> bool:
    """Require that F − V is the block of the Jacobian, and the radius that of F·V⁻¹.

    Return False if the state is not steady, or the rates have no derivative at it.
    """
    amounts, gains, transitions, radius = invasion
    if kinetics.graph is None:
        return False
    rates = Rates(kinetics)
    places = rates.places
    point = [ZERO if x in gains else amounts.get(x, ONE) for x in places]
    try:
        with ctx.workprec(PRECISION):
            changes, jacobian = rates.at(point, range(len(point)))
            for x in (*amounts, *gains):
                row = jacobian[places[x]].items()
                size = sum((abs(arb(slope) * point[j]) for j, slope in row if point[j]), arb(0))
                change = arb(changes[places[x]])
                if not abs(change) <= size * arb(_TOLERANCE) + 4 * change.rad():
                    return False
            for x in gains:
                for y in gains:
                    slope = arb(jacobian[places[x]].get(places[y], ZERO))
                    if not slope.is_finite():
                        return False
                    new, moved = gains[x].get(y, ZERO), transitions[x].get(y, ZERO)
                    error = abs(slope - (new - moved))
                    require(not error > _TOLERANCE * (new + abs(moved)), "F − V is the Jacobian")
                    require(new >= 0 and (x == y or moved <= 0), "F and V have their signs")
    except UndefinedError:
        return False
    require(_is_stable(invasion, radius * (1 + _TOLERANCE)), "R is not too small")
    require(not _is_stable(invasion, radius * (1 - _TOLERANCE)), "R is not too large")
    return True


def _is_stable(invasion: Invasion, divisor: fmpq) -> bool:
    """Tell whether V − F/divisor is a non-singular M-matrix: all its pivots are positive."""
    gains: Matrix = invasion.gains
    rows = [
        [invasion.transitions[x].get(y, ZERO) - gains[x].get(y, ZERO) / divisor for y in gains]
        for x in gains
    ]
    while rows:
        (pivot, *first), *others = rows
        if pivot <= 0:
            return False
        rows = [
            [n - row[0] * m / pivot for n, m in zip(row[1:], first, strict=True)] for row in others
        ]
    return True
