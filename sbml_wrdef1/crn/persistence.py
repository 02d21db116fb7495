"""Whether runs stay bounded, keep every species and settle: the claims, and what proves them."""

from dataclasses import dataclass, field
from typing import NamedTuple

from flint import fmpq

from .causes import Cause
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
    _law: Vector = field(default_factory=dict, repr=False, compare=False, hash=False)
    """Unless it is critical: the positive weights of a conserved sum of some of its variables."""


@dataclass(frozen=True)
class Siphons:
    """A list of siphons, which is complete unless a limit stopped the search."""

    found: tuple[Siphon, ...] = ()
    is_complete: bool = False

    @property
    def critical(self) -> tuple[Siphon, ...]:
        return tuple(siphon for siphon in self.found if siphon.critical)


@dataclass(frozen=True)
class Claim:
    """A proved statement about the runs of a model that start with every variable positive.

    Attributes
    ----------
    answer : bool or None
        Whether the statement is true. None if that is not decided.
    for_all_values : bool
        Whether the answer is the same for all totals, and all parameter values that keep their
        signs and meet the conditions. If not, it is for the current values and totals.
    conditions : tuple of str
        Statements about parameters on which an answer for all values rests.
    reason : str
        The proof and its theorem, or what stopped the work.
    """

    answer: bool | None = None
    for_all_values: bool = False
    conditions: tuple[str, ...] = ()
    reason: str = field(default="", repr=False)
    _cause: Cause | None = field(default=None, repr=False, compare=False)
    """The reason before it is put into words. None if an obstacle kept the question away."""


@dataclass(frozen=True)
class Persistence:
    """The minimal siphons, and the three claims."""

    siphons: Siphons | None = None
    bounded: Claim = Claim()
    persistent: Claim = Claim()
    globally_stable: Claim = Claim()
    not_covered: tuple[str, ...] = ()
    """The species that a rule may bring to zero while every variable is positive."""


class Region(NamedTuple):
    """The positive states in which some variables are bounded, and some stay away from zero."""

    bounded: frozenset[str] = frozenset()
    present: frozenset[str] = frozenset()


class Ceiling(NamedTuple):
    """A sum with positive weights that never rises, or that falls once it is large."""

    weights: Vector
    degrees: Vector
    """For each variable that it shows to be bounded, the degree of a loss of that variable.

    Empty if the sum never rises.
    """


class Floor(NamedTuple):
    """A variable that cannot fall once it is small."""

    variable: str


@dataclass(frozen=True)
class Confinement:
    """A region that each positive run stays in, with constants that depend on its start."""

    region: Region
    steps: tuple[Ceiling | Floor, ...]
    """Each holds in the region that those before it give."""
