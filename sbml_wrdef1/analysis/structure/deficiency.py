"""Linkage classes, rank and deficiency of a reaction network."""

from collections.abc import Iterable, Sequence

from ...algebra.graph import connected_components, strong_components
from ...algebra.linear import rank
from ...crn.complexes import Complex, complex_order, difference
from ...crn.results import Edge, Network


def make_network(edges: Iterable[Edge]) -> Network:
    """Return the network with these reactions, in an order that does not depend on theirs."""
    edges = list(dict.fromkeys(edges))
    components = [sorted(members, key=complex_order) for members in connected_components(edges)]
    classes = sorted(components, key=lambda members: complex_order(members[0]))
    place = {y: i for i, y in enumerate(y for members in classes for y in members)}

    def beside_its_reverse(edge: Edge) -> tuple[int, int, bool]:
        i, j = place[edge.source], place[edge.target]
        return (i, j, False) if i < j else (j, i, True)

    spans = [[difference(y, members[0]) for y in members[1:]] for members in classes]
    return Network(
        linkage_classes=tuple(map(tuple, classes)),
        edges=tuple(sorted(edges, key=beside_its_reverse)),
        rank=rank([vector for span in spans for vector in span]),
        class_deficiencies=tuple(len(span) - rank(span) if span[1:] else 0 for span in spans),
        weakly_reversible=len(strong_components(successors(place, edges))) == len(classes),
    )


def successors(complexes: Iterable[Complex], edges: Iterable[Edge]) -> dict[Complex, list[Complex]]:
    graph: dict[Complex, list[Complex]] = {y: [] for y in complexes}
    for source, target in edges:
        graph[source].append(target)
    return graph


def is_strongly_connected(complexes: Sequence[Complex], edges: Iterable[Edge]) -> bool:
    return len(strong_components(successors(complexes, edges))) == 1
