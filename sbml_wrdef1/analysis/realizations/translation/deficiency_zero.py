"""The exact decision: do these fluxes have a weakly reversible translation of deficiency zero?

Deficiency zero means that the cycles of the graph are all the relations among the reaction vectors.
Such a graph is weakly reversible exactly if some relation has only positive weights.
"""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from ....algebra.effort import Effort
from ....algebra.graph import strong_components
from ....algebra.graph_realization import Arc, dependent_blocks, realize_graph
from ....algebra.linear import primitive
from ....crn.complexes import Form, Vector, transposed
from ....crn.errors import LimitError
from ...structure.falling_sum import weights_of

_SHRINKING_STEPS = 1_000_000
"""The most work for making an obstruction small, which only gives a plainer reason."""


class NoGraph(NamedTuple):
    """The places of some columns whose relations are not the cycles of any graph."""

    columns: list[int]


class OneWay(NamedTuple):
    """A sum of the columns' rows with no negative entry and some positive one."""

    rate: Form


def strong_graph(
    columns: Sequence[Vector], effort: Effort
) -> list[dict[int, Arc]] | NoGraph | OneWay:
    """Return the strongly connected blocks of a graph with the columns' relations, or why not."""
    found = []
    for block in sorted(dependent_blocks(columns, effort), key=len):
        if (arcs := realize_graph(block, effort)) is None:
            return NoGraph(list(block))
        if cut := _one_way_cut(arcs):
            return OneWay(cut)
        found.append(arcs)
    return found


def _one_way_cut(arcs: Mapping[int, Arc]) -> Form:
    """Return 1/scale for each edge out of a strong component that no edge enters."""
    graph: dict[int, list[int]] = {v: [] for arc in arcs.values() for v in (arc.tail, arc.head)}
    for tail, head, _ in arcs.values():
        graph[tail].append(head)
    first = set(strong_components(graph)[0])
    return {j: 1 / scale for j, (u, v, scale) in arcs.items() if u in first and v not in first}


def falling_weights(columns: Sequence[Vector], cut: OneWay, effort: Effort) -> Vector:
    """Return a weighted sum of the species that the cut's columns lower, and no column raises."""
    weights = weights_of(cut.rate, transposed(enumerate(columns)), effort)
    return primitive(dict(sorted(weights.items())))


def small_obstruction(columns: Sequence[Vector], found: NoGraph, effort: Effort) -> list[int]:
    """Return few columns that have no graph. Given the time, none of them can be left out."""
    kept, effort = found.columns, effort.budget(_SHRINKING_STEPS)
    size = len(kept)
    with suppress(LimitError):
        while size > 1:
            size = (size + 1) // 2
            for start in reversed(range(0, len(kept), size)):
                rest = kept[:start] + kept[start + size :]
                if not _has_graph((columns[j] for j in rest), effort):
                    kept = rest
    return kept


def _has_graph(columns: Iterable[Vector], effort: Effort) -> bool:
    return all(realize_graph(block, effort) for block in dependent_blocks(list(columns), effort))
