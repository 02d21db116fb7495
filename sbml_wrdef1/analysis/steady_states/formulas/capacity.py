"""Prove "none" or "at most one" for all values, by eliminating with the totals as parameters.

If every variable gets a formula, or is the only positive root of an equation in those that have
one, a class has at most one positive steady state. Descartes' rule of signs bounds the roots.
"""

from collections.abc import Sequence
from itertools import pairwise, product
from typing import Literal, NamedTuple

from ....algebra.effort import Effort
from ....algebra.multivariate import Multivariate, coefficients
from ....crn.errors import LimitError
from ....crn.formula import Formula
from ....crn.kinetics import Kinetics
from ....crn.time_limit import OutOfTimeError
from .attempts import Attempt, attempts
from .polynomial_steps import PolynomialSteps

MAX_VARIABLES = 60
"""The equations of a larger model hardly ever reduce to one unknown."""

_MAX_UNKNOWN_SIGNS = 2
"""With more coefficients of unknown sign, some choice of them has two changes of sign."""


class Bound(NamedTuple):
    """What holds for all totals, and all values of the same signs that meet the conditions."""

    answer: Literal["none", "at-most-one"]
    conditions: tuple[Formula, ...]


def bound_by_elimination(kinetics: Kinetics, effort: Effort) -> Bound | None:
    """Return the bound that some order of elimination proves, with the fewest conditions."""
    bounds = []
    if len(kinetics.variables) <= MAX_VARIABLES:
        try:
            for attempt in attempts(kinetics, (), effort, with_totals=True):
                is_empty = attempt.elimination.is_empty
                if is_empty or _is_determined(attempt, effort):
                    bounds.append(
                        Bound("none" if is_empty else "at-most-one", attempt.assumptions())
                    )
                    if not attempt.nonzero:
                        break
        except OutOfTimeError:
            raise
        except LimitError:
            pass
    return min(bounds, key=lambda bound: len(bound.conditions), default=None)


def _is_determined(attempt: Attempt, effort: Effort) -> bool:
    """Tell whether the equations leave each free variable one positive value at most."""
    names, steps = attempt.equations.names, attempt.elimination.steps
    free = names.reads_any(names.variables)
    while free and steps:
        before = free
        for factors in steps.equations.values():
            unknowns = {i for factor in factors for i in factor.degrees if i in steps.unknowns}
            unknowns = {i for i in unknowns if names.bits[steps.unknowns[i]] & free}
            if len(unknowns) == 1 and not any(steps.inside_functions(f) & free for f in factors):
                [i] = unknowns
                if sum(_most_roots(factor, i, steps, effort) for factor in factors) <= 1:
                    free &= ~names.bits[steps.unknowns[i]]
        if free == before:
            break
    return not free


def _most_roots(polynomial: Multivariate, x: int, steps: PolynomialSteps, effort: Effort) -> int:
    """Bound the positive roots in one variable, whatever the others are. 2 stands for more too."""
    signs = [steps.sign(c) for c in coefficients(polynomial, x, effort) if c.terms]
    if not any(signs) or signs.count(0) > _MAX_UNKNOWN_SIGNS:
        return 2
    return max(map(_sign_changes, product(*[[sign] if sign else [1, -1] for sign in signs])))


def _sign_changes(signs: Sequence[int]) -> int:
    return sum(a != b for a, b in pairwise(signs))
