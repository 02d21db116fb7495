"""From proposed values and states to a witness: read the model at those values, and prove them."""

from collections.abc import Mapping, Sequence
from itertools import compress

import numpy as np
from flint import fmpq

from ....algebra.effort import Effort
from ....algebra.graph_values import needed_nodes
from ....crn.kinetics import Kinetics
from ....crn.rationals import to_fractions
from ....crn.states import SteadyState
from ....crn.witness import Witness, start_near
from ...numerics.operations import as_float
from ...numerics.poles import Poles, divisor_nodes
from ...numerics.vector_field import VectorField
from ...structure.conservation import compatibility_class
from ..search.strategy import find_states
from .candidates import Candidates
from .free_values import FreeValues, attribute_factor, kinetics_at

_SEARCH_STEPS, _STABLE_SEARCH_STEPS = 150_000, 700_000
"""The search for further states at the same values may take these steps, and those if it
still lacks stable ones."""


def proved_witness(
    free: FreeValues, values: Mapping[str, fmpq], near: Candidates, effort: Effort
) -> Witness | None:
    """Return a witness if the values are allowed and two positive states are proved at them."""
    values = free.changes(values)
    if (kinetics := kinetics_at(free, values, effort)) is None:
        return None
    guesses = [dict(zip(kinetics.variables, x, strict=True)) for x in np.exp(near.logs[0]).tolist()]
    own_class = compatibility_class(kinetics)
    found = find_states(kinetics, own_class, effort, guesses=guesses, only_guesses=True)
    states = tuple(state for state in found.proved if state.positive)
    if len(states) < 2:
        moved = _start_among(found.beyond_poles, free, kinetics)
        moved = {x: n for x, n in moved.items() if free.allows(x, n)}
        is_new = moved.keys() - values.keys()
        return proved_witness(free, values | moved, near, effort) if is_new else None
    is_switch = sum(state.stable is True for state in states) > 1
    limit = Effort(_SEARCH_STEPS if is_switch else _STABLE_SEARCH_STEPS, within=effort)
    found = find_states(kinetics, own_class, limit, guesses=guesses, simulate=not is_switch)
    states = max(states, tuple(state for state in found.proved if state.positive), key=len)
    return witness_of(free, values, states)


def _start_among(
    states: Sequence[SteadyState], free: FreeValues, kinetics: Kinetics
) -> dict[str, fmpq]:
    """Return initial values on the side of these states, for variables that are in no total.

    A lower T in K + T − X moves the pole, which can leave the old initial X beyond it.
    """
    if len(states) < 2 or not (graph := kinetics.graph):
        return {}
    state = max(states, key=lambda state: state.stable is True)
    initial = compatibility_class(kinetics).initial_amounts
    start = [as_float(initial.get(x)) for x in kinetics.variables]
    flipped = Poles(VectorField(kinetics)).flipped(start, list(state.amounts.values()))[0]
    nodes = [graph.nodes[i] for i in needed_nodes(graph, compress(divisor_nodes(graph), flipped))]
    read = [str(node.content) for node in nodes if node.operator == "amount"]
    return {
        x: start_near(states, free.model.quantities[x])
        for x in read
        if attribute_factor(free.model, x) and not any(x in law for law in free.laws)
    }


def own_witness(free: FreeValues, states: Sequence[SteadyState]) -> Witness:
    """Return the witness for several states at the model's values. It lists the generic ones."""
    values = {id: free.model.quantities[id] for id in free.model.generic_constants}
    given = {id: q.value for id, q in values.items() if isinstance(q.value, fmpq)}
    return witness_of(free, given, tuple(states))


def witness_of(
    free: FreeValues, values: Mapping[str, fmpq], states: tuple[SteadyState, ...]
) -> Witness:
    """Return the witness, with a start for each variable that has no initial value."""
    model, values = free.model, dict(values)
    for x in states[0].amounts:
        q = model.quantities[x]
        if q.value is None and q.formula is None and x not in values:
            values[x] = start_near(states, q)
    ids = [id for id in model.quantities if id in values]
    before = to_fractions(free.own_values(ids))
    return Witness(to_fractions({id: values[id] for id in ids}), states, before)
