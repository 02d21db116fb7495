"""Steady states against one value of a model. All of it is numerical, and nothing is proved."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import exp, inf, isclose, log
from statistics import median
from typing import Literal, NamedTuple, TypeAlias

from .limit_cycle import Criticality

Bifurcation: TypeAlias = Literal["fold", "hopf", "branch-point"]

CycleBifurcation: TypeAlias = Literal[
    "cycle-fold", "period-doubling", "torus", "cycle-branch-point"
]

End: TypeAlias = Literal[
    "range",
    "zero",
    "closed",
    "unbounded",
    "lost",
    "limit",
    "hopf",
    "unbounded-period",
    "bogdanov-takens",
]
"""Why a branch ends: at the edge of the range, where a species runs out, at its own start, as an
amount grows without bound, where it could not be followed, or at a limit of time or steps. Cycles
also end at a Hopf point or as the period grows, and Hopf points at a Bogdanov–Takens point."""

Limit: TypeAlias = Literal["time", "steps", "branches"]
MAX_BRANCHES = 40
"""More would not be legible."""


class Point(NamedTuple):
    parameter: float
    values: tuple[float, ...]
    """The values of the diagram's `names`, as the ids are read in the model's formulas."""
    stable: bool | None
    """None where an eigenvalue is too near the imaginary axis to tell, as at a bifurcation."""
    bifurcation: Bifurcation | None = None
    period: float | None = None
    """The period of the small oscillations at a Hopf point."""
    criticality: Criticality | None = None


class Branch(NamedTuple):
    points: tuple[Point, ...]
    ends: tuple[End, End]


class CyclePoint(NamedTuple):
    """A periodic orbit, with the least and the greatest value of each of the diagram's `names`."""

    parameter: float
    period: float
    lows: tuple[float, ...]
    highs: tuple[float, ...]
    stable: bool | None
    bifurcation: CycleBifurcation | None = None


class CycleBranch(NamedTuple):
    points: tuple[CyclePoint, ...]
    ends: tuple[End, End]


class Axis(NamedTuple):
    low: float
    high: float
    logarithmic: bool

    @property
    def width(self) -> float:
        """The distance between the ends, or between their logarithms."""
        return log(self.high) - log(self.low) if self.logarithmic else self.high - self.low

    def value_at(self, share: float) -> float:
        """Return the value at this share of the way from the low end to the high one."""
        if not self.logarithmic or share in (0, 1):
            return self.low * (1 - share) + self.high * share
        return exp(min(log(self.low) + share * self.width, 709))  # More would overflow.

    def share_of(self, value: float) -> float:
        """Return the share of the way at which a value lies."""
        if not self.logarithmic:
            return (value - self.low) / self.width
        return (log(value) - log(self.low)) / self.width if value > 0 else -inf


class Total(NamedTuple):
    """The conserved sum that a species' initial value sets: it is slope · value + offset."""

    formula: str
    slope: float
    offset: float

    def at(self, value: float) -> float:
        return self.slope * value + self.offset


class Flat(NamedTuple):
    """Why what a diagram shows does not change with its parameter."""

    cause: Literal["robust", "switched-off", "idle", "balanced"]
    """Only other variables change. Or the rates that read the parameter do not depend on it, or
    are zero at the steady states, or change so that they still cancel."""
    ids: tuple[str, ...]
    """Those variables, or those rates."""


@dataclass(frozen=True)
class BifurcationDiagram:
    title: str
    parameter: str
    is_initial_value: bool
    """Whether the parameter is the id of a variable, and so stands for its initial value."""
    axis: Axis
    current: float | None
    """The parameter's value in the model."""
    names: tuple[str, ...]
    shown: tuple[str, ...]
    """The names that the picture has."""
    labels: Mapping[str, str]
    """For the parameter and each name: the text beside its axis."""
    total: Total | None = None
    branches: tuple[Branch, ...] = ()
    current_states: tuple[Point, ...] = ()
    assumptions: tuple[str, ...] = ()
    limit: Limit | None = None
    """The limit that cut the search for branches short, if one did."""
    is_complete: bool = False
    """Whether exact counts show that no branch of positive states is missing."""
    flat: Flat | None = None
    cycles: tuple[CycleBranch, ...] | None = None
    """None if they were not asked for."""

    def bifurcations(self, kind: Bifurcation) -> list[Point]:
        """Return those of one kind, each once, in the order of the parameter."""
        points = (point for branch in self.branches for point in branch.points)
        found: list[Point] = []
        for point in sorted((p for p in points if p.bifurcation == kind), key=lambda p: p[:2]):
            if not any(self._coincide(point, other) for other in found):
                found.append(point)
        return found

    def _coincide(self, one: Point, other: Point) -> bool:
        width = 0 if self.axis.logarithmic else self.axis.width
        ends = [branch.points[i] for branch in self.branches for i in (0, -1)]
        sizes = [median(abs(p.values[i]) for p in ends) for i in range(len(self.names))]
        # Where branches cross, the equations are singular and a point is less exact.
        near, close = (1e-4, 1e-3) if one.bifurcation == "branch-point" else (1e-8, 1e-6)
        is_level = isclose(one.parameter, other.parameter, rel_tol=near, abs_tol=near**1.25 * width)
        return is_level and all(
            isclose(x, y, rel_tol=close, abs_tol=close * size)
            for x, y, size in zip(one.values, other.values, sizes, strict=True)
        )

    def cycle_bifurcations(self, kind: CycleBifurcation) -> list[CyclePoint]:
        """Return those of one kind, in the order of the parameter."""
        points = (point for branch in self.cycles or () for point in branch.points)
        return sorted((p for p in points if p.bifurcation == kind), key=lambda p: p[:2])

    def cycle_ends(self, *kinds: End) -> list[CyclePoint]:
        """Return the cycles at which a branch ends in one of these ways."""
        ends = ((b.points[i], b.ends[i]) for b in self.cycles or () for i in (0, -1))
        return sorted((point for point, end in ends if end in kinds), key=lambda p: p[:2])

    def loose_ends(self) -> list[Point]:
        """Return the points at which a branch goes on, but was not followed."""
        ends = (zip(branch.ends, (0, -1), strict=True) for branch in self.branches)
        return [
            branch.points[i]
            for branch, pairs in zip(self.branches, ends, strict=True)
            for end, i in pairs
            if end in ("lost", "limit")
        ]
