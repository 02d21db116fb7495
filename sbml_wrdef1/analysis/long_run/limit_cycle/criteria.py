"""Tests that leave a block of variables no stable limit cycle, whatever the values.

Each returns a certificate or None. The verifier's `no_cycle` has the theorems.
"""

from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from math import inf
from typing import TypeVar

from flint import fmpq

from ....algebra.effort import Effort
from ....algebra.linear import ONE, ZERO, Column, primitive, rank, scaled
from ....algebra.simplex import nonnegative_solution
from ....crn.complexes import Vector, transposed
from ....crn.cycle_proofs import BlockProof
from ....crn.rationals import to_fmpq
from ....crn.sign_proofs import PositiveTerms
from ...verifier.no_cycle import is_strict_dulac_function
from .elasticities import ANY, NONE, BoundedTerm, bounded_terms

_Node = TypeVar("_Node", bound=Hashable)
_EITHER = 0


def block_proof(
    block: tuple[str, ...], terms: Sequence[BoundedTerm], effort: Effort
) -> BlockProof | None:
    """Return the first criterion that holds, given the terms within the block."""
    effort.spend(20 + sum(5 * len(t.change) * (1 + len(t.elasticities)) for t in terms))
    varying = [term for term in terms if term.elasticities]
    dimension = rank([term.change for term in varying]) if len(block) > 1 else 1
    if dimension <= 1:
        return BlockProof(block, "line")
    if any(ANY in term.elasticities.values() for term in varying):
        return None
    return (
        _monotone(block, varying)
        or (_dulac(block, terms) if dimension == 2 else None)
        or _monotone_in_extents(block, varying, effort)
        or _contraction(block, varying, effort)
    )


def has_strict_dulac_function(terms: PositiveTerms, effort: Effort) -> bool:
    """Whether W has rank two, and a monomial times the field has a divergence that is never zero.

    Then no closed curve of positive states consists of trajectories. The verifier has checked it.
    """
    proof = _dulac(terms.kinetics.variables, bounded_terms(terms, effort))
    return proof is not None and is_strict_dulac_function(terms, proof.numbers)


def _monotone(block: tuple[str, ...], terms: Sequence[BoundedTerm]) -> BlockProof | None:
    signs = _orientation(
        (read, changed, elasticity.sign * _sign(n))
        for term in terms
        for read, elasticity in term.elasticities.items()
        for changed, n in term.change.items()
        if changed != read
    )
    if signs is None:
        return None
    return BlockProof(block, "monotone", {x: fmpq(signs.get(x, 1)) for x in block})


def _monotone_in_extents(
    block: tuple[str, ...], terms: Sequence[BoundedTerm], effort: Effort
) -> BlockProof | None:
    """Terms that change the state along one line share an extent, as a reaction's two ways do."""
    extents: dict[object, int] = {}
    directions: list[Vector] = []
    members = []
    for term in terms:
        sense = _sign(term.change[min(term.change)])
        direction = primitive(scaled(term.change, sense))
        if (key := frozenset((x, str(n)) for x, n in direction.items())) not in extents:
            extents[key] = len(directions)
            directions.append(direction)
        members.append((extents[key], sense, term))
    movers = transposed(enumerate(directions))
    effort.spend(sum(len(movers.get(x, ())) for term in terms for x in term.elasticities))
    signs = _orientation(
        (own, other, sense * elasticity.sign * _sign(n))
        for own, sense, term in members
        for read, elasticity in term.elasticities.items()
        for other, n in movers.get(read, {}).items()
        if other != own
    )
    if signs is None:
        return None
    forward = tuple(scaled(direction, signs.get(i, 1)) for i, direction in enumerate(directions))
    return BlockProof(block, "monotone-extents", directions=forward)


def _orientation(links: Iterable[tuple[_Node, _Node, int]]) -> dict[_Node, int] | None:
    """Return signs whose product along each link is the link's sign, or None if there are none."""
    neighbours: dict[_Node, list[tuple[_Node, int]]] = {}
    for a, b, sign in links:
        if sign == _EITHER:
            return None
        neighbours.setdefault(a, []).append((b, sign))
        neighbours.setdefault(b, []).append((a, sign))
    signs: dict[_Node, int] = {}
    for root in neighbours:
        pending = [] if root in signs else [(root, 1)]
        while pending:
            node, sign = pending.pop()
            if node not in signs:
                signs[node] = sign
                pending += [(other, sign * link) for other, link in neighbours[node]]
            elif signs[node] != sign:
                return None
    return signs


def _contraction(
    block: tuple[str, ...], terms: Sequence[BoundedTerm], effort: Effort
) -> BlockProof | None:
    """Find weights of 1 or more under which no term moves more than it takes from what it reads."""
    inequalities: dict[str, Vector] = {}
    for term in terms:
        for read, elasticity in term.elasticities.items():
            if not (taken := elasticity.sign * term.change.get(read, ZERO)) < 0:
                return None
            row = {x: abs(n) for x, n in term.change.items()} | {read: taken}
            inequalities[str(row)] = row
    rows = list(inequalities.values())
    excess = {
        i: -fmpq(total) for i, row in enumerate(rows) if (total := sum(row.values(), fmpq(0)))
    }
    weights = transposed(enumerate(rows))
    columns: list[Column] = [
        *(weights.get(x, {}) for x in block),
        *({i: ONE} for i in range(len(rows))),
    ]
    if (more := nonnegative_solution(columns, excess, effort).solution) is None:
        return None
    return BlockProof(block, "contraction", {x: ONE + more.get(i, 0) for i, x in enumerate(block)})


def _dulac(block: tuple[str, ...], terms: Sequence[BoundedTerm]) -> BlockProof | None:
    """Find exponents a that give one sign to all w·(a + elasticity), the terms of the divergence.

    Each variable's exponent must separate the elasticities of its gains from those of its losses.
    """
    for sense in (1, -1):
        below: dict[str, Fraction | float] = dict.fromkeys(block, -inf)
        above: dict[str, Fraction | float] = dict.fromkeys(block, inf)
        for term in terms:
            for x, n in term.change.items():
                low, high = term.elasticities.get(x, NONE)
                if sense * n > 0:
                    below[x] = max(below[x], high)
                else:
                    above[x] = min(above[x], low)
        between = {x: _finite_between(below[x], above[x]) for x in block}
        if len(exponents := {x: -n for x, n in between.items() if n is not None}) == len(block):
            return BlockProof(block, "dulac", exponents)
    return None


def _finite_between(low: Fraction | float, high: Fraction | float) -> fmpq | None:
    if low > high or low == inf or high == -inf:
        return None
    return to_fmpq(Fraction(min(max(low, 0), high)))


def _sign(number: fmpq) -> int:
    return 1 if number > 0 else -1
