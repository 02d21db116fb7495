"""One attempt to solve the equations: as a network first, and what is left as polynomials."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ....algebra.effort import Effort
from ....algebra.faults import Fault
from ....algebra.linear import ONE, solve
from ....algebra.tableau import first_basis
from ....crn.complexes import Form, transposed
from ....crn.errors import LimitError
from ....crn.time_limit import OutOfTimeError
from .equations import SymbolicEquations
from .kron_reduction import MAX_ROW, KronReduction
from .polynomial_steps import PolynomialSteps
from .subexpressions import Sum


class Strategy(NamedTuple):
    """The choices that decide which variables are solved for."""

    as_network: bool = True
    may_hide: bool = True
    """Whether Kron reduction may put a variable inside a sum."""
    kept: Collection[str] = ()
    """The variables to solve for last."""


@dataclass(frozen=True)
class Elimination:
    """What is left of the equations. The formulas are in the `Subexpressions`."""

    remaining: Sequence[int]
    """The places of the equations from which all the unsolved ones follow."""
    weights: Sequence[Form]
    """Each equation, with the formulas put in, as a combination of the remaining ones."""
    steps: PolynomialSteps | None
    is_empty: bool
    is_finished: bool


def eliminate_variables(
    rows: Sequence[Sum], equations: SymbolicEquations, strategy: Strategy, effort: Effort
) -> Elimination:
    """Solve as far as most of the effort goes. Raises `LimitError` if it allows no start."""
    names = equations.names
    network = KronReduction(rows, names, effort)
    search = Effort(int(0.8 * effort.steps_left), within=effort)
    network.effort = names.effort = search
    steps, forms, is_finished = None, list[Form](), True
    try:
        if strategy.as_network:
            network.reduce(strategy.kept, may_hide=strategy.may_hide)
        if not network.is_empty and (forms := _short_rows(network, search)):
            sums = [network.as_sum(form) for form in forms]
            steps = PolynomialSteps(sums, equations, search)
            steps.reduce(strategy.kept)
    except OutOfTimeError:
        raise
    except (LimitError, Fault):
        is_finished = False
    effort.ran_out |= search.ran_out
    solved = [forms[k] for k in steps.solved] if steps else []
    remaining, weights = _remaining(network.rows[: len(rows)], solved, rows, effort)
    is_finished &= all(len(row) <= MAX_ROW for row in network.rows)
    return Elimination(
        remaining,
        weights,
        steps,
        network.is_empty or bool(steps and steps.is_empty),
        not remaining or (is_finished and (not steps or steps.is_finished)),
    )


def _short_rows(network: KronReduction, effort: Effort) -> list[Form]:
    """Return the rows that are left and those of their echelon form, each once, shortest first."""
    rows = [row for row in network.rows if row]
    columns = transposed(enumerate(rows))
    numbers = list(columns)
    for k, others in solve(list(columns.values()), [], effort)[0].items():
        rows.append({numbers[k]: -ONE} | {numbers[j]: n for j, n in others.items()})
    return sorted({frozenset(row): row for row in reversed(rows)}.values(), key=len)


def _remaining(
    rows: Sequence[Form], solved: Sequence[Form], given: Sequence[Sum], effort: Effort
) -> tuple[list[int], list[Form]]:
    """Return the rows that make a basis with the solved ones, and each row's weights on them."""
    order = sorted([i for i, row in enumerate(rows) if row], key=lambda i: len(given[i]))
    forms = [*solved, *(rows[i] for i in order)]
    basis = list(first_basis(forms, effort))
    places = {b: order[k - len(solved)] for b, k in enumerate(basis) if k >= len(solved)}
    found = solve([forms[k] for k in basis], rows, effort)[0] if places else {}
    weights = transposed((i, found[b]) for b, i in places.items())
    return sorted(places.values()), [weights.get(len(basis) + i, {}) for i in range(len(rows))]
