"""From proposed values to a witness: read the model at them, and follow its run to a cycle."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from flint import fmpq

from ....algebra.effort import Effort
from ....algebra.linear import ONE
from ....crn.limit_cycle import CycleWitness
from ....crn.orbits import Cycle
from ....crn.rationals import to_fractions
from ...numerics.operations import as_float
from ...steady_states.witness.free_values import FreeValues, attribute_factor, kinetics_at
from ...steady_states.witness.rounding import decimal_near
from ..orbits.fate import cycle_from

_MORE_PATIENCE, _MOST_STEPS = 1.5, 10_000_000
"""After a run that was too slow to tell, the next may take so many times the steps, up to these."""
_DEEPEST = 1e-12
"""The least share of its greatest amount that a variable may fall to on a witness's cycle."""


@dataclass
class Trials:
    """Follows runs at proposed values, each for `steps`, and none twice."""

    free: FreeValues
    steps: int
    tried: set[str] = field(default_factory=set)

    def witness(
        self, changes: Mapping[str, fmpq], beside: Mapping[str, float], effort: Effort
    ) -> CycleWitness | None:
        """Return a witness with the model's own start, or else with one on the cycle.

        `beside` is a point near the steady state that spirals out.
        """
        if (key := str(changes)) in self.tried:
            return None
        self.tried.add(key)
        quantities, starts = self.free.model.quantities, start_values(self.free, beside, 2)
        lacking = [x for x in starts if quantities[x].value is quantities[x].formula is None]
        changes = {x: starts[x] for x in lacking} | dict(changes)
        steps = self.steps
        if cycle := self._cycle(changes, effort):
            return as_witness(self.free, changes, cycle)
        if self.steps > steps:  # From elsewhere it would be as slow.
            return None
        cycle = self._cycle(changes, effort, beside)
        return self.starting_at(changes, cycle.amounts, effort) if cycle else None

    def starting_at(
        self, changes: Mapping[str, fmpq], amounts: Mapping[str, float], effort: Effort
    ) -> CycleWitness | None:
        """Return a witness that also moves the initial values near these amounts, if they may."""
        for digits in 2, 6:
            moved = {**changes, **start_values(self.free, amounts, digits)}
            if moved != changes and (cycle := self._cycle(moved, effort)):
                return as_witness(self.free, moved, cycle)
        return None

    def _cycle(
        self, changes: Mapping[str, fmpq], effort: Effort, start: Mapping[str, float] | None = None
    ) -> Cycle | None:
        """Return the stable cycle that a run ends on, if the values are allowed."""
        free, budget = self.free, effort.budget(self.steps)
        if kinetics_at(free, changes, effort) is None:
            return None
        model = free.model.with_values({id: free.attribute(id, n) for id, n in changes.items()})
        cycle = cycle_from(model, budget, start)
        if budget.ran_out:
            self.steps = min(int(_MORE_PATIENCE * self.steps), _MOST_STEPS)
        return cycle if cycle and cycle.stable and _is_plain(cycle) else None


def _is_plain(cycle: Cycle) -> bool:
    """Whether no amount dips so far that a simulator would take it for zero."""
    return not any(0 < low < _DEEPEST * high for low, high in cycle.ranges.values())


def start_values(free: FreeValues, amounts: Mapping[str, float], digits: int) -> dict[str, fmpq]:
    """Return short initial values for these amounts, as `--set` means them, where they are free."""
    starts = {}
    for x, amount in amounts.items():
        quantity = free.model.quantities[x]
        size = (
            free.model.quantities[quantity.compartment].value if quantity.is_concentration else ONE
        )
        is_missing = quantity.value is None and quantity.formula is None
        if isinstance(size, fmpq) and size and attribute_factor(free.model, x):
            value = decimal_near(amount / as_float(size), digits)
            if is_missing or free.allows(x, value):
                starts[x] = value
    return starts


def as_witness(free: FreeValues, changes: Mapping[str, fmpq], cycle: Cycle) -> CycleWitness:
    before = free.own_values(changes)
    ids = [id for id in free.model.quantities if id in changes and changes[id] != before.get(id)]
    return CycleWitness(
        to_fractions({id: changes[id] for id in ids}),
        cycle.period,
        cycle,
        to_fractions({id: before[id] for id in ids if id in before}),
    )
