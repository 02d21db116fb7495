"""Where the run from the initial values goes, and a model's cycles. All of it is numerical."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import NDArray

FateKind: TypeAlias = Literal["settles", "oscillates", "irregular", "grows"]

Hindrance: TypeAlias = Literal[
    "missing-start",
    "made-up-values",
    "undefined",
    "fails",
    "stalls",
    "traces",
    "centre",
    "edge",
    "steps",
    "time",
    "size",
]
"""What kept a fate from being decided. `Fate.hindrance` explains each."""


@dataclass(frozen=True)
class Cycle:
    """A periodic orbit at the current values and totals. It is numerical, not proved.

    Attributes
    ----------
    period : float
        In the model's unit of time.
    stable : bool or None
        Whether nearby runs approach it. None for a neutral cycle, whose largest other multiplier
        is on the unit circle, and for one without `multipliers`.
    amounts : dict
        The amount of each variable at one point of it.
    ranges : dict
        The least and the greatest amount of each variable.
    multipliers : tuple of complex
        The Floquet multipliers within the class. The first is the 1 of a shift along the cycle,
        unless an input sets the phase. Then come the others, the largest first. There are none if
        they could not be computed.
    reached : bool
        Whether the run from the initial values ends on it.
    """

    period: float
    stable: bool | None
    amounts: dict[str, float] = field(repr=False)
    ranges: dict[str, tuple[float, float]]
    multipliers: tuple[complex, ...] = field(repr=False)
    reached: bool = field(default=False, repr=False)


@dataclass(frozen=True)
class Fate:
    """What becomes of the run from the initial values. It is numerical, not proved.

    Attributes
    ----------
    kind : {"settles", "oscillates", "irregular", "grows"} or None
        None if that is not decided.
    amounts : dict or None
        Where it settles, or a point of the cycle on which it oscillates.
    period : float or None
        That of the cycle.
    input_period : float or None
        The time after which the rates repeat, if the model is forced periodically.
    unstable : bool
        Whether the state where it settles is unstable, so that a disturbance would lead away.
    lyapunov_exponent : float or None
        The rate at which nearby runs separate, if the run is irregular.
    ids : tuple of str
        The variables that grow, or the variables or reactions that a `hindrance` concerns.
    blows_up, falls : bool
        Whether they become infinite at the `time`, and whether they go to minus infinity.
    drifts : dict
        For the variables that no rate reads and that are seen to go on rising or falling for ever,
        the mean rate at which they do.
    time : float
        How far the run was followed.
    hindrance : str or None
        Why the kind is not decided, unless an obstacle says that: "missing-start",
        "made-up-values", a rate that is "undefined", an integration that "fails" or "stalls",
        "traces" too small to follow, a faint oscillation round a "centre", a run on the "edge" of
        two basins, the "size" of the model, or the limit on "steps" or on "time".
    """

    kind: FateKind | None = None
    amounts: dict[str, float] | None = field(default=None, repr=False)
    period: float | None = None
    input_period: float | None = field(default=None, repr=False)
    unstable: bool = field(default=False, repr=False)
    lyapunov_exponent: float | None = field(default=None, repr=False)
    ids: tuple[str, ...] = field(default=(), repr=False)
    blows_up: bool = field(default=False, repr=False)
    falls: bool = field(default=False, repr=False)
    drifts: dict[str, float] = field(default_factory=dict, repr=False)
    time: float = field(default=0.0, repr=False)
    hindrance: Hindrance | None = field(default=None, repr=False)


class Samples(NamedTuple):
    """A run as a picture needs it: rising times, and the amounts of each variable at them."""

    times: "NDArray[float64]"
    amounts: "dict[str, NDArray[float64]]"


@dataclass(frozen=True)
class Orbits:
    """The fate and the cycles, the one that is reached first, with the samples to draw them."""

    fate: Fate = Fate()
    cycles: tuple[Cycle, ...] = ()
    run: Samples | None = field(default=None, repr=False, compare=False)
    turns: tuple[Samples, ...] = field(default=(), repr=False, compare=False)
    """One period of each cycle."""
