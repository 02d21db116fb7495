"""The realizations with the most and the fewest reactions, on the model's own complexes.

No condition ties one source to another, so both are found complex by complex.
"""

from contextlib import suppress

from flint import fmpq

from ....algebra.effort import Effort
from ....crn.causes import Cause
from ....crn.complexes import Complex, complex_order, difference
from ....crn.errors import LimitError
from ....crn.results import Edge, Rates, Reason
from ....crn.system import System
from ...structure.deficiency import successors
from ..outflow import Outflow, outflow
from ..targets import possible_targets, signed_species
from .candidate import Candidate, Request
from .mass_action import negative_cross_effect
from .sparsest_solution import shorter_solutions

_Targets = dict[Complex, list[Complex]]


def dense(request: Request) -> Candidate | Reason:
    """Return the realization that has every reaction of any other."""
    system, effort, targets = request.system, request.effort, _targets(request)
    rates: dict[Edge, fmpq] = {}
    for source in targets:
        effort.check()
        widest = outflow(system.net_vectors, source, targets[source])
        if widest.rates is None:
            return _why_not(system, targets, source, widest)
        rates.update(widest.rates)
    with suppress(LimitError):
        return Candidate(rates, core=_core(system, successors(targets, rates), effort))
    return Candidate(rates)


def sparse(request: Request) -> Candidate | Reason:
    """Return a realization with the fewest reactions, or at the time limit the best so far."""
    system, effort, targets = request.system, request.effort, _targets(request)
    best: dict[Complex, Rates] = {}
    for source in system.net_vectors:
        effort.check()
        first = outflow(system.net_vectors, source, targets[source], widest=False)
        if first.rates is None:
            return _why_not(system, targets, source, first)
        best[source] = first.rates
    core, cut_short = None, True
    with suppress(LimitError):
        core = _core(system, targets, effort)
        for source in sorted(best, key=lambda y: len(best[y])):
            ends = targets[source]
            columns = [difference(y, source) for y in ends]
            net_vector = system.net_vectors[source]
            for shorter in shorter_solutions(columns, net_vector, len(best[source]), effort):
                best[source] = {Edge(source, ends[j]): rate for j, rate in shorter.items()}
        cut_short = False
    rates = {edge: rate for way in best.values() for edge, rate in way.items()}
    if (written := request.written).rates and len(written.rates) <= len(rates):
        return Candidate(written.rates, written.formulas, cut_short, core=core)
    return Candidate(rates, cut_short=cut_short, core=core)


def _targets(request: Request) -> _Targets:
    system = request.system
    sides = {y for reaction in request.declared for y in (reaction.reactant, reaction.product)}
    complexes = sorted({*system.net_vectors, *sides}, key=complex_order)
    possible = possible_targets(system.net_vectors, among=complexes)
    return {y: possible(y) for y in complexes}


def _core(system: System, targets: _Targets, effort: Effort) -> tuple[Edge, ...]:
    """Return the reactions that every realization on these complexes has."""
    core = []
    for source in system.net_vectors:
        some = outflow(system.net_vectors, source, targets[source], widest=False)
        suspects = list(some.rates or ())
        while suspects:
            effort.check()
            edge = suspects.pop()
            others = [y for y in targets[source] if y != edge.target]
            if without := outflow(system.net_vectors, source, others, widest=False).rates:
                suspects = [suspect for suspect in suspects if suspect in without]
            else:
                core.append(edge)
    return tuple(sorted(core, key=lambda edge: [complex_order(y) for y in edge]))


def _why_not(system: System, targets: _Targets, source: Complex, failed: Outflow) -> Reason:
    signed = signed_species(targets)
    if not signed and (reason := negative_cross_effect(system)):
        return reason
    weights = failed.weights
    cause = Cause("too_few_complexes", monomial=source, weights=weights, others_will_do=not signed)
    return Reason("too-few-complexes", cause, {"complex": source, "weights": weights})
