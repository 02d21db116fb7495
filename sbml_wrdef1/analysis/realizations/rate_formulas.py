"""Rate constants as formulas. Once the reactions are fixed, each rate is linear in W."""

from collections.abc import Iterable, Iterator, Mapping

from flint import fmpq

from ...algebra.linear import ONE, scaled, solve
from ...algebra.simplex import widest_solution
from ...crn.complexes import (
    Complex,
    Vector,
    add_multiple,
    difference,
    linear_combination,
    transposed,
)
from ...crn.parameters import Coefficient, Product, evaluate
from ...crn.results import Edge, Rates
from ...crn.system import System


def rate_formulas(system: System, rates: Rates) -> dict[Edge, Coefficient]:
    """Return formulas for the same reactions, which are a realization at the current values."""
    formulas: dict[Edge, Coefficient] = {}
    for source, edges in _by_source(rates).items():
        formulas.update(zip(edges, _out_of(system, source, edges, rates), strict=True))
    return formulas


def residuals(system: System, formulas: Mapping[Edge, Coefficient]) -> Iterator[Coefficient]:
    """Yield each entry of W that the formulas miss, less what they give. Their values are 0."""
    outgoing = _by_source(formulas)
    for y in dict.fromkeys([*system.terms, *outgoing]):
        rates = {edge: formulas[edge] for edge in outgoing.get(y, ())}
        yield from filter(None, remainder(system.terms.get(y, {}), rates).values())


def remainder(
    terms: Mapping[str, Coefficient], formulas: Mapping[Edge, Coefficient]
) -> dict[str, Coefficient]:
    """Return the net vector of one complex, less what some reactions out of it give."""
    left = {species: dict(coefficient) for species, coefficient in terms.items()}
    for (source, target), rate in formulas.items():
        for species, n in difference(target, source).items():
            add_multiple(left.setdefault(species, {}), -n, rate)
    return {**left}


def _by_source(edges: Iterable[Edge]) -> dict[Complex, list[Edge]]:
    outgoing: dict[Complex, list[Edge]] = {}
    for edge in edges:
        outgoing.setdefault(edge.source, []).append(edge)
    return outgoing


def _out_of(system: System, source: Complex, edges: list[Edge], rates: Rates) -> list[Coefficient]:
    """Return formulas for the reactions out of one complex, by solving for its net vector."""
    parts = transposed(system.terms.get(source, {}).items())  # The net vector is Σ product · part.
    directions = [difference(target, source) for _, target in edges]
    solved, _ = solve(directions, list(parts.values()))
    free = [j for j in range(len(edges)) if j not in solved]
    if free and (formulas := _part_by_part(system, directions, parts)):
        return formulas
    unknowns: dict[int, Coefficient] = {j: {p: ONE} for j, p in enumerate(parts, len(edges))}
    if free:
        scale = _relative_size(system, source)
        unknowns |= {j: scaled(scale, rates[edges[j]]) for j in free}
    for j, row in solved.items():
        unknowns[j] = linear_combination((n, unknowns[k]) for k, n in row.items())
    return [unknowns[j] for j in range(len(edges))]


def _part_by_part(
    system: System, directions: list[dict[str, fmpq]], parts: Mapping[Product, Vector]
) -> list[Coefficient] | None:
    """Return rates that are sums of positive terms, if the reactions can give each part."""
    formulas: list[dict[Product, fmpq]] = [{} for _ in directions]
    for product, part in parts.items():
        if (solution := widest_solution(directions, part).solution) is None:
            return None
        for j, n in solution.items():
            formulas[j][product] = n
    return [*formulas] if all(evaluate(f, system.symbols) > 0 for f in formulas) else None


def _relative_size(system: System, source: Complex) -> Coefficient:
    """Return a scale for free rates that is 1 now, and grows with the net vector."""
    if source not in system.net_vectors:
        return {(): ONE}
    terms, net_vector = system.terms[source], system.net_vectors[source]
    species = min(net_vector, key=lambda s: len(terms[s]))
    return scaled(terms[species], 1 / net_vector[species])
