"""The values of the nodes of a formula graph that read no variable."""

from collections.abc import Iterable, Mapping, Sequence
from functools import reduce
from itertools import pairwise
from math import prod
from typing import TypeAlias

from flint import arb, ctx, fmpq

from ..crn.formula_graph import FormulaGraph, Node
from .decimals import MAX_BITS
from .faults import Fault
from .functions import CONNECTIVES, PRECISION, RELATIONS, function_value

Constant: TypeAlias = fmpq | arb | None
"""Exact if it is a known fraction of few enough digits, and else a ball.

None if there is no finite, real value.
"""

_NUMBERS = {"true": fmpq(1), "false": fmpq(0), "avogadro": fmpq(602214179 * 10**15)}


def needed_nodes(graph: FormulaGraph, roots: Iterable[int]) -> list[int]:
    """Return these nodes and all that they read, in the order of evaluation."""
    found, pending = set[int](), list(roots)
    while pending:
        if (place := pending.pop()) not in found:
            found.add(place)
            pending += graph.nodes[place].arguments
    return sorted(found)


def constant_values(
    graph: FormulaGraph,
    roots: Iterable[int],
    parameters: Mapping[str, fmpq] | None = None,
    *,
    keep_infinite: bool = False,
    amounts: Mapping[str, Constant] | None = None,
) -> dict[int, Constant]:
    """Return the value of each node that the roots need. `parameters` overrides the graph's.

    A test or a step function has no value if its ball reaches both sides of a jump. Nor has a
    variable, unless it is among the `amounts`.
    """
    values: dict[int, Constant] = {}
    infinite = []
    given = {**graph.parameters, **parameters} if parameters else graph.parameters
    with ctx.workprec(PRECISION):
        for place in needed_nodes(graph, roots):
            node = graph.nodes[place]
            if amounts and node.operator == "amount":
                values[place] = amounts.get(str(node.content))
                continue
            try:
                value = _value(node, [values[i] for i in node.arguments], given)
                is_long = isinstance(value, fmpq) and value.height_bits() > MAX_BITS
                values[place] = arb(value) if is_long and value is not None else value
            except (Fault, ArithmeticError):
                values[place] = None
            if isinstance(ball := values[place], arb) and not ball.is_finite():
                values[place] = ball.mid() if _is_infinite(ball) else None
                infinite.append(place)
    return values if keep_infinite else values | dict.fromkeys(infinite)


def _is_infinite(x: fmpq | arb) -> bool:
    return isinstance(x, arb) and not x.is_finite() and (x > 0 or x < 0)


def _sign(x: fmpq | arb) -> int:
    if x > 0 or x < 0 or x == 0:
        return (x > 0) - (x < 0)
    raise ArithmeticError


def _value(node: Node, arguments: Sequence[Constant], parameters: Mapping[str, fmpq]) -> Constant:
    operator = node.operator
    if isinstance(node.content, fmpq):
        return node.content
    if operator == "parameter":
        return parameters[str(node.content)]
    if operator in ("amount", "undefined", "infinity"):
        return arb.pos_inf() if operator == "infinity" else None
    if operator == "piecewise":
        for value, test in zip(arguments[::2], [*arguments[1::2], fmpq(1)], strict=False):
            if test is None or _sign(test):
                return None if test is None else value
        return None
    if operator in ("times", "and", "or"):
        decisive = operator == "or"
        if any(isinstance(x, fmpq) and bool(x) == decisive for x in arguments):
            return fmpq(int(decisive))
    if operator == "divide" and arguments[0] == 0 and arguments[1] is None:
        return fmpq(0)
    known = [x for x in arguments if x is not None]
    return _applied(operator, known) if len(known) == len(arguments) else None


def _applied(operator: str, x: Sequence[fmpq | arb]) -> Constant:
    match operator:
        case "plus":
            return sum(x, fmpq(0))
        case "times":
            return prod(x, start=fmpq(1))
        case "minus":
            return x[0] - x[1] if x[1:] else -x[0]
        case "divide":
            vanishes = x[0] == 0 or (_is_infinite(x[1]) and not _is_infinite(x[0]))
            return fmpq(0) if vanishes and _sign(x[1]) else x[0] / x[1]
        case "root":
            return _applied("power", [x[1], 1 / x[0]])
        case "power" if _is_infinite(x[0]) and x[0] > 0:
            return [fmpq(1), x[0], fmpq(0)][_sign(x[1])]
        case "power" if isinstance(x[0], fmpq) and x[0].height_bits() * abs(arb(x[1])) > MAX_BITS:
            # Of 0 and 1, a power is short however large the exponent.
            x = [arb(x[0]) if x[0].height_bits() > 1 else x[0], x[1]]
    if operator in _NUMBERS:
        return _NUMBERS[operator]
    if all(isinstance(a, fmpq) for a in x):
        return function_value(operator, x)
    return _at_balls(operator, x)


def _at_balls(operator: str, x: Sequence[fmpq | arb]) -> Constant:
    """Evaluate a function on whole balls, where `function_value` would round the arguments."""
    if operator in RELATIONS:
        signs = [0 if a == b else _sign(a - b) for a, b in pairwise(x)]
        return fmpq(int(all(RELATIONS[operator](sign, 0) for sign in signs)))
    if operator in CONNECTIVES:
        return function_value(operator, [fmpq(_sign(a)) for a in x])
    match operator:
        case "abs":
            return abs(arb(x[0]))
        case "min" | "max":
            beats = RELATIONS["leq" if operator == "min" else "geq"]
            certain = [a for a in x if all(a is b or beats(a, b) for b in x)]
            return certain[0] if certain else reduce(getattr(arb, operator), map(arb, x))
        case "floor" | "ceiling" | "quotient":
            ball = arb(x[0] / x[1] if x[1:] else x[0])
            up = operator == "ceiling" or (operator == "quotient" and ball.mid() < 0)
            whole = (ball.ceil() if up else ball.floor()).unique_fmpz()
            return None if whole is None else fmpq(whole)
        case "rem":
            quotient = _at_balls("quotient", x)
            return None if quotient is None else x[0] - x[1] * quotient
        case "factorial":
            return None
    return function_value(operator, x)
