"""Check that no parameter values give a stable limit cycle on which no amount is negative.

On a cycle, take the first block that is not constant. All that it reads of the others is constant,
so it has a cycle of its own. Its constant terms and the means of the others then cancel, and each
criterion excludes a stable one:

line
    A motion along a line cannot turn back.
monotone, monotone-extents
    The velocity, or the fluxes less their means, is a periodic solution of a cooperative linear
    system, and has the mean zero. By Perron and Frobenius, a Floquet multiplier is then above 1.
contraction
    The flow expands no distance in a weighted 1-norm. The periods of such a map are bounded
    (Weller, Nussbaum), but on a cycle the flow for a short time has as long a period as one likes.
dulac
    A weighted area never grows, or never shrinks. So inside a cycle it is preserved, and by
    Poincaré's recurrence theorem the cycle does not attract.

The inequalities hold in the limit where variables are zero, so they cover the faces too.
"""

from collections.abc import Collection, Mapping, Sequence
from math import inf

from flint import fmpq

from ...crn.complexes import Vector
from ...crn.cycle_proofs import BlockProof, CycleProof, FallingSum
from ...crn.sign_proofs import PositiveTerms
from .linear_algebra import dot, rank
from .term_bounds import Column, columns_of, to_number


def rules_out_cycles(terms: PositiveTerms, proof: CycleProof) -> bool:
    """Whether the certificate is right. Of `terms`, only the kinetics and scales are read."""
    columns, variables = columns_of(terms), set(terms.kinetics.variables)
    for zeros, step in proof.items():
        left = [column for column in columns if zeros.isdisjoint(column.factors)]
        if not isinstance(step, FallingSum):
            is_right = _blocks_hold(step, variables - zeros, left)
        else:
            is_covered = all(case - zeros and zeros | case in proof for case in step.cases)
            is_right = is_covered and _forces_zeros(step, left)
        if not is_right:
            return False
    return frozenset() in proof


def stays_nonnegative(terms: PositiveTerms) -> bool:
    """Whether each term that may lower a variable has that variable as a factor."""
    columns = columns_of(terms)
    return all(n > 0 or x in column.factors for column in columns for x, n in column.change.items())


def is_strict_dulac_function(terms: PositiveTerms, exponents: Vector) -> bool:
    """Whether each class is a plane, on which this monomial gives a divergence that is never 0."""
    columns = columns_of(terms)
    is_plane = rank([column.change for column in columns]) == 2
    return is_plane and _are_smooth(columns) and len(_divergence_signs(exponents, columns)) == 1


def _forces_zeros(step: FallingSum, columns: Sequence[Column]) -> bool:
    slopes = [dot(step.weights, column.change.items()) for column in columns]
    stoppers = [
        {x for x, (_, high) in column.elasticities.items() if high > 0}
        for column, slope in zip(columns, slopes, strict=True)
        if slope < 0
    ]
    certain = {x for xs in stoppers if len(xs) == 1 for x in xs}
    return all(slope <= 0 for slope in slopes) and any(
        all(any(case <= certain | {x} for case in step.cases) for x in xs) for xs in stoppers
    )


def _blocks_hold(
    blocks: Sequence[BlockProof], variables: Collection[str], columns: Sequence[Column]
) -> bool:
    place = {x: k for k, block in enumerate(blocks) for x in block.variables}
    if sorted(x for block in blocks for x in block.variables) != sorted(variables):
        return False
    parts: list[list[Column]] = [[] for _ in blocks]
    for column in columns:
        for k in {place[x] for x in column.change if x in place}:
            if any(place.get(x, 0) > k for x in column.elasticities):
                return False
            change = {x: n for x, n in column.change.items() if place.get(x) == k}
            read = {x: e for x, e in column.elasticities.items() if place.get(x) == k}
            parts[k].append(column._replace(change=change, elasticities=read))
    return all(map(_criterion_holds, blocks, parts))


def _criterion_holds(block: BlockProof, columns: Sequence[Column]) -> bool:
    varying, numbers = [column for column in columns if column.elasticities], block.numbers
    if block.criterion == "line":
        return len(block.variables) == 1 or rank([column.change for column in varying]) <= 1
    if not _are_smooth(varying):
        return False
    if block.criterion == "dulac":
        is_plane = rank([column.change for column in varying]) <= 2
        return is_plane and len(_divergence_signs(numbers, columns)) <= 1
    if block.criterion == "monotone-extents":
        return all(_speeds_other_extents(column, block.directions) for column in varying)
    slopes = [(c.change, x, sign) for c in varying for x in c.elasticities for sign in c.signs(x)]
    if block.criterion == "monotone":
        return all(numbers.get(x) for x in block.variables) and all(
            x == read or sign * n * numbers[x] * numbers[read] > 0
            for change, read, sign in slopes
            for x, n in change.items()
        )
    return (
        block.criterion == "contraction"
        and all(numbers.get(x, 0) > 0 for x in block.variables)
        and all(
            dot(numbers, [(x, sign * n if x == read else abs(n)) for x, n in change.items()]) <= 0
            for change, read, sign in slopes
        )
    )


def _are_smooth(columns: Sequence[Column]) -> bool:
    return all((-inf, inf) not in column.elasticities.values() for column in columns)


def _speeds_other_extents(column: Column, directions: Sequence[Vector]) -> bool:
    """Whether the column lies along one direction, whose flux no other direction slows."""
    for own, direction in enumerate(directions):
        if direction.keys() != column.change.keys():
            continue
        ratio, *others = (fmpq(n) / column.change[x] for x, n in direction.items())
        if ratio and all(other == ratio for other in others):
            return all(
                k == own or ratio * sign * other.get(x, 0) >= 0
                for x in column.elasticities
                for sign in column.signs(x)
                for k, other in enumerate(directions)
            )
    return False


def _divergence_signs(exponents: Mapping[str, fmpq], columns: Sequence[Column]) -> set[bool]:
    """Return the signs, True for plus, of the divergence's terms w·(exponent + elasticity)·t/x."""
    return {
        (shifted > 0) == (n > 0)
        for column in columns
        for x, n in column.change.items()
        for bound in column.elasticities.get(x, (0, 0))
        if (shifted := bound + to_number(exponents.get(x, 0)))
    }
