"""The positive steady states as formulas: the best of a few orders of elimination, verified."""

from collections.abc import Collection, Container, Iterator

from ....algebra.effort import Effort
from ....algebra.faults import Fault
from ....crn.errors import LimitError
from ....crn.kinetics import Kinetics
from ....crn.parametrization import Parametrization
from ....crn.time_limit import OutOfTimeError
from ...equations.parameter_range import UnreadableError
from ...verifier.parametrization import check_parametrization
from .elimination import Elimination, Strategy, eliminate_variables
from .equations import SymbolicEquations
from .readable import ReadableFormulas

MAX_STEPS = 30_000_000
"""The most that the formulas take, whatever the effort allows. It also bounds the memory."""

_FIRST_SHARE, _LATER_SHARE = 0.6, 0.3
"""The part of the remaining steps that the first attempt gets, and each later one."""

_MAX_KEPT, _NEARLY_SOLVED = 8, 3
"""So many variables are tried in turn as the last to solve for, if so few equations remain."""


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
    found = sorted(attempts(kinetics, absent, effort), key=lambda attempt: _flaws(*attempt))
    for equations, elimination in found:
        result = _parametrization(equations, elimination, taken)
        variables = list(equations.rows)
        weights = {
            x: {variables[i]: n for i, n in form.items()}
            for x, form in zip(variables, elimination.weights, strict=True)
        }
        if check_parametrization(kinetics, result, weights):
            return result
    return None


def attempts(
    kinetics: Kinetics, absent: Collection[str], effort: Effort
) -> Iterator[tuple[SymbolicEquations, Elimination]]:
    """Yield the results of one strategy after another, until one has no flaw."""
    strategies = [Strategy(), Strategy(may_hide=False), Strategy(as_network=False)]
    for tried, strategy in enumerate(strategies):
        share = (_LATER_SHARE if tried else _FIRST_SHARE) * min(effort.steps_left, MAX_STEPS)
        budget = Effort(int(share), within=effort)
        try:
            equations = SymbolicEquations(kinetics, absent, budget)
            rows, names = list(equations.rows.values()), equations.names
            elimination = eliminate_variables(rows, names, strategy, budget)
        except OutOfTimeError:
            raise
        except (UnreadableError, LimitError, Fault):
            effort.ran_out |= budget.ran_out
            return
        effort.ran_out |= budget.ran_out and not tried
        yield equations, elimination
        if elimination.is_empty or not any(_flaws(equations, elimination)):
            return
        if not tried and len(elimination.remaining) <= _NEARLY_SOLVED:
            solved = [x for x in reversed(names.definitions) if x in names.bits]
            strategies += [Strategy(kept=[x]) for x in solved[:_MAX_KEPT]]


def _flaws(equations: SymbolicEquations, elimination: Elimination) -> tuple[int, int]:
    """Count the equations that remain, and the formulas that subtract."""
    if elimination.is_empty:
        return -1, 0
    return len(elimination.remaining), len(elimination.steps.positive) if elimination.steps else 0


def _parametrization(
    equations: SymbolicEquations, elimination: Elimination, taken: Container[str]
) -> Parametrization:
    kinetics, names = equations.kinetics, equations.names
    remaining = [list(equations.rows)[i] for i in elimination.remaining]
    shown = ReadableFormulas(
        names,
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
        assumptions=equations.assumptions,
        is_defined=equations.is_defined,
        is_empty=elimination.is_empty,
        is_finished=elimination.is_finished,
    )
