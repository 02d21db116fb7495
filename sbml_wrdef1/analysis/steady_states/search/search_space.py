"""Where steady states are looked for: the class in floats, and the sizes of its amounts."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ....algebra.effort import Effort
from ....crn.conservation import CompatibilityClass
from ....crn.kinetics import Kinetics
from ...numerics.functions import Array, Mask
from ...numerics.operations import as_float
from ...numerics.poles import Poles
from ...numerics.sparsity import Pattern
from ...numerics.vector_field import VectorField

_TRACE = 1e-40
"""An initial amount below this share of the largest stands for zero, and is no guide to size."""


def median(values: Array) -> Array:
    """Return the upper median along the first axis. NumPy's own is slow to import."""
    return np.asarray(np.sort(values, axis=0)[len(values) // 2])


class SearchSpace:
    """The vector field of a model with the compatibility class of its initial amounts.

    Attributes
    ----------
    start : array
        The initial amounts, with NaN for one that is not given.
    ceilings : array
        The most of each variable that the totals allow, which may be infinite.
    scales : array
        A positive guess at the size of each variable.
    by_amounts : array
        Which of the field's sparse derivatives are not by one of the chosen `parameters`.
    pattern : Pattern
        The entries of the Jacobian, followed by those of the conservation laws.
    """

    def __init__(
        self,
        kinetics: Kinetics,
        own_class: CompatibilityClass,
        effort: Effort,
        parameters: Sequence[str] = (),
    ) -> None:
        laws = [law.weights for law in own_class.laws]
        self.field = field = VectorField(kinetics, parameters, laws, effort)
        self.size = n = field.size
        self.by_amounts = field.pattern.columns < n
        self.random = np.random.default_rng(0)
        self.start = np.array([as_float(own_class.initial_amounts.get(x)) for x in field.variables])
        self.totals = np.array([as_float(law.total) for law in own_class.laws])
        bounding = (field.laws >= 0).all(axis=1) & (self.totals > 0)
        self.ceilings = (self.totals[:, None] / field.laws)[bounding].min(axis=0, initial=np.inf)
        self.law_rows, law_columns = np.nonzero(field.laws)
        self.law_weights = field.laws[self.law_rows, law_columns]
        self.pattern = Pattern(
            np.concatenate([field.pattern.rows[self.by_amounts], n + self.law_rows]),
            np.concatenate([field.pattern.columns[self.by_amounts], law_columns]),
            (n + len(self.totals), n),
        )
        sizes = abs(self.start)
        given = np.isfinite(sizes)
        given &= sizes > _TRACE * sizes[given].max(initial=0)
        typical = median(sizes[given]) if given.any() else 1.0
        self.scales = np.where(given, sizes, np.minimum(typical, self.ceilings / 4))

    def generic(self, count: int) -> Array:
        """Return positive states at which nothing vanishes by chance."""
        sizes = np.minimum(self.scales, self.ceilings / 2)
        return np.asarray(sizes * self.random.uniform(0.3, 0.9, (count, self.size)))

    def closure(self, supports: Mask, effort: Effort, states: Array | None = None) -> Mask:
        """Return for each set of variables those that are present once these are.

        The others stay zero. `states` has the sizes of those that are present at first.
        """
        sizes = self.generic(len(supports))
        if states is not None:
            sizes = np.where(supports, states, sizes)
        supports = supports.copy()
        growing = np.flatnonzero(~supports.all(axis=1))
        while len(growing):
            at = self.field.at(sizes[growing] * supports[growing], effort=effort)
            made = (at.change != 0) & ~np.isnan(at.change) & ~supports[growing]
            supports[growing] |= made
            growing = growing[made.any(axis=1)]
        return supports

    def absent_at(self, x: Array, effort: Effort) -> set[int]:
        """Return the places of the variables that are zero here, and would stay so nearby."""
        return set(np.flatnonzero(~self.closure((x != 0)[None], effort)[0]).tolist())

    @cached_property
    def signed(self) -> Mask:
        """The variables that may be lost even when there is none of them."""
        found = self.start < 0
        for first in range(0, self.size, 100):
            chosen = np.arange(first, min(first + 100, self.size))
            states = self.generic(len(chosen))
            states[chosen - first, chosen] = 0.0
            found[chosen] |= self.field.at(states).loss[chosen - first, chosen] > 0
        return found

    @cached_property
    def poles(self) -> Poles:
        return Poles(self.field)

    def is_feasible(self, supports: Mask) -> Mask:
        """Return whether each law can reach its total with just these variables positive."""
        present = supports.astype(float)
        above = (present @ (self.field.laws > 0).T > 0) | (self.totals < 0)
        below = (present @ (self.field.laws < 0).T > 0) | (self.totals > 0)
        return np.asarray((above == below).all(axis=1))
