"""Bounds on W, where some of its constants are rounded or have only generic values."""

from collections.abc import Callable, Iterable, Mapping
from math import prod
from typing import TypeAlias

from flint import fmpq

from ...algebra.functions import DIGITS
from ...algebra.linear import ONE, primitive, scaled
from ...algebra.signs import is_always_positive
from ...crn.complexes import Complex, Vector, add_multiple, linear_combination, transposed
from ...crn.parameters import Coefficient, Product, Symbol, Symbols, evaluate
from ...crn.system import System

Cones: TypeAlias = Mapping[Complex, list[Vector]]
"""For each monomial, vectors of which its true net vector is a sum with positive weights."""


def symbols_in(system: System) -> list[Symbol]:
    """Return the symbols that the entries of W are made of."""
    coefficients = (c for row in system.terms.values() for c in row.values())
    names = {name for coefficient in coefficients for product in coefficient for name, _ in product}
    return [system.symbols[name] for name in names]


def has_long_exponent(complexes: Iterable[Complex]) -> bool:
    """Return whether an exponent has nearly as many digits as a rounded irrational number has."""
    return any(n.denominator > 10 ** (DIGITS - 5) for y in complexes for _, n in y)


def cones(system: System, is_free: Callable[[Symbol], bool]) -> Cones:
    """Return cones that hold the net vectors, at any free values and any rounding errors."""
    found = {y: _generators(row, system.symbols, is_free) for y, row in system.terms.items()}
    return {y: vectors for y, vectors in found.items() if vectors}


def has_same_species(system: System, found: Cones) -> bool:
    """Return whether each zero entry of W stays zero, so that no reaction is overlooked."""
    species = {y: {x for vector in vectors for x in vector} for y, vectors in found.items()}
    return species == {y: set(net_vector) for y, net_vector in system.net_vectors.items()}


def enclosure(coefficient: Coefficient, symbols: Symbols) -> tuple[fmpq, fmpq]:
    """Return the centre and the radius of an interval that holds the unrounded value."""
    centre = radius = fmpq(0)
    for product, n in coefficient.items():
        powers = [_power_enclosure(symbols[name], k) for name, k in product]
        value = prod((c for c, _ in powers), start=n)
        centre += value
        radius += prod((abs(c) + r for c, r in powers), start=abs(n)) - abs(value)
    return centre, radius


def _power_enclosure(symbol: Symbol, k: int) -> tuple[fmpq, fmpq]:
    if symbol.bounds is None:
        return symbol.value**k, fmpq(0)
    low, high = (end**k for end in symbol.bounds)
    if symbol.bounds[0] < 0 < symbol.bounds[1]:
        return fmpq(0), max(abs(low), abs(high))
    return (low + high) / 2, abs(high - low) / 2


def _generators(
    row: Mapping[str, Coefficient], symbols: Symbols, is_free: Callable[[Symbol], bool]
) -> list[Vector]:
    parts: dict[Product, dict[str, fmpq]] = {}
    for product, part in transposed(row.items()).items():
        unsure = tuple(p for p in product if is_free(s := symbols[p[0]]) or s.rounded)
        known = evaluate({tuple(p for p in product if p not in unsure): ONE}, symbols)
        add_multiple(parts.setdefault(unsure, {}), known, part)
    vectors: list[Vector] = []
    centre: dict[str, fmpq] = {}
    errors = []
    for product, part in parts.items():
        free = tuple(p for p in product if is_free(symbols[p[0]]))
        value, radius = enclosure({tuple(p for p in product if p not in free): ONE}, symbols)
        if not free:
            add_multiple(centre, value, part)
            errors += [(radius, part)] if radius else []
        elif abs(value) > radius and is_always_positive({free: ONE}, symbols):
            vectors.append(scaled(part, value))
        else:
            vectors += [part, scaled(part, -1)]
    # The box of the rounding errors lies inside the cross-polytope with these vertices.
    reach = 2 * len(errors)
    shifts = [(s * r, part) for r, part in errors for s in (reach, -reach)]
    corners = [linear_combination([(1, centre), shift]) for shift in shifts]
    directions = [primitive(vector) for vector in [*vectors, *(corners or [centre])] if vector]
    return list({tuple(sorted(vector.items())): vector for vector in directions}.values())
