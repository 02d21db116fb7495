"""dx/dt = N v(x, p) and its derivatives. Arrays have a row for each state of a batch.

Where a formula has no real value the result is NaN, and nothing warns or raises.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from flint import fmpq
from numpy.typing import ArrayLike

from ...crn.formula_graph import FormulaGraph
from ...crn.kinetics import Kinetics
from .functions import Array
from .operations import Operations, as_float
from .tape import Tape, indices

_quiet = np.errstate(all="ignore")


def _inputs(amounts: ArrayLike, values: ArrayLike) -> Array:
    """Both as columns. A single state or vector of values serves the whole batch."""
    x, p = np.atleast_2d(np.asarray(amounts, float)), np.asarray(values, float)
    if not p.size:
        return x.T
    p = np.atleast_2d(p)
    joined = np.empty((x.shape[1] + p.shape[1], len(p) if len(x) == 1 else len(x)))
    joined[: x.shape[1]], joined[x.shape[1] :] = x.T, p.T
    return joined


class NodeValues:
    """Any nodes of a graph, such as its rules, as functions of amounts and chosen parameters."""

    def __init__(
        self,
        graph: FormulaGraph,
        nodes: Sequence[int],
        variables: Sequence[str] = (),
        parameters: Sequence[str] = (),
    ) -> None:
        operations = Operations(graph, nodes, variables, parameters)
        self._tape = Tape(operations, [operations.places[node] for node in nodes])

    @_quiet
    def __call__(self, amounts: ArrayLike = (), values: ArrayLike = ()) -> Array:
        """Shape (batch, nodes)."""
        return self._tape.outputs(self._tape.run(_inputs(amounts, values))).T

    @_quiet
    def derivatives(self, amounts: ArrayLike = (), values: ArrayLike = ()) -> Array:
        """Shape (batch, nodes, variables + parameters)."""
        return self._tape.dense_derivatives(self._tape.run(_inputs(amounts, values)))


class Equations:
    """The right-hand sides of a model, as functions of its amounts and of chosen parameters.

    Parameters
    ----------
    kinetics : Kinetics
        It must have a graph.
    parameters : sequence of str
        Keys of `graph.parameters`. The others keep their values, and so does N.

    Attributes
    ----------
    values : array
        The current values of the chosen parameters.
    rows, columns : array
        Where the derivatives by amounts and parameters, in that order, can differ from zero.
    """

    def __init__(self, kinetics: Kinetics, parameters: Sequence[str] = ()) -> None:
        assert kinetics.graph is not None
        self.graph = graph = kinetics.graph
        self.variables, self.parameters = kinetics.variables, tuple(parameters)
        self.values = np.array([as_float(graph.parameters[k]) for k in parameters])
        operations = Operations(graph, graph.rates, self.variables, parameters)
        parts = operations.signed_parts([operations.places[node] for node in graph.rates])
        fluxes = [*(flux for pair in parts for flux in pair), operations.zero]
        self.tape = tape = Tape(operations, fluxes)
        terms: dict[str, list[tuple[int, float]]] = {x: [] for x in self.variables}
        for j, rate in enumerate(kinetics.rates):
            for x, n in rate.change.items():
                for flux, sign in ((2 * j, 1), (2 * j + 1, -1)):
                    if x in terms and fluxes[flux] != operations.zero:
                        terms[x].append((flux, sign * as_float(fmpq(n))))
        flat: list[tuple[int, float]] = []
        starts, slopes = [], []
        for i, row in enumerate(terms.values()):
            starts.append(len(flat))
            for flux, weight in row or [(len(fluxes) - 1, 0.0)]:
                slopes += [(i, k, len(flat), entry) for k, entry in tape.entries[flux].items()]
                flat.append((flux, weight))
        self.term_fluxes, self.term_starts = indices([j for j, _ in flat]), indices(starts)
        self.term_weights = np.array([weight for _, weight in flat])[:, None]
        table = np.array(sorted(slopes), dtype=np.intp).reshape(-1, 4)
        self.slope_starts = np.flatnonzero(np.diff(table[:, :2], axis=0, prepend=-1).any(axis=1))
        self.rows, self.columns = table[self.slope_starts, :2].T.copy()
        self.slope_terms, self.slope_entries = table[:, 2:].T.copy()
        self.slope_weights = self.term_weights[self.slope_terms]

    @_quiet
    def at(self, amounts: ArrayLike, values: ArrayLike | None = None) -> "Evaluation":
        """At amounts of shape (batch, variables), and values of shape (batch, parameters)."""
        inputs = _inputs(amounts, self.values if values is None else values)
        return Evaluation(self, self.tape.run(inputs))

    def steps(self, batch: int = 1) -> int:
        """The effort of one evaluation with its derivatives."""
        work = self.tape.work + 2 * (len(self.term_fluxes) + len(self.slope_terms))
        return 40 + 6 * self.tape.calls + (batch + 2) * work // 120

    @cached_property
    def initial_amounts(self) -> NodeValues:
        """Call it, or its `derivatives`, with `values=`. A missing amount is NaN."""
        nodes = [self.graph.initial_amounts[x] for x in self.variables]
        return NodeValues(self.graph, nodes, (), self.parameters)


class Evaluation:
    """The equations at a batch of states. Each part is computed at its first use.

    A reversible rate counts as its two directions, so `gain` and `loss` do not vanish at an
    equilibrium. Neither is negative, and `change` is their difference.
    """

    def __init__(self, equations: Equations, values: Array) -> None:
        self._equations, self._values = equations, values
        self._fluxes = equations.tape.outputs(values)
        self._terms = equations.term_weights * self._fluxes.take(equations.term_fluxes, 0)

    @property
    @_quiet
    def rates(self) -> Array:
        """v, of shape (batch, rates)."""
        return (self._fluxes[:-1:2] - self._fluxes[1::2]).T

    @property
    def fluxes(self) -> Array:
        """The forward and the backward part of each rate, of shape (batch, rates, 2)."""
        return self._fluxes[:-1].T.reshape(self._fluxes.shape[1], -1, 2)

    @cached_property
    @_quiet
    def flux_derivatives(self) -> Array:
        """Of shape (batch, rates, 2, variables + parameters)."""
        dense = self._equations.tape.dense_derivatives(self._values)
        return dense[:, :-1].reshape(len(dense), -1, 2, dense.shape[2])

    @cached_property
    def change(self) -> Array:
        """dx/dt, of shape (batch, variables)."""
        return self._sums(self._terms)

    @cached_property
    def gain(self) -> Array:
        return self._sums(np.maximum(self._terms, 0.0))

    @cached_property
    def loss(self) -> Array:
        return self._sums(np.maximum(-self._terms, 0.0))

    @cached_property
    def derivatives(self) -> Array:
        """Of dx/dt, by amounts and then parameters: (batch, variables, variables + parameters)."""
        return self.dense(self.sparse_derivatives())

    @property
    def jacobian(self) -> Array:
        return self.derivatives[:, :, : len(self._equations.variables)]

    @property
    def by_parameters(self) -> Array:
        return self.derivatives[:, :, len(self._equations.variables) :]

    @property
    @_quiet
    def log_ratio(self) -> Array:
        """log(gain/loss), which is zero at a positive steady state."""
        return np.log(self.gain / self.loss)

    @cached_property
    def log_ratio_derivatives(self) -> Array:
        """Like `derivatives`: by the amounts and values, not by their logarithms."""
        return self.dense(self.sparse_derivatives(self.gain, self.loss))

    @_quiet
    def sparse_derivatives(self, gain: Array | None = None, loss: Array | None = None) -> Array:
        """The entries at `rows` and `columns`. Gains and losses are divided by those given."""
        equations, slopes = self._equations, self._slopes
        if not len(slopes):
            return slopes.T
        if gain is not None and loss is not None:
            owners = equations.term_starts.searchsorted(equations.slope_terms, "right") - 1
            gains = self._terms.take(equations.slope_terms, 0) > 0
            slopes = slopes / np.where(gains, gain.T.take(owners, 0), loss.T.take(owners, 0))
        return np.add.reduceat(slopes, equations.slope_starts, axis=0).T

    def dense(self, entries: Array) -> Array:
        equations, n = self._equations, len(self._equations.variables)
        matrices = np.zeros((len(entries), n, n + len(equations.parameters)))
        matrices[:, equations.rows, equations.columns] = entries
        return matrices

    @cached_property
    def _slopes(self) -> Array:
        equations = self._equations
        derivatives = equations.tape.derivatives(self._values)
        slopes: Array = derivatives.take(equations.slope_entries, 0)
        slopes *= equations.slope_weights
        return slopes

    @_quiet
    def _sums(self, terms: Array) -> Array:
        return np.add.reduceat(terms, self._equations.term_starts, axis=0).T
