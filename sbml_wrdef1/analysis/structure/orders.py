"""Bounds on the terms of the equations, up to constant factors, in a region of positive states.

A sum of positive monomials is within a constant factor of the largest of them. So a rate such as
V·x/(K + x) is of the order x/max(1, x) whatever the parameters, and of the order x if x is bounded.
"""

from collections.abc import Iterable, Sequence
from functools import reduce
from typing import NamedTuple

from flint import fmpq

from ...algebra.effort import Effort
from ...algebra.polynomials import multiply_monomials
from ...crn.complexes import Complex, Number, difference, make_complex
from ...crn.kinetics import Expanded
from ...crn.parameters import Coefficient, evaluate
from ...crn.persistence import SMALL_POWER, Region
from ...crn.sign_proofs import PositiveTerms, Term

_MAX_MONOMIALS = 24
"""A bound with more monomials than this is given up."""

_ROUNDED = 10**9
"""An exponent with a larger denominator may stand for an irrational number."""


class Order(NamedTuple):
    """The largest of some monomials, divided by the largest of others."""

    above: tuple[Complex, ...]
    below: tuple[Complex, ...] = ((),)


class Bounds(NamedTuple):
    """c·lower ≤ |f| ≤ C·upper, with positive constants. None is no bound, and sign 0 no sign."""

    sign: int = 0
    lower: Order | None = None
    upper: Order | None = None


CONSTANT = Order(((),))
_MODERATE = Bounds(1, CONSTANT, CONSTANT)


def is_smaller(small: Complex, large: Complex, region: Region) -> bool:
    """Tell whether one monomial is at most a constant times another, throughout the region."""
    excess = difference(small, large)
    return all(x in (region.bounded if n > 0 else region.present) for x, n in excess.items())


def is_at_most(small: Order | None, large: Order | None, region: Region) -> bool:
    """Tell whether one order is seen to be at most a constant times another."""
    if small is None or large is None:
        return False
    larger = _products(large.above, small.below)
    smaller = _products(small.above, large.below)
    return all(any(is_smaller(y, z, region) for z in larger) for y in smaller)


def is_negligible(small: Order | None, large: Order | None, x: str, region: Region) -> bool:
    """Tell whether small/large tends to zero with x, whatever the other variables do."""
    if large is None:
        return False
    shrunk = Order(_products(large.above, [((x, SMALL_POWER),)]), large.below)
    return is_at_most(small, shrunk, Region(region.bounded | {x}, region.present - {x}))


