"""A weakly reversible realization with few reactions, within one that has many.

Clearing denominators gives many complexes in few species, where nearly every reaction is possible.
"""

from collections import deque
from collections.abc import Iterator, Mapping
from functools import partial

from flint import fmpq

from ....algebra.graph import strong_components
from ....algebra.linear import dot, rank
from ....algebra.simplex import nonnegative_solution
from ....crn.complexes import Complex, Vector, difference, linear_combination, transposed
from ....crn.results import Edge, Rates
from ....crn.system import System
from ...structure.deficiency import successors


def few_reactions(system: System, dense: Rates) -> Rates:
    """Return rates with the same linkage classes, starting from each complex's nearest targets."""
    net_vectors = system.net_vectors
    possible = successors(net_vectors, dense)
    for y, targets in possible.items():
        targets.sort(key=partial(_squared_distance, y))
    rates = {y: _nearest(y, net_vectors[y], possible[y]) for y in possible}

    def include(y: Complex, z: Complex) -> None:
        """Add y → z, by taking the mean with a solution that has this reaction."""
        share = dense[Edge(y, z)]
        rest = linear_combination([(1, net_vectors[y]), (-share, difference(z, y))])
        other = _nearest(y, rest, list(dict.fromkeys([*rates[y], *possible[y]])))
        rates[y] = linear_combination((fmpq(1, 2), k) for k in (other, {z: share}, rates[y]))

    for y, targets in possible.items():
        for z in _spanning(system, y, list(rates[y]), targets):
            include(y, z)
    for members in strong_components(possible):
        while needed := _missing_links(members, rates, possible):
            for edge in needed:
                include(*edge)
    return {Edge(y, z): rate for y, row in rates.items() for z, rate in row.items()}


def _spanning(
    system: System, source: Complex, chosen: list[Complex], targets: list[Complex]
) -> Iterator[Complex]:
    """Yield further targets, so that their span holds the net vector at all parameter values."""
    parts = transposed(system.terms[source].items())
    steps = [difference(z, source) for z in chosen]
    for z in targets:
        if (spanned := rank(steps)) == rank([*steps, *parts.values()]):
            return
        if rank([*steps, difference(z, source)]) > spanned:
            steps.append(difference(z, source))
            yield z


def _squared_distance(source: Complex, target: Complex) -> fmpq:
    step = difference(target, source)
    return dot(step, step)


def _nearest(source: Complex, vector: Vector, targets: list[Complex]) -> dict[Complex, fmpq]:
    """Return rates with this net vector, to as few of the first targets as will do."""
    count = 2
    while True:
        steps = [difference(z, source) for z in targets[:count]]
        if (solution := nonnegative_solution(steps, vector).solution) is not None:
            return {targets[j]: rate for j, rate in solution.items()}
        assert count < len(targets)
        count *= 2


def _missing_links(
    members: list[Complex],
    rates: Mapping[Complex, Mapping[Complex, fmpq]],
    possible: Mapping[Complex, list[Complex]],
) -> list[Edge]:
    """Return reactions that join strong components of a class, or none if it has only one."""
    components = strong_components({y: list(rates[y]) for y in members})
    if len(components) == 1:
        return []
    # The components come in topological order. Find the way back that adds the fewest reactions.
    first, last = set(components[0]), components[-1]
    reached: dict[Complex, Complex | None] = {}
    queue: deque[tuple[Complex, Complex | None]] = deque((y, None) for y in last)
    while True:
        y, before = queue.popleft()
        if y not in reached:
            reached[y] = before
            if y in first:
                break
            queue.extendleft((z, y) for z in rates[y])
            queue.extend((z, y) for z in possible[y] if z not in reached)
    links = []
    while (before := reached[y]) is not None:
        links += [] if y in rates[before] else [Edge(before, y)]
        y = before
    return links
