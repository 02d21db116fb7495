"""The positive steady states as formulas: the best of a few orders of elimination, verified."""

from collections.abc import Collection, Container

from ....algebra.effort import Effort
from ....crn.kinetics import Kinetics
from ....crn.parametrization import Parametrization
from ...verifier.parametrization import check_parametrization
from .attempts import Attempt, attempts
from .readable import ReadableFormulas


def parametrize(
    kinetics: Kinetics,
    effort: Effort,
    absent: Collection[str] = (),
    taken: Container[str] = (),
) -> Parametrization | None:
    """Return the steady states at which the `absent` variables are zero and the others positive.

    None if the laws cannot be read, or the effort allows no start. No subexpression is named
    by an id that is `taken`.
    """
    for attempt in sorted(attempts(kinetics, absent, effort), key=lambda attempt: attempt.flaws):
        result = _parametrization(attempt, taken)
        variables = list(attempt.equations.rows)
        weights = {
            x: {variables[i]: n for i, n in form.items()}
            for x, form in zip(variables, attempt.elimination.weights, strict=True)
        }
        if check_parametrization(kinetics, result, weights):
            return result
    return None


def _parametrization(attempt: Attempt, taken: Container[str]) -> Parametrization:
    equations, elimination = attempt
    kinetics, names = equations.kinetics, equations.names
    remaining = [list(equations.rows)[i] for i in elimination.remaining]
    shown = ReadableFormulas(
        names,
        names.variables,
        {x: equations.rows[x] for x in remaining},
        kinetics.symbols,
        lambda id: id in taken or id in equations.rows or id in kinetics.symbols,
    )
    positive = elimination.steps.positive if elimination.steps else ()
    return Parametrization(
        variables=tuple(names.variables),
        free=tuple(filter(names.is_unsolved, names.variables)),
        formulas=tuple(shown.formulas),
        parameters=dict(sorted(shown.parameters.items())),
        constants=shown.constants,
        conditions=shown.others,
        positive=tuple(x for x in names.variables if x in positive),
        assumptions=attempt.assumptions(),
        is_defined=equations.is_defined,
        is_empty=elimination.is_empty,
        is_finished=elimination.is_finished,
    )
