"""Prove a Hopf point in balls, by Liu's criterion on Routh's table.

Over an interval of one parameter, a box holds exactly one steady state. The first column of
Routh's table for its Jacobian is positive throughout, but for the last entry but one, which has
opposite signs at the two ends. Between them a simple pair of eigenvalues then crosses the
imaginary axis, and all others stay to its left.
"""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from math import prod
from typing import NamedTuple

from flint import arb, arb_poly, ctx, fmpq

from ...crn.complexes import Vector
from ...crn.conservation import CompatibilityClass, ConservedSum
from ...crn.errors import VerificationError
from ...crn.formula import ids_in
from ...crn.formula_graph import FormulaGraph
from ...crn.kinetics import Kinetics, Rate
from .balls.eigenvalues import MAX_ROUTH, characteristic_polynomial, routh_column
from .balls.functions import ZERO, Real, UndefinedError
from .balls.interval_newton import Box, is_inside, tightened
from .elimination import Spend, unlimited
from .states.enclosure import SteadyStateEquations
from .states.laws import check_laws
from .states.rates import Rates
from .states.stability import jacobian_blocks

_NARROWNESS = (60, 150, 300, 550)
"""The interval's relative width is 2 to minus this. Routh's table loses about 12 bits in a row."""
_FIRST_STEP, _FARTHEST = fmpq(1, 2**30), fmpq(1, 100)
"""The secant method starts with this relative step, and gives up this far from the guess."""
_MAX_SECANT_STEPS = 12


class Crossing(NamedTuple):
    value: arb
    """A ball that holds the parameter's value at the Hopf point."""
    state: Box
    frequency: arb
    unstable_above: bool


class Family:
    """The steady states of a model along one key of `graph.parameters`, which may move the totals.

    `readers` are the ids whose values follow that parameter.
    """

    def __init__(
        self,
        kinetics: Kinetics,
        laws: Sequence[Vector],
        parameter: str,
        readers: Collection[str],
        spend: Spend = unlimited,
    ) -> None:
        assert kinetics.graph is not None
        self._graph, self._laws, self._parameter = kinetics.graph, laws, parameter
        self.value, self.spend = kinetics.graph.parameters[parameter], spend
        # The value of a rounded symbol is never used, so the laws are checked for all its values.
        symbols = {
            name: replace(s, rounded=True) if {*ids_in(s.formula or name)} & {*readers} else s
            for name, s in kinetics.symbols.items()
        }
        self._kinetics = replace(kinetics, symbols=symbols)

    def keeps_laws(self) -> bool:
        with suppress(VerificationError):
            check_laws(self._kinetics, [ConservedSum(law, None) for law in self._laws])
            return True
        return False

    def at(self, value: Real) -> SteadyStateEquations:
        parameters = {**self._graph.parameters, self._parameter: value}
        graph = replace(self._graph, parameters=parameters)  # type: ignore[arg-type]
        variables = self._kinetics.variables
        conserved = [x for x in variables if any(x in law for law in self._laws)]
        # The initial amounts are evaluated as if each were the rate of its variable.
        sources = replace(self._kinetics, rates=tuple(Rate(x, False, {x: 1}, x) for x in conserved))
        nodes = tuple(graph.initial_amounts[x] for x in conserved)
        rates = Rates(_with_graph(sources, replace(graph, rates=nodes)), self.spend)
        start = dict(zip(variables, rates.at([ZERO] * len(variables))[0], strict=True))
        sums = (
            ConservedSum(law, sum((n * start[x] for x, n in law.items()), ZERO))
            for law in self._laws
        )
        own_class = CompatibilityClass(tuple(sums), start, None)
        return SteadyStateEquations(_with_graph(self._kinetics, graph), own_class, self.spend)


def _with_graph(kinetics: Kinetics, graph: FormulaGraph) -> Kinetics:
    copy = replace(kinetics, reader=None)
    vars(copy)["graph"] = graph
    return copy


def proved_crossing(family: Family, guess: Sequence[float]) -> Crossing | None:
    """Return a Hopf point that is proved near the parameter's value and these positive amounts."""
    if len(guess) > MAX_ROUTH or not family.keeps_laws():
        return None
    value, state = family.value, list[Real](map(arb, guess))
    with suppress(UndefinedError):
        for bits in _NARROWNESS:
            with ctx.workprec(3 * bits + 100):
                value, state = _located(family, value, state, bits)
                if crossing := _crossing(family, value, state, bits):
                    return crossing
    return None


def _located(family: Family, value: fmpq, near: Box, bits: int) -> tuple[fmpq, list[Real]]:
    """Return a value and a state where the deciding entry is nearly zero. This only proposes."""
    step = value * (_FIRST_STEP if bits == _NARROWNESS[0] else _FIRST_STEP**2)
    state, before = _state_and_entry(family, value - step, near, bits)
    for _ in range(_MAX_SECANT_STEPS):
        state, entry = _state_and_entry(family, value, state, bits)
        if not (ratio := entry.mid() / (before.mid() - entry.mid())).is_finite():
            break
        step, before = (step * ratio).mid().fmpq(), entry
        if abs(step) < abs(value) / 2 ** (bits + 2):
            break
        if abs((value := value + step) / family.value - 1) > _FARTHEST:
            raise UndefinedError
    return value, list(state)


def _crossing(family: Family, value: fmpq, near: Box, bits: int) -> Crossing | None:
    ends = [value + side * abs(value) / 2**bits for side in (-1, 1)]
    interval = arb(ends[0]).union(arb(ends[1]))
    outer = [arb(x).mid() * arb(1, fmpq(1, 2 ** (2 * bits // 3))) for x in near]
    equations = family.at(interval)
    function = equations.on_face(outer)
    box = function and tightened(function, outer, family.spend)
    if not box or not all(x > 0 for x in box):
        return None
    column, determinant = _routh(equations, box)
    if not column or not all(entry > 0 for entry in (*column[:-1], determinant)):
        return None
    (first, below), (last, above) = (_state_and_entry(family, end, near, bits) for end in ends)
    if not (is_inside(first, outer) and is_inside(last, outer) and below * above < 0):
        return None
    return Crossing(interval, box, (determinant / column[-2]).sqrt(), bool(above < 0))


def _state_and_entry(family: Family, value: fmpq, near: Box, bits: int) -> tuple[Box, arb]:
    equations = family.at(value)
    state = equations.enclose(near, (), bits + bits // 2 + 20)
    if not state or not (column := _routh(equations, state)[0]):
        raise UndefinedError
    return state, column[-1]


def _routh(equations: SteadyStateEquations, box: Box) -> tuple[list[arb], arb]:
    """Return the column up to the deciding entry, or none of it, and the constant coefficient."""
    factors = (
        characteristic_polynomial(m, equations.spend) for m in jacobian_blocks(equations, box)
    )
    polynomial = prod(factors, start=arb_poly([1]))
    n, column = polynomial.degree(), routh_column(polynomial)
    return column[:n] if 2 <= n <= len(column) else [], polynomial[0]
