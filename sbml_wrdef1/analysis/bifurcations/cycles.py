"""The periodic orbits of a diagram: those from each Hopf point, and those that runs end on."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...algebra.effort import Effort
from ...crn.diagram import CycleBranch, CyclePoint, End, Limit
from ...crn.errors import LimitError
from ...crn.time_limit import no_time_limit
from ..long_run.orbits.fate import cycle_from
from ..numerics.collocation import LEAST_INTERVALS, MOST_INTERVALS, adapted, loads, node_times
from ..numerics.continuation import CurvePoint, correct
from ..numerics.functions import Array, quiet
from ..numerics.integration import Flow
from .branches import Traced
from .control_parameter import ControlParameter, model_at
from .coordinates import LENGTH
from .cycle_branches import (
    SMALL_AMPLITUDE,
    MarkedCycle,
    follow_cycles,
    marked_cycles,
    outline,
    passes_through,
)
from .cycle_curve import Cycle, CycleEquations, Grid
from .readout import Readout
from .shares import limit_of, share
from .special_points import Marked
from .steady_state_curve import Family, SteadyStateEquations

_STEPS, _RUN_STEPS = 30_000_000, 400_000
"""The usual effort for all cycles of a diagram, and for one run in search of a further one."""
_FOLLOWING = 0.85
_SAME_HOPF_POINT = 0.2
"""A branch returns to a Hopf point if the outline of its last cycle is so near to it."""
_GAPS, _MOST_RUNS = 40, 3
"""So many values are checked for a stable state or cycle. A run starts at so many without one."""


class _Followed(NamedTuple):
    equations: CycleEquations
    cycles: list[MarkedCycle]
    ends: tuple[End, End]
    hopf_points: tuple[Marked | None, Marked | None]


@quiet
def cycle_branches(
    control: ControlParameter, traced: Sequence[Traced], readout: Readout, effort: Effort
) -> tuple[tuple[CycleBranch, ...], Limit | None]:
    """Return the branches of cycles, and the limit that ended the work, if one did."""
    effort = share(effort.budget(_STEPS), 1)
    family, following = traced[0].family, share(effort, _FOLLOWING)
    waiting = [m for branch in traced for m in branch.marked if m.bifurcation == "hopf"]
    hopf_points, found = list(waiting), list[_Followed]()

    def add(place: Array, start: CurvePoint[Cycle], origin: Marked | None) -> None:
        equations = CycleEquations(SteadyStateEquations(family, place, following))
        (ahead, last), behind = follow_cycles(equations, start), [start]
        first: End = "hopf"
        if not origin:
            back = replace(start, tangent=-start.tangent)
            behind, first = ([back], last) if last == "closed" else follow_cycles(equations, back)
        points = [*(replace(p, tangent=-p.tangent) for p in behind[:0:-1]), *ahead]
        equations = CycleEquations(SteadyStateEquations(family, place, effort))
        ends = [
            _hopf_point_at(equations, point, hopf_points) if end == "hopf" else None
            for point, end in ((points[0], first), (points[-1], last))
        ]
        waiting[:] = [m for m in waiting if all(m is not end for end in ends)]
        cycles = marked_cycles(equations, points, (first, last))
        found.append(_Followed(equations, cycles, (first, last), (origin or ends[0], ends[1])))

    with suppress(LimitError):
        while waiting:
            hopf = waiting.pop(0)
            if start := _first_cycle(family, hopf, following):
                add(hopf.point.place, start, hopf)
        for value in _values_to_run_at(control, traced, found):
            if reached := _reached_cycle(control, family, value, following):
                place, start = reached
                known = (np.array([outline(m.point) for m in b.cycles]) for b in found)
                wanted = outline(start)
                if not any(o.shape[1] == len(wanted) and passes_through(o, wanted) for o in known):
                    add(place, start, None)
    limit = limit_of(following, effort)
    with no_time_limit():
        return tuple(_as_data(branch, readout) for branch in found), limit


def _first_cycle(family: Family, hopf: Marked, effort: Effort) -> CurvePoint[Cycle] | None:
    """Return a small cycle beside a Hopf point, with a tangent that leads away from it."""
    equations = CycleEquations(SteadyStateEquations(family, hopf.point.place, effort))
    mesh = np.linspace(0, 1, LEAST_INTERVALS + 1)
    assert hopf.period is not None
    centre, wave = equations.near_hopf_point(hopf.point.place, hopf.period, mesh)
    curve = equations.curve(Grid(mesh, np.ones(len(equations.free))))
    for amplitude in SMALL_AMPLITUDE * np.array([1, 1e-1, 1e-2]):
        guess, normal = centre + amplitude * wave, wave / np.linalg.norm(wave)
        [point] = correct(curve, guess[None], normal[None], SMALL_AMPLITUDE)
        if point and 0 < point.place[-1] < LENGTH:
            return point
    return None


def _hopf_point_at(
    equations: CycleEquations, point: CurvePoint[Cycle], hopf_points: Sequence[Marked]
) -> Marked | None:
    def distance(hopf: Marked) -> float:
        amounts = equations.family.coordinates.amounts(hopf.point.place)
        own = np.arcsinh(amounts[equations.free] / equations.scales)
        return float(
            abs(
                np.r_[own, own, np.log(hopf.period or 1), hopf.point.place[-1]] - outline(point)
            ).max()
        )

    nearest = min(hopf_points, key=distance, default=None)
    return nearest if nearest and distance(nearest) < _SAME_HOPF_POINT else None


def _values_to_run_at(
    control: ControlParameter, traced: Sequence[Traced], found: Sequence[_Followed]
) -> Iterator[float]:
    """Yield the current value, and then some at which nothing that is found so far is stable."""
    [axis] = traced[0].family.coordinates.axes
    if control.current is not None and axis.low < control.current < axis.high:
        yield control.current
    is_open, places = np.ones(_GAPS, bool), LENGTH * (np.arange(_GAPS) + 0.5) / _GAPS
    for _ in range(_MOST_RUNS):
        lines: list[Sequence[Marked | MarkedCycle]] = [branch.marked for branch in traced]
        for line in [*lines, *(branch.cycles for branch in found)]:
            for a, b in pairwise(line):
                if a.stable or b.stable:
                    is_open &= (a.point.place[-1] < places) == (b.point.place[-1] < places)
        if len(gaps := np.flatnonzero(is_open)):
            chosen = gaps[len(gaps) // 2]
            is_open[abs(np.arange(_GAPS) - chosen) <= _GAPS // 8] = False
            yield axis.value_at(places[chosen] / LENGTH)


def _reached_cycle(
    control: ControlParameter, family: Family, value: float, effort: Effort
) -> tuple[Array, CurvePoint[Cycle]] | None:
    """Return the cycle that the model's run ends on, after the place of its largest amounts."""
    field, coordinates = family.field, family.coordinates
    model = model_at(control.model, {control.id: value * control.unit}, effort)
    cycle = cycle_from(model, effort.budget(_RUN_STEPS))
    if cycle is None or not cycle.amounts.keys() >= {*field.variables}:
        return None
    start = np.array([cycle.amounts[x] for x in field.variables])
    sizes = np.array([max(map(abs, cycle.ranges[x])) for x in field.variables])
    run = Flow(field, ~coordinates.may_be_negative, sizes == 0).run(
        start,
        effort,
        relative=1e-10,
        absolute=1e-9 * coordinates.scales,
        values=family.units * value,
    )
    course = run.steps(cycle.period, 100 * MOST_INTERVALS)
    place = coordinates.place(sizes, value)
    equations = CycleEquations(SteadyStateEquations(family, place, effort))

    free, signed = equations.free, coordinates.may_be_negative
    widths = np.where(signed[free], (sizes[free] / equations.scales).clip(1), 1)

    def nodes_on(mesh: Array) -> Array:
        amounts = course.at(cycle.period * node_times(mesh).ravel())[:, free]
        nodes: Array = np.arcsinh(amounts / equations.scales / widths)
        return nodes.reshape(len(mesh) - 1, -1, len(free))

    # The integrator's steps show where the orbit is fast.
    times = course.times[course.times < cycle.period] / cycle.period
    mesh = np.append(times[:: max(1, len(times) // 50)], 1)
    for _ in range(3):
        mesh = adapted(mesh, np.nan_to_num(loads(mesh, nodes_on(mesh))))
    guess = equations.place(nodes_on(mesh), np.array([np.log(cycle.period), place[-1]]))
    [point] = correct(
        equations.curve(Grid(mesh, widths)), guess[None], np.eye(1, len(guess), len(guess) - 1)
    )
    return (place, point) if point else None


def _as_data(branch: _Followed, readout: Readout) -> CycleBranch:
    equations, cycles, ends, hopf_points = branch
    coordinates = equations.family.coordinates

    def row(marked: MarkedCycle | Marked, amounts: Array, period: float) -> CyclePoint:
        value = coordinates.values(marked.point.place)
        values = readout(value.repeat(len(amounts)), amounts)
        lows, highs = tuple(values.min(axis=0).tolist()), tuple(values.max(axis=0).tolist())
        if isinstance(marked, Marked):
            return CyclePoint(value.item(), period, lows, highs, None)
        return CyclePoint(value.item(), period, lows, highs, marked.stable, marked.bifurcation)

    is_repeated = [
        False,
        *(a.point.measures.grid is not b.point.measures.grid for a, b in pairwise(cycles)),
    ]
    rows = [
        row(m, equations.course(m.point), float(np.exp(m.point.place[-2])))
        for m, repeats in zip(cycles, is_repeated, strict=True)
        if not repeats
    ]
    first, last = (
        [row(m, coordinates.amounts(m.point.place[None]), m.period or 0)] if m else []
        for m in hopf_points
    )
    return CycleBranch((*first, *rows, *last), ends)
