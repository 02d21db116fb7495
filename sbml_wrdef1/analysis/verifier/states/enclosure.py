"""Proofs of steady states within one compatibility class, with or without zero amounts.

The equations are the conservation laws, and those of dx/dt = 0 that do not follow from them.
"""

from collections.abc import Collection, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial

from flint import arb, ctx, fmpq

from ....crn.conservation import CompatibilityClass
from ....crn.kinetics import Kinetics
from ..balls.functions import ONE, ZERO, Real, Row, UndefinedError, is_zero
from ..balls.interval_newton import MAX_PRECISION, Box, Function, enclose, is_inside
from ..elimination import RIGHT, Rows, Spend, back_substitute, triangulate, unlimited
from .laws import check_laws, true_weights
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
        self.laws: list[Row] = []
        for law in own_class.laws:
            assert law.total is not None
            weights = {places[x]: n for x, n in true_weights(law, kinetics.symbols).items()}
            self.laws.append({**weights, RIGHT: law.total})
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
        solved, others = self.solved_laws(box, [i for i, x in enumerate(box) if not is_zero(x)])
        for law in others.values():
            total = law.pop(RIGHT, ZERO)
            starts_empty = all(is_zero(self._start[i]) for i in law)
            if not (is_zero(total) or (isinstance(total, arb) and starts_empty)):
                return None
        return partial(self._with_laws, {i: {**law, i: ONE} for i, law in solved.items()})

    def solved_laws(self, box: Box, places: Collection[int]) -> tuple[Rows, Rows]:
        """Return the laws solved for the largest of these variables, and the laws that are left."""
        rows = dict(enumerate(map(dict, self.laws)))
        pivots = triangulate(rows, places, self.spend, lambda i, _: -abs(float(box[i])))
        return back_substitute(pivots, self.spend), rows

    def exact_state(self, box: Box) -> Box | None:
        """Return a steady state in the box whose amounts are short fractions, if there is one."""
        with ctx.workprec(MAX_PRECISION), suppress(UndefinedError):
            point = [x if isinstance(x, fmpq) else _short_fraction(x) for x in box]
            residuals = [*self.rates.at(point)[0], *(_excess(law, point) for law in self.laws)]
            return point if all(map(is_zero, residuals)) and is_inside(point, box) else None
        return None

    def _with_laws(self, laws: Rows, box: Box, by: Collection[int]) -> tuple[list[Real], list[Row]]:
        """Return dx/dt and its Jacobian, with each law in place of its pivot's equation."""
        values, jacobian = self.rates.sparse_at(box, by)
        for i, law in laws.items():
            values[i] = _excess(law, box)
            jacobian[i] = {j: weight for j, weight in law.items() if j in by}
        return values, jacobian


def _excess(law: Row, point: Box) -> Real:
    """Return by how much a conserved sum at the point exceeds its total."""
    return sum((n * (-1 if i == RIGHT else point[i]) for i, n in law.items()), ZERO)


def _short_fraction(ball: arb) -> fmpq:
    if ball.contains(0):
        return ZERO
    middle = ball.mid().fmpq()
    unit = Fraction(10) ** int((abs(ball.mid()).log() / arb.const_log10()).mid().floor().fmpz())
    short = (Fraction(int(middle.p), int(middle.q)) / unit).limit_denominator(
        _MAX_DENOMINATOR
    ) * unit
    return fmpq(short.numerator, short.denominator)
