"""Reaction vectors, their slopes, and the reactions that a realization could have."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from flint import fmpq

from ...crn.complexes import Complex, Vector
from .linear_algebra import dot


def reaction_vector(source: Complex, target: Complex) -> dict[str, fmpq]:
    vector = dict(target)
    for species, n in source:
        vector[species] = vector.get(species, 0) - n
    return {species: fmpq(n) for species, n in vector.items() if n}


def slopes(weights: Vector, source: Complex, targets: Iterable[Complex]) -> dict[Complex, fmpq]:
    """Return by how much the reaction to each target changes a weighted sum of the species."""
    before = dot(weights, source)
    return {target: dot(weights, target) - before for target in targets}


def successors(edges: Iterable[tuple[Complex, Complex]]) -> dict[Complex, list[Complex]]:
    """Return the targets of each complex that these reactions have."""
    graph: dict[Complex, list[Complex]] = {}
    for source, target in edges:
        graph.setdefault(source, []).append(target)
        graph.setdefault(target, [])
    return graph


def possible_reactions(w: Mapping[Complex, Vector]) -> dict[Complex, list[Complex]]:
    """Return the targets that each complex y can have.

    No reaction from y makes a species that y lacks and that its net vector leaves alone.
    """
    signed = {s for y in w for s, n in y if n < 0}
    species = {y: {s for s, _ in y} - signed for y in w}
    frequency = Counter(s for y in w for s in species[y])
    by_rarest = defaultdict(list)
    for y in w:
        by_rarest[min(species[y], key=frequency.__getitem__, default=None)].append(y)
    graph = {}
    for y in w:
        allowed = species[y].union(w[y])
        candidates = (z for s in [None, *allowed] for z in by_rarest.get(s, ()))
        graph[y] = [z for z in candidates if species[z] <= allowed and z != y]
    return graph
