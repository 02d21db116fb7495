"""Bounds on a function of one variable over an interval that may reach zero or infinity.

A value is kept as t^p times an interval, where t is large: x towards infinity, and 1/x towards
zero. So x/(1 + x) is known to tend to one, which intervals alone would not tell.
"""

from collections.abc import Callable, Sequence
from functools import reduce
from math import factorial, inf, nextafter
from typing import NamedTuple

from flint import arb, fmpq

from ....algebra.linear import ONE, ZERO
from ....crn.kinetics import Kinetics
from ...verifier.balls.functions import LOGICAL, Real, UndefinedError, apply
from ...verifier.states.rates import evaluate_node

_DEGREE = 8
"""An exponential is bounded by a power of this degree, and a logarithm by such a root."""

_AT_INFINITY = {"tanh": 1.0, "arctan": 1.5707963267948968, "sinh": inf, "arcsinh": inf}
"""Odd and increasing functions, each with an upper bound."""


class Range(NamedTuple):
    """The values t^order · c, for c from `low` to `high`."""

    low: float
    high: float
    order: fmpq = ZERO

    @property
    def sign(self) -> int:
        return (self.low > 0) - (self.high < 0)


class Ranges:
    """Evaluates dx/dt over a range of its one variable, for all t ≥ `least` ≥ 1."""

    def __init__(self, kinetics: Kinetics, least: float = 1.0, *, slow_logs: bool = False) -> None:
        """With `slow_logs`, a logarithm is known to grow slowly, and else to be large."""
        self._kinetics, self._least, self._slow_logs = kinetics, least, slow_logs

    def sign(self, x: Range) -> int:
        """Return the sign that dx/dt has throughout, or 0 if that is not known."""
        graph, values = self._kinetics.graph, list[Range | Real | None]()
        assert graph is not None
        for node in graph.nodes:
            arguments = [values[i] for i in node.arguments]
            constants = [value for value in arguments if not isinstance(value, Range)]
            if node.operator == "amount":
                values.append(x)
            elif node.operator == "parameter":
                values.append(graph.parameters[str(node.content)])
            elif len(constants) == len(arguments):
                values.append(evaluate_node(node, constants)[0])
            else:
                try:
                    values.append(self._applied(node.operator, arguments))
                except ArithmeticError:
                    values.append(None)
        try:
            terms = [
                _times(_range(fmpq(n)), _range(values[place]))
                for place, rate in zip(graph.rates, self._kinetics.rates, strict=True)
                for n in rate.change.values()
            ]
            return self._sum(terms).sign
        except ArithmeticError:
            return 0

    def _applied(self, operator: str, given: Sequence["Range | Real | None"]) -> Range | Real:
        if operator == "piecewise":
            return self._piecewise(given)
        first, *rest = arguments = list(map(_range, given))
        match operator, given:
            case "plus", _:
                return self._sum(arguments)
            case "minus", _:
                return self._sum([*arguments[:-1], _negated(arguments[-1])])
            case "times", _:
                return reduce(_times, arguments)
            case "divide", _:
                return _times(first, _power(rest[0], -ONE))
            case "power", [_, fmpq() as exponent]:
                return _power(first, exponent)
            case "root", [fmpq() as degree, _]:
                return _power(rest[0], 1 / degree)
            case "power", _:
                return self._exp(_times(rest[0], self._ln(first)))
            case "log", _:
                return _times(self._ln(rest[0]), _power(self._ln(first), -ONE))
            case "ln", _:
                return self._ln(first)
            case "exp", _:
                return self._exp(first)
            case "abs", _:
                low, high, order = first
                return Range(max(low, -high, 0), max(high, -low), order)
            case "sin" | "cos", _:
                return Range(-1, 1)
            case "min" | "max", _:
                pick = min if operator == "min" else max
                lows, highs, _ = zip(*map(self._plain, arguments), strict=True)
                return Range(pick(lows), pick(highs))
        if operator in _AT_INFINITY:
            bound = _AT_INFINITY[operator]
            return _increasing(lambda a: apply(operator, [a])[0], self._plain(first), -bound, bound)
        if operator in LOGICAL and len(arguments) == 2:
            sign = self._sum([first, _negated(rest[0])]).sign
            is_relation = operator not in ("and", "or", "xor", "implies")
            return apply(operator, [fmpq(sign), ZERO])[0] if sign and is_relation else Range(0, 1)
        raise UndefinedError

    def _piecewise(self, given: Sequence["Range | Real | None"]) -> Range:
        possible = []
        for value, test in zip(given[::2], [*given[1::2], ONE], strict=False):
            if not isinstance(test, fmpq) or test:
                possible.append(_range(value))
                if _range(test).sign:
                    lows, highs, _ = zip(*map(self._plain, possible), strict=True)
                    return Range(min(lows), max(highs)) if possible[1:] else possible[0]
        raise UndefinedError

    def _sum(self, terms: Sequence[Range]) -> Range:
        terms = [term for term in terms if term.low or term.high]
        order = max((term.order for term in terms), default=ZERO)
        low = high = arb(0)
        is_bounded_below = is_bounded_above = True
        for term in terms:
            part = self._plain(term._replace(order=term.order - order))
            is_bounded_below &= part.low > -inf
            is_bounded_above &= part.high < inf
            low += part.low if is_bounded_below else 0
            high += part.high if is_bounded_above else 0
        return Range(
            _range(low).low if is_bounded_below else -inf,
            _range(high).high if is_bounded_above else inf,
            order,
        )

    def _plain(self, value: Range) -> Range:
        """Return the same values, or more, with the order zero."""
        if not value.order:
            return value
        start = _range(arb(self._least) ** arb(value.order))
        scale = Range(start.low, inf) if value.order > 0 else Range(0, start.high)
        return _times(value._replace(order=ZERO), scale)

    def _exp(self, value: Range) -> Range:
        if value.order > 0 and value.sign < 0:
            return _power(self._exp(_negated(value)), -ONE)
        if value.order > 0 and value.sign > 0:  # e^y ≥ y^n/n!
            least = _times(_power(value, fmpq(_DEGREE)), _range(fmpq(1, factorial(_DEGREE))))
            return least._replace(high=inf)
        return _increasing(arb.exp, self._plain(value), 0, inf)

    def _ln(self, value: Range) -> Range:
        if value.sign <= 0:
            raise UndefinedError
        factor = _increasing(arb.log, value, -inf, inf)
        # For t ≥ 1, ln t ≤ n·t^(1/n).
        log_t = Range(0, _DEGREE, fmpq(1, _DEGREE))
        if not self._slow_logs:
            log_t = Range(_range(arb(self._least).log()).low, inf)
        return self._sum([factor, _times(_range(value.order), log_t)])


