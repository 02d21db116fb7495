"""What else a user reads off a steady state, in floats: concentrations, fluxes and eigenvalues."""

from math import isfinite

import numpy as np

from ....algebra.effort import Effort
from ...numerics.functions import Array
from ...numerics.linear_systems import eigenvalues
from ...numerics.node_values import NodeValues
from ...numerics.reduction import reduction
from ...numerics.vector_field import VectorField

MAX_EIGENVALUES = 500
"""For more variables, the eigenvalues take longer than all the proofs."""


class Readings:
    """Evaluates them at the states of one model. That uses none of a search's steps."""

    def __init__(self, field: VectorField) -> None:
        self._field, graph = field, field.graph
        self._sizes = NodeValues(graph, list(graph.sizes.values()), field.variables)
        self._fluxes = NodeValues(graph, list(graph.fluxes.values()), field.variables)

    def concentrations(self, x: Array) -> dict[str, float]:
        amounts = dict(zip(self._field.variables, (x + 0.0).tolist(), strict=True))
        sizes = zip(self._field.graph.sizes, self._sizes(x)[0].tolist(), strict=True)
        return {id: amounts[id] / size for id, size in sizes if isfinite(size) and size}

    def fluxes(self, x: Array) -> dict[str, float]:
        rates = zip(self._field.graph.fluxes, self._fluxes(x)[0].tolist(), strict=True)
        return {id: rate + 0.0 for id, rate in rates if isfinite(rate)}

    def eigenvalues(self, x: Array) -> tuple[complex, ...]:
        field, effort = self._field, Effort()
        if not len(field.laws) < field.size <= MAX_EIGENVALUES:
            return ()
        within = reduction(field.laws, abs(x), effort)
        found = eigenvalues(within.within_class(field.at(x, effort=effort).jacobian), effort)[0]
        return tuple((found + 0.0).tolist()) if np.isfinite(found).all() else ()
