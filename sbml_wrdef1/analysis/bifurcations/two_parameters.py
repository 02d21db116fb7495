"""The folds and Hopf points of a model in the plane of two values, and the regions between."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...algebra.effort import Effort
from ...crn.diagram import MAX_BRANCHES, Axis, Bifurcation
from ...crn.errors import LimitError
from ...crn.plane import Pair, ParameterPlane, PlaneCurve, PlanePoint
from ...crn.refusals.diagrams import no_branch, size_and_species
from ...crn.steady_states import SteadyStateAnalysis
from ...crn.time_limit import no_time_limit
from ..numerics.continuation import SAME_POINT, Path, first_point, follow, lying_on
from ..numerics.functions import Array, quiet
from ..numerics.vector_field import VectorField
from .axis import fitted_axis, given_axis, wide_axis
from .control_parameter import control_parameter, current_value, generic_value, model_at
from .coordinates import LENGTH, coordinates_for
from .labels import label, title_of
from .plane_curves import plane_curve, special_points
from .regions import regions
from .seeds import seeds_of
from .shares import limit_of, share
from .slices import Controls, Slice, add_slices
from .steady_state_curve import Family, Spectrum
from .survey import typical_value

Span = tuple[float, float] | None

_STEPS = 40_000_000
_LINES = (0.61, 0.0113, 0.9884, 0.33)
"""Beside those through the current values, slices are taken at these shares of each axis."""


class _Start(NamedTuple):
    kind: Bifurcation
    amounts: Array
    values: Pair


def parameter_plane(
    analysis: SteadyStateAnalysis, ids: tuple[str, str], spans: Sequence[Span], effort: Effort
) -> ParameterPlane:
    """Return the plane of two ids, in ranges that are chosen unless given.

    At a limit it has what was traced. Raises `UnsupportedError` if no steady state is found.
    """
    model, effort = analysis.model, share(effort.budget(_STEPS), 1)
    with no_time_limit():
        current = current_value(model, ids[0]), current_value(model, ids[1])
        axes = [
            given_axis(*s) if s else fitted_axis(x, 1, [])
            for s, x in zip(spans, current, strict=True)
        ]
        first, second = (model.quantities[id].role == "variable" for id in ids)
        plane = ParameterPlane(
            title_of(model),
            ids,
            (first, second),
            (label(model, ids[0]), label(model, ids[1])),
            (axes[0], axes[1]),
            current,
            assumptions=model.assumptions,
        )
    limit, slices = None, list[Slice]()
    with suppress(LimitError):
        controls, starts = _controls(analysis, ids, spans, effort), list[_Start]()
        seeds = seeds_of(controls[0], current[0], analysis.search)
        known = [(s.amounts, (s.value, current[1])) for s in seeds if current[1] is not None]
        if not all(spans):
            axes, starts = _survey(controls, spans, known, share(effort, 1 / 3))
            plane = replace(plane, axes=(axes[0], axes[1]))
        with suppress(LimitError):
            lines = _lines(controls, axes, _LINES)
            add_slices(slices, controls, axes, lines, known, part := share(effort, 1 / 2))
        limit = limit_of(part)
        starts += [_Start(*found) for own in slices for found in own.bifurcations()]
        curves, points = _trace(controls, axes, starts, part := share(effort, 3 / 4))
        plane, limit = replace(plane, curves=curves, points=points), limit or limit_of(part)
        if not limit and not any(own.branches for own in slices):
            raise no_branch(ids[0], *axes[0][:2])
        found, cells = regions(controls, axes, curves, slices, effort)
        plane = replace(plane, regions=found, cells=cells)
    return replace(plane, limit=limit or limit_of(effort))


def _controls(
    analysis: SteadyStateAnalysis, ids: tuple[str, str], spans: Sequence[Span], effort: Effort
) -> Controls:
    model = analysis.model
    first = control_parameter(model, ids[0], spans[0], effort)
    generic = {first.id: first.unit * generic_value(first.current, spans[0])}
    second = control_parameter(model_at(model, generic, effort), ids[1], spans[1], effort)
    for one, other in ((first, second), (second, first)):
        quantity = model.quantities[one.id]
        if (
            quantity.compartment == other.id
            and quantity.value_is_amount != quantity.symbol_is_amount
        ):
            raise size_and_species(other.id, one.id)
    second = replace(second, model=model, current=current_value(model, ids[1]))
    return replace(first, kinetics=second.kinetics, laws=second.laws), second


def _lines(
    controls: Controls, axes: Sequence[Axis], shares: Sequence[float]
) -> list[tuple[int, float]]:
    """Return the direction and the held value of each slice, first those at the current values."""
    held = [(along, controls[1 - along].current) for along in (0, 1)]
    held += [(along, axes[1 - along].value_at(t)) for t in shares for along in (0, 1)]
    return [(i, x) for i, x in held if x is not None and 0 < axes[1 - i].share_of(x) < 1]


def _survey(
    controls: Controls, spans: Sequence[Span], known: Sequence[tuple[Array, Pair]], effort: Effort
) -> tuple[list[Axis], list[_Start]]:
    """Look over wide ranges. Return axes that show what is found, and its bifurcations."""
    typical = [typical_value(control) for control in controls]
    wide = [
        given_axis(*span) if span else wide_axis(control.current, size)
        for control, span, size in zip(controls, spans, typical, strict=True)
    ]
    slices, starts = list[Slice](), list[_Start]()
    with suppress(LimitError):
        for line in _lines(controls, wide, (0.58, 0.42, 0.7, 0.3)):
            add_slices(slices, controls, wide, [line], known, effort)
            starts += [_Start(*found) for found in slices[-1].bifurcations()]
            if starts and len(slices) > 1:
                break
    starts = [start for start in starts if start.kind != "branch-point"] or starts
    keys = [start.values for start in starts]
    keys += [point.values for point in _trace(controls, wide, starts, effort)[1]]
    axes = []
    for i, (control, span, size) in enumerate(zip(controls, spans, typical, strict=True)):
        values = [pair[i] for pair in keys if pair[i] != control.current]
        axes.append(given_axis(*span) if span else fitted_axis(control.current, size, values))
    return axes, starts


@quiet
def _trace(
    controls: Controls, axes: Sequence[Axis], starts: Sequence[_Start], effort: Effort
) -> tuple[tuple[PlaneCurve, ...], tuple[PlanePoint, ...]]:
    """Return the curves through these bifurcations, and their special points."""
    paths: list[tuple[Bifurcation, Path[Spectrum]]] = []
    curves, points, first = [], list[PlanePoint](), controls[0]
    if not starts:
        return (), ()
    with suppress(LimitError):
        field = VectorField(first.kinetics, [c.id for c in controls], first.laws, effort)
        units = [control.unit for control in controls]
        states = np.array([start.amounts for start in starts])
        coordinates = coordinates_for(field, first.reacting_species, axes, units, states)
        family = Family(field, units, coordinates)
        pending = [(kind, coordinates.place(amounts, *values)) for kind, amounts, values in starts]

        def pair(place: Array) -> Pair:
            a, b = coordinates.values(place).tolist()
            return a, b

        for kind, place in pending:
            if (
                not 0 <= place[-2:].min() <= place[-2:].max() <= LENGTH
                or len(paths) == MAX_BRANCHES
            ):
                continue
            if any(k == kind and lying_on(p.curve, p.points, place[None])[0] for k, p in paths):
                continue
            curve = plane_curve(family, kind, place, effort)
            if not (start := first_point(curve, place)):
                continue
            path = follow(curve, start)
            places = [point.place for point in path.points]
            if np.ptp(places, axis=0)[-2:].max() < SAME_POINT:
                continue
            paths.append((kind, path))
            with suppress(LimitError):
                for i, name, point in reversed(
                    list(special_points(path) if kind == "fold" else ())
                ):
                    places.insert(i + 1, point.place)
                    if not any(
                        p.kind == name and np.allclose(p.values, pair(point.place), 1e-6, 0)
                        for p in points
                    ):
                        points.append(PlanePoint(name, pair(point.place)))
                    if name == "bogdanov-takens":  # A curve of Hopf points starts here.
                        pending.append(("hopf", point.place))
            curves.append(PlaneCurve(kind, tuple(map(pair, places)), path.ends))
    return tuple(curves), tuple(sorted(points))