def _range(value: "Range | Real | None") -> Range:
    if isinstance(value, Range):
        return value
    if value is None or not (ball := arb(value)).is_finite():
        raise UndefinedError
    if ball.is_zero():
        return Range(0, 0)
    return Range(_below(float(ball.lower()), ball >= 0), -_below(-float(ball.upper()), ball <= 0))


def _below(rounded: float, is_nonnegative: bool) -> float:
    """Return a float that is no more than the number that was rounded to this one."""
    return max(nextafter(rounded, -inf), 0.0 if is_nonnegative else -inf)


def _negated(value: Range) -> Range:
    return Range(-value.high, -value.low, value.order)


def _times(left: Range, right: Range) -> Range:
    pairs = [(a, b) for a in left[:2] for b in right[:2]]
    products = [(float(a) * float(b), (a > 0) == (b > 0)) for a, b in pairs if a and b]
    zero = [0.0] * (len(products) < len(pairs))
    low = min([_below(product, is_positive) for product, is_positive in products] + zero)
    high = max([-_below(-product, not is_positive) for product, is_positive in products] + zero)
    return Range(low, high, left.order + right.order)


def _power(base: Range, exponent: fmpq) -> Range:
    low, high, order = base
    if low < 0 and exponent.q == 1:
        if high <= 0:
            size = _power(_negated(base), exponent)
            return _negated(size) if exponent.p % 2 else size
        if exponent > 0:
            size = _power(Range(0, max(high, -low), order), exponent)
            return size._replace(low=-size.high) if exponent.p % 2 else size
    if low < 0 or (exponent <= 0 and not low):
        raise UndefinedError
    sign = 1 if exponent > 0 else -1
    ends = Range(low, high) if sign > 0 else Range(-high, -low)
    found = _increasing(lambda a: (sign * a) ** arb(exponent) if a != 0 else a, ends, 0, inf)
    return found._replace(order=order * exponent)


def _increasing(function: Callable[[arb], Real], value: Range, least: float, most: float) -> Range:
    """Return the values of an increasing function that stays within these bounds."""
    low = least if value.low == -inf else max(least, _range(function(arb(value.low))).low)
    high = most if value.high == inf else min(most, _range(function(arb(value.high))).high)
    return Range(low, high)
