"""The symbols of a system: the model's constants, and the expressions in them that stay whole."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import cycle

from flint import arb, ctx, fmpq

from ..crn.formula import Formula
from ..crn.limits import MAX_NESTING, MAX_TERMS
from ..crn.notation import show_monomial, show_sum
from ..crn.parameters import Coefficient, Product, Symbol, as_formula, inverse
from .decimals import MAX_BITS, bounded
from .effort import Effort
from .faults import division_by_zero, too_deep, too_many_digits
from .functions import CONNECTIVES, PRECISION, RELATIONS, function_value, rounded
from .polynomials import ONE, too_many_terms
from .signs import is_always_positive, is_never_negative


def literal(coefficient: Coefficient) -> fmpq | None:
    """Return the number that a coefficient is, or None if it has a symbol."""
    return None if any(coefficient) else coefficient.get((), fmpq(0))


def number_coefficient(value: fmpq) -> Coefficient:
    """Return the coefficient that is this number."""
    return {(): value} if value else {}


class Constants:
    """A table of symbols that grows as formulas are expanded."""

    def __init__(self, effort: Effort) -> None:
        self.symbols: dict[str, Symbol] = {}
        self.radicals: dict[str, tuple[Coefficient, fmpq]] = {}
        """The base and the exponent of each rounded power whose exponent is a number."""
        self._effort = effort
        self._balls: dict[str, arb] = {}
        """Where each rounded symbol truly lies, so that `exp(ln(2))` is rounded only once."""
        self._depths: dict[str, int] = {}
        self._names: dict[str, str] = {}
        """The id of the rule that stands for a sum, by the key that the sum would have."""
        self._tests: dict[str, Formula] = {}
        """The statement behind each symbol that is a truth value, 1 or 0."""

    def define(self, id: str, value: fmpq) -> None:
        self.symbols[id] = Symbol(value)

    def define_as(self, id: str, coefficient: Coefficient, table: "Constants") -> None:
        """Give an id the value that a coefficient has in some table."""
        precise = table._precise(coefficient)
        if isinstance(precise, arb):
            self._balls[id] = precise
        value = table.value(coefficient)
        signed = table._may_lose_sign(coefficient)
        self.symbols[id] = Symbol(
            value, rounded=id in self._balls, signed=signed, bounds=_bounds(precise)
        )

    def named(self, id: str, coefficient: Coefficient) -> Coefficient:
        """Return the coefficient as one symbol, named after the rule that computes it."""
        precise, value = self._precise(coefficient), self.value(coefficient)
        symbol = Symbol(
            value, id, coefficient, isinstance(precise, arb), self._may_lose_sign(coefficient)
        )
        self._add(id, symbol, precise, [coefficient])
        self._names.setdefault(f"({self._text(coefficient)})", id)
        return {((id, 1),): ONE}

    def is_rational(self, operator: str, arguments: Sequence[Coefficient]) -> bool:
        """Tell whether a function of these constants is known to have a rational value."""
        return isinstance(function_value(operator, [self._precise(c) for c in arguments]), fmpq)

    def value(self, coefficient: Coefficient) -> fmpq:
        """Do as `evaluate` does, but raise `Fault` before a number grows too large."""
        total = fmpq(0)
        for product, term in coefficient.items():
            self.check(product, term)
            for key, n in product:
                value = self.symbols[key].value
                term = term * value if n == 1 else term * value**n
            total = bounded(total + term)
        self._effort.spend(len(coefficient) // 2)
        return total

    def check(self, product: Product, multiplier: fmpq) -> None:
        """Raise `Fault` if the value of this term would take too long to compute."""
        bits = multiplier.height_bits()
        for key, n in product:
            bits += abs(n) * (self.symbols[key].value.height_bits() - 1 or 1)
        if bits > 1_000:
            if bits > 4 * MAX_BITS:
                raise too_many_digits()
            self._effort.spend(bits // 200)

    def settled_value(self, coefficient: Coefficient) -> fmpq:
        """Return the value, rounded once as a whole, so that `ln(8)/ln(2)` is 3."""
        precise = self._precise(coefficient)
        return rounded(precise) if isinstance(precise, arb) else precise

    @property
    def has_rounding(self) -> bool:
        return bool(self._balls)

    def vanishes_unrounded(self, coefficient: Coefficient) -> bool:
        """Tell whether all of its value is rounding error, as with `ln(4) - 2*ln(2)`."""
        if len(coefficient) < 2 or not self.is_rounded(coefficient) or not self.value(coefficient):
            return False
        precise = self._precise(coefficient)
        return isinstance(precise, arb) and precise.contains(0)

    def is_rounded(self, coefficient: Coefficient) -> bool:
        return any(key in self._balls for product in coefficient for key, _ in product)

    def formula(self, coefficient: Coefficient) -> Formula:
        return as_formula(coefficient, self.symbols)

    def statement(self, coefficient: Coefficient) -> Formula:
        """Return the statement that a coefficient, taken as a truth value, is true."""
        match list(coefficient.items()):
            case [(((key, 1),), _)] if key in self._tests:
                return self._tests[key]
        if (value := literal(coefficient)) is not None:
            return ("true",) if value else ("false",)
        return ("neq", self.formula(coefficient), fmpq(0))

    def whole(self, coefficient: Coefficient) -> Coefficient:
        """Return the coefficient as at most one term: a sum becomes a symbol of its own."""
        if len(coefficient) < 2:
            return coefficient
        key = f"({self._text(coefficient)})"
        key = self._names.get(key, key)
        if key not in self.symbols:
            precise, value = self._precise(coefficient), self.value(coefficient)
            symbol = Symbol(value, self.formula(coefficient), coefficient, isinstance(precise, arb))
            self._add(key, symbol, precise, [coefficient])
        return {((key, 1),): ONE}

    def reciprocal(self, coefficient: Coefficient) -> Coefficient:
        """Return 1/coefficient as one term. Raises `Fault` if it is zero today."""
        precise = self._precise(coefficient)
        if not self.value(coefficient) or (isinstance(precise, arb) and precise.contains(0)):
            raise division_by_zero()
        return _inverse(self.whole(coefficient))

    def power(self, base: Coefficient, exponent: Coefficient) -> Coefficient:
        """Return a power that cannot be multiplied out.

        Of a^e, (1/a)^e and a^-e only the first is a symbol, so that they cancel exactly.
        """
        if base == {(): ONE}:
            return base
        if self.value(base):
            if exponent and all(n < 0 for n in exponent.values()):
                return self.reciprocal(self.power(base, {p: -n for p, n in exponent.items()}))
            [(product, n), *others] = base.items()
            if not others and (product[0][1] < 0 if product else abs(n) < 1):
                return self.reciprocal(self.power(_inverse(base), exponent))
        result = self.apply("power", [base, exponent])
        if (fraction := literal(exponent)) is not None and self.is_rounded(result):
            [((key, _),)] = result
            self.radicals[key] = base, fraction
        return result

    def apply(self, operator: str, arguments: Sequence[Coefficient]) -> Coefficient:
        """Return a function of constants. A truth value is 1 or 0."""
        key = self._key(operator, arguments)
        if key in self.symbols:
            return {((key, 1),): ONE}
        precise = function_value(operator, [self._precise(c) for c in arguments])
        if isinstance(precise, fmpq) and not any(map(any, arguments)):
            self._effort.spend(precise.height_bits() // 200)
            return number_coefficient(precise)
        show = self.statement if operator in CONNECTIVES else self.formula
        formula: Formula = (operator, *map(show, arguments))
        if operator in CONNECTIVES or operator in RELATIONS:
            self._tests[key] = formula
            formula = ("piecewise", ONE, formula, fmpq(0))
        if isinstance(precise, arb):
            bits = max([self.value(a).height_bits() for a in arguments], default=0)
            self._effort.spend(20 + bits // 8)
            symbol = Symbol(rounded(precise), formula, rounded=True)
        else:
            symbol = Symbol(precise, formula)
        self._add(key, symbol, precise, arguments)
        return {((key, 1),): ONE}

    def piecewise(self, arguments: Sequence[Coefficient], chosen: Coefficient) -> Coefficient:
        """Return a piecewise constant, whose tests pick `chosen` at the current values."""
        key = self._key("piecewise", arguments)
        if key not in self.symbols:
            parts = [show(a) for show, a in zip(cycle([self.formula, self.statement]), arguments)]
            formula = ("piecewise", *parts)
            symbol = Symbol(self.value(chosen), formula, rounded=self.is_rounded(chosen))
            self._add(key, symbol, self._precise(chosen), arguments)
        return {((key, 1),): ONE}

    def _may_lose_sign(self, coefficient: Coefficient) -> bool:
        keeps_sign = is_always_positive if self.value(coefficient) else is_never_negative
        return any(coefficient) and not keeps_sign(coefficient, self.symbols)

    def _add(
        self, key: str, symbol: Symbol, precise: fmpq | arb, parts: Sequence[Coefficient]
    ) -> None:
        inner = [self._depths.get(k, 0) for c in parts for product in c for k, _ in product]
        depth = 1 + max(inner, default=0) + any(len(c) > 1 for c in parts)
        if depth > MAX_NESTING:
            raise too_deep()
        self._depths[key] = depth
        self.symbols[key] = symbol
        if isinstance(precise, arb):
            self.symbols[key] = replace(symbol, bounds=_bounds(precise))
            self._balls[key] = precise

    def _precise(self, coefficient: Coefficient) -> fmpq | arb:
        """Return the exact value, or a ball around the true value if a symbol is rounded."""
        value = self.value(coefficient)
        if not self._balls or not self.is_rounded(coefficient):
            return value
        with ctx.workprec(PRECISION):
            total = arb(0)
            for product, n in coefficient.items():
                term = arb(n)
                for key, exponent in product:
                    ball = arb(self._balls.get(key, self.symbols[key].value))
                    # In arb, any power of a ball around zero is NaN.
                    is_zero = exponent > 0 and ball.contains(0)
                    term *= arb(0, ball.abs_upper() ** exponent) if is_zero else ball**exponent
                total += term
        return total

    def _key(self, operator: str, arguments: Sequence[Coefficient]) -> str:
        self._effort.spend(10)
        return f"{operator}({', '.join([self._text(c) for c in arguments])})"

    def _text(self, coefficient: Coefficient) -> str:
        """Return a text that only equal coefficients share. Its limit bounds the formula too."""
        length = sum([len(key) + 4 for product in coefficient for key, _ in product])
        if length > 4 * MAX_TERMS:
            raise too_many_terms()
        self._effort.spend(2 * len(coefficient) + length // 20)
        return show_sum([(n, show_monomial(product)) for product, n in sorted(coefficient.items())])


def _bounds(precise: fmpq | arb) -> tuple[fmpq, fmpq] | None:
    if not isinstance(precise, arb) or not precise.is_finite():
        return None
    with ctx.workprec(PRECISION):
        return precise.lower().fmpq(), precise.upper().fmpq()


def _inverse(term: Coefficient) -> Coefficient:
    return {inverse(product): n if n is ONE else 1 / n for product, n in term.items()}
