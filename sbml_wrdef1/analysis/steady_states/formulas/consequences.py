"""The formulas of a model whose steady states are counted, and the robust amounts in them."""

from flint import arb, ctx

from ....algebra.effort import Effort
from ....algebra.functions import PRECISION
from ....crn.formula import ids_in
from ....crn.limits import MAX_FORMULA_SIZE
from ....crn.parametrization import Parametrization, SteadyStateFormulas
from ....crn.steady_states import SteadyStateAnalysis
from ....crn.time_limit import OutOfTimeError
from ...verifier.parametrization import check_states, values_at
from .parametrize import parametrize

STEPS = 3_000_000
"""What `--formulas` may take, before the user's `--effort`."""


def steady_state_formulas(found: SteadyStateAnalysis, effort: Effort) -> SteadyStateFormulas:
    """Return the formulas, once the states that were found are seen to be among their points."""
    model, budget = found.model, effort.budget(STEPS)
    if model.kinetics is None or found.obstacles:
        return SteadyStateFormulas(None, "time" if found.out_of_time else "laws")
    try:
        result = parametrize(model.kinetics, budget, taken=model.quantities)
        if result is None:
            return SteadyStateFormulas(None, "steps" if budget.ran_out else "laws")
        formulas = [formula for _, formula in (*result.formulas, *result.conditions.items())]
        if sum(1 for formula in formulas for _ in ids_in(formula)) > MAX_FORMULA_SIZE:
            return SteadyStateFormulas(None, "size")
        check_states(model.kinetics, result, [state.box for state in found.positive_states])
        has_values = found.laws and not (
            found.is_generic or found.totals_in_laws or result.is_empty
        )
        robust = _robust_amounts(result) if has_values else {}
    except OutOfTimeError:
        return SteadyStateFormulas(None, "time")
    if result.is_finished or result.is_empty:
        return SteadyStateFormulas(result, None, robust)
    return SteadyStateFormulas(result, "steps" if budget.ran_out else "size", robust)


def _robust_amounts(found: Parametrization) -> dict[str, float]:
    """Return the value of each variable whose formula reads no free one, if that is positive."""
    with ctx.workprec(PRECISION):
        values = values_at(found, {})
    return {x: float(arb(values[x])) for x in found.variables if x in values and values[x] > 0}
