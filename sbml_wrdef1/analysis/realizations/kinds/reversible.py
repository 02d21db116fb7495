"""The densest reversible realization.

If any exists, one exists on the monomials. Give each complex every reaction that it can have, bar
the reverse of each that it cannot have, and repeat.
"""

from ....algebra.effort import Effort
from ....crn.causes import Cause
from ....crn.complexes import Complex
from ....crn.results import Edge, Rates, Reason
from ....crn.system import System
from ..outflow import outflow
from ..targets import possible_targets
from .candidate import Candidate, Request


def reversible(request: Request) -> Candidate | Reason:
    """Return the network as written if it is reversible, and else the densest that is."""
    if (rates := request.written.rates) and is_reversible(rates):
        return Candidate(rates, request.written.formulas)
    return densest_reversible(request.system, request.effort)


def is_reversible(rates: Rates) -> bool:
    return all(Edge(target, source) in rates for source, target in rates)


def densest_reversible(system: System, effort: Effort) -> Candidate | Reason:
    partners = possible_partners(system)
    ways: dict[Complex, Rates] = {}
    cuts = []
    pending = dict.fromkeys(reversed(partners))
    while pending:
        effort.check()
        source, _ = pending.popitem()
        widest = outflow(system.net_vectors, source, partners[source])
        if widest.weights:
            cuts.append({"complex": source, "weights": widest.weights})
        if widest.rates is None:
            cause = Cause("not_reversible", monomial=source, weights=widest.weights)
            return Reason("not-reversible", cause, {"cuts": cuts})
        ways[source] = widest.rates
        used = {target for _, target in widest.rates}
        for y in partners[source]:
            if y not in used:
                partners[y].remove(source)
                pending[y] = None
        partners[source] = [y for y in partners[source] if y in used]
    return Candidate({edge: rate for way in ways.values() for edge, rate in way.items()})


def possible_partners(system: System) -> dict[Complex, list[Complex]]:
    """Return for each monomial those that it may react to and back from, judged by species."""
    targets = possible_targets(system.net_vectors, among=system.net_vectors)
    sets = {y: set(targets(y)) for y in system.net_vectors}
    return {y: [z for z in targets(y) if y in sets[z]] for y in system.net_vectors}