class TermOrders:
    """Works out the bounds that hold in one region, and keeps those of the stand-ins."""

    def __init__(self, terms: PositiveTerms, region: Region, effort: Effort) -> None:
        self.region, self._terms, self._effort = region, terms, effort
        self._symbols = terms.kinetics.symbols
        self._has_rounding = any(symbol.rounded for symbol in self._symbols.values())
        self._stand_ins: dict[str, Bounds] = {}
        for name in terms.kinetics.stand_ins_within(x for t in terms.terms for x, _ in t.monomial):
            self._stand_ins[name] = self._function(*terms.kinetics.stand_ins[name])

    def lower(self, term: Term) -> Order | None:
        return self._monomial(term.monomial).lower if term.half is None else None

    def upper(self, term: Term) -> Order | None:
        return self._monomial(term.monomial).upper

    def _monomial(self, monomial: Complex) -> Bounds:
        self._effort.spend(2 + len(monomial))
        if self._has_rounding and any(fmpq(n).q > _ROUNDED for _, n in monomial):
            return Bounds()
        plain = Order((tuple([power for power in monomial if power[0] not in self._stand_ins]),))
        total = Bounds(1, plain, plain)
        for name, n in monomial:
            if name in self._stand_ins:
                factor = _raised(self._stand_ins[name], n)
                total = Bounds(
                    total.sign * factor.sign,
                    self._times(total.lower, factor.lower),
                    self._times(total.upper, factor.upper),
                )
        return total

    def _sum(self, expanded: Expanded) -> Bounds:
        parts = [(s, self._monomial(y)) for y, c in expanded.items() for s in self._signs(c)]
        signs = {s * part.sign for s, part in parts}
        upper = self._largest([part.upper for _, part in parts])
        if len(signs) != 1 or signs == {0}:
            return Bounds(upper=upper)
        return Bounds(signs.pop(), self._largest([part.lower for _, part in parts]), upper)

    def _signs(self, coefficient: Coefficient) -> set[int]:
        """Return the signs that a coefficient's terms have, apart from those that are zero."""
        is_rounded = any(self._symbols[s].rounded for p in coefficient for s, _ in p)
        parts = [coefficient]
        if self._terms.all_values or is_rounded:
            parts = [{product: n} for product, n in coefficient.items()]
        return {1 if value > 0 else -1 for c in parts if (value := evaluate(c, self._symbols))}

    def _function(self, operator: str, arguments: Sequence[Expanded]) -> Bounds:
        chosen = arguments[::2] if operator == "piecewise" else arguments
        values = [self._sum(argument) for argument in chosen]
        are_bounded = [is_at_most(value.upper, CONSTANT, self.region) for value in values]
        match operator:
            case "sum":
                return values[0]
            case "abs":
                return values[0]._replace(sign=abs(values[0].sign))
            case "exp" if are_bounded[0]:
                return _MODERATE
            case "exp":
                sign = values[0].sign
                return Bounds(1, CONSTANT if sign > 0 else None, CONSTANT if sign < 0 else None)
            case "power" if values[0].sign > 0:
                if list(arguments[1]) == [()] and list(arguments[1][()]) == [()]:
                    n = arguments[1][()][()]
                    is_exact = not self._has_rounding or n.q <= _ROUNDED
                    return _raised(values[0], n) if is_exact else Bounds(1)
                is_moderate = all(are_bounded) and is_at_most(
                    CONSTANT, values[0].lower, self.region
                )
                return _MODERATE if is_moderate else Bounds(1)
            case "tanh" | "arctan":
                sign, lower, upper = values[0]
                return Bounds(
                    sign, self._least([lower, CONSTANT]), self._least([upper, CONSTANT]) or CONSTANT
                )
            case "sin" | "cos":
                return Bounds(upper=CONSTANT)
            case "min" | "max" | "piecewise" if operator != "piecewise" or len(arguments) % 2:
                upper = self._largest([value.upper for value in values])
                if any(value.sign <= 0 for value in values):
                    return Bounds(upper=upper)
                if operator == "min":
                    upper = self._least([value.upper for value in values])
                join = self._largest if operator == "max" else self._least
                return Bounds(1, join([value.lower for value in values]), upper)
        return Bounds()

    def _times(self, left: Order | None, right: Order | None) -> Order | None:
        if left is None or right is None:
            return None
        return self._order(_products(left.above, right.above), _products(left.below, right.below))

    def _plus(self, left: Order | None, right: Order | None) -> Order | None:
        if left is None or right is None:
            return None
        above = _products(left.above, right.below) + _products(right.above, left.below)
        return self._order(above, _products(left.below, right.below))

    def _largest(self, orders: Iterable[Order | None]) -> Order | None:
        numerators: dict[tuple[Complex, ...], list[Complex]] = {}
        for order in orders:
            if order is None:
                return None
            numerators.setdefault(order.below, []).extend(order.above)
        zero: Order | None = Order(())
        return reduce(self._plus, [self._order(a, b) for b, a in numerators.items()], zero)

    def _least(self, orders: Iterable[Order | None]) -> Order | None:
        return _power(self._largest([_power(order, -1) for order in orders]), -1)

    def _order(self, *sides: Sequence[Complex]) -> Order | None:
        """Return the quotient, without the monomials that others outweigh."""
        kept: list[list[Complex]] = [[], []]
        for side, largest in zip(sides, kept, strict=True):
            for y in side:
                self._effort.spend(1 + 6 * len(largest))
                if not any(is_smaller(y, z, self.region) for z in largest):
                    largest[:] = [*(z for z in largest if not is_smaller(z, y, self.region)), y]
                if len(largest) > _MAX_MONOMIALS:
                    return None
        return Order(*map(tuple, kept))


def _products(left: Sequence[Complex], right: Sequence[Complex]) -> tuple[Complex, ...]:
    return tuple([multiply_monomials(y, z) for y in left for z in right])


def _power(order: Order | None, n: Number) -> Order | None:
    if order is None or (n < 0 and not order.above):
        return None
    size = n if n > 0 else -n
    sides = [tuple([make_complex({x: k * size for x, k in y}) for y in side]) for side in order]
    return Order(*sides) if n > 0 else Order(*sides[::-1])


def _raised(bounds: Bounds, n: Number) -> Bounds:
    sign, lower, upper = bounds
    if sign < 0:
        sign = (-1 if n % 2 else 1) if isinstance(n, int) else 0
    if n < 0:
        lower, upper = upper if sign else None, lower
    return Bounds(sign, _power(lower, n), _power(upper, n))
