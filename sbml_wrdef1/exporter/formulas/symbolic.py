"""Formulas as SymPy expressions, built as trees so that `S`, `I` and `lambda` are plain symbols."""

from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import Any

import sympy

from ...crn.complexes import Complex, Number
from ...crn.formula import Formula
from ...crn.sbml.numbers import AVOGADRO

_OPERATORS: dict[str, Any] = {
    "plus": sympy.Add,
    "times": sympy.Mul,
    "minus": lambda a, b=None: -a if b is None else a - b,
    "divide": lambda a, b: a / b,
    "power": sympy.Pow,
    "root": lambda degree, x: x ** (1 / degree),
    "log": lambda base, x: sympy.log(x, base),
    "ln": sympy.log,
    "abs": sympy.Abs,
    "min": sympy.Min,
    "max": sympy.Max,
    "quotient": lambda a, b: sympy.sign(a / b) * sympy.floor(abs(a / b)),
    "rem": lambda a, b: a - b * _OPERATORS["quotient"](a, b),
    "time": lambda: sympy.Symbol("time"),
    "pi": lambda: sympy.pi,
    "exponentiale": lambda: sympy.E,
    "avogadro": lambda: rational(AVOGADRO),
    "infinity": lambda: sympy.oo,
    "notanumber": lambda: sympy.nan,
}
_RELATIONS = {"eq": "==", "neq": "!=", "gt": ">", "geq": ">=", "lt": "<", "leq": "<="}
_CONNECTIVES = {
    "and": sympy.And,
    "or": sympy.Or,
    "xor": sympy.Xor,
    "not": sympy.Not,
    "implies": sympy.Implies,
    "true": lambda: sympy.true,
    "false": lambda: sympy.false,
}


def expression(formula: Formula, known: Mapping[str, Any] | None = None) -> Any:
    """Return the formula's value, with the `known` ids put in. True is 1 and false is 0."""
    if isinstance(formula, str):
        return known[formula] if known and formula in known else sympy.Symbol(formula)
    if not isinstance(formula, tuple):
        return rational(formula)
    if known and formula[0] in ("piecewise", *_RELATIONS, *_CONNECTIVES):
        return expression(formula).xreplace({sympy.Symbol(id): e for id, e in known.items()})
    operator, arguments = str(formula[0]), formula[1:]
    if operator in _RELATIONS or operator in _CONNECTIVES:
        return sympy.Piecewise((1, condition(formula)), (0, True))
    if operator == "piecewise":
        tests = [*map(condition, arguments[1::2]), True]
        return sympy.Piecewise(*zip(map(expression, arguments[::2]), tests, strict=False))
    # The rest have SymPy's own names, but for arcsin and its like.
    function = _OPERATORS.get(operator) or getattr(sympy, operator.replace("arc", "a", 1))
    return function(*[expression(argument, known) for argument in arguments])


def condition(formula: Formula) -> Any:
    """Return the formula as a truth value."""
    if isinstance(formula, tuple) and (operator := str(formula[0])) in _CONNECTIVES:
        return _CONNECTIVES[operator](*map(condition, formula[1:]))
    if isinstance(formula, tuple) and operator in _RELATIONS:
        sides = pairwise(map(expression, formula[1:]))
        return sympy.And(*(sympy.Rel(a, b, _RELATIONS[operator]) for a, b in sides))
    return sympy.Ne(expression(formula), 0)


def rational(number: Number) -> Any:
    return sympy.Rational(int(number.numerator), int(number.denominator))


def right_hand_sides(
    variables: Iterable[str], terms: Iterable[tuple[Complex, str, Any]]
) -> dict[Any, Any]:
    """Return dx/dt for each variable, from (monomial, variable, coefficient) triples."""
    sums: dict[str, list[Any]] = {x: [] for x in variables}
    for monomial, x, coefficient in terms:
        powers = (sympy.Symbol(species) ** rational(n) for species, n in monomial)
        sums[x].append(sympy.Mul(coefficient, *powers))
    return {sympy.Symbol(x): sympy.Add(*row) for x, row in sums.items()}
