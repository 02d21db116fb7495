"""What a formula tends to as time grows without bound, while the variables are held.

Each part of a formula is followed by its leading term, c · exp(r·t) · t^p. The signs of constants
are those at the model's current values. Where the leading terms do not settle it, time stays in.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from flint import fmpq

from ..algebra.faults import Fault, too_deep
from ..algebra.functions import RELATIONS
from ..algebra.infinity import has_infinity
from ..algebra.polynomials import Polynomial, as_coefficient, expansion_effort
from ..crn.formula import Formula, combine, substitute, uses
from ..crn.limits import MAX_NESTING, MAX_TERMS
from ..crn.model import Function
from .declarations import Declarations, Math
from .expansion.identifiers import Expansion
from .missing_values import generic_values, ids_without_values
from .sbml.mathml import TRIGONOMETRIC

TIME = "(time)"
"""Stands for time among ids, none of which has brackets."""

_Order: TypeAlias = tuple[fmpq, fmpq]
"""The rate r and the power p of exp(r·t) · t^p. Orders compare as tuples do."""

_ZERO, _ONE = fmpq(0), fmpq(1)
_LEVEL: _Order = (_ZERO, _ZERO)
_BELOW_POWERS: _Order = (_ZERO, fmpq(-1000))
"""A bound for what falls faster than every power of time."""
_TRUE, _FALSE = ("true",), ("false",)
_CONTINUOUS = {"exp", "ln", "log", "abs", "min", "max", "power", *TRIGONOMETRIC}
_POLE_AT_ZERO = {"ln", "log", "cot", "csc", "coth", "csch"}
_LOGIC = {"and", "or", "xor", "not", "implies", "piecewise"}
_PLATEAUS: dict[str, Formula] = {"tanh": _ONE, "arctan": ("divide", ("pi",), fmpq(2))}


class _Trend(NamedTuple):
    formula: Formula
    """A formula that has the same value from some time on."""
    order: _Order | None
    """None if nothing is known of its growth."""
    lead: "Formula | None"
    """The leading coefficient. None if the order is only a bound."""
    is_timed: bool = True
    size: int = 1

    @property
    def limit(self) -> "Formula | None":
        if not self.is_timed:
            return self.formula
        if self.order is None or self.order > _LEVEL:
            return None
        return self.lead if self.order == _LEVEL else _ZERO


_Lead: TypeAlias = tuple[_Order | None, "Formula | None"]
_UNKNOWN: _Lead = (None, None)


def names_in(math: "Math | int | None") -> Iterator[str]:
    """Yield the quantities and functions that a formula reads, and time."""
    pending = [math]
    while pending:
        node = pending.pop()
        if isinstance(node, str):
            yield node
        elif isinstance(node, tuple):
            pending += [TIME] if node[0] == "time" else node[1:]


class FinalValues:
    """The limits of one model's formulas. `timed` has time, and the definitions that read it."""

    def __init__(self, model: Declarations, timed: Collection[str]) -> None:
        self._functions, self._timed = model.functions, set(timed)
        # Each definition here is replaced by its limit before any coefficient reads it.
        self._rules, self._reactions = dict(model.assignment_rules), dict(model.reactions)
        valued = model.with_values(generic_values(ids_without_values(model)))
        valued = replace(valued, assignment_rules=self._rules, reactions=self._reactions)
        self._effort = expansion_effort()
        self._expansion = Expansion(valued, model.variables, self._effort)
        self._known: dict[str, _Trend] = {}
        self._depth = 0

    def of(self, math: Math) -> Math:
        """Return the limit of a formula, or else a formula that still reads time."""
        if isinstance(math, Fault) or self._timed.isdisjoint(names_in(math)):
            return math
        try:
            trend = self._trend(math)
        except Fault as fault:
            return fault.with_traceback(None)
        return trend.formula if trend.limit is None else trend.limit

    def of_definition(self, id: str, math: Math) -> Math:
        """Return what `of` does, for the assignment rule or the law that defines this id."""
        if isinstance(found := self.of(id), Fault):
            return found
        final = self._definition(id)
        return math if final is None else final

    def _definition(self, id: str) -> "Math | None":
        return self._rules[id] if id in self._rules else self._reactions[id].law

    def _trend(self, formula: Formula) -> _Trend:
        if self._timed.isdisjoint(names_in(formula)):
            return self._steady(formula)
        self._effort.spend(1)
        if self._depth >= MAX_NESTING:
            raise too_deep()
        self._depth += 1
        try:
            return self._read(formula) if isinstance(formula, str) else self._node(formula)
        finally:
            self._depth -= 1

    def _steady(self, formula: Formula) -> _Trend:
        polynomial = self._expanded(formula)
        is_infinite = polynomial and has_infinity(self._expansion.algebra, [polynomial])
        return _Trend(formula, None if is_infinite else _LEVEL, formula, is_timed=False)

    def _read(self, id: str) -> _Trend:
        if id not in self._known:
            self._known[id] = _Trend(id, *_UNKNOWN)  # This is what a cycle finds.
            math = None if id in self._functions else self._definition(id)
            if math is None or isinstance(math, Fault):
                return self._known[id]
            try:
                trend = self._trend(math)
            except Fault:
                del self._known[id]
                raise
            final = trend.formula if trend.limit is None else trend.limit
            if id in self._rules:
                self._rules[id] = final
            else:
                self._reactions[id] = self._reactions[id]._replace(law=final)
            if not trend.is_timed:
                trend = trend._replace(formula=id, lead=id, size=1)
            elif trend.order == _LEVEL and trend.lead is not None:
                trend = trend._replace(lead=id)
            self._known[id] = trend
        return self._known[id]

    def _node(self, node: Formula) -> _Trend:
        assert isinstance(node, tuple)
        operator, arguments = str(node[0]), node[1:]
        if operator == "time":
            return _Trend(node, (_ZERO, _ONE), _ONE)
        if operator in ("amount", "rateOf"):
            return _Trend(node, *_UNKNOWN)
        if operator == "call":
            function = self._functions.get(str(node[1]))
            if not isinstance(function, Function) or len(function.arguments) != len(node) - 2:
                return _Trend(node, *_UNKNOWN)
            given = dict(zip(function.arguments, node[2:], strict=True))
            return self._trend(substitute(function.body, given))
        parts = [self._trend(argument) for argument in arguments]
        if operator == "piecewise" and len(parts := _open_pieces(parts)) == 1:
            return parts[0]
        if (truth := self._truth(operator, parts)) is not None:
            return self._steady(_TRUE if truth else _FALSE)
        formula = (operator, *[part.formula for part in parts])
        if not any(part.is_timed for part in parts):
            return self._steady(formula)
        if (size := 1 + sum(part.size for part in parts)) > MAX_TERMS:
            raise Fault("too-large", "has an input whose formula is too long to follow")
        return _Trend(formula, *self._lead(operator, parts), size=size)

    def _truth(self, operator: str, parts: Sequence[_Trend]) -> bool | None:
        """Return the value of a test from some time on, if the passing of time decides it."""
        formulas = [part.formula for part in parts if not part.is_timed]
        if operator in ("and", "or"):
            decisive, other = (_FALSE, _TRUE) if operator == "and" else (_TRUE, _FALSE)
            if decisive in formulas or formulas.count(other) == len(parts):
                return (decisive in formulas) == (operator == "or")
        if operator == "not" and formulas in ([_TRUE], [_FALSE]):
            return formulas == [_FALSE]
        if operator not in RELATIONS or len(formulas) == len(parts):
            return None
        steps = [_sum([x, _negated(y)]) for x, y in pairwise(parts)]
        signs = [self._sign(lead) if order != _LEVEL else 0 for order, lead in steps]
        if any(sign and not RELATIONS[operator](sign, 0) for sign in signs):
            return False
        return True if all(signs) else None

    def _lead(self, operator: str, parts: Sequence[_Trend]) -> _Lead:
        first, last = parts[0], parts[-1]
        match operator:
            case "plus":
                return _sum(parts)
            case "minus":
                return _sum([*parts[:-1], _negated(last)])
            case "times":
                return _product([(part.order, part.lead) for part in parts])
            case "divide":
                order, lead = _product([(first.order, _ONE), self._power(last, -_ONE)])
                if lead is None or first.lead is None or last.lead is None:
                    return order, None
                return order, ("divide", first.lead, last.lead)
            case "power" if not last.is_timed and first.order != _LEVEL:
                return self._power(first, last.formula)
            case "root" if not first.is_timed:
                return self._power(last, ("divide", _ONE, first.formula))
        limits = [limit for part in parts if (limit := part.limit) is not None]
        if len(limits) < len(parts):
            return self._far_out(operator, parts)
        if operator in RELATIONS:  # A test that tends to its threshold may stay on either side.
            gaps = (self._value(("minus", x, y)) for x, y in pairwise(limits))
            is_continuous = _ZERO not in gaps
        else:
            is_known = operator in _CONTINUOUS or operator in _LOGIC
            is_continuous = is_known and not self._nears_a_jump(operator, parts)
        return (_LEVEL, (operator, *limits)) if is_continuous else _UNKNOWN

    def _nears_a_jump(self, operator: str, parts: Sequence[_Trend]) -> bool:
        """Tell whether an argument tends to zero, where the function has a pole or a jump."""
        if operator in _LOGIC:  # A number that is used as a test is true until it is zero.
            tests = parts[1::2] if operator == "piecewise" else parts
            return any(test.order and test.order < _LEVEL for test in tests)
        if operator == "power":
            parts = parts[:1] if self._sign(parts[1].limit) <= 0 else []
        elif operator not in _POLE_AT_ZERO:
            return False
        limits = (part.limit for part in parts if part.is_timed)
        return any(limit is not None and self._value(limit) == 0 for limit in limits)

    def _power(self, base: _Trend, exponent: Formula) -> _Lead:
        n = self._value(exponent)
        if n is None or base.order is None:
            return _UNKNOWN
        if n <= 0 and (base.lead is None or (base.is_timed and self._value(base.lead) == 0)):
            return _UNKNOWN
        if n <= 0 and base.order != _LEVEL and not self._sign(base.lead):
            return _UNKNOWN  # In 1/(1 + x·t), the term in t leads only where x is not zero.
        order = (base.order[0] * n, base.order[1] * n)
        return order, None if base.lead is None else ("power", base.lead, exponent)

    def _far_out(self, operator: str, parts: Sequence[_Trend]) -> _Lead:
        """Return the leading term of a function with an argument that has no known limit."""
        first, last = parts[0], parts[-1]
        sign = self._sign(last.lead) if last.order and last.order > _LEVEL else 0
        if operator in ("min", "max"):
            best = first
            for other in parts[1:]:
                if not (gap := self._sign(_sum([other, _negated(best)])[1])):
                    return _UNKNOWN
                best = other if (gap > 0) == (operator == "max") else best
            return best.order, best.lead
        if operator in _PLATEAUS and sign:
            return _LEVEL, _PLATEAUS[operator] if sign > 0 else ("minus", _PLATEAUS[operator])
        if operator in ("sin", "cos", *_PLATEAUS):
            return _LEVEL, None
        if operator == "abs":
            return last.order, None if last.lead is None else ("abs", last.lead)
        if operator in ("floor", "ceiling") and sign:
            return last.order, last.lead
        if operator == "exp" and sign:
            return self._exponential(last, _ONE)
        if operator == "power" and sign and not first.is_timed:
            return self._exponential(last, ("ln", first.formula))
        return _UNKNOWN

    def _exponential(self, growing: _Trend, factor: Formula) -> _Lead:
        """Return the leading term of exp(factor · growing)."""
        assert growing.lead is not None
        if not (rate := self._value(("times", factor, growing.lead))):
            return _UNKNOWN
        if _is_affine(growing.formula):
            return (rate, _ZERO), ("exp", ("times", factor, _at_zero(growing.formula)))
        return (_BELOW_POWERS, None) if rate < 0 else _UNKNOWN

    def _sign(self, formula: "Formula | None") -> int:
        """Return the sign of a constant, and 0 for anything else."""
        value = None if formula is None else self._value(formula)
        return 0 if not value else 1 if value > 0 else -1

    def _value(self, formula: Formula) -> fmpq | None:
        polynomial = self._expanded(formula)
        coefficient = None if polynomial is None else as_coefficient(polynomial)
        return None if coefficient is None else self._expansion.algebra.constants.value(coefficient)

    def _expanded(self, formula: Formula) -> Polynomial | None:
        try:
            return self._expansion.expand(formula)
        except Fault:
            return None


