"""The steady-state equations of one class, in the logarithms of the amounts and the free values.

Each equation is log(gain/loss) of one combination of rates, or of one conserved sum. Mass action
and saturation are then close to linear, and no unit matters.
"""

from dataclasses import dataclass, replace
from math import inf, log

import numpy as np
from numpy.typing import NDArray

from ....algebra.effort import Effort
from ...numerics.functions import Array, Indices, Mask
from ...numerics.linear_systems import eigenvalues, product, product_steps
from ...numerics.newton import Linearization
from ...numerics.operations import as_float
from ...numerics.poles import divisor_nodes, known_start
from ...numerics.reduction import Reduction, echelon
from ...numerics.vector_field import Evaluation, VectorField
from ...structure.implied_species import ImpliedSpecies
from .free_values import FreeValues

_TRACE = 1e-30
"""This stands in for an amount of zero."""
_CANCELLED = 1e-9
"""A sum is taken for zero if it is this much smaller than its terms."""


@dataclass(frozen=True)
class LogEquations:
    """The equations at `logs`, the logarithms of amounts, and at the values origin · exp(`shifts`).

    Both have a row for each point of a batch. The nodes of the field are the initial amounts of the
    `conserved` variables, and then the expressions that must keep their `signs`.
    """

    field: VectorField
    effort: Effort
    origin: Array
    center: Array
    """The logarithms of typical amounts."""
    movable: Mask
    """False for the values whose change would break a conservation law."""
    ranges: tuple[Array, Array]
    """The least and the greatest shift of each value."""
    conserved: Indices
    signs: Array
    reduction: Reduction
    weights: Array
    """Each equation as a sum of the fluxes, the conserved amounts and their initial amounts."""

    def at(self, logs: Array, shifts: Array) -> Linearization:
        """Return the equations and their derivatives. They are NaN where a sign is lost."""
        return self._linearized(*self._evaluate(logs, shifts))

    def with_eigenvalues(self, logs: Array, shifts: Array) -> tuple[Array, NDArray[np.complex128]]:
        """Return the equations' derivatives, and the vector field's eigenvalues in the class."""
        inputs, at = self._evaluate(logs, shifts)
        found = eigenvalues(self.reduction.within_class(at.jacobian), self.effort)
        return self._linearized(inputs, at).jacobians, found

    def mobility(self, shifts: Array, toward: Array) -> Mask:
        """Return which values can move in the direction of these signs."""
        low, high = self.ranges
        return np.asarray(self.movable & np.where(toward > 0, shifts < high, shifts > low))

    def steps(self, batch: int) -> int:
        """Return roughly the effort of `at` for a batch of this size."""
        (rows, terms), work = self.weights.shape, batch * self.field.tape.work // 100
        return work + product_steps(batch, rows, terms, rows + len(self.origin))

    def arranged(self, logs: Array, shifts: Array, *, by_flux: bool = True) -> "LogEquations":
        """Return these equations, one for each of the largest fluxes at a state or each species.

        The former lets a fast reversible step cancel out of all equations but its own.
        """
        field, sizes = self.field, abs(self._evaluate(logs[None], shifts[None])[1].fluxes[0])
        turnover = abs(field.flux_changes) @ np.nan_to_num(sizes)
        order = np.argsort(-turnover, kind="stable").tolist()
        rows = np.delete(field.flux_changes, echelon(field.laws, order, self.effort)[1], axis=0)
        if by_flux:
            rows = echelon(rows, np.argsort(-sizes, kind="stable").tolist(), self.effort)[0]
        laws = field.laws[:, self.conserved]
        weights = np.zeros((field.size, field.flux_count + 2 * len(self.conserved)))
        weights[: len(rows), : field.flux_count] = rows
        weights[len(rows) :, field.flux_count :] = np.hstack([-laws, laws])
        return replace(self, weights=weights)

    def _linearized(self, inputs: Array, at: Evaluation) -> Linearization:
        count, fluxes = len(self.conserved), self.field.flux_count
        terms = np.hstack([at.fluxes, at.nodes[:, :count], inputs[:, self.conserved]])
        terms = self.weights * terms[:, None]
        gain = np.maximum(terms, 0).sum(axis=2, keepdims=True)
        loss = np.maximum(-terms, 0).sum(axis=2, keepdims=True)
        residuals = np.log(gain / loss)[:, :, 0]
        residuals[(at.nodes[:, count:] * self.signs < 0).any(axis=1)] = np.nan
        shares = self.weights / np.where(terms > 0, gain, loss)
        shares, of_amounts = shares[:, :, : fluxes + count], shares[:, :, fluxes + count :]
        slopes = product(shares, at.output_derivatives[:, : fluxes + count], self.effort)
        slopes[:, :, self.conserved] += of_amounts
        return Linearization(residuals, slopes * inputs[:, None])

    def _evaluate(self, logs: Array, shifts: Array) -> tuple[Array, Evaluation]:
        amounts, values = np.exp(logs), self.origin * np.exp(shifts)
        return np.hstack([amounts, values]), self.field.at(amounts, values, self.effort)


