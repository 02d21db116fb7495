"""The quantities that a diagram shows, as the model's formulas read them."""

from collections.abc import Sequence

from ..numerics.functions import Array
from ..numerics.node_values import NodeValues
from .control_parameter import ControlParameter


class Readout:
    """Takes values of the parameter and rows of amounts to rows of some variables and rules."""

    def __init__(self, control: ControlParameter, names: Sequence[str]) -> None:
        self._control, self._names, graph = control, names, control.graph
        nodes = [graph.rules.get(x, graph.sizes.get(x, 0)) for x in names]
        self._rules_or_sizes = NodeValues(graph, nodes, control.kinetics.variables, [control.id])

    def __call__(self, values: Array, amounts: Array) -> Array:
        control, variables = self._control, self._control.kinetics.variables
        found = self._rules_or_sizes(amounts, values[:, None] * control.unit).copy()
        for column, x in zip(found.T, self._names, strict=True):
            if x in variables:
                size = column if control.model.quantities[x].is_concentration else 1
                column[:] = amounts[:, variables.index(x)] / size
        return found
