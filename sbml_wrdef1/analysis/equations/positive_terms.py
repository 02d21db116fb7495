"""The kinetics as dx/dt = Σ w_j t_j(x), where each term t_j is positive for positive x."""

from collections.abc import Mapping

from flint import fmpq

from ...algebra.effort import Effort
from ...algebra.linear import ONE
from ...crn.complexes import Complex, Vector
from ...crn.kinetics import Expanded, Kinetics
from ...crn.parameters import Coefficient, Product, multiply_products
from ...crn.sign_proofs import POOL, PositiveTerms, Term
from .log_ratios import LogRatios
from .parameter_range import ParameterRange, UnreadableError
from .row_scales import row_scales


def positive_terms(kinetics: Kinetics, effort: Effort, *, all_values: bool) -> PositiveTerms:
    """Return W and its terms. Raises `UnreadableError` if a rate is unexpanded or reads time."""
    values = ParameterRange(kinetics, effort, all_values=all_values)
    changes = (n for rate in kinetics.rates for n in rate.change.values())
    if kinetics.terms is None or any(map(values.is_rounded, changes)):
        raise UnreadableError
    columns: dict[Complex, dict[Product, dict[str, fmpq]]] = {}
    for monomial, row in _with_identities(kinetics).items():
        for x, coefficient in row.items():
            for product, n in values.split(coefficient).items():
                columns.setdefault(monomial, {}).setdefault(product, {})[x] = n
    scales = row_scales(columns.values(), kinetics.symbols) if all_values else {}
    ratios = LogRatios(kinetics, values, effort)
    terms = []
    for monomial, vectors in columns.items():
        pieces = ratios.pieces(monomial)
        for product, vector in _scaled(vectors, scales).items():
            for half, (sign, form) in enumerate(pieces):
                signed = vector if sign > 0 else {x: -n for x, n in vector.items()}
                terms.append(Term(monomial, product, half if pieces[1:] else None, form, signed))
    conditions = (*kinetics.preconditions, *values.conditions()) if all_values else ()
    return PositiveTerms(
        kinetics, all_values, terms, ratios.unknowns, scales, tuple(dict.fromkeys(conditions))
    )


def _scaled(
    vectors: Mapping[Product, Vector], scales: Mapping[str, Product]
) -> dict[Product, dict[str, fmpq]]:
    joined: dict[Product, dict[str, fmpq]] = {}
    for product, vector in vectors.items():
        scale = scales.get(next(iter(vector)), ())
        joined.setdefault(multiply_products(product, scale), {}).update(vector)
    return joined


def _with_identities(kinetics: Kinetics) -> dict[Complex, Mapping[str, Coefficient]]:
    terms = dict(kinetics.terms or {})
    for name, (operator, arguments) in kinetics.stand_ins.items():
        if operator == POOL:
            identity: Expanded = {**arguments[0], ((name, 1),): {(): -ONE}}
            for monomial, coefficient in identity.items():
                terms[monomial] = {**terms.get(monomial, {}), name: coefficient}
    return terms
