"""The theorems speak of variables. A species that a rule sets, as 1 − x, can still die out."""

from dataclasses import replace

from flint import arb, ctx

from ....algebra.functions import PRECISION
from ....crn.causes import Cause
from ....crn.persistence import Claim, Persistence
from ....crn.steady_states import SteadyStateAnalysis
from ...structure.implied_species import ImpliedSpecies


def with_rule_species(found: Persistence, states: SteadyStateAnalysis) -> Persistence:
    """Name the species that no claim covers, and withdraw each yes that a steady state belies."""
    if not states.may_be_negative or not found.persistent.answer:
        return found
    assert states.model.kinetics
    implied, search = ImpliedSpecies(states.model.kinetics), states.search
    found = replace(found, not_covered=implied.doubtful_species)
    for state in (s for s in search.proved + search.negative if s.positive):
        with ctx.workprec(PRECISION):
            box = {x: arb(a).union(arb(b)) for x, (a, b) in state.box.items()}
        if lost := implied.not_positive(box):
            withdrawn = Claim(_cause=Cause("lost_by_rule", species=lost))
            stable = withdrawn if found.globally_stable.answer else found.globally_stable
            return replace(found, persistent=withdrawn, globally_stable=stable, not_covered=())
    return found
