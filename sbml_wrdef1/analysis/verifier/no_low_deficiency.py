"""Check a proof that there is no weakly reversible realization, or none of low deficiency."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations
from typing import Any, TypeAlias

from ...crn.complexes import Complex, Vector
from ...crn.results import Rates, Reason
from .checks import require
from .components import strong_components
from .extra_complex import has_extra_complex
from .linear_algebra import dot, kernel_supports
from .reaction_graph import possible_reactions, slopes, successors

W: TypeAlias = Mapping[Complex, Vector]
Certificate: TypeAlias = Mapping[str, Any]
Members: TypeAlias = frozenset[Complex]
Graph: TypeAlias = Mapping[Complex, Sequence[Complex]]


def confirm_not_weakly_reversible(w: W, reason: Reason) -> None:
    """Raise VerificationError unless the reason rules out every weakly reversible realization."""
    certificate = reason.certificate
    if reason.kind == "no-positive-kernel":
        changes = [dot(certificate["weights"], vector.items()) for vector in w.values()]
        require(max(changes) <= 0 and min(changes) < 0, "the weighted sum only ever falls")
    elif reason.kind == "points-outward":
        y, weights = certificate["complex"], certificate["weights"]
        require(max(dot(weights, z) for z in w) == dot(weights, y), "the complex is on the hull")
        require(dot(weights, w[y].items()) > 0, "its net vector points out of the hull")
    else:
        require(reason.kind == "dead-end", f"{reason.kind} is such a reason")
        graph, members = possible_reactions(w), frozenset(w)
        for cuts in certificate["rounds"]:
            if members:
                members = _shrink(w, graph, members, certificate["complex"], cuts)
        require(not members, "the cuts leave the complex no reactions")


def confirm_not_zero(w: W, reason: Reason) -> None:
    """Raise VerificationError unless the reason rules out deficiency zero."""
    if (supports := supports_to_refute(w, reason, deficiency=0)) is not None:
        failing = _failing_classes(w, possible_reactions(w), reason.certificate)
        require(failing.intersection(supports), "one of the supports cannot be a linkage class")


def confirm_not_one(w: W, reason: Reason, zero: Rates | None) -> None:
    """Raise VerificationError unless the reason rules out deficiency one.

    `zero` is the confirmed realization of deficiency zero, if there is one.
    """
    if zero is None:
        supports = supports_to_refute(w, reason, deficiency=1)
    else:
        require(not has_extra_complex(zero), "there is no room for an extra complex")
        supports = strong_components(successors(zero))  # Their kernel vectors span that of W.
    if supports is not None:
        graph = possible_reactions(w)
        failing = _failing_classes(w, graph, reason.certificate)
        bad = {i for i, support in enumerate(supports) if support in failing}
        for pair, rest in splits(supports, graph):
            require(rest in failing or bad - pair, "every split has a linkage class that fails")


def supports_to_refute(w: W, reason: Reason, deficiency: int) -> list[Members] | None:
    """Return the checked supports of a kernel basis of W, or None if the reason is now proved."""
    if reason.kind not in ("kernel-dimension", "kernel-shape", "class-fails"):
        confirm_not_weakly_reversible(w, reason)
        return None
    if "supports" not in reason.certificate:
        species = {s for vector in w.values() for s in vector}
        require(len(w) > 2 * (len(species) + deficiency), "there are too many complexes")
        return None
    listed = reason.certificate["supports"]
    coverage = Counter(y for support in listed for y in support)
    crowded = max(coverage.values(), default=0) > 1 + 2 * deficiency
    # Part of a basis is enough to show a crowded complex, since any part extends to a whole one.
    free = [support[0] for support in listed]
    skipped = set(free)
    basis = [y for y in (coverage if crowded else w) if y not in skipped]
    needs = kernel_supports([w[y] for y in basis], [w[y] for y in free])
    require(
        len(skipped) == len(free)
        and needs is not None
        and [{basis[j] for j in need} for need in needs] == [set(s[1:]) for s in listed],
        "these are the supports of a kernel basis",
    )
    return None if crowded or len(coverage) < len(w) else [frozenset(s) for s in listed]


def splits(supports: list[Members], graph: Graph) -> Iterator[tuple[set[int], Members]]:
    """Yield each pair of supports that could form one linkage class, with its complexes."""
    holders = defaultdict(set)
    for i, support in enumerate(supports):
        for y in support:
            holders[y].add(i)
    if overlaps := [held for held in holders.values() if len(held) > 1]:
        # A complex that lies in several supports lies in both of the pair.
        pairs = [set(pair) for pair in combinations(set.intersection(*overlaps), 2)]
    else:
        links = {(min(holders[y]), min(holders[z])) for y in graph for z in graph[y]}
        pairs = [{i, j} for i, j in links if i < j and (j, i) in links]
    for pair in pairs:
        yield pair, frozenset(y for i in pair for y in supports[i] if holders[y] <= pair)


def _failing_classes(w: W, graph: Graph, certificate: Certificate) -> set[Members]:
    failing = set()
    for entry in certificate.get("classes", ()):
        members = frozenset(entry["complexes"])
        left = _shrink(w, graph, members, entry["complexes"][0], entry["cuts"])
        require(left != members, "the cuts keep these complexes from being strongly connected")
        failing.add(members)
    return failing


def _shrink(
    w: W, graph: Graph, members: Members, y: Complex, cuts: Iterable[Certificate]
) -> Members:
    """Return what the cuts leave of y's strong component, or nothing if a member has no rates."""
    require(y in members, "the complex is one of those that are left")
    targets = {source: [z for z in graph[source] if z in members] for source in members}
    for cut in cuts:
        source, weights = cut["complex"], cut["weights"]
        require(source in members, "each cut is at one of the complexes")
        along = slopes(weights, source, targets[source])
        needed = dot(weights, w[source].items())
        require(needed >= 0 and all(slope <= 0 for slope in along.values()), "each cut is valid")
        if needed > 0:
            return frozenset()
        targets[source] = [z for z, slope in along.items() if not slope]
    return next(component for component in strong_components(targets) if y in component)
