"""Diagrams along lines through the plane of two parameters, which find the curves in it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...algebra.effort import Effort
from ...crn.diagram import Axis, Bifurcation
from ...crn.plane import Pair
from ..numerics.functions import Array
from .branches import ROUGH, Traced, trace_branches
from .control_parameter import ControlParameter, as_attribute, model_at
from .seeds import Seed, sample_values, seeds_at

Controls = tuple[ControlParameter, ControlParameter]
"""Both have the same rates, which were read where neither value switches anything off."""


class Slice(NamedTuple):
    """The steady states along the first (0) or the second (1) parameter, with the other held."""

    along: int
    held: float
    branches: Sequence[Traced]

    def pair(self, value: float) -> Pair:
        return (self.held, value) if self.along else (value, self.held)

    def states_at(self, value: float) -> list[Seed]:
        """Return the states at a value, by interpolation. Their stability is numerical."""
        found = []
        for branch in self.branches:
            values, places = np.array(branch.values()), branch.places()
            for i in np.flatnonzero(np.diff(values < value)):
                share = (value - values[i]) / (values[i + 1] - values[i])
                place = places[i] + share * (places[i + 1] - places[i])
                stable = bool(branch.marked[i].stable or branch.marked[i + 1].stable)
                found.append(Seed(value, branch.family.coordinates.amounts(place), stable))
        return found

    def bifurcations(self) -> Iterator[tuple[Bifurcation, Array, Pair]]:
        """Yield the kind, the amounts and the two values of each."""
        for branch in self.branches:
            for marked, amounts, value in zip(
                branch.marked, branch.amounts(), branch.values(), strict=True
            ):
                if marked.bifurcation:
                    yield marked.bifurcation, amounts, self.pair(value)


def with_other_held(
    controls: Controls, along: int, held: float, effort: Effort
) -> ControlParameter:
    """Return one parameter of the model in which the other has this value."""
    control, other = controls[along], controls[1 - along]
    kinetics, attribute = replace(control.kinetics), held * other.unit
    parameters = {**control.graph.parameters, other.id: as_attribute(attribute)}
    # The graph serves for all values, so it takes the place of the one that would be built.
    vars(kinetics)["graph"] = replace(control.graph, parameters=parameters)
    model = model_at(control.model, {other.id: attribute}, effort)
    return replace(control, model=model, kinetics=kinetics)


def add_slices(
    slices: list[Slice],
    controls: Controls,
    axes: Sequence[Axis],
    lines: Iterable[tuple[int, float]],
    known: Sequence[tuple[Array, Pair]],
    effort: Effort,
) -> None:
    """Add a slice for each direction and held value. It starts where it crosses the others."""
    for along, held in lines:
        effort.check()
        control = with_other_held(controls, along, held, effort)
        seeds = [Seed(pair[along], x) for x, pair in known if pair[1 - along] == held]
        for other in slices:
            if other.along != along:
                seeds += [Seed(other.held, seed.amounts) for seed in other.states_at(held)]
        seeds = [seed for seed in seeds if axes[along].low <= seed.value <= axes[along].high]
        seeds = seeds or seeds_at(control, sample_values(axes[along], 3), effort)
        branches, limit = trace_branches(
            control, axes[along], seeds, effort, whole=True, boldness=ROUGH
        )
        slices.append(Slice(along, held, branches))
        if limit == "steps":
            effort.ran_out = True
            return
