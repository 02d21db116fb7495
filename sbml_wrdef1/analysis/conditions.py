"""For which of the parameter values that `crn.signs` considers formulas are valid."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import islice

from flint import fmpq

from ..crn.complexes import Complex, add_multiple, difference
from ..crn.formula import Formula, ids_in, show_formula
from ..crn.linear import independent, primitive
from ..crn.parameters import Form, Product, Symbols, as_formula
from ..crn.results import Edge, Holds, Scope
from ..crn.signs import can_fail, is_always_positive, is_never_negative, simplified
from ..crn.system import System

MAX_LENGTH = 1_000
"""Roughly in letters, of one condition. A longer one would tell nobody anything."""


def holds(system: System, formulas: Mapping[Edge, Form]) -> Holds:
    """The formulas must give W, which may take equalities, and be positive, which may take more."""
    symbols = system.symbols
    equalities, zeros = _equalities(_residuals(system, formulas), symbols)
    inequalities = _inequalities(formulas.values(), equalities, zeros, symbols)
    if any(_length(form) > MAX_LENGTH for form in [*equalities, *inequalities]):
        return Holds("unknown")
    conditions = [
        *system.premises,
        *(_relation("eq", form, symbols) for form in equalities),
        *(_relation("gt", form, symbols) for form in inequalities),
    ]
    # A scope is claimed only with values at hand that break the conditions on which it rests.
    scope: Scope
    if any(map(_is_equality, system.premises)) or any(
        can_fail(f, symbols, "eq") for f in equalities
    ):
        scope = "special"
    elif equalities or not all(can_fail(form, symbols, "gt") for form in inequalities):
        scope = "unknown"
    else:
        scope = "region" if conditions else "always"
    return Holds(scope, tuple({show_formula(c): c for c in conditions}.values()))


def _residuals(system: System, formulas: Mapping[Edge, Form]) -> Iterator[Form]:
    """The entries of W less what the formulas give. All are zero today."""
    left: dict[Complex, dict[str, dict[Product, fmpq]]] = {
        y: {species: dict(form) for species, form in entries.items()}
        for y, entries in system.terms.items()
    }
    for (source, target), form in formulas.items():
        entries = left.setdefault(source, {})
        for species, n in difference(target, source).items():
            add_multiple(entries.setdefault(species, {}), -n, form)
    return (form for entries in left.values() for form in entries.values() if form)


def _equalities(residuals: Iterable[Form], symbols: Symbols) -> tuple[list[Form], set[str]]:
    """Independent equalities that say the same, and the parameters that they set to zero."""
    forms: list[Form] = []
    for residual in residuals:
        form = simplified(residual, symbols)
        if is_never_negative(form, symbols) or is_never_negative(_negated(form), symbols):
            forms += [_zero_factors(product, symbols) for product in form]
        else:
            forms.append(form)
    zeros = {p[0][0] for form in forms if len(form) == 1 for p in form if len(p) == 1}
    if zeros:
        forms = [simplified(_without(form, zeros), symbols) for form in forms]
    forms = [form for form in forms if _varies(form, symbols)]
    forms = sorted([forms[j] for j in independent(forms)], key=sorted)
    forms = [form if form[max(form)] < 0 or len(form) == 1 else _negated(form) for form in forms]
    switched_off: list[Form] = [{((zero, 1),): fmpq(1)} for zero in sorted(zeros)]
    return switched_off + forms, zeros


def _inequalities(
    rates: Iterable[Form], equalities: list[Form], zeros: set[str], symbols: Symbols
) -> list[Form]:
    """The rates that are not plainly positive, less those that another condition implies."""
    forms: dict[object, Form] = {}
    for rate in rates:
        if not is_always_positive(rate, symbols):
            form = simplified(_without(rate, zeros), symbols)
            if _varies(form, symbols) and not is_always_positive(form, symbols):
                forms[tuple(sorted(form.items()))] = form
    if not forms:
        return []
    known: dict[Product, list[tuple[Form, bool]]] = {}
    for facts, is_equality in ((equalities, True), (list(forms.values()), False)):
        for fact in facts:
            for product in fact:
                known.setdefault(product, []).append((fact, is_equality))
    dropped: set[int] = set()
    for form in forms.values():
        others = (
            (product, fact, is_equality)
            for product in form
            for fact, is_equality in known[product]
            if fact is not form and id(fact) not in dropped
        )
        if any(_implied(form, *other, symbols) for other in islice(others, 100)):
            dropped.add(id(form))
    return [form for form in forms.values() if id(form) not in dropped]


def _implied(form: Form, shared: Product, fact: Form, is_equality: bool, symbols: Symbols) -> bool:
    """Whether form > 0 follows from fact = 0, or from fact > 0, by cancelling one product."""
    factor = form[shared] / fact[shared]
    rest = dict(form)
    add_multiple(rest, -factor, fact)
    if is_equality:
        return is_always_positive(rest, symbols)
    return factor > 0 and is_never_negative(rest, symbols)


def _relation(operator: str, form: Form, symbols: Symbols) -> Formula:
    """`k2 > k1`, `k < 0.25` or `2*k1 == k2`."""
    form = primitive(form)
    if len(form) > 1 and max(abs(n.p) for n in form.values()) > (1 if () in form else 99):
        unit = max(form[max(form)], -form[max(form)])
        form = {product: n / unit for product, n in form.items()}
    left: Form = {product: n for product, n in form.items() if n > 0}
    right: Form = {product: -n for product, n in form.items() if n < 0}
    if () in left and not right:
        left, right = {p: n for p, n in left.items() if p}, {(): -left[()]}
    if not any(left):
        operator, left, right = {"gt": "lt", "eq": "eq"}[operator], right, left
    return (operator, as_formula(left, symbols), as_formula(right, symbols))


def _length(form: Form) -> int:
    return sum(len(symbol) + 1 for product in form for symbol, _ in product)


def _is_equality(premise: Formula) -> bool:
    if not isinstance(premise, tuple):
        return False
    return premise[0] == "eq" or (premise[0] == "and" and any(map(_is_equality, premise[1:])))


def _varies(form: Form, symbols: Symbols) -> bool:
    """Whether it reads a parameter. A true statement about numbers alone is no condition."""
    formulas = (symbols[symbol].formula for product in form for symbol, _ in product)
    return any(formula is None or any(ids_in(formula)) for formula in formulas)


def _zero_factors(product: Product, symbols: Symbols) -> Form:
    return {tuple((s, 1) for s, _ in product if not symbols[s].value): fmpq(1)}


def _without(form: Form, zeros: set[str]) -> Form:
    return {product: n for product, n in form.items() if not any(s in zeros for s, _ in product)}


def _negated(form: Form) -> Form:
    return {product: -n for product, n in form.items()}
