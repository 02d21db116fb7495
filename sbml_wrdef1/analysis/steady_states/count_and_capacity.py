"""Ask each method in turn, the cheapest first, and join what they prove."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from flint import arb, fmpq

from ...algebra.effort import Effort
from ...algebra.faults import Fault
from ...algebra.functions import rounded
from ...crn.conservation import CompatibilityClass, ConservedSum
from ...crn.kinetics import Kinetics
from ...crn.model import Model, Obstacle
from ...crn.rationals import to_fraction, to_fractions
from ...crn.states import StateSearch, SteadyState
from ...crn.steady_states import (
    Capacity,
    ConservationLaw,
    Count,
    EffortLevel,
    Proof,
    SteadyStateAnalysis,
)
from ...crn.witness import Witness
from ..structure.conservation import compatibility_class
from ..verifier.checks import require
from .claim_scope import negative_start
from .from_realizations import Guarantee, best_guarantee, guaranteed_states
from .left_out import trends

MAX_BRIEF_VARIABLES, MAX_BRIEF_REACTIONS = 60, 200
"""The largest model whose steady states `analyze` looks at."""


@dataclass(frozen=True)
class Steps:
    """The steps that each method may take. One step is about a microsecond."""

    uniqueness: int
    realizations: int
    search: int
    elimination: int
    witness: int | None
    """None lets the search for a witness go on until the time limit."""


STEPS: dict[EffortLevel, Steps] = {
    "brief": Steps(250_000, 50_000, 250_000, 150_000, 150_000),
    "thorough": Steps(4_000_000, 500_000, 4_000_000, 1_000_000, 1_000_000),
    "until-witness": Steps(4_000_000, 500_000, 4_000_000, 1_000_000, None),
}

_TOO_LARGE = Obstacle(
    "size",
    "model",
    f"With more than {MAX_BRIEF_VARIABLES} variables or {MAX_BRIEF_REACTIONS} reactions, steady "
    "states are left to their own command: sbml-wrdef1 steady-states MODEL",
)
_NO_TOTAL = Obstacle(
    "too-large",
    "model",
    "A conserved total has too many digits, or cannot be computed accurately. Give the initial "
    "values as numbers, with --set.",
)


def analyze_steady_states(model: Model, level: EffortLevel, effort: Effort) -> SteadyStateAnalysis:
    """What can be proved about the reduced model. Raises `VerificationError` on a contradiction."""
    if level == "brief" and _is_large(model):
        return SteadyStateAnalysis(model, (_TOO_LARGE,), effort=level)
    steps = STEPS[level]
    reduced = model.reduced
    kinetics = reduced.kinetics
    obstacles = _obstacles(reduced)
    if obstacles or kinetics is None:
        left_out = kinetics.left_out if kinetics else ()
        return SteadyStateAnalysis(reduced, obstacles, left_out=left_out, effort=level)

    from .uniqueness.claims import decide_uniqueness

    own_class = compatibility_class(kinetics)
    try:
        laws = tuple(map(_with_rounded_total, own_class.laws))
    except Fault:
        return SteadyStateAnalysis(reduced, (_NO_TOTAL,), left_out=kinetics.left_out, effort=level)
    guarantee = best_guarantee(reduced, Effort(steps.realizations, within=effort))
    whole = model.kinetics if kinetics.left_out else None
    found = SteadyStateAnalysis(
        reduced,
        variables=kinetics.variables,
        fixed=kinetics.fixed,
        left_out=kinetics.left_out,
        trends=trends(whole, kinetics.left_out) if whole else {},
        laws=laws,
        empty_pool=own_class.empty_pool,
        negative_start=tuple(negative_start(reduced)),
        uniqueness=decide_uniqueness(kinetics, Effort(steps.uniqueness, within=effort)),
        claim=guarantee.claim if guarantee else None,
        effort=level,
    )
    if guarantee:
        found = replace(found, count=_count(guaranteed_states(guarantee, kinetics, own_class), {}))
    found = _with_states(found, kinetics, own_class, steps, effort)
    if found.is_generic:
        found = replace(found, count=_for_all_values(found, guarantee))
    found = replace(found, capacity=_capacity(found, guarantee, steps, effort))
    return replace(found, out_of_time=not effort.seconds_left)


def _is_large(model: Model) -> bool:
    variables = sum(quantity.role == "variable" for quantity in model.quantities.values())
    return variables > MAX_BRIEF_VARIABLES or len(model.reactions or ()) > MAX_BRIEF_REACTIONS


def _obstacles(model: Model) -> tuple[Obstacle, ...]:
    """Those that concern steady states too. A law need not be polynomial, or multiplied out."""
    kinetics = model.kinetics
    has_graph = kinetics is not None and kinetics.graph is not None
    reactions = {rate.id for rate in kinetics.rates if rate.is_reaction} if kinetics else set()
    found = [
        _without_variables(obstacle, kinetics)
        for obstacle in model.obstacles
        if obstacle.kind != "non-polynomial"
        and not (obstacle.kind == "variable-volume" and obstacle.element in reactions)
        and not (obstacle.kind == "too-large" and has_graph)
    ]
    if kinetics is None and not found:
        found = [
            Obstacle("too-large", "model", "The model's formulas are too large. Simplify them.")
        ]
    return tuple(found)


def _without_variables(obstacle: Obstacle, kinetics: Kinetics | None) -> Obstacle:
    if obstacle.kind != "no-dynamics" or not kinetics or not kinetics.left_out:
        return obstacle
    message = "No rate depends on a variable that changes, so there is nothing that could settle."
    return replace(obstacle, message=message)


def _with_rounded_total(law: ConservedSum) -> ConservationLaw:
    weights, total = to_fractions(law.weights), law.total
    if isinstance(total, arb):
        nearest = fmpq(0) if total.contains(0) else rounded(total)
        return ConservationLaw(weights, to_fraction(nearest), rounded=True)
    return ConservationLaw(weights, None if total is None else to_fraction(total))


def _upper_bounds(found: SteadyStateAnalysis) -> dict[Proof, int]:
    """What holds before any state is looked for."""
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


def _with_states(
    found: SteadyStateAnalysis,
    kinetics: Kinetics,
    own_class: CompatibilityClass,
    steps: Steps,
    effort: Effort,
) -> SteadyStateAnalysis:
    from .counting.exact_count import ExactCount, count_states
    from .search import find_states

    def counted() -> ExactCount | None:
        return count_states(kinetics, own_class, Effort(steps.elimination, within=effort))

    def searched(at_most: int | None, guesses: Sequence[Mapping[str, float]]) -> StateSearch:
        limit = Effort(steps.search, within=effort)
        return find_states(kinetics, own_class, limit, at_most=at_most, guesses=guesses)

    # With a bound, one state settles the count. Without one, elimination shows where to look.
    bounds = _upper_bounds(found)
    search = searched(min(bounds.values()), ()) if bounds else None
    exact = None if search and _positive(search.proved) >= min(bounds.values()) else counted()
    if exact and exact.at_most is not None:
        bounds["elimination"] = exact.at_most
    if search is None or (exact and exact.at_least > _positive(search.proved)):
        search = searched(min(bounds.values(), default=None), exact.guesses if exact else ())
    beyond = _positive(search.beyond_poles)
    located = _positive(search.proved) + beyond
    least = max(located, exact.at_least if exact else 0, found.count.at_least)
    require(all(least <= most for most in bounds.values()), "all methods agree on the count")
    _check_robust(found.uniqueness.robust, search)
    count = _count(least - beyond, bounds)
    if count.at_most is not None:
        search = _with_finitely_many(search, has_all=located == count.at_most)
    if found.claim and found.claim.locally_stable:
        search = _stable_by_theorem(search)
    return replace(found, count=count, search=search)


def _positive(states: Sequence[SteadyState]) -> int:
    return sum(state.positive for state in states)


def _check_robust(robust: Sequence[str], search: StateSearch) -> None:
    boxes = [state.box for state in (*search.proved, *search.beyond_poles) if state.positive]
    for x in robust if boxes else ():
        lows, highs = zip(*(box[x] for box in boxes), strict=True)
        require(max(lows) <= min(highs), "a robust variable is the same in all states")


def _with_finitely_many(search: StateSearch, *, has_all: bool) -> StateSearch:
    """A singular positive point is then a multiple root, or no steady state if all are known."""
    unproved = []
    for state in search.unproved:
        if min(state.amounts.values()) <= 0:
            unproved.append(state)
        elif not has_all:
            unproved.append(replace(state, isolated=True))
    return replace(search, unproved=tuple(unproved))


def _for_all_values(found: SteadyStateAnalysis, guarantee: Guarantee | None) -> Count:
    """A bound that holds only at values which we made up is not the model's."""
    uniqueness = found.uniqueness
    lasts = {
        "empty-class": True,
        "falling-sum": uniqueness.none and uniqueness.none.for_all_values,
        "theorem": guarantee and guarantee.for_all_values,
        "signs": uniqueness.at_most_one_for_all_values,
    }
    bounds = {proof: n for proof, n in _upper_bounds(found).items() if lasts[proof]}
    return _count(found.count.at_least, bounds)


