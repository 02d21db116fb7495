"""Why there is no realization: a cause for the reader, and a certificate for the verifier."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

from flint import fmpq

from ...algebra.graph import strong_components
from ...algebra.linear import dot, primitive, scaled
from ...algebra.signs import is_always_positive, is_never_negative
from ...crn.causes import Cause
from ...crn.complexes import Complex, Vector, add_multiple, difference, linear_combination
from ...crn.equivalence import UpTo
from ...crn.errors import Error, LimitError
from ...crn.formula import Formula
from ...crn.model import DeclaredReaction, Model
from ...crn.parameters import Coefficient, evaluate
from ...crn.results import Edge, Kind, Reason, Verdict
from ...crn.system import System
from ..equations.conditions import vanishing_conditions
from ..structure.deficiency import successors
from .direct import Members, Problem, last_classes
from .targets import signed_species
from .weak_reversibility import DeadEnd, widest_rates

_MAX_SWITCHED_OFF = 20  # A sentence names only a few terms, and each condition takes algebra.


def not_decided(kind: Kind, error: Error, up_to: UpTo = ()) -> Verdict:
    """Return the verdict for a search that a limit, or a feature outside the theory, stopped."""
    reason = Reason("limit" if isinstance(error, LimitError) else "unsupported", error._message)
    return Verdict(kind, None, reason=reason, up_to=up_to)


def outside_the_theory(model: Model, kind: Kind) -> Verdict:
    """Return the verdict "not decided" for a model whose equations could not be read."""
    return Verdict(kind, None, reason=Reason("unsupported", model.obstacles[0].message))


def no_positive_kernel(system: System, weights: Vector) -> Reason:
    """Return the reason that a weighted sum of the species only ever falls."""
    falls = [scaled(_slope(system, y, weights), -1) for y in system.terms]
    return Reason(
        "no-positive-kernel",
        Cause("falling_sum", weights=weights),
        {"weights": weights},
        for_all_values=not system.preconditions
        and all(is_never_negative(fall, system.symbols) for fall in falls)
        and any(is_always_positive(fall, system.symbols) for fall in falls),
    )


def dead_end(system: System, end: DeadEnd, reactions: Sequence[DeclaredReaction] = ()) -> Reason:
    """Return the reason that some complex needs a reaction that nothing can undo."""
    y = end.complex
    # The certificate is not checked yet. If it lacks this cut, the verifier is to say so.
    last_cut = end.rounds[-1].get(y, {})
    if len(end.rounds) > 1:
        return Reason(
            "dead-end",
            _one_way_step(system, y, last_cut, reactions),
            {"complex": y, "rounds": [listed_cuts(cuts) for cuts in end.rounds]},
        )
    vanishing = system.terms.keys() - system.net_vectors.keys()
    weights = _supporting(system, y, last_cut)
    return Reason(
        "points-outward",
        _one_way_step(system, y, weights, reactions),
        {"complex": y, "weights": weights},
        for_all_values=not system.preconditions
        and is_always_positive(_slope(system, y, weights), system.symbols)
        and all(dot(weights, difference(z, y)) <= 0 for z in vanishing),
    )


def _slope(system: System, y: Complex, weights: Vector) -> Coefficient:
    """Return weights · w as a formula in the parameters, for the net vector w of y."""
    return linear_combination((weights.get(x, 0), c) for x, c in system.terms[y].items())


def _supporting(system: System, y: Complex, weights: Vector) -> Vector:
    """Extend a cut from the possible targets of y to all complexes, by the species they add."""
    own = {*dict(y), *system.net_vectors[y], *signed_species(system.net_vectors)}
    extended = dict(weights)
    for z in system.net_vectors:
        if (excess := dot(extended, difference(z, y))) > 0:
            species, n = next((s, n) for s, n in z if s not in own)
            add_multiple(extended, -excess / n, {species: fmpq(1)})
    return primitive(extended)


def kernel_reason(problem: Problem, deficiency: int) -> Reason:
    """Return why the direct method finds no realization of this deficiency on the monomials."""
    m = len(problem.net_vectors)
    if problem.too_many_complexes(deficiency):
        return Reason(
            "kernel-dimension",
            Cause("too_many_terms", deficiency=deficiency, terms=m, variables=problem.changing),
            {"complexes": m, "variables": problem.changing},
        )
    supports, most = problem.supports, 1 + 2 * deficiency
    crowded = [y for y, n in problem.coverage.items() if n > most]
    if crowded:
        y = crowded[0]
        sharing = sorted((list(s) for s in supports if y in s), key=len)[: most + 1]
        cause = Cause("too_many_supports", deficiency=deficiency, monomial=y, supports=sharing)
        return Reason("kernel-shape", cause, {"supports": sharing})
    certificate = {"supports": list(map(list, supports))}
    if len(supports) <= deficiency:
        cause = Cause("too_few_supports", deficiency=deficiency)
        return Reason("kernel-dimension", cause, certificate)
    if lone := [y for y in problem.net_vectors if y not in problem.coverage]:
        return Reason("kernel-shape", Cause("lone_term", monomial=lone[0]), certificate)
    failing = [support for support in supports if not problem.rates(support)]
    if deficiency:
        failing = _failing_splits(problem, failing)
    if not failing:
        return Reason("kernel-shape", Cause("no_classes_fit", deficiency=deficiency), certificate)
    failing = failing if deficiency else failing[:1]
    several = len(failing) > 1
    cause = Cause("classes_fail", deficiency=deficiency, classes=failing[:1], are_examples=several)
    return Reason("class-fails", cause, certificate | {"classes": _failures(problem, failing)})


def deficiency_zero_only(problem: Problem) -> Reason:
    """Return why the realization of deficiency zero gives none of deficiency one."""
    failures = _failures(problem, [rest for _, rest in last_classes(problem)])
    is_whole = all(isinstance(n, int) for y in problem.net_vectors for _, n in y)
    return Reason(
        "deficiency-zero-only",
        Cause("deficiency_zero_only", has_fractions=not is_whole),
        {"supports": list(map(list, problem.supports)), "classes": failures},
    )


def _failing_splits(problem: Problem, failing: list[Members]) -> list[Members]:
    """Return sets that are no linkage class, so many that each split has one. Three suffice."""
    rests = [rest for _, rest in last_classes(problem)]
    if not rests and max(problem.coverage.values()) > 1:
        return []
    return list(dict.fromkeys([*(rest for rest in rests if not problem.rates(rest)), *failing[:3]]))


def _failures(problem: Problem, classes: Iterable[Members]) -> list[dict[str, Any]]:
    return [
        {"complexes": list(members), "cuts": listed_cuts(widest_rates(problem, members)[1])}
        for members in classes
    ]


def listed_cuts(cuts: Mapping[Complex, Vector]) -> list[dict[str, Any]]:
    """Return cuts in the form that a certificate has them."""
    return [{"complex": y, "weights": dict(sorted(weights.items()))} for y, weights in cuts.items()]


def _one_way_step(
    system: System, y: Complex, weights: Vector, reactions: Sequence[DeclaredReaction]
) -> Cause:
    """Return the step from y that raises weights · x and has no way back."""
    steps = {
        edge: (reaction.id, is_reverse)
        for reaction in reactions
        for edge, _, is_reverse in mass_action_steps(reaction, system)
    }
    suspects = [e for e in steps if e.source == y and dot(weights, difference(e.target, y)) > 0]
    if suspects:
        # The model may have a way back, over complexes that have their own one-way steps.
        graph = successors(list(dict.fromkeys(z for edge in steps for z in edge)), steps)
        cycle = next(set(members) for members in strong_components(graph) if y in members)
        suspects = [edge for edge in suspects if edge.target not in cycle]
    if suspects:
        id, is_reverse = steps[suspects[0]]
        return Cause("one_way_reaction", id=id, edge=suspects[0], is_reverse=is_reverse)
    return Cause("one_way_term", monomial=y, net_vector=system.net_vectors[y])


def mass_action_steps(
    reaction: DeclaredReaction, system: System
) -> Iterator[tuple[Edge, Coefficient, bool]]:
    """Yield each direction that has a positive mass-action rate, and whether it is the reverse."""
    sides = reaction.reactant, reaction.product
    for is_reverse, rate in zip((False, True), reaction.rates or (), strict=False):
        if evaluate(rate, system.symbols) > 0:
            yield Edge(*sides[:: -1 if is_reverse else 1]), rate, is_reverse


def with_switched_off_terms(system: System, reason: Reason) -> Reason:
    """Add a remark on the terms that vanish at the current values, if the no may rest on it."""
    if reason.for_all_values:
        return reason
    vanishing = (
        (y, coefficient)
        for y, row in system.terms.items()
        for x, coefficient in row.items()
        if x not in system.net_vectors.get(y, ()) and _matters(system, reason, x, coefficient)
    )
    terms = list(islice(vanishing, _MAX_SWITCHED_OFF))
    conditions = vanishing_conditions([coefficient for _, coefficient in terms], system.symbols)
    monomials = list(dict.fromkeys(y for y, _ in terms)) if conditions else []
    conditions += filter(_is_zero, system.preconditions)
    if not conditions:
        return reason
    remark = Cause("switched_off", monomials=monomials, conditions=conditions)
    return replace(reason, remarks=(*reason.remarks, remark))


def _matters(system: System, reason: Reason, x: str, coefficient: Coefficient) -> bool:
    """Return whether this term could change the answer. A falling sum minds only a rise."""
    if reason.kind != "no-positive-kernel":
        return True
    weight = reason.certificate["weights"].get(x, 0)
    return bool(weight) and not is_never_negative(scaled(coefficient, -weight), system.symbols)


def _is_zero(precondition: Formula) -> bool:
    return isinstance(precondition, tuple) and precondition[::2] == ("eq", fmpq(0))
