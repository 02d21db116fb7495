"""Positive factors for the equations, so that one process is one column whatever the units.

With x′ = −k·x·y and y′ = c·k·x·y, dividing the second equation by c shows the conservation law.
Scaling a row changes neither ker W nor the signs in Im W.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import combinations

from ...algebra.graph import connected_components
from ...crn.complexes import Vector
from ...crn.parameters import Product, Symbols, inverse, multiply_products

_MAX_COLUMNS = 12
"""A monomial with more columns than this, such as that of all inflows, suggests no factors."""


def row_scales(
    monomials: Iterable[Mapping[Product, Vector]], symbols: Symbols
) -> dict[str, Product]:
    """Return a factor for some rows. Those that share a column get the same, so none splits."""
    columns = [list(vectors.items()) for vectors in monomials]
    edges = [(next(iter(v)), x) for vectors in columns for _, v in vectors for x in v]
    groups = {members[0]: members for members in connected_components(edges)}
    leader = {x: first for first, members in groups.items() for x in members}
    votes: Counter[tuple[str, str, Product]] = Counter()
    for vectors in columns if len(groups) > 1 else ():
        if len(vectors) <= _MAX_COLUMNS:
            tagged = sorted([(leader[next(iter(v))], product) for product, v in vectors])
            for (x, p), (z, q) in combinations(tagged, 2):
                ratio = multiply_products(p, inverse(q))
                if x != z and not any(symbols[s].rounded for s, _ in ratio):
                    votes[x, z, ratio] += 1
    scales: dict[str, Product] = dict.fromkeys(leader, ())
    for x, z, ratio in sorted(votes, key=lambda vote: (-votes[vote], len(vote[2]))):
        if leader[x] != leader[z]:
            if len(groups[leader[x]]) < len(groups[leader[z]]):
                x, z, ratio = z, x, inverse(ratio)
            factor = multiply_products(multiply_products(scales[x], ratio), inverse(scales[z]))
            for member in groups.pop(leader[z]):
                scales[member], leader[member] = (
                    multiply_products(scales[member], factor),
                    leader[x],
                )
                groups[leader[x]].append(member)
    return {x: scale for x, scale in scales.items() if scale}
