"""The steady states without a siphon, as formulas in the parameters and the initial amounts."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from flint import fmpq

from ....algebra.graph import blocks
from ....algebra.linear import rank
from ....algebra.multivariate import Multivariate, Solution, factors, measured, substitute
from ....algebra.quotients import Field, Quotient
from ....crn.complexes import Complex, Vector, transposed
from ....crn.formula import Formula, reachable
from ....crn.kinetics import Kinetics
from ....crn.parameters import evaluate
from ...structure.conservation import conservation_laws, directions
from .near_face import Constants, NearFace


class AbsentState(NamedTuple):
    amounts: Mapping[str, Quotient]
    conditions: tuple[Formula, ...] = ()


def variables_in(monomial: Complex, kinetics: Kinetics) -> list[str]:
    """Return the variables that a monomial reads, also within its stand-ins."""

    def inner(name: str) -> list[str]:
        arguments = kinetics.stand_ins[name].arguments if name in kinetics.stand_ins else ()
        return [x for argument in arguments for y in argument for x, _ in y]

    return [x for x in reachable([x for x, _ in monomial], inner) if x not in kinetics.stand_ins]


def upstream(kinetics: Kinetics, absent: Sequence[str], laws: Sequence[Vector]) -> list[str]:
    """Return the other variables that the absent ones depend on, while they are rare."""
    reads: dict[str, list[str]] = {x: [] for x in kinetics.variables}
    for monomial, row in (kinetics.terms or {}).items():
        order = sum(n for x, n in monomial if x in absent and n > 0)
        read = variables_in(monomial, kinetics)
        for x, coefficient in row.items():
            if (x in absent or not order) and evaluate(coefficient, kinetics.symbols):
                reads[x] += read
    for law in laws:
        for x in law.keys() - set(absent):
            reads[x] += law
    found = set(reachable(absent, reads.__getitem__)).difference(absent)
    return [x for x in kinetics.variables if x in found]


def absent_states(
    kinetics: Kinetics,
    constants: Constants,
    absent: Sequence[str],
    initial: Mapping[str, Quotient],
    laws: Sequence[Vector],
) -> Iterator[AbsentState]:
    """Yield the states with no negative amount that solving for linear unknowns leads to.

    `initial` has the absent variables and those upstream. Raises `ArithmeticError` unless the
    equations of the latter are rational.
    """
    field, present = constants.field, [x for x in initial if x not in absent]
    places = {x: field.generator(x, fmpq(1)) for x in present}
    unknowns = {x: field.of(field.ring.gen(i)) for x, i in places.items()}
    face, terms = NearFace(kinetics, constants, absent, unknowns), {}
    for y, row in (kinetics.terms or {}).items():
        own = {x: c for x, c in row.items() if x in places and evaluate(c, kinetics.symbols)}
        if own and not any(x in absent and n > 0 for x, n in y) and face.monomial(y).value:
            terms[y] = own
    equations = [face.total(row).value for row in transposed(terms.items()).values()]
    kept = conservation_laws(present, directions(replace(kinetics, terms=terms)))
    for law in _totals(kept, [law for law in laws if law.keys() <= initial.keys()], absent):
        parts = (field.of(n) * (initial[x] - unknowns.get(x, field.of(0))) for x, n in law.items())
        equations.insert(0, sum(parts, field.of(0)))
    numerators = [measured(equation.above, field.effort) for equation in equations]
    for solutions, conditions in _solutions(numerators, set(places.values()), field):
        with suppress(ZeroDivisionError):
            known = {i: initial[x] for x, i in places.items()}
            for i, numerator, pivot in reversed(solutions):
                known[i] = field.of(numerator.value).at(known) / field.of(pivot.value).at(known)
            if all(amount.value >= 0 for amount in known.values()):
                yield AbsentState({x: known[i] for x, i in places.items()}, conditions)


def _totals(on_face: list[Vector], whole: list[Vector], absent: Sequence[str]) -> Iterator[Vector]:
    """Yield the model's laws where they single out a state, and elsewhere those of the face."""
    restricted = [{x: n for x, n in law.items() if x not in absent} for law in whole]
    for block in blocks([*restricted, *on_face]):
        own = [j for j in block if j < len(whole)]
        others = [on_face[j - len(whole)] for j in block if j >= len(whole)]
        is_isolated = rank([restricted[j] for j in own]) == len(others)
        yield from [whole[j] for j in own] if is_isolated else others


def _solutions(
    equations: Sequence[Multivariate], unknowns: set[int], field: Field
) -> Iterator[tuple[list[Solution], tuple[Formula, ...]]]:
    """Yield each way to solve the equations in turn, with the equalities of constants it needs."""
    effort, equations = field.effort, [equation for equation in equations if equation.terms]
    if not equations:
        yield [], ()
        return

    def unknown_degree(p: Multivariate) -> int:
        return sum(n for i, n in p.degrees.items() if i in unknowns)

    best: tuple[tuple[bool, int], Multivariate, list[Solution]] | None = None
    for equation in sorted(equations, key=lambda p: (unknown_degree(p), p.terms)):
        parts = factors(equation, effort)
        others = [p for p in equations if p is not equation]
        for part in parts:
            if not unknown_degree(part) and not field.value(part.value):
                condition = ("eq", field.factored(part.value), fmpq(0))
                for later, conditions in _solutions(others, unknowns, field):
                    yield later, (condition, *conditions)
                return
        options = [p.solutions(effort, unknowns) for p in parts if unknown_degree(p)]
        ways = [
            min(o, key=lambda s: (unknown_degree(s.pivot), s.pivot.terms)) for o in options if o
        ]
        # A factor that is not linear loses states, and a pivot with an unknown may.
        flaws = len(ways) < len(options), sum(unknown_degree(way.pivot) for way in ways)
        if best is None or flaws < best[0]:
            best = flaws, equation, ways
        if not any(flaws):
            break
    assert best
    for way in best[2]:
        rest = [substitute(p, way, effort) for p in equations if p is not best[1]]
        for later, conditions in _solutions(rest, unknowns, field):
            yield [way, *later], conditions
