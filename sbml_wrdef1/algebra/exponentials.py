"""Exponentials, powers and logarithms of constants, split so that their identities stay exact.

If exp(a + b) were rounded apart from exp(a) and exp(b), it would differ from their product. So
only the exponential of a single term is a symbol, and likewise the logarithm of a single factor.
"""

from dataclasses import dataclass, field
from functools import reduce
from math import log
from typing import TypeAlias

from flint import fmpq

from ..crn.complexes import add_multiple
from ..crn.parameters import Coefficient, Product, multiply_coefficients
from .constants import Constants, literal
from .polynomials import ONE
from .signs import is_always_positive

Base: TypeAlias = str | fmpq | None
"""A symbol, a number above 1, or None for e."""

_MAX_TERMS = 16
_MAX_MULTIPLE = 12
_MAX_LOGARITHM = 600
"""Past this, a simulator's doubles could overflow in the factors though not in their product."""


@dataclass
class ExponentUnits:
    """Of exp(G/2) and exp(G), only the first may be a symbol, whichever comes first."""

    units: dict[tuple[Base, Product], fmpq] = field(default_factory=dict)
    refined: bool = False
    """Whether a unit was divided after its use, so that the expansion must be repeated."""

    def unit(self, base: Base, product: Product, multiplier: fmpq) -> fmpq:
        """Return a positive number of which the multiplier is a small whole multiple."""
        known = self.units.setdefault((base, product), abs(multiplier))
        common = known.gcd(multiplier)
        if max(known, abs(multiplier)) > _MAX_MULTIPLE * common:
            return abs(multiplier)
        self.refined |= common != known
        self.units[base, product] = common
        return common


