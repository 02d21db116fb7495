"""Which variables stay bounded, and which stay away from zero, in every positive run.

Each step takes what the earlier ones proved as its input, so a cascade is settled block by block.
"""

from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress

from flint import fmpq

from ...algebra.effort import Effort
from ...algebra.linear import ONE, ZERO, dot, primitive, scaled
from ...algebra.simplex import widest_solution
from ...crn.complexes import Vector, difference, linear_combination, transposed
from ...crn.errors import LimitError
from ...crn.persistence import Ceiling, Confinement, Floor, Region
from ...crn.sign_proofs import PositiveTerms, Term
from .conservation import conservation_laws
from .orders import CONSTANT, Order, TermOrders, is_at_most, is_negligible


def confinement(terms: PositiveTerms, effort: Effort) -> Confinement:
    """Return all that can be shown within the effort."""
    variables, region, steps = terms.kinetics.variables, Region(), list[Ceiling | Floor]()

    def take(ceiling: Ceiling) -> None:
        nonlocal region
        if not ceiling.weights.keys() <= region.bounded:
            steps.append(ceiling)
            region = region._replace(bounded=region.bounded.union(ceiling.weights))

    with suppress(LimitError):
        laws = conservation_laws(variables, [term.net_vector for term in terms.terms])
        take(Ceiling(linear_combination((1, c) for c in laws if min(c.values()) > 0), {}))
        if len(region.bounded) < len(variables):
            take(Ceiling(never_rising_sum(terms.terms, variables, (), effort), {}))
        known = None
        while known != region:
            known, bounds = region, TermOrders(terms, region, effort)
            if len(region.bounded) < len(variables):
                take(_falling_when_large(terms, bounds, effort))
            for x in variables:
                if x not in region.present and _has_floor(x, terms, bounds, region):
                    steps.append(Floor(x))
                    region = region._replace(present=region.present | {x})
    return Confinement(region, tuple(steps))


def is_regular(terms: PositiveTerms, region: Region, effort: Effort) -> bool:
    """Tell whether a run in the region that is bounded meets no pole and never turns negative."""
    bounded = Region(frozenset(terms.kinetics.variables), region.present)
    bounds = TermOrders(terms, bounded, effort)
    for term in terms.terms:
        upper = bounds.upper(term)
        lowered = (x for x, n in term.net_vector.items() if n < 0 and x not in region.present)
        if not is_at_most(upper, CONSTANT, bounded):
            return False
        if not all(is_negligible(upper, CONSTANT, x, bounded) for x in lowered):
            return False
    return True


def never_rising_sum(
    terms: Iterable[Term], positive: Collection[str], signed: Collection[str], effort: Effort
) -> Vector:
    """Return a sum that none of these terms raises, and that as many as possible lower.

    It has as many of the `positive` variables as possible. The `signed` may have any weights.
    """
    usable, distinct = {*positive, *signed}, dict[object, Vector]()
    for term in terms:
        part = {x: n for x, n in term.net_vector.items() if x in usable}
        if any(n > 0 or x in signed for x, n in part.items()):
            distinct[tuple((part := primitive(part)).items())] = part
    rows = transposed(enumerate(distinct.values()))
    unknowns = [(x, 1) for x in (*positive, *signed)] + [(x, -1) for x in signed]
    columns = [scaled(rows.get(x, {}), sign) for x, sign in unknowns]
    slacks = [{j: ONE} for j in range(len(distinct))]
    solution = widest_solution([*columns, *slacks], {}, effort).solution or {}
    parts = ((sign, {x: solution.get(i, ZERO)}) for i, (x, sign) in enumerate(unknowns))
    return primitive(linear_combination(parts))


def _falling_when_large(terms: PositiveTerms, bounds: TermOrders, effort: Effort) -> Ceiling:
    """Return the widest sum in which each variable has a loss that outgrows all the gains.

    Start with every loss, and drop those that the weights cannot keep until none is dropped.
    """
    region, variables = bounds.region, terms.kinetics.variables
    uppers = [bounds.upper(term) for term in terms.terms]
    losses = [(term, _degrees(bounds.lower(term), region)) for term in terms.terms]
    degrees = _highest(own for _, own in losses)
    while degrees:
        effort.spend(4 * len(uppers))
        strong = [
            term
            for term, upper in zip(terms.terms, uppers, strict=True)
            if not _is_outgrown(upper, degrees, region)
        ]
        members = [x for x in variables if x in degrees or x in region.bounded]
        weights = never_rising_sum(strong, members, (), effort)
        kept = _highest(own for term, own in losses if dot(weights, term.net_vector) < 0)
        kept = {x: min(n, kept[x]) for x, n in degrees.items() if x in kept and x in weights}
        if kept == degrees:
            return Ceiling(weights, degrees)
        degrees = kept
    return Ceiling({}, {})


def _highest(degrees: Iterable[Vector]) -> dict[str, fmpq]:
    return {x: max(found.values()) for x, found in transposed(enumerate(degrees)).items()}


def _degrees(lower: Order | None, region: Region) -> Vector:
    """Return each unbounded variable x and power d > 0 with term ≥ c·x^d wherever x is large."""
    found: list[Vector] = []
    for y in lower.above if lower else ():
        for x in (x for x, _ in y if x not in region.bounded):
            assert lower
            degree = min(difference(y, z).get(x, ZERO) for z in lower.below)
            large = region._replace(present=region.present | {x})
            if degree > 0 and is_at_most(Order((((x, degree),),)), lower, large):
                found.append({x: degree})
    return _highest(found)


def _is_outgrown(upper: Order | None, degrees: Mapping[str, fmpq], region: Region) -> bool:
    """Tell whether a term is small beside Σ x^degree when that is large, by Young's inequality."""

    def is_weak(powers: Vector) -> bool:
        growing = {x: n for x, n in powers.items() if n > 0 and x not in region.bounded}
        return (
            all(x in region.present for x, n in powers.items() if n < 0)
            and growing.keys() <= degrees.keys()
            and sum((n / degrees[x] for x, n in growing.items()), ZERO) < 1
        )

    return upper is not None and all(
        any(is_weak(difference(y, z)) for z in upper.below) for y in upper.above
    )


def _has_floor(x: str, terms: PositiveTerms, bounds: TermOrders, region: Region) -> bool:
    """Tell whether each loss of the variable is outweighed by some gain as it tends to zero."""
    row = [(terms.terms[j], n) for j, n in terms.rows.get(x, {}).items()]
    gains = [bounds.lower(term) for term, n in row if n > 0]
    losses = (bounds.upper(term) for term, n in row if n < 0)
    return all(any(is_negligible(loss, gain, x, region) for gain in gains) for loss in losses)