def log_equations(free: FreeValues, typical: Array | None, effort: Effort) -> LogEquations:
    """Return the equations, centered on typical amounts or else on the initial ones."""
    graph, variables = free.graph, free.kinetics.variables
    conserved = np.flatnonzero([any(x in law for law in free.laws) for x in variables])
    starts = [graph.initial_amounts[variables[i]] for i in conserved]
    species = ImpliedSpecies(free.kinetics).doubtful_rules
    nodes = [*starts, *free.signs, *species, *divisor_nodes(graph)]
    field = VectorField(free.kinetics, list(free.origin), free.laws, effort, nodes)
    origin = np.array([as_float(free.attribute(id, value)) for id, value in free.origin.items()])
    initial = field.initial_amounts(values=origin)[0]
    typical = _positive(initial) if typical is None else typical
    # A divisor such as K + T − X keeps its initial sign, so that no state lies beyond a pole.
    at_start = field.at(known_start(initial.clip(_TRACE)), origin).nodes[0, len(starts) :]
    signs = np.nan_to_num(np.sign(at_start))
    signs[: len(free.signs) + len(species)] = [*free.signs.values(), *[1] * len(species)]
    movable, center = _keeping_laws(field, typical, origin), np.log(typical)
    reduction, no_weights = field.reduction(typical), np.zeros(0)
    low, high = np.array([_shift_range(free, id) for id in free.origin]).reshape(-1, 2).T
    return LogEquations(
        field, effort, origin, center, movable, (low, high), conserved, signs, reduction, no_weights
    ).arranged(center, np.zeros(len(origin)))


def _shift_range(free: FreeValues, id: str) -> list[float]:
    ends = free.ranges.get(id)
    factors = sorted(as_float(end / free.origin[id]) for end in ends) if ends else [0, inf]
    return [log(factor) if factor > 0 else -inf for factor in factors]


def _keeping_laws(field: VectorField, typical: Array, values: Array) -> Mask:
    """Return which values can move. A law that holds by the values, and not by N, pins them."""
    generic = typical * np.exp(np.sin(np.arange(1, field.size + 1)) / 3)
    slopes = field.at(generic, values).output_derivatives[0, : field.flux_count, field.size :]
    weights = field.laws @ field.flux_changes
    weights[abs(weights) < _CANCELLED * (abs(field.laws) @ abs(field.flux_changes))] = 0
    breaks = abs(weights @ slopes) > _CANCELLED * (abs(weights) @ abs(slopes))
    return np.asarray(~breaks.any(axis=0))


def _positive(amounts: Array) -> Array:
    """Return the amounts, with a modest one in place of each that is zero or missing."""
    is_positive = np.isfinite(amounts) & (amounts > 0)
    modest = np.median(amounts[is_positive]) / 5 if is_positive.any() else 1.0
    return np.where(is_positive, amounts, modest)
