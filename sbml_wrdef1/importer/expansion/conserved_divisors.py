"""`--reduce`: a conserved total that a law divides by, as in b·S·I/N, is a constant."""

from collections.abc import Mapping
from dataclasses import replace

from flint import fmpq

from ...algebra.faults import Fault
from ...algebra.polynomials import Polynomial, by_monomial, expansion_effort
from ...crn.complexes import Complex, add_multiple
from ...crn.formula import Formula, show_formula, substitute
from ...crn.limits import MAX_NESTING
from ...crn.model import Function, Label, Quantity
from ...crn.namespace import Namespace
from ...crn.parameters import Product, multiply_coefficients
from ..declarations import Declarations, Math
from .dynamics import Dynamics
from .identifiers import Expansion


def with_constant_totals(
    model: Declarations, dynamics: Dynamics
) -> tuple[Declarations, dict[str, Formula]]:
    """Return the model with a new constant for each conserved divisor, and what each stands for.

    The constant's initial assignment is the divisor, so every run of the model stays the same.
    """
    divisors = (part.denominator for part in dynamics.algebra.parts.values() if part.denominator)
    if not any(_is_conserved(divisor, dynamics) for divisor in divisors):
        return model, {}
    rewriter = _Rewriter(model, dynamics)
    try:
        reactions = {
            id: r if r.law is None else r._replace(law=rewriter.math(r.law))
            for id, r in model.reactions.items()
        }
        rate_rules = {x: rewriter.math(rule) for x, rule in model.rate_rules.items()}
        rules = {x: rewriter.math(rule) for x, rule in model.assignment_rules.items()}
    except Fault:
        return model, {}
    totals = {id: divisor for divisor, id in rewriter.totals.items()}
    constants = {
        id: Quantity(id, "parameter", "constant", label=_label(divisor), constant=True)
        for id, divisor in totals.items()
    }
    changed = replace(
        model,
        quantities={**model.quantities, **constants},
        reactions=reactions,
        rate_rules=rate_rules,
        assignment_rules=rules,
        initial_assignments={**model.initial_assignments, **totals},
    )
    return changed, totals


def _label(divisor: Formula) -> Label:
    return Label(f"Conserved value of {show_formula(divisor)}")


def _is_conserved(divisor: Polynomial, dynamics: Dynamics) -> bool:
    """Tell whether this is linear in the variables, and no rate changes it at any values."""
    weights = {}
    for monomial, coefficient in by_monomial(divisor).items():
        if monomial:
            (x, n), *others = monomial
            if others or n != 1 or dynamics.has_stand_in(monomial) or x in dynamics.unknown:
                return False
            weights[x] = coefficient
    change: dict[tuple[Complex, Product], fmpq] = {}
    for rate in dynamics.rates:
        for x in weights.keys() & rate.change.keys():
            for y, own in (rate.expanded or {}).items():
                terms = multiply_coefficients(weights[x], own)
                add_multiple(change, rate.change[x], {(y, p): n for p, n in terms.items()})
    return bool(weights) and not change


class _Rewriter:
    def __init__(self, model: Declarations, dynamics: Dynamics) -> None:
        self._model, self._dynamics = model, dynamics
        self._names = Namespace([model.id, *model.quantities, *model.reactions, *model.functions])
        self._expansion = Expansion(model, model.variables, expansion_effort())
        self._start = Expansion(model, None, expansion_effort())
        self.totals: dict[Formula, str] = {}

    def math(self, math: Math) -> Math:
        return math if isinstance(math, Fault) else self._rewritten(math, False, 0)

    def _rewritten(self, formula: Formula, divides: bool, depth: int) -> Formula:
        """Return the formula with constants for totals. `divides` marks a divisor's factor."""
        self._expansion.algebra.effort.spend(1)
        if divides and self._is_total(formula):
            if formula not in self.totals:
                wish = f"{formula}_total" if isinstance(formula, str) else "total"
                self.totals[formula] = self._names.fresh(wish)
            return self.totals[formula]
        if not isinstance(formula, tuple) or depth > MAX_NESTING:
            return formula
        operator, *arguments = formula
        if operator == "call":
            body = _inlined(formula, self._model.functions)
            rewritten = self._rewritten(body, divides, depth + 1) if body != formula else body
            return formula if rewritten == body else rewritten
        places = [divides and operator == "times"] * len(arguments)
        if operator == "divide":
            places = [divides, True]
        elif operator == "power":
            places = [divides or _is_negative(arguments[1]), False]
        parts = zip(arguments, places, strict=True)
        return (operator, *[self._rewritten(part, below, depth + 1) for part, below in parts])

    def _is_total(self, formula: Formula) -> bool:
        if not _is_conserved(self._expansion.expand(formula), self._dynamics):
            return False
        start = self._start.algebra.as_constant(self._start.expand(formula))
        return start is not None and self._start.algebra.constants.value(start) > 0


def _inlined(call: tuple[Formula, ...], functions: Mapping[str, Function | Fault]) -> Formula:
    function, arguments = functions.get(str(call[1])), call[2:]
    if not isinstance(function, Function) or len(arguments) != len(function.arguments):
        return call
    return substitute(function.body, dict(zip(function.arguments, arguments, strict=True)))


def _is_negative(exponent: Formula) -> bool:
    if isinstance(exponent, tuple):
        return exponent[0] == "minus" and len(exponent) == 2
    return isinstance(exponent, fmpq) and exponent < 0
