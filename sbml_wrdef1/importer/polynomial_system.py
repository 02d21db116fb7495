"""The equations of a model multiplied out, or all that stands in the way."""

from collections import Counter
from typing import NamedTuple

from flint import fmpq

from ..algebra.decimals import bounded
from ..algebra.faults import Fault
from ..algebra.linear import rank
from ..algebra.polynomials import expansion_effort
from ..crn.formula import ids_in
from ..crn.model import Obstacle
from ..crn.system import System, make_system
from ..crn.time_limit import check_time_limit
from .declarations import Declarations
from .expansion.dynamics import Dynamics, derive
from .expansion.reduction import Reduction, reduce
from .obstacles import no_dynamics, oversized, rate_obstacles, structural_obstacles

_MAX_INLINED_LETTERS = 60
_ROUNDING = fmpq(1, 10**10)


class Equations(NamedTuple):
    dynamics: Dynamics
    reduction: Reduction
    system: System | None
    obstacles: list[Obstacle]
    has_all_rates: bool


def expanded_equations(model: Declarations, reduced: bool) -> Equations:
    """Return the equations multiplied out.

    A constant that an assignment rule sets stays one symbol, unless that hides a cancellation.
    """
    first = _equations(model, reduced, names_rules=not model.whole_differences)
    if not _may_hide_cancellation(first):
        return first
    inlined = _equations(model, reduced, names_rules=False)
    if first.system:
        is_better = inlined.system is not None and not _loses_nothing(first.system, inlined.system)
    else:
        is_better = _is_polynomial_between_events(inlined) > _is_polynomial_between_events(first)
    return inlined if is_better else first


def _is_polynomial_between_events(equations: Equations) -> bool:
    return all(obstacle.kind == "events" for obstacle in equations.obstacles)


def _may_hide_cancellation(named: Equations) -> bool:
    """Tell whether a rule's symbol is in a function or a rounding, where values do not cancel."""
    algebra = named.dynamics.algebra
    rules = {name for name, symbol in algebra.constants.symbols.items() if symbol.is_rule}
    if not rules:
        return False
    if named.system:
        symbols = algebra.constants.symbols
        if algebra.constants.radicals and any(symbols[rule].rounded for rule in rules):
            return True
        rounded = (s.formula for s in symbols.values() if s.rounded and not s.expansion)
        formulas = (*named.system.preconditions, *filter(None, rounded))
        return any(id in rules for formula in formulas for id in ids_in(formula))
    functions = [part for part in algebra.parts.values() if part.denominator is None]
    uses = Counter(part.operator for part in functions)
    terms = (t for part in functions if uses[part.operator] > 1 for a in part.arguments for t in a)
    return any(name in rules for _, product in terms for name, _ in product)


def _loses_nothing(named: System, inlined: System) -> bool:
    """Tell whether both have the same W, up to the last digits if inlined formulas are long."""
    ours, theirs = named.net_vectors, inlined.net_vectors
    if max(map(len, inlined.symbols), default=0) <= _MAX_INLINED_LETTERS:
        return ours == theirs and (bool(inlined.preconditions) or not named.preconditions)
    return ours == theirs or (
        {y: set(w) for y, w in ours.items()} == {y: set(w) for y, w in theirs.items()}
        and all(abs(n / theirs[y][x] - 1) < _ROUNDING for y in ours for x, n in ours[y].items())
        and rank([*ours.values()]) == rank([*theirs.values()])
    )


def _equations(model: Declarations, reduced: bool, names_rules: bool) -> Equations:
    obstacles = list(structural_obstacles(model))
    dynamics = system = None
    variables, effort = model.variables, expansion_effort()
    reduction = Reduction(variables)
    try:
        if reduced:
            dynamics, reduction = reduce(model, effort, names_rules)
        else:
            dynamics = derive(model, variables, variables, effort, names_rules)
        obstacles += rate_obstacles(model, dynamics)
        if not obstacles and reduction.kept:
            system = _system(dynamics, reduction)
        if not reduction.kept or (system and not system.net_vectors):
            system = None
            obstacles.append(no_dynamics(model, reduction))
    except Fault as fault:
        dynamics = dynamics or derive(model, variables, (), expansion_effort())
        return Equations(dynamics, reduction, system, [*obstacles, oversized(fault)], False)
    return Equations(dynamics, reduction, system, obstacles, True)


def _system(dynamics: Dynamics, reduction: Reduction) -> System:
    """Raises `Fault` if an entry of W has too many digits."""
    constants = dynamics.algebra.constants
    for row in dynamics.terms.values():
        for coefficient in row.values():
            if len(coefficient) > 16:
                constants.value(coefficient)
    preconditions = dynamics.algebra.preconditions.statements()
    check_time_limit()
    system = make_system(reduction.kept, dynamics.terms, constants.symbols, preconditions)
    for net_vector in system.net_vectors.values():
        for entry in net_vector.values():
            bounded(entry)
    return system
