"""Split polynomial equations into disjoint cases, each with one equation in one unknown.

An equation a·x = b gives x = b/a where a ≠ 0, and a = b = 0 is a case of its own. When no
unknown occurs linearly, Euclid's algorithm lowers the degree of one, which ends in a
resultant. Its leading coefficients are treated like the pivots a.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import prod

from ....algebra.effort import Effort
from ....algebra.multivariate import (
    Multivariate,
    Solution,
    divides_any,
    factors,
    growth,
    measured,
    pseudo_remainder,
    split_leading,
    substitute,
)
from ....algebra.real_roots import positive_roots, univariate

MAX_ROOTS = 1_000
"""With over two unknowns, resultants are out of reach if Bézout's bound on the roots is higher."""


class TooManyUnknownsError(Exception):
    """No unknown occurs linearly, and they are too many, or more than the equations."""


@dataclass(frozen=True)
class Case:
    """The points with positive unknowns at which some polynomials are zero and others are not."""

    unknowns: frozenset[int]
    unfactored: tuple[Multivariate, ...]
    """Equations that are not yet among `equations`."""
    nonzero: tuple[Multivariate, ...]
    equations: tuple[Multivariate, ...] = ()
    """Irreducible, and all different."""
    solved: tuple[Solution, ...] = ()
    """The unknowns that are gone. Each is given by those after it, and must be positive too."""
    lowered: int | None = None
    """The unknown whose degree Euclid's algorithm lowers."""


def final_cases(start: Case, kept: Collection[int], effort: Effort) -> Iterator[Case]:
    """Yield cases with one equation or none, whose solutions together are those of the start.

    The unknowns that are `kept` are solved for last. Raises `TooManyUnknownsError`, `LimitError`.
    """
    pending = [start]
    while pending:
        case = pending.pop()
        if case.unfactored:
            pending += _factored(case, effort)
        elif choice := _best_pivot(case, kept, effort):
            pending += _solved(case, *choice, effort)
        elif len(case.equations) < 2:
            if not any(divides_any(last, case.nonzero, effort) for last in case.equations):
                yield case
        else:
            pending += _lowered(case, effort)


def _factored(case: Case, effort: Effort) -> list[Case]:
    """Return a case for each factor of an equation, in which the earlier factors are not zero."""
    equation, *others = sorted(case.unfactored, key=lambda p: (not p.sign, p.terms))
    case = replace(case, unfactored=tuple(others))
    if not equation.terms:
        return [case]
    found = [] if equation.sign else factors(equation, effort)
    found = [factor for factor in found if _may_vanish(factor, case, effort)]
    if any(factor.value == known.value for factor in found for known in case.equations):
        return [case]
    # Different irreducible polynomials in the same single unknown have no common root.
    taken = [known.degrees.keys() for known in case.equations if len(known.degrees) == 1]
    found = [factor for factor in found if factor.degrees.keys() not in taken]
    return [
        replace(case, equations=(*case.equations, factor), nonzero=(*case.nonzero, *found[:i]))
        for i, factor in enumerate(found)
    ]


def _may_vanish(factor: Multivariate, case: Case, effort: Effort) -> bool:
    if factor.sign or divides_any(factor, case.nonzero, effort):
        return False
    if len(factor.degrees) == 1 < factor.degree:
        return bool(positive_roots(univariate(factor), effort))
    return True


def _best_pivot(
    case: Case, kept: Collection[int], effort: Effort
) -> tuple[Multivariate, Solution] | None:
    """Return the way to solve for an unknown that is likely to keep the equations smallest."""
    holders: dict[int, list[Multivariate]] = {}
    for equation in case.equations:
        for x in equation.degrees:
            holders.setdefault(x, []).append(equation)

    def cost(choice: tuple[Multivariate, Solution]) -> tuple[int, ...]:
        x, numerator, pivot = choice[1]
        if numerator.sign * pivot.sign < 0:
            return (-1,)
        splits = numerator.sign == pivot.sign == 0
        return x in kept, splits, *growth(*choice, holders[x])

    choices = [
        (equation, solution)
        for equation in case.equations
        for solution in equation.solutions(effort, case.unknowns)
    ]
    return min(choices, key=cost, default=None)


