"""The reactions out of one complex y: rates k ≥ 0 with Σ k·(target − y) = the net vector of y."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

from ...algebra.effort import Effort
from ...algebra.graph import strong_components
from ...algebra.linear import primitive, scaled
from ...algebra.simplex import nonnegative_solution, widest_solution
from ...crn.complexes import Complex, Vector, difference
from ...crn.results import Edge, Rates

NetVectors: TypeAlias = Mapping[Complex, Vector]
Graph: TypeAlias = Mapping[Complex, Sequence[Complex]]


class Outflow(NamedTuple):
    """The rates out of one complex, with a proof of which reactions it cannot have."""

    rates: Rates | None
    """None if the targets cannot give the net vector."""
    weights: Vector
    """Weights of the species that prove this, or else that no further target is usable (Farkas)."""


def outflow(
    net_vectors: NetVectors,
    source: Complex,
    targets: Sequence[Complex],
    effort: Effort | None = None,
    *,
    widest: bool = True,
    cone: Sequence[Vector] = (),
) -> Outflow:
    """Return rates with every reaction to these targets that is possible, or else with few.

    Any non-negative sum of the vectors in `cone` may be added to the net vector.
    """
    columns = [*(difference(z, source) for z in targets), *(scaled(v, -1) for v in cone)]
    solver = widest_solution if widest else nonnegative_solution
    found = solver(columns, net_vectors.get(source, {}), effort)
    weights = found.weights if cone else dict(sorted(primitive(found.weights).items()))
    if found.solution is None:
        return Outflow(None, weights)
    rates = {Edge(source, targets[j]): k for j, k in found.solution.items() if j < len(targets)}
    return Outflow(rates, weights)


def within_components(graph: Graph) -> Graph:
    """Return the graph with only the reactions that lie on a cycle."""
    label = {y: i for i, component in enumerate(strong_components(graph)) for y in component}
    return {y: [z for z in targets if label[z] == label[y]] for y, targets in graph.items()}
