"""Steady states at a model's current parameter values, with the totals of its initial amounts."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class SteadyState:
    """A steady state whose existence is proved in interval arithmetic.

    Attributes
    ----------
    amounts : dict
        The amount of each variable, as the nearest float.
    concentrations : dict
        The same as concentrations, for the species whose compartment has a size.
    positive : bool
        Whether every variable is above zero.
    stable : bool or None
        Whether the model returns to it after a small change that keeps the totals. None if the
        eigenvalues of the Jacobian do not decide that.
    reached : bool
        Whether a simulation from the initial values ends here. That is numerical, not proved.
    spirals_out : bool
        Whether a pair of complex eigenvalues is proved to have a positive real part.
    box : dict
        A proved lower and upper bound on each amount. The boxes of two states do not meet.
    """

    amounts: dict[str, float]
    concentrations: dict[str, float] = field(repr=False)
    positive: bool
    stable: bool | None
    reached: bool = field(repr=False)
    spirals_out: bool = field(default=False, repr=False, compare=False)
    box: dict[str, tuple[float, float]] = field(default_factory=dict, repr=False, compare=False)


@dataclass(frozen=True)
class UnprovedState:
    """A point at which the rates cancel numerically, but where no proof succeeded."""

    amounts: Mapping[str, float]
    isolated: bool
    """False if the Jacobian is singular within the class, as on a line of steady states."""
    reached: bool = False


@dataclass(frozen=True)
class StateSearch:
    """The steady states that a numerical search has found."""

    proved: tuple[SteadyState, ...] = ()
    """The positive states come first."""
    unproved: tuple[UnprovedState, ...] = ()
    beyond_poles: tuple[SteadyState, ...] = ()
    """Further proved states, which no run reaches: a divisor has changed its sign on the way."""
