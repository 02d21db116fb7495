"""The exact number of positive steady states, where elimination leaves one or two unknowns."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from math import inf

from flint import ctx

from ....algebra.effort import Effort
from ....algebra.faults import Fault
from ....algebra.multivariate import value_at
from ....crn.conservation import CompatibilityClass
from ....crn.errors import LimitError
from ....crn.kinetics import Kinetics
from .linear_elimination import Case, TooManyUnknownsError, final_cases
from .points import positive_points
from .polynomial_system import NotAlgebraicError, PolynomialSystem, polynomial_system

MAX_STEPS = 20_000_000
"""The most that a count takes, whatever the effort allows. It also bounds the memory."""


@dataclass(frozen=True)
class ExactCount:
    """Bounds on the positive steady states of one class. A multiple root counts once."""

    at_least: int
    at_most: int | None
    """None if there may be a continuum, the effort ran out, or a constant is irrational."""
    guesses: tuple[Mapping[str, float], ...] = ()
    """The amounts at the roots."""


def count_states(
    kinetics: Kinetics, own_class: CompatibilityClass, effort: Effort
) -> ExactCount | None:
    """Count at the current values, in the model's own class. None if that tells nothing."""
    effort = Effort(MAX_STEPS, within=effort)
    try:
        equations = polynomial_system(kinetics, own_class, effort)
        orders = list(_unknowns_to_keep(equations))
    except (NotAlgebraicError, LimitError, Fault):
        return None
    best = ExactCount(0, None)
    for tried, kept in enumerate(orders):
        share = int(effort.steps_left) // (len(orders) - tried)
        count, is_finished = _count(equations, kept, Effort(share, within=effort))
        if is_finished or len(count.guesses) > len(best.guesses):
            best = count
        if is_finished:
            break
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
    certain, roots, is_finite, is_finished = 0, [], True, True
    try:
        for case in final_cases(start, kept, effort):
            if len(case.equations) < len(case.unknowns):
                is_finite = False
                continue
            for point in positive_points(case, effort):
                with ctx.workprec(256):
                    certain += all(value_at(p, point, effort) != 0 for p in equations.cancelled)
                    powers = enumerate(equations.exponents.items())
                    roots.append({x: float(point[i] ** n) for i, (x, n) in powers})
    except (TooManyUnknownsError, LimitError):
        is_finished = False
    roots.sort(key=lambda amounts: list(amounts.values()))
    at_most = len(roots) if is_finite and is_finished else None
    return ExactCount(certain if equations.is_defined else 0, at_most, tuple(roots)), is_finished


def _unknowns_to_keep(equations: PolynomialSystem) -> Iterator[frozenset[int]]:
    """Yield sets of unknowns to solve for last: first those in most products, such as enzymes."""
    products = set()
    for equation in equations.zero:
        for powers in equation.value.monoms():
            once = [x for x in equation.degrees if powers[x]]
            if len(factors := once + [x for x in once if powers[x] > 1]) > 1:
                products.add(tuple(sorted(factors)))
    kept: list[int] = []
    while products and len(kept) < 2:
        counts = Counter(x for product in sorted(products) for x in product)
        kept.append(counts.most_common(1)[0][0])
        rest = (tuple(x for x in product if x != kept[-1]) for product in products)
        products = {product for product in rest if len(product) > 1}
    if kept:
        yield frozenset(kept)
    yield frozenset()
