"""The direct method: read the linkage classes off the kernel of W. docs/theory.md has the proof.

A weakly reversible realization on the monomials has deficiency dim ker W − ℓ. So it is enough to
split the monomials into the right number of sets that each can be a linkage class.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations
from typing import TypeAlias

from ...algebra.linear import kernel_supports
from ...crn.complexes import Complex, Vector
from ...crn.results import Rates
from .linkage_class import realize_class, ways_out
from .targets import Targets, possible_targets

MOST_SUPPORTS = 3
"""With deficiency one, no complex lies in more supports than this."""

COMPARED = 8
"""Of so many realizations the one with the fewest reactions is shown. More seldom pay off."""

Members: TypeAlias = tuple[Complex, ...]


@dataclass(frozen=True)
class Problem:
    """The net vectors of a system, with a cache of what the searches work out about them."""

    net_vectors: Mapping[Complex, Vector]
    solved: dict[Members, Rates | None] = field(default_factory=dict)

    @cached_property
    def targets(self) -> Targets:
        return possible_targets(self.net_vectors, among=self.net_vectors)

    @cached_property
    def supports(self) -> list[Members]:
        """The supports of the kernel basis that the reduced row echelon form of W gives."""
        complexes = list(self.net_vectors)
        found = kernel_supports(list(self.net_vectors.values()), MOST_SUPPORTS)
        return [tuple(complexes[j] for j in support) for support in found]

    @cached_property
    def coverage(self) -> Counter[Complex]:
        """In how many supports each complex lies."""
        return Counter(y for support in self.supports for y in support)

    @cached_property
    def changing(self) -> int:
        """The number of non-zero rows of W, which bounds its rank."""
        return len({species for vector in self.net_vectors.values() for species in vector})

    def too_many_complexes(self, deficiency: int) -> bool:
        """Return whether m > 2(rank + δ). That cannot be: m = ℓ + rank + δ, and ℓ ≤ m/2."""
        return len(self.net_vectors) > 2 * (self.changing + deficiency)

    def rates(self, members: Members) -> Rates | None:
        """Return rates that make these complexes one linkage class, or None if none do."""
        if members not in self.solved:
            inside = set(members)
            targets = {y: [z for z in self.targets(y) if z in inside] for y in members}
            options = {y: ways_out(y, self.net_vectors[y], targets[y]) for y in members}
            self.solved[members] = realize_class(options)
        return self.solved[members]


def deficiency_zero(problem: Problem) -> Rates | None:
    """Return the one realization of deficiency zero, whose classes are the supports, or None."""
    if problem.too_many_complexes(0) or not covers(problem, most=1):
        return None
    return _realize(problem, problem.supports)


def deficiency_one(problem: Problem) -> Iterator[Rates]:
    """Yield a realization for each way to split the monomials into linkage classes."""
    if problem.too_many_complexes(1) or not covers(problem, MOST_SUPPORTS):
        return
    for pair, last_class in last_classes(problem):
        if problem.rates(last_class):
            kept = [support for i, support in enumerate(problem.supports) if i not in pair]
            if rates := _realize(problem, [*kept, last_class]):
                yield rates


def last_classes(
    problem: Problem, failing: set[int] | None = None
) -> Iterator[tuple[tuple[int, int], Members]]:
    """All supports but two are linkage classes, and the rest of the complexes is the last one.

    Yields each pair that can be those two, with that rest. `failing` has the supports that are
    known to be no class; by default each is tried.
    """
    supports, coverage = problem.supports, problem.coverage
    # A complex that lies in several supports lies in both of the pair.
    shared = {y for y, n in coverage.items() if n > 1}
    holders = [i for i, support in enumerate(supports) if shared.issubset(support)]
    for i, j in combinations(holders, 2) if shared else _pairs_to_merge(problem, failing):
        in_pair = Counter(supports[i] + supports[j])
        yield (i, j), tuple(y for y, n in in_pair.items() if n == coverage[y])


def _pairs_to_merge(problem: Problem, failing: set[int] | None) -> Iterator[tuple[int, int]]:
    """Yield the pairs of supports that can react to each other, if all others are classes."""
    supports = problem.supports
    if failing is None:
        failing = {i for i, support in enumerate(supports) if not problem.rates(support)}
    owner = {y: i for i, support in enumerate(supports) for y in support}
    links = {(owner[y], owner[z]) for y in owner for z in problem.targets(y)}
    for i, j in sorted(links):
        if i < j and (j, i) in links and failing <= {i, j}:
            yield i, j


def covers(problem: Problem, most: int) -> bool:
    """Return whether every complex lies in at least one support, and in at most `most`."""
    coverage = problem.coverage
    return len(coverage) == len(problem.net_vectors) and max(coverage.values()) <= most


def _realize(problem: Problem, classes: Sequence[Members]) -> Rates | None:
    if not all(map(problem.rates, classes)):
        return None
    return {edge: k for members in classes for edge, k in (problem.rates(members) or {}).items()}
