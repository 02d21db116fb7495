"""What a search is given, and what it hands over to be verified."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ....algebra.effort import Effort
from ....crn.complexes import Vector
from ....crn.model import DeclaredReaction
from ....crn.parameters import Coefficient
from ....crn.results import Balance, Edge, Kind, Rates
from ....crn.system import System
from ...structure.as_written import AsWritten


@dataclass(frozen=True)
class Request:
    """A model's equations and reactions, the kind of realization to find, and the work allowed."""

    system: System
    declared: Sequence[DeclaredReaction]
    written: AsWritten
    kind: Kind
    effort: Effort


@dataclass(frozen=True)
class Candidate:
    """The rates that a search found, before they are verified. See `Realization`."""

    rates: Rates
    formulas: Mapping[Edge, Coefficient] | None = None
    """Given only where the search knows better formulas than the edges alone give."""
    cut_short: bool = False
    """Whether the search for an optimum met its limit, so that a better one may exist."""
    balance: Balance | None = None
    core: tuple[Edge, ...] | None = None
    inverse_factors: Vector = field(default_factory=dict)
    """The vector d = 1/c of a scaling, if the rates give the net vectors d ∘ w and not w."""
