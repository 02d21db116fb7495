"""Prove that there is no realization, whichever net vectors in given cones are the true ones.

Each source may pick its net vector on its own. That allows more than the model does, so a no here
is a no for the model.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from flint import fmpq

from ...algebra.effort import Effort
from ...algebra.graph import connected_components
from ...algebra.linear import dot, rank
from ...crn.complexes import Complex, Vector, difference, linear_combination
from ...crn.results import Edge
from ..structure.deficiency import make_network
from ..structure.falling_sum import falling_sum, obvious_falling_sum
from .extra_complex import with_extra_complex
from .net_vector_bounds import Cones
from .outflow import Graph, outflow, within_components
from .targets import possible_targets


@dataclass(frozen=True)
class AllValues:
    """Tests that hold for every W within the cones. Each raises `LimitError` past the effort."""

    cones: Cones
    effort: Effort

    def always_raises(self, source: Complex, weights: Vector) -> bool:
        """Return whether weights · w > 0 for every net vector w that the source can have."""
        slopes = [dot(weights, vector) for vector in self.cones.get(source, ())]
        return any(slopes) and min(slopes) >= 0

    def always_points_outward(self, source: Complex, weights: Vector) -> bool:
        """Return whether the source raises a sum that no other complex has more of."""
        is_outermost = all(dot(weights, difference(z, source)) <= 0 for z in self.cones)
        return is_outermost and self.always_raises(source, weights)

    def always_falls(self, weights: Vector) -> bool:
        """Return whether no net vector can raise this weighted sum, and some must lower it."""
        slopes = [dot(weights, vector) for vector in self._vectors]
        return any(slopes) and max(slopes) <= 0

    @cached_property
    def falling_sum(self) -> Vector | None:
        return obvious_falling_sum(self._vectors) or falling_sum(self._vectors)

    @cached_property
    def widest(self) -> Graph | None:
        """The reactions that a weakly reversible realization can have; None if there is none."""
        return self._pruned(reversible=False)

    @property
    def never_reversible(self) -> bool:
        return self._pruned(reversible=True) is None

    def deficiency_exceeds(self, deficiency: int) -> bool:
        """Return whether the forced reactions make complexes − classes exceed rank + δ."""
        most = rank(self._vectors) + deficiency
        present = sum(map(_never_vanishes, self.cones.values()))
        return present > 2 * most or self._least_links > most

    @property
    def never_deficiency_one(self) -> bool:
        """Whether even the widest network has deficiency zero, and no room for a complex."""
        rates = {Edge(y, z): fmpq(1) for y, targets in (self.widest or {}).items() for z in targets}
        return make_network(rates).deficiency == 0 and not any(with_extra_complex(rates))

    @cached_property
    def _vectors(self) -> list[Vector]:
        return [vector for vectors in self.cones.values() for vector in vectors]

    def _pruned(self, reversible: bool) -> Graph | None:
        """Drop reactions that cannot be undone until none is left; None if a source fails."""
        species = {y: {x: fmpq(1) for v in vectors for x in v} for y, vectors in self.cones.items()}
        possible = possible_targets(species, among=self.cones)
        graph: dict[Complex, Sequence[Complex]] = {y: possible(y) for y in self.cones}
        pending = sorted(graph, key=lambda y: len(graph[y]))
        while pending:
            for y in pending:
                if (usable := self._targets(y, graph[y], widest=True)) is None:
                    return None
                graph[y] = usable
            if reversible:
                kept: Graph = {y: [z for z in graph[y] if y in graph[z]] for y in graph}
            else:
                kept = within_components(graph)
            pending, graph = [y for y in graph if kept[y] != graph[y]], dict(kept)
        return graph

    @cached_property
    def _least_links(self) -> int:
        """A lower bound on complexes − classes, from the reactions that must be there."""
        forced, sources = [], set()
        for y, targets in (self.widest or {}).items():
            for z in self._targets(y, targets) or ():
                if self._targets(y, [other for other in targets if other != z]) is None:
                    forced.append((y, z))
            if self._targets(y, []) is None:
                sources.add(y)
        joined = connected_components(forced)
        return sum(len(part) - 1 for part in joined) + (len(sources.difference(*joined)) + 1) // 2

    def _targets(
        self, source: Complex, targets: Sequence[Complex], widest: bool = False
    ) -> list[Complex] | None:
        """Return the targets that some net vector in the cone uses, or None if none fits."""
        cone = self.cones[source]
        least = {source: linear_combination((1, vector) for vector in cone)}
        rates = outflow(least, source, targets, self.effort, widest=widest, cone=cone).rates
        return None if rates is None else [z for z in targets if (source, z) in rates]


def _never_vanishes(vectors: Sequence[Vector]) -> bool:
    """Return whether some species has one sign in all the vectors that have it."""
    signs = {(x, n > 0) for vector in vectors for x, n in vector.items()}
    return any((x, not is_positive) not in signs for x, is_positive in signs)
