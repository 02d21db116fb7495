"""Find one realization of the kind that the user asks for, and have it verified."""

from dataclasses import replace
from importlib import import_module

from ...algebra.effort import Effort
from ...crn.errors import LimitError
from ...crn.kinds import FACTS
from ...crn.model import Model
from ...crn.results import Kind, Realization, Reason, Verdict
from ..structure.as_written import as_written
from ..structure.deficiency import make_network
from ..verifier.balance import confirm_balance
from ..verifier.no_other_kind import confirm_no
from ..verifier.realization import confirm_realization
from ..verifier.steady_state import encloses_steady_state
from .confirmation import Uncertainty
from .from_rates import with_formulas, without_formulas
from .kinds.candidate import Candidate, Request
from .low_deficiency import Decision, Search
from .reasons import not_decided, outside_the_theory
from .theorems import model_guarantee


def find(
    model: Model,
    kind: Kind,
    *,
    numeric: bool = False,
    search: Search | None = None,
    effort: Effort | None = None,
) -> Verdict:
    """Return yes with a verified realization, no with a reason, or not decided."""
    if model.system is None:
        return outside_the_theory(model, kind)
    method = search if FACTS[kind].deficiency == 1 else None
    decision = Decision(model.system, as_written(model), method)
    try:
        verdict = _decide(model, decision, kind, effort or Effort())
    except LimitError as error:
        return not_decided(kind, error)
    if verdict.exists is False:
        return replace(verdict, instead=_known_kinds(decision))
    if not (found := verdict.realization):
        return verdict
    found = replace(found, guarantee=model_guarantee(model, found))
    return replace(verdict, realizations=(without_formulas(found) if numeric else found,))


def _decide(model: Model, decision: Decision, kind: Kind, effort: Effort) -> Verdict:
    facts, system = FACTS[kind], decision.system
    if facts.weakly_reversible:
        verdict = decision.of_kind(kind, effort)
        if not facts.search or not verdict.exists:
            return verdict
    # Only the search that is asked for is loaded: some of them need heavy libraries.
    module, function = str(facts.search).split(".")
    search = getattr(import_module(f".kinds.{module}", __package__), function)
    request = Request(system, model.reactions or (), decision.written, kind, effort)
    proposals = search(request) if facts.balanced else [(search(request), None)]
    found: Candidate | Reason = next(
        answer for answer, box in proposals if not box or encloses_steady_state(system, *box)
    )
    if isinstance(found, Reason):
        confirm_no(model, kind, found)
        return Uncertainty(system).confirm(Verdict(kind, False, reason=found))
    if facts.balanced:  # These rates depend on the steady state, so they are not linear in W.
        assert found.balance
        confirm_balance(kind, found.rates, found.balance)
        realization = Realization(kind, make_network(found.rates), found.rates)
        confirm_realization(system.net_vectors, realization)
    else:
        realization = with_formulas(system, kind, found.rates, found.formulas)
    realization = replace(
        realization,
        as_written=found.rates == decision.written.rates,
        proven_best=not found.cut_short if facts.optimum else None,
        balance=found.balance,
        core=found.core,
    )
    return Uncertainty(system).confirm(Verdict(kind, True, (realization,)))


def _known_kinds(decision: Decision) -> tuple[Kind, ...]:
    """Return the kinds to suggest after a no, which the model is known to have."""
    from .kinds.mass_action import has_plain_network

    if low := tuple(verdict.kind for verdict in (decision.zero, decision.one) if verdict.exists):
        return low
    if decision.weakly_reversible.exists:
        return "min-deficiency", "weakly-reversible"
    return ("mass-action",) if has_plain_network(decision.system) else ()
