"""What a proof by signs rests on: the positive terms of the equations, and balances of signs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeAlias

from .complexes import Complex, Form, Vector, transposed
from .formula import Formula
from .kinetics import Kinetics
from .parameters import Product
from .uniqueness import Uniqueness

POOL = "pool"
"""The operator of a stand-in that equals its argument and is taken to be positive."""

Balance: TypeAlias = Sequence[Form]
"""Forms that cancel with positive weights: one is positive exactly if another is negative."""


class Unknown(NamedTuple):
    """The log-ratio log(f(x′)/f(x)) of a positive function f in the laws. Variables come first."""

    kind: str
    factor: Complex
    balance: Balance = ()


class Term(NamedTuple):
    """The absolute value of constant · monomial, or one of its halves if it changes sign."""

    monomial: Complex
    constant: Product
    half: int | None
    log_ratio: Form
    net_vector: Vector
    """w_j. It has an entry for each pool too, in the identity that defines that pool."""


@dataclass(frozen=True)
class PositiveTerms:
    """The equations as dx/dt = W t(x), where each term t_j is positive for positive x.

    W has a column for each monomial and each product of constants of unknown size. Whatever their
    sizes, the state moves within Im W, and at a steady state the terms are a positive vector in
    ker W. So what follows from that holds at special values too.
    """

    kinetics: Kinetics
    all_values: bool
    terms: Sequence[Term]
    unknowns: Sequence[Unknown]
    scales: Mapping[str, Product]
    """Each of these rows is multiplied by the absolute value of a product."""
    conditions: tuple[Formula, ...]

    @cached_property
    def rows(self) -> Mapping[str, Form]:
        """The rows of W that are not zero."""
        return transposed(enumerate(term.net_vector for term in self.terms))


@dataclass
class SignConditions:
    """Balances that any two steady states meet, and the rows of W and the laws that give them."""

    terms: PositiveTerms
    size: int
    """The number of unknowns: those of the terms, and one for each long row."""
    rows: list[Form] = field(default_factory=list)
    laws: list[Form] = field(default_factory=list)
    balances: list[tuple[str, Balance]] = field(default_factory=list)
    """Each with the label of its source, such as `row 3`."""


@dataclass
class Proofs:
    """The claims that signs prove, and what each of them rests on."""

    claims: Uniqueness = field(default_factory=Uniqueness)
    none: PositiveTerms | None = None
    at_most_one: SignConditions | None = None
    robust: SignConditions | None = None
