"""What signs alone prove about the number of positive steady states, in every class at once."""

from dataclasses import dataclass

from .complexes import Vector
from .formula import Formula


@dataclass(frozen=True)
class NoSteadyState:
    """A weighted sum of amounts that falls at every positive state."""

    weights: Vector
    """At the current values. At others, each may have a positive factor."""
    stopping: tuple[str, ...] = ()
    """The reactions, or variables with rate rules, with a term that is zero at any steady state.

    Like the next two, this is about the current values.
    """
    running_out: tuple[str, ...] = ()
    """Variables of which some must be zero for those terms to stop. Empty if one never stops."""
    piling_up: tuple[str, ...] = ()
    """Variables of which at least one grows without bound, in each run that stays positive."""
    for_all_values: bool = False
    never_slows: bool = False
    """Whether the sum has a constant term, so that it falls at no less than a fixed rate."""


@dataclass(frozen=True)
class Uniqueness:
    """Each False here means "not proved", never "disproved"."""

    none: NoSteadyState | None = None
    at_most_one: bool = False
    """In each compatibility class, at the current values."""
    at_most_one_for_all_values: bool = False
    conditions: tuple[Formula, ...] = ()
    """Statements about parameters, true today, on which the claims for all values rest."""
    region: tuple[Formula, ...] = ()
    """Statements about variables, such as `concentration(X) < T`, which bound every claim.

    There are none beside `none`. A species is in `amount(X)` or in `concentration(X)`.
    """
    region_covers_class: bool = False
    """Whether the model's own totals, at the current values, keep every positive state within."""
    robust: tuple[str, ...] = ()
    """The variables with the same amount at every positive steady state, at the current values."""
    directions: tuple[Vector, ...] = ()
    """Vectors log(x′/x) between two steady states that could not be ruled out."""
    finished: bool = True
    """False if the effort ran out before all that could be asked was answered."""
