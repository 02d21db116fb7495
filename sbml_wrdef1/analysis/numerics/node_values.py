"""Any formulas of a model in floats, such as its assignment rules or its initial amounts."""

from collections.abc import Sequence

from numpy.typing import ArrayLike

from ...algebra.effort import Effort
from ...crn.formula_graph import FormulaGraph
from .functions import Array, quiet
from .operations import Operations
from .tape import Tape, as_inputs


class NodeValues:
    """Some nodes of a formula graph, as functions of amounts and of chosen parameters."""

    def __init__(
        self,
        graph: FormulaGraph,
        nodes: Sequence[int],
        variables: Sequence[str] = (),
        parameters: Sequence[str] = (),
        effort: Effort | None = None,
    ) -> None:
        operations = Operations(graph, nodes, variables, parameters)
        self._tape = Tape(operations, [operations.places[node] for node in nodes])
        self._effort = effort or Effort()

    def __call__(self, amounts: ArrayLike = (), values: ArrayLike = ()) -> Array:
        """Return the nodes' values, with shape (batch, nodes)."""
        return self._tape.outputs(self._run(as_inputs(amounts, values))).T

    @quiet
    def derivatives(self, amounts: ArrayLike = (), values: ArrayLike = ()) -> Array:
        """Return the nodes' derivatives, with shape (batch, nodes, variables + parameters)."""
        tape = self._tape
        return tape.dense(tape.derivatives(self._run(as_inputs(amounts, values))))

    @quiet
    def _run(self, inputs: Array) -> Array:
        self._effort.spend(self._tape.steps(inputs.shape[1]) // 2)
        return self._tape.run(inputs)
