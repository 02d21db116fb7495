"""From deficiency zero to deficiency one, by a complex whose net vector is zero.

Such a complex is a point of the simplex that some complex spans with its targets. Part of that
complex's outflow is routed through the point, which passes it on to the simplex's vertices.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import product

from flint import fmpq, fmpq_mat

from ...algebra.effort import Effort
from ...algebra.linear import independent
from ...crn.complexes import Complex, difference, linear_combination, make_complex
from ...crn.refusals.realizations import extra_complex_not_found
from ...crn.results import Edge, Rates

MAX_STEPS = 2_000_000
"""The most steps of the search for whole points in one simplex: weights tried, times vertices."""


def with_extra_complex(zero: Rates) -> Iterator[Rates]:
    """Yield a realization of deficiency one for each complex that can be added to `zero`."""
    simplices: dict[Complex, list[Complex]] = {}
    for source, target in zero:
        simplices.setdefault(source, [source]).append(target)
    seen = set(simplices)
    # A point on a single reaction is the plainest, and the quickest to find.
    for vertices in [*zero, *(simplex for simplex in simplices.values() if simplex[2:])]:
        for point, weights in _whole_points(vertices):
            if point not in seen:
                seen.add(point)
                yield _reroute(zero, vertices[0], point, weights)


def _reroute(zero: Rates, source: Complex, point: Complex, weights: dict[Complex, fmpq]) -> Rates:
    """Send as much of the source's outflow as possible through the new complex."""
    replaced = {Edge(source, y): weight for y, weight in weights.items() if y != source}
    detour = min(zero[edge] / weight for edge, weight in replaced.items())
    rates = linear_combination([(1, zero), (-detour, replaced)])
    rates[Edge(source, point)] = detour
    least = min(weights.values())
    return rates | {Edge(point, y): weight / least for y, weight in weights.items()}


def _whole_points(vertices: Sequence[Complex]) -> Iterator[tuple[Complex, dict[Complex, fmpq]]]:
    """Yield the simplex's points with whole coordinates, but no vertex, with their weights."""
    if all(n == 1 for y in vertices for _, n in y):
        return
    # A vertex that alone has some species, once, can only have the weight 0 or 1.
    uses = Counter(species for y in vertices for species, _ in y)
    kept = [y for y in vertices if not any(n == 1 and uses[species] == 1 for species, n in y)]
    if len(kept) < len(vertices):
        yield from _whole_points(kept)
        return
    for weights in _whole_weights(vertices, list(uses)):
        weight_of = {y: w for y, w in zip(vertices, weights, strict=True) if w}
        point = linear_combination((w, difference(y, ())) for y, w in weight_of.items())
        if all(n > 0 for n in point.values()):
            yield make_complex(point), weight_of


def _whole_weights(vertices: Sequence[Complex], species: list[str]) -> Iterator[list[fmpq]]:
    """Yield the weights λ in [0, 1)ⁿ with sum 1 for which the point Yλ is whole.

    [1; Y]λ is whole exactly if Hλ is, where H is the Hermite form. H is triangular, so the weights
    can be chosen from the last to the first.
    """
    coordinates = [dict(y) for y in vertices]
    rows = [[fmpq(1)] * len(vertices), *([fmpq(y.get(s, 0)) for y in coordinates] for s in species)]
    whole, scale = fmpq_mat(rows).numer_denom()
    effort = Effort(MAX_STEPS, error=lambda: extra_complex_not_found(MAX_STEPS))
    if scale != 1:
        return _weights_in_box(rows, effort)
    hermite = whole.hnf().tolist()

    def extend(tail: list[fmpq], room: fmpq) -> Iterator[list[fmpq]]:
        i = len(vertices) - len(tail) - 1
        if i < 0:
            yield from [] if room else [tail]
            return
        offset = sum((h * w for h, w in zip(hermite[i][i + 1 :], tail, strict=True)), fmpq(0))
        stride = fmpq(1, hermite[i][i])
        weight = (offset.ceil() - offset) * stride
        while weight <= room and weight < 1:
            effort.spend(len(vertices))
            yield from extend([weight, *tail], room - weight)
            weight += stride

    return extend([], fmpq(1))


def _weights_in_box(rows: list[list[fmpq]], effort: Effort) -> Iterator[list[fmpq]]:
    """Yield the same for fractional vertices, whose long decimals give too many weights.

    Here the whole values of some independent coordinates are tried instead.
    """
    narrow_first = [rows[0], *sorted(rows[1:], key=lambda row: max(row) - min(row))]
    columns = [{j: n for j, n in enumerate(row) if n} for row in narrow_first]
    square = [narrow_first[i] for i in sorted(independent(columns))]
    inverse, coordinates = fmpq_mat(square).inv(), fmpq_mat(rows)
    for values in product(*[range(int(min(r).ceil()), int(max(r).floor()) + 1) for r in square]):
        effort.spend(5 * len(rows))
        weights = inverse * fmpq_mat([[value] for value in values])
        is_inside = all(0 <= weight < 1 for weight in weights.entries())
        if is_inside and all(n.q == 1 for n in (coordinates * weights).entries()):
            yield weights.entries()
