"""Keep a verdict up to scaling or time only if it does not rest on rounded or made-up values."""

from contextlib import suppress
from dataclasses import replace

from ....algebra.effort import Effort
from ....algebra.linear import scaled
from ....algebra.signs import is_always_positive
from ....crn.errors import LimitError
from ....crn.parameters import Coefficient
from ....crn.results import Reason, Verdict
from ....crn.system import System
from ...verifier.up_to_no_scaling import confirm_no_scaling
from ..confirmation import MAX_STEPS, Uncertainty, not_confirmed
from ..net_vector_bounds import enclosure, has_long_exponent
from .polynomial_equations import Equations
from .scaled_search import dead_end_by_signs


def confirmed_yes(equations: Equations, system: System, verdict: Verdict) -> Verdict:
    """Return the yes, if rounding cannot have caused it. `system` is its own mass action."""
    if equations.formulas.has_formulas:
        return Uncertainty(system).confirm(verdict)
    is_rounded = any(symbol.rounded for symbol in equations.symbols)
    return not_confirmed(verdict, generic=False) if is_rounded else verdict


def confirmed_no(equations: Equations, verdict: Verdict) -> Verdict:
    """Return the no, if it holds for unrounded constants and all generic values."""
    generic = any(symbol.is_generic for symbol in equations.symbols)
    if equations.are_own and (own := Uncertainty(equations.numbers.system)).is_exact:
        return own.confirm(verdict)
    is_rounded = any(symbol.rounded for symbol in equations.symbols)
    if not generic and not is_rounded and not has_long_exponent(equations.problem.net_vectors):
        return verdict
    if not (cleared := equations.formulas).has_formulas:
        return not_confirmed(verdict, generic)
    assert verdict.reason
    system, falls = cleared.system, verdict.reason.kind == "no-positive-kernel"
    uncertainty = Uncertainty(system)
    if generic and cleared.denominator:
        # At other values a factor may cancel or change its sign.
        terms = (c for f in cleared.denominator.factors for c in (f.formulas or {}).values())
        if not falls or not all(is_always_positive(c, system.symbols) for c in terms):
            return not_confirmed(verdict, generic)
    if falls or "scaling" not in verdict.up_to:
        checked = uncertainty.confirm(verdict)
        still_falls = checked.reason and checked.reason.kind == "no-positive-kernel"
        if checked.exists is False and (still_falls or not (generic or "scaling" in verdict.up_to)):
            return checked
    if not falls and (uncertainty.is_exact or uncertainty.keeps_directions):
        return verdict
    if not (generic and cleared.denominator) and (reason := _reason_by_signs(equations, verdict)):
        return replace(verdict, reason=reason)
    return not_confirmed(verdict, generic)


def _reason_by_signs(equations: Equations, verdict: Verdict) -> Reason | None:
    """Return a reason that reads only the signs of the entries of W, if those are certain."""
    system = equations.formulas.system

    def has_certain_sign(coefficient: Coefficient) -> bool:
        if any(system.symbols[name].is_generic for product in coefficient for name, _ in product):
            sides = coefficient, scaled(coefficient, -1)
            return any(is_always_positive(side, system.symbols) for side in sides)
        value, error = enclosure(coefficient, system.symbols)
        return not error or abs(value) > error

    coefficients = (c for row in system.terms.values() for c in row.values())
    if not has_long_exponent(system.net_vectors) and all(map(has_certain_sign, coefficients)):
        with suppress(LimitError):
            if reason := dead_end_by_signs(equations.problem, Effort(MAX_STEPS)):
                confirm_no_scaling(system.net_vectors, verdict.kind, reason)
                return reason
    return None
