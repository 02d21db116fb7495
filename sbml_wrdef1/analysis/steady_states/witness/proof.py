"""From proposed values and states to a witness: read the model at those values, and prove them."""

from collections.abc import Mapping, Sequence
from decimal import ROUND_FLOOR
from itertools import compress

import numpy as np
from flint import fmpq

from ....algebra.effort import Effort
from ....algebra.graph_values import needed_nodes
from ....crn.kinetics import Kinetics
from ....crn.model import Quantity
from ....crn.rationals import to_fraction
from ....crn.states import SteadyState
from ....crn.witness import Witness
from ...numerics import Equations, Poles
from ...numerics.operations import as_float
from ...numerics.poles import divisor_nodes
from ...structure.conservation import compatibility_class
from ..search import find_states
from .free_values import Freedom, attribute_factor, keeps_signs, reading_steps
from .gauss_newton import Points
from .rounding import decimal_near

MAX_SEARCH_STEPS = 150_000
"""For further states at the same values."""


def proved_witness(
    freedom: Freedom, values: Mapping[str, fmpq], point: Points, effort: Effort
) -> Witness | None:
    """None unless the values keep all that they must, and two positive states are proved there."""
    model, own = freedom.model, freedom.kinetics
    values = {id: n for id, n in values.items() if n != freedom.before.get(id)}
    values |= freedom.required
    attributes = {id: freedom.attribute(id, value) for id, value in values.items()}
    effort.spend(reading_steps(own))
    if not model.read_reduced or not keeps_signs(freedom, attributes):
        return None
    kinetics = model.read_reduced(attributes).kinetics
    if kinetics is None or not _has_same_structure(kinetics, own):
        return None
    guesses = [dict(zip(own.variables, x.tolist(), strict=True)) for x in np.exp(point.logs[0])]
    own_class = compatibility_class(kinetics)
    found = find_states(kinetics, own_class, effort, guesses=guesses, only_guesses=True)
    states = tuple(state for state in found.proved if state.positive)
    if len(states) < 2:
        moved = _start_among(found.beyond_poles, freedom, kinetics)
        is_new = moved.keys() - values.keys()
        return proved_witness(freedom, values | moved, point, effort) if is_new else None
    limit = Effort(MAX_SEARCH_STEPS, within=effort)
    found = find_states(kinetics, own_class, limit, guesses=guesses, simulate=False)
    states = max(states, tuple(state for state in found.proved if state.positive), key=len)
    return _witness(freedom, values, states)


def _start_among(
    states: Sequence[SteadyState], freedom: Freedom, kinetics: Kinetics
) -> dict[str, fmpq]:
    """Initial values on the side of these states, for variables that are in no total.

    A lower T in K + T − X moves the pole, which can leave the old initial X beyond it.
    """
    if len(states) < 2 or not (graph := kinetics.graph):
        return {}
    state = max(states, key=lambda state: state.stable is True)
    initial = compatibility_class(kinetics).initial_amounts
    start = [as_float(initial.get(x)) for x in kinetics.variables]
    flipped = Poles(Equations(kinetics)).flipped(start, list(state.amounts.values()))[0]
    nodes = [graph.nodes[i] for i in needed_nodes(graph, compress(divisor_nodes(graph), flipped))]
    read = [str(node.content) for node in nodes if node.operator == "amount"]
    return {
        x: _start_near(state, freedom.model.quantities[x])
        for x in read
        if attribute_factor(freedom.model, x) and not any(x in law for law in freedom.laws)
    }


def _start_near(state: SteadyState, variable: Quantity) -> fmpq:
    """Rounded down, since a state can lie just short of a pole."""
    amount = state.amounts[variable.id]
    level = state.concentrations.get(variable.id, amount) if variable.is_concentration else amount
    return decimal_near(level * (1 + 1e-12), 3, ROUND_FLOOR)


def own_witness(freedom: Freedom, states: Sequence[SteadyState]) -> Witness:
    """For several states at the model's own values, of which it lists those that are made up."""
    values = {id: freedom.model.quantities[id] for id in freedom.model.generic_constants}
    given = {id: q.value for id, q in values.items() if isinstance(q.value, fmpq)}
    return _witness(freedom, given, tuple(states))


def _witness(
    freedom: Freedom, values: Mapping[str, fmpq], states: tuple[SteadyState, ...]
) -> Witness:
    """A variable that has no initial value, and is in no total, starts near a stable state."""
    model, values = freedom.model, dict(values)
    state = max(states, key=lambda state: state.stable is True)
    known = dict(freedom.before)
    for x in state.amounts:
        q = model.quantities[x]
        if q.value is None and q.formula is None and x not in values:
            values[x] = _start_near(state, q)
        elif isinstance(q.value, fmpq) and q.formula is None and x not in freedom.required:
            known.setdefault(x, q.value / (attribute_factor(model, x) or 1))
    ids = [id for id in model.quantities if id in values]
    before = {id: to_fraction(known[id]) for id in ids if id in known}
    return Witness({id: to_fraction(values[id]) for id in ids}, states, before)


def _has_same_structure(new: Kinetics, old: Kinetics) -> bool:
    """The same variables and stoichiometries, and the same signs of the constant differences."""
    return (
        new.variables == old.variables
        and [rate.change for rate in new.rates] == [rate.change for rate in old.rates]
        and all(
            (symbol.value > 0, symbol.value < 0) == (known.value > 0, known.value < 0)
            for name, symbol in new.symbols.items()
            if symbol.expansion and (known := old.symbols.get(name))
        )
    )
