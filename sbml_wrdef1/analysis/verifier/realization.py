"""Check that a realization has exactly the model's equations, and the structure that it states."""

from collections import defaultdict
from collections.abc import Mapping

from flint import fmpq

from ...crn.complexes import Complex, Vector
from ...crn.kinds import FACTS
from ...crn.results import Edge, Network, Rates, Realization
from .checks import require
from .components import strong_components
from .linear_algebra import rank
from .reaction_graph import reaction_vector, successors


def confirm_realization(net_vectors: Mapping[Complex, Vector], realization: Realization) -> None:
    """Raise VerificationError unless this is a realization of W, of its kind, as described."""
    kind, network, rates = realization.kind, realization.network, realization.rates
    require(all(rate > 0 for rate in rates.values()), "every rate is positive")
    require(all(source != target for source, target in rates), "every reaction changes something")
    require(net_vectors_of(rates) == net_vectors, "the reactions give the model's equations")
    require(
        len(network.edges) == len(rates) and rates.keys() == set(network.edges),
        "the network has these reactions",
    )
    confirm_network(network)
    if FACTS[kind].weakly_reversible:
        require(network.weakly_reversible, "the network is weakly reversible")
    require(FACTS[kind].deficiency in (None, network.deficiency), f"the network has {kind}")
    if kind == "mass-action":
        require(all(n > 0 for y in network.complexes for _, n in y), "no complex is negative")
    if FACTS[kind].reversible:
        require(all(Edge(b, a) in rates for a, b in rates), "every reaction has its reverse")


def net_vectors_of(rates: Rates) -> dict[Complex, Vector]:
    sums: dict[Complex, dict[str, fmpq]] = defaultdict(lambda: defaultdict(fmpq))
    for (source, target), rate in rates.items():
        vector = sums[source]
        for species, n in target:
            vector[species] += rate * n
        for species, n in source:
            vector[species] -= rate * n
    vectors = {y: {s: n for s, n in vector.items() if n} for y, vector in sums.items()}
    return {y: vector for y, vector in vectors.items() if vector}


def confirm_network(network: Network) -> None:
    """Raise VerificationError unless the network has the classes and numbers that it states."""
    classes = network.linkage_classes
    linked = strong_components(successors([*network.edges, *((b, a) for a, b in network.edges)]))
    require(
        sorted(map(sorted, linked)) == sorted(map(sorted, classes)), "these are the linkage classes"
    )
    strong = len(strong_components(successors(network.edges))) == len(classes)
    require(strong == network.weakly_reversible, "weak reversibility is as stated")
    spans = [[reaction_vector(members[-1], y) for y in members[:-1]] for members in classes]
    require(rank([v for span in spans for v in span]) == network.rank, "the rank is as stated")
    require(
        tuple(len(span) - rank(span) for span in spans) == network.class_deficiencies,
        "the deficiencies of the linkage classes, and so the type, are as stated",
    )
