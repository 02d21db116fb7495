"""The steady states from which branches are started."""

from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ...algebra.effort import Effort
from ...crn.diagram import Axis
from ...crn.errors import LimitError
from ...crn.states import StateSearch, SteadyState, UnprovedState
from ..numerics.functions import Array
from ..steady_states.counting.exact_count import count_states
from ..steady_states.search.strategy import find_states
from ..structure.conservation import compatibility_class
from .control_parameter import ControlParameter, kinetics_at

_SEARCH_STEPS = 80_000
"""The effort of the count and of the search at one sampled value."""
_FIRST_SAMPLE, _LAST_SAMPLE = 0.0113, 0.9884
"""These shares of the axis avoid round numbers, at which a model may be degenerate."""
_SIMULATE_EVERY = 4
"""With all positive states counted, only those with zeros are left, whose branches are long."""


class Seed(NamedTuple):
    """A steady state at a value of the parameter, with its stability if that is proved."""

    value: float
    amounts: Array
    stable: bool | None = None


def seeds_of(control: ControlParameter, value: float | None, search: StateSearch) -> list[Seed]:
    """Return the states that have all of the diagram's variables, and that the model can be in."""
    states: list[SteadyState | UnprovedState] = [*search.proved]
    if not any(state.positive for state in search.proved):
        states += [state for state in search.unproved if state.isolated]
    variables, never_negative = control.kinetics.variables, control.reacting_species
    return [
        Seed(value, np.array([state.amounts[x] for x in variables]), getattr(state, "stable", None))
        for state in states
        if value is not None
        and all(x in state.amounts for x in variables)
        and (state.reached or all(state.amounts[x] >= 0 for x in never_negative))
    ]


def seeds_at(
    control: ControlParameter, values: Iterable[float], effort: Effort, near: Iterable[Array] = ()
) -> list[Seed]:
    """Return the steady states that a short search finds at each value, while the effort lasts.

    The search first tries the amounts that are `near` some.
    """
    seeds, counts = [], control.at_most is None
    with suppress(LimitError):
        for i, value in enumerate(values):
            kinetics = kinetics_at(control.model, control.id, value * control.unit, effort)
            if kinetics is None:
                continue
            own_class = compatibility_class(kinetics)
            budget = effort.budget(_SEARCH_STEPS)
            exact = count_states(kinetics, own_class, budget) if counts else None
            at_most, guesses = (exact.at_most, exact.guesses) if exact else (control.at_most, ())
            counts &= at_most is not None
            simulate = at_most is None or i % _SIMULATE_EVERY == 0
            variables = control.kinetics.variables
            budget = effort.budget(_SEARCH_STEPS)
            guesses += tuple(dict(zip(variables, amounts, strict=True)) for amounts in near)
            search = find_states(
                kinetics, own_class, budget, at_most=at_most, guesses=guesses, simulate=simulate
            )
            seeds += seeds_of(control, value, search)
    return seeds


def counted_at(
    control: ControlParameter, values: Iterable[float], effort: Effort
) -> dict[float, list[Seed]]:
    """Return all positive steady states at each value, up to the first where no count succeeds.

    Those beyond a pole are left out, since no run reaches them.
    """
    found, variables = {}, control.kinetics.variables
    with suppress(LimitError):
        for value in values:
            kinetics = kinetics_at(control.model, control.id, value * control.unit, effort)
            if kinetics is None or kinetics.variables != variables:
                break
            own_class, budget = compatibility_class(kinetics), effort.budget(2 * _SEARCH_STEPS)
            if (exact := count_states(kinetics, own_class, budget)) is None:
                break
            search = find_states(
                kinetics, own_class, budget, guesses=exact.guesses, only_guesses=True
            )
            if exact.at_most != len(search.proved) + len(search.beyond_poles):
                break
            found[value] = seeds_of(control, value, search)
    return found


def sample_values(axis: Axis, number: int) -> list[float]:
    """Return so many values that are spread evenly along the axis, the middle ones first."""
    shares = np.linspace(_FIRST_SAMPLE, _LAST_SAMPLE, number).tolist()
    return [axis.value_at(share) for share in sorted(shares, key=lambda t: abs(t - 0.5))]
