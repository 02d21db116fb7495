"""MathML's functions of one or two arguments on arrays, with their partial derivatives."""

from collections.abc import Callable
from math import gamma, nan
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]

quiet = np.errstate(all="ignore")
"""A decorator under which NumPy gives NaN and infinity without a warning."""


class Function(NamedTuple):
    value: Callable[[Array, Array], Any]
    """A function of one argument gets it twice."""
    partials: Callable[[Array, Array, Array], tuple[Any, Any]] | None = None
    """By each argument, given both and the value. None for a step function."""


def _unary(value: Callable[[Array], Any], slope: Callable[[Array, Array], Any]) -> Function:
    return Function(lambda x, _: value(x), lambda x, _, y: (slope(x, y), 0.0))


def _test(holds: Callable[[Array, Array], Any]) -> Function:
    return Function(lambda a, b: np.where(np.isnan(a) | np.isnan(b), nan, holds(a, b)))


def _factorial(x: float) -> float:
    return gamma(x + 1) if 0 <= x <= 170 and x == int(x) else nan


FUNCTIONS: dict[str, Function] = {
    "plus": Function(np.add, lambda a, b, y: (1.0, 1.0)),
    "minus": Function(np.subtract, lambda a, b, y: (1.0, -1.0)),
    "times": Function(np.multiply, lambda a, b, y: (b, a)),
    "divide": Function(np.divide, lambda a, b, y: (1 / b, -y / b)),
    "fixed power": Function(np.power, lambda a, b, y: (b * a ** (b - 1), 0.0)),
    "power": Function(
        np.power, lambda a, b, y: (b * a ** (b - 1), np.where(y == 0, 0.0, y * np.log(a)))
    ),
    # A product in which a zero switches off a factor that is undefined.
    "switched": Function(
        lambda a, b: np.where((a == 0) | (b == 0), 0.0, a * b), lambda a, b, y: (b, a)
    ),
    # The first argument where the second is true, and else zero.
    "where": Function(lambda a, b: np.where(b == 0, 0.0, a + 0 * b), lambda a, b, y: (b != 0, 0.0)),
    "min": Function(np.minimum, lambda a, b, y: (a <= b, a > b)),
    "max": Function(np.maximum, lambda a, b, y: (a >= b, a < b)),
    "rem": Function(np.fmod, lambda a, b, y: (1.0, -np.trunc(a / b))),
    "quotient": Function(lambda a, b: np.trunc(a / b)),
    "floor": Function(lambda a, _: np.floor(a)),
    "ceiling": Function(lambda a, _: np.ceil(a)),
    "factorial": Function(lambda a, _: np.vectorize(_factorial, otypes=[float])(a)),
    "abs": _unary(np.abs, lambda x, y: np.where(x < 0, -1.0, 1.0)),
    "exp": _unary(np.exp, lambda x, y: y),
    "ln": _unary(np.log, lambda x, y: 1 / x),
    "sin": _unary(np.sin, lambda x, y: np.cos(x)),
    "cos": _unary(np.cos, lambda x, y: -np.sin(x)),
    "tan": _unary(np.tan, lambda x, y: 1 + y * y),
    "sinh": _unary(np.sinh, lambda x, y: np.cosh(x)),
    "cosh": _unary(np.cosh, lambda x, y: np.sinh(x)),
    "tanh": _unary(np.tanh, lambda x, y: np.cosh(x) ** -2),
    "arcsin": _unary(np.arcsin, lambda x, y: (1 - x * x) ** -0.5),
    "arccos": _unary(np.arccos, lambda x, y: -((1 - x * x) ** -0.5)),
    "arctan": _unary(np.arctan, lambda x, y: 1 / (1 + x * x)),
    "arcsinh": _unary(np.arcsinh, lambda x, y: (x * x + 1) ** -0.5),
    "arccosh": _unary(np.arccosh, lambda x, y: (x * x - 1) ** -0.5),
    "arctanh": _unary(np.arctanh, lambda x, y: 1 / (1 - x * x)),
    "eq": _test(np.equal),
    "neq": _test(np.not_equal),
    "gt": _test(np.greater),
    "geq": _test(np.greater_equal),
    "lt": _test(np.less),
    "leq": _test(np.less_equal),
    "xor": _test(np.logical_xor),
    "and": Function(lambda a, b: np.where((a == 0) | (b == 0), 0.0, 1 + 0 * a * b)),
}

RECIPROCALS = {
    "csc": "sin",
    "sec": "cos",
    "cot": "tan",
    "csch": "sinh",
    "sech": "cosh",
    "coth": "tanh",
}
