"""All that is known about the steady states of one model."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, TypeAlias

from .claims import SteadyStateClaim
from .complexes import Vector
from .model import Model, Obstacle
from .states import Boundary, StateSearch, SteadyState
from .uniqueness import Uniqueness
from .witness import FreeRanges, Witness, is_switch

Proof: TypeAlias = Literal[
    "empty-class", "falling-sum", "signs", "theorem", "elimination", "bisection"
]
"""What an upper bound on the number of positive steady states rests on."""

EffortLevel: TypeAlias = Literal["brief", "thorough", "until-witness"]
"""That of `analyze`, of `steady-states`, and of `steady-states --witness`."""

Method: TypeAlias = Literal[
    "realizations",
    "uniqueness",
    "elimination",
    "formulas",
    "existence",
    "faces",
    "search",
    "witness",
    "switch",
]
"""A way to learn about steady states, which has its own budget of steps."""


@dataclass(frozen=True)
class ConservationLaw:
    """A weighted sum of amounts that never changes.

    Attributes
    ----------
    weights : dict
        The weight of each variable in the sum.
    total : Fraction or None
        The sum of the model's initial amounts, rounded if it is irrational. None if one of them
        is not given.
    rounded : bool
        Whether the total is rounded. A weight that is not a whole number is rounded too.
    """

    weights: dict[str, Fraction]
    total: Fraction | None
    rounded: bool = field(default=False, repr=False, compare=False)


@dataclass(frozen=True)
class Count:
    """Proved bounds on the number of positive steady states, at the current values and totals.

    Attributes
    ----------
    at_least : int
        There are this many or more.
    at_most : int or None
        There are no more than this. None if no bound is proved.
    proof : str or None
        What `at_most` rests on: "empty-class", "falling-sum", "signs", "theorem", "elimination" or
        "bisection".
    """

    at_least: int
    at_most: int | None
    proof: Proof | None = field(default=None, repr=False, compare=False)


@dataclass(frozen=True)
class Capacity:
    """How many positive steady states with the same totals a model can have, at any values.

    That is over all totals, and all parameter values that keep the sign of each parameter and of
    each constant part of a law, such as ``k1 - k2``. Exponents and stoichiometries stay fixed.

    Attributes
    ----------
    answer : {"none", "at-most-one", "several"} or None
        None if that is not decided.
    conditions : tuple of str
        What "none" or "at-most-one" rests on, as statements about parameters or variables.
    witness : Witness or None
        The values that prove "several".
    proof : str or None
        What "none" or "at-most-one" is proved by: "falling-sum", "signs", "theorem" or
        "elimination".
    """

    answer: Literal["none", "at-most-one", "several"] | None = None
    conditions: tuple[str, ...] = ()
    witness: Witness | None = None
    proof: Proof | None = field(default=None, repr=False, compare=False)


@dataclass(frozen=True)
class SteadyStateAnalysis:
    model: Model
    """The reduced model, which everything here is about. With an obstacle it may be the source."""
    obstacles: tuple[Obstacle, ...] = ()
    """If there are any, nothing is decided."""
    variables: tuple[str, ...] = ()
    fixed: tuple[str, ...] = ()
    left_out: tuple[str, ...] = ()
    trends: Mapping[str, Literal["grows", "falls"]] = field(default_factory=dict)
    """For the variables left out that change the same way at every positive state."""
    bounded: tuple[str, ...] = ()
    """The variables left out that only rise, within a conserved sum with positive weights."""
    laws: tuple[ConservationLaw, ...] = ()
    has_hidden_law: bool = False
    """Whether a further sum is conserved, with irrational weights that were not found."""
    totals_in_laws: bool = False
    """Whether the rates read a value that also sets a total, as with `N = S + I`."""
    may_be_negative: bool = False
    """Whether a species that a rule or a total defines may be negative at positive variables."""
    empty_pool: Vector | None = None
    """A conserved sum whose total leaves the model's own class no positive point."""
    negative_start: tuple[str, ...] = ()
    """The variables whose initial value is below zero."""
    count: Count = Count(0, None)
    is_permanent: bool = False
    """Whether each class with a positive point has a state, as no siphon is critical.

    That is asked only where no positive state is known otherwise.
    """
    search: StateSearch = field(default_factory=StateSearch)
    boundary: Boundary = field(default_factory=Boundary)
    uniqueness: Uniqueness = field(default_factory=Uniqueness)
    claim: SteadyStateClaim | None = None
    """What a theorem about a realization of the reduced model gives."""
    capacity: Capacity = Capacity()
    switch: Witness | None = None
    """Values at which two steady states are stable, with or without zeros."""
    free: FreeRanges = field(default_factory=dict)
    """If it is not empty: the only values that a witness may change."""
    asks_capacity: bool = True
    """False if the question is only about the current values."""
    effort: EffortLevel = "thorough"
    out_of_time: bool = False
    out_of_steps: tuple[Method, ...] = ()
    """The methods that stopped because they had used their budget of steps."""

    @property
    def is_generic(self) -> bool:
        """Whether we chose some parameter values, as the model has none for them."""
        return bool(self.model.generic_constants) or self.model.rates_assumed

    @property
    def positive_states(self) -> tuple[SteadyState, ...]:
        return tuple(state for state in self.search.proved if state.positive)

    @property
    def witness_to_write(self) -> Witness | None:
        """The witness for a file: several positive states come first, then two stable ones."""
        known, switch = self.capacity.witness, self.switch
        if not (known and switch):
            return known or switch
        has_several = sum(state.positive for state in switch.states) > 1
        return switch if has_several and not is_switch(known) else known

    @property
    def at_most_within_reach(self) -> int | None:
        """The upper bound on the positive states, less those that lie beyond a pole."""
        beyond = sum(state.positive for state in self.search.beyond_poles)
        return None if self.count.at_most is None else self.count.at_most - beyond

    @property
    def is_complete(self) -> bool:
        """Whether every steady state without a negative amount is proved to have been found."""
        return len(self.positive_states) == self.at_most_within_reach and self.boundary.is_complete