def _open_pieces(parts: Sequence[_Trend]) -> list[_Trend]:
    """Return the arguments of a piecewise formula without the pieces that are over."""
    kept: list[_Trend] = []
    for value, test in zip(parts[::2], parts[1::2], strict=False):
        if test.formula == _TRUE:
            return [*kept, value]
        kept += [] if test.formula == _FALSE else [value, test]
    return [*kept, parts[-1]] if len(parts) % 2 else kept or list(parts)


def _negated(part: _Trend) -> _Trend:
    return part if part.lead is None else part._replace(lead=("minus", part.lead))


def _sum(parts: Sequence[_Trend]) -> _Lead:
    parts = [part for part in parts if part.formula != _ZERO]
    orders = [part.order for part in parts if part.order is not None]
    if len(orders) < len(parts):
        return _UNKNOWN
    order = max(orders, default=_LEVEL)
    leads = [part.lead for part in parts if part.order == order]
    known = [lead for lead in leads if lead is not None]
    return order, combine("plus", known) if len(known) == len(leads) else None


def _product(factors: Sequence[_Lead]) -> _Lead:
    orders = [order for order, _ in factors if order is not None]
    leads = [lead for _, lead in factors if lead is not None]
    if len(orders) < len(factors):
        return _UNKNOWN
    order = (sum((r for r, _ in orders), _ZERO), sum((p for _, p in orders), _ZERO))
    return order, combine("times", leads) if len(leads) == len(factors) else None


def _is_affine(formula: Formula) -> bool:
    """Tell whether the formula is written as a·time + b."""
    if not isinstance(formula, tuple) or formula[0] == "time" or not uses(formula, "time"):
        return True
    timed = [uses(part, "time") for part in formula[1:]]
    is_scaled = formula[0] == "times" and sum(timed) == 1
    is_divided = formula[0] == "divide" and not timed[1]
    is_linear = formula[0] in ("plus", "minus") or is_scaled or is_divided
    return is_linear and all(map(_is_affine, formula[1:]))


def _at_zero(formula: Formula) -> Formula:
    if not isinstance(formula, tuple):
        return formula
    return _ZERO if formula[0] == "time" else tuple(map(_at_zero, formula))
