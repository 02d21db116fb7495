"""What kept a question from being decided."""

from collections.abc import Mapping

from ....algebra.effort import Effort
from ....crn.causes import Cause
from ....crn.errors import LimitError
from ....crn.steady_states import SteadyStateAnalysis
from ...steady_states.permanence import Runs
from ...structure.siphons import may_go_negative
from .findings import Question

_STEPS = 100_000
"""The most work for finding the variables to name."""


def why_open(
    question: Question,
    states: SteadyStateAnalysis,
    runs: Runs | None,
    known: Mapping[Question, bool],
    stopped: bool,
) -> Cause:
    """Return the first hypothesis that is missing."""
    if states.negative_start:
        return Cause("starts_negative", variables=states.negative_start)
    if states.empty_pool:
        return Cause("no_positive_start", weights=states.empty_pool)
    if question == "globally_stable" and known.get("persistent") is False:
        return Cause("only_positive_states")
    if stopped:
        return Cause("long_run_limit")
    if runs is None:
        return Cause("laws_not_expanded")
    if question == "globally_stable":
        if known.get("bounded") and known.get("persistent"):
            return Cause("no_criterion", is_unique=states.count.at_most == 1)
        return Cause("not_known_permanent")
    try:
        if not runs.is_regular:
            return Cause("irregular", variables=tuple(may_go_negative(runs.terms, Effort(_STEPS))))
        if question == "persistent" and not runs.keeps_bounded_runs_positive:
            if states.is_generic:
                return Cause("values_are_missing")
            critical = runs.open_siphons.critical
            return Cause("critical_siphon", species=critical[0].species if critical else ())
    except LimitError:
        return Cause("long_run_limit")
    unbounded = tuple(x for x in states.variables if x not in runs.region.bounded)
    return Cause("no_ceiling", variables=unbounded, for_persistence=question == "persistent")
