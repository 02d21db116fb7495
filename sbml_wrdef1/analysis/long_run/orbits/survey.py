"""The run from the initial values, and then the search for other cycles."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from ....algebra.effort import Effort
from ....algebra.graph_values import needed_nodes
from ....crn.errors import LimitError
from ....crn.formula_graph import Node
from ....crn.kinetics import Kinetics
from ....crn.long_run import LongRunAnalysis
from ....crn.orbits import Orbits
from ...numerics.course import Course
from ...numerics.functions import quiet
from .dynamics import Dynamics
from .ending import stopped_by
from .fate import as_cycle, ending_from
from .forcing import reads_time
from .left_out import drifts
from .other_cycles import other_cycles
from .samples import as_samples, shown_part

_BRIEF_STEPS, _STEPS, _STEPS_FOR_OTHERS = 500_000, 8_000_000, 1_500_000
"""Those for the fate in `analyze` and in `long-run`, and those for further cycles in the latter."""


@quiet
def survey(found: LongRunAnalysis, kinetics: Kinetics, effort: Effort) -> Orbits:
    """Return the fate and the cycles of these equations. A limit loses nothing that was found."""
    model = found.source if kinetics is found.source.kinetics else found.model
    is_brief = found.effort == "brief"
    budget = effort.budget(_BRIEF_STEPS if is_brief else _STEPS)
    try:
        dynamics = Dynamics(_with_left_out_held(kinetics), effort, reads_time(model))
        if dynamics.is_aperiodic:
            return Orbits()
        (fate, orbit), run = ending_from(dynamics, dynamics.space.start, budget)
    except LimitError as error:
        return Orbits(stopped_by(error))
    known = [orbit] if orbit else []
    with suppress(LimitError):
        if run and fate.amounts and kinetics.left_out and (whole := found.source.kinetics):
            rest = np.array([fate.amounts.get(x, run.time) for x in dynamics.field.variables])
            end = orbit.course if orbit else Course(np.zeros(1), rest[None])
            fate = replace(fate, drifts=drifts(whole, dynamics, run.course, end, effort))
        if not is_brief and not found.persistence.globally_stable.answer:
            other_cycles(
                dynamics, found.states.search.proved, known, effort.budget(_STEPS_FOR_OTHERS)
            )
    cycles = tuple(
        as_cycle(dynamics, each, reached=each is orbit and bool(fate.period)) for each in known
    )
    if fate.period:
        fate = replace(fate, amounts=cycles[0].amounts)
    if is_brief or run is None or (shown := shown_part(run, fate)) is None:
        return Orbits(fate, cycles)
    turns = tuple(as_samples(dynamics, each.course, finer=2) for each in known)
    return Orbits(fate, cycles, as_samples(dynamics, shown), turns)


def _with_left_out_held(kinetics: Kinetics) -> Kinetics:
    """Return the rates with the initial value for each variable that they mention, but cancel.

    A growing volume does so in k·[A]·V. It is left out of the model, and has no value in the graph.
    """
    if not kinetics.left_out or kinetics.terms is None or (graph := kinetics.graph) is None:
        return kinetics
    if all(graph.nodes[i] != Node("undefined") for i in needed_nodes(graph, graph.rates)):
        return kinetics
    held = replace(kinetics, left_out=()).graph
    return kinetics.with_graph(held) if held else kinetics
