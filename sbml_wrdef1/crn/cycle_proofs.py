"""The certificate that no parameter values give a stable limit cycle."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from .complexes import Vector

Criterion: TypeAlias = Literal[
    "line",
    "monotone",
    "monotone-extents",
    "contraction",
    "dulac",
    "falling-sum",
    "complex-balanced",
]


@dataclass(frozen=True)
class BlockProof:
    """Why some variables have no stable cycle while all others are held."""

    variables: tuple[str, ...]
    criterion: Criterion
    numbers: Vector = field(default_factory=dict)
    """Each variable's sign if monotone, its weight in a contraction, or its exponent for Dulac."""
    directions: tuple[Vector, ...] = ()
    """If it is monotone in the extents: the change that counts as forward, for each extent."""


@dataclass(frozen=True)
class FallingSum:
    """A sum that no term raises. On a cycle, each term that lowers it must be zero."""

    weights: Vector
    cases: tuple[frozenset[str], ...]
    """Then all the variables of one of these sets are zero."""


CycleProof: TypeAlias = Mapping[frozenset[str], tuple[BlockProof, ...] | FallingSum]
"""For each set of variables, why they are zero on no stable cycle. It starts at the empty set.

Blocks are listed so that each is read only by itself and by later ones.
"""
