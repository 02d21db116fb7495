"""From the graph of a translation to its complexes."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import count

from flint import fmpq

from ....algebra.effort import Effort
from ....algebra.graph_realization import Arc
from ....algebra.linear import ONE
from ....crn.complexes import Complex, Number, Vector, add_multiple, make_complex
from ....crn.parameters import least_powers
from ....crn.translation import Flux, TranslatedReaction
from .arrangement import Vertex, arranged


def translated_reactions(
    fluxes: Sequence[Flux], blocks: Sequence[Mapping[int, Arc]], effort: Effort
) -> list[TranslatedReaction]:
    """Return the reactions of a strongly connected graph, which is given as its blocks.

    Each block takes the least non-negative place at which it stays apart from those before it.
    Two blocks may share a complex if their reactions from it had the same reactant to begin with.
    """
    sides = untranslated_sides(fluxes)
    taken: dict[Complex, set[Complex]] = {}
    reactions = []
    for arcs in sorted(blocks, key=len, reverse=True):
        vertices, scales = arranged(arcs, sides), _plainest_scales(fluxes, arcs)
        place = {end: i for i, vertex in enumerate(vertices) for end in vertex}
        least = _least_positions(vertices, place, fluxes, scales, effort)
        reactants = [{sides[j][0] for j, end in vertex if not end} for vertex in vertices]
        complexes = next(
            shifted
            for shifted in _shifted(least, reactants, effort)
            if all(taken.get(y, own) == own for y, own in zip(shifted, reactants, strict=True))
        )
        taken.update(zip(complexes, reactants, strict=True))
        reactions += [
            TranslatedReaction(complexes[place[j, 0]], complexes[place[j, 1]], fluxes[j], 1 / scale)
            for j, scale in scales.items()
        ]
    return reactions


def untranslated_sides(fluxes: Sequence[Flux]) -> list[tuple[Complex, Complex]]:
    """Return the reactant and the product of each flux."""
    return [(flux.reactant, _moved(flux.reactant, flux.change)) for flux in fluxes]


def _moved(complex: Complex, by: Vector, times: Number = 1) -> Complex:
    total = {x: fmpq(n) for x, n in complex}
    add_multiple(total, times, by)
    return make_complex(total)


def _plainest_scales(fluxes: Sequence[Flux], arcs: Mapping[int, Arc]) -> dict[int, fmpq]:
    """Return the multiple of the scales that keeps most reactions, and whole numbers if it can."""
    frequency = Counter(arc.scale for arc in arcs.values())
    if len(frequency) == 1:
        return dict.fromkeys(arcs, ONE)
    entries = {n * arc.scale for j, arc in arcs.items() for n in fluxes[j].change.values()}
    units = [unit for unit, _ in frequency.most_common()]
    unit = next((u for u in units if all((n / u).q == 1 for n in entries)), units[0])
    return {j: arc.scale / unit for j, arc in arcs.items()}


def _least_positions(
    vertices: Sequence[Vertex],
    place: Mapping[tuple[int, int], int],
    fluxes: Sequence[Flux],
    scales: Mapping[int, fmpq],
    effort: Effort,
) -> list[Complex]:
    """Return the complex of each vertex, such that no species is in all of them."""
    positions: dict[int, Complex] = {0: ()}
    reached = [0]
    for i in reached:
        for j, end in vertices[i]:
            if (other := place[j, 1 - end]) not in positions:
                effort.spend(5 + len(positions[i]))
                step = -scales[j] if end else scales[j]
                positions[other] = _moved(positions[i], fluxes[j].change, step)
                reached.append(other)
    lowest = {x: fmpq(n) for x, n in least_powers(positions.values())}
    effort.spend(len(lowest) * len(vertices))
    return [_moved(positions[i], lowest, -1) for i in range(len(vertices))]


def _shifted(
    complexes: list[Complex], reactants: Sequence[set[Complex]], effort: Effort
) -> Iterator[list[Complex]]:
    """Yield the complexes as they are, and then with ever more of one species added to each."""
    yield complexes
    own = Counter(x for y in complexes for x, _ in y)
    catalysts = sorted({x for members in reactants for y in members for x, _ in y} - own.keys())
    for n in count(1):
        for x in [*catalysts, *[x for x, _ in own.most_common()]]:
            effort.spend(own.total() + 5 * len(complexes))
            yield [_moved(y, {x: ONE}, n) for y in complexes]
