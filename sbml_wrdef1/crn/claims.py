"""What a theorem says about steady states, as data."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from .complexes import Vector
from .formula import Formula
from .notation import show_some

Theorem: TypeAlias = Literal[
    "deficiency-zero", "horn-jackson", "deficiency-one", "boros", "no-positive-kernel"
]

Permanence: TypeAlias = Literal["one-class", "two-species", "rank-three"]
"""What a weakly reversible network has, by which its runs stay bounded and away from zero."""

Hypothesis: TypeAlias = Literal[
    "weakly-reversible",
    "deficiency-zero",
    "exactly-complex-balanced",
    "class-deficiencies-at-most-one",
    "class-deficiencies-add-up",
    "no-positive-kernel",
]


@dataclass(frozen=True)
class ClaimScope:
    """Which equations a claim is about. By default the model's own, at its current values."""

    rates_assumed: bool = False
    """Whether mass action was assumed in place of the model's own laws."""
    lost_modifiers: Mapping[str, tuple[str, ...]] = field(default_factory=dict, hash=False)
    """By reaction, the variables that its own law reads and the assumed mass action does not."""
    fixed: tuple[str, ...] = ()
    """The variables that never change, and were fixed at their initial values."""
    dropped: tuple[str, ...] = ()
    """The variables that no rate reads, and were left out. They may never settle."""
    ignored_events: tuple[str, ...] = ()
    time_frozen: bool = False
    generic_constants: tuple[str, ...] = ()
    """The constants that the rates read and the model gives no value, so that we chose one."""
    totals: tuple[Formula, ...] = ()
    """The conserved sums that laws divide by, for which they now have the initial value."""
    final_inputs: bool = False
    """Whether time is held at infinity, so that inputs have their final values."""
    clamped: tuple[str, ...] = ()
    """The variables that the user holds at their initial values."""


@dataclass(frozen=True)
class Classes:
    """The compatibility classes x₀ + Im W that a theorem speaks of."""

    laws: tuple[Vector, ...] | None = field(hash=False)
    """The conserved sums of amounts that tell them apart. None if there are too many to list."""
    empty_pool: Vector | None = field(default=None, hash=False)
    """A conserved sum whose initial total leaves the model's own class no positive point."""


@dataclass(frozen=True)
class SteadyStateClaim:
    """How many positive steady states each positive compatibility class has, and why."""

    theorem: Theorem
    hypotheses: tuple[Hypothesis, ...]
    """All that the theorem needs. Each one has been checked."""
    at_least: int
    at_most: int | None
    """None if the theorem gives no bound."""
    locally_stable: bool | None = None
    """Within the class. None if the theorem does not say."""
    scope: ClaimScope = ClaimScope()
    classes: Classes | None = None
    """None if the claim is about all positive states, or is not yet tied to a model."""
    negative_start: tuple[str, ...] = ()
    """The variables that start below zero, where the claim says nothing."""
    conditions: tuple[Formula, ...] | None = ()
    """If values are made up: for which values the claim holds. None if that is not known."""
    for_all_values: bool = False
    """Whether the hypotheses hold at all positive parameter values."""
    permanence: Permanence | None = None
    """With it, a state that is `locally_stable` attracts every positive start in its class."""


def show_modifiers(modifiers: Mapping[str, tuple[str, ...]]) -> str:
    """Return the modifiers of each reaction in words, such as `E on J1, P and Q on J2`."""
    return show_some([f"{' and '.join(names[:4])} on {id}" for id, names in modifiers.items()], 12)


def reverses_by_flag(reactions: Sequence[str]) -> str:
    """Return the sentence on reactions that only their reversible flag lets run backwards."""
    return (
        f"The reverse reactions of {show_some(reactions)} are taken from the reversible flag, as "
        "no law gives their direction. In Antimony, -> sets that flag, and => is the one-way arrow."
    )
