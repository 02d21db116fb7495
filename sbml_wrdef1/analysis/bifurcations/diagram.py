"""From traced branches to a diagram in the model's own quantities."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...crn.diagram import Axis, BifurcationDiagram, Branch, Point
from ...crn.steady_states import SteadyStateAnalysis
from ...crn.time_limit import no_time_limit
from ..numerics.functions import Array, quiet
from .branches import Traced
from .control_parameter import ControlParameter, current_value
from .defaults import clearest_variable
from .flatness import flatness
from .labels import label, title_of, total_of
from .readout import Readout
from .seeds import seeds_of

_ROUNDING = 1e-11
"""On a linear axis, a value below this share of the width is zero."""


@no_time_limit()
def empty_diagram(
    analysis: SteadyStateAnalysis, id: str, axis: Axis, names: Sequence[str]
) -> BifurcationDiagram:
    """Return the diagram of these names without any branch. This takes no effort."""
    model = analysis.model
    variables = analysis.variables or [
        x for x, q in model.quantities.items() if q.role == "variable"
    ]
    return BifurcationDiagram(
        title=title_of(model),
        parameter=id,
        is_initial_value=model.quantities[id].role == "variable",
        axis=axis,
        current=current_value(model, id),
        names=tuple(names or variables),
        shown=tuple(names or variables[-1:]),
        labels={x: label(model, x) for x in (id, *(names or variables))},
        assumptions=model.assumptions,
    )


@quiet
@no_time_limit()
def diagram_of(
    analysis: SteadyStateAnalysis,
    control: ControlParameter,
    traced: Sequence[Traced],
    shown: Sequence[str],
) -> BifurcationDiagram:
    """Return the diagram of some branches, with the names that are shown or else all variables."""
    coordinates = traced[0].family.coordinates
    variables, [axis] = control.kinetics.variables, coordinates.axes
    readout = Readout(control, names := tuple(shown or variables))

    def read(values: Array, amounts: Array) -> list[tuple[float, tuple[float, ...]]]:
        return list(
            zip(values.tolist(), map(tuple, readout(values, amounts).tolist()), strict=True)
        )

    branches = []
    for branch in traced:
        values, amounts = np.array(branch.values()), branch.amounts()
        values[abs(values) < (0 if axis.logarithmic else _ROUNDING * axis.width)] = 0
        amounts[(amounts < 0) & ~coordinates.may_be_negative] = 0
        rows = zip(read(values, amounts), branch.marked, strict=True)
        points = tuple(
            Point(*row, m.stable, m.bifurcation, m.period, m.criticality) for row, m in rows
        )
        branches.append(Branch(points, branch.path.ends))
    shown = tuple(shown) or (clearest_variable(names, branches, axis),)
    return replace(
        empty_diagram(analysis, control.id, axis, names),
        is_initial_value=control.id in variables,
        total=total_of(control),
        shown=shown,
        flat=flatness(control, traced, [names.index(x) for x in shown], branches),
        branches=tuple(branches),
        current_states=tuple(
            Point(*read(np.array([value]), amounts[None])[0], stable)
            for value, amounts, stable in seeds_of(control, control.current, analysis.search)
            if axis.low <= value <= axis.high
        ),
    )
