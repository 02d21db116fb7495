"""What the theorems give for the reduced model, through any realization that it has."""

from dataclasses import dataclass

from ...algebra.effort import Effort
from ...crn.claims import SteadyStateClaim
from ...crn.conservation import CompatibilityClass
from ...crn.kinetics import Kinetics
from ...crn.model import Model
from ...crn.results import Realization, Verdict
from ..equations.positive_factors import doubtful_factors
from ..realizations.claim_scope import kinetic_class
from ..realizations.low_deficiency import Decision
from ..realizations.theorems import model_guarantee
from ..realizations.up_to.best import best_up_to
from ..structure.as_written import as_written


@dataclass(frozen=True)
class Guarantee:
    claim: SteadyStateClaim
    for_all_values: bool
    """Whether the theorem's hypotheses hold at all positive parameter values."""
    realization: Realization


def best_guarantee(model: Model, effort: Effort) -> Guarantee | None:
    """The claim of the strongest theorem that applies, also after scaling or a change of time."""
    known: tuple[Verdict, ...] = ()
    plain = None
    if model.system is not None:
        decision = Decision(model.system, as_written(model))
        known = decision.verdicts
        plain = _guarantee(model, decision.weakly_reversible)
        if plain and plain.claim.locally_stable:
            return plain
    found = filter(None, [plain, _guarantee(model, best_up_to(model, effort, known))])
    return max(found, key=_strength, default=None)


def guaranteed_states(
    guarantee: Guarantee, kinetics: Kinetics, own_class: CompatibilityClass
) -> int:
    """How many positive steady states the theorem puts in the model's own class."""
    if doubtful_factors(kinetics):
        return 0  # The laws as they are written may be undefined at the theorem's state.
    if guarantee.realization.network.rank + len(own_class.laws) < len(kinetics.variables):
        # A sum with irrational weights is conserved too, though it is not among the laws.
        own_class = kinetic_class(kinetics, guarantee.realization)
    return guarantee.claim.at_least if own_class.has_positive_point else 0


def _guarantee(model: Model, verdict: Verdict | None) -> Guarantee | None:
    realization = verdict.realization if verdict else None
    if realization is None or (claim := model_guarantee(model, realization)) is None:
        return None
    return Guarantee(claim, claim.for_all_values, realization)


def _strength(guarantee: Guarantee) -> tuple[bool, bool, bool]:
    claim = guarantee.claim
    return claim.at_most is not None, bool(claim.locally_stable), guarantee.for_all_values
