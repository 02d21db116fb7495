"""The exact number of positive steady states, by elimination, or by bisection in one variable."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from math import inf

from flint import arb, ctx

from ....algebra.effort import Effort
from ....algebra.faults import Fault
from ....algebra.multivariate import value_at
from ....crn.conservation import CompatibilityClass
from ....crn.errors import LimitError
from ....crn.kinetics import Kinetics
from ....crn.steady_states import Proof
from ..formulas.attempts import attempts
from .linear_elimination import Case, TooManyUnknownsError, final_cases
from .one_variable import isolated_roots
from .points import positive_points
from .polynomial_system import NotAlgebraicError, PolynomialSystem, polynomial_system

MAX_STEPS = 20_000_000
"""The most that a count takes, whatever the effort allows. It also bounds the memory."""

_SAMPLED_TERMS = 200
"""So many terms of an equation tell which unknowns occur in products."""

_FEW_VARIABLES, _MOST_FREE = 4, 5
"""Formulas suggest an order of elimination beyond so many variables, if so few stay free."""


@dataclass(frozen=True)
class ExactCount:
    """Bounds on the positive steady states of one class. A multiple root counts once."""

    at_least: int
    at_most: int | None
    """None if there may be a continuum, the effort ran out, or a constant is irrational."""
    guesses: tuple[Mapping[str, float], ...] = ()
    """The amounts at the roots."""
    boxes: tuple[Mapping[str, arb], ...] = ()
    """Balls around the roots that are certainly steady states, be they multiple."""
    proof: Proof = "elimination"


def count_states(
    kinetics: Kinetics, own_class: CompatibilityClass, effort: Effort
) -> ExactCount | None:
    """Count at the current values, in the model's own class. None if that tells nothing."""
    given, effort = effort, Effort(MAX_STEPS, within=effort)
    found = _by_elimination(kinetics, own_class, effort)
    given.ran_out |= effort.ran_out
    is_open = found is None or found.at_least != found.at_most
    is_line = len(kinetics.variables) == 1 and kinetics.graph and not own_class.laws
    if is_open and is_line and (roots := isolated_roots(kinetics, effort)) is not None:
        guesses = tuple({kinetics.variables[0]: root} for root in roots)
        return ExactCount(len(roots), len(roots), guesses, proof="bisection")
    return found


def _by_elimination(
    kinetics: Kinetics, own_class: CompatibilityClass, effort: Effort
) -> ExactCount | None:
    try:
        equations = polynomial_system(kinetics, own_class, effort)
        in_products = _in_most_products(equations, effort)
    except (NotAlgebraicError, LimitError, Fault):
        return None
    best, is_short_of_steps = ExactCount(0, None), False
    for kept, share in _orders(kinetics, in_products, effort):
        budget = Effort(int(share * effort.steps_left), within=effort)
        count, is_finished = _count(equations, kept, budget)
        if is_finished or len(count.guesses) > len(best.guesses):
            best = count
        if is_finished:
            break
        is_short_of_steps |= budget.ran_out
    else:
        effort.ran_out |= is_short_of_steps
    if not equations.is_exact:
        best = ExactCount(0, None, best.guesses)
    guesses = tuple(point for point in best.guesses if all(0 < x < inf for x in point.values()))
    is_informative = best.at_least or guesses or best.at_most is not None
    return replace(best, guesses=guesses) if is_informative else None


def _count(
    equations: PolynomialSystem, kept: Collection[int], effort: Effort
) -> tuple[ExactCount, bool]:
    """Return the count by one order of elimination, and whether that came to its end."""
    start = Case(frozenset(range(equations.unknowns)), equations.zero, equations.nonzero)
    boxes, roots, is_finite, is_finished = [], [], True, True
    try:
        for case in final_cases(start, kept, effort):
            if len(case.equations) < len(case.unknowns):
                is_finite = False
                continue
            for point in positive_points(case, effort):
                with ctx.workprec(256):
                    box = {x: point[i] ** n for i, (x, n) in enumerate(equations.exponents.items())}
                    divisors = (value_at(p, point, effort) for p in equations.cancelled)
                    if equations.is_defined and all(divisor != 0 for divisor in divisors):
                        boxes.append(box)
                    roots.append({x: float(ball) for x, ball in box.items()})
    except (TooManyUnknownsError, LimitError):
        is_finished = False
    roots.sort(key=lambda amounts: list(amounts.values()))
    at_most = len(roots) if is_finite and is_finished else None
    return ExactCount(len(boxes), at_most, tuple(roots), tuple(boxes)), is_finished


def _orders(
    kinetics: Kinetics, in_products: set[int], effort: Effort
) -> Iterator[tuple[set[int], float]]:
    """Yield sets of unknowns to solve for last, each with its share of the steps that are left."""
    half = effort.steps_left / 2
    if in_products:
        yield in_products, 0.5
    # A further order is tried only if the first gave up early, and leaves the last its share.
    if in_products and len(kinetics.variables) > _FEW_VARIABLES and effort.steps_left > 1.3 * half:
        # Those that formulas leave free, where the totals count as parameters.
        budget = Effort(int(0.3 * effort.steps_left), within=effort)
        free = set()
        with suppress(LimitError):
            if first := next(attempts(kinetics, (), budget, with_totals=True), None):
                is_free = first.equations.names.is_unsolved
                free = {i for i, x in enumerate(kinetics.variables) if is_free(x)}
        if free != in_products and 0 < len(free) <= _MOST_FREE:
            yield free, 0.55
    yield set(), 1


def _in_most_products(equations: PolynomialSystem, effort: Effort) -> set[int]:
    """Return up to two unknowns that occur in most products, as enzymes do."""
    products = set()
    for equation in equations.zero:
        effort.spend(min(equation.terms, _SAMPLED_TERMS) * (4 + equations.unknowns // 4))
        for powers in map(equation.value.monomial, range(min(equation.terms, _SAMPLED_TERMS))):
            once = [x for x in equation.degrees if powers[x]]
            if len(factors := once + [x for x in once if powers[x] > 1]) > 1:
                products.add(tuple(sorted(factors)))
    kept: list[int] = []
    while products and len(kept) < 2:
        counts = Counter(x for product in sorted(products) for x in product)
        kept.append(counts.most_common(1)[0][0])
        rest = (tuple(x for x in product if x != kept[-1]) for product in products)
        products = {product for product in rest if len(product) > 1}
    return set(kept)
