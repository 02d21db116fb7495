"""Why the steady states in a diagram do not change with its parameter."""

from collections.abc import Sequence

import numpy as np

from ...algebra.graph_values import needed_nodes
from ...crn.diagram import Branch, Flat
from ..numerics.functions import Array, Mask
from ..numerics.node_values import NodeValues
from .branches import Traced
from .control_parameter import ControlParameter

_FLAT = 1e-9
"""A change by less than this share is taken for a rounding error."""


def flatness(
    control: ControlParameter,
    traced: Sequence[Traced],
    shown: Sequence[int],
    drawn: Sequence[Branch],
) -> Flat | None:
    """Return the cause if the columns that are shown are constant along every branch."""
    if any(_changing(np.array([p.values for p in points])[:, shown]).any() for points, _ in drawn):
        return None
    variables, graph = control.kinetics.variables, control.graph
    moving = np.any([_changing(branch.amounts()) for branch in traced], axis=0)
    if moving.any():
        return Flat("robust", tuple(x for x, moves in zip(variables, moving, strict=True) if moves))
    reading = set[int]()
    for place in needed_nodes(graph, graph.rates):
        operator, arguments, content = graph.nodes[place]
        if (operator, content) == ("parameter", control.id) or not reading.isdisjoint(arguments):
            reading.add(place)
    rates = [i for i, node in enumerate(graph.rates) if node in reading]
    ids = tuple(dict.fromkeys(control.kinetics.rates[i].id for i in rates))
    values = np.concatenate([branch.values() for branch in traced])[:, None] * control.unit
    amounts = np.vstack([branch.amounts() for branch in traced])
    own = NodeValues(graph, [graph.rates[i] for i in rates], variables, [control.id])
    # Away from the steady states, a rate that is not switched off changes with the parameter.
    largest = traced[0].family.coordinates.largest
    aside = own(largest * np.linspace(0.7, 1.3, len(variables)), values)
    if not _changing(aside).any():
        return Flat("switched-off", ids)
    is_idle = (abs(own(amounts, values)) <= _FLAT * abs(aside).max(axis=0)).all()
    return Flat("idle" if is_idle else "balanced", ids)


def _changing(rows: Array) -> Mask:
    return np.asarray(np.ptp(rows, axis=0) > _FLAT * abs(rows).max(axis=0))
