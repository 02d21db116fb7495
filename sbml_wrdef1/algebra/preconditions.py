"""What the shape of the equations takes for granted about the values of parameters."""

from flint import fmpq

from ..crn.formula import Formula, ids_in, show_formula
from ..crn.parameters import Coefficient, evaluate, least_powers, multiply_coefficients
from .constants import Constants
from .polynomials import ONE

_OPPOSITES = {"eq": "neq", "neq": "eq", "lt": "geq", "geq": "lt", "gt": "leq", "leq": "gt"}


class Preconditions:
    """The preconditions of one expansion. Few are ever shown, so formulas are made on demand."""

    def __init__(self, constants: Constants) -> None:
        self._constants = constants
        self._values: list[Coefficient] = []
        self._tests: list[Coefficient] = []
        self._statements: list[Formula] = []

    def use_value(self, coefficient: Coefficient) -> fmpq:
        """Return the coefficient's value, on which the equations now rest."""
        if any(coefficient):
            self._values.append(coefficient)
        return self._constants.settled_value(coefficient)

    def use_test(self, coefficient: Coefficient) -> None:
        """Let the equations rest on whether this coefficient is true."""
        if any(coefficient):
            self._tests.append(coefficient)

    def use_statement(self, statement: Formula) -> None:
        self._statements.append(statement)

    def pinned(self) -> list[str]:
        """Return the ids whose values are used as they are, except in terms that vanish."""
        symbols = self._constants.symbols
        used = [c for c in _distinct(self._values) if evaluate(c, symbols)] + self._tests
        formulas = [*map(self._constants.formula, used), *self._statements]
        return [id for formula in formulas for id in ids_in(formula)]

    def statements(self) -> list[Formula]:
        """Return each precondition once, without those that no parameter can change."""
        constants = self._constants
        found = [s for c in _distinct(self._values) for s in self._equalities(c)]
        for coefficient in _distinct(self._tests):
            found += _asserted(constants.statement(coefficient), bool(constants.value(coefficient)))
        found += self._statements
        return list({show_formula(s): s for s in found if any(ids_in(s))}.values())

    def _equalities(self, coefficient: Coefficient) -> list[Formula]:
        constants = self._constants
        symbols = constants.symbols
        if value := constants.value(coefficient):
            formula = constants.formula(coefficient)
            if not constants.is_rounded(coefficient):
                return [("eq", formula, value)]
            return [("eq", id, symbols[id].value) for id in ids_in(formula)]
        # A factor that is not zero today says nothing about why the coefficient vanishes.
        common = [(key, -n) for key, n in least_powers(coefficient) if symbols[key].value][:100]
        scale = 1 / abs(coefficient[min(coefficient)])
        coefficient = multiply_coefficients(coefficient, {tuple(common): scale})
        if len(coefficient) == 1:
            coefficient = {tuple((key, 1) for key, _ in product): ONE for product in coefficient}
        positive = {product: n for product, n in coefficient.items() if n > 0}
        negative = {product: -n for product, n in coefficient.items() if n < 0}
        sides = sorted([positive, negative], key=lambda side: (not any(side), sorted(side)))
        return [("eq", *map(constants.formula, sides))]


def _distinct(coefficients: list[Coefficient]) -> list[Coefficient]:
    return list({tuple([(p, str(n)) for p, n in c.items()]): c for c in coefficients}.values())


def _asserted(statement: Formula, truth: bool) -> list[Formula]:
    """Return statements that together say that this one is true, or that it is false."""
    match statement:
        case ("not", inner):
            return _asserted(inner, not truth)
        case (operator, *parts) if operator == ("and" if truth else "or"):
            return [s for part in parts for s in _asserted(part, truth)]
        case (str(operator), left, right) if not truth and operator in _OPPOSITES:
            return [(_OPPOSITES[operator], left, right)]
    return [statement if truth else ("not", statement)]
