"""MathML's functions on exact numbers and balls, each with its partial derivatives.

A result is exact only if it is the same for all numbers in the balls. A partial derivative is
`ROUGH` where the function may have a kink or a jump.
"""

import operator as op
from collections.abc import Callable, Sequence
from functools import reduce
from itertools import accumulate, pairwise
from typing import Any, TypeAlias

from flint import arb, ctx, fmpq, fmpz

Real: TypeAlias = fmpq | arb
Row: TypeAlias = dict[int, Real]
Result: TypeAlias = tuple[Real, Sequence[Real]]

ZERO, ONE, ROUGH = fmpq(0), fmpq(1), arb.nan()
MAX_EXACT_BITS, _MAX_FACTORIAL = 20_000, 2_000
"""A longer fraction is slow to work with, so it becomes a ball. 2,000! is about that long."""


class UndefinedError(ArithmeticError):
    """There may be no finite, real value, or it is not certain which branch applies."""


def is_zero(x: Real | None) -> bool:
    return isinstance(x, fmpq) and not x


def is_infinite(x: Real) -> bool:
    """Whether it is INF or -INF, as an equilibrium constant may be. An overflow is neither."""
    return isinstance(x, arb) and not x.is_finite() and x.rad().is_finite() and not x.is_nan()


def sign(x: Real) -> int:
    if x > 0 or x < 0 or is_zero(x):
        return (x > 0) - (x < 0)
    raise UndefinedError


def apply(operator: str, x: Sequence[Real]) -> Result:
    """Return the value and its partial derivatives, or raise `ArithmeticError` if uncertain."""
    if operator in _ARITHMETIC:
        return _ARITHMETIC[operator](*x)
    if operator in _RELATIONS:
        signs = [0 if a is b else sign(a - b) for a, b in pairwise(x)]
        holds = all(_RELATIONS[operator](s, 0) for s in signs)
        return fmpq(int(holds)), [ZERO if all(signs) else ROUGH] * len(x)
    if operator in _RECIPROCALS:
        return _composed(_reciprocal, lambda a: apply(_RECIPROCALS[operator], [a]), x[0])
    if operator == "arccot" and is_zero(x[0]):
        return arb.pi() / 2, [ROUGH]
    if (inverted := operator.removeprefix("arc")) in _RECIPROCALS:
        return _composed(lambda a: apply("arc" + _RECIPROCALS[inverted], [a]), _reciprocal, x[0])
    function, slope = _ANALYTIC[operator]
    value = function(ball := arb(x[0]))
    if not ball.is_finite() or not value.is_finite():
        raise UndefinedError
    is_exact = isinstance(x[0], fmpq) and value.is_exact() and abs(value) < 2
    return value.fmpq() if is_exact else value, [slope(ball, value)]


def _composed(outer: Callable[[Real], Result], inner: Callable[[Real], Result], x: Real) -> Result:
    y, (first,) = inner(x)
    z, (second,) = outer(y)
    return z, [first * second]


def _times(*x: Real) -> Result:
    if len(x) == 2:
        value, partials = x[0] * x[1], [x[1], x[0]]
    else:
        before = list(accumulate(x, op.mul, initial=ONE))
        after = list(accumulate(x[:0:-1], op.mul, initial=ONE))
        value, partials = before.pop(), list(map(op.mul, before, reversed(after)))
    vanishes = isinstance(value, arb) and value.is_zero() and any(map(is_zero, x))
    return ZERO if vanishes else value, partials


def _reciprocal(x: Real) -> Result:
    if not sign(x):
        raise UndefinedError
    inverse = ZERO if is_infinite(x) else 1 / x
    return inverse, [-inverse * inverse]


def _divide(a: Real, b: Real) -> Result:
    inverse = _reciprocal(b)[0]
    value = _times(a, inverse)[0]
    return value, [inverse, -value * inverse]


def _up_to(most: arb) -> arb:
    """Return a ball that holds all numbers from zero to this one, and if possible none below."""
    radius = arb(0, most.abs_upper() / 2).rad()
    ball = arb(0, radius)
    return ball + ball.rad()


