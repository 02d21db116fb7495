"""Proofs of steady states within one compatibility class, with or without zero amounts.

The equations are the conservation laws, and those of dx/dt = 0 that do not follow from them.
"""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial

from flint import arb, ctx, fmpq

from ....crn.conservation import CompatibilityClass
from ....crn.kinetics import Kinetics
from ..balls.elimination import Row, Spend, unlimited
from ..balls.functions import ZERO, Real, UndefinedError, is_zero
from ..balls.interval_newton import MAX_PRECISION, Box, Function, enclose, is_inside
from .laws import Law, check_laws, solved_laws
from .rates import Rates

_MAX_DENOMINATOR = 10**12
"""A box of 60 bits holds a longer fraction by chance, so trying one would be wasted."""


class SteadyStateEquations:
    """The equations dx/dt = 0 in one class, all of whose totals must be known."""

    def __init__(
        self, kinetics: Kinetics, own_class: CompatibilityClass, spend: Spend = unlimited
    ) -> None:
        check_laws(kinetics, own_class.laws)
        self.rates, self.spend = Rates(kinetics, spend), spend
        places = self.rates.places
        self.laws = [
            Law({places[x]: fmpq(n) for x, n in law.weights.items()}, _known(law.total))
            for law in own_class.laws
        ]
        self._start = [own_class.initial_amounts.get(x) for x in places]

    def enclose(
        self, point: Box | Sequence[float], zeros: Collection[int], bits: int = 60
    ) -> Box | None:
        """Return a box around a steady state near the point, or None if none is proved.

        The variables at the places `zeros` are exactly zero, and the others have about `bits`
        correct bits. The box holds no other steady state with these zeros.
        """
        with ctx.workprec(MAX_PRECISION):
            start = [ZERO if i in zeros else arb(x) for i, x in enumerate(point)]
            function = self.on_face(start)
        return enclose(function, start, bits, self.spend) if function else None

    def on_face(self, box: Box) -> Function | None:
        """Return the equations where the box's exact zeros hold, or None if no total allows it."""
        sizes = {i: abs(float(x)) for i, x in enumerate(box) if not is_zero(x)}
        solved, others = solved_laws(self.laws, sizes, self.spend)
        for law in others:
            starts_empty = all(is_zero(self._start[i]) for i in law.weights)
            if not (is_zero(law.total) or (isinstance(law.total, arb) and starts_empty)):
                return None
        return partial(self._with_laws, solved)

    def exact_state(self, box: Box) -> Box | None:
        """Return a steady state in the box whose amounts are short fractions, if there is one."""
        with ctx.workprec(MAX_PRECISION), suppress(UndefinedError):
            point = [x if isinstance(x, fmpq) else _short_fraction(x) for x in box]
            residuals = [*self.rates.at(point)[0], *(_excess(law, point) for law in self.laws)]
            return point if all(map(is_zero, residuals)) and is_inside(point, box) else None
        return None

    def _with_laws(
        self, laws: Mapping[int, Law], box: Box, by: Collection[int]
    ) -> tuple[list[Real], list[Row]]:
        """Return dx/dt and its Jacobian, with each law in place of its pivot's equation."""
        values, jacobian = self.rates.sparse_at(box, by)
        for i, law in laws.items():
            values[i] = _excess(law, box)
            jacobian[i] = {j: weight for j, weight in law.weights.items() if j in by}
        return values, jacobian


def _known(total: Real | None) -> Real:
    assert total is not None
    return total


def _excess(law: Law, point: Box) -> Real:
    excess = -law.total
    for i, weight in law.weights.items():
        excess += weight * point[i]
    return excess


def _short_fraction(ball: arb) -> fmpq:
    if ball.contains(0):
        return ZERO
    middle = ball.mid().fmpq()
    unit = Fraction(10) ** int((abs(ball.mid()).log() / arb.const_log10()).mid().floor().fmpz())
    short = (Fraction(int(middle.p), int(middle.q)) / unit).limit_denominator(
        _MAX_DENOMINATOR
    ) * unit
    return fmpq(short.numerator, short.denominator)
