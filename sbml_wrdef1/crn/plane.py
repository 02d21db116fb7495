"""What a model does in the plane of two of its values."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from .diagram import Axis, Bifurcation, End, Limit

Pair: TypeAlias = tuple[float, float]
PointKind: TypeAlias = Literal["cusp", "bogdanov-takens"]
Behaviour: TypeAlias = Literal["one-state", "switch", "oscillation", "no-stable-state"]
"""One stable steady state was found, or several, or none but a stable cycle, or neither."""


class PlaneCurve(NamedTuple):
    """The values at which a steady state has one kind of bifurcation."""

    kind: Bifurcation
    points: tuple[Pair, ...]
    ends: tuple[End, End]


class PlanePoint(NamedTuple):
    kind: PointKind
    values: Pair


class Region(NamedTuple):
    """A part of the plane that no curve crosses, with what was found at a sample in it."""

    kind: Behaviour | None
    """None if the sample shows nothing, or if the region is seen not to be alike throughout."""
    sample: Pair
    stable_states: int
    """The number of steady states at the sample that are proved to be stable."""
    area: float
    """Its share of the picture."""


@dataclass(frozen=True)
class ParameterPlane:
    title: str
    parameters: tuple[str, str]
    are_initial_values: tuple[bool, bool]
    labels: tuple[str, str]
    axes: tuple[Axis, Axis]
    current: tuple[float | None, float | None]
    curves: tuple[PlaneCurve, ...] = ()
    points: tuple[PlanePoint, ...] = ()
    regions: tuple[Region, ...] = ()
    cells: tuple[bytes, ...] = ()
    """Rows of a square grid, from the low ends on. A cell has 1 + its region's index, or else 0."""
    assumptions: tuple[str, ...] = ()
    limit: Limit | None = None
