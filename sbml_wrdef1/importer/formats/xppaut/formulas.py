"""XPPAUT's formulas: the typed notation, with XPPAUT's own precedence, names and functions.

There `|` binds like `+`, `&` like `*`, and a comparison like `^`, all from the left. Functions are
written out where they are called, because they may read any name of the model and SBML's may not.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from sys import maxsize

from flint import fmpq

from ....algebra.faults import Fault
from ....algebra.polynomials import as_coefficient, expansion_effort
from ....crn.formula import FOREIGN, Formula, combine, substitute
from ....crn.limits import MAX_TERMS
from ... import declarations as sbml
from ...expansion.identifiers import Expansion
from ..typed.formulas import MAX_DEPTH, RELATION_SIGNS, FormulaReader
from ..typed.scanner import NUMBER
from .declarations import NAME, Declarations, Declared
from .lines import Line

_ZERO, _ONE, _PI = fmpq(0), fmpq(1), ("pi",)
_POWER_OR_RELATION = re.compile(rf"\^|\*\*|{'|'.join(RELATION_SIGNS)}")
_NUMBER, _NAME = re.compile(NUMBER), re.compile(rf"[iI]'|{NAME}")
_INTEGRAL = re.compile(r"(?:\[[^\]]*\])? *\{[^}]*\}")
_ANGLE = ("arctan", ("divide", "a", "b"))
_REMAINDER = ("rem", "a", "b")

# Each function in terms of its arguments a and b.
_BUILT_IN: dict[str, tuple[int, Formula]] = {
    **{f: (1, (f, "a")) for f in ("sin", "cos", "tan", "sinh", "cosh", "tanh", "exp", "ln", "abs")},
    **{f"a{f}": (1, (f"arc{f}", "a")) for f in ("sin", "cos", "tan")},
    **{f: (2, (f, "a", "b")) for f in ("max", "min", "delay")},
    "log": (1, ("ln", "a")),
    "log10": (1, ("log", fmpq(10), "a")),
    "sqrt": (1, ("root", fmpq(2), "a")),
    "flr": (1, ("floor", "a")),
    "ceil": (1, ("ceiling", "a")),
    "not": (1, ("piecewise", _ONE, ("eq", "a", _ZERO), _ZERO)),
    "heav": (1, ("piecewise", _ONE, ("geq", "a", _ZERO), _ZERO)),
    "sign": (1, ("piecewise", _ONE, ("gt", "a", _ZERO), -_ONE, ("lt", "a", _ZERO), _ZERO)),
    "mod": (2, ("piecewise", ("plus", _REMAINDER, "b"), ("lt", _REMAINDER, _ZERO), _REMAINDER)),
    "atan2": (
        2,
        (
            "piecewise",
            *(_ANGLE, ("gt", "b", _ZERO)),
            *(("minus", _ANGLE, _PI), ("and", ("lt", "b", _ZERO), ("lt", "a", _ZERO))),
            *(("plus", _ANGLE, _PI), ("lt", "b", _ZERO)),
            *(("divide", _PI, fmpq(2)), ("gt", "a", _ZERO)),
            *(("divide", _PI, fmpq(-2)), ("lt", "a", _ZERO)),
            _ZERO,
        ),
    ),
}
_FOREIGN = {
    **{f: f"random function {f}" for f in ("ran", "normal", "poisson")},
    **{f"bessel{kind}": f"function bessel{kind}" for kind in "jyi"},
    **{f: f"function {f}" for f in ("erf", "erfc", "lgamma", "del_shft", "ishift", "hom_bcs")},
}


def foreign(what: str) -> Formula:
    """Return the formula for something of XPPAUT's that SBML lacks. It is an obstacle if needed."""
    return (f"{FOREIGN}XPPAUT's {what}",)


