"""`--reduce`: fix the variables that never change, and drop those that no rate reads."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ...algebra.effort import Effort
from ..declarations import Declarations
from .dynamics import STEPS_PER_RATE, Dynamics, derive

_STEPS_PER_REPEAT = STEPS_PER_RATE + 10
"""The cost of expanding a rate again. It exceeds what `derive` allows, so the rounds must end."""


class Reduction(NamedTuple):
    kept: Sequence[str]
    fixed: Sequence[str] = ()
    dropped: Sequence[str] = ()


def reduce(
    model: Declarations, effort: Effort, names_rules: bool = False
) -> tuple[Dynamics, Reduction]:
    """Return the equations of the variables that are kept, and what became of each variable."""
    variables = list(model.variables)
    whole = dynamics = derive(model, variables, variables, effort, names_rules)
    while True:
        reads = _reads(dynamics)
        changing = [x for x in variables if x in reads or x in dynamics.unknown]
        if len(changing) == len(variables):
            break
        # A fixed variable may be a zero that stops others, so the rates are expanded again.
        variables = changing
        rates = len(model.reactions) + len(model.rate_rules)
        effort.spend(_STEPS_PER_REPEAT * rates + 2 * (dynamics.size + len(model.quantities)))
        dynamics = derive(model, variables, variables, effort, names_rules)
    dropped = _unread(variables, reads, dynamics)
    fixed = set(model.variables).difference(variables)
    if fixed or dropped:
        # The rates of the fixed variables are expanded too, for the conditions that keep them zero.
        dynamics = derive(model, variables, set(model.variables) - dropped, effort, names_rules)
        _keep_network(dynamics, whole)
        for monomial, row in list(dynamics.terms.items()):
            is_gone = any(name in dropped for name, _ in monomial)
            for x in [x for x in row if is_gone or x in fixed]:
                dynamics.discard(monomial, x)
    return dynamics, Reduction(
        kept=[x for x in variables if x not in dropped],
        fixed=[x for x in model.variables if x in fixed],
        dropped=[x for x in variables if x in dropped],
    )


def _keep_network(reduced: Dynamics, whole: Dynamics) -> None:
    """Give the reduced equations the reactions of the whole model, with their own constants."""
    reduced.is_mass_action = whole.is_mass_action
    if reduced.reactions is not None and whole.reactions is not None:
        own = {(r.id, r.reactant): r.rates for r in reduced.reactions}
        reduced.reactions = [replace(r, rates=own.get((r.id, r.reactant))) for r in whole.reactions]


def droppable(model: Declarations, dynamics: Dynamics) -> set[str]:
    """Return the variables that `reduce` would drop."""
    return _unread(model.variables, _reads(dynamics), dynamics)


def _reads(dynamics: Dynamics) -> dict[str, set[str]]:
    """Return the variables and stand-ins in each equation that is not zero now."""
    reads: dict[str, set[str]] = {}
    for monomial, row in dynamics.terms.items():
        for x, coefficient in row.items():
            if dynamics.algebra.constants.value(coefficient):
                reads.setdefault(x, set()).update([name for name, _ in monomial])
    return reads


def _unread(variables: Sequence[str], reads: dict[str, set[str]], dynamics: Dynamics) -> set[str]:
    """Return the variables that are read by no rate, or only by those of such variables."""
    graph = {name: set(part.inner) for name, part in dynamics.algebra.parts.items()}
    graph |= {x: reads.get(x, set()) for x in variables}
    readers = Counter(name for names in graph.values() for name in names)
    readers.update(dynamics.unknown)
    unread = [name for name in graph if not readers[name]]
    for reader in unread:
        for name in graph[reader]:
            readers[name] -= 1
            if not readers[name]:
                unread.append(name)
    return set(unread).intersection(variables)
