"""The theorems that tell the number of positive steady states from a realization, or from a no."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ...crn.claims import Hypothesis, Permanence, SteadyStateClaim
from ...crn.model import Model
from ...crn.results import Network, Realization, Verdict
from ..equations.positive_factors import doubtful_factors
from .claim_scope import in_scope
from .net_vector_bounds import has_long_exponent

HYPOTHESES: dict[Hypothesis, Callable[[Realization], bool]] = {
    "weakly-reversible": lambda r: r.network.weakly_reversible,
    "deficiency-zero": lambda r: r.network.deficiency == 0,
    "exactly-complex-balanced": lambda r: r.balance is not None and r.balance.residual is None,
    "class-deficiencies-at-most-one": lambda r: all(d <= 1 for d in r.network.class_deficiencies),
    "class-deficiencies-add-up": lambda r: (
        sum(r.network.class_deficiencies) == r.network.deficiency
    ),
}

THEOREMS = (
    SteadyStateClaim(
        "deficiency-zero",
        ("weakly-reversible", "deficiency-zero"),
        at_least=1,
        at_most=1,
        locally_stable=True,
    ),
    SteadyStateClaim(
        "horn-jackson",
        ("weakly-reversible", "exactly-complex-balanced"),
        at_least=1,
        at_most=1,
        locally_stable=True,
    ),
    SteadyStateClaim(
        "deficiency-one",
        ("weakly-reversible", "class-deficiencies-at-most-one", "class-deficiencies-add-up"),
        at_least=1,
        at_most=1,
    ),
    SteadyStateClaim("boros", ("weakly-reversible",), at_least=1, at_most=None),
)
"""The theorems about a mass-action system, the strongest first."""

# At a positive steady state x, the monomials x^Y would be a positive vector in ker W.
_NO_STEADY_STATE = SteadyStateClaim(
    "no-positive-kernel", ("no-positive-kernel",), at_least=0, at_most=0
)


def guarantee(realization: Realization) -> SteadyStateClaim | None:
    """Return the strongest theorem whose hypotheses all hold for this mass-action system."""
    for claim in THEOREMS:
        if all(HYPOTHESES[name](realization) for name in claim.hypotheses):
            return claim
    return None


def steady_state_claim(model: Model, verdicts: Sequence[Verdict]) -> SteadyStateClaim | None:
    """Return what follows for the model from its verdicts, which come strongest first."""
    if any(v.reason and v.reason.kind == "no-positive-kernel" for v in verdicts):
        return in_scope(_NO_STEADY_STATE, model)
    realization = next((v.realization for v in verdicts if v.realization), None)
    return model_guarantee(model, realization) if realization else None


def model_guarantee(model: Model, realization: Realization) -> SteadyStateClaim | None:
    """Return what the theorems say about a model with this realization, and in which scope."""
    claim = None if _has_rounded_exponent(model, realization) else guarantee(realization)
    if claim and claim.at_most is None:
        from .balance_checks import is_complex_balanced

        if is_complex_balanced(model, realization):
            claim = next(known for known in THEOREMS if known.theorem == "horn-jackson")
    if claim is None:
        return None
    always = realization.holds is not None and realization.holds.scope == "always"
    claim = replace(
        claim,
        # Complex balance is a property of the values, and not of the network.
        for_all_values=always and claim.theorem != "horn-jackson",
        permanence=_permanence(model, realization.network, bool(claim.locally_stable)),
    )
    return in_scope(claim, model, realization)


def _permanence(model: Model, network: Network, is_balanced: bool) -> Permanence | None:
    """Return the first case in which a weakly reversible system is proved to be permanent.

    Scaling keeps the network, and a change of time keeps each run that stays in a compact set.
    """
    if model.kinetics and doubtful_factors(model.kinetics):
        return None
    if len(network.linkage_classes) == 1:
        return "one-class"
    powers = [power for y in network.complexes for power in y]
    if not all(isinstance(n, int) and n > 0 for _, n in powers):
        return None
    if len({x for x, _ in powers}) <= 2:
        return "two-species"
    return "rank-three" if is_balanced and network.rank <= 3 else None


def _has_rounded_exponent(model: Model, realization: Realization) -> bool:
    """Return whether rounding may have parted equal complexes, such as (x^π)³ and x^(3π)."""
    if not has_long_exponent(realization.network.complexes):
        return False
    return model.kinetics is None or any(s.rounded for s in model.kinetics.symbols.values())