def _count(at_least: int, bounds: dict[Proof, int]) -> Count:
    proof = min(bounds, key=bounds.__getitem__, default=None)
    return Count(at_least, None if proof is None else bounds[proof], proof)


def _stable_by_theorem(search: StateSearch) -> StateSearch:
    positive = [state for state in search.proved if state.positive]
    require(all(s.stable is not False for s in positive), "a complex-balanced state is stable")
    proved = [replace(state, stable=True) if state.positive else state for state in search.proved]
    return replace(search, proved=tuple(proved))


def _capacity(
    found: SteadyStateAnalysis, guarantee: Guarantee | None, steps: Steps, effort: Effort
) -> Capacity:
    uniqueness, states = found.uniqueness, found.positive_states
    conditions = (*uniqueness.conditions, *uniqueness.region)
    capacity = Capacity()
    if uniqueness.none and uniqueness.none.for_all_values:
        capacity = Capacity("none", conditions, "falling-sum")
    elif uniqueness.at_most_one_for_all_values:
        capacity = Capacity("at-most-one", conditions, "signs")
    elif guarantee and guarantee.for_all_values and guarantee.claim.at_most == 1:
        capacity = Capacity("at-most-one", (), "theorem")
    if capacity.answer:
        if found.count.at_least <= int(capacity.answer == "at-most-one"):
            return capacity
        # Only a state outside the region can be beyond the reach of these proofs.
        require(capacity.proof != "theorem" and uniqueness.region, "all methods agree")
    as_it_is = Witness({}, states) if len(states) > 1 else None
    is_switch = sum(state.stable is True for state in states) > 1
    if as_it_is and not found.is_generic and (is_switch or found.effort != "until-witness"):
        return Capacity("several", witness=as_it_is)

    from .witness.search import find_witness

    limit = Effort(steps.witness, within=effort)
    better = find_witness(found.model, limit, directions=uniqueness.directions, states=states)
    witness = better or as_it_is
    return Capacity("several", witness=witness) if witness else Capacity()
