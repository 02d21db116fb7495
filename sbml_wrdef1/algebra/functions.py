"""The values of MathML's functions: exact where they are rational, and else enclosed in a ball."""

import operator as op
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import reduce
from itertools import pairwise

from flint import arb, ctx, fmpq, fmpz

from ..crn.limits import MAX_DIGITS
from .decimals import MAX_BITS, bounded
from .faults import Fault, division_by_zero, too_many_digits
from .polynomials import number_power

DIGITS = 17
"""The digits to which an irrational number is rounded: enough to tell any two doubles apart."""

PRECISION = 256
"""The bits with which balls are computed."""

RELATIONS = {"eq": op.eq, "neq": op.ne, "gt": op.gt, "geq": op.ge, "lt": op.lt, "leq": op.le}

CONNECTIVES: dict[str, Callable[[Sequence[fmpq]], bool]] = {
    "and": all,
    "or": any,
    "xor": lambda xs: sum(map(bool, xs)) % 2 == 1,
    "not": lambda xs: not xs[0],
    "implies": lambda xs: not xs[0] or bool(xs[1]),
}

# The functions that are rational wherever their arguments are.
_RATIONAL: dict[str, Callable[..., fmpq | fmpz]] = {
    "abs": abs,
    "floor": lambda x: x.floor(),
    "ceiling": lambda x: x.ceil(),
    "min": lambda *xs: min(xs),
    "max": lambda *xs: max(xs),
    "quotient": lambda x, y: _quotient(x, y),
    "rem": lambda x, y: x - y * _quotient(x, y),
    "factorial": lambda x: _factorial(x),
}


def _at_reciprocal(name: str) -> Callable[[arb], arb]:
    function: Callable[[arb], arb] = getattr(arb, name)
    return lambda x: function(1 / x)


_CIRCULAR = ("sin", "cos", "tan", "sinh", "cosh", "tanh")
_RECIPROCALS = dict(zip(("csc", "sec", "cot", "csch", "sech", "coth"), _CIRCULAR, strict=True))
_ANALYTIC: dict[str, Callable[..., arb]] = {
    "pi": arb.pi,
    "exponentiale": arb.const_e,
    "exp": arb.exp,
    "ln": arb.log,
    "log": lambda base, x: x.log() / base.log(),
    "power": op.pow,
    **{name: getattr(arb, name) for name in (*_CIRCULAR, *_RECIPROCALS)},
    **{f"arc{name}": getattr(arb, f"a{name}") for name in _CIRCULAR},
    **{f"arc{name}": _at_reciprocal(f"a{other}") for name, other in _RECIPROCALS.items()},
    "arccot": lambda x: arb.pi() / 2 if x.is_zero() else (1 / x).atan(),
}

