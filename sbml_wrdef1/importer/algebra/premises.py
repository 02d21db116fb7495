"""What the shape of the equations takes for granted about the values of parameters."""

from flint import fmpq

from ...crn.formula import Formula, ids_in, show_formula
from ...crn.parameters import Form, least_powers, multiply_forms
from .constants import Constants
from .polynomials import ONE

_OPPOSITES = {"eq": "neq", "neq": "eq", "lt": "geq", "geq": "lt", "gt": "leq", "leq": "gt"}


class Premises:
    """Collects facts cheaply, since most models that have any turn out not to be polynomial."""

    def __init__(self, constants: Constants) -> None:
        self._constants = constants
        self._values: list[Form] = []
        self._tests: list[Form] = []
        self._statements: list[Formula] = []

    def use_value(self, form: Form) -> fmpq:
        """The form's value, on which the equations now rest."""
        if any(form):
            self._values.append(form)
        return self._constants.settled_value(form)

    def use_test(self, form: Form) -> None:
        """Let the equations rest on whether this form is true."""
        if any(form):
            self._tests.append(form)

    def use_statement(self, statement: Formula) -> None:
        self._statements.append(statement)

    def statements(self) -> list[Formula]:
        """Each premise once, without those that no parameter can change."""
        constants = self._constants
        found = [s for form in _distinct(self._values) for s in self._equalities(form)]
        for form in _distinct(self._tests):
            found += _asserted(constants.statement(form), bool(constants.value(form)))
        found += self._statements
        return list({show_formula(s): s for s in found if any(ids_in(s))}.values())

    def _equalities(self, form: Form) -> list[Formula]:
        constants = self._constants
        symbols = constants.symbols
        if value := constants.value(form):
            formula = constants.formula(form)
            if not constants.is_rounded(form):
                return [("eq", formula, value)]
            return [("eq", id, symbols[id].value) for id in ids_in(formula)]
        # A factor that is not zero today says nothing about why the form vanishes.
        common = [(key, -n) for key, n in least_powers(form) if symbols[key].value][:100]
        scale = 1 / abs(form[min(form)])
        form = multiply_forms(form, {tuple(common): scale})
        if len(form) == 1:
            form = {tuple((key, 1) for key, _ in product): ONE for product in form}
        gains = {product: n for product, n in form.items() if n > 0}
        losses = {product: -n for product, n in form.items() if n < 0}
        sides = sorted([gains, losses], key=lambda side: (not any(side), sorted(side)))
        return [("eq", *map(constants.formula, sides))]


def _distinct(forms: list[Form]) -> list[Form]:
    return list({tuple([(p, str(n)) for p, n in form.items()]): form for form in forms}.values())


def _asserted(statement: Formula, truth: bool) -> list[Formula]:
    """Statements that together say that this one is true, or that it is false."""
    match statement:
        case ("not", inner):
            return _asserted(inner, not truth)
        case (operator, *parts) if operator == ("and" if truth else "or"):
            return [s for part in parts for s in _asserted(part, truth)]
        case (str(operator), left, right) if not truth and operator in _OPPOSITES:
            return [(_OPPOSITES[operator], left, right)]
    return [statement if truth else ("not", statement)]
