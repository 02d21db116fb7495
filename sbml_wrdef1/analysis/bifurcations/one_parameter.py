"""The steady states against one value of the model, by pseudo-arclength continuation."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace

from ...algebra.effort import Effort
from ...crn.diagram import BifurcationDiagram, Limit
from ...crn.errors import LimitError, UnsupportedError
from ...crn.refusals.diagrams import no_branch, no_parameter
from ...crn.steady_states import SteadyStateAnalysis
from ...crn.time_limit import no_time_limit
from .axis import fitted_axis, given_axis
from .branches import Traced, smoothed, trace_branches, with_criticality
from .completeness import census, is_complete
from .control_parameter import acting_values, control_parameter, current_value
from .defaults import candidates
from .diagram import diagram_of, empty_diagram
from .readout import Readout
from .seeds import Seed, seeds_of
from .shares import limit_of, share
from .survey import best_survey, survey, wide_seeds

MAX_STEPS, SWITCH_STEPS = 8_000_000, 1_500_000
"""The most that a diagram takes if it was asked for, and if it was not."""
_BEFORE_CYCLES = 0.7
"""If cycles are asked for, the steady states get this share of the time."""


def bifurcation_diagram(
    analysis: SteadyStateAnalysis,
    id: str | None,
    span: tuple[float, float] | None,
    names: Sequence[str],
    effort: Effort,
    *,
    cycles: bool = False,
) -> BifurcationDiagram:
    """Return the diagram of these names against an id. What is not given is chosen.

    At a limit it has what was traced, which may be nothing. Raises `UnsupportedError` if no
    branch is found although no limit was reached.
    """
    whole, effort = (
        effort,
        share(share(effort, _BEFORE_CYCLES if cycles else 1).budget(MAX_STEPS), 1),
    )
    is_late = False

    @contextmanager
    def part(fraction: float) -> Iterator[Effort]:
        nonlocal is_late
        yield (own := share(effort, fraction))
        is_late |= not own.seconds_left

    if id is None:
        with part(1 / 4) as own:
            best = best_survey(analysis, ids := candidates(analysis, own), own)
        if not best and not (ids and (own.ran_out or is_late)):
            raise no_parameter()
        id = best.control.id if best else ids[0]
    with no_time_limit():
        axis = given_axis(*span) if span else fitted_axis(current_value(analysis.model, id), 1, [])
    traced: list[Traced] = []
    limit: Limit | None = None
    with suppress(LimitError):
        control = control_parameter(analysis.model, id, span, effort, names)
        is_single = analysis.capacity.answer == "at-most-one" and not analysis.uniqueness.region
        if is_single and id not in acting_values(control.graph, ()):
            control = replace(control, at_most=1)  # Only totals vary, and the proof covers all.
        current, surveyed = seeds_of(control, control.current, analysis.search), list[Seed]()
        if not span:
            with part(1 / 4) as own:
                starts = current or wide_seeds(control, own)
            with part(1 / 2) as own:
                _, axis, *_, surveyed = survey(control, starts, own, whole=True)
        with part(1 / 2) as own:
            found = census(control, axis, own)
        seeds = [seed for seed in current if axis.low <= seed.value <= axis.high]
        seeds += found.seeds + surveyed
        traced, limit = trace_branches(control, axis, seeds, effort, whole=True)
    limit = "time" if is_late else limit or limit_of(effort)
    if traced:
        traced = smoothed([with_criticality(branch, effort) for branch in traced])
        diagram = diagram_of(analysis, control, traced, names)
        if cycles:
            from .cycles import cycle_branches

            with no_time_limit():
                readout = Readout(control, diagram.names)
            orbits, own_limit = cycle_branches(control, traced, readout, whole)
            diagram, limit = replace(diagram, cycles=orbits), limit or own_limit
        return replace(diagram, limit=limit, is_complete=is_complete(control, found, traced))
    if limit:
        return replace(
            empty_diagram(analysis, id, axis, names), cycles=() if cycles else None, limit=limit
        )
    raise no_branch(id, axis.low, axis.high)


def switch_diagram(analysis: SteadyStateAnalysis, effort: Effort) -> BifurcationDiagram | None:
    """Return a diagram against a value along which the model's states bifurcate, or None."""
    effort = share(effort.budget(SWITCH_STEPS), 1)
    part = share(effort, 2 / 3)
    with suppress(UnsupportedError):
        best = best_survey(analysis, candidates(analysis, part), part)
        if best and (best.folds or best.others):
            seeds = seeds_of(best.control, best.control.current, analysis.search) + best.seeds
            traced, limit = trace_branches(best.control, best.axis, seeds, effort, whole=False)
            if traced:
                diagram = diagram_of(analysis, best.control, smoothed(traced), ())
                return replace(diagram, limit=limit)
    return None
