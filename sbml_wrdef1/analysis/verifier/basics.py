"""The little that the checks need of vectors and graphs."""

from collections.abc import Iterable, Mapping

from flint import fmpq

from ...crn.complexes import Complex, Number, Vector
from ...crn.errors import VerificationError


def require(condition: object, claim: str) -> None:
    if not condition:
        raise VerificationError(
            f"The verifier rejected a result, so it is not shown: it is false that {claim}. "
            "This is a fault in sbml-wrdef1. Please report it, with the model."
        )


def arrow(source: Complex, target: Complex) -> dict[str, fmpq]:
    vector = dict(target)
    for species, n in source:
        vector[species] = vector.get(species, 0) - n
    return {species: fmpq(n) for species, n in vector.items() if n}


def dot(weights: Vector, entries: Iterable[tuple[str, Number]]) -> fmpq:
    return sum((weights[species] * n for species, n in entries if species in weights), fmpq(0))


def component(start: Complex, edges: Iterable[tuple[Complex, Complex]]) -> set[Complex]:
    """The complexes that can be reached from `start` and that can reach it."""
    forward: dict[Complex, list[Complex]] = {}
    backward: dict[Complex, list[Complex]] = {}
    for source, target in edges:
        forward.setdefault(source, []).append(target)
        backward.setdefault(target, []).append(source)
    return reachable(start, forward) & reachable(start, backward)


def reachable(start: Complex, graph: Mapping[Complex, Iterable[Complex]]) -> set[Complex]:
    seen, pending = {start}, [start]
    while pending:
        fresh = set(graph.get(pending.pop(), ())) - seen
        seen |= fresh
        pending += fresh
    return seen
