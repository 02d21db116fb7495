"""Algorithm 1 of Craciun, Deshpande and Jin, step for step, in exact arithmetic.

The comments give its line numbers in "Weakly reversible deficiency one realizations of polynomial
dynamical systems: an algorithmic perspective".
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, islice

from flint import fmpq

from ...algebra.linear import rank
from ...crn.complexes import Complex, Vector, difference, linear_combination
from ...crn.results import Edge, Rates
from ..structure.deficiency import is_strongly_connected
from .cone import extreme_rays, maximize


def algorithm_1(net_vectors: Mapping[Complex, Vector]) -> Iterator[tuple[int, Rates]]:
    """Yield the flag and the realization wherever the algorithm exits with a positive flag.

    The first is the algorithm's answer. If there is none, its flag is 0.
    """
    complexes = list(net_vectors)

    def nullity(members: Sequence[Complex]) -> int:
        return len(members) - rank([net_vectors[y] for y in members])

    def partition(classes: list[list[Complex]]) -> bool:
        return sum(map(len, classes)) == len(complexes) == len(set().union(*classes))

    dimension = nullity(complexes)  # Line 1.
    supports = [list(ray) for ray in extreme_rays(net_vectors)]  # Line 2.
    r = len(supports)
    if r < 2 or set().union(*supports) != set(complexes):  # Lines 3-4.
        return
    if r == 2:  # Lines 5-12.
        if rates := single_linkage_class(net_vectors, complexes):
            yield 1, rates
        return
    if r not in (dimension, dimension + 1):  # Then no pair passes line 18 or line 29.
        return
    for i, j in combinations(range(r), 2):  # Lines 14-15.
        s1 = list(dict.fromkeys(supports[i] + supports[j]))  # Line 16.
        s2 = [support for p, support in enumerate(supports) if p not in (i, j)]  # Line 17.
        if r == dimension and partition([*s2, s1]):  # Line 18.
            flag, classes = 2, [*s2, s1]  # Lines 19-20.
        elif r == dimension + 1 and partition(s2) and all(nullity(c) == 1 for c in s2):
            flag, classes = 3, s2  # Lines 29-32.
        else:
            continue
        realized: dict[Edge, fmpq] = {}
        for members in reversed(classes):  # Lines 21-26 and 33-38.
            if (rates := single_linkage_class(net_vectors, members)) is None:
                break  # Lines 24 and 36: on to the next pair.
            realized.update(rates)
        else:
            yield flag, realized  # Lines 27-28 and 39-40.


def first_realizations(net_vectors: Mapping[Complex, Vector], most: int) -> list[Rates]:
    """Return the realizations of the algorithm's first exits, at most `most` of them."""
    return [rates for _, rates in islice(algorithm_1(net_vectors), most)]


def single_linkage_class(
    net_vectors: Mapping[Complex, Vector], members: Sequence[Complex]
) -> Rates | None:
    """Return the maximal realization on these complexes if it is one class: Alg-WR(ℓ = 1)."""
    rates = {}
    for source in members:
        targets = [y for y in members if y != source]
        directions = [difference(y, source) for y in targets]
        solutions: list[dict[int, fmpq]] = []
        for j in range(len(targets)):
            if not any(j in solution for solution in solutions):
                if (solution := maximize(j, directions, net_vectors[source])) is None:
                    return None
                solutions.append(solution)
        mean = linear_combination((fmpq(1, len(solutions)), x) for x in solutions)
        rates.update({Edge(source, targets[j]): rate for j, rate in mean.items()})
    return rates if is_strongly_connected(members, rates) else None
