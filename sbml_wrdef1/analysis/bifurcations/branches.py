"""The branches through some steady states, and those that meet them."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...algebra.effort import Effort
from ...crn.diagram import MAX_BRANCHES, Axis, Limit
from ...crn.errors import LimitError
from ..numerics.continuation import (
    SAME_POINT,
    CurvePoint,
    Path,
    between,
    correct,
    first_point,
    follow,
    lying_on,
)
from ..numerics.functions import Array, quiet
from ..numerics.hopf import criticality
from ..numerics.linear_systems import singular_directions
from ..numerics.vector_field import VectorField
from .control_parameter import ControlParameter
from .coordinates import LENGTH, coordinates_for
from .scatter import scattered_states
from .seeds import Seed
from .shares import limit_of, share
from .special_points import Marked, with_bifurcations
from .steady_state_curve import Family, Spectrum, SteadyStateEquations

ROUGH = 1.7
"""The boldness of the steps along a branch that is not drawn."""
_FOLLOWING = 0.85
"""This share of the effort follows branches. The rest locates what lies on one that is cut off."""
_ASIDE, _INVADES = 0.05, 1e-7
"""The step onto a branch that crosses, and the least part that an absent species has in it."""
_RUN_OUT = 1e-2
"""Where a branch ends at zero, each species with a smaller coordinate has run out."""
_SMOOTH_UP_TO = 80
"""With more variables, a point is too dear to add for its looks."""
_SEGMENT, _MOST_PARTS = 0.015, 5
"""A segment that is higher than this share of the picture is cut into at most so many parts."""


class Traced(NamedTuple):
    """A branch as it was followed, and its points with the bifurcations among them."""

    family: Family
    path: Path[Spectrum]
    marked: list[Marked]

    def places(self, bifurcation: str | None = None) -> Array:
        """Return the place of each point, or only of the bifurcations of one kind."""
        chosen = [m.point.place for m in self.marked if bifurcation in (None, m.bifurcation)]
        return np.array(chosen).reshape(-1, self.family.field.size + 1)

    def amounts(self, bifurcation: str | None = None) -> Array:
        return self.family.coordinates.amounts(self.places(bifurcation))

    def values(self, bifurcation: str | None = None) -> list[float]:
        return list(self.family.coordinates.values(self.places(bifurcation))[:, 0].tolist())

    def ends_at_zero(self) -> list[Array]:
        """Return the places at which the branch ends because a species runs out."""
        ends = zip(self.path.ends, (0, -1), strict=True)
        return [self.path.points[i].place for end, i in ends if end == "zero"]


@quiet
def trace_branches(
    control: ControlParameter,
    axis: Axis,
    seeds: Sequence[Seed],
    effort: Effort,
    *,
    whole: bool,
    boldness: float = 1.0,
) -> tuple[list[Traced], Limit | None]:
    """Return the branches through the seeds, and the limit that ended the work, if one did.

    For a `whole` diagram, also return those that cross them, and those that a search meets.
    """
    found: list[Traced] = []
    following = share(effort, _FOLLOWING)
    with suppress(LimitError):
        if not seeds and not whole:
            return [], None
        field = VectorField(control.kinetics, [control.id], control.laws, effort)
        start = np.nan_to_num(field.initial_amounts(values=field.values), nan=1.0)
        states = np.array([seed.amounts for seed in seeds]) if seeds else start
        coordinates = coordinates_for(
            field, control.reacting_species, [axis], [control.unit], states
        )
        family = Family(field, [control.unit], coordinates, boldness)
        places = [coordinates.place(amounts, value) for value, amounts, _ in seeds]
        _add_branches(found, family, places, following, effort, whole)
        if whole and not following.ran_out:
            known = np.vstack(
                [b.places() for b in found] or [coordinates.place(start[0], axis.high)]
            )
            places = scattered_states(family, known, following)
            _add_branches(found, family, places, following, effort, whole)
    is_full = len(found) == MAX_BRANCHES
    return found, limit_of(following, effort) or ("branches" if is_full else None)


def _add_branches(
    found: list[Traced],
    family: Family,
    places: Sequence[Array],
    following: Effort,
    effort: Effort,
    crossing: bool,
) -> None:
    """Add the branch through each place that is on none yet, and those on which these go on."""
    pending, n = _not_on(found, places), family.field.size
    while pending and len(found) < MAX_BRANCHES:
        place = pending.pop(0)
        curve = SteadyStateEquations(family, place, following).curve()
        if not (start := first_point(curve, place)) or curve.ending(start):
            continue
        if abs(start.place - place).max() > SAME_POINT / 100 and not _not_on(found, [start.place]):
            continue
        path = follow(curve, start)
        if np.ptp([p.place for p in path.points], axis=0).max() < SAME_POINT:
            continue
        path = replace(path, curve=SteadyStateEquations(family, place, effort).curve())
        found.append(branch := Traced(family, path, with_bifurcations(path)))
        further = []
        for end in branch.ends_at_zero():  # The state without those species may go on.
            has_run_out = (end[:n] < _RUN_OUT) & ~family.coordinates.may_be_negative
            further.append(np.append(np.where(has_run_out, 0.0, end[:n]), end[n:]))
        for marked in branch.marked:
            if crossing and marked.bifurcation == "branch-point":
                further += _crossing(family, marked.point, following)
        pending = _not_on([branch], pending) + _not_on(found, further)


def _not_on(branches: Sequence[Traced], places: Sequence[Array]) -> list[Array]:
    """Return the places within the range that are on none of the branches."""
    left = np.array([z for z in places if 0 <= z[-1] <= LENGTH and np.isfinite(z).all()])
    for _, path, _ in branches:
        if len(left):
            left = left[~lying_on(path.curve, path.points, left)]
    return list(left)


def _crossing(family: Family, point: CurvePoint[Spectrum], effort: Effort) -> Iterator[Array]:
    """Yield a place on each half of the other branch through a branch point.

    There the kernel of F′ is a plane, and the other branch leaves it across this one's tangent.
    """
    everywhere, place = SteadyStateEquations(family, np.ones(len(point.place)), effort), point.place
    matrix = np.vstack([everywhere.linearize(place[None])[0].jacobians[0], point.tangent])
    if not np.isfinite(matrix).all():
        return
    # The equation of a lone invader has no other derivative, so its scaling hides its zero.
    never_negative = np.append(~family.coordinates.may_be_negative, False)
    alone = np.flatnonzero((place == 0) & (abs(matrix).sum(axis=1) == abs(matrix.diagonal())))
    if len(alone):
        rates = everywhere.scaled(place[None]).field.jacobian[0].diagonal()[alone]
        matrix[alone[abs(rates) <= 2 * abs(point.measures.eigenvalues).min()]] = 0
    across = singular_directions(matrix[None], effort)[1][0, -1]
    across[(place == 0) & (abs(across) < _INVADES)] = 0
    for direction in (across, -across):
        guess = place + _ASIDE * direction
        if (guess[never_negative] >= 0).all():
            curve = SteadyStateEquations(family, guess, effort).curve()
            [other] = correct(curve, guess[None], direction[None], 1.0)
            if other and (other.place[never_negative] >= 0).all():
                yield other.place


def with_criticality(branch: Traced, effort: Effort) -> Traced:
    """Tell at each Hopf point whether stable cycles are born, as far as the effort allows."""
    family, marked = branch.family, list(branch.marked)
    with suppress(LimitError):
        for i, one in enumerate(marked):
            if one.bifurcation == "hopf":
                states = SteadyStateEquations(family, one.point.place, effort)
                [amounts], [inputs], *_ = states.scaled(one.point.place[None])
                kind = criticality(family.field, states.reduction, amounts, inputs)
                marked[i] = one._replace(criticality=kind)
    return branch._replace(marked=marked)


@quiet
def smoothed(branches: Sequence[Traced]) -> list[Traced]:
    """Add points where a segment is long enough to show as a straight line, if effort is left."""
    result, amounts = list(branches), [branch.amounts() for branch in branches]
    if not branches or amounts[0].shape[1] > _SMOOTH_UP_TO:
        return result
    # These heights are about those of the panels, which cut off a branch that grows without bound.
    largest = branches[0].family.coordinates.largest
    highest = np.minimum(abs(np.vstack(amounts)).max(axis=0), 10 * largest)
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
