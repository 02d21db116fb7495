"""Evaluating operations in rounds, each a few array operations, and differentiating them forward.

Arrays here have a row for each operation and a column for each state.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import groupby

import numpy as np
from numpy.typing import ArrayLike

from ...algebra.effort import Effort
from .functions import FUNCTIONS, Array, Function, Indices
from .operations import Operations


def indices(values: Sequence[int]) -> Indices:
    return np.array(values, dtype=np.intp)


def as_inputs(amounts: ArrayLike, values: ArrayLike) -> Array:
    """Return both as a tape's inputs. A single state or vector of values serves the whole batch."""
    x, p = np.atleast_2d(np.asarray(amounts, float)), np.asarray(values, float)
    if not p.size:
        return x.T
    p = np.atleast_2d(p)
    joined = np.empty((x.shape[1] + p.shape[1], len(p) if len(x) == 1 else len(x)))
    joined[: x.shape[1]], joined[x.shape[1] :] = x.T, p.T
    return joined


class Tape:
    """The values of some places, and those of their derivatives that are not always zero.

    Attributes
    ----------
    computed : list of int
        The places of the operations that the outputs need, in the order of evaluation.
    entries : list of dict
        For each output, the row of `derivatives` for each input that it depends on.
    """

    def __init__(
        self, operations: Operations, outputs: Sequence[int], effort: Effort | None = None
    ) -> None:
        steps, depths, inputs = operations.steps, operations.depths, operations.inputs
        needed = {*outputs, *range(inputs)}
        for place in range(len(steps) - 1, inputs - 1, -1):
            if place in needed and depths[place]:
                needed.update(steps[place][1:])
        order = sorted(needed, key=lambda p: (depths[p], p >= inputs, steps[p].name, p))
        row = {place: i for i, place in enumerate(order)}
        constants = [operations.constants[p] for p in order if p in operations.constants]
        self._constants = np.array(constants)[:, None]
        self.computed = order[inputs + len(constants) :]
        self._inputs, self.size = inputs, len(order)
        self._outputs = indices([row[place] for place in outputs])
        self._groups: list[tuple[Function, slice, Indices, Indices]] = []
        self._rounds: list[tuple[slice, Indices, Indices, Indices]] = []
        # Among the derivatives, row 0 is zero and row 1 is one.
        entries: dict[int, dict[int, int]] = {p: {p: 1} if p < inputs else {} for p in order}
        self._derivatives = 2
        for _, members in groupby(self.computed, depths.__getitem__):
            chain: list[tuple[int, int, int]] = []
            for name, group in groupby(members, lambda place: steps[place].name):
                places, function = list(group), FUNCTIONS[name]
                left = indices([row[steps[place].left] for place in places])
                right = indices([row[steps[place].right] for place in places])
                rows = slice(row[places[0]], row[places[-1]] + 1)
                self._groups.append((function, rows, left, right))
                for place in places if function.partials else ():
                    a, b, own = entries[steps[place].left], entries[steps[place].right], row[place]
                    for i in a if name == "where" else a | b:
                        entries[place][i] = self._derivatives + len(chain)
                        chain.append((own, a.get(i, 0), b.get(i, 0)))
            if effort:
                effort.spend(len(chain) // 10)
            if chain:
                rows = slice(self._derivatives, self._derivatives + len(chain))
                owners, first, second = np.array(chain, dtype=np.intp).T.copy()
                self._rounds.append((rows, owners, first, second))
                self._derivatives += len(chain)
        self.entries = [entries[place] for place in outputs]
        self.calls = len(self._groups) + len(self._rounds)
        self.work = self.size + self._derivatives

    def steps(self, batch: int, further_work: int = 0) -> int:
        """Return the effort of the values and derivatives at a batch of states."""
        return 40 + 6 * self.calls + (batch + 2) * (self.work + further_work) // 120

    def value_steps(self, batch: int, further_work: int = 0) -> int:
        """Return the part of `steps` that the values take."""
        return 20 + 3 * self.calls + (batch + 2) * (self.size + further_work) // 120

    def run(self, inputs: Array) -> Array:
        """The value of every operation."""
        values = np.empty((self.size, inputs.shape[1]))
        values[: self._inputs] = inputs
        values[self._inputs : self._inputs + len(self._constants)] = self._constants
        take = values.take
        for function, rows, left, right in self._groups:
            values[rows] = function.value(take(left, 0), take(right, 0))
        return values

    def outputs(self, values: Array) -> Array:
        return values.take(self._outputs, 0)

    def derivatives(self, values: Array) -> Array:
        by_left, by_right, take = np.zeros(values.shape), np.zeros(values.shape), values.take
        for function, rows, left, right in self._groups:
            if function.partials:
                by_left[rows], by_right[rows] = function.partials(
                    take(left, 0), take(right, 0), values[rows]
                )
        found = np.empty((self._derivatives, values.shape[1]))
        found[0], found[1] = 0.0, 1.0
        for rows, owners, left, right in self._rounds:
            found[rows] = by_left.take(owners, 0) * found.take(left, 0)
            found[rows] += by_right.take(owners, 0) * found.take(right, 0)
        if not np.isfinite(found.sum()):
            # A branch that is not taken may be undefined, and x^½ has no slope at 0.
            for rows, owners, left, right in self._rounds:
                found[rows] = _product(by_left[owners], found[left])
                found[rows] += _product(by_right[owners], found[right])
        return found

    def dense(self, derivatives: Array) -> Array:
        """Arrange the outputs' derivatives in matrices, with shape (batch, outputs, inputs)."""
        outputs, inputs, rows = self._table
        dense = np.zeros((derivatives.shape[1], len(self.entries), self._inputs))
        dense[:, outputs, inputs] = derivatives[rows].T
        return dense

    @cached_property
    def _table(self) -> Indices:
        table = [(j, i, row) for j, own in enumerate(self.entries) for i, row in own.items()]
        return np.array(table, dtype=np.intp).reshape(-1, 3).T


def _product(a: Array, b: Array) -> Array:
    return np.where((a == 0) | (b == 0), 0.0, a * b)