@dataclass
class Formulas:
    """Reads the formulas of one file."""

    declared: Declarations
    time: Formula
    bodies: "dict[str, Formula | None]" = field(default_factory=dict)
    """Those of the functions that have been called. None while one is being read."""
    tight_comparisons: dict[int, None] = field(default_factory=dict)
    """The lines in which a comparison takes less than it would in any other language."""
    nodes: int = 0

    def read(self, line: Line, at: int, arguments: tuple[str, ...] = ()) -> Formula:
        """Return the formula that takes up the rest of the line."""
        return _Reader(self, line, at, {name: f"({name})" for name in arguments}).whole()


def _as_number(test: Formula) -> Formula:
    return ("piecewise", _ONE, test, _ZERO)


def _as_test(number: Formula) -> Formula:
    match number:
        case ("piecewise", fmpq() as yes, test, fmpq() as no) if (yes, no) == (_ONE, _ZERO):
            return test
    return ("neq", number, _ZERO)


class _Reader(FormulaReader):
    _juxtaposed = re.compile("(?!)")

    def __init__(self, file: Formulas, line: Line, at: int, bound: Mapping[str, Formula]) -> None:
        super().__init__(line.scanner(at))
        self._file, self._line, self._names = file, line, file.declared.names
        self._bound = dict(bound)

    def whole(self) -> Formula:
        formula = self.read()
        if self._scanner.skip() < len(self._scanner.text):
            raise self._scanner.expected("an operator or the end of the line")
        return self._counted(formula)

    def read(self) -> Formula:
        value, outside = self._sum(), self._depth
        while self._scanner.take_sign("|"):
            self._descend()
            value = self._sum(_as_number(("or", _as_test(value), _as_test(self._product()))))
        self._depth = outside
        return value

    def _product(self, first: "Formula | None" = None) -> Formula:
        value, outside = super()._product(first), self._depth
        while self._scanner.take_sign("&"):
            self._descend()
            value = super()._product(_as_number(("and", _as_test(value), _as_test(self._signed()))))
        self._depth = outside
        return value

    def _power(self) -> Formula:
        scanner, outside = self._scanner, self._depth
        before = scanner.text[: scanner.skip()].rstrip()[-1:]
        value, has_comparison = self._atom(), False
        while sign := scanner.take(_POWER_OR_RELATION):
            self._descend()
            is_negated = scanner.take_sign("-+") == "-"
            right = ("minus", self._atom()) if is_negated else self._atom()
            if relation := RELATION_SIGNS.get(sign[0]):
                value, has_comparison = _as_number((relation, value, right)), True
            else:
                value = ("power", value, right)
        if has_comparison and {before, scanner.text[scanner.at : scanner.at + 1]} & set("+-*/"):
            self._file.tight_comparisons[self._line.number] = None
        self._depth = outside
        return value

    def _atom(self) -> Formula:
        scanner = self._scanner
        if number := scanner.take(_NUMBER):
            return scanner.number(number[0])
        if scanner.take_sign("("):
            return self._bracketed("(", most=1)[0]
        start = scanner.skip()
        if not (word := scanner.take(_NAME)):
            raise scanner.expected("a number, a name or a bracket")
        name = word[0].lower()
        if name == "int" and scanner.take(_INTEGRAL):
            return foreign("integral over the past")
        if scanner.take_sign("("):
            return self._call(name, start)
        if name in self._bound:
            return self._bound[name]
        if (declared := self._names.get(name)) and declared.kind != "function":
            return declared.id
        if name in ("t", "pi"):
            return self._file.time if name == "t" else _PI
        if declared:
            raise scanner.error(f"{word[0]} is a function. Give its arguments.", start)
        is_output = any(name == output.lower() for output, _, _ in self._file.declared.outputs)
        advice = (
            "No formula may read an aux quantity." if is_output else "Give it a value with par."
        )
        raise scanner.error(f"{word[0]} is not defined. {advice}", start)

    def _call(self, operator: str, start: int) -> Formula:
        declared = self._names.get(operator)
        if operator == "if":
            test = _as_test(self._bracketed("(", most=1)[0])
            return ("piecewise", self._after("then"), test, self._after("else"))
        arguments = self._bracketed("(", most=maxsize)
        if declared and declared.kind == "function":
            names = [f"({name})" for name in declared.arguments]
            body = self._body(declared, start)
        elif declared and declared.kind == "foreign":
            return foreign(declared.what)
        elif operator in _FOREIGN:
            return foreign(_FOREIGN[operator])
        elif operator in _BUILT_IN:
            count, body = _BUILT_IN[operator]
            names = ["a", "b"][:count]
        elif operator in ("sum", "shift") and len(arguments) == 2:
            return self._indexed_sum(*arguments) if operator == "sum" else self._shift(*arguments)
        else:
            raise self._scanner.error(f"{operator} is no function. For a product, write *.", start)
        if len(arguments) != len(names):
            problem = f"this function has {len(arguments)} arguments, but takes {len(names)}."
            raise self._scanner.error(problem, start)
        return self._counted(substitute(body, dict(zip(names, arguments, strict=True))))

    def _after(self, word: str) -> Formula:
        if not self._scanner.take(re.compile(rf"{word} *\(", re.IGNORECASE)):
            raise self._scanner.expected(f"{word}(...)")
        return self._bracketed("(", most=1)[0]

    def _body(self, function: Declared, start: int) -> Formula:
        bodies = self._file.bodies
        if function.id not in bodies:
            bodies[function.id] = None
            if [*bodies.values()].count(None) > MAX_DEPTH:
                raise self._scanner.past_limit(f"nests deeper than the limit of {MAX_DEPTH}")
            bodies[function.id] = self._file.read(function.line, function.at, function.arguments)
        if (body := bodies[function.id]) is None:
            raise self._scanner.error(f"{function.id} is defined by itself.", start)
        return body

    def _indexed_sum(self, low: Formula, high: Formula) -> Formula:
        """Read `of(...)` once for each value of the index `i'`."""
        first, last, start = self._whole_number(low), self._whole_number(high), self._scanner.at
        outer, terms = self._bound, []
        for index in range(first or 0, max(first or 0, last or 0) + 1):
            self._scanner.at, self._bound = start, outer | {"i'": fmpq(index)}
            terms.append(self._counted(self._after("of")))
        self._bound = outer
        if first is None or last is None:
            return foreign("sum with limits that are not fixed numbers")
        return combine("plus", terms if first <= last else [])

    def _shift(self, origin: Formula, steps: Formula) -> Formula:
        """Return the name that is declared so many places after another of its kind."""
        declared = self._names.get(origin.lower()) if isinstance(origin, str) else None
        if declared and (offset := self._whole_number(steps)) is not None:
            row = self._file.declared.in_order(declared.kind)
            if 0 <= (place := row.index(declared.id) + offset) < len(row):
                return row[place]
        return foreign("shift to a place that is not fixed, or is out of range")

    def _whole_number(self, formula: Formula) -> int | None:
        """Return the whole part of a formula that reads only numbers, and else None."""
        declared = self._file.declared
        numbers = {self._names[name].id: declared.values[name] for name in declared.numbers}
        expansion = Expansion(sbml.Declarations("", "", {}), (), expansion_effort())
        try:
            coefficient = as_coefficient(expansion.expand(substitute(formula, numbers)))
        except Fault:
            return None
        return None if coefficient is None else int(expansion.algebra.constants.value(coefficient))

    def _counted(self, formula: Formula) -> Formula:
        """Return the formula, unless writing functions out has made the file's too large."""
        level, depth = [formula], 0
        while level:
            self._file.nodes += len(level)
            if self._file.nodes > 2 * MAX_TERMS or (depth := depth + 1) > 2 * MAX_DEPTH:
                raise self._scanner.past_limit("is too large once its functions are written out")
            level = [part for node in level if isinstance(node, tuple) for part in node[1:]]
        return formula