def _solved(case: Case, equation: Multivariate, solution: Solution, effort: Effort) -> list[Case]:
    x, numerator, pivot = solution
    if numerator.sign * pivot.sign < 0:
        return []
    others = tuple(other for other in case.equations if other is not equation)
    cases = []
    if pivot.sign == numerator.sign == 0:
        cases.append(replace(case, equations=others, unfactored=(pivot, numerator)))
    nonzero = [substitute(polynomial, solution, effort) for polynomial in case.nonzero]
    if all(polynomial.terms for polynomial in nonzero):
        untouched = tuple(other for other in others if x not in other.degrees)
        changed = [substitute(other, solution, effort) for other in others if x in other.degrees]
        nonzero = [p for p in (*nonzero, numerator, pivot) if p.terms > 1]
        solved = (*case.solved, solution)
        cases.append(Case(case.unknowns - {x}, tuple(changed), tuple(nonzero), untouched, solved))
    return cases


def _lowered(case: Case, effort: Effort) -> list[Case]:
    """Take one step of Euclid's algorithm. Raises `TooManyUnknownsError`."""
    # An equation that alone has some unknown waits until the others are solved.
    active, waiting = list(case.equations), list[tuple[int, Multivariate]]()
    while active:
        holders = {
            x: sorted([p for p in active if x in p.degrees], key=lambda p: p.degrees[x])
            for x in sorted({x for equation in active for x in equation.degrees})
        }
        lone = next((x for x in holders if len(holders[x]) == 1), None)
        # In two unknowns, Euclid's algorithm gives shorter polynomials than a shear.
        is_plane = len(holders) == 2 and not waiting
        if lone is None or (is_plane and len(holders[_to_lower(case, holders)]) > 1):
            break
        waiting.append((lone, holders[lone][0]))
        active = list(_without(active, holders[lone][0]))
    if not active:
        (one, before_last), (other, last) = waiting[-2:]
        if not before_last.degrees.keys() | last.degrees.keys() <= {one, other}:
            raise TooManyUnknownsError
        return [_sheared(case, one, other, effort=effort)]
    if len(holders) > 2 and prod(p.degree for p in active) > MAX_ROOTS:
        raise TooManyUnknownsError
    x = _to_lower(case, holders)
    divisor, dividend = holders[x][:2]
    leading, tail = split_leading(divisor, x, effort)
    remainder = pseudo_remainder(dividend, divisor, x, effort)
    case = replace(case, lowered=x)
    cases = [replace(case, equations=_without(case.equations, divisor), unfactored=(leading, tail))]
    if not any(divides_any(equation, [leading], effort) for equation in case.equations):
        equations, nonzero = _without(case.equations, dividend), (*case.nonzero, leading)
        cases.append(replace(case, equations=equations, unfactored=(remainder,), nonzero=nonzero))
    return cases


def _to_lower(case: Case, holders: Mapping[int, Sequence[Multivariate]]) -> int:
    """Return the unknown that is being lowered, or else the one with the lowest degrees."""
    if case.lowered is not None and case.lowered in holders:
        return case.lowered
    return min(holders, key=lambda y: [p.degrees[y] for p in holders[y]][:2][::-1])


def _sheared(case: Case, x: int, y: int, *, effort: Effort) -> Case:
    """Take y + λx in place of y in f(y) = g(x, y) = 0. For almost every λ it determines x."""
    ring = case.equations[0].value.context()
    old = measured(ring.gen(y) - (1 + len(case.solved)) * ring.gen(x), effort)
    shear = Solution(y, old, Multivariate(ring.constant(1)))
    equations = tuple(substitute(equation, shear, effort) for equation in case.equations)
    nonzero = (*(substitute(polynomial, shear, effort) for polynomial in case.nonzero), old)
    return Case(case.unknowns, equations, nonzero, (), (*case.solved, shear), x)


def _without(equations: Sequence[Multivariate], one: Multivariate) -> tuple[Multivariate, ...]:
    return tuple(equation for equation in equations if equation is not one)
