"""Bounds on a term up to constant factors, as quotients of sums of monomials with coefficient 1."""

from collections.abc import Callable, Iterable
from functools import reduce
from typing import NamedTuple, TypeAlias

from flint import fmpq

from ...crn.complexes import Complex, Number, difference, make_complex
from ...crn.errors import LimitError
from ...crn.kinetics import Expanded
from ...crn.persistence import SMALL_POWER, Region
from ...crn.sign_proofs import PositiveTerms
from ...crn.time_limit import check_time_limit
from .term_bounds import ROUNDED_FROM, Functions

_Sum: TypeAlias = frozenset[Complex]
Quotient: TypeAlias = tuple[_Sum, _Sum] | None
"""A numerator and a denominator. None stands for no bound."""

_MAX_MONOMIALS = 600
"""A longer sum takes too long to shorten, so what rests on it is not decided."""


def power_of(x: str, n: Number) -> Quotient:
    return frozenset([make_complex({x: n})]), frozenset([()])


UNIT = power_of("", 0)


class Range(NamedTuple):
    """Bounds on an absolute value. A function with a lower bound is never zero."""

    low: Quotient = None
    high: Quotient = None


class Orders:
    """The bounds that hold in one region of positive states."""

    def __init__(self, terms: PositiveTerms, functions: Functions, region: Region) -> None:
        self._stand_ins, self._functions = terms.kinetics.stand_ins, functions
        self._region, self._known = region, dict[str, Range]()

    def of_monomial(self, monomial: Complex) -> Range:
        factors = [self._raised(self._of_factor(name), n) for name, n in monomial]
        low = reduce(self.times, [factor.low for factor in factors], UNIT)
        high = reduce(self.times, [factor.high for factor in factors], UNIT)
        return Range(low if self._functions.of_monomial(monomial)[0] else None, high)

    def at_most(self, small: Quotient, large: Quotient) -> bool:
        if small is None or large is None:
            return False
        right = _product(large[0], small[1])
        return all(any(self._is_below(y, z) for z in right) for y in _product(small[0], large[1]))

    def vanishes_beside(self, small: Quotient, large: Quotient, x: str) -> bool:
        """Tell whether small/large tends to zero with x. The region must let x do that."""
        return self.at_most(small, self.times(large, power_of(x, SMALL_POWER)))

    def times(self, left: Quotient, right: Quotient) -> Quotient:
        if left is None or right is None:
            return None
        return self._pruned(_product(left[0], right[0]), _product(left[1], right[1]))

    def _total(self, summands: Iterable[Quotient]) -> Quotient:
        by_denominator: dict[_Sum, _Sum] = {}
        for summand in summands:
            if summand is None:
                return None
            by_denominator[summand[1]] = by_denominator.get(summand[1], frozenset()) | summand[0]
        total: tuple[_Sum, _Sum] = frozenset(), frozenset([()])
        for below, above in by_denominator.items():
            numerator = _product(total[0], below) | _product(above, total[1])
            total = self._pruned(numerator, _product(total[1], below))
        return total

    def _smallest(self, values: Iterable[Quotient]) -> Quotient:
        return _inverse(self._total(map(_inverse, values)))

    def _is_below(self, y: Complex, z: Complex) -> bool:
        bounded, present = self._region
        return all(x in present if n > 0 else x in bounded for x, n in difference(z, y).items())

    def _pruned(self, *sums: _Sum) -> tuple[_Sum, _Sum]:
        check_time_limit()
        if max(map(len, sums)) > _MAX_MONOMIALS:
            raise LimitError
        short = []
        for monomials in sums:
            kept = set(monomials)
            for y in sorted(monomials) if len(monomials) > 1 else ():
                if any(z != y and self._is_below(y, z) for z in kept):
                    kept.remove(y)
            short.append(frozenset(kept))
        return short[0], short[1]

    def _raised(self, base: Range, n: Number) -> Range:
        if self._functions.has_rounding and fmpq(n).q > ROUNDED_FROM:
            return Range()
        if n < 0:
            base, n = Range(base.low and _inverse(base.high), _inverse(base.low)), -n

        def raised(side: _Sum) -> _Sum:
            return frozenset(make_complex({x: k * n for x, k in y}) for y in side)

        return base if n == 1 else Range(*(q and (raised(q[0]), raised(q[1])) for q in base))

    def _of_sum(self, expanded: Expanded) -> Range:
        parts = [self.of_monomial(y) for y, c in expanded.items() if self._functions.sized(c)]
        low = self._total(part.low for part in parts) if self._functions.sign(expanded) else None
        return Range(low, self._total(part.high for part in parts))

    def _of_factor(self, name: str) -> Range:
        if name not in self._stand_ins:
            return Range(power_of(name, 1), power_of(name, 1))
        if name not in self._known:
            self._known[name] = self._of_function(*self._stand_ins[name])
        return self._known[name]

    def _of_function(self, operator: str, arguments: tuple[Expanded, ...]) -> Range:
        if operator == "piecewise" and len(arguments) % 2 == 0:
            return Range()
        values = list(map(self._of_sum, arguments[:: 2 if operator == "piecewise" else 1]))
        lows, highs = [value.low for value in values], [value.high for value in values]
        is_bounded = all(self.at_most(high, UNIT) for high in highs)
        sign = self._functions.sign(arguments[0]) if arguments else 0
        if operator in ("sum", "abs"):
            return values[0]
        if operator == "exp":
            return Range(*(UNIT if is_bounded or sign == side else None for side in (1, -1)))
        if operator == "power" and sign > 0:
            if [(y, list(c)) for y, c in arguments[1].items()] == [((), [()])]:
                return self._raised(values[0], arguments[1][()][()])
            return Range(UNIT, UNIT) if is_bounded and self.at_most(UNIT, lows[0]) else Range()
        if operator in ("tanh", "arctan"):
            return Range(self._smallest([*lows, UNIT]), self._smallest([*highs, UNIT]) or UNIT)
        if operator in ("min", "max", "piecewise"):
            low: Callable[[Iterable[Quotient]], Quotient] = self._smallest
            high: Callable[[Iterable[Quotient]], Quotient] = self._total
            if all(self._functions.sign(argument) > 0 for argument in arguments):
                low, high = {"min": (low, low), "max": (high, high)}.get(operator, (low, high))
            return Range(low(lows), high(highs))
        return Range(high=UNIT if operator in ("sin", "cos") else None)


def _product(left: _Sum, right: _Sum) -> _Sum:
    divisors = [tuple([(x, -n) for x, n in z]) for z in right]
    return frozenset(make_complex(difference(y, z)) if z else y for y in left for z in divisors)


def _inverse(quotient: Quotient) -> Quotient:
    return (quotient[1], quotient[0]) if quotient and quotient[0] else None
