"""The factors of a scaling as formulas. Once the reactions are fixed, d solves linear equations.

Each d ∘ w_y must lie in the span of the reactions out of y. What that leaves free stays a number.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

from flint import fmpq

from ....algebra.constants import Constants, literal
from ....algebra.effort import Effort
from ....algebra.elimination import TooCostlyError
from ....algebra.faults import Fault
from ....algebra.linear import dot, primitive, scaled
from ....algebra.polynomial_gcd import lowest_terms
from ....algebra.polynomials import as_coefficient, from_coefficient, too_many_terms
from ....algebra.signs import is_always_positive
from ....crn.complexes import Vector, add_multiple, linear_combination, transposed
from ....crn.equivalence import Scaling
from ....crn.notation import as_decimal
from ....crn.parameters import Coefficient, Product, evaluate, multiply_coefficients
from ....crn.results import Rates
from ....crn.system import System, make_system
from ...structure.deficiency import successors
from .scalings import normals, solution_forms
from .small_factors import species_blocks

MAX_WHOLE = 100
"""Factors are made whole numbers if none then exceeds this. Otherwise most of them are made 1."""

_MAX_EXACT = 10**9  # The same bound where a factor would otherwise be no finite decimal.
_MAX_STEPS = 500_000  # Past this the formulas are too long to read, and the factors stay numbers.
_UNIT: Coefficient = {(): fmpq(1)}


class _Ratio(NamedTuple):
    above: Coefficient
    below: Coefficient = _UNIT


class Scaled(NamedTuple):
    system: System
    """The equations divided by the factors."""
    scaling: Scaling | None
    inverses: list[Coefficient]
    """The formulas of d, which must stay positive."""


def scaled_system(system: System, rates: Rates, d: Vector) -> Scaled:
    """Return the equations of these reactions, with formulas for the factors in place of d."""
    with suppress(Fault, TooCostlyError):
        return _scaled(system, rates, d, has_formulas=True)
    return _scaled(system, rates, d, has_formulas=False)


def _scaled(system: System, rates: Rates, d: Vector, *, has_formulas: bool) -> Scaled:
    effort = Effort(_MAX_STEPS if has_formulas else None, error=too_many_terms)
    constants = Constants(effort)
    constants.symbols.update(system.symbols)
    ratios = {x: _Ratio({(): n}) for x, n in d.items()}
    if has_formulas:
        ratios |= _solved(system, rates, d, effort)
    inverses, formulas = {}, {}
    for block in species_blocks(system.net_vectors):
        for x, (above, below) in _normalized({x: ratios[x] for x in block}, system, effort).items():
            if above != below:
                inverses[x] = multiply_coefficients(above, constants.reciprocal(below))
                formulas[x] = multiply_coefficients(below, constants.reciprocal(above))
    if not formulas:
        return Scaled(system, None, [])
    terms = {
        y: {
            x: multiply_coefficients(c, inverses[x]) if x in inverses else c for x, c in row.items()
        }
        for y, row in system.terms.items()
    }
    symbols = constants.symbols
    formulas = {x: formulas[x] for x in system.variables if x in formulas}
    return Scaled(
        make_system(system.variables, terms, symbols, system.preconditions),
        Scaling({x: evaluate(formula, symbols) for x, formula in formulas.items()}, formulas),
        list(inverses.values()),
    )


def _solved(system: System, rates: Rates, d: Vector, effort: Effort) -> dict[str, _Ratio]:
    """Return formulas for those entries of d that the equations tie to parameters."""
    plain: list[Vector] = []
    others: list[dict[Product, dict[str, fmpq]]] = []
    for parts in _equations(system, rates):
        if any(dot(d, part) for part in parts.values()):
            others.append(parts)
        else:  # It holds for all parameter values, part by part.
            plain += parts.values()
    if not others:
        return {}
    species = list(d)
    forms = solution_forms(species, plain)
    pivots: dict[int, dict[int, _Ratio]] = {}
    for parts in sorted(others, key=len):
        row = transposed(
            (product, linear_combination((n, forms[x]) for x, n in part.items()))
            for product, part in parts.items()
        )
        _eliminate({j: _Ratio(c) for j, c in row.items()}, pivots, system, effort)
    ratios = {}
    for x, form in forms.items():
        if not pivots.keys().isdisjoint(form):
            free = _substituted({j: _Ratio({(): n}) for j, n in form.items()}, pivots, effort)
            ratios[x] = _Ratio({})
            for j, ratio in free.items():
                term = _times(ratio, _Ratio({(): d[species[j]]}), effort)
                ratios[x] = _plus(ratios[x], term, effort)
    return ratios


def _equations(system: System, rates: Rates) -> Iterator[dict[Product, dict[str, fmpq]]]:
    """Yield the linear equations for d, each as the parts of Σ product · (part · d) = 0."""
    graph = successors((y for edge in rates for y in edge), rates)
    for y, w in system.net_vectors.items():
        for normal in normals(y, w, graph[y]):
            yield transposed((x, scaled(system.terms[y][x], normal[x])) for x in normal if x in w)


def _eliminate(
    row: Mapping[int, _Ratio], pivots: dict[int, dict[int, _Ratio]], system: System, effort: Effort
) -> None:
    """Solve one more equation, unless it follows from the others at the current values."""
    reduced = _substituted(row, pivots, effort)
    if usable := [j for j, ratio in reduced.items() if evaluate(ratio.above, system.symbols)]:
        j = min(usable, key=lambda j: (len(reduced[j].above), -j))
        above, below = reduced.pop(j)
        factor = _Ratio(scaled(below, -1), above)
        pivots[j] = {k: _times(ratio, factor, effort) for k, ratio in reduced.items()}


def _substituted(
    row: Mapping[int, _Ratio], pivots: Mapping[int, Mapping[int, _Ratio]], effort: Effort
) -> dict[int, _Ratio]:
    result = dict(row)
    while (j := next((j for j in result if j in pivots), None)) is not None:
        factor = result.pop(j)
        for k, ratio in pivots[j].items():
            result[k] = _plus(result.get(k, _Ratio({})), _times(factor, ratio, effort), effort)
    return {j: ratio for j, ratio in result.items() if ratio.above}


def _normalized(ratios: dict[str, _Ratio], system: System, effort: Effort) -> dict[str, _Ratio]:
    """Scale one block of d so that the factors are small whole numbers, or else mostly 1."""
    numbers = {x: n for x, r in ratios.items() if r.below == _UNIT and (n := literal(r.above))}
    counts = Counter(numbers.values())
    unit = max(counts, key=lambda n: (counts[n], n), default=fmpq(1))
    if numbers:
        whole = primitive({x: 1 / n for x, n in numbers.items()})
        # Simulators misread a stoichiometry that is no decimal, and a factor may become one.
        are_decimal = all(as_decimal(unit / n) is not None for n in counts)
        if max(whole.values()) <= (MAX_WHOLE if are_decimal else _MAX_EXACT):
            unit = next(whole[x] * n for x, n in numbers.items())
    ratios = {x: _times(ratio, _Ratio({(): 1 / unit}), effort) for x, ratio in ratios.items()}
    for x in list(ratios):
        # Conditions can be stated only if nothing that may change its sign is under a fraction bar.
        below = _oriented(ratios[x], system).below
        if len(below) > 1 and not is_always_positive(below, system.symbols):
            ratios = {z: _times(ratio, _Ratio(below), effort) for z, ratio in ratios.items()}
    return {x: _oriented(ratio, system) for x, ratio in ratios.items()}


def _oriented(ratio: _Ratio, system: System) -> _Ratio:
    if evaluate(ratio.below, system.symbols) > 0:
        return ratio
    return _Ratio(scaled(ratio.above, -1), scaled(ratio.below, -1))


def _times(left: _Ratio, right: _Ratio, effort: Effort) -> _Ratio:
    above, below = (_product(a, b, effort) for a, b in zip(left, right, strict=True))
    return _lowest(above, below, effort)


def _plus(left: _Ratio, right: _Ratio, effort: Effort) -> _Ratio:
    if not left.above:
        return right
    above = _product(left.above, right.below, effort)
    add_multiple(above, 1, _product(right.above, left.below, effort))
    return _lowest(above, _product(left.below, right.below, effort), effort)


def _product(left: Coefficient, right: Coefficient, effort: Effort) -> dict[Product, fmpq]:
    effort.spend(3 * len(left) * len(right))
    return multiply_coefficients(left, right)


def _lowest(above: Coefficient, below: Coefficient, effort: Effort) -> _Ratio:
    """Return a quotient in lowest terms. Its denominator is 1 unless it is a sum."""
    if not above:
        return _Ratio({})
    if len(below) > 1:
        sides = lowest_terms([from_coefficient(above), from_coefficient(below)], effort)
        above, below = (as_coefficient(side) or {} for side in sides)
    if len(below) > 1:
        return _Ratio(above, below)
    [(product, n)] = below.items()
    return _Ratio(multiply_coefficients(above, {tuple((s, -k) for s, k in product): 1 / n}))
