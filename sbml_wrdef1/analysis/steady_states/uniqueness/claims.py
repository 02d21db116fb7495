"""Ask for each claim in turn, the strongest first, and keep what proves it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from math import inf

from flint import fmpq

from ....algebra.effort import Effort
from ....algebra.faults import Fault
from ....crn.complexes import Form, Vector
from ....crn.errors import LimitError
from ....crn.kinetics import Kinetics
from ....crn.sign_proofs import PositiveTerms, Proofs
from ....crn.uniqueness import Uniqueness
from ...equations.parameter_range import UnreadableError
from ...equations.pools import with_pools
from ...equations.positive_terms import positive_terms
from ...structure.conservation import conservation_laws, has_totals_in_laws
from .no_steady_state import find_stop, no_steady_state
from .region import covers_class, region
from .robustness import robust_variables
from .two_states import TwoStates

_FIRST_TRY = 0.3
"""The part of the remaining steps for a question that may leave several others to ask."""


@contextmanager
def _share(proofs: Proofs, effort: Effort, part: float = 1) -> Iterator[Effort]:
    """Give one question a part of the steps that are left. If they run out, the next is asked."""
    steps = None if effort.steps_left == inf else int(part * effort.steps_left)
    try:
        yield Effort(steps, within=effort)
    except (LimitError, Fault):
        proofs.claims = replace(proofs.claims, finished=False)


def decide_uniqueness(kinetics: Kinetics, effort: Effort) -> Uniqueness:
    """Return what signs prove about the positive steady states, as far as the effort goes."""
    return prove(kinetics, effort).claims


def bound_by_signs(kinetics: Kinetics, effort: Effort) -> int | None:
    """Return 0 or 1 if no class has more positive steady states at the current values."""
    proofs = Proofs()
    with suppress(UnreadableError), _share(proofs, effort):
        current = positive_terms(kinetics, effort, all_values=False)
        if current.terms and (stop := find_stop(current, effort)):
            no_steady_state(stop, stop, _laws(current))
            return 0
        if current.terms:
            _compare(proofs, current, _laws(current), effort)
    return 1 if proofs.claims.at_most_one else None


def prove(kinetics: Kinetics, effort: Effort) -> Proofs:
    """Return the claims of `decide_uniqueness` with their proofs."""
    proofs = Proofs()
    with suppress(UnreadableError), _share(proofs, effort):
        general = positive_terms(kinetics, effort, all_values=True)
        current = positive_terms(kinetics, effort, all_values=False)
        if not general.terms or _prove_none(proofs, general, current, effort):
            return proofs
        pooled = None
        with _share(proofs, effort, _FIRST_TRY) as share:
            pooled = None if proofs.none else with_pools(current, share)
        with _share(proofs, effort, _FIRST_TRY if pooled else 1) as share:
            _prove_at_most_one(proofs, general, current, share)
        if pooled and not proofs.claims.at_most_one:
            _prove_in_region(proofs, pooled, kinetics, effort)
    return proofs


def _prove_in_region(proofs: Proofs, pooled: Kinetics, kinetics: Kinetics, effort: Effort) -> None:
    """Try to prove "at most one" among the states at which every pool is positive."""
    general = positive_terms(pooled, effort, all_values=True)
    current = positive_terms(pooled, effort, all_values=False)
    if find_stop(current, effort):
        return  # The model may well settle on the region's edge, so a claim would mislead.
    inner = Proofs()
    # "Robust" comes with no conditions, and another state may lie just outside the region.
    _prove_at_most_one(inner, general, current, effort, ask_robust=False)
    found, before = inner.claims, proofs.claims
    if found.at_most_one:
        proofs.at_most_one = inner.at_most_one
        proofs.claims = replace(found, region=region(pooled), robust=before.robust)
        is_covered = covers_class(pooled, kinetics, effort)
        proofs.claims = replace(proofs.claims, region_covers_class=is_covered)
    else:
        proofs.claims = replace(
            before,
            directions=found.directions or before.directions,
            finished=found.finished and before.finished,
        )


def _prove_none(
    proofs: Proofs, general: PositiveTerms, current: PositiveTerms, effort: Effort
) -> bool:
    """Try to rule out positive steady states. Return whether that succeeds for all values."""
    today = always = None
    with _share(proofs, effort, _FIRST_TRY) as share:
        always = find_stop(general, share)
    if _has_merged_terms(general, current):
        with _share(proofs, effort, _FIRST_TRY) as share:
            today = find_stop(current, share)
    if stop := always or today:
        proofs.none = stop.terms
        proofs.claims = replace(
            proofs.claims,
            none=no_steady_state(stop, today or stop, _laws(stop.terms)),
            at_most_one=True,
            at_most_one_for_all_values=stop.terms.all_values,
            conditions=stop.terms.conditions,
        )
    return always is not None


def _prove_at_most_one(
    proofs: Proofs,
    general: PositiveTerms,
    current: PositiveTerms,
    effort: Effort,
    *,
    ask_robust: bool = True,
) -> None:
    differs = _has_merged_terms(general, current) or general.unknowns != current.unknowns
    laws = _laws(general)
    with _share(proofs, effort, 0.6 if differs and not proofs.none else 0.9) as share:
        _compare(proofs, general, laws, share)
    if proofs.none:
        return
    if differs:
        laws = _laws(current)
    if differs and not proofs.at_most_one:
        with _share(proofs, effort, 0.8 if laws else 1) as share:
            _compare(proofs, current, laws, share)
    if laws and ask_robust and not has_totals_in_laws(general.kinetics, laws):
        with _share(proofs, effort) as share:
            if found := robust_variables(current if differs else general, share):
                places, proofs.robust = found
                robust = tuple(general.kinetics.variables[i] for i in places)
                proofs.claims = replace(proofs.claims, robust=robust)


def _compare(proofs: Proofs, terms: PositiveTerms, laws: Sequence[Vector], effort: Effort) -> None:
    variables = terms.kinetics.variables
    places = {x: i for i, x in enumerate(variables)}
    states = TwoStates(terms, [{places[x]: n for x, n in law.items()} for law in laws], effort)
    try:
        if states.differing(range(len(variables))) is None:
            proofs.at_most_one = states.conditions
            proofs.claims = replace(
                proofs.claims,
                at_most_one=True,
                at_most_one_for_all_values=terms.all_values,
                conditions=terms.conditions,
            )
    finally:
        # Even a μ that was not fully tested is a better start than none.
        if states.latest:
            directions = (*proofs.claims.directions, _direction(states.latest, variables))
            if directions[-1] not in directions[:-1]:
                proofs.claims = replace(proofs.claims, directions=directions)


def _has_merged_terms(general: PositiveTerms, current: PositiveTerms) -> bool:
    """Tell whether the current values join or cancel columns, and do not just scale them."""
    shapes = [[(t.monomial, t.half) for t in terms.terms] for terms in (general, current)]
    return shapes[0] != shapes[1]


def _laws(terms: PositiveTerms) -> list[Vector]:
    variables = set(terms.kinetics.variables)
    vectors = [{x: n for x, n in t.net_vector.items() if x in variables} for t in terms.terms]
    return conservation_laws(terms.kinetics.variables, [vector for vector in vectors if vector])


def _direction(ratios: Form, variables: Sequence[str]) -> Vector:
    largest: fmpq = max(map(abs, ratios.values()))
    return {variables[i]: n / largest for i, n in ratios.items()}
