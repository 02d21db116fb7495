"""Everything that `analyze` reports about a model."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..algebra.effort import Effort
from ..crn.model import Model
from ..crn.results import Analysis, Kind, Realization, Verdict
from .realizations.low_deficiency import Decision, Search
from .realizations.reasons import outside_the_theory
from .realizations.theorems import steady_state_claim
from .structure.as_written import as_written

if TYPE_CHECKING:
    from ..crn.long_run import LongRunAnalysis
    from ..crn.steady_states import EffortLevel, SteadyStateAnalysis

_ASKED: tuple[Kind, ...] = ("deficiency-zero", "deficiency-one", "weakly-reversible")


def analyze_model(
    model: Model,
    search: Search | None = None,
    *,
    list_all: bool = False,
    steady_states: "EffortLevel | None" = None,
    long_run: "EffortLevel | None" = None,
    translation: bool = False,
    effort: Effort | None = None,
) -> Analysis:
    """Ask each question once. A new question adds its answer here, as a field of `Analysis`."""
    written = as_written(model)
    if model.system is None:
        zero, one, weak = (outside_the_theory(model, kind) for kind in _ASKED)
    else:
        decision = Decision(model.system, written, search, list_all)
        zero, one, weak = decision.verdicts
    up_to = _up_to(model, (zero, one, weak), effort)
    has_one = weak.exists or (up_to and up_to.exists)
    translated = _translation(model, effort) if translation and not has_one else None
    states = steady_states and _steady_states(model, steady_states, effort)
    return Analysis(
        model=model,
        network=written.network,
        mass_action=model.is_mass_action
        or (model.system is not None and written.rates is not None),
        deficiency_zero=zero,
        deficiency_one=one,
        weakly_reversible=weak,
        steady_state_claim=steady_state_claim(model, (zero, one, weak)),
        up_to=up_to,
        translation=translated,
        steady_state_analysis=states,
        long_run=long_run and _long_run(model, long_run, effort, states),
    )


def _up_to(model: Model, known: Sequence[Verdict], effort: Effort | None) -> Verdict | None:
    if known[0].exists:
        return None
    from .realizations.up_to.best import best_up_to

    return best_up_to(model, effort, known)


def _translation(model: Model, effort: Effort | None) -> Realization | None:
    from .realizations.translation.by_kind import quick_translation

    return quick_translation(model, effort or Effort())


def _steady_states(
    model: Model, level: "EffortLevel", effort: Effort | None
) -> "SteadyStateAnalysis":
    from .steady_states.count_and_capacity import analyze_steady_states

    return analyze_steady_states(model, level, effort or Effort())


def _long_run(
    model: Model, level: "EffortLevel", effort: Effort | None, states: "SteadyStateAnalysis | None"
) -> "LongRunAnalysis":
    from .long_run.questions import analyze_long_run

    return analyze_long_run(model, level, effort or Effort(), states)