def at_domain_edge(operator: str, x: Sequence[Real]) -> arb | None:
    """Return a monotone function on the part of a narrow ball that lies in its domain.

    This serves a constant such as arcsin(sin(π/2)), whose argument no precision can tell from 1.
    """
    if operator == "root":
        operator, x = "power", [x[1], 1 / x[0]]
    ball = arb(x[0]) if x else ROUGH
    if not ball.rad() < arb(2) ** (-ctx.prec * 3 // 4) or (operator == "power" and not x[1] > 0):
        return None
    for edge, inward in _EDGES.get(operator, ()):
        if ball.contains(edge):
            ends = fmpq(edge), edge + 2 * inward * ball.rad().fmpq()
            first, second = (arb(apply(operator, [end, *x[1:]])[0]) for end in ends)
            return first.union(second)
    return None


def _whole_power(base: Real, n: int) -> Real:
    if n < 0:
        return _whole_power(_reciprocal(base)[0], -n)
    if isinstance(base, fmpq) and n * (base.height_bits() - 1) <= MAX_EXACT_BITS and n < 2**60:
        return base**n
    ball = arb(base)
    if n and ball.contains(0):
        most = (ball.abs_upper() ** n).abs_upper()
        return arb(0, most) if n % 2 else _up_to(most)
    return ball**n if n else ONE


def _power(base: Real, exponent: Real) -> Result:
    if isinstance(exponent, fmpq) and exponent.q == 1:
        n = int(exponent.p)
        value, slope = _whole_power(base, n), n * _whole_power(base, n - 1) if n else ZERO
        return value, [slope, value * arb(base).log()]
    if is_zero(base) and exponent > 0:
        return ZERO, [ZERO if exponent > 1 else ROUGH, ZERO]
    if base >= 0 and not base > 0 and exponent > 1:
        # The power and its slope both rise from zero.
        most = arb(base).abs_upper()
        slope = _up_to(exponent * most ** arb(exponent - 1))
        return _up_to(most ** arb(exponent)), [slope, ROUGH]
    if not base > 0:
        raise UndefinedError
    value = arb(base) ** arb(exponent)
    if isinstance(base, fmpq) and isinstance(exponent, fmpq) and exponent.q <= base.height_bits():
        degree = int(exponent.q)
        if (root := fmpq(base.p.root(degree), base.q.root(degree))) ** degree == base:
            value = _whole_power(root, int(exponent.p))
    return ONE if base == ONE and isinstance(base, fmpq) else value, [
        exponent * value / base,
        value * arb(base).log(),
    ]


def _root(degree: Real, x: Real) -> Result:
    exponent, (slope,) = _reciprocal(degree)
    value, (by_base, by_exponent) = _power(x, exponent)
    return value, [by_exponent * slope, by_base]


def _log(base: Real, x: Real) -> Result:
    (above, (by_x,)), (below, (by_base,)) = apply("ln", [x]), apply("ln", [base])
    value, (by_above, by_below) = _divide(above, below)
    return value, [by_below * by_base, by_above * by_x]


def _abs(x: Real) -> Result:
    return x * (s := sign(x)), [fmpq(s) if s else ROUGH]


def _extreme(direction: int, x: Sequence[Real]) -> Result:
    best = max(range(len(x)), key=lambda i: direction * arb(x[i]).mid())
    signs = [direction if i == best else sign(x[best] - other) for i, other in enumerate(x)]
    if -direction in signs:
        raise UndefinedError
    return x[best], [ROUGH if 0 in signs else fmpq(int(i == best)) for i in range(len(x))]


def _floor(x: Real) -> Result:
    whole = x.floor() if isinstance(x, fmpq) else x.floor().unique_fmpz()
    if whole is None:
        raise UndefinedError
    return fmpq(whole), [ZERO if sign(x - whole) else ROUGH]


def _ceiling(x: Real) -> Result:
    value, partials = _floor(-x)
    return -value, partials


def _quotient(a: Real, b: Real) -> Result:
    ratio = _divide(a, b)[0]
    value, (slope,) = _ceiling(ratio) if sign(ratio) < 0 else _floor(ratio)
    return value, [slope, slope]


def _rem(a: Real, b: Real) -> Result:
    quotient, (slope, _) = _quotient(a, b)
    return a - _times(b, quotient)[0], [1 + slope, slope - quotient]


def _factorial(x: Real) -> Result:
    if not isinstance(x, fmpq) or x.q != 1 or not 0 <= x <= _MAX_FACTORIAL:
        raise UndefinedError
    return fmpq(fmpz.fac_ui(x.p)), [ROUGH]


def _connective(holds: Callable[[list[bool]], bool]) -> Callable[..., Result]:
    return lambda *x: (fmpq(int(holds([bool(sign(a)) for a in x]))), [ROUGH] * len(x))


_ARITHMETIC: dict[str, Callable[..., Result]] = {
    "plus": lambda *x: (reduce(op.add, x) if x else ZERO, [ONE] * len(x)),
    "minus": lambda *x: (x[0] - x[1], [ONE, -ONE]) if x[1:] else (-x[0], [-ONE]),
    "times": _times,
    "divide": _divide,
    "power": _power,
    "root": _root,
    "log": _log,
    "abs": _abs,
    "min": lambda *x: _extreme(-1, x),
    "max": lambda *x: _extreme(1, x),
    "floor": _floor,
    "ceiling": _ceiling,
    "quotient": _quotient,
    "rem": _rem,
    "factorial": _factorial,
    "and": _connective(all),
    "or": _connective(any),
    "xor": _connective(lambda x: sum(x) % 2 == 1),
    "not": _connective(lambda x: not x[0]),
    "implies": _connective(lambda x: not x[0] or x[1]),
    "true": lambda *_: (ONE, []),
    "false": lambda *_: (ZERO, []),
    "pi": lambda *_: (arb.pi(), []),
    "exponentiale": lambda *_: (arb.const_e(), []),
    "avogadro": lambda *_: (fmpq(602214179 * 10**15), []),
}
# The ends of each function's domain, with the direction in which it lies.
_EDGES = {
    "power": [(0, 1)],
    "arcsin": [(-1, 1), (1, -1)],
    "arccos": [(-1, 1), (1, -1)],
    "arccosh": [(1, 1)],
}
_RELATIONS = {"eq": op.eq, "neq": op.ne, "gt": op.gt, "geq": op.ge, "lt": op.lt, "leq": op.le}
LOGICAL = frozenset([*_RELATIONS, "and", "or", "xor", "not", "implies"])
_RECIPROCALS = {
    "csc": "sin",
    "sec": "cos",
    "cot": "tan",
    "csch": "sinh",
    "sech": "cosh",
    "coth": "tanh",
}
# Each function with its slope, given the argument and the value.
_ANALYTIC: dict[str, tuple[Callable[[arb], arb], Callable[[arb, arb], Any]]] = {
    "exp": (arb.exp, lambda x, y: y),
    "ln": (arb.log, lambda x, y: 1 / x),
    "sin": (arb.sin, lambda x, y: x.cos()),
    "cos": (arb.cos, lambda x, y: -x.sin()),
    "tan": (arb.tan, lambda x, y: 1 + y * y),
    "sinh": (arb.sinh, lambda x, y: x.cosh()),
    "cosh": (arb.cosh, lambda x, y: x.sinh()),
    "tanh": (arb.tanh, lambda x, y: x.sech() * x.sech()),
    "arcsin": (arb.asin, lambda x, y: (1 - x * x).rsqrt()),
    "arccos": (arb.acos, lambda x, y: -(1 - x * x).rsqrt()),
    "arctan": (arb.atan, lambda x, y: 1 / (1 + x * x)),
    "arcsinh": (arb.asinh, lambda x, y: (x * x + 1).rsqrt()),
    "arccosh": (arb.acosh, lambda x, y: (x * x - 1).rsqrt()),
    "arctanh": (arb.atanh, lambda x, y: 1 / (1 - x * x)),
}
