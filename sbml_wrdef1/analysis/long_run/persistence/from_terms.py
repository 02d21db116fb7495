"""What follows from the terms of the equations, over the range of values that they stand for."""

from collections.abc import Iterator

from flint import fmpq

from ....algebra.effort import Effort
from ....algebra.linear import ONE, primitive, rank
from ....crn.causes import Cause
from ....crn.complexes import Vector
from ....crn.parameters import evaluate
from ....crn.persistence import Ceiling
from ....crn.sign_proofs import PositiveTerms
from ....crn.steady_states import SteadyStateAnalysis
from ...equations.positive_factors import doubtful_factors
from ...steady_states.permanence import Runs
from ...verifier.boundary import has_attracting_saddles
from .convergence import convergence
from .findings import Finding, states_at_most
from .invasion import invading_siphon


def findings(runs: Runs, states: SteadyStateAnalysis, effort: Effort) -> Iterator[Finding]:
    """Yield each answer as it is proved, so that a limit loses none."""
    terms, always = runs.terms, runs.terms.all_values
    if runs.is_bounded:
        ceilings = [step for step in runs.confinement.steps if isinstance(step, Ceiling)]
        cause = Cause("ceilings", falls=any(ceiling.degrees for ceiling in ceilings))
        yield Finding("bounded", True, cause, always)
    balanced = states.claim if states.claim and states.claim.locally_stable else None
    if runs.is_bounded and runs.keeps_bounded_runs_positive:
        cause = Cause("no_critical_siphon", with_floors=bool(runs.region.present))
        yield Finding("persistent", True, cause, always)
        yield from _settling(terms, states, effort)
    elif runs.has_floors:
        yield Finding("persistent", True, Cause("floors"), always)
    if balanced and runs.keeps_bounded_runs_positive and not doubtful_factors(terms.kinetics):
        both = always and balanced.for_all_values
        if both or not states.is_generic:
            yield Finding("persistent", True, Cause("no_critical_siphon", with_floors=False), both)
            yield Finding("globally_stable", True, Cause("balanced_and_persistent"), both)
    is_permanent = runs.is_bounded and runs.keeps_bounded_runs_positive
    if not is_permanent and not runs.has_floors and (drain := runs.draining):
        cause = Cause(
            "drains",
            weights=_today(drain.weights, terms),
            species=drain.species,
            may_cross=not runs.is_regular,
            may_blow_up=runs.may_blow_up,
        )
        yield Finding("persistent", False, cause, always)
    if not runs.is_bounded and (weights := runs.growing):
        yield Finding("bounded", False, Cause("grows", weights=_today(weights, terms)), always)
        yield Finding("globally_stable", False, Cause("no_run_is_bounded"), always)


def at_current_values(runs: Runs, states: SteadyStateAnalysis, effort: Effort) -> Iterator[Finding]:
    """Yield what the rates of invasion show, for terms that have the current values."""
    if runs.is_bounded and (species := invading_siphon(runs, effort)):
        yield Finding("persistent", True, Cause("invades", species=species))
        yield from _settling(runs.terms, states, effort)
    variables = runs.terms.kinetics.variables
    for order in (variables, variables[::-1]) if len(variables) == 3 else ():
        if has_attracting_saddles(runs.terms, order):
            yield Finding("persistent", False, Cause("attracting_saddles", order=order))


def _settling(
    terms: PositiveTerms, states: SteadyStateAnalysis, effort: Effort
) -> Iterator[Finding]:
    """Yield global stability, if it follows for a bounded and persistent system."""
    claim, signs = states.claim, states.uniqueness
    always = signs.at_most_one_for_all_values and not signs.region
    is_unique = always and not states.search.negative
    if not is_unique and states_at_most(states) == 1:
        always = claim is not None and claim.at_most == 1 and claim.for_all_values
        # The count is for the model's class, which special values can make narrower.
        dimension = rank([term.net_vector for term in terms.terms])
        is_same = dimension + len(states.laws) == len(states.variables)
        is_unique = is_same and (always or not states.is_generic)
    if is_unique and not doubtful_factors(terms.kinetics) and (cause := convergence(terms, effort)):
        yield Finding("globally_stable", True, cause, always and terms.all_values)


def _today(weights: Vector, terms: PositiveTerms) -> Vector:
    """Return the weights on the amounts at the current values, where the terms scale some rows."""
    kinetics = terms.kinetics

    def scale(x: str) -> fmpq:
        return abs(evaluate({terms.scales.get(x, ()): ONE}, kinetics.symbols))

    return primitive({x: weights[x] * scale(x) for x in kinetics.variables if x in weights})
