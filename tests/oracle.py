"""Small random systems, and their verdicts by a search over all partitions of the complexes.

A system is a dict from exponent tuples to net vector tuples. Nothing here uses the package.
"""

from fractions import Fraction
from functools import cache
from itertools import combinations, product

import networkx
from flint import fmpq, fmpq_mat


def planted(rng, species=None):
    """A random weakly reversible network of cycles with chords: {(source, target): rate}."""
    species = species or rng.randint(1, 4)
    top = {1: 4, 2: 3, 3: 2}.get(species, 1)
    points = list(product(range(top + 1), repeat=species))
    left = rng.sample(points, rng.randint(2, min(7, len(points), 2 * species + 2)))
    rates = {}
    while len(left) > 1:
        size = rng.randint(2, min(4, len(left)))
        members, left = left[:size], left[size:]
        edges = list(zip(members, members[1:] + members[:1], strict=True))
        edges += [tuple(rng.sample(members, 2)) for _ in range(rng.randint(0, 2))]
        rates |= {edge: Fraction(rng.randint(1, 4)) for edge in edges}
    return rates


def system_of(rates):
    system = {}
    for (source, target), rate in rates.items():
        before = system.get(source, [0] * len(source))
        system[source] = tuple(
            w + rate * (b - a) for w, a, b in zip(before, source, target, strict=True)
        )
    return {y: w for y, w in system.items() if any(w)}


def random_system(rng):
    """A planted system; one time in three, with one coefficient changed."""
    system = system_of(planted(rng))
    if system and rng.random() < 1 / 3:
        y = rng.choice(list(system))
        w = list(system[y])
        w[rng.randrange(len(w))] += rng.choice([-1, 1, Fraction(1, 2)])
        system[y] = tuple(w)
    return {y: w for y, w in system.items() if any(w)} or random_system(rng)


def as_matrices(system):
    """(Y, W), with a row for each variable."""
    return [list(row) for row in zip(*system, strict=True)], [
        list(row) for row in zip(*system.values(), strict=True)
    ]


def matrix(rows):
    return fmpq_mat([[fmpq(n.numerator, n.denominator) for n in row] for row in rows])


def rank(rows):
    return matrix(rows).rank() if rows else 0


def partitions(items):
    """Into sets of two or more."""
    if not items:
        yield []
    for size in range(1, len(items)):
        for partners in combinations(items[1:], size):
            rest = [item for item in items[1:] if item not in partners]
            yield from ([frozenset([items[0], *partners]), *tail] for tail in partitions(rest))


def _arrows(source, targets):
    return [[b - a for a, b in zip(source, target, strict=True)] for target in targets]


def _positive_circuit(vectors):
    """Whether the vectors have just one relation, and that with positive weights."""
    reduced, found = matrix(vectors).transpose().rref()
    last = len(vectors) - 1
    return found == last and all(reduced[i, i] == 1 and reduced[i, last] < 0 for i in range(last))


def realizations(system):
    """(deficiency, type, classes) for each partition that is a weakly reversible network's."""
    complexes = list(system)
    vertices, rays = {}, {}
    for y, w in system.items():
        others = [z for z in complexes if z != y]
        subsets = [s for k in range(1, len(y) + 2) for s in combinations(others, k)]
        rays[y] = [set(s) for s in subsets if len(s) > 1 and _positive_circuit(_arrows(y, s))]
        if any(w):
            negated = [-n for n in w]
            vertices[y] = [set(s) for s in subsets if _positive_circuit([*_arrows(y, s), negated])]
        else:
            vertices[y] = [set()]

    @cache
    def is_class(members):
        graph = networkx.DiGraph()
        for y in members:
            if not any(s <= members for s in vertices[y]):
                return False
            graph.add_node(y)
            graph.add_edges_from((y, z) for s in vertices[y] + rays[y] if s <= members for z in s)
        return networkx.is_strongly_connected(graph)

    for classes in partitions(complexes):
        if all(map(is_class, classes)):
            spans = [_arrows(min(members), members) for members in classes]
            deficiency = len(complexes) - len(classes) - rank([v for span in spans for v in span])
            own = sum(len(span) - 1 - rank(span) for span in spans)
            yield deficiency, "I" if own else "II", frozenset(classes)


def extra_complexes(system):
    """The points of the bounding box that give deficiency one when added with no net vector."""
    box = product(*(range(min(row), max(row) + 1) for row in zip(*system, strict=True)))
    return {
        point
        for point in box
        if point not in system
        and any(found[0] == 1 for found in realizations(system | {point: (0,) * len(point)}))
    }
