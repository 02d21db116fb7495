"""Name the terms that vanish at the current values, where a no may rest on their absence."""

from dataclasses import replace
from itertools import islice

from flint import fmpq

from ...algebra.signs import is_never_negative
from ...crn.causes import Cause
from ...crn.formula import Formula
from ...crn.parameters import Coefficient
from ...crn.results import Reason
from ...crn.system import System
from ..equations.conditions import vanishing_conditions

_MAX_TERMS = 20


def with_switched_off_terms(system: System, reason: Reason) -> Reason:
    """The reason, with a sentence on what would have to change for the answer to."""
    if reason.for_all_values:
        return reason
    vanishing = (
        (y, coefficient)
        for y, row in system.terms.items()
        for x, coefficient in row.items()
        if x not in system.net_vectors.get(y, ()) and _matters(system, reason, x, coefficient)
    )
    terms = list(islice(vanishing, _MAX_TERMS))
    conditions = vanishing_conditions([coefficient for _, coefficient in terms], system.symbols)
    monomials = list(dict.fromkeys(y for y, _ in terms)) if conditions else []
    conditions += filter(_is_zero, system.preconditions)
    if not conditions:
        return reason
    remark = Cause("switched_off", monomials=monomials, conditions=conditions)
    return replace(reason, remarks=(*reason.remarks, remark))


def _matters(system: System, reason: Reason, x: str, coefficient: Coefficient) -> bool:
    """A sum that only falls goes on falling, unless the term could raise it."""
    if reason.kind != "no-positive-kernel":
        return True
    weight = reason.certificate["weights"].get(x, 0)
    lowering = {product: -weight * n for product, n in coefficient.items()}
    return bool(weight) and not is_never_negative(lowering, system.symbols)


def _is_zero(precondition: Formula) -> bool:
    return isinstance(precondition, tuple) and precondition[::2] == ("eq", fmpq(0))
