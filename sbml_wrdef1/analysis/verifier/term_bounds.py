"""The equations as columns times terms that are never negative, with bounds on each elasticity."""

from collections.abc import Mapping
from fractions import Fraction
from math import inf, prod
from typing import NamedTuple, TypeAlias

from flint import fmpq

from ...crn.complexes import Complex, Number, Vector, add_multiple
from ...crn.kinetics import Expanded, Kinetics
from ...crn.parameters import Coefficient, Product, multiply_products
from ...crn.sign_proofs import PositiveTerms
from .checks import require

_Bounds: TypeAlias = Mapping[str, tuple[Fraction | float, Fraction | float]]
"""The least and the greatest elasticity in each variable. Both infinite: it may not be smooth."""

_ODD = ("tanh", "sinh", "arctan", "arcsinh")
ROUNDED_FROM = 10**9
"""An exponent with a larger denominator may stand for an irrational number."""


class Column(NamedTuple):
    change: Vector
    elasticities: _Bounds
    factors: frozenset[str]
    """The variables of which the term has a positive power."""
    monomial: Complex

    def signs(self, x: str) -> list[int]:
        """Return the signs that the term's derivative by x can have."""
        low, high = self.elasticities[x]
        return [-1] * (low < 0) + [1] * (high > 0)


def columns_of(terms: PositiveTerms) -> list[Column]:
    """Read the kinetics again. A term that may change its sign has a column for each sign."""
    kinetics = terms.kinetics
    used = kinetics.stand_ins_within(name for y in kinetics.terms or () for name, _ in y)
    reads_time = any(kinetics.stand_ins[name].operator in ("time", "delay") for name in used)
    require(kinetics.terms is not None and not reads_time, "the rates depend on the state alone")
    functions, columns = Functions(kinetics, terms.all_values), []
    for monomial, row in (kinetics.terms or {}).items():
        changes: dict[Product, dict[str, fmpq]] = {}
        for x, coefficient in row.items():
            for product, n in functions.sized(coefficient).items():
                key = multiply_products(product, terms.scales.get(x, ()))
                changes.setdefault(key, {})[x] = n
        sign, bounds = functions.of_monomial(monomial)
        factors = frozenset(x for x, n in monomial if n > 0)
        for change in changes.values():
            for s in [sign] if sign else [1, -1]:
                signed = {x: s * n for x, n in change.items()}
                columns.append(Column(signed, bounds, factors, monomial))
    return columns


def to_number(n: Number) -> Fraction | int:
    """Return it in a type that can be compared with infinity."""
    return n if isinstance(n, int) else Fraction(int(n.p), int(n.q))


class Functions:
    """The sign at positive states, or 0 if it may change, and the bounds of each factor."""

    def __init__(self, kinetics: Kinetics, all_values: bool) -> None:
        self._symbols, stated = kinetics.symbols, set(kinetics.preconditions)
        self.has_rounding = any(symbol.rounded for symbol in self._symbols.values())
        self._unknown = {
            name
            for name, s in self._symbols.items()
            if s.rounded or (all_values and ("eq", s.formula or name, s.value) not in stated)
        }
        self._factors: dict[str, tuple[int, _Bounds]] = {
            x: (1, {x: (1, 1)}) for x in kinetics.variables
        }
        for name in kinetics.stand_ins_within(x for y in kinetics.terms or () for x, _ in y):
            self._factors[name] = self._of_stand_in(*kinetics.stand_ins[name])

    def sized(self, coefficient: Coefficient) -> dict[Product, fmpq]:
        """Return the multiplier of the absolute value of each product of unknown constants."""
        total: dict[Product, fmpq] = {}
        for product, n in coefficient.items():
            values = [(s in self._unknown, self._symbols[s].value, k) for s, k in product]
            if all(value for _, value, _ in values):
                known = ((v / abs(v) if is_unknown else v) ** k for is_unknown, v, k in values)
                key = tuple(power for power in product if power[0] in self._unknown)
                add_multiple(total, 1, {key: prod(known, start=n)})
        return total

    def of_monomial(self, monomial: Complex) -> tuple[int, _Bounds]:
        sign, total = 1, dict[str, tuple[Fraction | float, Fraction | float]]()
        for name, n in monomial:
            own_sign, bounds = self._factors[name]
            sign *= own_sign if own_sign >= 0 else (-1) ** abs(int(n)) * (n == int(n))
            for x, (low, high) in self._raised(bounds, n).items():
                before = total.get(x, (0, 0))
                total[x] = before[0] + low, before[1] + high
        return sign, total

    def sign(self, expanded: Expanded) -> int:
        """Return the sign that all terms of a sum have, or 0."""
        return _common_sign(self._terms(expanded))

    def _raised(self, bounds: _Bounds, n: Number) -> _Bounds:
        if self.has_rounding and fmpq(n).q > ROUNDED_FROM:
            return _monotone([(1 if n > 0 else -1, bounds)])
        return _times(bounds, to_number(n))

    def _terms(self, expanded: Expanded) -> list[tuple[int, _Bounds]]:
        return [
            (sign if n > 0 else -sign, bounds)
            for monomial, coefficient in expanded.items()
            for sign, bounds in [self.of_monomial(monomial)]
            for n in self.sized(coefficient).values()
        ]

    def _of_stand_in(self, operator: str, arguments: tuple[Expanded, ...]) -> tuple[int, _Bounds]:
        parts = [self._terms(argument) for argument in arguments]
        signs = [_common_sign(terms) for terms in parts]
        if operator == "exp":
            return 1, _monotone(parts[0])
        if operator in ("sum", "abs", *_ODD) and signs[0]:
            mean = _hull([bounds for _, bounds in parts[0]])
            bounds = _monotone([(1, mean)]) if operator in _ODD else mean
            return 1 if operator == "abs" else signs[0], bounds
        anyhow = {x: (-inf, inf) for terms in parts for _, bounds in terms for x in bounds}
        if operator == "power" and signs[0] > 0:
            if [(y, list(c)) for y, c in arguments[1].items()] == [((), [()])]:
                return 1, self._raised(_hull([b for _, b in parts[0]]), arguments[1][()][()])
            return 1, anyhow
        values = signs[::2] if operator == "piecewise" else signs
        return int(operator in ("min", "max", "piecewise") and min(values) > 0), anyhow


def _common_sign(terms: list[tuple[int, _Bounds]]) -> int:
    signs = {sign for sign, _ in terms}
    return signs.pop() if len(signs) == 1 else 0


def _times(bounds: _Bounds, n: Fraction | int) -> _Bounds:
    return {x: (min(n * a, n * b), max(n * a, n * b)) for x, (a, b) in bounds.items() if n}


def _hull(parts: list[_Bounds]) -> _Bounds:
    ends = {x: [n for other in parts for n in other.get(x, (0,))] for part in parts for x in part}
    return {x: (min(numbers), max(numbers)) for x, numbers in ends.items()}


def _monotone(terms: list[tuple[int, _Bounds]]) -> _Bounds:
    """Return the bounds of a positive function that rises with the sum of these signed terms."""
    hull = _hull(
        [_times(bounds, s) for sign, bounds in terms for s in ([sign] if sign else [1, -1])]
    )
    return {x: (-inf if low < 0 else 0, inf if high > 0 else 0) for x, (low, high) in hull.items()}
