"""The differential equations dx/dt = W x^Y."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from .complexes import Complex, Vector, complex_order
from .formula import Formula
from .parameters import Coefficient, Symbols, evaluate

Terms: TypeAlias = Mapping[Complex, Mapping[str, Coefficient]]
"""For each monomial, its coefficient in the equation of each variable."""


@dataclass(frozen=True)
class System:
    """A polynomial or power-law system. Species are counted in amounts."""

    variables: tuple[str, ...]
    net_vectors: Mapping[Complex, Vector]
    """Y_s and W: each monomial whose net vector is not zero, in `complex_order`."""
    terms: Terms
    """W in the model's parameters, with the terms that vanish only at their current values."""
    symbols: Symbols = field(default_factory=dict)
    preconditions: tuple[Formula, ...] = ()
    """True statements about parameters that `terms` relies on, such as `n == 2` for `x^n`."""

    @property
    def is_polynomial(self) -> bool:
        return all(isinstance(n, int) and n > 0 for y in self.net_vectors for _, n in y)


def make_system(
    variables: Sequence[str], terms: Terms, symbols: Symbols, preconditions: Sequence[Formula] = ()
) -> System:
    """Return the system that these terms give at the symbols' values."""
    net_vectors = {}
    for monomial in sorted(terms, key=complex_order):
        entries = {x: evaluate(coefficient, symbols) for x, coefficient in terms[monomial].items()}
        if net_vector := {x: entry for x, entry in entries.items() if entry}:
            net_vectors[monomial] = net_vector
    return System(tuple(variables), net_vectors, terms, symbols, tuple(preconditions))
