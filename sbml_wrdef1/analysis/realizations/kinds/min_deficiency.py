"""The weakly reversible realization with the most linkage classes, by exact branch and bound.

On the monomials δ = m − ℓ − rank W, and further complexes never lower it. Every realization there
is part of the densest one, so the search splits each class of the densest into the most classes.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from typing import TypeAlias

from ....algebra.effort import Effort
from ....algebra.graph import strong_components
from ....algebra.linear import dot, rank
from ....crn.complexes import Complex, Vector, complex_order, difference
from ....crn.errors import LimitError
from ....crn.results import Edge, Rates
from ...structure.deficiency import make_network, successors
from ..direct import Problem, deficiency_zero
from ..linkage_class import realize_class
from ..outflow import Outflow, outflow
from ..weak_reversibility import densest_rates
from .candidate import Candidate, Request

Group: TypeAlias = frozenset[int]
"""Complexes, by their number, that are to share a linkage class."""

Join: TypeAlias = tuple[int, int]
"""Two groups, by their place in a list."""


@dataclass(frozen=True)
class Splitting:
    """One class of the densest realization, and what has been worked out about its subsets."""

    outflow: Callable[[Complex, list[Complex]], Outflow]
    """The widest outflow of a source to some targets."""
    complexes: Sequence[Complex]
    targets: Sequence[Group]
    effort: Effort
    outflows: dict[tuple[int, Group], Outflow] = field(default_factory=dict)
    needs: dict[Group, list[Group]] = field(default_factory=dict)

    def widest(self, i: int, group: Group) -> Outflow:
        inside = self.targets[i] & group
        if (i, inside) not in self.outflows:
            self.effort.check()
            ends = [self.complexes[j] for j in sorted(inside)]
            self.outflows[i, inside] = self.outflow(self.complexes[i], ends)
        return self.outflows[i, inside]


def min_deficiency(request: Request) -> Candidate:
    """Return the realization of least deficiency, or the written network if that is as good."""
    problem = Problem(request.system.net_vectors)
    if zero := deficiency_zero(problem):
        best = Candidate(zero)
    else:
        best = split_classes(
            problem.net_vectors, densest_rates(problem, request.effort), request.effort
        )
    written = request.written.weakly_reversible_rates
    if written and make_network(written).deficiency <= make_network(best.rates).deficiency:
        return Candidate(written, request.written.formulas, best.cut_short)
    return best


def split_classes(
    net_vectors: Mapping[Complex, Vector], densest: Rates, effort: Effort
) -> Candidate:
    """Return the realization with the most linkage classes, or at the limit the best so far."""
    graph = successors(net_vectors, densest)
    best = dict(densest)
    with suppress(LimitError):
        for members in sorted(strong_components(graph), key=len):
            members.sort(key=complex_order)
            number = {y: i for i, y in enumerate(members)}
            targets = [frozenset(number[z] for z in graph[y]) for y in members]
            splitting = Splitting(partial(outflow, net_vectors), members, targets, effort)
            whole = [frozenset(range(len(members)))]
            for groups in chain([whole], finer_partitions(splitting, _span(members, whole))):
                rates = [_thin_class(net_vectors, splitting, group) for group in groups]
                for edge in (Edge(y, z) for y in members for z in graph[y]):
                    best.pop(edge, None)
                best.update(item for part in rates for item in part.items())
        return Candidate(best)
    return Candidate(best, cut_short=True)


def finer_partitions(
    splitting: Splitting,
    span: int,
    best: int = 1,
    conflict: Callable[[list[Group]], list[Join] | None] = lambda _: None,
) -> Iterator[list[Group]]:
    """Yield partitions into ever more linkage classes than `best`; the last has the most.

    `span` is the rank of W. If groups that each can be a class cannot all be at once, `conflict`
    gives the joins of which one is needed.

    A node holds groups, and pairs of complexes that must stay apart. While some group is no class,
    branch on the group that it joins. Each join costs a class.
    """
    complexes = splitting.complexes
    whole = frozenset(range(len(complexes)))
    most = len(complexes) - span  # Deficiency zero.
    ends = splitting.targets
    paired = {i for i in whole if not all(_needs(splitting, frozenset((i, j))) for j in ends[i])}
    alone = [frozenset([i]) for i in range(len(complexes))]
    pending: list[tuple[list[Group], list[tuple[int, int]]]] = [(alone, [])]
    while pending and best < most:
        splitting.effort.check()
        groups, apart = pending.pop()
        owner = {i: g for g, group in enumerate(groups) for i in group}
        barred = {frozenset((owner[i], owner[j])) for i, j in apart}
        choices = [
            (g, [h for h in sorted({owner[j] for j in need}) if frozenset((g, h)) not in barred])
            for g, group in enumerate(groups)
            for need in _needs(splitting, group)
        ]
        if choices:
            g, others = min(choices, key=lambda choice: len(choice[1]))
            if _most_classes(groups, {g for g, _ in choices}, paired) <= best:
                continue
            # A join adds at most one to the rank.
            if len(others) > 1 and len(groups) - (span - _span(complexes, groups)) <= best:
                continue
            others.sort(key=lambda h: _join_order(splitting, groups[g], groups[h]))
            joins = [(g, h) for h in others]
        elif len(groups) <= best:
            continue
        elif (needed := conflict(groups)) is None:
            best = len(groups)
            yield groups
            continue
        else:
            joins = [join for join in needed if frozenset(join) not in barred]
        for n, (g, h) in reversed(list(enumerate(joins))):
            rest = [group for i, group in enumerate(groups) if i not in (g, h)]
            tried = [(min(groups[i]), min(groups[j])) for i, j in joins[:n]]
            pending.append(([groups[g] | groups[h], *rest], apart + tried))


def _most_classes(groups: Sequence[Group], unfinished: set[int], paired: set[int]) -> int:
    """Return an upper bound on the number of classes that joining these groups can leave.

    A new class takes two unfinished groups or more, and their shares add up to 6 or more: two lone
    complexes make a class only if both are `paired`.
    """
    shares = sum(4 if len(groups[g]) > 1 else 3 if groups[g] <= paired else 2 for g in unfinished)
    return len(groups) - len(unfinished) + min(len(unfinished) // 2, shares // 6)


def _join_order(splitting: Splitting, group: Group, other: Group) -> tuple[bool, int, int]:
    """Return a sort key that puts joins first which spare finished classes and end soon."""
    return not _needs(splitting, other), len(other), len(_needs(splitting, group | other))


def _needs(splitting: Splitting, group: Group) -> list[Group]:
    """Return sets from each of which the group needs a member to become a linkage class."""
    if group not in splitting.needs:
        splitting.needs[group] = list(_lacking(splitting, group)) or _exits(splitting, group)
    return splitting.needs[group]


def _lacking(splitting: Splitting, group: Group) -> Iterator[Group]:
    """Yield, for each member that cannot have its net vector, the targets that would help."""
    for i in sorted(group):
        if (widest := splitting.widest(i, group)).rates is None:
            source, ends = splitting.complexes[i], splitting.targets[i] - group
            steps = {j: difference(splitting.complexes[j], source) for j in ends}
            yield frozenset(j for j in ends if dot(widest.weights, steps[j]) > 0)


def _exits(splitting: Splitting, group: Group) -> list[Group]:
    """Return the outside targets of each strong component that cannot reach the group's rest."""
    number = {splitting.complexes[i]: i for i in sorted(group)}
    graph = {i: [number[z] for _, z in splitting.widest(i, group).rates or ()] for i in group}
    components = [set(members) for members in strong_components(graph)]
    return [
        frozenset(j for i in members for j in splitting.targets[i]) - group
        for members in components
        if len(components) > 1 and all(members.issuperset(graph[i]) for i in members)
    ]


def _span(complexes: Sequence[Complex], groups: Sequence[Group]) -> int:
    """Return the rank of a network whose linkage classes are these groups."""
    pairs = [(i, first) for first, *rest in groups for i in rest]
    return rank([difference(complexes[i], complexes[j]) for i, j in pairs])


def _thin_class(net_vectors: Mapping[Complex, Vector], splitting: Splitting, group: Group) -> Rates:
    """Return rates that make the group a linkage class, with few reactions where possible."""
    options = {}
    for i in sorted(group):
        source, widest = splitting.complexes[i], splitting.widest(i, group).rates or {}
        ends = [target for _, target in widest]
        few = outflow(net_vectors, source, ends, widest=False).rates or {}
        options[source] = [few, widest] if len(few) < len(widest) else [widest]
    rates = realize_class(options)
    assert rates is not None
    return rates
