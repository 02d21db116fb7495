"""Absolute concentration robustness: a variable that is the same at all positive steady states."""

from collections.abc import Callable, Iterable, Mapping
from random import Random

from flint import fmpq, nmod

from ....algebra.effort import Effort
from ....algebra.elimination import eliminate
from ....algebra.linear import PRIME, residues
from ....crn.sign_proofs import PositiveTerms, SignConditions
from .two_states import TwoStates


def robust_variables(
    terms: PositiveTerms, effort: Effort
) -> tuple[list[int], SignConditions] | None:
    """Return the places of the robust variables with their proof, or None if none is found."""
    if not (candidates := _fixed_to_first_order(terms, effort)):
        return None
    states = TwoStates(terms, [], effort)
    while candidates and (moving := states.differing(candidates)):
        candidates = [i for i in candidates if i not in moving]
    return (candidates, states.conditions) if candidates else None


def _fixed_to_first_order(terms: PositiveTerms, effort: Effort) -> list[int]:
    """Return the variables that are constant along the steady states, at random fluxes.

    A tangent meets all the conditions on two states, so no other variable can be proved robust.
    This only saves work, so residues modulo a prime will do.
    """
    generator = Random(0)

    def draw() -> nmod:
        return nmod(generator.randrange(1, PRIME), PRIME)

    def combination(weighted: Iterable[tuple[nmod, Mapping[int, fmpq]]]) -> dict[int, nmod]:
        total: dict[int, nmod] = {}
        for weight, form in weighted:
            for i, n in form.items():
                total[i] = total.get(i, 0) + weight * n.p / n.q
        return {i: n for i, n in total.items() if n}

    try:
        rows = residues(terms.rows.values())
        fluxes = _random_solution([dict(row) for row in rows], len(terms.terms), draw, effort)
        slopes = [
            combination((n * fluxes[j], terms.terms[j].log_ratio) for j, n in row.items())
            for row in rows
        ]
        slopes += [combination((draw(), form) for form in u.balance) for u in terms.unknowns]
    except ZeroDivisionError:
        return list(range(len(terms.kinetics.variables)))
    tangent = _random_solution(slopes, len(terms.unknowns), draw, effort)
    return [i for i in range(len(terms.kinetics.variables)) if not tangent[i]]


def _random_solution(
    rows: list[dict[int, nmod]], width: int, draw: Callable[[], nmod], effort: Effort
) -> list[nmod]:
    point = [draw() for _ in range(width)]
    for i, row in reversed(eliminate(rows, width, effort).pivots):
        point[i] = sum([n * point[j] for j, n in row.items()], nmod(0, PRIME))
    return point
