"""Ask each method about steady states in turn, the cheapest first, and join what they prove."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from flint import arb, fmpq

from ...algebra.effort import Effort
from ...algebra.faults import Fault
from ...algebra.functions import rounded
from ...crn import dynamics_obstacles as obstacles
from ...crn.conservation import ConservedSum
from ...crn.model import Model
from ...crn.rationals import to_fraction, to_fractions
from ...crn.steady_states import ConservationLaw, Count, EffortLevel, SteadyStateAnalysis
from ...crn.time_limit import OutOfTimeError
from ...crn.witness import FreeRanges, is_switch
from ..equations.irrational_laws import with_irrational_laws
from ..realizations.claim_scope import negative_start
from ..structure.conservation import compatibility_class, has_totals_in_laws
from ..structure.implied_species import ImpliedSpecies
from .budgets import Budgets
from .capacity import capacity_of, with_bound_by_elimination
from .count import count_for_all_values, with_states
from .from_realizations import best_guarantee, guaranteed_states
from .left_out import bounded_by_totals, trends
from .switch import switch_of


def analyze_steady_states(
    model: Model,
    level: EffortLevel,
    effort: Effort,
    *,
    capacity: bool = True,
    free: FreeRanges | None = None,
) -> SteadyStateAnalysis:
    """Return what can be proved about the steady states of the reduced model, within the effort.

    Without `capacity`, no other values are tried. Raises `VerificationError` if two methods
    contradict each other.
    """
    if level == "brief" and obstacles.is_too_large_for_analyze(model):
        return SteadyStateAnalysis(model, (obstacles.TOO_LARGE_FOR_ANALYZE,), effort=level)
    budgets = Budgets(level, effort)
    known = [SteadyStateAnalysis(model, (obstacles.OUT_OF_TIME,), effort=level)]
    with suppress(OutOfTimeError):
        known += _stages(model, level, budgets, capacity, free or {})
    return replace(known[-1], out_of_time=not effort.seconds_left, out_of_steps=budgets.used_up)


def _stages(
    model: Model, level: EffortLevel, budgets: Budgets, capacity: bool, free: FreeRanges
) -> Iterator[SteadyStateAnalysis]:
    """Yield what is known after each method, so that the time limit loses none of it."""
    reduced = model.reduced
    kinetics = reduced.kinetics
    left_out = kinetics.left_out if kinetics else ()
    found = SteadyStateAnalysis(
        reduced,
        obstacles.dynamics_obstacles(reduced),
        left_out=left_out,
        effort=level,
        free=free,
        asks_capacity=capacity,
    )
    if found.obstacles or kinetics is None:
        yield found
        return
    own_class = with_irrational_laws(kinetics, compatibility_class(kinetics))
    try:
        laws = tuple(map(_with_rounded_total, own_class.laws))
    except Fault:
        yield replace(found, obstacles=(obstacles.TOTAL_TOO_LONG,))
        return
    whole = kinetics.unreduced if left_out else None
    found = replace(
        found,
        variables=kinetics.variables,
        fixed=kinetics.fixed,
        trends=trends(whole, left_out) if whole else {},
        bounded=bounded_by_totals(whole, left_out) if whole else (),
        laws=laws,
        totals_in_laws=has_totals_in_laws(kinetics, [law.weights for law in own_class.laws]),
        may_be_negative=bool(kinetics.graph) and ImpliedSpecies(kinetics).may_be_negative,
        empty_pool=own_class.empty_pool,
        negative_start=negative_start(reduced),
    )
    yield found

    if guarantee := best_guarantee(reduced, budgets.of("realizations")):
        at_least = 0 if found.may_be_negative else guaranteed_states(guarantee, kinetics, own_class)
        is_hidden = guarantee.realization.network.rank + len(laws) < len(kinetics.variables)
        found = replace(found, claim=guarantee.claim, count=Count(at_least, None))
        found = replace(found, has_hidden_law=is_hidden)
        yield found

    from .uniqueness.claims import decide_uniqueness

    found = replace(found, uniqueness=decide_uniqueness(kinetics, budgets.of("uniqueness")))
    found = with_states(found, kinetics, own_class, budgets)
    if found.is_generic:
        found = replace(found, count=count_for_all_values(found, guarantee))
    yield found

    def with_switch(found: SteadyStateAnalysis) -> SteadyStateAnalysis:
        return replace(found, switch=switch_of(found, kinetics, own_class, budgets) or found.switch)

    if capacity and level == "until-witness":
        # The search for a witness may take all the time, so the bound and the switch come first.
        found = with_switch(with_bound_by_elimination(found, budgets))
        yield found
        if found.switch and not found.capacity.answer:
            # A switch with zeros often has two positive states too, of which only one is stable.
            quick = replace(found, capacity=capacity_of(found, guarantee, budgets.at("thorough")))
            if quick.capacity.answer and _writes_a_switch(quick := with_switch(quick)):
                yield quick
                return
        if not found.capacity.answer:
            found = replace(found, capacity=capacity_of(found, guarantee, budgets))
            yield found
        if found.capacity.witness:
            yield with_switch(found)
        return
    if capacity:
        # A witness is more often found than this bound.
        found = replace(found, capacity=capacity_of(found, guarantee, budgets))
        yield found
        found = with_bound_by_elimination(found, budgets)
        yield found
    yield with_switch(found)


def _writes_a_switch(found: SteadyStateAnalysis) -> bool:
    witness = found.witness_to_write
    return witness is not None and is_switch(witness)


def _with_rounded_total(law: ConservedSum) -> ConservationLaw:
    weights, total = to_fractions(law.weights), law.total
    if isinstance(total, arb):
        nearest = fmpq(0) if total.contains(0) else rounded(total)
        return ConservationLaw(weights, to_fraction(nearest), rounded=True)
    return ConservationLaw(weights, None if total is None else to_fraction(total))
