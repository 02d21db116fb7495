"""The branches through some steady states, and those that meet them."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...algebra.effort import Effort
from ...crn.diagram import MAX_BRANCHES, Axis
from ...crn.errors import LimitError
from ..numerics.continuation import SAME_POINT, Path, between, first_point, follow, lies_on
from ..numerics.functions import Array, quiet
from ..numerics.vector_field import VectorField
from .control_parameter import ControlParameter
from .seeds import Seed, seeds_at
from .special_points import Marked, with_bifurcations
from .steady_state_curve import LENGTH, Coordinates, Spectrum, coordinates_for, steady_state_curve

_BESIDE, _MOST_CROSSINGS = 0.00713, 4
"""Crossing branches are looked for this share of the axis beside so many points of a branch."""
_RUN_OUT = 1e-2
"""Where a branch ends at zero, each species with a smaller coordinate has run out."""
_SMOOTH_UP_TO = 80
"""With more variables, a point is too dear to add for its looks."""
_SEGMENT, _MOST_PARTS = 0.015, 5
"""A segment that is higher than this share of the picture is cut into at most so many parts."""


class Traced(NamedTuple):
    """A branch as it was followed, and its points with the bifurcations among them."""

    coordinates: Coordinates
    path: Path[Spectrum]
    marked: list[Marked]

    def amounts(self) -> Array:
        return self.coordinates.amounts(np.array([m.point.place for m in self.marked]))

    def values(self, bifurcation: str | None = None) -> list[float]:
        """Return the parameter at each point, or only at the bifurcations of one kind."""
        chosen = (m for m in self.marked if bifurcation in (None, m.bifurcation))
        return [self.coordinates.value(m.point.place) for m in chosen]

    def ends_at_zero(self) -> list[Array]:
        """Return the places at which the branch ends because a species runs out."""
        ends = zip(self.path.ends, (0, -1), strict=True)
        return [self.path.points[i].place for end, i in ends if end == "zero"]


@quiet
def trace_branches(
    control: ControlParameter, axis: Axis, seeds: Sequence[Seed], effort: Effort, *, crossing: bool
) -> list[Traced]:
    """Return the branches through the seeds, as far as the effort allows.

    With `crossing`, a search beside each branch point looks for the branch that crosses there.
    """
    found: list[Traced] = []
    if not seeds:
        return found
    with suppress(LimitError):
        field = VectorField(control.kinetics, [control.id], control.laws, effort)
        coordinates = coordinates_for(control, field, axis, np.array([s.amounts for s in seeds]))
        pending = [coordinates.place(amounts, value) for value, amounts, _ in seeds]
        for place in pending:
            is_inside = 0 <= place[-1] <= LENGTH and np.isfinite(place).all()
            if not is_inside or any(lies_on(b.path.curve, b.path.points, place) for b in found):
                continue
            curve = steady_state_curve(control, field, coordinates, place)
            path = follow(curve, start) if (start := first_point(curve, place)) else None
            if not path or np.ptp([p.place for p in path.points], axis=0).max() < SAME_POINT:
                continue
            found.append(branch := Traced(coordinates, path, with_bifurcations(path)))
            if len(found) == MAX_BRANCHES:
                break
            for end in branch.ends_at_zero():  # The state without those species may go on.
                has_run_out = (end < _RUN_OUT) & np.append(~coordinates.may_be_negative, False)
                pending.append(np.where(has_run_out, 0.0, end))
            shares = map(axis.share_of, branch.values("branch-point")[: _MOST_CROSSINGS * crossing])
            sides = [share + shift for share in shares for shift in (-_BESIDE, _BESIDE)]
            beside = seeds_at(control, [axis.value_at(t) for t in sides if 0 < t < 1], effort)
            pending += [coordinates.place(amounts, value) for value, amounts, _ in beside]
    return found


@quiet
def smoothed(branches: Sequence[Traced]) -> list[Traced]:
    """Add points where a segment is long enough to show as a straight line, if effort is left."""
    result, amounts = list(branches), [branch.amounts() for branch in branches]
    if not branches or amounts[0].shape[1] > _SMOOTH_UP_TO:
        return result
    # These heights are about those of the panels, which cut off a branch that grows without bound.
    highest = np.minimum(abs(np.vstack(amounts)).max(axis=0), 10 * branches[0].coordinates.largest)
    heights = np.ptp(np.vstack(amounts), axis=0).clip(highest / 1000, 2 * highest)
    with suppress(LimitError):
        for i, ((_, path, marked), x) in enumerate(zip(branches, amounts, strict=True)):
            least = np.minimum(abs(x[:-1]), abs(x[1:]))
            shares = abs(np.diff(x, axis=0)) / np.minimum(heights, 5 * least + heights / 10)
            longest = shares.max(axis=1, initial=0, where=least < 2 * highest)
            parts = np.ceil(longest / _SEGMENT).clip(1, _MOST_PARTS).astype(int).tolist()
            dense, segments = marked[:1], list(zip(pairwise(marked), parts, strict=True))
            wanted = [(a.point, b.point, k / n) for (a, b), n in segments for k in range(1, n)]
            added = iter(between(path.curve, wanted))
            for (_, right), n in segments:
                dense += [*(Marked(point) for _ in range(1, n) if (point := next(added))), right]
            result[i] = branches[i]._replace(marked=dense)
    return result
