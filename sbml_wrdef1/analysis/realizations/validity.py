"""For which parameter values the formulas of a realization stay a realization.

Only the values that `algebra.signs` allows are considered.
"""

from collections.abc import Iterable, Mapping
from itertools import islice

from ...algebra.signs import can_fail, is_always_positive, is_never_negative, simplified
from ...crn.complexes import add_multiple
from ...crn.formula import Formula, ids_in, show_formula
from ...crn.parameters import Coefficient, Product, Symbols
from ...crn.results import Edge, Scope, Validity
from ...crn.system import System
from ..equations.conditions import (
    MAX_LENGTH,
    independent_equalities,
    reads_parameter,
    relation,
    text_length,
    without_symbols,
)
from .rate_formulas import residuals

_MAX_COMPARED = 100  # Past this, a redundant condition stays, which is still true.


def validity(
    system: System, formulas: Mapping[Edge, Coefficient], positive: Iterable[Coefficient] = ()
) -> Validity:
    """Return the conditions under which the formulas give W and are positive.

    `positive` are further coefficients that must stay so.
    """
    symbols = system.symbols
    equalities, zeros = independent_equalities(residuals(system, formulas), symbols)
    inequalities = _inequalities([*formulas.values(), *positive], equalities, zeros, symbols)
    if any(text_length(coefficient) > MAX_LENGTH for coefficient in [*equalities, *inequalities]):
        return Validity("unknown")
    conditions = [
        *system.preconditions,
        *(relation("eq", coefficient, symbols) for coefficient in equalities),
        *(relation("gt", coefficient, symbols) for coefficient in inequalities),
    ]
    # A scope is claimed only with values at hand that break the conditions on which it rests.
    # One on an assignment rule is taken as it stands: few rules can be evaluated anew exactly.
    scope: Scope
    special = any(map(_is_equality, system.preconditions))
    if special or any(can_fail(equality, symbols, "eq") for equality in equalities):
        scope = "special"
    elif equalities or not all(
        _has_rule(rate, symbols) or can_fail(rate, symbols, "gt") for rate in inequalities
    ):
        scope = "unknown"
    else:
        scope = "region" if conditions else "always"
    return Validity(scope, tuple({show_formula(c): c for c in conditions}.values()))


def _inequalities(
    rates: Iterable[Coefficient], equalities: list[Coefficient], zeros: set[str], symbols: Symbols
) -> list[Coefficient]:
    """Return the rates that are not plainly positive, less those that others imply."""
    coefficients: dict[object, Coefficient] = {}
    for rate in rates:
        if is_always_positive(rate, symbols):
            continue
        coefficient = simplified(without_symbols(rate, zeros), symbols)
        if reads_parameter(coefficient, symbols) and not is_always_positive(coefficient, symbols):
            if _has_rule(rate, symbols):
                coefficient = simplified(without_symbols(rate, zeros), symbols, keep_rules=True)
            coefficients[tuple(sorted(coefficient.items()))] = coefficient
    if not coefficients:
        return []
    known: dict[Product, list[tuple[Coefficient, bool]]] = {}
    for facts, is_equality in ((equalities, True), (list(coefficients.values()), False)):
        for fact in facts:
            for product in fact:
                known.setdefault(product, []).append((fact, is_equality))
    dropped: set[int] = set()
    for coefficient in coefficients.values():
        others = (
            (product, fact, is_equality)
            for product in coefficient
            for fact, is_equality in known[product]
            if fact is not coefficient and id(fact) not in dropped
        )
        if any(_implied(coefficient, *other, symbols) for other in islice(others, _MAX_COMPARED)):
            dropped.add(id(coefficient))
    return [coefficient for coefficient in coefficients.values() if id(coefficient) not in dropped]


def _implied(
    rate: Coefficient, shared: Product, fact: Coefficient, is_equality: bool, symbols: Symbols
) -> bool:
    """Return whether rate > 0 follows from fact = 0, or fact > 0, by cancelling one product."""
    factor, rest = rate[shared] / fact[shared], dict(rate)
    add_multiple(rest, -factor, fact)
    if is_equality:
        return is_always_positive(rest, symbols)
    return factor > 0 and is_never_negative(rest, symbols)


def _has_rule(coefficient: Coefficient, symbols: Symbols) -> bool:
    formulas = (symbols[symbol].formula for product in coefficient for symbol, _ in product)
    ids = (id for formula in formulas if formula is not None for id in ids_in(formula))
    return any(id in symbols and symbols[id].is_rule for id in ids)


def _is_equality(precondition: Formula) -> bool:
    if isinstance(precondition, tuple) and precondition[0] == "and":
        return any(map(_is_equality, precondition[1:]))
    return isinstance(precondition, tuple) and precondition[0] == "eq"