class Exponentials:
    """Makes the symbols for exponentials and logarithms, and remembers what each stands for."""

    def __init__(self, constants: Constants, units: ExponentUnits) -> None:
        self._constants, self._units = constants, units
        self._powers: dict[str, tuple[Base, Coefficient]] = {}
        self._logarithms: dict[str, tuple[Base, Coefficient]] = {}

    def apply(self, operator: str, arguments: list[Coefficient]) -> Coefficient:
        """Return a function of constants, like `Constants.apply`."""
        split = None
        match operator, arguments:
            case "exponentiale", []:
                whole = self._constants.apply(operator, arguments)
                self._remember(self._powers, whole, None, {(): ONE})
                return whole
            case "exp", [exponent] if self._constants.value(exponent):
                split = self._product([(None, exponent)])
            case "ln", [x]:
                split = self._logarithm(None, x)
            case "log", [given, x] if (base := literal(given)) is not None and base > 1:
                split = self._logarithm(base, x)
        return self._constants.apply(operator, arguments) if split is None else split

    def power(self, base: Coefficient, exponent: Coefficient) -> Coefficient:
        """Return a power that cannot be multiplied out, like `Constants.power`."""
        constants, split = self._constants, None
        factors = self._factors(base)
        has_power = any(key in self._powers for product in base for key, _ in product)
        is_radical = literal(exponent) is not None and not has_power
        if factors and not is_radical and not constants.is_rational("power", [base, exponent]):
            split = self._product([(b, multiply_coefficients(e, exponent)) for b, e in factors])
        return constants.power(base, exponent) if split is None else split

    def _factors(self, x: Coefficient) -> list[tuple[Base, Coefficient]] | None:
        """Return the bases and exponents of a term whose factors are all positive."""
        if len(x) != 1:
            return None
        [(product, n)] = x.items()
        symbols = self._constants.symbols
        if n < 0 or not all(is_always_positive({((s, 1),): ONE}, symbols) for s, _ in product):
            return None
        factors: list[tuple[Base, Coefficient]] = []
        if n != 1:
            root, degree = _as_power(max(n, 1 / n))
            factors.append((root, {(): fmpq(degree if n > 1 else -degree)}))
        for key, k in product:
            base, exponent = self._powers.get(key, (key, {(): ONE}))
            factors.append((base, {p: k * m for p, m in exponent.items()}))
        return factors

    def _product(self, powers: list[tuple[Base, Coefficient]]) -> Coefficient | None:
        terms = [(base, p, n) for base, exponent in powers for p, n in sorted(exponent.items())]
        sizes = (abs(self._constants.value({p: n})) * self._size(base) for base, p, n in terms)
        if len(terms) > _MAX_TERMS or sum(sizes, fmpq(0)) > _MAX_LOGARITHM:
            return None
        factors = [self._term_power(*term) for term in terms]
        one: Coefficient = {(): ONE}
        return reduce(multiply_coefficients, factors, one)

    def _size(self, base: Base) -> int:
        """Return a bound on the base's natural logarithm, whatever its sign."""
        if base is None:
            return 1
        value = self._constants.symbols[base].value if isinstance(base, str) else base
        return 1 + int(abs(log(int(value.p)) - log(int(value.q))))

    def _term_power(self, base: Base, product: Product, n: fmpq) -> Coefficient:
        constants = self._constants
        for key, k in product:
            if k == 1 and key in self._logarithms and self._logarithms[key][0] == base:
                rest = tuple(power for power in product if power[0] != key)
                return self._plain_power(self._logarithms[key][1], {rest: n})
        if base is not None and not product:
            return self._plain_power(_as_coefficient(base), {(): n})
        unit = self._units.unit(base, product, n)
        if base is None:
            symbol = constants.apply("exp", [{product: unit}])
        else:
            symbol = constants.apply("power", [_as_coefficient(base), {product: unit}])
        self._remember(self._powers, symbol, base, {product: unit})
        return _whole_power(symbol, int((n / unit).p))

    def _plain_power(self, term: Coefficient, exponent: Coefficient) -> Coefficient:
        n = literal(exponent)
        if n is not None and n.q == 1 and abs(n) <= _MAX_LOGARITHM:
            return _whole_power(term, int(n.p))
        return self.power(term, exponent)

    def _logarithm(self, base: fmpq | None, x: Coefficient) -> Coefficient | None:
        constants = self._constants
        operator, given = ("ln", []) if base is None else ("log", [_as_coefficient(base)])
        factors = self._factors(x)
        # Near 1, the logarithms of the factors would cancel and leave only their rounding.
        if not factors or abs(constants.value(x) - 1) < fmpq(1, 1000):
            return None
        has_power = any(key in self._powers for product in x for key, _ in product)
        if not has_power and constants.is_rational(operator, [*given, x]):
            return None
        total: dict[Product, fmpq] = {}
        for factor, exponent in factors:
            if factor != base:
                inner = constants.apply("exp", [{(): ONE}]) if factor is None else None
                inner = inner or _as_coefficient(factor or ONE)
                symbol = constants.apply(operator, [*given, inner])
                self._remember(self._logarithms, symbol, base, inner)
                exponent = multiply_coefficients(exponent, symbol)
            add_multiple(total, 1, exponent)
        return total

    @staticmethod
    def _remember(
        table: dict[str, tuple[Base, Coefficient]], symbol: Coefficient, base: Base, x: Coefficient
    ) -> None:
        for product in symbol:
            for key, _ in product:
                table[key] = base, x


def _as_coefficient(base: str | fmpq) -> Coefficient:
    return {((base, 1),): ONE} if isinstance(base, str) else {(): base}


def _whole_power(term: Coefficient, k: int) -> Coefficient:
    return {tuple((key, m * k) for key, m in product): n**k for product, n in term.items()}


def _as_power(number: fmpq) -> tuple[fmpq, int]:
    """Return the least root of a number above 1 that is rational, with its degree: 8 is 2³."""
    for degree in range(min(number.height_bits(), 64), 1, -1):
        root = fmpq(number.p.root(degree), number.q.root(degree))
        if root**degree == number:
            return root, degree
    return number, 1
