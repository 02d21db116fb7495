"""Ask for each claim in turn, the strongest first, and keep what proves it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from math import inf

from flint import fmpq

from ....algebra.effort import Effort
from ....crn.complexes import Vector
from ....crn.errors import LimitError
from ....crn.kinetics import Kinetics
from ....crn.uniqueness import Uniqueness
from ...equations.forms import Form
from ...equations.parameter_range import UnreadableError
from ...equations.pools import with_pools
from ...equations.positive_terms import PositiveTerms, positive_terms
from ...structure.conservation import conservation_laws
from .no_steady_state import find_stop, no_steady_state
from .region import covers_class, region
from .robustness import robust_variables
from .two_states import TwoStates


@dataclass
class Proofs:
    """The answer so far, and what each of its claims rests on."""

    answer: Uniqueness = field(default_factory=Uniqueness)
    none: PositiveTerms | None = None
    at_most_one: TwoStates | None = None
    robust: TwoStates | None = None

    @contextmanager
    def share(self, effort: Effort, part: float = 1) -> Iterator[Effort]:
        """A part of the steps that are left. If they run out, the next question is asked."""
        steps = None if effort.steps_left == inf else int(part * effort.steps_left)
        try:
            yield Effort(steps, within=effort)
        except LimitError:
            self.answer = replace(self.answer, finished=False)


def decide_uniqueness(kinetics: Kinetics, effort: Effort) -> Uniqueness:
    """What signs prove about the positive steady states. Does not raise if the effort runs out."""
    return prove(kinetics, effort).answer


def prove(kinetics: Kinetics, effort: Effort) -> Proofs:
    proofs = Proofs()
    with suppress(UnreadableError), proofs.share(effort):
        general = positive_terms(kinetics, effort, all_values=True)
        current = positive_terms(kinetics, effort, all_values=False)
        if not general.terms or _prove_none(proofs, general, current, effort):
            return proofs
        pooled = None
        with proofs.share(effort, 0.3) as share:
            pooled = None if proofs.none else with_pools(current, share)
        with proofs.share(effort, 0.3 if pooled else 1) as share:
            _prove_at_most_one(proofs, general, current, share)
        if pooled and not proofs.answer.at_most_one:
            _prove_in_region(proofs, pooled, kinetics, effort)
    return proofs


def _prove_in_region(proofs: Proofs, pooled: Kinetics, kinetics: Kinetics, effort: Effort) -> None:
    general = positive_terms(pooled, effort, all_values=True)
    current = positive_terms(pooled, effort, all_values=False)
    if find_stop(current, effort):
        return  # The model may well settle on the region's edge, so a claim would mislead.
    inner = Proofs()
    # "Robust" comes with no conditions, and another state may lie just outside the region.
    _prove_at_most_one(inner, general, current, effort, ask_robust=False)
    found, before = inner.answer, proofs.answer
    if found.at_most_one:
        proofs.at_most_one = inner.at_most_one
        proofs.answer = replace(found, region=region(pooled), robust=before.robust)
        is_covered = covers_class(pooled, kinetics, effort)
        proofs.answer = replace(proofs.answer, region_covers_class=is_covered)
    else:
        proofs.answer = replace(
            before,
            directions=found.directions or before.directions,
            finished=found.finished and before.finished,
        )


def _prove_none(
    proofs: Proofs, general: PositiveTerms, current: PositiveTerms, effort: Effort
) -> bool:
    """Returns whether that is so for all values, which leaves nothing to ask."""
    today = always = None
    with proofs.share(effort, 0.3) as share:
        always = find_stop(general, share)
    if _has_merged_terms(general, current):
        with proofs.share(effort, 0.3) as share:
            today = find_stop(current, share)
    if stop := always or today:
        proofs.none = stop.terms
        proofs.answer = replace(
            proofs.answer,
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
    with proofs.share(effort, 0.6 if differs and not proofs.none else 0.9) as share:
        _compare(proofs, general, laws, share)
    if proofs.none:
        return
    if differs:
        laws = _laws(current)
    if differs and not proofs.at_most_one:
        with proofs.share(effort, 0.8 if laws else 1) as share:
            _compare(proofs, current, laws, share)
    if laws and ask_robust:
        with proofs.share(effort) as share:
            if found := robust_variables(current if differs else general, share):
                places, proofs.robust = found
                robust = tuple(general.kinetics.variables[i] for i in places)
                proofs.answer = replace(proofs.answer, robust=robust)


def _compare(proofs: Proofs, terms: PositiveTerms, laws: Sequence[Vector], effort: Effort) -> None:
    variables = terms.kinetics.variables
    places = {x: i for i, x in enumerate(variables)}
    states = TwoStates(terms, [{places[x]: n for x, n in law.items()} for law in laws], effort)
    try:
        if states.differing(range(len(variables))) is None:
            proofs.at_most_one = states
            proofs.answer = replace(
                proofs.answer,
                at_most_one=True,
                at_most_one_for_all_values=terms.all_values,
                conditions=terms.conditions,
            )
    finally:
        # Even a μ that was not fully tested is a better start than none.
        if states.latest:
            directions = (*proofs.answer.directions, _direction(states.latest, variables))
            if directions[-1] not in directions[:-1]:
                proofs.answer = replace(proofs.answer, directions=directions)


def _has_merged_terms(general: PositiveTerms, current: PositiveTerms) -> bool:
    """If not, the columns at the current values are positive multiples of the general ones."""
    shapes = [[(t.monomial, t.half) for t in terms.terms] for terms in (general, current)]
    return shapes[0] != shapes[1]


def _laws(terms: PositiveTerms) -> list[Vector]:
    variables = set(terms.kinetics.variables)
    vectors = [{x: n for x, n in t.net_vector.items() if x in variables} for t in terms.terms]
    return conservation_laws(terms.kinetics.variables, [vector for vector in vectors if vector])


def _direction(ratios: Form, variables: Sequence[str]) -> Vector:
    largest: fmpq = max(map(abs, ratios.values()))
    return {variables[i]: n / largest for i, n in ratios.items()}