_EDGES = {"power": (0,), "arcsin": (-1, 1), "arccos": (-1, 1), "arccosh": (1,)}
_NARROW = 2.0 ** (-PRECISION // 2)
"""A ball with a smaller radius shows only the rounding errors of `PRECISION` bits."""


def function_value(operator: str, arguments: Sequence[fmpq | arb]) -> fmpq | arb:
    """Return a function's value. Raises `Fault` where that is not finite and real."""
    if operator not in _ANALYTIC:
        return _piecewise_rational(operator, arguments)
    # As in a test, a ball that overlaps the edge of the domain counts as that edge.
    for edge in _EDGES.get(operator, ()):
        if isinstance(x := arguments[0], arb) and x.contains(edge) and x.rad() < _NARROW:
            arguments = [fmpq(edge), *arguments[1:]]
    exact = [x for x in arguments if isinstance(x, fmpq)]
    if operator == "power" and len(exact) == 2 and (root := _exact_power(*exact)) is not None:
        return root
    with ctx.workprec(PRECISION + 2 * max([x.height_bits() for x in exact], default=0)):
        ball = _ANALYTIC[operator](*map(arb, arguments))
    if not ball.is_finite():
        if operator in ("exp", "sinh", "cosh"):
            raise too_many_digits()
        raise _undefined(operator)
    if operator == "log" and len(exact) == 2:
        # A rational logarithm is found by its first digits, and then proven.
        guess = Fraction(float(ball) if abs(ball) < MAX_BITS else 0).limit_denominator(1000)
        if _is_power(exact[0], logarithm := fmpq(*guess.as_integer_ratio()), exact[1]):
            return logarithm
    return rounded(ball) if ball.is_exact() and ball.is_integer() and abs(ball) < 2 else ball


def _piecewise_rational(operator: str, arguments: Sequence[fmpq | arb]) -> fmpq | arb:
    """Evaluate a function with jumps. Balls that overlap count as equal, as ln(8)/ln(2) and 3."""
    if operator in RELATIONS:
        signs = (_sign_of_difference(x, y) for x, y in pairwise(arguments))
        return fmpq(int(all(RELATIONS[operator](sign, 0) for sign in signs)))
    if operator in ("abs", "min", "max") and any(isinstance(x, arb) for x in arguments):
        with ctx.workprec(PRECISION):
            balls = [arb(x) for x in arguments]
            return abs(balls[0]) if operator == "abs" else reduce(getattr(arb, operator), balls)
    values = [x if isinstance(x, fmpq) else rounded(x) for x in arguments]
    if operator in CONNECTIVES:
        return fmpq(int(CONNECTIVES[operator](values)))
    if operator == "rem" and any(isinstance(x, arb) for x in arguments):
        with ctx.workprec(PRECISION):
            return arb(arguments[0]) - arb(arguments[1]) * _quotient(*values)
    return bounded(fmpq(_RATIONAL[operator](*values)))


def _sign_of_difference(x: fmpq | arb, y: fmpq | arb) -> int:
    with ctx.workprec(PRECISION):
        difference = x - y
        if isinstance(difference, arb) and difference.contains(0):
            rounded(arb(x)), rounded(arb(y))  # These raise if a ball is too wide to tell.
        return int(difference > 0) - int(difference < 0)


def rounded(ball: arb) -> fmpq:
    """Return the decimal of `DIGITS` digits that is nearest to the ball's centre."""
    with ctx.workprec(PRECISION):
        if ball.contains(0) and ball.rad() < _NARROW and ball.is_finite():
            return fmpq(0)
        if ball.rel_accuracy_bits() < 60:
            raise Fault("too-large", "has a constant that cannot be computed accurately")
        magnitude = abs(ball.mid()).log() / arb.const_log10()
        if not abs(magnitude) < MAX_DIGITS - DIGITS:
            raise too_many_digits()
        scale = fmpq(10) ** (DIGITS - 1 - int(magnitude.mid().floor().fmpz()))
        return (ball.mid().fmpq() * scale + fmpq(1, 2)).floor() / scale


def _exact_power(base: fmpq, exponent: fmpq) -> fmpq | None:
    if not base and exponent < 0:
        raise division_by_zero()
    if exponent.q == 1:
        return number_power(base, int(exponent.p))
    if base < 0:
        raise _undefined("power")
    if base.height_bits() <= 1:
        return base
    if exponent.q > base.height_bits():
        return None
    degree = int(exponent.q)
    root = fmpq(base.p.root(degree), base.q.root(degree))
    return number_power(root, int(exponent.p)) if root**degree == base else None


def _is_power(base: fmpq, exponent: fmpq, value: fmpq) -> bool:
    try:
        return _exact_power(base, exponent) == value
    except Fault:
        return False


def _quotient(x: fmpq, y: fmpq) -> fmpz:
    if not y:
        raise division_by_zero()
    ratio = x / y
    return ratio.ceil() if ratio < 0 else ratio.floor()


def _factorial(x: fmpq) -> fmpz:
    if x < 0 or x.q != 1:
        raise _undefined("factorial")
    if x > MAX_DIGITS:
        raise too_many_digits()
    return fmpz.fac_ui(x.p)


def _undefined(operator: str) -> Fault:
    return Fault("undefined-value", f"takes {operator} where it has no finite, real value")
