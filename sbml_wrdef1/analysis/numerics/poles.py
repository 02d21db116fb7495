"""Poles of the rates. No run gets past a place where a divisor such as K + T − X is zero."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...algebra.graph_values import needed_nodes
from ...crn.formula_graph import FormulaGraph
from .functions import Array
from .node_values import NodeValues
from .vector_field import VectorField


def divisor_nodes(graph: FormulaGraph) -> list[int]:
    """Return the varying factors of what the rates divide by, or raise to a negative power."""
    varying, divisors = set[int](), set[int]()
    for place in needed_nodes(graph, graph.rates):
        operator, arguments, _ = graph.nodes[place]
        if operator == "amount" or not varying.isdisjoint(arguments):
            varying.add(place)
        if operator == "divide":
            divisors.add(arguments[1])
        elif operator == "power":
            exponent = graph.nodes[arguments[1]]
            value = graph.parameters.get(str(exponent.content), exponent.content)
            if value is None or isinstance(value, str) or value < 0:
                divisors.add(arguments[0])
    # A square has no other sign beyond its zero, nor has a product beyond those of two factors.
    factors = set[int]()
    for place in sorted(varying, reverse=True):
        operator, arguments, _ = graph.nodes[place]
        if place in divisors and operator in ("times", "power"):
            divisors.update(arguments if operator == "times" else arguments[:1])
        elif place in divisors:
            factors.add(place)
    return sorted(factors)


def known_start(start: ArrayLike) -> Array:
    """Return the start with each missing amount just above zero, where K + T − X is positive."""
    return np.asarray(np.nan_to_num(np.asarray(start, float), nan=1e-30))


class Poles:
    """The divisors of some equations. `values` are those of their chosen parameters."""

    def __init__(self, equations: VectorField) -> None:
        self._equations = equations
        nodes = divisor_nodes(equations.graph)
        self._divisors = NodeValues(
            equations.graph, nodes, equations.variables, equations.parameters
        )

    def flipped(
        self, start: ArrayLike, states: ArrayLike, values: ArrayLike | None = None
    ) -> NDArray[np.bool_]:
        """Return for each state and divisor whether its sign is opposite to that at the start."""
        values = self._equations.values if values is None else values
        at_start = self._divisors(known_start(start), values)
        return np.sign(at_start) * np.sign(self._divisors(states, values)) < 0

    @np.errstate(all="ignore")
    def separate(self, start: Array, state: Array, values: ArrayLike | None = None) -> bool:
        """Whether a divisor changes sign on the line between two states, and a rate blows up there.

        It does not where a numerator vanishes too, as in V/(1 − exp(−V)), or on an unused branch.
        """
        start = known_start(start)

        def line(parts: Array) -> Array:
            return start + parts[:, None] * (state - start)

        for divisor in np.flatnonzero(self.flipped(start, state, values)[0]):
            low, high = 0.0, 1.0
            for _ in range(30):
                parts = np.linspace(low, high, 33)
                first = max(1, int(np.argmax(self.flipped(start, line(parts), values)[:, divisor])))
                low, high = parts[first - 1], parts[first]
                if high - low < 1e-11 * high:
                    break
            offsets = high * np.array([-1e-10, 1e-10, -1e-7, 1e-7])
            rates = self._equations.at(line(high + offsets), values).rates
            # Across a pole the jump grows as the points close in, and else it shrinks or stays.
            jumps = abs(rates[::2] - rates[1::2])
            if ((jumps[0] > 30 * jumps[1]) & (jumps[0] > 1e-2 * abs(rates[0]))).any():
                return True
            # At a double pole there is no jump, but the rate itself grows from both sides.
            if (abs(rates[:2]) > 30 * abs(rates[2:])).all(axis=0).any():
                return True
        return False
