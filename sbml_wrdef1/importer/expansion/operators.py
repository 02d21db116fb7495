"""From a formula to a polynomial, one operator at a time."""

from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

from flint import fmpq

from ...algebra.faults import Fault, too_deep
from ...algebra.infinity import check_product, check_sum, compare, infinite, is_infinite_divisor
from ...algebra.operations import Algebra
from ...algebra.polynomials import (
    ONE,
    Polynomial,
    add,
    as_coefficient,
    from_coefficient,
    negate,
    number,
)
from ...algebra.stand_ins import Cause, names_in
from ...crn.formula import Formula
from ...crn.limits import MAX_NESTING
from ...crn.parameters import Coefficient
from ...crn.sbml.numbers import AVOGADRO
from ..declarations import Declarations

Scope: TypeAlias = Mapping[str, "str | Polynomial | Fault"]
"""Inside a function: the id or the value that each argument stands for, or why it has none."""

_Node: TypeAlias = tuple[Any, ...]

_NUMBERS = {"true": ONE, "false": fmpq(0), "avogadro": AVOGADRO}

_STEPS_PER_NODE = 3
"""The cost of a node in a function's body. Only calls can make the walk longer than the file."""


class Expander:
    """Expands formulas. What an id or a symbol such as time means is up to the two callbacks."""

    def __init__(
        self,
        algebra: Algebra,
        model: Declarations,
        read: Callable[[str], Polynomial],
        special: Callable[[_Node, Scope | None], Polynomial],
    ) -> None:
        self._algebra = algebra
        self._functions = model.functions
        self._read = read
        self._calling: set[str] = set()
        self.depth = 0
        self._whole_differences = model.whole_differences
        self._operators: dict[str, Callable[[_Node, Scope | None], Polynomial]] = {
            "times": self._times,
            "plus": self._plus,
            "minus": self._minus,
            "divide": self._divide,
            "power": self._power,
            "root": self._root,
            "call": self._call,
            "piecewise": self._piecewise,
            **dict.fromkeys(_NUMBERS, lambda node, _: number(_NUMBERS[node[0]])),
            **dict.fromkeys(["infinity", "notanumber"], self._not_finite),
            **dict.fromkeys(["time", "delay", "rateOf", "amount"], special),
        }

    def expand(self, formula: Formula, scope: Scope | None = None) -> Polynomial:
        if scope is not None:
            self._algebra.effort.spend(_STEPS_PER_NODE)
        if isinstance(formula, str):
            meaning = formula if scope is None else scope.get(formula, formula)
            if isinstance(meaning, Fault):
                raise meaning.with_traceback(None)
            return self._read(meaning) if isinstance(meaning, str) else meaning
        if not isinstance(formula, tuple):
            return number(formula)
        if self.depth >= MAX_NESTING:
            raise too_deep()
        self.depth += 1
        try:
            return self._operators.get(str(formula[0]), self._function)(formula, scope)
        finally:
            self.depth -= 1

    def _arguments(self, node: _Node, scope: Scope | None) -> list[Polynomial]:
        return [self.expand(argument, scope) for argument in node[1:]]

    def _times(self, node: _Node, scope: Scope | None) -> Polynomial:
        return self._product(self._arguments(node, scope))

    def _product(self, factors: list[Polynomial]) -> Polynomial:
        if self._algebra.parts.infinite:
            check_product(self._algebra, factors)
        return self._algebra.multiply(factors)

    def _plus(self, node: _Node, scope: Scope | None) -> Polynomial:
        return self._sum(self._arguments(node, scope))

    def _minus(self, node: _Node, scope: Scope | None) -> Polynomial:
        *first, last = self._arguments(node, scope)
        return self._sum([*first, negate(last, self._algebra.effort)])

    def _sum(self, summands: list[Polynomial]) -> Polynomial:
        total, constants = add(summands, self._algebra.effort), self._algebra.constants
        if self._algebra.parts.infinite:
            check_sum(self._algebra, summands, total)
        if self._whole_differences and (constant := as_coefficient(total)):
            values = [constants.value({product: n}) for product, n in constant.items()]
            if min(values) < 0 < max(values):
                return from_coefficient(constants.whole(constant))
        return total

    def _divide(self, node: _Node, scope: Scope | None) -> Polynomial:
        above, below = self._arguments(node, scope)
        if is_infinite_divisor(self._algebra, below):
            return self._product([above, {}])
        cause = Cause("non-polynomial", "divides by", node[2], scope)
        return self._algebra.multiply([above, self._algebra.reciprocal(below, cause)])

    def _power(self, node: _Node, scope: Scope | None) -> Polynomial:
        base, exponent = self._arguments(node, scope)
        if exponent == number(-ONE):  # Many tools write a quotient so.
            if is_infinite_divisor(self._algebra, base):
                return {}
            cause = Cause("non-polynomial", "divides by", node[1], scope)
            return self._algebra.power(base, exponent, cause)
        return self._algebra.power(base, exponent, _computes(node, scope))

    def _root(self, node: _Node, scope: Scope | None) -> Polynomial:
        degree, radicand = self._arguments(node, scope)
        cause = _computes(node, scope)
        return self._algebra.power(radicand, self._algebra.reciprocal(degree, cause), cause)

    def _function(self, node: _Node, scope: Scope | None) -> Polynomial:
        arguments = self._arguments(node, scope)
        if (truth := compare(self._algebra, node[0], arguments)) is not None:
            return truth
        return self._algebra.apply(node[0], arguments, _computes(node, scope))

    def _not_finite(self, node: _Node, scope: Scope | None) -> Polynomial:
        if node[0] == "infinity":
            return infinite(self._algebra)
        raise Fault("undefined-value", "uses NaN")

    def _call(self, node: _Node, scope: Scope | None) -> Polynomial:
        _, id, *arguments = node
        function = self._functions.get(id)
        if function is None:
            raise Fault("undefined-symbol", f"calls {id}, which is not a function of the model")
        if isinstance(function, Fault):
            function.place = f"function {id}"
            raise function.with_traceback(None)
        if len(arguments) != len(function.arguments):
            raise Fault("invalid-math", f"calls {id} with the wrong number of arguments")
        if id in self._calling:
            raise Fault("cycle", f"calls {id}, which is defined by itself")
        inner: dict[str, str | Polynomial | Fault] = {}
        for name, argument in zip(function.arguments, arguments, strict=True):
            if isinstance(argument, str):
                inner[name] = argument if scope is None else scope.get(argument, argument)
            else:
                inner[name] = self._attempt(argument, scope)
        self._algebra.effort.spend(len(arguments))
        self._calling.add(id)
        try:
            return self.expand(function.body, inner)
        finally:
            self._calling.remove(id)

    def _attempt(self, formula: Formula, scope: Scope | None) -> Polynomial | Fault:
        """Expand a formula that may never be needed. Its fault is returned, not raised."""
        try:
            return self.expand(formula, scope)
        except Fault as fault:
            return fault

    def _piecewise(self, node: _Node, scope: Scope | None) -> Polynomial:
        algebra, arguments = self._algebra, node[1:]
        tests: dict[int, Coefficient] = {}
        chosen = 0
        while chosen + 1 < len(arguments):
            test = self.expand(arguments[chosen + 1], scope)
            if (coefficient := algebra.as_constant(test)) is None:
                value = self._switch(node, scope, chosen, test)
                break
            tests[chosen + 1] = coefficient
            if algebra.constants.value(coefficient):
                value = self.expand(arguments[chosen], scope)
                break
            chosen += 2
        else:
            if chosen == len(arguments):
                raise Fault("undefined-value", "has a piecewise formula with no piece that applies")
            value = self.expand(arguments[chosen], scope)
        decided = chosen + 1 in tests or chosen + 1 == len(arguments)
        constant = as_coefficient(value)
        if decided and constant is not None and any(map(any, tests.values())):
            coefficients = self._all_constant(arguments, scope, tests | {chosen: constant})
            if coefficients is not None:
                return from_coefficient(algebra.constants.piecewise(coefficients, constant))
        for coefficient in tests.values():
            algebra.preconditions.use_test(coefficient)
        return value

    def _all_constant(
        self, arguments: _Node, scope: Scope | None, known: Mapping[int, Coefficient]
    ) -> list[Coefficient] | None:
        coefficients = []
        for i, argument in enumerate(arguments):
            value = from_coefficient(known[i]) if i in known else self._attempt(argument, scope)
            if isinstance(value, Fault) or (coefficient := as_coefficient(value)) is None:
                return None
            coefficients.append(coefficient)
        return coefficients

    def _switch(self, node: _Node, scope: Scope | None, first: int, test: Polynomial) -> Polynomial:
        """Expand a piecewise formula, from the first piece whose test is not constant."""
        value, *rest = [self.expand(a, scope) for a in (node[first + 1], *node[first + 3 :])]
        if len(rest) % 2 and all(other == value for other in rest[::2]):
            return value
        parts = self._algebra.parts
        on_variable = parts.has_variable(names_in([test, *rest[1::2]]))
        cause = _computes(node, scope) if on_variable else None
        return parts.stand_in("piecewise", [value, test, *rest], cause)


def _computes(node: _Node, scope: Scope | None) -> Cause:
    return Cause("non-polynomial", "computes", node, scope)
