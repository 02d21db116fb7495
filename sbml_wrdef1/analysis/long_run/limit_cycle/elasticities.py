"""Bounds on the elasticity ∂ log t/∂ log x of each term, at all positive states and all values.

A power has its exponent, and a Michaelis–Menten factor lies between 0 and 1. An elasticity either
equals both of its bounds or lies strictly between them.
"""

from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from math import inf
from typing import NamedTuple, TypeAlias

from ....algebra.effort import Effort
from ....crn.complexes import Complex, Form, Vector
from ....crn.rationals import to_fraction
from ....crn.sign_proofs import PositiveTerms, Unknown

_SMOOTH_AND_MONOTONE = ("increasing", "monotone", "rounded power")


class Bounds(NamedTuple):
    low: Fraction | float
    high: Fraction | float

    @property
    def sign(self) -> int:
        """The sign of the elasticity, or 0 if it may have either."""
        return 1 if self.low >= 0 else -1 if self.high <= 0 else 0


NONE, ANY = Bounds(0, 0), Bounds(-inf, inf)
"""`ANY` also stands for a function that may jump, or have no value."""

Elasticities: TypeAlias = Mapping[str, Bounds]
"""By the variables that a term reads."""


class BoundedTerm(NamedTuple):
    """A column of W, with what is known about its positive term."""

    change: Vector
    elasticities: Elasticities
    monomial: Complex


def bounded_terms(terms: PositiveTerms, effort: Effort) -> list[BoundedTerm]:
    """Return each term with its bounds, which follow from its log-ratio between close states."""
    known: list[Elasticities] = []
    for unknown in terms.unknowns:
        known.append(_of_unknown(unknown, known, effort))
    return [
        BoundedTerm(term.net_vector, _of_form(term.log_ratio, known, effort), term.monomial)
        for term in terms.terms
    ]


def within(block: Collection[str], terms: Sequence[BoundedTerm]) -> list[BoundedTerm]:
    """Return the terms that change these variables, with all other variables held."""
    return [
        BoundedTerm(change, {x: e for x, e in term.elasticities.items() if x in block}, ())
        for term in terms
        if (change := {x: n for x, n in term.change.items() if x in block})
    ]


def _of_unknown(unknown: Unknown, known: Sequence[Elasticities], effort: Effort) -> Elasticities:
    if unknown.kind == "variable":
        return {unknown.factor[0][0]: Bounds(1, 1)}
    forms = [{i: n for i, n in form.items() if i != len(known)} for form in unknown.balance]
    parts = [_of_form(form, known, effort) for form in forms]
    hulls = {}
    for x in dict.fromkeys(x for part in parts for x in part):
        lows, highs = zip(*(part.get(x, NONE) for part in parts), strict=True)
        hulls[x] = Bounds(min(lows), max(highs))
    if unknown.kind == "sum":  # Its elasticity is a weighted mean of those of its terms.
        return hulls
    if unknown.kind in _SMOOTH_AND_MONOTONE:
        return {x: (ANY, Bounds(0, inf), Bounds(-inf, 0))[e.sign] for x, e in hulls.items()}
    return dict.fromkeys(hulls, ANY)


def _of_form(form: Form, known: Sequence[Elasticities], effort: Effort) -> Elasticities:
    total: dict[str, Bounds] = {}
    for i, power in form.items():
        effort.spend(2 + 4 * len(known[i]))
        n = int(power) if power.q == 1 else to_fraction(power)
        for x, (low, high) in known[i].items():
            low, high = (n * low, n * high) if n > 0 else (n * high, n * low)
            before = total.get(x, NONE)
            total[x] = Bounds(before.low + low, before.high + high)
    return {x: bounds for x, bounds in total.items() if bounds != NONE}
