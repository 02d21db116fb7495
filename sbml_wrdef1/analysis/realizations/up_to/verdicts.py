"""Turn what a search up to scaling and time found, or ruled out, into a verified verdict."""

from dataclasses import replace

from ....algebra.constants import literal
from ....algebra.effort import Effort
from ....crn.causes import Cause
from ....crn.equivalence import UpTo
from ....crn.formula import show_formula
from ....crn.kinds import FACTS
from ....crn.parameters import Coefficient
from ....crn.results import Kind, Rates, Realization, Reason, Verdict
from ...structure.as_written import AsWritten
from ...verifier.no_other_kind import confirm_no
from ...verifier.up_to import confirm_cleared, confirm_equivalence
from ...verifier.up_to_no_scaling import confirm_no_scaling
from ..from_rates import with_formulas, without_formulas
from ..kinds.candidate import Candidate, Request
from ..kinds.mass_action import mass_action
from ..low_deficiency import Decision
from ..theorems import model_guarantee
from .confirmation import confirmed_no, confirmed_yes
from .factor_formulas import Scaled, scaled_system
from .few_reactions import few_reactions
from .polynomial_equations import Equations
from .scaled_search import scaled_net_vectors


def yes(equations: Equations, kind: Kind, up_to: UpTo, found: Candidate) -> Verdict:
    """Return the verdict with these rates, and with formulas for them and for the factors."""
    system, d = equations.formulas.system, found.inverse_factors
    scaled = scaled_system(system, found.rates, d) if d else Scaled(system, None, [])
    # The formulas give each net vector a positive multiple of its length in the search.
    multiples = {
        y: scaled.system.net_vectors[y][x] / w[x]
        for y, w in scaled_net_vectors(equations.problem.net_vectors, d).items()
        for x in [next(iter(w))]
    }
    rates: Rates = {edge: k * multiples.get(edge.source, 1) for edge, k in found.rates.items()}
    if FACTS[kind].deficiency is None and len(rates) > 2 * len(multiples):
        rates = few_reactions(scaled.system, rates)
    realization = with_formulas(scaled.system, kind, rates, positive=_positive(equations, scaled))
    proven_best = not found.cut_short if FACTS[kind].optimum else None
    return _verified(equations, up_to, scaled, replace(realization, proven_best=proven_best))


def plain_network(equations: Equations, up_to: UpTo, effort: Effort) -> Verdict:
    """Return the verdict for the kind `mass-action`, once the denominators are cleared."""
    kind: Kind = "mass-action"
    system = equations.formulas.system
    found = mass_action(Request(system, (), AsWritten(None), kind, effort))
    if isinstance(found, Reason):
        confirm_no(replace(equations.model, system=system, reactions=None), kind, found)
        return _no(equations, kind, up_to, found)
    scaled = Scaled(system, None, [])
    positive = _positive(equations, scaled)
    realization = with_formulas(system, kind, found.rates, found.formulas, positive=positive)
    return _verified(equations, up_to, scaled, realization)


def no_scaling(equations: Equations, kind: Kind, up_to: UpTo, reason: Reason) -> Verdict:
    confirm_no_scaling(equations.problem.net_vectors, kind, reason)
    return _no(equations, kind, up_to, reason)


def no_without_scaling(equations: Equations, kind: Kind, up_to: UpTo, effort: Effort) -> Verdict:
    verdict = Decision(equations.numbers.system, AsWritten(None)).of_kind(kind, effort)
    assert verdict.reason
    if verdict.exists is None:
        return replace(verdict, up_to=up_to)
    return _no(equations, kind, up_to, verdict.reason)


def _no(equations: Equations, kind: Kind, up_to: UpTo, reason: Reason) -> Verdict:
    system, denominator = equations.numbers.system, equations.numbers.denominator
    if not equations.are_own:
        confirm_cleared(equations.model, system.net_vectors, denominator, system.symbols)
        reason = replace(reason, for_all_values=False)
    verdict = confirmed_no(equations, Verdict(kind, False, reason=reason, up_to=up_to))
    if denominator and verdict.exists is False and verdict.reason:
        reason = verdict.reason
        if reason.kind != "no-positive-kernel":  # A falling sum falls under any change of time.
            reason = replace(reason, remarks=(*reason.remarks, Cause("least_denominator_only")))
        certificate = {**reason.certificate, "denominator": show_formula(denominator.formula({}))}
        return replace(verdict, reason=replace(reason, certificate=certificate))
    return verdict


def _positive(equations: Equations, scaled: Scaled) -> list[Coefficient]:
    """Return the factors and the terms of the denominator, which must stay positive."""
    denominator = equations.formulas.denominator
    factors = [f for f in denominator.factors if not f.multiplier] if denominator else []
    return [*scaled.inverses, *(c for f in factors for c in (f.formulas or {}).values())]


def _verified(equations: Equations, up_to: UpTo, scaled: Scaled, found: Realization) -> Verdict:
    model, cleared = equations.model, equations.formulas
    found = replace(
        found,
        scaling=scaled.scaling,
        denominator=cleared.denominator,
        system=None if scaled.system is model.system else scaled.system,
    )
    factors = cleared.denominator.factors if cleared.denominator else ()
    mixed = (c for f in factors if f.multiplier for c in (f.formulas or {}).values())
    if not cleared.has_formulas:
        found = without_formulas(found)
    elif found.holds and any(literal(c) is None for c in mixed):
        # No sign of a term tells for which other values such a denominator is positive.
        found = replace(found, holds=replace(found.holds, scope="unknown"))
    confirm_equivalence(model, found)
    found = replace(found, guarantee=model_guarantee(model, found))
    return confirmed_yes(equations, scaled.system, Verdict(found.kind, True, (found,), up_to=up_to))
