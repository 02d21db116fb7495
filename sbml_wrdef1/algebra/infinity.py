"""INF as a divisor or in a comparison, where simulators give it a finite meaning."""

from collections.abc import Sequence
from itertools import pairwise
from math import inf

from flint import fmpq

from ..crn.formula import Formula
from .faults import Fault
from .functions import RELATIONS
from .operations import Algebra
from .polynomials import Polynomial, by_monomial, number
from .stand_ins import Cause, names_in


def infinite(algebra: Algebra, value: float = inf, id: str | None = None) -> Polynomial:
    """Return the stand-in for INF as a number, or for a quantity whose value is INF or -INF."""
    if id is None:
        part = algebra.parts.stand_in("infinity", [], Cause("undefined-value", "uses", "INF"))
    else:
        part = algebra.parts.stand_in(f"value of {id}", [], Cause("missing-value", "reads", id))
    algebra.parts.infinite[next(names_in([part]))] = id, value
    return part


def infinite_value(algebra: Algebra, polynomial: Polynomial) -> float | None:
    """Return INF or -INF if the polynomial is that wherever the variables are positive."""
    parts, signs = algebra.parts, set()
    if not has_infinity(algebra, [polynomial]):
        return None
    for monomial, coefficient in by_monomial(polynomial).items():
        own = [(name, n) for name, n in monomial if name in parts]
        if any(name not in parts.infinite or n < 0 or not isinstance(n, int) for name, n in own):
            return None
        if own:
            value = algebra.constants.value(coefficient)
            if not value:
                return None
            flips = sum(int(n) for name, n in own if parts.infinite[name][1] < 0)
            signs.add((value > 0) == (flips % 2 == 0))
    return None if len(signs) > 1 else inf if True in signs else -inf


def has_infinity(algebra: Algebra, polynomials: Sequence[Polynomial]) -> bool:
    found = algebra.parts.infinite
    return bool(found) and any(name in found for name in names_in(polynomials))


def is_infinite_divisor(algebra: Algebra, polynomial: Polynomial) -> bool:
    """Tell whether dividing by this gives 0. If so, the equations now rest on that."""
    if infinite_value(algebra, polynomial) is None:
        return False
    _rely_on(algebra, [polynomial])
    return True


def check_product(algebra: Algebra, factors: Sequence[Polynomial]) -> None:
    """Raise `Fault` for 0·INF, which INF/INF also comes to."""
    if has_infinity(algebra, factors) and not all(factors):
        raise Fault("undefined-value", "multiplies INF by zero, or divides it by INF")


def check_sum(algebra: Algebra, summands: Sequence[Polynomial], total: Polynomial) -> None:
    """Raise `Fault` for INF − INF."""
    cancelled = {
        term: n for summand in summands for term, n in summand.items() if term not in total
    }
    if has_infinity(algebra, [cancelled]):
        raise Fault("undefined-value", "subtracts INF from INF")


def compare(algebra: Algebra, operator: str, sides: Sequence[Polynomial]) -> Polynomial | None:
    """Return the truth of a comparison in which each step has an infinite side; else None."""
    if operator not in RELATIONS or not has_infinity(algebra, sides):
        return None
    values = [infinite_value(algebra, side) for side in sides]
    for side, value in zip(sides, values, strict=True):
        if value is None and not algebra.parts.infinite.keys().isdisjoint(
            algebra.parts.within(names_in([side]), set())
        ):
            return None
    if (None, None) in pairwise(values):
        return None
    _rely_on(algebra, sides)
    return number(fmpq(int(all(RELATIONS[operator](x or 0, y or 0) for x, y in pairwise(values)))))


def _rely_on(algebra: Algebra, polynomials: Sequence[Polynomial]) -> None:
    for name in dict.fromkeys(names_in(polynomials)):
        id, value = algebra.parts.infinite.get(name, (None, inf))
        if id is not None:
            infinity: Formula = ("infinity",) if value > 0 else ("minus", ("infinity",))
            algebra.parts.relied_on.add(id)
            algebra.preconditions.use_statement(("eq", id, infinity))
