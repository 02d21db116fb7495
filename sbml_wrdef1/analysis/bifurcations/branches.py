"""All branches within a range: from the states at the current value, and at sampled ones."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import pairwise
from math import ceil
from typing import NamedTuple

import numpy as np

from ...algebra.effort import Effort
from ...crn.diagram import Axis
from ...crn.errors import LimitError
from ...crn.states import StateSearch, SteadyState, UnprovedState
from ..numerics import Array
from ..steady_states.counting.exact_count import count_states
from ..steady_states.search.strategy import find_states
from ..structure.conservation import compatibility_class
from .axis import value_at
from .control_parameter import Varied
from .curve import LENGTH, Curve, Family
from .special_points import Marked, with_bifurcations
from .tracing import Path, between, follow, lies_on

MAX_BRANCHES = 40

_SMOOTH_UP_TO = 80  # variables: with more, a point is too dear to add for its looks
_SEGMENT = 0.015  # of the picture's width or height


class Seed(NamedTuple):
    """A steady state to start from."""

    value: float
    amounts: Array
    stable: bool | None = None
    """If that is proved."""


class Traced(NamedTuple):
    path: Path
    points: list[Marked]


def seeds_of(varied: Varied, value: float, search: StateSearch) -> list[Seed]:
    """The states that have all of the diagram's variables, and that the model could be in."""
    states: list[SteadyState | UnprovedState] = [*search.proved]
    if not any(state.positive for state in search.proved):
        states += [state for state in search.unproved if state.isolated]
    variables, never_negative = varied.kinetics.variables, varied.reacting_species
    return [
        Seed(value, np.array([state.amounts[x] for x in variables]), getattr(state, "stable", None))
        for state in states
        if all(x in state.amounts for x in variables)
        and (state.reached or all(state.amounts[x] >= 0 for x in never_negative))
    ]


def sampled_seeds(
    varied: Varied, values: Iterable[float], steps: int, effort: Effort
) -> list[Seed]:
    """The steady states that a search of so many steps finds at each value."""
    seeds, counts = [], True
    with suppress(LimitError):
        for i, value in enumerate(values):
            effort.spend(20 * len(varied.graph.nodes) + 2_000)
            if (kinetics := varied.kinetics_at(value)) is None:
                continue
            own_class = compatibility_class(kinetics)
            exact = None
            if counts:
                exact = count_states(kinetics, own_class, Effort(steps, within=effort))
                counts = exact is not None and exact.at_most is not None
            search = find_states(
                kinetics,
                own_class,
                Effort(steps, within=effort),
                at_most=exact.at_most if exact else None,
                guesses=exact.guesses if exact else (),
                # With all positive states known, only those with zeros are left, on long branches.
                simulate=not counts or i % 4 == 0,
            )
            seeds += seeds_of(varied, value, search)
    return seeds


def sample_values(axis: Axis, number: int) -> list[float]:
    """Evenly spread, the middle first, and off round numbers, where a model may be degenerate."""
    shares = [0.0113 + 0.9771 * i / (number - 1) for i in range(number)] if number > 1 else []
    return [value_at(axis, share) for share in sorted(shares, key=lambda t: abs(t - 0.5))]


def trace_branches(
    family: Family, seeds: Sequence[Seed], side_steps: int, effort: Effort
) -> tuple[list[Traced], bool]:
    """The branches through the seeds and those that meet them; and whether a limit was reached.

    Beside each branch point, a search of `side_steps` looks for the branch that crosses.
    """
    pending = [family.place(amounts, value) for value, amounts, _ in seeds]
    found: list[Traced] = []
    try:
        for place in pending:
            if not 0 <= place[-1] <= LENGTH or not np.isfinite(place).all():
                continue
            if any(lies_on(path.curve, path.points, place) for path, _ in found):
                continue
            if len(found) == MAX_BRANCHES:
                return found, True
            curve = Curve(family, place, effort)
            start = curve.first_point(place)
            path = follow(curve, start) if start else None
            if path is None or _extent(path) < 1e-4:
                continue
            found.append(Traced(path, with_bifurcations(path)))
            pending += _faces(path)
            crossings = [
                m.point.place[-1] for m in found[-1].points if m.bifurcation == "branch-point"
            ]
            sides = [c + shift for c in crossings[:4] for shift in (-0.0713, 0.0713) if side_steps]
            values = [family.parameter(side)[0] for side in sides if 0 < side < LENGTH]
            beside = sampled_seeds(family.varied, values, side_steps, effort)
            pending += [family.place(amounts, value) for value, amounts, _ in beside]
        effort.spend(10 * family.steps)
    except LimitError:
        return found, True
    return found, False


def _extent(path: Path) -> float:
    return float(np.ptp([point.place for point in path.points], axis=0).max())


def _faces(path: Path) -> list[Array]:
    """Where a branch ends as species run out, the state without them may go on."""
    found = []
    for end, point in zip(path.ends, (path.points[0], path.points[-1]), strict=True):
        if end == "zero":
            place, family = point.place.copy(), path.curve.family
            place[:-1][(place[:-1] < 1e-2) & ~family.may_be_negative] = 0
            found.append(place)
    return found


def smoothed(traced: Sequence[Traced]) -> list[Traced]:
    """With further points where a segment would be long enough to show as a straight line."""
    if not traced or len(traced[0].path.curve.family.scales) > _SMOOTH_UP_TO:
        return list(traced)
    family = traced[0].path.curve.family
    amounts = np.array([family.amounts(m.point.place) for _, points in traced for m in points])
    highest = np.minimum(np.abs(amounts).max(axis=0), 10 * family.largest)
    heights = np.clip(np.ptp(amounts, axis=0), 1e-3 * highest + 1e-300, 2 * highest + 1e-300)
    result = list(traced)
    with suppress(LimitError):
        for i, (path, points) in enumerate(traced):
            dense = points[:1]
            for left, right in pairwise(points):
                start, end = (family.amounts(marked.point.place) for marked in (left, right))
                least = np.minimum(np.abs(start), np.abs(end))
                shares = np.abs(end - start) / np.minimum(heights, 5 * least + heights / 10)
                parts = min(
                    5, ceil(float(shares.max(initial=0, where=least < 2 * highest)) / _SEGMENT)
                )
                added = (
                    between(path.curve, left.point, right.point, k / parts) for k in range(1, parts)
                )
                dense += [*(Marked(point) for point in added if point), right]
            result[i] = Traced(path, dense)
    return result
