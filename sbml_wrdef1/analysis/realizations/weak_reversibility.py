"""The densest weakly reversible realization on the monomials.

If any weakly reversible realization exists, one exists on the monomials (docs/theory.md). Give
each complex every reaction that it can have, drop those between strong components, and repeat.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import fmpq

from ...algebra.effort import Effort
from ...algebra.graph import strong_components
from ...crn.complexes import Complex, Vector
from ...crn.results import Edge, Rates
from ..structure.deficiency import successors
from .direct import Problem
from .outflow import outflow

Cuts = dict[Complex, Vector]
"""For some sources y, weights c with c·(z − y) ≤ 0 for all their targets z, and c·w ≥ 0.

If c·w > 0, no reactions give y its net vector w. Otherwise it has none with c·(z − y) < 0.
"""


@dataclass(frozen=True)
class DeadEnd:
    """A complex that cannot have its net vector by reactions within its strong component."""

    complex: Complex
    rounds: list[Cuts]
    """Each round's cuts shrink that component, and those of the last leave the complex none."""


def densest(problem: Problem, effort: Effort) -> Rates | DeadEnd:
    """Return the densest weakly reversible realization, or the proof that there is none."""
    rates: dict[Edge, fmpq] = {}
    pending: list[tuple[list[Complex], list[Cuts]]] = [(list(problem.net_vectors), [])]
    while pending:
        members, rounds = pending.pop()
        found, cuts = widest_rates(problem, members, effort)
        if found is None:
            return DeadEnd(next(iter(cuts)), [*rounds, cuts])
        components = strong_components(successors(members, found))
        label = {y: i for i, component in enumerate(components) for y in component}
        leaking = {label[source] for source, target in found if label[source] != label[target]}
        rates.update((edge, rate) for edge, rate in found.items() if label[edge[0]] not in leaking)
        pending += [(components[i], [*rounds, cuts]) for i in sorted(leaking)]
    return rates


def densest_rates(problem: Problem, effort: Effort) -> Rates:
    """Return the densest weakly reversible realization of a system that is known to have one."""
    rates = densest(problem, effort)
    assert not isinstance(rates, DeadEnd)
    return rates


def widest_rates(
    problem: Problem, members: Sequence[Complex], effort: Effort | None = None
) -> tuple[Rates | None, Cuts]:
    """Return rates with every possible reaction among `members`, and cuts that bar the rest.

    If some complex can have no rates at all: None, and its cut alone. Small programs go first.
    """
    rates: dict[Edge, fmpq] = {}
    cuts: Cuts = {}
    inside = set(members)
    for source in sorted(members, key=lambda y: len(y) + len(problem.net_vectors[y])):
        targets = [y for y in problem.targets(source) if y in inside]
        widest = outflow(problem.net_vectors, source, targets, effort)
        if widest.rates is None:
            return None, {source: widest.weights}
        if widest.weights:
            cuts[source] = widest.weights
        rates.update(widest.rates)
    return rates, cuts
