"""Rational equations times their least common denominator D, in lowest terms.

Where D > 0 this changes only the speed along each orbit. D is that of the current values: two
Michaelis constants that happen to be equal give one factor, on the condition that they stay so.
"""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass

from ...algebra.constants import Constants, number_coefficient
from ...algebra.effort import Effort
from ...algebra.faults import Fault
from ...algebra.polynomial_gcd import from_flint, gcd, to_flint
from ...algebra.polynomials import (
    ONE,
    Polynomial,
    add,
    by_monomial,
    denominator_of,
    from_coefficient,
    multiply,
    power,
    too_many_terms,
)
from ...algebra.signs import simplified
from ...crn.complexes import transposed
from ...crn.equivalence import Denominator, Factor
from ...crn.errors import UnsupportedError
from ...crn.kinetics import Expanded, Kinetics
from ...crn.model import Model
from ...crn.parameters import evaluate
from ...crn.refusals.equations import too_many_cleared_terms, zero_denominator
from ...crn.system import System, make_system
from .conditions import vanishing_conditions
from .denominator_factors import Factors
from .polya import positive_factor

MAX_TERMS = 10_000
"""The most terms that the equations may have once their denominators are cleared."""

_STEPS_PER_TERM = 40


@dataclass(frozen=True)
class Cleared:
    """dx/dt = W x^Y / D(x)."""

    system: System
    denominator: Denominator | None = None
    has_formulas: bool = True
    """False if W and D are known only as numbers."""


def is_rational(model: Model) -> bool:
    """Return whether denominators are all that keeps the model from being polynomial."""
    if model.system or any(obstacle.kind != "non-polynomial" for obstacle in model.obstacles):
        return False
    return model.kinetics is not None and not not_rational(model.kinetics)


def not_rational(kinetics: Kinetics) -> bool:
    """Tell whether some part of the equations is no quotient of sums of powers."""
    return kinetics.terms is None or any(
        kinetics.stand_ins[name].operator != "sum" for name in stand_ins(kinetics)
    )


def cleared_numbers(kinetics: Kinetics, most_terms: int, effort: Effort) -> Cleared:
    """Return the equations times D, at the current values.

    Raises LimitError past `most_terms`, and UnsupportedError if D is not known to be positive.
    """
    error = too_many_cleared_terms(most_terms)
    effort = Effort(_STEPS_PER_TERM * most_terms, error=lambda: error, within=effort)
    try:
        cleared = _cleared(kinetics, most_terms, effort, has_formulas=False)
    except Fault as fault:
        raise error from fault
    except ZeroDivisionError as fault:
        raise zero_denominator() from fault
    if sum(map(len, cleared.system.net_vectors.values())) > most_terms:
        raise error
    return cleared


def cleared_formulas(kinetics: Kinetics, numbers: Cleared) -> Cleared:
    """Return `numbers` in the parameters, unless that is too long or a factor cancels by luck."""
    effort = Effort(_STEPS_PER_TERM * MAX_TERMS, error=too_many_terms)
    with suppress(Fault, UnsupportedError):
        cleared = _cleared(kinetics, MAX_TERMS, effort, has_formulas=True)
        if cleared.system.net_vectors.keys() == numbers.system.net_vectors.keys():
            return cleared
    return numbers


