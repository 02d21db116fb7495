"""The steady states of one class as n equations, in the logarithms of amounts and of values.

Each equation is log(gain/loss) of one combination of rates, or of one conserved sum. Mass action
and saturation are then close to linear, and no unit matters.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from ....algebra.effort import Effort
from ...numerics import Array
from ...numerics.operations import Operations, as_float
from ...numerics.poles import divisor_nodes
from ...numerics.tape import Tape, indices
from .free_values import Freedom


class Linearization(NamedTuple):
    residuals: Array
    """(batch, n). NaN where a rate is undefined, or something has lost its sign."""
    slopes: Array
    """(batch, n, n + parameters)."""


class Family:
    """A model at every value of its free parameters.

    Attributes
    ----------
    parameters : tuple of str
        A vector of `shifts` stands for the values home · exp(shift) of these.
    free : array
        0 for those that would change a conservation law, and else 1.
    center : array
        The logarithms of typical amounts.
    """

    def __init__(self, freedom: Freedom, typical: Array | None, effort: Effort) -> None:
        graph, kinetics = freedom.graph, freedom.kinetics
        self.effort, self.variables = effort, kinetics.variables
        self.parameters = tuple(freedom.home)
        self.n = n = len(self.variables)
        effort.spend(1500 + 25 * len(graph.nodes) + n * n * len(kinetics.rates) // 300)
        self._home = np.array([as_float(freedom.attribute(*pair)) for pair in freedom.home.items()])
        conserved = [x for x in self.variables if any(x in law for law in freedom.laws)]
        starts = [graph.initial_amounts[x] for x in self.variables]
        operations = Operations(graph, [*graph.rates, *starts], self.variables, self.parameters)
        places = operations.places
        parts = operations.signed_parts([places[node] for node in graph.rates])
        columns: dict[int, Array] = {}
        for rate, pair in zip(kinetics.rates, parts, strict=True):
            change = np.array([as_float(fmpq(rate.change.get(x, 0))) for x in self.variables])
            for flux, sign in zip(pair, (1, -1), strict=True):
                if flux != operations.zero:
                    columns[flux] = columns.get(flux, 0) + sign * change
        self._changes = np.array(list(columns.values())).reshape(-1, n).T
        self._laws = np.array(
            [[as_float(law.get(x, fmpq(0))) for x in self.variables] for law in freedom.laws]
        ).reshape(-1, n)
        own = [self.variables.index(x) for x in conserved]
        self._totals = np.hstack([self._laws[:, own], -self._laws[:, own]])
        terms = [*columns, *own, *[places[starts[i]] for i in own]]
        kept = {places[node]: sign for node, sign in freedom.signs.items()}
        divisors = [places[node] for node in divisor_nodes(graph)]
        self._tape = tape = Tape(operations, [*terms, *kept, *dict.fromkeys(divisors)])
        self._terms = len(terms)
        table = [(j, *entry) for j in range(len(terms)) for entry in tape.entries[j].items()]
        self._rows, self._columns, self._entries = indices(table).reshape(-1, 3).T  # type: ignore[arg-type]
        at_start = Tape(operations, [places[node] for node in starts])
        inputs = np.concatenate([np.ones(n), self._home])[:, None]
        initial = at_start.outputs(at_start.run(inputs))[:, 0]
        self.center = np.log(_filled(initial) if typical is None else typical)
        self.zero = np.zeros((1, len(self.parameters)))
        # A divisor such as K + T − X keeps its initial sign, so that no state lies beyond a pole.
        logs = np.log(np.nan_to_num(initial).clip(1e-30))
        signs = np.sign(self._evaluate(logs[None], self.zero)[0][0, len(terms) :])
        self._signs = np.nan_to_num(signs)
        self._signs[: len(kept)] = list(kept.values())
        self._basis = np.linalg.svd(self._laws)[2][len(self._laws) :] if own else np.eye(n)
        self.free = self._keeping_laws()
        self.combine(self.center, self.zero[0])

    def steps(self, batch: int) -> int:
        """The effort of one evaluation."""
        size = self._terms * (self.n + len(self.parameters))
        each = self._tape.work * 40 + self._terms * self.n * 40 + size * (12 + self.n // 3)
        return 90 + 6 * self._tape.calls + batch * each // 4000

    def combine(self, logs: Array | None, shifts: Array) -> None:
        """Choose the equations: one for each of the largest fluxes at a state, or for each species.

        The former lets a fast reversible step cancel out of all equations but its own.
        """
        self.effort.spend(self.steps(1) + 25 * self.n + self.n * self._changes.size // 500)
        at = self.center if logs is None else logs
        sizes = np.abs(self._evaluate(at[None], shifts[None])[0][0, : self._changes.shape[1]])
        turnover = np.abs(self._changes) @ np.nan_to_num(sizes)
        dependent = _echelon(self._laws, np.argsort(-turnover, kind="stable").tolist())[1]
        rows = np.delete(self._changes, dependent, axis=0)
        if logs is not None:
            rows = _echelon(rows, np.argsort(-sizes, kind="stable").tolist())[0]
        self._weights = np.zeros((self.n, self._terms))
        self._weights[: len(rows), : rows.shape[1]] = rows
        self._weights[self.n - len(self._laws) :, rows.shape[1] :] = self._totals

    def at(self, logs: Array, shifts: Array) -> Linearization:
        """At logarithms of amounts, of shape (batch, n), and shifts (batch, parameters)."""
        values, slopes = self._evaluate(logs, shifts)
        terms = self._weights * values[:, None, : self._terms]
        is_gain = terms > 0
        gain = np.maximum(terms, 0).sum(axis=2, keepdims=True)
        loss = np.maximum(-terms, 0).sum(axis=2, keepdims=True)
        residuals = np.log(gain / loss)[:, :, 0]
        residuals[(values[:, self._terms :] * self._signs < 0).any(axis=1)] = np.nan
        return Linearization(residuals, (self._weights / np.where(is_gain, gain, loss)) @ slopes)

    def eigenvalues(self, logs: Array, shifts: Array) -> NDArray[np.complex128]:
        """Those of the Jacobian within the class. NaN if it is undefined."""
        self.effort.spend(60 + len(logs) * (4 + self.n**2 // 5 + self.n**3 // 400))
        slopes = self._evaluate(logs, shifts)[1][:, : self._changes.shape[1], : self.n]
        jacobians = self._basis @ (self._changes @ slopes / np.exp(logs)[:, None]) @ self._basis.T
        is_finite = np.isfinite(jacobians).all(axis=(1, 2))
        found = np.full(jacobians.shape[:2], np.nan, np.complex128)
        found[is_finite] = np.linalg.eigvals(jacobians[is_finite])
        return found

    def _evaluate(self, logs: Array, shifts: Array) -> tuple[Array, Array]:
        """The terms and then the signed expressions, and the slopes of the terms."""
        self.effort.spend(self.steps(len(logs)))
        inputs = np.hstack([np.exp(logs), self._home * np.exp(shifts)]).T
        values = self._tape.run(inputs)
        entries = self._tape.derivatives(values)[self._entries] * inputs[self._columns]
        slopes = np.zeros((len(logs), self._terms, len(inputs)))
        slopes[:, self._rows, self._columns] = entries.T
        return self._tape.outputs(values).T, slopes

    def _keeping_laws(self) -> Array:
        """A law that holds by the values in the rates, and not by N, pins those values."""
        logs = self.center + np.sin(np.arange(1, self.n + 1)) / 3
        slopes = self._evaluate(logs[None], self.zero)[1][0, : self._changes.shape[1], self.n :]
        weights = self._laws @ self._changes
        weights[np.abs(weights) < 1e-12 * (np.abs(self._laws) @ np.abs(self._changes))] = 0
        breaks = np.abs(weights @ slopes) > 1e-9 * (np.abs(weights) @ np.abs(slopes))
        return np.where(breaks.any(axis=0), 0.0, 1.0)


def _filled(amounts: Array) -> Array:
    """The amounts, with a modest one in place of each that is zero or missing."""
    is_positive = np.isfinite(amounts) & (amounts > 0)
    modest = np.median(amounts[is_positive]) / 5 if is_positive.any() else 1.0
    return np.where(is_positive, amounts, modest)


def _echelon(matrix: Array, order: Sequence[int]) -> tuple[Array, list[int]]:
    """The reduced echelon form with its pivots, which are the first possible in this order."""
    rows, pivots = matrix / np.abs(matrix).max(axis=1, keepdims=True, initial=1e-300), list[int]()
    for column in order:
        if (done := len(pivots)) == len(rows):
            break
        if not rows[done:, column].any():
            continue
        best = done + int(np.abs(rows[done:, column]).argmax())
        pivot = rows[best] / rows[best, column]
        rows[best] = rows[done]
        taken = np.outer(rows[:, column], pivot)
        rows -= taken
        rows[np.abs(rows) < 1e-11 * np.abs(taken)] = 0
        rows[done] = pivot
        pivots.append(column)
    return rows, pivots
