"""The equations and the class in floats, with the faces of the orthant that they keep invariant."""

from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ....algebra.effort import Effort
from ....crn.conservation import CompatibilityClass
from ....crn.kinetics import Kinetics
from ...numerics import Array, Equations, Evaluation, Poles
from ...numerics.operations import as_float

Mask: TypeAlias = NDArray[np.bool_]


def median(values: Array) -> Array:
    """The upper median along the first axis. NumPy's own is slow to import."""
    return np.asarray(np.sort(values, axis=0)[len(values) // 2])


class Problem:
    """What all searches share.

    Attributes
    ----------
    start : array
        The initial amounts, with NaN for one that is not given.
    ceilings : array
        The most of each variable that the totals allow, which may be infinite.
    scales : array
        A positive guess at the size of each variable.
    """

    def __init__(self, kinetics: Kinetics, own_class: CompatibilityClass, effort: Effort) -> None:
        effort.spend(300 + 8 * len(kinetics.graph.nodes if kinetics.graph else ()))
        self.equations = Equations(kinetics)
        self.size = n = len(kinetics.variables)
        self.random = np.random.default_rng(0)
        places = {x: i for i, x in enumerate(kinetics.variables)}
        self.start = np.array([as_float(own_class.initial_amounts.get(x)) for x in places])
        self.totals = np.array([as_float(law.total) for law in own_class.laws])
        self.laws = np.zeros((len(own_class.laws), n))
        self.ceilings = np.full(n, np.inf)
        for row, law, total in zip(self.laws, own_class.laws, self.totals, strict=True):
            members = [places[x] for x in law.weights]
            row[members] = weights = np.array([float(w) for w in law.weights.values()])
            if weights.min() > 0 and total > 0:
                self.ceilings[members] = np.minimum(self.ceilings[members], total / weights)
        self.law_rows, self.law_columns = np.nonzero(self.laws)
        self.law_weights = self.laws[self.law_rows, self.law_columns]
        sizes = abs(self.start)
        given = np.isfinite(sizes)
        # A trace such as 1e-300 stands for zero, and says nothing of the variable's size.
        given &= sizes > 1e-40 * sizes[given].max(initial=0)
        typical = median(sizes[given]) if given.any() else 1.0
        self.scales = np.where(given, sizes, np.minimum(typical, self.ceilings / 4))

    def at(self, states: Array, effort: Effort, *, derivatives: bool = True) -> Evaluation:
        steps = self.equations.steps(len(states) if states.ndim > 1 else 1)
        effort.spend(steps if derivatives else steps // 2)
        return self.equations.at(states)

    def generic(self, count: int) -> Array:
        """Positive states at which nothing vanishes by chance."""
        sizes = np.minimum(self.scales, self.ceilings / 2)
        return np.asarray(sizes * self.random.uniform(0.3, 0.9, (count, self.size)))

    def closure(self, supports: Mask, effort: Effort, states: Array | None = None) -> Mask:
        """For each set of variables, those that are present once these are.

        The others stay zero. `states` has the sizes of those that are present at first.
        """
        sizes = self.generic(len(supports))
        if states is not None:
            sizes = np.where(supports, states, sizes)
        supports = supports.copy()
        growing = np.flatnonzero(~supports.all(axis=1))
        while len(growing):
            at = self.at(sizes[growing] * supports[growing], effort, derivatives=False)
            made = (at.change != 0) & ~np.isnan(at.change) & ~supports[growing]
            supports[growing] |= made
            growing = growing[made.any(axis=1)]
        return supports

    @cached_property
    def signed(self) -> Mask:
        """The variables that may be lost even when there is none of them."""
        found = self.start < 0
        for first in range(0, self.size, 100):
            chosen = np.arange(first, min(first + 100, self.size))
            states = self.generic(len(chosen))
            states[chosen - first, chosen] = 0.0
            found[chosen] |= self.equations.at(states).loss[chosen - first, chosen] > 0
        return found

    @cached_property
    def poles(self) -> Poles:
        return Poles(self.equations)

    def is_feasible(self, supports: Mask) -> Mask:
        """Whether each law can reach its total with positive amounts of just these variables."""
        present = supports.astype(float)
        above = (present @ (self.laws > 0).T > 0) | (self.totals < 0)
        below = (present @ (self.laws < 0).T > 0) | (self.totals > 0)
        return np.asarray((above == below).all(axis=1))
