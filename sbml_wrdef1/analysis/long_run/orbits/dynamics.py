"""What all runs of one model share."""

from copy import copy
from dataclasses import replace

import numpy as np
from flint import fmpq

from ....algebra.effort import Effort
from ....crn.kinetics import Kinetics
from ...numerics.functions import Array, Mask
from ...numerics.integration import Flow
from ...steady_states.search.search_space import SearchSpace
from ...structure.conservation import compatibility_class
from .forcing import CLOCK, Forcing, periodic_forcing, with_clock

_SPREAD = np.array([1.0, 0.13, 0.41, 0.67, 3.9])
"""Multiples of the amounts at which to look whether a variable is made."""


class Dynamics:
    """A model's vector field and its initial amounts, with time as a variable if it `reads_time`.

    Attributes
    ----------
    clock : int or None
        The variable that stands for time, if the rates repeat as it rises. That may be one of the
        model's own, with a constant rate.
    forcing : Forcing or None
        How they repeat, in time since the start.
    is_aperiodic : bool
        Whether the rates depend on time in some other way.
    tireless : array
        Which variables change at a constant rate.
    watched : array
        Which variables can come to rest or return: all but the clock.
    """

    def __init__(self, kinetics: Kinetics, effort: Effort, reads_time: bool = False) -> None:
        own_class = compatibility_class(kinetics)
        timed = with_clock(kinetics) if reads_time else kinetics
        own_class = replace(
            own_class, initial_amounts={**own_class.initial_amounts, CLOCK: fmpq(0)}
        )
        self.space = space = SearchSpace(timed, own_class, effort)
        self.field = field = space.field
        self.left_out = kinetics.left_out
        self.rate_ids = [rate.id for rate in timed.rates]
        self.clock: int | None = None
        self.forcing: Forcing | None = None
        rates = field.at(space.generic(1)).change[0]
        is_fixed = [place in field.operations.constants for place in field.outputs]
        is_steady = np.array([all(is_fixed[flux] for flux, _ in row) for row in field.terms])
        self.tireless: Mask = is_steady & (abs(rates) > 0)
        for i in np.flatnonzero(is_steady & (rates > 0))[-1:]:
            if found := periodic_forcing(field.graph, field.variables[i], effort):
                begins = max(found.begins - space.start[i], 0.0)
                self.clock = int(i)
                self.forcing = Forcing(*(np.array(found._replace(begins=begins)) / rates[i]))
        self.watched: Mask = np.arange(field.size) != self.clock
        self.is_aperiodic = timed is not kinetics and self.forcing is None
        self._flow: Flow | None = None

    def flow(self, start: Array, effort: Effort) -> Flow:
        """Return the flow in which the variables that stay zero after this start are held there."""
        space = self.space
        # Only a variable that stays zero at all times and amounts is absent, so look at several.
        supports = np.tile((start != 0) | ~self.watched, (len(_SPREAD), 1))
        amounts = np.where(start != 0, start, space.scales) * _SPREAD[:, None]
        if self.forcing:
            amounts[:, self.clock] = self.forcing.begins + self.forcing.period * _SPREAD
        absent = np.asarray(~space.closure(supports, effort, amounts).any(axis=0))
        if self._flow is None:
            longest = self.forcing.longest_step if self.forcing else np.inf
            self._flow = Flow(self.field, ~space.signed, absent, longest)
        flow = copy(self._flow)
        flow.absent = absent
        return flow

    def named(self, amounts: Array) -> dict[str, float]:
        """Return amounts by their ids, without that of time."""
        pairs = zip(self.field.variables, (amounts + 0.0).tolist(), strict=True)
        return {x: amount for x, amount in pairs if x != CLOCK}

    def ids(self, chosen: Mask) -> tuple[str, ...]:
        pairs = zip(self.field.variables, chosen, strict=True)
        return tuple(x for x, is_chosen in pairs if is_chosen and x != CLOCK)
