"""The weakly reversible realization of least deficiency under any scaling, by branch and bound.

The search is that of `kinds.min_deficiency`. While groups grow, each complex may choose a scaling
of its own; a partition that passes so is then tested with one scaling for all.
"""

from contextlib import suppress
from dataclasses import replace
from functools import partial

from flint import fmpq

from ....algebra.effort import Effort
from ....algebra.graph import strong_components
from ....algebra.linear import dot, rank
from ....crn.complexes import Complex, difference
from ....crn.errors import LimitError
from ....crn.results import Edge, Reason
from ...structure.deficiency import make_network
from ..direct import Problem
from ..kinds.candidate import Candidate
from ..kinds.min_deficiency import Group, Join, Splitting, finer_partitions, split_classes
from ..outflow import Graph, NetVectors, outflow
from ..weak_reversibility import DeadEnd, densest
from .scaled_search import Solved, densest_found, scaled_net_vectors, widest_weakly_reversible
from .scalings import Scalings, outflow_at_any_scaling
from .small_factors import species_blocks, with_small_factors


def least_scaled(problem: Problem, effort: Effort) -> Candidate | Reason:
    """Return the least deficiency under any scaling, once zero and one are ruled out."""
    net_vectors = problem.net_vectors
    solved = widest_weakly_reversible(problem, effort)
    if isinstance(solved, Reason):
        return solved
    is_rigid = len(solved.scalings.free) == len(species_blocks(net_vectors))
    dense = densest(problem, effort)
    start = densest_found(solved, effort) if isinstance(dense, DeadEnd) else Candidate(dense)
    if is_rigid:
        return most_classes(net_vectors, start, effort)
    best = most_classes(net_vectors, start, Effort(seconds=effort.seconds_left / 4, within=effort))
    return _improved(solved, best, effort)


def most_classes(net_vectors: NetVectors, dense: Candidate, effort: Effort) -> Candidate:
    """Split a densest realization into the most linkage classes, under its own scaling."""
    d = dense.inverse_factors
    best = split_classes(scaled_net_vectors(net_vectors, d), dense.rates, effort)
    # Deficiency zero and one are ruled out, so two is the least even if the search was cut short.
    cut_short = best.cut_short and make_network(best.rates).deficiency > 2
    return Candidate(best.rates, cut_short=cut_short, inverse_factors=d)


def _improved(solved: Solved, best: Candidate, effort: Effort) -> Candidate:
    net_vectors, graph = solved.scalings.net_vectors, solved.widest.graph
    complexes = list(graph)
    number = {y: i for i, y in enumerate(complexes)}
    targets = [frozenset(number[z] for z in graph[y]) for y in complexes]
    splitting = Splitting(partial(outflow_at_any_scaling, net_vectors), complexes, targets, effort)
    span = rank(list(net_vectors.values()))
    count = len(make_network(best.rates).linkage_classes)
    most = len(complexes) - span - 2

    def owners(groups: list[Group]) -> dict[Complex, int]:
        return {complexes[i]: g for g, group in enumerate(groups) for i in group}

    def conflict(groups: list[Group]) -> list[Join] | None:
        return _conflict(net_vectors, graph, owners(groups), effort)

    with suppress(LimitError):
        for groups in finer_partitions(splitting, span, count, conflict) if count < most else ():
            best = _realized(net_vectors, graph, owners(groups), effort)
            if len(groups) == most:
                break
        return replace(best, cut_short=False)
    return replace(best, cut_short=True)


def _inside(graph: Graph, owner: dict[Complex, int]) -> Graph:
    return {y: [z for z in graph[y] if owner[z] == owner[y]] for y in graph}


def _conflict(
    net_vectors: NetVectors, graph: Graph, owner: dict[Complex, int], effort: Effort
) -> list[Join] | None:
    """Return None if one scaling makes each group a class, and else joins of which one is due."""
    scalings = Scalings(net_vectors, _inside(graph, owner), effort)
    exits: list[Edge] = []
    if (widest := scalings.widest()) is None:
        cut = scalings.refutation()
    else:
        components = strong_components(widest.graph)
        last = {owner[component[0]]: component for component in components}
        if len(last) == len(components):
            return None
        g = next(owner[c[0]] for c in components if c is not last[owner[c[0]]])
        cut = scalings.barrier(widest, last[g])
        exits = [Edge(y, z) for y in last[g] for z in graph[y]]
    beyond = [(y, z) for y in cut for z in graph[y] if dot(cut[y], difference(z, y)) > 0]
    joins = ((owner[y], owner[z]) for y, z in [*beyond, *exits])
    return sorted({(min(join), max(join)) for join in joins if join[0] != join[1]})


def _realized(
    net_vectors: NetVectors, graph: Graph, owner: dict[Complex, int], effort: Effort
) -> Candidate:
    scalings = Scalings(net_vectors, _inside(graph, owner), effort)
    widest, count = scalings.widest(), len(set(owner.values()))
    assert widest
    widest = with_small_factors(
        scalings, widest, lambda w: len(strong_components(w.graph)) == count
    )
    scaled = scaled_net_vectors(net_vectors, widest.inverse_factors)
    rates: dict[Edge, fmpq] = {}
    for y, targets in widest.graph.items():
        rates.update(outflow(scaled, y, targets).rates or {})
    return Candidate(rates, inverse_factors=widest.inverse_factors)
