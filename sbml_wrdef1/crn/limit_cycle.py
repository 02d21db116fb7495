"""Whether any parameter values give a model a limit cycle."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, TypeAlias

from .cycle_proofs import Criterion
from .formula import Formula
from .orbits import Cycle

Criticality: TypeAlias = Literal["supercritical", "subcritical"]
"""Whether the small cycle that is born at a Hopf point attracts or repels."""


@dataclass(frozen=True)
class HopfPoint:
    """Values at which a positive steady state turns from stable to spiralling out.

    It is proved that one simple pair of eigenvalues crosses the imaginary axis there, while all
    others stay to its left.

    Attributes
    ----------
    values : dict
        The changed parameters and initial values, as the option ``values=`` takes them.
    parameter : str
        The one of them along which the pair crosses. Its value is rounded to twelve digits.
    unstable_above : bool
        Whether the state spirals out above that value, and not below it.
    amounts : dict
        The amount of each variable at the steady state.
    period : float
        That of the smallest cycles.
    criticality : {"supercritical", "subcritical"} or None
        Whether those attract or repel, by the first Lyapunov coefficient. It is numerical. None if
        the coefficient may be zero.
    """

    values: dict[str, Fraction]
    parameter: str
    unstable_above: bool = field(repr=False)
    amounts: dict[str, float] = field(repr=False)
    period: float
    criticality: Criticality | None


@dataclass(frozen=True)
class CycleWitness:
    """Values at which the run from the initial values ends on a stable cycle. It is numerical.

    Attributes
    ----------
    values : dict
        The changed parameters and initial values, as the option ``values=`` takes them. It is
        empty if the model oscillates as it is.
    period : float
        That of the cycle.
    cycle : Cycle
        The cycle, with its ranges and multipliers.
    before : dict
        The model's own value of each id in `values`, if it has one.
    """

    values: dict[str, Fraction]
    period: float
    cycle: Cycle = field(repr=False)
    before: dict[str, Fraction] = field(default_factory=dict, repr=False, compare=False)


@dataclass(frozen=True)
class LimitCycle:
    """Whether any values give a limit cycle. They range as those of `Capacity` do.

    Attributes
    ----------
    answer : {"possible", "ruled-out"} or None
        "possible" rests on a `witness`, or on a `hopf_point` with a criticality. "ruled-out" is
        proved: no values give a stable limit cycle, from any start without negative amounts. None
        if neither is shown.
    witness : CycleWitness or None
        Values at which the model oscillates.
    hopf_point : HopfPoint or None
        Values at which a cycle is born.
    positive_ruled_out : bool
        Whether it is proved that no values give a stable limit cycle on which every variable stays
        positive. Without "ruled-out", one with zero or negative amounts may remain.
    criteria : dict
        For each criterion of that proof, the blocks of variables that it serves.
    """

    answer: Literal["possible", "ruled-out"] | None = None
    witness: CycleWitness | None = None
    hopf_point: HopfPoint | None = None
    positive_ruled_out: bool = field(default=False, repr=False)
    criteria: dict[Criterion, tuple[tuple[str, ...], ...]] = field(default_factory=dict, repr=False)
    _conditions: tuple[Formula, ...] = field(default=(), repr=False)
    """Statements about parameters, true today, on which the proof rests."""
    _searched: bool = field(default=False, repr=False, compare=False)
    """Whether other values were tried."""
