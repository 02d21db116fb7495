"""From proposed values to a witness: read the model at them, and follow its run to a cycle."""

from collections.abc import Mapping

from flint import fmpq

from ....algebra.effort import Effort
from ....crn.limit_cycle import CycleWitness
from ....crn.orbits import Cycle
from ....crn.rationals import to_fractions
from ...numerics.operations import as_float
from ...steady_states.witness.free_values import FreeValues, attribute_factor, kinetics_at
from ...steady_states.witness.rounding import decimal_near
from ..orbits.fate import cycle_from

RUN_STEPS = 500_000
"""One run may take these steps. A cycle that is harder to reach makes a poor example."""


def witness_at(
    free: FreeValues, changes: Mapping[str, fmpq], effort: Effort
) -> CycleWitness | None:
    """Return a witness if these changes are allowed, and the run ends on a stable cycle."""
    cycle = cycle_at(free, changes, effort)
    return as_witness(free, changes, cycle) if cycle else None


def witness_starting_at(
    free: FreeValues, changes: Mapping[str, fmpq], amounts: Mapping[str, float], effort: Effort
) -> CycleWitness | None:
    """Return a witness that also moves the initial values near these amounts, if they may move."""
    for digits in 2, 6:
        starts = start_values(free, amounts, digits)
        if starts.keys() <= changes.keys():
            break
        if witness := witness_at(free, {**changes, **starts}, effort):
            return witness
    return None


def cycle_at(
    free: FreeValues,
    changes: Mapping[str, fmpq],
    effort: Effort,
    start: Mapping[str, float] | None = None,
) -> Cycle | None:
    """Return the stable cycle that a run ends on, from the initial values or from these amounts."""
    if kinetics_at(free, changes, effort) is None:
        return None
    model = free.model.with_values({id: free.attribute(id, n) for id, n in changes.items()})
    cycle = cycle_from(model, effort.budget(RUN_STEPS), start)
    return cycle if cycle and cycle.stable else None


def start_values(free: FreeValues, amounts: Mapping[str, float], digits: int) -> dict[str, fmpq]:
    """Return short initial values for these amounts, as `--set` means them, where they are free."""
    starts = {}
    for x, amount in amounts.items():
        quantity = free.model.quantities[x]
        size = free.model.quantities[quantity.compartment].value if quantity.is_concentration else 1
        is_missing = quantity.value is None and quantity.formula is None
        if size and attribute_factor(free.model, x):
            value = decimal_near(amount / as_float(fmpq(1) * size), digits)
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
