"""The parameter values that a claim is about: the current ones, or all with the same signs."""

from flint import fmpq

from ...algebra.effort import Effort
from ...algebra.signs import is_always_positive
from ...crn.complexes import add_multiple
from ...crn.formula import Formula, ids_in
from ...crn.kinetics import Kinetics
from ...crn.parameters import Coefficient, Product, evaluate

MARGIN = fmpq(1, 10**9)
"""A rounded difference that is smaller than this part of its terms has no certain sign."""


_STEPS_PER_PRODUCT = 12
"""This also pays for the work that follows on each term, which is in proportion to it."""


class UnreadableError(Exception):
    """The kinetics have a part about which nothing can be said with certainty."""


class ParameterRange:
    """Splits coefficients into exact numbers and positive constants of unknown size.

    A rounded symbol is such a constant even at the current values, so no claim rests on rounding.
    """

    def __init__(self, kinetics: Kinetics, effort: Effort, *, all_values: bool) -> None:
        self.symbols, self.all_values, self._effort = kinetics.symbols, all_values, effort
        self.has_rounding = any(symbol.rounded for symbol in self.symbols.values())
        self._held = held_symbols(kinetics) if all_values else set()
        self._signs: dict[str, int] = {}

    def split(self, coefficient: Coefficient) -> dict[Product, fmpq]:
        """Return the multiplier of each |product| in a coefficient."""
        self._effort.spend(_STEPS_PER_PRODUCT * len(coefficient))
        total: dict[Product, fmpq] = {}
        for product, n in coefficient.items():
            if zero := next((s for s, _ in product if not self.symbols[s].value), None):
                self._sign(zero)
                continue
            unknown = []
            for name, k in product:
                symbol = self.symbols[name]
                if symbol.rounded or (self.all_values and name not in self._held):
                    unknown.append((name, k))
                    n = -n if self._sign(name) < 0 and k % 2 else n
                else:
                    n = n * symbol.value**k
            add_multiple(total, 1, {tuple(unknown): n})
        return total

    def compare_with_one(self, coefficient: Coefficient) -> int:
        """Return the sign of coefficient − 1, or 0 if it is not the same over the whole range."""
        formulas = [self.symbols[s].formula or s for product in coefficient for s, _ in product]
        if self.all_values and any(any(ids_in(formula)) for formula in formulas):
            return 0
        excess = evaluate(coefficient, self.symbols) - 1
        return 0 if len(coefficient) > 1 or abs(excess) < MARGIN else 1 if excess > 0 else -1

    def is_rounded(self, number: int | fmpq) -> bool:
        """Tell whether an exponent or a stoichiometry may stand for an irrational number."""
        return self.has_rounding and isinstance(number, fmpq) and number.q > 10**9

    def conditions(self) -> list[Formula]:
        """Return the signs that were used, except those that positive parameters imply."""
        found: list[Formula] = []
        for name, sign in sorted(self._signs.items()):
            formula = self.symbols[name].formula or name
            if any(ids_in(formula)) and not is_always_positive(_alone(name), self.symbols):
                found.append((("eq", "gt", "lt")[sign], formula, fmpq(0)))
        return found

    def _sign(self, name: str) -> int:
        if name not in self._signs:
            symbol = self.symbols[name]
            if symbol.rounded:
                terms = (symbol.expansion or {}).items()
                size = sum([abs(evaluate({p: n}, self.symbols)) for p, n in terms], fmpq(0))
                if abs(symbol.value) <= MARGIN * size:
                    raise UnreadableError
            self._signs[name] = (symbol.value > 0) - (symbol.value < 0)
        return self._signs[name]


def held_symbols(kinetics: Kinetics) -> set[str]:
    """Return the symbols that a precondition holds at their values, such as exponents."""
    stated = set(kinetics.preconditions)
    symbols = kinetics.symbols.items() if stated else ()
    return {name for name, s in symbols if ("eq", s.formula or name, s.value) in stated}


def _alone(name: str) -> Coefficient:
    return {((name, 1),): fmpq(1)}
