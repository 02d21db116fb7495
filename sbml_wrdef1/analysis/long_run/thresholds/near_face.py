"""The terms of the equations, to first order in some absent variables, as rational functions."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from flint import arb, fmpq

from ....algebra.effort import Effort
from ....algebra.functions import function_value, rounded
from ....algebra.quotients import Field, Quotient
from ....crn.complexes import Complex, Number
from ....crn.kinetics import Expanded, Kinetics
from ....crn.parameters import Coefficient

_SLOPE_ONE_AT_ZERO = ("sin", "tan", "sinh", "tanh", "arcsin", "arctan", "arcsinh")


class NoFormulaError(ArithmeticError):
    """A term has no derivative on the face, or is no rational function where it must be."""


class Linear(NamedTuple):
    """A function's value where the absent variables are zero, and its derivative by each."""

    value: Quotient
    slopes: Mapping[str, Quotient] = {}


class Constants:
    """A field for some kinetics, with their symbols in it and room for so many more generators."""

    def __init__(self, kinetics: Kinetics, spare: int, effort: Effort) -> None:
        self._symbols, self._known = kinetics.symbols, dict[str, Quotient]()
        self.field = Field(len(kinetics.symbols) + spare, effort)
        self.zeros: dict[str, None] = {}
        """The symbols that were left out because they are zero today."""

    def of(self, coefficient: Coefficient) -> Quotient:
        total = self.field.of(0)
        for product, n in coefficient.items():
            term = self.field.of(n)
            for name, k in product:
                term *= self._symbol(name) ** k
            total += term
        return total

    def _symbol(self, name: str) -> Quotient:
        if name not in self._known:
            symbol, field = self._symbols[name], self.field
            if not symbol.value:
                self.zeros[name], self._known[name] = None, field.of(0)
            elif symbol.expansion and not symbol.is_rule:
                self._known[name] = self.of(symbol.expansion)
            else:
                place = field.generator(symbol.formula or name, symbol.value)
                self._known[name] = field.of(field.ring.gen(place))
        return self._known[name]


class NearFace:
    """The terms at one state. A part that is not rational is a generator, if there are `atoms`."""

    def __init__(
        self,
        kinetics: Kinetics,
        constants: Constants,
        absent: Collection[str],
        state: Mapping[str, Quotient],
        atoms: int = 0,
    ) -> None:
        self._stand_ins, self._constants, self._atoms = kinetics.stand_ins, constants, atoms
        self._field, self.variables = constants.field, {*state, *absent}
        self._known = {x: Linear(value) for x, value in state.items()}
        self._known |= {x: Linear(self._field.of(0), {x: self._field.of(1)}) for x in absent}
        self._powers: dict[tuple[str, Number], Linear] = {}

    def monomial(self, monomial: Complex) -> Linear:
        total = Linear(self._field.of(1))
        for name, n in monomial:
            if (name, n) not in self._powers:
                self._powers[name, n] = self._power(self._factor(name), n)
            factor = self._powers[name, n]
            slopes = _added(
                _scaled(total.slopes, factor.value), _scaled(factor.slopes, total.value)
            )
            total = Linear(total.value * factor.value, slopes)
        return total

    def total(self, expanded: Expanded) -> Linear:
        total = Linear(self._field.of(0))
        for monomial, coefficient in expanded.items():
            if size := self._constants.of(coefficient):
                term = self.monomial(monomial)
                slopes = _added(total.slopes, _scaled(term.slopes, size))
                total = Linear(total.value + size * term.value, slopes)
        return total

    def _factor(self, name: str) -> Linear:
        if name not in self._known:
            operator, arguments = self._stand_ins[name]
            self._known[name] = self._function(operator, list(map(self.total, arguments)))
        return self._known[name]

    def _function(self, operator: str, arguments: list[Linear]) -> Linear:
        first = arguments[0] if arguments else Linear(self._field.of(0))
        if operator == "sum" or (operator in _SLOPE_ONE_AT_ZERO and not first.value):
            return first
        if operator == "power" and arguments[1].value.is_number and not arguments[1].slopes:
            return self._power(first, arguments[1].value.value)
        value = self._atom(operator, [argument.value for argument in arguments])
        if operator == "exp":
            return Linear(value, _scaled(first.slopes, value))
        if operator == "ln":
            return Linear(value, _scaled(first.slopes, first.value**-1))
        if any(argument.slopes for argument in arguments):
            raise NoFormulaError
        return Linear(value)

    def _power(self, base: Linear, n: Number) -> Linear:
        exponent = self._field.of(n)
        if n == 1:
            return base
        if not base.value:
            if n < 1:
                raise NoFormulaError
            return Linear(base.value)
        is_whole = fmpq(n).q == 1
        value = base.value ** int(n) if is_whole else self._atom("power", [base.value, exponent])
        return Linear(value, base.slopes and _scaled(base.slopes, exponent * value / base.value))

    def _atom(self, operator: str, arguments: list[Quotient]) -> Quotient:
        are_numbers = all(argument.is_number for argument in arguments)
        if not (are_numbers or self._atoms) or operator == "piecewise":
            raise NoFormulaError
        value = function_value(operator, [argument.value for argument in arguments])
        if are_numbers and isinstance(value, fmpq):
            return self._field.of(value)
        formulas = [f for argument in arguments if (f := argument.formula()) is not None]
        if len(formulas) < len(arguments) or not self._atoms:
            raise NoFormulaError
        self._atoms -= 1
        number = rounded(value) if isinstance(value, arb) else value
        return self._field.of(
            self._field.ring.gen(self._field.generator((operator, *formulas), number))
        )


def _scaled(slopes: Mapping[str, Quotient], factor: Quotient) -> dict[str, Quotient]:
    return {x: slope * factor for x, slope in slopes.items()} if factor else {}


def _added(left: Mapping[str, Quotient], right: Mapping[str, Quotient]) -> dict[str, Quotient]:
    total = {**left, **{x: left[x] + slope if x in left else slope for x, slope in right.items()}}
    return {x: slope for x, slope in total.items() if slope}
