"""Sums that keep falling, so that no run can stay both bounded and away from zero."""

from collections.abc import Sequence
from typing import NamedTuple

from ...algebra.effort import Effort
from ...algebra.linear import ONE, dot, scaled
from ...crn.complexes import Vector
from ...crn.persistence import Region
from ...crn.sign_proofs import PositiveTerms
from .confinement import never_rising_sum
from .orders import CONSTANT, TermOrders, is_at_most

_MAX_SHORTENED = 12
"""A sum of more variables than this is shown as it is found."""


class Drain(NamedTuple):
    """A sum with a lower bound, which falls at a steady rate unless one of `species` is small."""

    weights: Vector
    species: tuple[str, ...]


class _Loss(NamedTuple):
    """A term that stays away from zero for as long as the variables that it `needs` do."""

    needs: tuple[str, ...]
    change: Vector


def draining_sum(terms: PositiveTerms, region: Region, effort: Effort) -> Drain | None:
    """Return a drain with few species, if there is one. Only bounded variables are subtracted."""
    variables = terms.kinetics.variables
    orders = TermOrders(terms, Region(region.bounded), effort)
    losses = []
    for term in terms.terms:
        if lower := orders.lower(term):
            read = {x for y in (*lower.above, *lower.below) for x, _ in y}
            if is_at_most(CONSTANT, lower, Region(region.bounded, frozenset(read))):
                for x in sorted(read):
                    if is_at_most(CONSTANT, lower, Region(region.bounded, frozenset(read - {x}))):
                        read.remove(x)
                losses.append(_Loss(tuple(sorted(read, key=variables.index)), term.net_vector))
    return _drain(terms, losses, region.bounded, effort)


def growing_sum(terms: PositiveTerms, region: Region, effort: Effort) -> Vector:
    """Return a sum that would rise without end if all variables were bounded, or `{}`."""
    supposed = Region(frozenset(terms.kinetics.variables), region.present)
    orders = TermOrders(terms, supposed, effort)
    steady = (term for term in terms.terms if is_at_most(CONSTANT, orders.lower(term), supposed))
    found = _drain(terms, [_Loss((), term.net_vector) for term in steady], supposed.bounded, effort)
    return scaled(found.weights, -1) if found else {}


def _drain(
    terms: PositiveTerms, losses: Sequence[_Loss], bounded: frozenset[str], effort: Effort
) -> Drain | None:
    """Return a sum that never rises and that one of the losses lowers, both as short as found."""

    def drain(weights: Vector) -> Drain | None:
        effort.spend(len(losses))
        needs = [loss.needs for loss in losses if dot(weights, loss.change) < 0]
        return Drain(weights, min(needs, key=len)) if needs else None

    def widest(members: Sequence[str]) -> Drain | None:
        signed = [x for x in members if x in bounded]
        positive = [x for x in members if x not in bounded]
        return drain(never_rising_sum(terms.terms, positive, signed, effort))

    alone = [
        {x: sign}
        for x, row in terms.rows.items()
        for sign in ((ONE, -ONE) if x in bounded else (ONE,))
        if all(sign * n < 0 for n in row.values())
    ]
    plain = min(filter(None, map(drain, alone)), key=lambda d: len(d.species), default=None)
    is_small = len(terms.kinetics.variables) <= _MAX_SHORTENED
    if not losses or (plain and (len(plain.species) <= 1 or not is_small)):
        return plain
    found = widest(terms.kinetics.variables)
    if not found or (plain and len(plain.species) <= len(found.species)):
        return plain
    for x in list(found.weights) if len(found.weights) <= _MAX_SHORTENED else ():
        if x in found.weights and effort.steps_left > effort.spent:
            shorter = widest([y for y in found.weights if y != x])
            found = shorter if shorter and len(shorter.species) <= len(found.species) else found
    signs = {x: n / abs(n) for x, n in found.weights.items()}
    if all(dot(signs, term.net_vector) <= 0 for term in terms.terms) and (plain := drain(signs)):
        return min(plain, found, key=lambda d: len(d.species))
    return found
