"""One realization of the kind asked for."""

from dataclasses import replace

from ...algebra.effort import Effort
from ...crn.errors import LimitError
from ...crn.kinds import FACTS
from ...crn.model import Model
from ...crn.results import Kind, Realization, Reason, Verdict
from ..questions import outside_the_theory
from ..steady_states.theorems import model_guarantee
from ..structure.as_written import as_written
from ..structure.deficiency import make_network
from ..verifier.balance import confirm_balance
from ..verifier.no_other_kind import confirm_no
from ..verifier.realization import confirm_realization
from .confirmation import trusted
from .from_rates import with_formulas, without_formulas
from .kinds import searches as kinds
from .low_deficiency import Decision, Search, undecided


def find(
    model: Model,
    kind: Kind,
    *,
    numeric: bool = False,
    search: Search | None = None,
    effort: Effort | None = None,
) -> Verdict:
    """Yes with a verified realization, no with a reason, or not decided."""
    if model.system is None:
        return outside_the_theory(model, kind)
    method = search if FACTS[kind].deficiency == 1 else None
    decision = Decision(model.system, as_written(model), method)
    try:
        verdict = _decide(model, decision, kind, effort or Effort())
    except LimitError as error:
        return undecided(kind, error._message)
    if verdict.exists is False:
        return replace(verdict, instead=_known_kinds(decision))
    if not (found := verdict.realization):
        return verdict
    found = replace(found, guarantee=model_guarantee(model, found))
    return replace(verdict, realizations=(without_formulas(found) if numeric else found,))


def _decide(model: Model, decision: Decision, kind: Kind, effort: Effort) -> Verdict:
    facts, system = FACTS[kind], decision.system
    if facts.deficiency is not None:
        return decision.one if facts.deficiency else decision.zero
    if facts.weakly_reversible:
        densest = decision.densest(effort)
        if not facts.search or not densest.exists:
            return replace(densest, kind=kind)
    answer = kinds.search(model, decision.written, kind, effort)
    if isinstance(answer, Reason):
        confirm_no(model, kind, answer)
        return trusted(system, Verdict(kind, False, reason=answer))
    if facts.balanced:  # These rates depend on the steady state, so they are not linear in W.
        assert answer.balance
        confirm_balance(kind, answer.rates, answer.balance)
        realization = Realization(kind, make_network(answer.rates), answer.rates)
        confirm_realization(system.net_vectors, realization)
    else:
        realization = with_formulas(system, kind, answer.rates, answer.formulas)
    realization = replace(
        realization,
        as_written=answer.rates == decision.written.rates,
        proven_best=not answer.cut_short if facts.optimum else None,
        balance=answer.balance,
        core=answer.core,
    )
    return trusted(system, Verdict(kind, True, (realization,)))


def _known_kinds(decision: Decision) -> tuple[Kind, ...]:
    from .kinds.mass_action import has_plain_network

    if low := tuple(verdict.kind for verdict in (decision.zero, decision.one) if verdict.exists):
        return low
    if decision.weakly_reversible.exists:
        return "min-deficiency", "weakly-reversible"
    return ("mass-action",) if has_plain_network(decision.system) else ()
