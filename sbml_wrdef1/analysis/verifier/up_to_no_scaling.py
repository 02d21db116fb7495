"""Check a proof that no scaling gives a weakly reversible realization, or one of low deficiency.

A joint cut has weights u_y for some sources y. With d_i = 1/c_i, any rates satisfy
Σ k·u_y·(z − y) = Σ_i d_i Σ_y u_y,i w_y,i. If no slope on the left is positive and no inner sum on
the right is negative, both sides are zero.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from flint import fmpq

from ...crn.kinds import FACTS
from ...crn.results import Edge, Kind, Reason
from .checks import require
from .components import strong_components
from .extra_complex import has_extra_complex
from .linear_algebra import rank
from .no_low_deficiency import (
    Certificate,
    Graph,
    Members,
    W,
    confirm_not_weakly_reversible,
    splits,
    supports_to_refute,
)
from .reaction_graph import possible_reactions, reaction_vector, slopes

_CLASS_REASONS = (
    "kernel-dimension",
    "kernel-shape",
    "scaled-class-fails",
    "scaled-deficiency-zero-only",
)


def confirm_no_scaling(w: W, kind: Kind, reason: Reason) -> None:
    """Raise VerificationError unless the reason rules out this kind under every scaling."""
    deficiency = FACTS[kind].deficiency
    if reason.kind == "no-positive-kernel":  # A scaling does not change the kernel.
        confirm_not_weakly_reversible(w, reason)
    elif reason.kind == "scaled-dead-end":
        graph: Graph | None = possible_reactions(w)
        for cut in reason.certificate["rounds"]:
            graph = graph and _after(w, _inside(graph, strong_components(graph)), cut)
        require(graph is None, "the cuts leave no scaling")
    else:
        require(
            deficiency is not None and reason.kind in _CLASS_REASONS,
            f"{reason.kind} is such a reason",
        )
        _confirm_no_classes(w, deficiency or 0, reason.certificate)


def _confirm_no_classes(w: W, deficiency: int, certificate: Certificate) -> None:
    supports = supports_to_refute(w, Reason("kernel-shape", "", certificate), deficiency)
    if supports is None:
        return
    graph = possible_reactions(w)
    failures = [_failing(w, graph, entry) for entry in certificate.get("failures", ())]
    place = {support: i for i, support in enumerate(supports)}

    def is_ruled_out(pair: set[int], rest: Members | None) -> bool:
        return any(
            all(c == rest or (c in place and place[c] not in pair) for c in classes)
            for classes in failures
        )

    if deficiency:
        for pair, rest in splits(supports, graph):
            require(is_ruled_out(pair, rest), "every split has linkage classes that fail")
    if sum(map(len, supports)) == len(w) and not is_ruled_out(set(), None):
        require(deficiency and "cut" in certificate, "the supports cannot all be linkage classes")
        left = _after(w, _inside(graph, supports), certificate["cut"]) or {}
        require(
            all(rank([reaction_vector(y, z) for z in left[y]]) == len(left[y]) for y in left)
            and not has_extra_complex({Edge(y, z): fmpq(1) for y in left for z in left[y]}),
            "there is no room for an extra complex",
        )


def _failing(w: W, graph: Graph, entry: Certificate) -> list[Members]:
    classes = [frozenset(members) for members in entry["classes"]]
    left = _after(w, _inside(graph, classes), entry["cut"])
    require(
        left is None or not set(classes) <= set(strong_components(left)),
        "the cut keeps these sets from all being strongly connected",
    )
    return classes


def _after(w: W, graph: Graph, cut: Iterable[Certificate]) -> Graph | None:
    """Return the reactions that a joint cut leaves, or None if it leaves no positive scaling."""
    left = dict(graph)
    sums: dict[str, fmpq] = defaultdict(fmpq)
    for entry in cut:
        y, weights = entry["complex"], entry["weights"]
        require(y in graph, "each cut is at one of the complexes")
        along = slopes(weights, y, graph[y])
        require(all(slope <= 0 for slope in along.values()), "no reaction crosses a cut")
        left[y] = [z for z in left[y] if not along[z]]
        for x, n in w[y].items():
            sums[x] += weights.get(x, 0) * n
    require(all(total >= 0 for total in sums.values()), "each cut holds for every scaling")
    return None if any(sums.values()) else left


def _inside(graph: Graph, classes: Sequence[Members]) -> Graph:
    return {y: [z for z in graph[y] if z in members] for members in classes for y in members}
