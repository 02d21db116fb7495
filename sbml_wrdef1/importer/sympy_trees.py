"""Turning SymPy expressions into formulas, node by node. No text is ever parsed."""

from collections.abc import Iterable, Mapping
from typing import Any

import sympy
from flint import fmpq
from sympy.core.function import AppliedUndef

from ..crn.errors import InputError
from ..crn.formula import Formula
from .declarations import Math
from .options import exact_value
from .sbml.mathml import TRIGONOMETRIC

_OPERATORS = {
    "Add": "plus",
    "Mul": "times",
    "Pow": "power",
    "log": "ln",
    "Exp1": "exponentiale",
    "BooleanTrue": "true",
    "BooleanFalse": "false",
    "Equality": "eq",
    "Unequality": "neq",
    "LessThan": "leq",
    "GreaterThan": "geq",
    "StrictLessThan": "lt",
    "StrictGreaterThan": "gt",
    **{name: name.lower() for name in ("Abs", "Min", "Max", "Pi", "And", "Or", "Not")},
    **{name: name for name in ("exp", "floor", "ceiling", "factorial")},
    **{name.replace("arc", "a"): name for name in TRIGONOMETRIC},
}
_FORMS = "Give {x: right-hand side, ...} or [Eq(x(t).diff(t), right-hand side), ...]."


def rate_rules(equations: Mapping[Any, Any] | Iterable[Any]) -> dict[str, Math]:
    """Return each right-hand side by the name of its variable."""
    pairs = equations.items() if isinstance(equations, Mapping) else map(_sides, equations)
    sides = [(_variable(left), right) for left, right in pairs]
    if not sides:
        raise InputError(f"There are no equations. {_FORMS}")
    times = {time for (_, time), _ in sides if time is not None}
    if len(times) > 1:
        raise InputError("The variables are functions of different symbols. Use one for time.")
    names = [name for (name, _), _ in sides]
    if len(set(names)) < len(names):
        twice = next(name for name in names if names.count(name) > 1)
        raise InputError(f"There are two equations for {twice!r:.60}. Give one.")
    variables = set(names)
    return {name: _formula(right, variables, times) for (name, _), right in sides}


def _sides(equation: object) -> tuple[Any, Any]:
    if not isinstance(equation, sympy.Eq) or not isinstance(equation.lhs, sympy.Derivative):
        raise InputError(f"{equation!r:.80} is not an equation for a derivative. {_FORMS}")
    return equation.lhs, equation.rhs


def _variable(left: object) -> tuple[str, Any]:
    """Return the name in `"x"`, `x`, `x(t)` or `x(t).diff(t)`, and any symbol for time."""
    if isinstance(left, str | sympy.Symbol):
        return str(left), None
    function = left.expr if isinstance(left, sympy.Derivative) else left
    if isinstance(function, AppliedUndef) and len(function.args) == 1:
        [time] = function.args
        if time.is_Symbol and left in (function, sympy.Derivative(function, time)):
            return function.name, time
    raise InputError(f"{left!r:.80} is not a variable or its first derivative. {_FORMS}")


def _formula(node: Any, variables: set[str], times: set[Any]) -> Formula:
    if isinstance(node, sympy.Poly):
        node = node.as_expr()
    if isinstance(node, str):
        raise InputError(
            f"The right-hand side {node!r:.60} is text, not a SymPy expression. "
            'Build it from symbols, or give the whole system as Antimony: "x\' = x - x^2".'
        )
    if isinstance(node, sympy.Float):
        return _float(node)
    if not isinstance(node, sympy.Basic) or node.is_Number:
        return exact_value(node, "A constant in the equations")
    if isinstance(node, sympy.Symbol):
        return ("time",) if node in times else str(node)
    if isinstance(node, AppliedUndef):
        if node.name in variables and len(node.args) == 1 and node.args[0] in times:
            return str(node.name)
        raise InputError(f"{node!r:.80} is not a variable with an equation. Give it one.")
    if isinstance(node, sympy.Piecewise):
        return ("piecewise", *[_formula(x, variables, times) for pair in node.args for x in pair])
    operator = _OPERATORS.get(type(node).__name__)
    if operator is None or (operator == "ln" and len(node.args) > 1):
        raise InputError(
            f"The equations use {node!r:.80}, which SBML cannot express. "
            "Write it with sums, products and powers."
        )
    return (operator, *[_formula(argument, variables, times) for argument in node.args])


def _float(number: Any) -> fmpq:
    """Return a double as the decimal that Python prints, and a longer float with all its digits."""
    is_double = sympy.Float(float(number)) == number
    return exact_value(float(number) if is_double else str(number), "A constant in the equations")
