"""The number of positive steady states at the current values, from all methods together."""

from collections.abc import Sequence
from dataclasses import replace

from ...crn.conservation import CompatibilityClass
from ...crn.kinetics import Kinetics
from ...crn.states import Boundary, StateSearch, SteadyState
from ...crn.steady_states import Count, Proof, SteadyStateAnalysis
from ..verifier.checks import require
from .budgets import Budgets
from .from_realizations import Guarantee


def _upper_bounds(found: SteadyStateAnalysis) -> dict[Proof, int]:
    """Return the bounds that are proved before any state is looked for."""
    uniqueness, bounds = found.uniqueness, dict[Proof, int]()
    if found.empty_pool:
        bounds["empty-class"] = 0
    everywhere = not uniqueness.region or uniqueness.region_covers_class
    if uniqueness.none and everywhere:
        bounds["falling-sum"] = 0
    if found.claim and found.claim.at_most is not None:
        bounds["theorem"] = found.claim.at_most
    if uniqueness.at_most_one and everywhere:
        bounds["signs"] = 1
    return bounds


def with_states(
    found: SteadyStateAnalysis, kinetics: Kinetics, own_class: CompatibilityClass, budgets: Budgets
) -> SteadyStateAnalysis:
    """Return the analysis with the states that can be proved, and with bounds on their number."""
    from .boundary.face_counts import counted_faces, with_located
    from .counting.exact_count import ExactCount, count_states
    from .counting.one_variable import with_sides
    from .search.strategy import find_states

    def counted() -> ExactCount | None:
        return count_states(kinetics, own_class, budgets.of("elimination"))

    def searched(at_most: int | None, exact: ExactCount | None = None) -> StateSearch:
        return find_states(
            kinetics,
            own_class,
            budgets.of("search"),
            at_most=at_most,
            guesses=exact.guesses if exact else (),
            boxes=exact.boxes if exact else (),
            boundary=boundary,
            any_side=True,
        )

    boundary = Boundary()
    if all(law.total is not None for law in own_class.laws):
        boundary = counted_faces(kinetics, own_class, budgets.of("faces"))

    # With a bound, one state settles the count. Without one, elimination shows where to look.
    bounds = _upper_bounds(found)
    search = searched(min(bounds.values())) if bounds else None
    is_settled = search and _positive(search.proved + search.negative) >= min(bounds.values())
    exact = None if is_settled else counted()
    if exact and exact.at_most is not None:
        bounds[exact.proof] = exact.at_most
    if search is None or (exact and exact.at_least > _positive(search.proved + search.negative)):
        search = searched(min(bounds.values(), default=None), exact)
    if exact and exact.at_most and len(kinetics.variables) == 1 and not own_class.laws:
        roots = [x for guess in exact.guesses for x in guess.values()]
        proved = [with_sides(s, kinetics, roots) if s.positive else s for s in search.proved]
        search = replace(search, proved=tuple(proved))
    beyond, negative = _positive(search.beyond_poles), _positive(search.negative)
    located = _positive(search.proved) + beyond + negative
    least = max(located, exact.at_least if exact else 0, found.count.at_least)
    require(all(least <= most for most in bounds.values()), "all methods agree on the count")
    _check_robust(found.uniqueness.robust, search)
    if found.may_be_negative:
        least = located  # At a state that is not located, a species may be negative.
    count = _count(least - beyond - negative, {proof: n - negative for proof, n in bounds.items()})
    if count.at_most is not None:
        search = _with_finitely_many(search, has_all=located - negative == count.at_most)
    boundary = with_located(boundary, search.proved + search.beyond_poles + search.negative)
    fits = (face.at_most is None or face.located <= face.at_most for face in boundary.faces)
    require(all(fits), "all methods agree on the states with zeros")
    if found.claim and found.claim.locally_stable:
        search = _stable_by_theorem(search)
    found = replace(found, count=count, search=search, boundary=boundary)
    if least or count.at_most == 0 or found.may_be_negative:
        return found
    return _with_existence(found, kinetics, own_class, budgets)


def _with_existence(
    found: SteadyStateAnalysis, kinetics: Kinetics, own_class: CompatibilityClass, budgets: Budgets
) -> SteadyStateAnalysis:
    """Return the analysis with one state at least, if runs are bounded with no critical siphon."""
    from .permanence import has_positive_state

    has_totals = all(law.total is not None for law in own_class.laws)
    if has_totals and not own_class.has_positive_point:
        return found
    if not has_positive_state(kinetics, budgets.of("existence")):
        return found
    return replace(found, is_permanent=True, count=replace(found.count, at_least=int(has_totals)))


def _positive(states: Sequence[SteadyState]) -> int:
    return sum(state.positive for state in states)


def _check_robust(robust: Sequence[str], search: StateSearch) -> None:
    states = search.proved + search.beyond_poles + search.negative
    boxes = [state.box for state in states if state.positive]
    for x in robust if boxes else ():
        lows, highs = zip(*(box[x] for box in boxes), strict=True)
        require(max(lows) <= min(highs), "a robust variable is the same in all states")


def _with_finitely_many(search: StateSearch, *, has_all: bool) -> StateSearch:
    """Return the search, given that the positive states are finitely many.

    A singular positive point is then a multiple root, or no steady state if all are known.
    """
    unproved = []
    for state in search.unproved:
        if min(state.amounts.values()) <= 0:
            unproved.append(state)
        elif not has_all:
            unproved.append(replace(state, isolated=True))
    return replace(search, unproved=tuple(unproved))


def count_for_all_values(found: SteadyStateAnalysis, guarantee: Guarantee | None) -> Count:
    """Return the count without the upper bounds that hold only at the current values."""
    uniqueness = found.uniqueness
    holds_always = {
        "empty-class": True,
        "falling-sum": uniqueness.none and uniqueness.none.for_all_values,
        "theorem": guarantee and guarantee.for_all_values,
        "signs": uniqueness.at_most_one_for_all_values,
    }
    bounds = {proof: n for proof, n in _upper_bounds(found).items() if holds_always[proof]}
    return _count(found.count.at_least, bounds)


def _count(at_least: int, bounds: dict[Proof, int]) -> Count:
    proof = min(bounds, key=bounds.__getitem__, default=None)
    return Count(at_least, None if proof is None else bounds[proof], proof)


def _stable_by_theorem(search: StateSearch) -> StateSearch:
    positive = [state for state in search.proved if state.positive]
    require(all(s.stable is not False for s in positive), "a complex-balanced state is stable")
    proved = [replace(state, stable=True) if state.positive else state for state in search.proved]
    return replace(search, proved=tuple(proved))
