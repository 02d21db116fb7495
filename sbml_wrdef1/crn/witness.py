"""Parameter values at which a model has several positive steady states."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import ROUND_FLOOR, Context
from fractions import Fraction
from typing import TypeAlias

from flint import fmpq

from .model import Quantity
from .states import SteadyState

FreeRanges: TypeAlias = Mapping[str, tuple[fmpq, fmpq] | None]
"""The only values that a witness may change, each with the ends of its range if it has one."""


@dataclass(frozen=True)
class Witness:
    """Values at which a model has several steady states with the same totals.

    In a `Capacity`, two of them are positive. As a `switch`, two are stable, and may have zeros.

    Attributes
    ----------
    values : dict
        The changed parameters and initial values, as the option ``values=`` takes them. It is
        empty if the model has several as it is.
    states : tuple of SteadyState
        The steady states that are proved at those values.
    before : dict
        The model's own value of each id in `values`, if it has one.
    """

    values: dict[str, Fraction]
    states: tuple[SteadyState, ...] = field(repr=False)
    before: dict[str, Fraction] = field(default_factory=dict, repr=False, compare=False)


def is_switch(witness: Witness) -> bool:
    """Return whether two of its states are proved to be stable."""
    return sum(state.stable is True for state in witness.states) > 1


def start_near(states: Sequence[SteadyState], variable: Quantity) -> fmpq:
    """Return a short initial value near a stable one of the states, or 0 if they lack the variable.

    It is rounded down, since a state can lie just short of a pole.
    """
    if not states:
        return fmpq(0)
    state = max(states, key=lambda state: state.stable is True)
    levels = state.amounts | (state.concentrations if variable.is_concentration else {})
    level = Context(3, ROUND_FLOOR).create_decimal(f"{levels.get(variable.id, 0):.12g}")
    return fmpq(*level.as_integer_ratio())
