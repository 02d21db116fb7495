"""The strong components of a directed graph, by Kosaraju's algorithm."""

from collections.abc import Iterable, Mapping
from typing import TypeVar

_T = TypeVar("_T")


def strong_components(graph: Mapping[_T, Iterable[_T]]) -> list[frozenset[_T]]:
    """Return the components, each after all that it leads to. Every node must be a key.

    If each row of a matrix leads to its columns, they are the blocks of its triangular form.
    """
    backward: dict[_T, list[_T]] = {i: [] for i in graph}
    for i, targets in graph.items():
        for j in targets:
            backward[j].append(i)
    unseen = set(graph)
    order = [i for root in graph if root in unseen for i in _postorder(root, backward, unseen)]
    unseen = set(graph)
    return [frozenset(_postorder(root, graph, unseen)) for root in order[::-1] if root in unseen]


def _postorder(root: _T, graph: Mapping[_T, Iterable[_T]], unseen: set[_T]) -> Iterable[_T]:
    unseen.remove(root)
    path = [(root, iter(graph[root]))]
    while path:
        if (step := next(filter(unseen.__contains__, path[-1][1]), None)) is None:
            yield path.pop()[0]
        else:
            unseen.remove(step)
            path.append((step, iter(graph[step])))
