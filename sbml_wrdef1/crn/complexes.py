"""Complexes and sparse vectors over named species."""

from collections.abc import Hashable, Iterable, Mapping
from typing import TypeAlias, TypeVar

from flint import fmpq

Number: TypeAlias = int | fmpq

Complex: TypeAlias = tuple[tuple[str, Number], ...]
"""(species, coefficient) pairs, sorted by species, with no zeros and whole numbers as `int`.

It is also the monomial with those exponents. `()` is the zero complex.
"""

Vector: TypeAlias = Mapping[str, fmpq]
"""The non-zero entries of a vector, by species."""

Form: TypeAlias = Mapping[int, fmpq]
"""A linear form: the non-zero coefficient of each numbered unknown."""

Key = TypeVar("Key", bound=Hashable)
Label = TypeVar("Label", bound=Hashable)
Entry = TypeVar("Entry")


def make_complex(coefficients: Mapping[str, Number]) -> Complex:
    """The complex with these coefficients, in its one canonical form."""
    return tuple(
        (species, n if isinstance(n, int) or n.q != 1 else int(n.p))
        for species, n in sorted(coefficients.items())
        if n
    )


def difference(target: Complex, source: Complex) -> dict[str, fmpq]:
    """The reaction vector of source → target."""
    vector = {species: fmpq(n) for species, n in target}
    for species, n in source:
        if entry := vector.get(species, 0) - fmpq(n):
            vector[species] = entry
        else:
            del vector[species]
    return vector


def add_multiple(total: dict[Key, fmpq], factor: Number, vector: Mapping[Key, fmpq]) -> None:
    """total += factor · vector, in place, keeping no zeros."""
    for key, entry in vector.items():
        if value := total[key] + factor * entry if key in total else factor * entry:
            total[key] = value
        else:
            total.pop(key, None)


def transposed(
    columns: Iterable[tuple[Label, Mapping[Key, Entry]]],
) -> dict[Key, dict[Label, Entry]]:
    """Return the rows of a sparse matrix that is given as its labelled columns."""
    rows: dict[Key, dict[Label, Entry]] = {}
    for label, column in columns:
        for key, entry in column.items():
            if key in rows:
                rows[key][label] = entry
            else:
                rows[key] = {label: entry}
    return rows


def linear_combination(terms: Iterable[tuple[Number, Mapping[Key, fmpq]]]) -> dict[Key, fmpq]:
    """Return Σ factor · vector over the pairs (factor, vector), keeping no zeros."""
    total: dict[Key, fmpq] = {}
    for factor, vector in terms:
        add_multiple(total, factor, vector)
    return total


def complex_order(complex: Complex) -> tuple[Number, Complex]:
    """A sort key that puts 0 before A before A + B before 2 A."""
    return sum(n for _, n in complex), complex
