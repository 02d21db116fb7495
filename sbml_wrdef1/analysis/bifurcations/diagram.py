"""From traced branches to a diagram in the model's own quantities."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...crn.diagram import Axis, BifurcationDiagram, Branch, Point
from ...crn.steady_states import SteadyStateAnalysis
from ...crn.time_limit import no_time_limit
from ..numerics.functions import Array, quiet
from ..numerics.node_values import NodeValues
from .branches import Traced
from .control_parameter import ControlParameter, current_value
from .defaults import clearest_variable
from .flatness import flatness
from .labels import label, total_of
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
        title=model.label.name or model.id or model.source,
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
    graph, variables, axis = control.graph, control.kinetics.variables, coordinates.axes[0]
    names = tuple(shown or variables)
    nodes = [graph.rules.get(x, graph.sizes.get(x, 0)) for x in names]
    rules_or_sizes = NodeValues(graph, nodes, variables, [control.id])

    def read(values: Array, amounts: Array) -> list[tuple[float, tuple[float, ...]]]:
        """Return each value of the parameter with those of the names, as formulas read them."""
        found = rules_or_sizes(amounts, values[:, None] * control.unit).copy()
        for column, x in zip(found.T, names, strict=True):
            if x in variables:
                size = column if control.model.quantities[x].is_concentration else 1
                column[:] = amounts[:, variables.index(x)] / size
        return list(zip(values.tolist(), map(tuple, found.tolist()), strict=True))

    branches = []
    for branch in traced:
        values, amounts = np.array(branch.values()), branch.amounts()
        values[abs(values) < (0 if axis.logarithmic else _ROUNDING * axis.width)] = 0
        amounts[(amounts < 0) & ~coordinates.may_be_negative] = 0
        rows = zip(read(values, amounts), branch.marked, strict=True)
        points = tuple(Point(*row, m.stable, m.bifurcation, m.period) for row, m in rows)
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
