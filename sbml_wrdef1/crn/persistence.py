"""Whether runs stay bounded, keep every species and settle: the claims, and what proves them."""

from dataclasses import dataclass, field
from typing import NamedTuple

from flint import fmpq

from .complexes import Vector

SMALL_POWER = fmpq(1, 1_000)
"""A term counts as vanishing with x if it is at most a constant times x to this power."""


@dataclass(frozen=True)
class Siphon:
    """A set of variables that stay zero once they are all zero.

    Attributes
    ----------
    species : tuple of str
        The ids of the variables.
    critical : bool
        Whether no conserved total keeps them from dying out together.
    """

    species: tuple[str, ...]
    critical: bool
    law: Vector = field(default_factory=dict, repr=False, compare=False)
    """Unless it is critical: a conserved sum of some of its variables, with positive weights."""


@dataclass(frozen=True)
class Siphons:
    """A list of siphons, which is complete unless a limit stopped the search."""

    found: tuple[Siphon, ...] = ()
    is_complete: bool = False

    @property
    def critical(self) -> tuple[Siphon, ...]:
        return tuple(siphon for siphon in self.found if siphon.critical)


class Region(NamedTuple):
    """The positive states in which some variables are bounded, and some stay away from zero."""

    bounded: frozenset[str] = frozenset()
    present: frozenset[str] = frozenset()