def _cleared(kinetics: Kinetics, most_terms: int, effort: Effort, *, has_formulas: bool) -> Cleared:
    constants = Constants(effort)
    constants.symbols.update(kinetics.symbols if has_formulas else {})
    factors = Factors(constants, effort)
    meanings: dict[str, Polynomial] = {}

    def in_factors(expanded: Expanded) -> Polynomial:
        terms = []
        for monomial, coefficient in expanded.items():
            if not has_formulas:
                coefficient = number_coefficient(evaluate(coefficient, kinetics.symbols))
            own = tuple(pair for pair in monomial if pair[0] not in meanings)
            sums = [
                power(meanings[name], -int(n), effort) for name, n in monomial if name in meanings
            ]
            terms.append(multiply([from_coefficient(coefficient, own), *sums], effort))
        return add(terms, effort)

    for name in stand_ins(kinetics):  # Each stand-in has negative exponents only.
        inner = in_factors(kinetics.stand_ins[name].arguments[0])
        below = factors.common_denominator([inner])
        above = factors.as_term(factors.multiplied_out(inner, below))
        meanings[name] = multiply(
            [from_coefficient({(): ONE}, below), factors.inverse(above)], effort
        )
    rows = transposed((kinetics.terms or {}).items())
    fractions = {x: in_factors(row) for x, row in rows.items()}
    common = factors.common_denominator(fractions.values())
    if factors.least_terms(common) > most_terms:
        raise too_many_terms()
    equations, room = {}, 2 * most_terms  # Some terms may yet cancel.
    for x, fraction in fractions.items():
        equations[x] = factors.multiplied_out(fraction, common)
        if (room := room - len(by_monomial(equations[x]))) < 0:
            raise too_many_terms()
    powers = [(factors.sums[name], int(n)) for name, n in common]
    equations, powers = _in_lowest_terms(equations, powers, factors)
    summands = (pair for equation in equations.values() for pair in by_monomial(equation).items())
    if below := denominator_of(
        y for y, c in summands if any(n < 0 for _, n in y) and constants.value(c)
    ):
        shift = from_coefficient({(): ONE}, below)
        powers.insert(0, (shift, 1))
        equations = {x: multiply([equation, shift], effort) for x, equation in equations.items()}

    terms = transposed((x, by_monomial(equation)) for x, equation in equations.items())
    symbols = constants.symbols
    if any(
        simplified(z, symbols) and not vanishing_conditions([z], symbols) for z in factors.zeros
    ):
        raise too_many_terms()  # The formulas would rest on a condition too long to state.
    conditions = (*kinetics.preconditions, *vanishing_conditions(factors.zeros, symbols))
    found = tuple(_factor(sum_, n, factors, has_formulas) for sum_, n in powers)
    return Cleared(
        make_system(kinetics.variables, terms, symbols, conditions),
        Denominator(found) if found else None,
        has_formulas,
    )


def stand_ins(kinetics: Kinetics) -> list[str]:
    """Return the stand-ins that the equations have, each after those inside it."""
    return kinetics.stand_ins_within(x for monomial in kinetics.terms or () for x, _ in monomial)


def _in_lowest_terms(
    equations: dict[str, Polynomial], powers: list[tuple[Polynomial, int]], factors: Factors
) -> tuple[dict[str, Polynomial], list[tuple[Polynomial, int]]]:
    """Return the equations and the powers of D, less what divides them all."""
    while shared := _shared_divisor([p for p, _ in powers], equations.values(), factors.effort):
        i, divisor = shared
        sum_, n = powers[i]
        rest = factors.quotient(sum_, divisor)
        if len(by_monomial(rest)) == 1:
            divisor, rest = sum_, {}
        equations = {x: factors.quotient(equation, divisor) for x, equation in equations.items()}
        left = [(p, k) for p, k in [(sum_, n - 1), (rest, 1)] if p and k]
        powers = [*powers[:i], *left, *powers[i + 1 :]]
    return equations, powers


def _shared_divisor(
    sums: list[Polynomial], equations: Iterable[Polynomial], effort: Effort
) -> tuple[int, Polynomial] | None:
    """Return the place of a sum that has a factor in common with all equations, and that factor."""
    if not sums:
        return None
    converted, generators = to_flint([*sums, *sorted(equations, key=len)], effort)
    for i, common in enumerate(converted[: len(sums)]):
        for numerator in converted[len(sums) :]:
            if len(common := gcd(common, numerator, effort)) == 1:
                break
        else:
            divisor = from_flint(common / common.term_content(), generators, effort)
            if len(by_monomial(divisor)) > 1:
                return i, divisor
    return None


def _factor(sum_: Polynomial, exponent: int, factors: Factors, has_formulas: bool) -> Factor:
    formulas = by_monomial(sum_)
    terms = {y: n for y, c in formulas.items() if (n := factors.constants.value(c))}
    factor = Factor(terms, formulas if has_formulas else None, exponent)
    return positive_factor(factor, factors.constants.symbols, factors.effort)
