"""From laws and rate rules to the terms of the differential equations."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from flint import fmpq

from ...algebra.effort import Effort
from ...algebra.exponentials import ExponentUnits
from ...algebra.faults import Fault
from ...algebra.operations import Algebra
from ...algebra.polynomials import (
    ONE,
    Polynomial,
    add,
    by_monomial,
    checked_monomial,
    from_coefficient,
    too_many_terms,
)
from ...algebra.radicals import with_merged_radicals
from ...algebra.rational_functions import cancel
from ...crn.complexes import Complex, Number, add_multiple, make_complex
from ...crn.formula import Formula
from ...crn.kinetics import Expanded, Rate
from ...crn.limits import MAX_TERMS
from ...crn.model import DeclaredReaction
from ...crn.parameters import Coefficient, Product
from ..declarations import Declarations, Side, SourceReaction
from .directions import Directions, declared_reaction, mass_action_constants, signed_variables
from .identifiers import Expansion

STEPS_PER_RATE = 100
"""Added to the steps allowed, so that a model is not refused for having many small laws."""


class RateSource(NamedTuple):
    """A reaction, or the rate rule for a variable."""

    id: str
    is_reaction: bool


@dataclass
class Dynamics:
    """The right-hand sides, in which stand-ins for what is not polynomial may be left."""

    algebra: Algebra
    rates: list[Rate] = field(default_factory=list)
    terms: dict[Complex, dict[str, dict[Product, fmpq]]] = field(default_factory=dict)
    reactions: list[DeclaredReaction] | None = field(default_factory=list)
    not_polynomial: dict[RateSource, Fault | list[Complex]] = field(default_factory=dict)
    """Why a rate was not expanded, or its monomials that have a stand-in."""
    unknown: set[str] = field(default_factory=set)
    """The variables whose equations lack a rate that was not expanded."""
    size: int = 0
    is_mass_action: bool = True
    """Whether each rate is the mass action of its reaction, with constants of zero or more."""

    def has_stand_in(self, monomial: Complex) -> bool:
        # The names of stand-ins sort before all ids.
        return bool(monomial) and monomial[0][0] in self.algebra.parts

    def discard(self, monomial: Complex, x: str) -> None:
        """Take out a term that is zero at the current values, and record that as a precondition."""
        row = self.terms[monomial]
        self.algebra.preconditions.use_value(row.pop(x))
        if not row:
            del self.terms[monomial]


def derive(
    model: Declarations,
    variables: Collection[str],
    wanted: Collection[str],
    effort: Effort,
    names_rules: bool = False,
) -> Dynamics:
    """Return the equations of the `wanted` variables, as functions of `variables`."""
    units = ExponentUnits()

    def attempt() -> Dynamics:
        expansion = Expansion(model, variables, effort, None, units, names_rules)
        return _derive(model, expansion, variables, wanted)

    dynamics = attempt()
    return attempt() if units.refined else dynamics


def _derive(
    model: Declarations, expansion: Expansion, variables: Collection[str], wanted: Collection[str]
) -> Dynamics:
    effort = expansion.algebra.effort
    dynamics = Dynamics(expansion.algebra, is_mass_action=not model.rate_rules)
    directions = Directions(expansion.algebra, signed_variables(model), zeros_count=False)
    reacting = model.reacting.intersection(wanted)
    intact = reacting.intersection(variables)
    for reaction in model.reactions.values():
        effort.spend(-STEPS_PER_RATE)
        _add_reaction(dynamics, expansion, directions, model, reaction, reacting, intact)
    for x in filter(set(wanted).__contains__, model.rate_rules):
        effort.spend(-STEPS_PER_RATE)
        source, rule = RateSource(x, False), model.rate_rules[x]
        column = Rate(x, False, {x: 1}, ("notanumber",) if isinstance(rule, Fault) else rule)
        try:
            column = column._replace(expanded=(rate := _rate(dynamics, expansion.rate_rule(x))))
            _add(dynamics, source, rate, {x: 1})
        except Fault as fault:
            dynamics.not_polynomial[source] = fault
            dynamics.unknown.add(x)
        dynamics.rates.append(column)
    if dynamics.not_polynomial:
        _remove_stand_ins(dynamics)
    if dynamics.algebra.constants.has_rounding:
        for monomial, row in list(dynamics.terms.items()):
            for x in [x for x in row if dynamics.algebra.constants.vanishes_unrounded(row[x])]:
                dynamics.discard(monomial, x)
    return dynamics


def _add_reaction(
    dynamics: Dynamics,
    expansion: Expansion,
    directions: Directions,
    model: Declarations,
    reaction: SourceReaction,
    wanted: frozenset[str],
    intact: frozenset[str],
) -> None:
    source = RateSource(reaction.id, True)
    sides = rates = direction = None
    try:
        reactant, uses = _side(reaction.reactants, expansion)
        product, makes = _side(reaction.products, expansion)
        if not uses and not makes:
            sides = make_complex(reactant), make_complex(product)
        change = dict(product)
        for x, n in reactant.items():
            change[x] = change.get(x, 0) - n
        change = {x: n for x, n in change.items() if n and x in wanted}
        varying = [(x, -1, n) for x, n in uses if x in wanted] if uses else []
        varying += [(x, 1, n) for x, n in makes if x in wanted] if makes else []
        if change or varying:
            columns = _columns(reaction, change, varying, model.conversion_factors)
            start = len(dynamics.rates)
            dynamics.rates += columns
            for j, column in enumerate(columns, start):
                rate = _rate(dynamics, expansion.expand(column.formula))
                _add(dynamics, source, rate, column.change)
                dynamics.rates[j] = Rate(source.id, True, column.change, column.formula, rate)
            is_whole = intact.issuperset(reactant) and intact.issuperset(product)
            if sides and len(columns) == 1 and is_whole:
                symbols = dynamics.algebra.constants.symbols
                rates, direction = mass_action_constants(rate, *sides, symbols)
            if sides and not direction:
                direction = directions.of(rate, *sides, reaction.reversible)
    except Fault as fault:
        if changed := reaction.species & wanted:
            dynamics.not_polynomial[source] = fault
            dynamics.unknown |= changed
    if sides is None:
        dynamics.reactions = None
    elif dynamics.reactions is not None and sides[0] != sides[1]:
        dynamics.reactions.append(declared_reaction(reaction, sides, direction, rates))
        dynamics.is_mass_action &= rates is not None


def _columns(
    reaction: SourceReaction,
    change: Mapping[str, Number],
    varying: list[tuple[str, int, Formula]],
    factors: Mapping[str, str],
) -> list[Rate]:
    """Return the reaction's rate, or one for each species if they change by different factors."""
    if (law := reaction.law) is None:
        raise Fault("no-kinetic-law", "has no kinetic law")
    if isinstance(law, Fault):
        raise law.with_traceback(None)
    if not varying and not (factors and len({factors.get(x) for x in change}) > 1):
        factor = factors and factors.get(next(iter(change)))
        return [Rate(reaction.id, True, change, ("times", law, factor) if factor else law)]
    return [
        Rate(reaction.id, True, {x: n}, ("times", law, times, factors.get(x, ONE)))
        for x, n, times in [*((x, n, ONE) for x, n in change.items()), *varying]
    ]


