"""Which complexes a complex can react to, judged by their species alone.

If a species is absent from y and from the net vector of y, no reaction from y can make it, since
none can use it up. That leaves each complex a handful of targets, however large the system.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import TypeAlias

from ...crn.complexes import Complex, Vector

Targets: TypeAlias = Callable[[Complex], list[Complex]]


@dataclass(slots=True)
class _Trie:
    """A prefix tree, in which each complex is filed under its sorted species."""

    here: list[int] = field(default_factory=list)
    below: dict[str, "_Trie"] = field(default_factory=dict)


def signed_species(complexes: Iterable[Complex]) -> set[str]:
    """Return the species with a negative exponent, which the argument above does not cover."""
    return {species for y in complexes for species, n in y if n < 0}


def possible_targets(net_vectors: Mapping[Complex, Vector], among: Iterable[Complex]) -> Targets:
    """Return a function that lists, for any source, the complexes that it may react to."""
    complexes = list(among)
    signed = signed_species(complexes)
    root = _Trie()
    for i, y in enumerate(complexes):
        node = root
        for species, _ in y:
            if species not in signed:
                node = node.below.get(species) or node.below.setdefault(species, _Trie())
        node.here.append(i)

    @cache
    def targets(source: Complex) -> list[Complex]:
        allowed = {*dict(source), *net_vectors.get(source, ())}
        found, pending = [], [root]
        while pending:
            node = pending.pop()
            found += node.here
            if node.below:
                pending += [node.below[species] for species in node.below.keys() & allowed]
        return [complexes[i] for i in sorted(found) if complexes[i] != source]

    return targets
