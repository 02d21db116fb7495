"""Formulas in the mathematics that Level 2 Version 4 and Level 3 Version 1 have."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import reduce

from flint import fmpq

from ....crn.formula import CONNECTIVES, RELATIONS, Formula, substitute, uses
from ....crn.model import Function
from ....crn.namespace import Namespace

_ZERO, _ONE = fmpq(0), fmpq(1)

_RATIO: Formula = ("divide", "x", "y")
_QUOTIENT: Formula = ("piecewise", ("ceiling", _RATIO), ("lt", _RATIO, _ZERO), ("floor", _RATIO))
# These become functions, since spelling them out in place would repeat their arguments.
_DEFINITIONS: Mapping[str, Formula] = {
    "max": ("piecewise", "x", ("geq", "x", "y"), "y"),
    "min": ("piecewise", "x", ("leq", "x", "y"), "y"),
    "quotient": _QUOTIENT,
    "rem": ("minus", "x", ("times", "y", _QUOTIENT)),
}


class Rewriter:
    """Rewrites formulas without what Level 3 Version 2 added: six operators, truth as a number."""

    def __init__(
        self, functions: Sequence[Function], rate_of: Callable[[Formula], Formula], names: Namespace
    ) -> None:
        self._declared = {function.id: function for function in functions}
        self._rate_of = rate_of
        self._names = names
        self._function_ids: dict[str, str] = {}
        self._truth_valued: set[str] = set()
        self.functions: dict[str, Function] = {}
        """The functions that the rewritten formulas call, each after the ones that it calls."""

    def number(self, formula: Formula) -> Formula:
        """Return the formula, rewritten for a place that takes a number."""
        result = self._rewrite(formula)
        return ("piecewise", _ONE, result, _ZERO) if self._is_truth(result) else result

    def truth(self, formula: Formula) -> Formula:
        """Return the formula, rewritten for a place that takes a truth value."""
        result = self._rewrite(formula)
        return result if self._is_truth(result) else ("neq", result, _ZERO)

    def _is_truth(self, formula: Formula) -> bool:
        if not isinstance(formula, tuple):
            return False
        if formula[0] == "call":
            return formula[1] in self._truth_valued
        return formula[0] in (*CONNECTIVES, *RELATIONS, "true", "false")

    def _rewrite(self, formula: Formula) -> Formula:
        if not isinstance(formula, tuple):
            return formula
        operator, parts = str(formula[0]), formula[1:]
        if operator == "call":
            return self._call(self._declared[str(parts[0])], parts[1:])
        if operator == "rateOf":
            return self._rate_of(parts[0])
        if operator == "implies":
            return ("or", ("not", self.truth(parts[0])), self.truth(parts[1]))
        if operator in CONNECTIVES:
            return (operator, *[self.truth(part) for part in parts])
        if operator == "piecewise":
            places = (self.number, self.truth)
            return (operator, *[places[i % 2](part) for i, part in enumerate(parts)])
        if operator in RELATIONS and len(parts) < 2:
            return ("true",)
        numbers = [self.number(part) for part in parts]
        if operator in _DEFINITIONS:
            return reduce(lambda x, y: ("call", self._function_for(operator), x, y), numbers)
        return (operator, *numbers)

    def _call(self, function: Function, arguments: Sequence[Formula]) -> Formula:
        if uses(function.body, "rateOf"):
            values = dict(zip(function.arguments, arguments, strict=True))
            return self._rewrite(substitute(function.body, values))
        if function.id not in self.functions:
            body = self._rewrite(function.body)
            self.functions[function.id] = replace(function, body=body)
            if self._is_truth(body):
                self._truth_valued.add(function.id)
        return ("call", function.id, *[self.number(argument) for argument in arguments])

    def _function_for(self, operator: str) -> str:
        if operator not in self._function_ids:
            name = self._function_ids[operator] = self._names.fresh(f"{operator}_of")
            self.functions[name] = Function(name, ("x", "y"), _DEFINITIONS[operator])
        return self._function_ids[operator]
