"""Eliminate in several orders, since the first may leave equations that another solves."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from flint import fmpq

from ....algebra.effort import Effort
from ....algebra.faults import Fault
from ....crn.errors import LimitError
from ....crn.formula import Formula
from ....crn.kinetics import Kinetics
from ....crn.time_limit import OutOfTimeError
from ...equations.parameter_range import UnreadableError
from .elimination import Elimination, Strategy, eliminate_variables
from .equations import SymbolicEquations
from .readable import written_out
from .subexpressions import Sum

MAX_STEPS = 30_000_000
"""The most that an attempt takes, whatever the effort allows. It also bounds the memory."""

_FIRST_SHARE, _LATER_SHARE = 0.6, 0.3
"""The part of the remaining steps that the first attempt gets, and each later one."""

_MAX_KEPT, _NEARLY_SOLVED = 8, 3
"""So many variables are tried in turn as the last to solve for, if so few equations remain."""


class Attempt(NamedTuple):
    equations: SymbolicEquations
    elimination: Elimination

    @property
    def nonzero(self) -> list[Sum]:
        """The differences of constants that were divided by. None is zero at the current values."""
        return self.elimination.steps.assumed_nonzero if self.elimination.steps else []

    @property
    def flaws(self) -> tuple[int, int, int]:
        """The numbers of equations that remain, of divisors, and of formulas that subtract."""
        found = self.elimination
        if found.is_empty:
            return 0, len(self.nonzero), 0
        return (
            len(found.remaining),
            len(self.nonzero),
            len(found.steps.positive) if found.steps else 0,
        )

    def assumptions(self) -> tuple[Formula, ...]:
        """Return the statements about parameters that the result rests on."""
        names, symbols = self.equations.names, self.equations.kinetics.symbols
        statements = list(self.equations.assumptions)
        for total in self.nonzero:
            sides = ({y: s * n for y, n in total.items() if s * n > 0} for s in (fmpq(1), fmpq(-1)))
            statements.append(("neq", *(written_out(side, names, symbols) for side in sides)))
        return tuple(dict.fromkeys(statements))


def attempts(
    kinetics: Kinetics, absent: Collection[str], effort: Effort, *, with_totals: bool = False
) -> Iterator[Attempt]:
    """Yield the result of one strategy after another, until one has no flaw."""
    strategies = [Strategy(), Strategy(may_hide=False), Strategy(as_network=False)]
    for tried, strategy in enumerate(strategies):
        share = (_LATER_SHARE if tried else _FIRST_SHARE) * min(effort.steps_left, MAX_STEPS)
        budget = Effort(int(share), within=effort)
        try:
            equations = SymbolicEquations(kinetics, absent, budget)
            rows = [*equations.rows.values(), *(equations.totals() if with_totals else ())]
            attempt = Attempt(equations, eliminate_variables(rows, equations, strategy, budget))
        except OutOfTimeError:
            raise
        except (UnreadableError, LimitError, Fault):
            effort.ran_out |= budget.ran_out and not tried
            return
        effort.ran_out |= budget.ran_out and not tried
        yield attempt
        if not any(attempt.flaws):
            return
        if not tried and attempt.flaws[0] <= _NEARLY_SOLVED:
            solved = [x for x in reversed(equations.names.definitions) if x in equations.rows]
            strategies += [Strategy(kept=[x]) for x in solved[:_MAX_KEPT]]
