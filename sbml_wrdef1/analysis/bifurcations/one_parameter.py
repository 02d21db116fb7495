"""The steady states against one value of the model, by pseudo-arclength continuation.

This module and `varied` load no numpy, so that a request can be checked or declined at no cost.
"""

from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from ...algebra.effort import Effort
from ...crn.diagram import BifurcationDiagram
from ...crn.errors import InputError, LimitError, UnsupportedError
from ...crn.notation import show_some
from ...crn.spelling import option, spelled
from ...crn.steady_states import SteadyStateAnalysis
from .axis import given_axis
from .control_parameter import Varied, known_id, varied

if TYPE_CHECKING:
    from .diagram import Survey

__all__ = ["bifurcation_diagram", "check_shown", "known_id", "switch_diagram", "varied"]

MAX_STEPS, SWITCH_STEPS = 8_000_000, 1_500_000
"""The most that a diagram takes if it was asked for, and if it was not."""

_MAX_CANDIDATES = 8


def bifurcation_diagram(
    analysis: SteadyStateAnalysis,
    id: str | None,
    span: tuple[float, float] | None,
    names: Sequence[str],
    effort: Effort,
) -> BifurcationDiagram:
    """The diagram of these names against an id. What is not given is chosen.

    Raises `UnsupportedError` if there is no branch to draw, and `LimitError` if none came in time.
    """
    from .branches import Seed
    from .diagram import Sampling, current_seeds, draw_up, survey

    effort = Effort(MAX_STEPS, within=effort)
    first_pass = Effort(MAX_STEPS // 2, effort.seconds_left / 2, within=effort)
    if id is None:
        if (chosen := _best_candidate(analysis, Effort(MAX_STEPS // 4, within=first_pass))) is None:
            raise UnsupportedError(
                spelled("No value of the model suits a diagram. Name one with `--vary`.")
            )
        id = chosen[0].id
    subject = varied(analysis.model, id, span)
    check_shown(subject, names)
    if span:
        axis, seeds = given_axis(*span), list[Seed]()
    else:
        current = current_seeds(subject, analysis)
        axis, *_, seeds = survey(subject, current, Sampling(4, 60_000), first_pass)
    diagram = draw_up(subject, analysis, axis, seeds, names, Sampling(7, 80_000), effort)
    if diagram is None:
        effort.check()
        raise UnsupportedError(
            f"No isolated steady state was found for {id} from {axis.low:g} to {axis.high:g}, so "
            "there is nothing to draw. Try another range, as in "
            + option("--vary", f"{id}=LO:HI")
            + "."
        )
    return diagram


def check_shown(subject: Varied, names: Sequence[str]) -> None:
    """Raise `InputError` for an id that has no steady value to show."""
    kinetics = subject.kinetics
    for name in names:
        if name not in kinetics.variables and name not in subject.graph.rules:
            reason = "no rate reads it" if name in kinetics.left_out else "it never changes"
            raise InputError(
                f"{name} is not among the variables that settle, as {reason}. "
                f"Show one of: {show_some(kinetics.variables, 12)}."
            )


def switch_diagram(analysis: SteadyStateAnalysis, effort: Effort) -> BifurcationDiagram | None:
    """For a model with several states: against a value along which they bifurcate, or None."""
    stable = sum(state.stable is True for state in analysis.search.proved)
    if max(len(analysis.positive_states), stable) < 2:
        return None

    from .diagram import Sampling, draw_up

    effort = Effort(SWITCH_STEPS, within=effort)
    with suppress(InputError, UnsupportedError, LimitError):
        chosen = _best_candidate(analysis, Effort(2 * SWITCH_STEPS // 3, within=effort))
        if chosen and (chosen[1].folds or chosen[1].others):
            subject, (axis, *_, seeds) = chosen
            return draw_up(subject, analysis, axis, seeds, (), Sampling(0, 0), effort)
    return None


def _best_candidate(
    analysis: SteadyStateAnalysis, effort: Effort
) -> "tuple[Varied, Survey] | None":
    """The first value with folds on both sides of the current one, or else with any bifurcation."""
    from .choices import candidates
    from .diagram import Sampling, current_seeds, survey

    best, best_score = None, -1
    with suppress(LimitError):
        for id in candidates(analysis, effort)[:_MAX_CANDIDATES]:
            try:
                subject = varied(analysis.model, id, None)
            except (InputError, UnsupportedError):
                continue
            effort.spend(40 * len(subject.graph.nodes) + 4_000)
            seeds = current_seeds(subject, analysis)
            # Unstable states with zeros are many, and take no part in a switch.
            seeds = [seed for seed in seeds if seed.stable or seed.amounts.all()] or seeds
            found = survey(subject, seeds, Sampling(0, 0), effort)
            sides = {fold > (subject.current or 0) for fold in found.folds}
            score = 4 * len(sides) + 2 * bool(found.others) + bool(found.seeds)
            if score > best_score:
                best, best_score = (subject, found), score
            if len(sides) == 2 or (score > 1 and len(analysis.search.proved) < 2):
                break
    return best
