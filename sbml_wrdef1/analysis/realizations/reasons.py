"""Why there is no realization: a cause for the reader, and a certificate for the verifier."""

from collections.abc import Iterable, Sequence
from typing import Any

from flint import fmpq

from ...algebra.linear import dot, primitive
from ...algebra.signs import is_always_positive, is_never_negative
from ...crn.causes import Cause
from ...crn.complexes import Complex, Vector, add_multiple, difference
from ...crn.model import DeclaredReaction
from ...crn.parameters import Coefficient, Product
from ...crn.results import Reason
from ...crn.system import System
from .direct import Members, Problem, last_classes
from .one_way import what_cannot_be_undone
from .targets import signed_species
from .weak_reversibility import Cuts, DeadEnd, widest_rates


def no_positive_kernel(system: System, weights: Vector) -> Reason:
    negated = {species: -weight for species, weight in weights.items()}
    falls = [_slope(system, y, negated) for y in system.terms]
    return Reason(
        "no-positive-kernel",
        Cause("falling_sum", weights=weights),
        {"weights": weights},
        for_all_values=not system.preconditions
        and all(is_never_negative(fall, system.symbols) for fall in falls)
        and any(is_always_positive(fall, system.symbols) for fall in falls),
    )


def dead_end(system: System, end: DeadEnd, reactions: Sequence[DeclaredReaction] = ()) -> Reason:
    y = end.complex
    # The certificate is not checked yet. If it lacks this cut, the verifier is to say so.
    last_cut = end.rounds[-1].get(y, {})
    if len(end.rounds) > 1:
        return Reason(
            "dead-end",
            what_cannot_be_undone(system, y, last_cut, reactions),
            {"complex": y, "rounds": [_listed(cuts) for cuts in end.rounds]},
        )
    vanishing = system.terms.keys() - system.net_vectors.keys()
    weights = _supporting(system, y, last_cut)
    return Reason(
        "points-outward",
        what_cannot_be_undone(system, y, weights, reactions),
        {"complex": y, "weights": weights},
        for_all_values=not system.preconditions
        and is_always_positive(_slope(system, y, weights), system.symbols)
        and all(dot(weights, difference(z, y)) <= 0 for z in vanishing),
    )


def _slope(system: System, y: Complex, weights: Vector) -> Coefficient:
    """weights · w in the parameters, for the net vector w of y."""
    total: dict[Product, fmpq] = {}
    for species, coefficient in system.terms[y].items():
        add_multiple(total, weights.get(species, 0), coefficient)
    return total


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
    """Why the direct method finds no realization of this deficiency on the monomials."""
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
        sharing = _lists(sorted((s for s in supports if y in s), key=len)[: most + 1])
        cause = Cause("too_many_supports", deficiency=deficiency, monomial=y, supports=sharing)
        return Reason("kernel-shape", cause, {"supports": sharing})
    certificate = {"supports": _lists(supports)}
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
    failures = _failures(problem, [rest for _, rest in last_classes(problem)])
    is_whole = all(isinstance(n, int) for y in problem.net_vectors for _, n in y)
    return Reason(
        "deficiency-zero-only",
        Cause("deficiency_zero_only", has_fractions=not is_whole),
        {"supports": _lists(problem.supports), "classes": failures},
    )


def _failing_splits(problem: Problem, failing: list[Members]) -> list[Members]:
    """Enough classes that fail for every split to have one. Any three supports that fail do."""
    rests = [rest for _, rest in last_classes(problem)]
    if not rests and max(problem.coverage.values()) > 1:
        return []
    return list(dict.fromkeys([*(rest for rest in rests if not problem.rates(rest)), *failing[:3]]))


def _failures(problem: Problem, classes: Iterable[Members]) -> list[dict[str, Any]]:
    return [
        {"complexes": list(members), "cuts": _listed(widest_rates(problem, members)[1])}
        for members in classes
    ]


def _listed(cuts: Cuts) -> list[dict[str, Any]]:
    return [{"complex": y, "weights": weights} for y, weights in cuts.items()]


def _lists(supports: Iterable[Members]) -> list[list[Complex]]:
    return [list(support) for support in supports]
