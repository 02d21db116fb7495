"""Steady states at a model's current parameter values, with the totals of its initial amounts."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal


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
    eigenvalues : tuple of complex
        Those of the Jacobian within the conserved totals, the rightmost first. They are floats,
        and `stable` does not rest on them. Empty if there is no Jacobian, or above 500 variables.
    fluxes : dict
        The rate of each reaction, in amount per time, if it reads no variable that is left out.
    left_out : dict
        The amounts of the variables that no rate reads, where the conserved totals give them.
    below_zero : tuple of str
        The species that are negative here, among them those that a rule or a total defines.
    spirals_out : bool
        Whether a pair of complex eigenvalues is proved to have a positive real part.
    attracts_from : {"below", "above"} or None
        For a model of one variable: the one side from which runs approach an unstable state.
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
    eigenvalues: tuple[complex, ...] = field(default=(), repr=False, compare=False)
    fluxes: dict[str, float] = field(default_factory=dict, repr=False, compare=False)
    left_out: dict[str, float] = field(default_factory=dict, repr=False, compare=False)
    below_zero: tuple[str, ...] = field(default=(), repr=False, compare=False)
    attracts_from: Literal["below", "above"] | None = field(default=None, repr=False, compare=False)


@dataclass(frozen=True)
class UnprovedState:
    """A point at which the rates cancel numerically, but where no proof succeeded."""

    amounts: Mapping[str, float]
    isolated: bool
    """False if the Jacobian is singular within the class, as on a line of steady states."""
    reached: bool = False
    vanishing: tuple[str, ...] = ()
    """The variables that a run takes to zero here, if a law has no value with them at zero."""


@dataclass(frozen=True)
class Face:
    """The states of the class at which the variables `zeros` are zero, and all others positive."""

    zeros: tuple[str, ...]
    at_most: int | None = None
    """A proved bound on its steady states."""
    located: int = 0
    conserves_more: bool = False
    """Whether further sums are conserved on it, so that steady states need not be isolated."""
    is_undefined: bool = False
    """Whether a rate is 0/0 on it. It then has no steady state, though a run may approach it."""
    guesses: tuple[Mapping[str, float], ...] = ()

    @property
    def is_settled(self) -> bool:
        return self.located == self.at_most


@dataclass(frozen=True)
class Boundary:
    """Where the non-negative steady states that are not positive can lie."""

    faces: tuple[Face, ...] = ()
    has_all_faces: bool = False

    @property
    def is_complete(self) -> bool:
        """Whether every such state has been found."""
        return self.has_all_faces and all(face.is_settled for face in self.faces)


@dataclass(frozen=True)
class RestlessRun:
    """What a simulation did that came to no rest. All of it is numerical."""

    oscillates: bool = False
    growing: tuple[str, ...] = ()
    vanishing: tuple[str, ...] = ()
    concentrations: Mapping[str, float] = field(default_factory=dict)
    """Those that settle, of species whose amounts grow."""
    flows: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    """The inflow and the outflow of a growing variable, where both level off above zero."""


@dataclass(frozen=True)
class StateSearch:
    """The steady states that a numerical search has found."""

    proved: tuple[SteadyState, ...] = ()
    """The positive states come first."""
    unproved: tuple[UnprovedState, ...] = ()
    beyond_poles: tuple[SteadyState, ...] = ()
    """Further proved states, with a pole of a law between them and the initial amounts."""
    negative: tuple[SteadyState, ...] = ()
    """Further proved states, at which a species is below zero."""
    is_split: bool = False
    """Whether a pole lies between some `proved` states, and no initial value chooses a side."""
    restless: RestlessRun | None = None

    @property
    def stable(self) -> tuple[SteadyState, ...]:
        """The stable states between which the model can switch."""
        found = (state for state in self.proved if state.stable and not state.below_zero)
        return () if self.is_split else tuple(found)
