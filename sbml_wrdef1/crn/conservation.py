"""Conserved sums of amounts, and the class of states that a model's initial amounts lie in."""

from collections.abc import Mapping
from dataclasses import dataclass

from flint import arb, fmpq

from .complexes import Vector
from .parameters import Product


@dataclass(frozen=True)
class ConservedSum:
    """A conservation law as the analysis computes with it. Users get a `ConservationLaw`."""

    weights: Vector
    """Whole numbers without a common factor."""
    total: fmpq | arb | None
    """A ball if it may be irrational. None if one of the initial amounts is not given."""
    exact_weights: Mapping[str, tuple[fmpq, Product]] | None = None
    """If `weights` only rounds irrational ones: each as a number times a product of symbols."""


@dataclass(frozen=True)
class CompatibilityClass:
    """The states with the same totals as the initial one: x₀ + Im W."""

    laws: tuple[ConservedSum, ...]
    """A basis, with as many laws of non-negative weights as could be found."""
    initial_amounts: Mapping[str, fmpq | arb | None]
    has_positive_point: bool | None
    """Whether all variables can be positive at these totals. None if that is not decided."""
    empty_pool: Vector | None = None
    """If they cannot: a conserved sum with positive weights whose total is zero or less."""
