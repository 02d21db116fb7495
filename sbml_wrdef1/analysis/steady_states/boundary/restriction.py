"""The equations on one face, whose positive steady states are the model's states on that face."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from flint import fmpq

from ....algebra.graph_values import constant_values
from ....crn.complexes import Complex, transposed
from ....crn.conservation import CompatibilityClass, ConservedSum
from ....crn.formula_graph import FormulaGraph
from ....crn.kinetics import Kinetics, StandIn
from ...structure.conservation import weighted_sum
from .faces import Monomials

_PASS_ON_NAN = ("plus", "minus", "times", "divide", "power", "exp")


class Restriction(NamedTuple):
    kinetics: Kinetics
    own_class: CompatibilityClass
    is_invariant: bool
    """False if a zero variable still has terms. Its equation is then one too many.

    So that it is kept, that variable stays, with a made-up law that holds it at 1.
    """


def restricted(
    kinetics: Kinetics, own_class: CompatibilityClass, zeros: Collection[str], monomials: Monomials
) -> Restriction | None:
    """Return the equations with these variables zero, or None if a factor may then be infinite."""
    mask, unusable = sum(monomials.bits[x] for x in zeros), set(zeros)

    def is_alive(monomial: Complex) -> bool:
        return not monomials.factors(monomial).needs & mask

    def is_usable(monomial: Complex) -> bool:
        return not any(name in unusable for name, _ in monomial)

    stand_ins = {}
    for name, (operator, arguments) in kinetics.stand_ins.items():
        kept = tuple({y: a[y] for y in monomials.present(a) if is_alive(y)} for a in arguments)
        stand_ins[name] = StandIn(operator, kept)
        if not (kept and all(kept) and all(is_usable(y) for argument in kept for y in argument)):
            unusable.add(name)
    terms = {}
    for monomial, row in (kinetics.terms or {}).items():
        if is_alive(monomial) and (changed := monomials.present(row)):
            terms[monomial] = changed
    if not all(map(is_usable, terms)):
        return None
    moving = [x for x in zeros if any(x in row for row in terms.values())]
    face = replace(kinetics, terms=terms, stand_ins=stand_ins, reader=None)
    used = face.stand_ins_within(name for monomial in terms for name, _ in monomial)
    variables = tuple(x for x in kinetics.variables if x not in zeros or x in moving)
    laws = [ConservedSum({x: fmpq(1)}, fmpq(1)) for x in moving]
    for law in own_class.laws:
        if weights := {x: n for x, n in law.weights.items() if x not in zeros}:
            laws.append(ConservedSum(weights, law.total))
    return Restriction(
        replace(face, variables=variables, stand_ins={name: stand_ins[name] for name in used}),
        CompatibilityClass(tuple(laws), own_class.initial_amounts, None),
        not moving,
    )


def is_never_steady(kinetics: Kinetics, zeros: Collection[str]) -> bool:
    """Tell whether the zeros alone make some dx/dt a constant other than zero."""
    if not (graph := kinetics.graph):
        return False
    values = constant_values(graph, graph.rates, amounts=dict.fromkeys(zeros, fmpq(0)))
    rates = {str(j): values[place] for j, place in enumerate(graph.rates)}
    rows = transposed((str(j), rate.change) for j, rate in enumerate(kinetics.rates))
    changes = (weighted_sum(row, rates) for row in rows.values())
    return any(change is not None and (change > 0 or change < 0) for change in changes)


def divides_zero_by_zero(graph: FormulaGraph, zeros: Collection[str]) -> bool:
    """Tell whether a rate has no value, as S·I/(S + I) has none where both are zero."""
    values = constant_values(graph, graph.rates, amounts=dict.fromkeys(zeros, fmpq(0)))
    switched_off, undefined = constant_values(graph, graph.rates), set[int]()
    for place in values:
        operator, arguments, _ = graph.nodes[place]
        is_one = operator == "power" and values[arguments[1]] == 0
        if operator in _PASS_ON_NAN and switched_off[place] is None and not is_one:
            is_source = operator == "divide" and all(values[i] == 0 for i in arguments)
            if is_source or not undefined.isdisjoint(arguments):
                undefined.add(place)
    return not undefined.isdisjoint(graph.rates)
