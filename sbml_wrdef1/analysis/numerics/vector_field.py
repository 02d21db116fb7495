"""The vector field dx/dt = f(x, p) = N v(x, p) of a model, on the classes of its conservation laws.

Arrays have a row for each state of a batch. Where a formula has no real value the result is NaN,
and nothing warns or raises.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from flint import fmpq
from numpy.typing import ArrayLike

from ...algebra.effort import Effort
from ...crn.complexes import Vector
from ...crn.kinetics import Kinetics
from .functions import Array, quiet
from .node_values import NodeValues
from .operations import Operations, as_float
from .reduction import Reduction, reduction
from .sparsity import Pattern
from .tape import Tape, as_inputs, indices

_DIFFERENCE_STEPS = {1: 1e-5, 2: 2e-4}
"""For a difference quotient of each order, the relative step with the least total error."""


class VectorField:
    """The rates of change of a model's amounts x, as functions of x and of chosen parameters p.

    The parameters are keys of `graph.parameters`. The others keep their values, and so does N. The
    totals of the `laws` are those of the initial amounts, so a species' initial value moves them as
    any other parameter moves a rate. Further `nodes` of the graph are evaluated with the rates.
    All work is charged to `effort`.

    Attributes
    ----------
    values : array
        The current values of the chosen parameters.
    laws : array
        The weights of the conservation laws, with shape (laws, variables).
    pattern : Pattern
        Where the derivatives by amounts and parameters, in that order, can differ from zero.
    flux_count : int
        The number of fluxes. A flux is one direction of a rate, and equal ones count once.
    """

    def __init__(
        self,
        kinetics: Kinetics,
        parameters: Sequence[str] = (),
        laws: Sequence[Vector] = (),
        effort: Effort | None = None,
        nodes: Sequence[int] = (),
    ) -> None:
        assert kinetics.graph is not None
        self.graph = graph = kinetics.graph
        self.effort = effort or Effort()
        self.effort.spend(300 + 8 * len(graph.nodes))
        self.variables, self.parameters = kinetics.variables, tuple(parameters)
        self.size = n = len(self.variables)
        self.values = np.array([as_float(graph.parameters[k]) for k in parameters])
        place = {x: i for i, x in enumerate(self.variables)}
        self.laws = np.zeros((len(laws), n))
        for row, law in zip(self.laws, laws, strict=True):
            row[[place[x] for x in law]] = [as_float(fmpq(weight)) for weight in law.values()]

        self.operations = operations = Operations(
            graph, [*graph.rates, *nodes], [*place], parameters
        )
        parts = operations.signed_parts([operations.places[node] for node in graph.rates])
        fluxes = [*dict.fromkeys(f for pair in parts for f in pair if f != operations.zero)]
        self.flux_count = len(fluxes)
        self.outputs = [*fluxes, *(operations.places[node] for node in nodes), operations.zero]
        self.tape = Tape(operations, self.outputs, self.effort)
        output = {flux: j for j, flux in enumerate(fluxes)} | {operations.zero: -1}
        self.rate_parts = indices([output[f] for pair in parts for f in pair]).reshape(-1, 2)
        self.terms: list[list[tuple[int, float]]] = [[] for _ in place]
        """For each variable, the outputs of the tape that change it, with their weights."""
        for rate, pair in zip(kinetics.rates, parts, strict=True):
            for x, count in rate.change.items():
                for flux, sign in zip(pair, (1, -1), strict=True):
                    if x in place and flux != operations.zero:
                        self.terms[place[x]].append((output[flux], sign * as_float(fmpq(count))))
        self._index_terms()

    def _index_terms(self) -> None:
        """List the terms and their derivatives so that NumPy can sum them for each equation."""
        flat = [(i, *term) for i, row in enumerate(self.terms) for term in row or [(-1, 0.0)]]
        owners, self.term_fluxes = np.array([term[:2] for term in flat], np.intp).reshape(-1, 2).T
        self.term_starts = owners.searchsorted(np.arange(self.size))
        self.term_weights = np.array([term[2] for term in flat])[:, None]
        terms, inputs, entries = self.tape.entries(self.term_fluxes)
        width = self.size + len(self.parameters)
        order = np.argsort(keys := owners[terms] * width + inputs, kind="stable")
        self.slope_starts = np.flatnonzero(np.diff(keys[order], prepend=-1))
        rows, columns = np.divmod(keys[order[self.slope_starts]], width)
        self.pattern = Pattern(rows, columns, (self.size, width))
        self.slope_terms, self.slope_entries = terms[order], entries[order]
        self.slope_owners = owners[self.slope_terms]
        self.slope_weights = self.term_weights[self.slope_terms]

    def at(
        self, amounts: ArrayLike, values: ArrayLike | None = None, effort: Effort | None = None
    ) -> "Evaluation":
        """Evaluate at amounts of shape (batch, variables) and values of shape (batch, parameters).

        A single state or vector of values serves the whole batch. `effort` replaces the field's.
        """
        inputs = as_inputs(amounts, self.values if values is None else values)
        return Evaluation(self, inputs, effort or self.effort)

    def steps(self, batch: int = 1) -> int:
        """Return the effort of one evaluation with its derivatives."""
        return self.tape.steps(batch, 2 * (len(self.term_fluxes) + len(self.slope_terms)))

    @quiet
    def derivatives_along(
        self,
        amounts: Array,
        values: Array,
        directions: Array,
        order: int = 1,
        effort: Effort | None = None,
    ) -> Array:
        """Return how `Evaluation.derivatives` changes along real directions in (x, p).

        There is one point, or one for each direction. For a direction d, order 1 gives the matrix
        D²f(d, ·), and order 2 gives D³f(d, d, ·), with shape (directions, variables, variables +
        parameters). They are central differences of the exact first derivatives, and have about
        ten and seven right digits.
        """
        point, directions = as_inputs(amounts, values).T, np.atleast_2d(directions)
        largest = abs(point[:, : self.size]).max(axis=1, keepdims=True)
        sizes = np.where(point == 0, np.where(largest > 0, largest, 1.0), abs(point))
        longest = abs(directions / sizes).max(axis=1, keepdims=True)
        h = _DIFFERENCE_STEPS[order] / np.where(longest > 0, longest, 1.0)
        points = np.vstack([point + h * directions, point - h * directions, *[point] * (order - 1)])
        found = self.at(points[:, : self.size], points[:, self.size :], effort).derivatives
        ahead, behind, centre = np.split(found, [len(h), 2 * len(h)])
        difference = (ahead - behind) / 2 if order == 1 else ahead + behind - 2 * centre
        return np.asarray(difference / h[:, None] ** order)

    @cached_property
    def flux_changes(self) -> Array:
        """The matrix that takes `Evaluation.fluxes` to dx/dt, with shape (variables, fluxes)."""
        changes = np.zeros((self.size, self.flux_count))
        for i, row in enumerate(self.terms):
            for flux, weight in row:
                changes[i, flux] += weight
        return changes

    @cached_property
    def initial_amounts(self) -> NodeValues:
        """The initial amounts as functions of `values=`. One that is not given is NaN."""
        nodes = [self.graph.initial_amounts[x] for x in self.variables]
        return NodeValues(self.graph, nodes, (), self.parameters, self.effort)

    def totals(self, values: ArrayLike | None = None) -> tuple[Array, Array]:
        """Return the totals, with shape (batch, laws), and their derivatives by the parameters."""
        values = self.values if values is None else values
        conserved = self.laws.any(axis=0)
        laws, initial = self.laws[:, conserved], self.initial_amounts
        slopes = laws @ initial.derivatives(values=values)[:, conserved]
        return initial(values=values)[:, conserved] @ laws.T, slopes

    def reduction(self, sizes: Array) -> Reduction:
        """Solve the conservation laws for the variables that have the largest of these sizes."""
        return reduction(self.laws, sizes, self.effort)


class Evaluation:
    """The vector field at a batch of states. Derivatives are computed at their first use.

    Attributes
    ----------
    fluxes, nodes : array
        The values of the fluxes, and of the field's further nodes.
    """

    @quiet
    def __init__(self, field: VectorField, inputs: Array, effort: Effort) -> None:
        self._field, self._effort = field, effort
        batch = inputs.shape[1]
        steps = field.tape.value_steps(batch, 2 * len(field.term_fluxes))
        self._derivative_steps = field.steps(batch) - steps
        effort.spend(steps)
        self._values = field.tape.run(inputs)
        self._outputs = outputs = field.tape.outputs(self._values)
        self._terms = field.term_weights * outputs.take(field.term_fluxes, 0)
        self.fluxes, self.nodes = outputs[: field.flux_count].T, outputs[field.flux_count : -1].T

    @property
    @quiet
    def rates(self) -> Array:
        """The rates v, with shape (batch, rates)."""
        forward, backward = self._outputs[self._field.rate_parts.T]
        return np.asarray(forward - backward).T

    @cached_property
    def change(self) -> Array:
        """The rates of change dx/dt = gain − loss, with shape (batch, variables)."""
        return self._sums(self._terms)

    @cached_property
    def gain(self) -> Array:
        """The sum of each equation's positive terms. It does not vanish at an equilibrium."""
        return self._sums(np.maximum(self._terms, 0.0))

    @cached_property
    def loss(self) -> Array:
        """The size of the sum of each equation's negative terms."""
        return self._sums(np.maximum(-self._terms, 0.0))

    @cached_property
    def derivatives(self) -> Array:
        """The derivatives of dx/dt, with shape (batch, variables, variables + parameters)."""
        return self._field.pattern.dense(self.sparse_derivatives())

    @property
    def jacobian(self) -> Array:
        return self.derivatives[:, :, : self._field.size]

    @property
    def by_parameters(self) -> Array:
        return self.derivatives[:, :, self._field.size :]

    @cached_property
    def output_derivatives(self) -> Array:
        """Those of the fluxes and then the nodes: (batch, outputs, variables + parameters)."""
        return self._field.tape.dense(self._tape_derivatives)[:, :-1]

    @quiet
    def sparse_derivatives(self, gain: Array | None = None, loss: Array | None = None) -> Array:
        """Return the entries of `derivatives` at the field's `pattern`.

        Given the gains and the losses, return those of the derivatives of log(gain/loss) instead.
        """
        field = self._field
        slopes = self._tape_derivatives.take(field.slope_entries, 0) * field.slope_weights
        if not len(slopes):
            return np.asarray(slopes.T)
        if gain is not None and loss is not None:
            owners, gains = field.slope_owners, self._terms.take(field.slope_terms, 0) > 0
            slopes /= np.where(gains, gain.T.take(owners, 0), loss.T.take(owners, 0))
        return np.add.reduceat(slopes, field.slope_starts, axis=0).T

    @cached_property
    @quiet
    def _tape_derivatives(self) -> Array:
        self._effort.spend(self._derivative_steps)
        return self._field.tape.derivatives(self._values)

    @quiet
    def _sums(self, terms: Array) -> Array:
        return np.add.reduceat(terms, self._field.term_starts, axis=0).T
