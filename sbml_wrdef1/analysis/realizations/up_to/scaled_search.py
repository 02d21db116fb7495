"""Deficiency zero, deficiency one and weak reversibility, up to scaling.

A scaling does not change the kernel of W, so the direct method's candidate classes stay the same.
Each choice of classes is then decided by the solution of largest support.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from flint import fmpq

from ....algebra.effort import Effort
from ....algebra.graph import strong_components
from ....crn.causes import Cause
from ....crn.complexes import Complex, Vector
from ....crn.results import Edge, Reason
from ..direct import MOST_SUPPORTS, Members, Problem, covers, last_classes
from ..extra_complex import with_extra_complex
from ..kinds.candidate import Candidate
from ..linkage_class import realize_class, ways_out
from ..outflow import Graph, NetVectors, within_components
from ..reasons import kernel_reason, listed_cuts
from ..weak_reversibility import densest_rates
from .scalings import JointCut, Scalings, Widest, outflow_at_any_scaling
from .small_factors import with_small_factors


class Solved(NamedTuple):
    """The possible scalings, and one among them that allows the most reactions."""

    scalings: Scalings
    widest: Widest


class Failure(NamedTuple):
    """Sets that are not all linkage classes under any one scaling, and the cut that shows it."""

    classes: list[Members]
    cut: JointCut


def scaled_net_vectors(net_vectors: NetVectors, d: Vector) -> NetVectors:
    if not d:
        return net_vectors
    return {y: {x: d[x] * n for x, n in w.items()} for y, w in net_vectors.items()}


def deficiency_zero(problem: Problem, effort: Effort) -> Candidate | Reason:
    if problem.too_many_complexes(0) or not covers(problem, most=1):
        return kernel_reason(problem, 0)
    outcome = _as_classes(problem, problem.supports, effort)
    if isinstance(outcome, Failure):
        return _classes_fail(problem, 0, [outcome])
    return _found(outcome, problem.supports)


def deficiency_one(problem: Problem, effort: Effort) -> Candidate | Reason:
    if problem.too_many_complexes(1) or not covers(problem, MOST_SUPPORTS):
        return kernel_reason(problem, 1)
    supports, failures = problem.supports, list[Failure]()
    place = {support: i for i, support in enumerate(supports)}
    for pair, last in last_classes(problem, failing=set()):
        effort.spend(len(failures))
        if any(
            all(c == last or place.get(c, pair[0]) not in pair for c in f.classes) for f in failures
        ):
            continue
        classes = [*(support for i, support in enumerate(supports) if i not in pair), last]
        outcome = _as_classes(problem, [last], effort)
        if isinstance(outcome, Solved) and classes[1:]:
            outcome = _as_classes(problem, classes, effort)
        if isinstance(outcome, Solved):
            return _found(outcome, classes)
        failures.append(outcome)
    if not covers(problem, most=1):
        return _classes_fail(problem, 1, failures)
    zero = _as_classes(problem, supports, effort)
    if isinstance(zero, Failure):
        return _classes_fail(problem, 1, [*failures, zero])
    if _has_room(zero.widest):
        found = _found(zero, supports, needs_room=True)
        return replace(found, rates=next(with_extra_complex(found.rates)))
    cut = zero.scalings.barrier(zero.widest, problem.net_vectors)
    return Reason(
        "scaled-deficiency-zero-only",
        Cause("scaled_deficiency_zero_only"),
        _certificate(problem, failures) | {"cut": listed_cuts(cut)},
    )


def widest_weakly_reversible(problem: Problem, effort: Effort) -> Solved | Reason:
    """Give each complex every reaction it can have, drop those between components, and repeat."""
    graph: Graph = {y: problem.targets(y) for y in problem.net_vectors}
    rounds: list[Solved] = []
    while True:
        scalings = Scalings(problem.net_vectors, within_components(graph), effort)
        if (widest := scalings.widest()) is None:
            cuts = [before.barrier(solution, graph) for before, solution in rounds]
            return _no_scaling(problem, [*cuts, scalings.refutation()])
        if within_components(widest.graph) == widest.graph:
            return Solved(scalings, widest)
        rounds.append(Solved(scalings, widest))
        graph = widest.graph


def dead_end_by_signs(problem: Problem, effort: Effort) -> Reason | None:
    """Look for a dead end even if each complex may choose its own scaling. None is no proof."""
    graph = within_components({y: problem.targets(y) for y in problem.net_vectors})
    cuts: list[JointCut] = []
    while True:
        usable = {}
        cut: JointCut = {}
        for y in sorted(graph, key=lambda y: len(graph[y])):
            widest = outflow_at_any_scaling(problem.net_vectors, y, graph[y], effort)
            if widest.rates is None:
                return _no_scaling(problem, [*cuts, {y: dict(widest.weights)}])
            usable[y] = [z for _, z in widest.rates]
            cut |= {y: dict(widest.weights)} if widest.weights else {}
        if (graph := within_components(usable)) == usable:
            return None
        cuts.append(cut)


def densest_found(solved: Solved, effort: Effort) -> Candidate:
    """Return the densest realization, at small factors that keep its linkage classes."""
    scalings, widest = solved
    classes = strong_components(widest.graph)
    d = with_small_factors(scalings, widest, lambda w: _connects(w, classes)).inverse_factors
    scaled = Problem(scaled_net_vectors(scalings.net_vectors, d))
    return Candidate(densest_rates(scaled, effort), inverse_factors=d)


def _as_classes(problem: Problem, classes: Sequence[Members], effort: Effort) -> Solved | Failure:
    """Find one scaling under which each of these sets is a linkage class, or refute it."""
    owner = {y: i for i, members in enumerate(classes) for y in members}
    targets = {y: [z for z in problem.targets(y) if owner.get(z) == owner[y]] for y in owner}
    if broken := next(_broken(targets, classes), None):
        return Failure([classes[owner[broken[0]]]], {})
    scalings = Scalings(problem.net_vectors, targets, effort)
    if (widest := scalings.widest()) is None:
        cut, broken = scalings.refutation(), ()
    elif broken := next(_broken(widest.graph, classes), None):
        cut = scalings.barrier(widest, broken)
    else:
        return Solved(scalings, widest)
    return Failure([classes[i] for i in sorted({owner[y] for y in (*broken, *cut)})], cut)


def _found(solved: Solved, classes: Sequence[Members], *, needs_room: bool = False) -> Candidate:
    """Return rates for these classes, at the smallest factors that will do."""

    def will_do(widest: Widest) -> bool:
        return _connects(widest, classes) and (not needs_room or _has_room(widest))

    widest = with_small_factors(solved.scalings, solved.widest, will_do)
    scaled = scaled_net_vectors(solved.scalings.net_vectors, widest.inverse_factors)
    rates: dict[Edge, fmpq] = {}
    for members in classes:
        part = realize_class({y: ways_out(y, scaled[y], widest.graph[y]) for y in members})
        assert part
        rates.update(part)
    return Candidate(rates, inverse_factors=widest.inverse_factors)


def _broken(graph: Graph, classes: Iterable[Sequence[Complex]]) -> Iterator[Sequence[Complex]]:
    """Yield the classes that are not strongly connected. No reaction may join two classes."""
    size = {y: len(component) for component in strong_components(graph) for y in component}
    return (members for members in classes if size[members[0]] < len(members))


def _connects(widest: Widest, classes: Iterable[Sequence[Complex]]) -> bool:
    return not any(_broken(widest.graph, classes))


def _has_room(widest: Widest) -> bool:
    """Return whether the reactions of a realization of deficiency zero allow an extra complex."""
    edges = {Edge(y, z): fmpq(1) for y, targets in widest.graph.items() for z in targets}
    return any(with_extra_complex(edges))


def _classes_fail(problem: Problem, deficiency: int, failures: list[Failure]) -> Reason:
    cause = Cause("no_classes_fit", deficiency=deficiency)
    if failures:
        classes, some = failures[0].classes, deficiency > 0
        cause = Cause(
            "classes_fail", deficiency=deficiency, classes=classes, are_examples=some, scaled=True
        )
    return Reason("scaled-class-fails", cause, _certificate(problem, failures))


def _no_scaling(problem: Problem, cuts: list[JointCut]) -> Reason:
    y, *others = cuts[-1]
    if others:
        cause = Cause("no_common_scaling", monomials=[y, *others])
    else:
        cause = Cause("one_way_term", monomial=y, net_vector=problem.net_vectors[y], scaled=True)
    return Reason("scaled-dead-end", cause, {"rounds": list(map(listed_cuts, cuts))})


def _certificate(problem: Problem, failures: list[Failure]) -> dict[str, Any]:
    return {
        "supports": [list(support) for support in problem.supports],
        "failures": [
            {"classes": [list(members) for members in classes], "cut": listed_cuts(cut)}
            for classes, cut in failures
        ],
    }
