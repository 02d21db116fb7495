"""A search for a weakly reversible translation of deficiency one, which may miss some.

The graph of such a translation has one relation fewer than the reaction vectors. So it is the graph
of deficiency zero for those vectors with one more coordinate: the net flow into some vertex. The
search tries the vertices that the model suggests.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, combinations

from flint import fmpq

from ....algebra.effort import Effort
from ....algebra.graph_realization import Arc
from ....algebra.linear import ONE, minus
from ....crn.complexes import Complex, Form, linear_combination, make_complex
from ....crn.translation import Flux
from .deficiency_zero import strong_graph
from .placement import untranslated_sides

_FURTHER = "#flow"
"""The name of the further coordinate, which is no id."""


def graphs(
    fluxes: Sequence[Flux], suspects: Sequence[int], effort: Effort
) -> Iterator[list[dict[int, Arc]]]:
    """Yield strongly connected graphs that lack at most one relation of the reaction vectors.

    Unless `suspects` is empty, these are fluxes that have no graph, so that one must be affected.
    """
    size = sum(len(flux.change) for flux in fluxes)
    for flow in _flows(fluxes):
        effort.spend(len(flow))
        if flow and not (suspects and flow.keys().isdisjoint(suspects)):
            effort.spend(10 * size)
            columns = [flux.change for flux in fluxes]
            for j, n in flow.items():
                columns[j] = {**columns[j], _FURTHER: n}
            if isinstance(found := strong_graph(columns, effort), list):
                yield found


def _flows(fluxes: Sequence[Flux]) -> Iterator[Form]:
    """Yield the flow into each complex of the model, into two as one, and between two lines."""
    into: dict[Complex, dict[int, fmpq]] = {}
    along: dict[Complex, dict[int, fmpq]] = {}
    for j, (reactant, product) in enumerate(untranslated_sides(fluxes)):
        into.setdefault(reactant, {})[j] = -ONE
        into.setdefault(product, {})[j] = ONE
        vector = fluxes[j].change
        sign = ONE if vector[min(vector)] > 0 else -ONE
        along.setdefault(make_complex({x: sign * n for x, n in vector.items()}), {})[j] = sign
    singles = [*into.values(), *along.values()]
    yield from singles
    for a, b in chain(combinations(into.values(), 2), combinations(along.values(), 2)):
        yield linear_combination([(1, a), (1, b)])
        yield minus(a, b)
