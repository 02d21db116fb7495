"""Some mass-action network, with no further demands, for any equations that have one.

There is one exactly if no term uses up a species that it does not contain.
"""

from collections.abc import Iterator, Mapping, Sequence

from flint import fmpq

from ....algebra.linear import primitive, scaled
from ....crn.causes import Cause
from ....crn.complexes import (
    Complex,
    Vector,
    add_multiple,
    complex_order,
    difference,
    linear_combination,
    make_complex,
)
from ....crn.model import DeclaredReaction
from ....crn.parameters import Coefficient, Product, Symbols, evaluate
from ....crn.refusals.realizations import negative_exponent
from ....crn.results import Edge, Reason
from ....crn.system import System
from ..rate_formulas import remainder
from ..reasons import mass_action_steps
from .candidate import Candidate, Request

MOST_MADE = 4
"""The most of one species that a reaction makes. A ratio like 17 : 30 takes several reactions."""

_Formulas = dict[Edge, dict[Product, fmpq]]


def mass_action(request: Request) -> Candidate | Reason:
    """Keep the declared reactions that are mass action, and add reactions for the other terms."""
    system = request.system
    for y in system.net_vectors:
        if not _is_plain(y):
            raise negative_exponent(y)
    if reason := negative_cross_effect(system):
        return reason
    kept = _kept(system, request.declared)
    formulas: _Formulas = {}
    for source in sorted({*system.net_vectors, *kept}, key=complex_order):
        own = kept.get(source, {})
        terms = system.terms.get(source, {})
        # Where the other laws take back more than these reactions make, they cannot stay.
        left = remainder(terms, own)
        overdrawn = {x for x in left if evaluate(left[x], system.symbols) < 0} - dict(source).keys()
        own = {edge: rate for edge, rate in own.items() if overdrawn.isdisjoint(dict(edge.target))}
        plain = _plain_reactions(source, remainder(terms, own), system.symbols)
        for edge, rate in [*own.items(), *plain]:
            add_multiple(formulas.setdefault(edge, {}), 1, rate)
    return Candidate({edge: evaluate(f, system.symbols) for edge, f in formulas.items()}, formulas)


def has_plain_network(system: System) -> bool:
    return all(map(_is_plain, system.net_vectors)) and not negative_cross_effect(system)


def negative_cross_effect(system: System) -> Reason | None:
    """Return the reason that a term lowers a species which it does not contain, or None."""
    for y, net_vector in system.net_vectors.items():
        for species in sorted(net_vector.keys() - dict(y).keys()):
            if (n := net_vector[species]) < 0:
                cause = Cause("negative_cross_effect", species=species, monomial=y, coefficient=n)
                return Reason("negative-cross-effect", cause, {"complex": y, "species": species})
    return None


def _is_plain(complex: Complex) -> bool:
    return all(n > 0 for _, n in complex)


def _kept(system: System, declared: Sequence[DeclaredReaction]) -> dict[Complex, _Formulas]:
    """Return the declared reactions that run at a mass-action rate, by their source."""
    kept: dict[Complex, _Formulas] = {}
    for reaction in declared:
        if _is_plain(reaction.reactant) and _is_plain(reaction.product):
            for edge, rate, _ in mass_action_steps(reaction, system):
                add_multiple(kept.setdefault(edge.source, {}).setdefault(edge, {}), 1, rate)
    return kept


def _plain_reactions(
    source: Complex, terms: Mapping[str, Coefficient], symbols: Symbols
) -> Iterator[tuple[Edge, Coefficient]]:
    """Yield one reaction for the terms that share parameters: x' = −k·x, y' = k·x is X → Y."""
    changes: dict[Product, dict[str, fmpq]] = {}
    for species, coefficient in sorted(terms.items()):
        signs = {product: evaluate({product: n}, symbols) for product, n in coefficient.items()}
        if species in dict(source) or all(value >= 0 for value in signs.values()):
            for product, n in coefficient.items():
                changes.setdefault(product, {})[species] = n
        elif evaluate(coefficient, symbols):  # Only the sum of the terms has no cross-effect.
            yield _edge(source, {species: fmpq(1)}), coefficient
    for product, change in sorted(changes.items()):
        if value := evaluate({product: fmpq(1)}, symbols):
            sign = 1 if value > 0 else -1
            for step, size in _steps(source, scaled(change, sign)):
                yield _edge(source, step), {product: sign * size}


def _steps(source: Complex, change: Vector) -> Iterator[tuple[Vector, fmpq]]:
    """Split a change into multiples of small reaction vectors that leave no species negative."""
    stock = dict(source)

    def affordable(step: Vector) -> bool:
        return all(-stock.get(species, 0) <= n <= MOST_MADE for species, n in step.items())

    if affordable(step := primitive(change)):
        species = next(iter(step))
        yield step, change[species] / step[species]
        return
    by_size: dict[fmpq, dict[str, fmpq]] = {}
    for species, n in change.items():
        unit = fmpq(1) if n > 0 else -fmpq(min(stock[species], 1))
        by_size.setdefault(n / unit, {})[species] = unit
    yield from ((step, size) for size, step in by_size.items())


def _edge(source: Complex, step: Vector) -> Edge:
    return Edge(source, make_complex(linear_combination([(1, difference(source, ())), (1, step)])))
