"""From the branches in a range, given or chosen, to a diagram in the model's own quantities."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...algebra.effort import Effort
from ...crn.diagram import Axis, BifurcationDiagram, Branch, Point
from ...crn.steady_states import SteadyStateAnalysis
from ..numerics import Array, NodeValues
from .axis import fitted_axis, wide_axis
from .branches import Seed, Traced, sample_values, sampled_seeds, seeds_of, smoothed, trace_branches
from .choices import most_telling
from .control_parameter import Varied
from .curve import Family
from .labels import label, total_of


class Sampling(NamedTuple):
    """How to look for branches that the states at the current value are not on."""

    values: int
    steps: int
    """Of the search at each value."""


class Survey(NamedTuple):
    """What a first pass over a wide range found."""

    axis: Axis
    folds: list[float]
    others: list[float]
    """The Hopf points and branch points."""
    seeds: list[Seed]
    """A state of each branch that comes into the fitted range."""


def current_seeds(varied: Varied, analysis: SteadyStateAnalysis) -> list[Seed]:
    return [] if varied.current is None else seeds_of(varied, varied.current, analysis.search)


@np.errstate(all="ignore")
def survey(varied: Varied, seeds: list[Seed], sampling: Sampling, effort: Effort) -> Survey:
    """Choose the range by the bifurcations within some orders of magnitude of the current value."""
    typical = _typical_value(varied)
    wide = wide_axis(varied.current, typical)
    values = sample_values(wide, sampling.values)
    seeds = seeds + sampled_seeds(varied, values, sampling.steps, effort)
    if not seeds and sampling.values:
        near = fitted_axis(varied.current, typical, [])
        seeds = sampled_seeds(
            varied, sample_values(near, 4 * sampling.values), sampling.steps, effort
        )
    if not seeds:
        return Survey(fitted_axis(varied.current, typical, []), [], [], [])
    family = Family(varied, wide, np.array([seed.amounts for seed in seeds]))
    traced, _ = trace_branches(family, seeds, 0, effort)
    found: dict[str, list[float]] = {}
    for path, points in traced:
        for point, bifurcation, _ in points:
            if bifurcation:
                found.setdefault(bifurcation, []).append(family.parameter(point.place[-1])[0])
        for end, point in zip(path.ends, (path.points[0], path.points[-1]), strict=True):
            if end == "zero":
                found.setdefault("branch-point", []).append(family.parameter(point.place[-1])[0])
    folds, hopf_points = found.get("fold", []), found.get("hopf", [])
    marks = [*folds, *hopf_points] or found.get("branch-point", [])
    axis = fitted_axis(varied.current, typical, marks)
    starts = []
    for path, _ in traced:
        states = [
            Seed(family.parameter(p.place[-1])[0], family.amounts(p.place)) for p in path.points
        ]
        inside = [seed for seed in states if axis.low < seed.value < axis.high]
        starts += inside[len(inside) // 8 :: len(inside) // 4 + 1]
    return Survey(axis, folds, [*hopf_points, *found.get("branch-point", ())], starts)


def _typical_value(varied: Varied) -> float:
    """A scale for a value that is zero in the model."""
    total = total_of(varied)
    return abs(total.offset / total.slope) if total and total.offset else 1.0


@np.errstate(all="ignore")
def draw_up(
    varied: Varied,
    analysis: SteadyStateAnalysis,
    axis: Axis,
    seeds: list[Seed],
    names: Sequence[str],
    sampling: Sampling,
    effort: Effort,
) -> BifurcationDiagram | None:
    """The diagram of these names, or of all variables. None if no branch is found."""
    at_current = [s for s in current_seeds(varied, analysis) if axis.low <= s.value <= axis.high]
    share = Effort(int(effort.steps_left) // 2, effort.seconds_left / 2, within=effort)
    sampled = sampled_seeds(varied, sample_values(axis, sampling.values), sampling.steps, share)
    if not (seeds := [*at_current, *sampled, *seeds]):
        return None
    family = Family(varied, axis, np.array([seed.amounts for seed in seeds]))
    traced, is_cut_short = trace_branches(family, seeds, sampling.steps, effort)
    if not traced:
        return None
    reading = _Reading(varied, names or varied.kinetics.variables)
    branches = tuple(_branch(one, reading) for one in smoothed(traced))
    current_states = tuple(
        Point(value, tuple(reading(amounts[None], np.array([value]))[0].tolist()), stable)
        for value, amounts, stable in at_current
    )
    return BifurcationDiagram(
        varied.model.label.name or varied.model.id or varied.model.source,
        varied.id,
        varied.id in varied.kinetics.variables,
        total_of(varied),
        axis,
        varied.current,
        reading.names,
        tuple(names) or (most_telling(reading.names, branches, axis),),
        {id: label(varied.model, id) for id in (varied.id, *reading.names)},
        branches,
        current_states,
        varied.model.assumptions,
        is_cut_short,
    )


class _Reading:
    """The values of variables and assignment rules, as formulas read their ids."""

    def __init__(self, varied: Varied, names: Sequence[str]) -> None:
        graph, variables = varied.graph, varied.kinetics.variables
        self.names, self._unit = tuple(names), varied.unit
        self._places = {x: i for i, x in enumerate(variables)}
        self._divided = {x for x in names if varied.model.quantities[x].is_concentration}
        nodes = [graph.rules.get(x, graph.sizes.get(x, 0)) for x in names]
        self._nodes = NodeValues(graph, nodes, variables, [varied.id])

    def __call__(self, amounts: Array, values: Array) -> Array:
        found = self._nodes(amounts, values[:, None] * self._unit).copy()
        for j, x in enumerate(self.names):
            if x in self._places:
                found[:, j] = amounts[:, self._places[x]] / (
                    found[:, j] if x in self._divided else 1
                )
        return found


def _branch(traced: Traced, reading: _Reading) -> Branch:
    family = traced.path.curve.family
    places = [marked.point.place for marked in traced.points]
    values = np.array([family.parameter(float(place[-1]))[0] for place in places])
    if not family.axis.logarithmic:
        values[np.abs(values) < 1e-11 * (family.axis.high - family.axis.low)] = 0
    amounts = np.array([family.amounts(place) for place in places])
    amounts = np.where(family.may_be_negative, amounts, np.maximum(amounts, 0.0))
    rows = zip(values.tolist(), reading(amounts, values).tolist(), traced.points, strict=True)
    points = (Point(p, tuple(row), m.stable, m.bifurcation, m.period) for p, row, m in rows)
    return Branch(tuple(points), traced.path.ends)