def _side(side: Side, expansion: Expansion) -> tuple[dict[str, Number], list[tuple[str, Formula]]]:
    """Return the stoichiometries that are constant, and those that are not."""
    constant: dict[str, Number] = {}
    varying: list[tuple[str, Formula]] = []
    for x, n in side:
        if isinstance(n, Fault):
            raise n.with_traceback(None)
        if not isinstance(n, int | fmpq):
            if (coefficient := expansion.algebra.as_constant(expansion.expand(n))) is None:
                varying.append((x, n))
                continue
            n = expansion.algebra.preconditions.use_value(coefficient)
        constant[x] = constant[x] + n if x in constant else n
    return constant, varying


def _rate(dynamics: Dynamics, polynomial: Polynomial) -> Expanded:
    """Return a rate by monomial, with common factors cancelled. Raises `Fault` if too large."""
    algebra = dynamics.algebra
    if algebra.parts and (cancelled := cancel(polynomial, algebra)) is not None:
        polynomial = cancelled
    algebra.effort.spend(len(polynomial) // 2)
    for (monomial, product), n in polynomial.items():
        checked_monomial(monomial)
        algebra.constants.check(product, n)
    rate = by_monomial(polynomial)
    if not algebra.constants.radicals:
        return rate
    merged = {y: with_merged_radicals(c, algebra.constants) for y, c in rate.items()}
    return {y: coefficient for y, coefficient in merged.items() if coefficient}


def _add(
    dynamics: Dynamics, source: RateSource | None, rate: Expanded, change: Mapping[str, Number]
) -> None:
    size = dynamics.size + len(change) * sum(map(len, rate.values()))
    if size > MAX_TERMS:
        raise too_many_terms()
    dynamics.size = size
    for monomial, coefficient in rate.items():
        row = dynamics.terms.setdefault(monomial, {})
        for x, n in change.items():
            if x not in row:
                row[x] = dict(coefficient) if n == 1 else {p: c * n for p, c in coefficient.items()}
                continue
            add_multiple(row[x], n, coefficient)
            if not row[x]:
                del row[x]
        if not row:
            del dynamics.terms[monomial]
        if source and dynamics.has_stand_in(monomial):
            remaining = dynamics.not_polynomial.setdefault(source, [])
            if isinstance(remaining, list) and dynamics.algebra.constants.value(coefficient):
                remaining.append(monomial)


def _remove_stand_ins(dynamics: Dynamics) -> None:
    """Take out the stand-ins that a zero switches off, or that cancel between rates."""
    algebra = dynamics.algebra
    remaining: dict[str, dict[Complex, Coefficient]] = {}
    for monomial in list(filter(dynamics.has_stand_in, dynamics.terms)):
        for x, coefficient in list(dynamics.terms[monomial].items()):
            if algebra.constants.value(coefficient):
                remaining.setdefault(x, {})[monomial] = dict(coefficient)
            else:
                dynamics.discard(monomial, x)
    for x, coefficients in remaining.items():
        rest = add([from_coefficient(c, y) for y, c in coefficients.items()], algebra.effort)
        cancelled = cancel(rest, algebra)
        if cancelled is None:
            # The model is not polynomial, so more attempts would only cost time.
            break
        if not any(dynamics.has_stand_in(monomial) for monomial, _ in cancelled):
            _add(dynamics, None, coefficients, {x: -1})
            _add(dynamics, None, _rate(dynamics, cancelled), {x: 1})
