"""The kinetics as dx/dt = Σ w_j t_j(x), where each term t_j is positive for positive x."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from flint import fmpq

from ...algebra.effort import Effort
from ...crn.complexes import Complex, Vector
from ...crn.formula import Formula
from ...crn.kinetics import Expanded, Kinetics
from ...crn.parameters import Coefficient, Product, multiply_products
from .forms import ONE, Form
from .log_ratios import POOL, LogRatios, Unknown
from .parameter_range import ParameterRange, UnreadableError
from .row_scales import row_scales


class Term(NamedTuple):
    """The absolute value of constant · monomial, or one of its halves if it changes sign."""

    monomial: Complex
    constant: Product
    half: int | None
    log_ratio: Form
    net_vector: Vector
    """w_j. It has an entry for each pool too, in the identity that defines that pool."""


@dataclass(frozen=True)
class PositiveTerms:
    """W has a column for each monomial and each product of constants of unknown size.

    Whatever their sizes, the state moves within Im W, and at a steady state the terms are a
    positive vector in ker W. So what follows from that holds at special values too.
    """

    kinetics: Kinetics
    all_values: bool
    terms: Sequence[Term]
    unknowns: Sequence[Unknown]
    scales: Mapping[str, Product]
    """Each of these rows is multiplied by the absolute value of a product."""
    conditions: tuple[Formula, ...]

    @cached_property
    def rows(self) -> dict[str, dict[int, fmpq]]:
        """The rows of W that are not zero."""
        rows: dict[str, dict[int, fmpq]] = {}
        for j, term in enumerate(self.terms):
            for x, entry in term.net_vector.items():
                rows.setdefault(x, {})[j] = entry
        return rows


def positive_terms(kinetics: Kinetics, effort: Effort, *, all_values: bool) -> PositiveTerms:
    """Raises `UnreadableError` if a rate was not multiplied out, or depends on time."""
    values = ParameterRange(kinetics, all_values=all_values)
    changes = (n for rate in kinetics.rates for n in rate.change.values())
    if kinetics.terms is None or any(map(values.is_rounded, changes)):
        raise UnreadableError
    columns: dict[Complex, dict[Product, dict[str, fmpq]]] = {}
    for monomial, row in _with_identities(kinetics).items():
        for x, coefficient in row.items():
            effort.spend(sum([4 + len(product) for product in coefficient]))
            for product, n in values.split(coefficient).items():
                columns.setdefault(monomial, {}).setdefault(product, {})[x] = n
    scales = row_scales(columns.values(), kinetics.symbols, effort) if all_values else {}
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
