"""Rates of one kind for polynomial equations, with a scaling only where one is needed."""

from itertools import islice

from ....algebra.effort import Effort
from ....crn.results import Kind, Rates, Reason
from .. import direct
from ..direct import Problem
from ..extra_complex import with_extra_complex
from ..kinds.candidate import Candidate
from ..weak_reversibility import DeadEnd, densest
from . import scaled_search
from .least_deficiency import least_scaled, most_classes


def without_scaling(problem: Problem, kind: Kind, effort: Effort) -> Candidate | None:
    """Return a realization of this kind with the equations as they are, if there is one."""
    rates: Rates | DeadEnd | None
    if kind == "deficiency-zero":
        rates = direct.deficiency_zero(problem)
    elif kind == "deficiency-one":
        rates = min(islice(direct.deficiency_one(problem), direct.COMPARED), key=len, default=None)
        if not rates and (zero := direct.deficiency_zero(problem)):
            rates = next(with_extra_complex(zero), None)
    elif low := direct.deficiency_zero(problem) or next(direct.deficiency_one(problem), None):
        rates = low
    else:
        rates = densest(problem, effort)
        if kind == "min-deficiency" and not isinstance(rates, DeadEnd):
            return most_classes(problem.net_vectors, Candidate(rates), effort)
    return None if rates is None or isinstance(rates, DeadEnd) else Candidate(rates)


def with_scaling(problem: Problem, kind: Kind, effort: Effort) -> Candidate | Reason:
    """Return a realization up to scaling, or why there is none.

    For a kind that is no optimum, call this only if there is none without a scaling.
    """
    if kind == "deficiency-zero":
        return scaled_search.deficiency_zero(problem, effort)
    if kind == "deficiency-one":
        return scaled_search.deficiency_one(problem, effort)
    if rates := direct.deficiency_zero(problem):
        return Candidate(rates)
    if isinstance(found := scaled_search.deficiency_zero(problem, effort), Candidate):
        return found
    if rates := next(direct.deficiency_one(problem), None):
        return Candidate(rates)
    if isinstance(found := scaled_search.deficiency_one(problem, effort), Candidate):
        return found
    return (least_scaled if kind == "min-deficiency" else any_weakly_reversible)(problem, effort)


def any_weakly_reversible(problem: Problem, effort: Effort) -> Candidate | Reason:
    solved = scaled_search.widest_weakly_reversible(problem, effort)
    return solved if isinstance(solved, Reason) else scaled_search.densest_found(solved, effort)
