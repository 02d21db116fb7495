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

_ENTRIES_LISTED_IN_A_STEP = 20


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
        # Among the derivatives, row 0 is zero, and the next ones are those of the inputs.
        self._derivatives, self._columns = 1 + inputs, np.arange(-1, inputs)
        self._starts, self._counts = np.arange(1, self.size + 2), np.zeros(self.size + 1, np.intp)
        self._counts[:inputs] = 1
        for _, members in groupby(self.computed, depths.__getitem__):
            arguments = []
            for name, group in groupby(members, lambda place: steps[place].name):
                places, function = list(group), FUNCTIONS[name]
                left, right = ([row[steps[place][side]] for place in places] for side in (1, 2))
                rows = slice(row[places[0]], row[places[-1]] + 1)
                self._groups.append((function, rows, indices(left), indices(right)))
                for a, b in zip(left, right, strict=True):
                    # The last row has no derivatives, and stands for an argument without effect.
                    arguments += (
                        [a, -1 if name == "where" else b] if function.partials else [-1, -1]
                    )
            self._add_chain_rule(indices(arguments), rows.stop, effort or Effort())
        self.calls = len(self._groups) + len(self._rounds)
        self.work = self.size + self._derivatives

    def _add_chain_rule(self, arguments: Indices, end: int, effort: Effort) -> None:
        """Add a round for the derivatives of the rows up to `end`, given two arguments each."""
        operations, first = len(arguments) // 2, self._derivatives
        effort.spend(int(self._counts[arguments].sum()) // _ENTRIES_LISTED_IN_A_STEP)
        places, inputs, rows = self._entries(arguments)
        if not len(rows):
            return
        keys, entry = np.unique(places // 2 * self._inputs + inputs, return_inverse=True)
        owners, of_arguments = keys // self._inputs, np.zeros((2, len(keys)), np.intp)
        of_arguments[places % 2, entry] = rows
        self._derivatives = last = first + len(keys)
        if last > len(self._columns):
            self._columns = np.resize(self._columns, 2 * last)
        self._columns[first:last] = keys % self._inputs
        own = slice(end - operations, end)
        self._counts[own] = counts = np.bincount(owners, minlength=operations)
        self._starts[own] = first + counts.cumsum() - counts
        left, right = of_arguments
        self._rounds.append((slice(first, last), own.start + owners, left, right))

    def entries(self, outputs: Indices) -> tuple[Indices, Indices, Indices]:
        """List the derivatives of some outputs: their places in `outputs`, inputs and rows."""
        return self._entries(self._outputs[outputs])

    def _entries(self, operations: Indices) -> tuple[Indices, Indices, Indices]:
        counts = self._counts[operations]
        places = np.arange(len(counts)).repeat(counts)
        rows = (
            np.arange(len(places)) + (self._starts[operations] - counts.cumsum() + counts)[places]
        )
        return places, self._columns[rows], rows

    def steps(self, batch: int, further_work: int = 0) -> int:
        """Return the effort of the values and derivatives at a batch of states."""
        return 40 + 6 * self.calls + (batch + 2) * (self.work + further_work) // 120

    def value_steps(self, batch: int, further_work: int = 0) -> int:
        """Return the part of `steps` that the values take."""
        return 20 + 3 * self.calls + (batch + 2) * (self.size + further_work) // 120

    def run(self, inputs: Array) -> Array:
        """Return the value of every operation."""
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
        found[0], found[1 : 1 + self._inputs] = 0.0, 1.0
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
        dense = np.zeros((derivatives.shape[1], len(self._outputs), self._inputs))
        dense[:, outputs, inputs] = derivatives[rows].T
        return dense

    @cached_property
    def _table(self) -> tuple[Indices, Indices, Indices]:
        return self._entries(self._outputs)


def _product(a: Array, b: Array) -> Array:
    return np.where((a == 0) | (b == 0), 0.0, a * b)
