"""Why a simulator's steady-state solver may go wrong on a realized model, and what works then."""

from flint import fmpq

from ....algebra.linear import rank
from ....crn.model import Model
from ....crn.parameters import evaluate
from ....crn.results import Realization
from .equivalence import needs_rate_rule

_INTEGRATE = (
    "Use a long time course instead: in libRoadRunner (Tellurium), call simulate() until nothing "
    "changes, and not steadyState(); in COPASI's steady-state task, turn Use Newton off and Use "
    "Integration on."
)


def groups_advice(model: Model, realization: Realization) -> str | None:
    """Return a warning for a file with groups, or None if leaving them out would not help."""
    if not _has_conservation_law(model, realization) or _hides_a_law(model, realization):
        return None
    return (
        "This model has a conservation law, and libRoadRunner (Tellurium) finds no steady state of "
        "such a model in a file that uses the SBML package groups. For steadyState(), write it "
        "with --no-groups (groups=False in Python). Reaction names and notes still give the "
        "linkage classes."
    )


def solver_advice(model: Model, realization: Realization) -> str | None:
    """Return why a solver may find another steady state here than in the source, if it may."""
    if _hides_a_law(model, realization):
        return (
            "The equations have a conservation law that the reactions of this file do not show. A "
            f"steady-state solver may then fail, or find a state with other totals. {_INTEGRATE}"
        )
    if realization.network.weakly_reversible or not model.kinetics:
        return None
    changes = [{x: fmpq(n) for x, n in rate.change.items()} for rate in model.kinetics.rates]
    if rank(changes) > realization.network.rank:
        return (
            "The source hides a conservation law that this network shows, so a steady-state "
            f"solver may find a state with other totals in the source. {_INTEGRATE}"
        )
    return (
        "The network is not weakly reversible, so species may run out. If they do, a steady-state "
        "solver may fail, or pick another state than for the source, by the mere order of the "
        f"reactions. {_INTEGRATE}"
    )


def _has_conservation_law(model: Model, realization: Realization) -> bool:
    return realization.network.rank < len(realization.system_in(model).variables)


def _hides_a_law(model: Model, realization: Realization) -> bool:
    """Tell whether the equations conserve a sum that a simulator cannot read off the reactions."""
    network, scaling = realization.network, realization.scaling
    if scaling and _has_conservation_law(model, realization):
        ids = {*scaling.factors, *(scaling.formulas or ())}
        if any(needs_rate_rule(scaling, x) for x in ids):
            return True
    if realization.translation:
        assert model.kinetics
        symbols, rows = model.kinetics.symbols, (model.kinetics.terms or {}).values()
        vectors = [{x: n for x, c in row.items() if (n := evaluate(c, symbols))} for row in rows]
        return rank(vectors) < network.rank
    # The reactions of a weakly reversible network span the same space as its net vectors.
    if network.weakly_reversible:
        return False
    return rank(list(realization.system_in(model).net_vectors.values())) < network.rank
