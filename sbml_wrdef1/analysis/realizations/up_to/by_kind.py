"""Find a realization of the kind that the user asks for, up to scaling and time."""

from dataclasses import replace

from ....algebra.effort import Effort
from ....crn.equivalence import UpTo
from ....crn.errors import LimitError, UnsupportedError
from ....crn.model import Model
from ....crn.results import Kind, Realization, Reason, Verdict
from ...equations.denominators import MAX_TERMS
from ...structure.as_written import as_written
from ...structure.deficiency import make_network
from .. import by_kind
from ..from_rates import without_formulas, written_realization
from ..kinds.candidate import Candidate
from ..low_deficiency import Search
from ..reasons import not_decided
from ..theorems import model_guarantee
from . import search, verdicts
from .polynomial_equations import Equations, candidates


def find_up_to(
    model: Model,
    kind: Kind,
    up_to: UpTo,
    effort: Effort,
    *,
    numeric: bool = False,
    method: Search | None = None,
) -> Verdict:
    """Return yes with a verified realization, no with a reason, or not decided.

    The model must be polynomial, or else rational and `up_to` must allow a change of time.
    """
    try:
        for equations in candidates(model, kind, MAX_TERMS, effort, time="time" in up_to):
            if (verdict := _decide(equations, kind, up_to, method, effort)).exists:
                break
    except (LimitError, UnsupportedError) as error:
        return not_decided(kind, error, up_to)
    if numeric and verdict.realization:
        return replace(verdict, realizations=(without_formulas(verdict.realization),))
    return verdict


def _decide(
    equations: Equations, kind: Kind, up_to: UpTo, method: Search | None, effort: Effort
) -> Verdict:
    def as_they_are() -> Verdict:
        verdict = by_kind.find(equations.model, kind, search=method, effort=effort)
        return replace(verdict, up_to=up_to)

    model, problem, scaling = equations.model, equations.problem, "scaling" in up_to
    if equations.are_own and not scaling:
        return as_they_are()
    if kind == "mass-action":
        return verdicts.plain_network(equations, up_to, effort)
    if reason := equations.obvious_obstruction:
        return verdicts.no_scaling(equations, kind, up_to, reason)
    if equations.are_own and kind == "deficiency-one" and as_written(model).deficiency_one_rates:
        return as_they_are()
    is_joint = scaling and kind == "min-deficiency"
    found: Candidate | Reason | None = (
        None if is_joint else search.without_scaling(problem, kind, effort)
    )
    if found and equations.are_own:
        return as_they_are()
    if not found and not scaling:
        return verdicts.no_without_scaling(equations, kind, up_to, effort)
    found = found or search.with_scaling(problem, kind, effort)
    if isinstance(found, Reason):
        return verdicts.no_scaling(equations, kind, up_to, equations.falling_sum() or found)
    if is_joint and equations.are_own and (written := _written(equations, kind, found)):
        return Verdict(kind, True, (written,), up_to=up_to)
    return verdicts.yes(equations, kind, up_to, found)


def _written(equations: Equations, kind: Kind, least: Candidate) -> Realization | None:
    """Return the network as written, if it is a realization of no greater deficiency."""
    model = equations.model
    own = written_realization(equations.numbers.system, as_written(model), kind)
    if not own or own.network.deficiency > make_network(least.rates).deficiency:
        return None
    return replace(own, proven_best=not least.cut_short, guarantee=model_guarantee(model, own))
