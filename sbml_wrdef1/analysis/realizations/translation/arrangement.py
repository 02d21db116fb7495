"""Among the graphs with the same cycles, one that keeps the model's complexes together.

Parts of a graph that are in series can come in any order. So the graph is taken apart into such
chains, and each is put in an order in which a part starts from what the one before it made.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from ....algebra.graph_realization import Arc
from ....crn.complexes import Complex

End: TypeAlias = tuple[int, int]
"""The number of an edge, with 0 for its tail or 1 for its head."""

Vertex: TypeAlias = list[End]


class _Part(NamedTuple):
    """A piece of the graph that touches the rest in two vertices."""

    entry: Vertex
    exit: Vertex


Chain: TypeAlias = list[_Part]


def arranged(arcs: Mapping[int, Arc], sides: Sequence[tuple[Complex, Complex]]) -> list[Vertex]:
    """Return the vertices of a 2-connected graph, in an order that suits these reactions."""
    graph = _Graph(sides)
    for j, (tail, head, _) in arcs.items():
        graph.link(tail, head, [_Part([(j, 0)], [(j, 1)])])
    return graph.vertices()


def _backwards(chain: Chain) -> Chain:
    return [_Part(part.exit, part.entry) for part in chain]


class _Graph:
    """A graph whose links are chains, each stored in the direction of its greater vertex."""

    def __init__(self, sides: Sequence[tuple[Complex, Complex]]) -> None:
        self._sides = sides
        self._chains: dict[tuple[int, int], Chain] = {}
        self._neighbours: dict[int, set[int]] = {}
        self._finished: list[Vertex] = []

    def link(self, u: int, v: int, chain: Chain) -> None:
        """Add a chain from u to v. One that is there already joins it in parallel."""
        if u > v:
            u, v, chain = v, u, _backwards(chain)
        if (u, v) in self._chains:
            a, b = self._closed(self._chains[u, v]), self._closed(chain)
            chain = [_Part(a.entry + b.entry, a.exit + b.exit)]
        self._chains[u, v] = chain
        self._neighbours.setdefault(u, set()).add(v)
        self._neighbours.setdefault(v, set()).add(u)

    def vertices(self) -> list[Vertex]:
        pending = list(self._neighbours)
        while pending:
            if len(self._neighbours.get(middle := pending.pop(), ())) != 2:
                continue
            u, v = sorted(self._neighbours[middle])
            chain = self._take(u, middle) + self._take(middle, v)
            del self._neighbours[middle]
            if len(self._neighbours) == 2:
                cycle = self._closed(chain + self._take(v, u))
                return [*self._finished, cycle.entry + cycle.exit]
            self.link(u, v, chain)
            pending += [u, v]
        # What is left can still be mirrored, which swaps the two ends of every part.
        parts = {ends: self._closed(chain) for ends, chain in self._chains.items()}
        options = []
        for order in (1, -1):
            core: dict[int, Vertex] = {}
            for ends, part in parts.items():
                for vertex, members in zip(ends[::order], part, strict=True):
                    core.setdefault(vertex, []).extend(members)
            options.append(list(core.values()))
        best = min(options, key=lambda core: sum(len(self._complexes(v)) for v in core))
        return self._finished + best

    def _take(self, u: int, v: int) -> Chain:
        self._neighbours[u].remove(v)
        self._neighbours[v].remove(u)
        return self._chains.pop((u, v)) if u < v else _backwards(self._chains.pop((v, u)))

    def _complexes(self, vertex: Vertex) -> dict[Complex, None]:
        return dict.fromkeys(self._sides[j][end] for j, end in vertex)

    def _closed(self, chain: Chain) -> _Part:
        """Settle the order of a chain, and return it as one part."""
        if len(chain) > 1:
            chain = self._in_order(chain)
            self._finished += [a.exit + b.entry for a, b in pairwise(chain)]
        return _Part(chain[0].entry, chain[-1].exit)

    def _in_order(self, chain: Chain) -> Chain:
        """Join the parts that meet in a complex, and then those that share a rare species."""
        exits = self._holders(part.exit for part in chain)
        entries = self._holders(part.entry for part in chain)
        shared = [key for key in exits if key in entries]
        shared.sort(key=lambda key: (isinstance(key, str), len(exits[key]) + len(entries[key])))
        runs = {i: [i] for i in range(len(chain))}  # By their first part.
        firsts = {i: i for i in runs}  # By the last part of each run.
        for key in shared:
            for i in exits[key]:
                free = (j for j in entries[key] if j in runs and j != firsts[i])
                if i in firsts and (j := next(free, None)) is not None:
                    first = firsts.pop(i)
                    runs[first] += runs.pop(j)
                    firsts[runs[first][-1]] = first
        return [chain[i] for run in runs.values() for i in run]

    def _holders(self, vertices: Iterable[Vertex]) -> dict[Complex | str, list[int]]:
        """Return the places of the vertices that have each complex, and each species."""
        holders: dict[Complex | str, list[int]] = {}
        for i, vertex in enumerate(vertices):
            complexes = self._complexes(vertex)
            keys: list[Complex | str] = [*complexes, *{x: 0 for y in complexes for x, _ in y}]
            for key in keys:
                holders.setdefault(key, []).append(i)
        return holders
