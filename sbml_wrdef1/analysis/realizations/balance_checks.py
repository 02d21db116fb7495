"""Check whether given rates are balanced, also where some of their constants are rounded."""

from collections.abc import Mapping
from dataclasses import replace
from math import prod
from typing import Any

from flint import fmpq

from ...algebra.functions import DIGITS
from ...algebra.linear import dot, kernel_vectors, primitive, rank
from ...crn.complexes import Complex
from ...crn.kinds import FACTS
from ...crn.model import Model
from ...crn.parameters import Coefficient
from ...crn.results import Edge, Kind, Rates, Realization
from ...crn.system import System
from ..structure.as_written import as_written
from ..verifier.balance import imbalance
from ..verifier.steady_state import encloses_steady_state, monomial_bounds
from .kinds.balance import reverse_ratios, tree_ratios
from .kinds.binomials import MAX_BITS, near_solution
from .net_vector_bounds import Cones, enclosure, has_same_species, symbols_in

MAX_COMPLEXES = 200
"""The largest network whose spanning trees are counted for a mere remark in a report."""

_TESTED_DIGITS = 60  # An imbalance that rounding hid shows long before so many digits.
_RADII = [fmpq(1, 10**digits) for digits in (7, 10, 13)]  # Each is above the rounding errors.


def is_complex_balanced(model: Model, realization: Realization) -> bool:
    """Return True if this realization or the written network is proved complex balanced."""
    system = model.system
    if system is None or realization.up_to or len(realization.network.complexes) > MAX_COMPLEXES:
        return False
    symbols, written = symbols_in(system), as_written(model)
    if any(symbol.is_generic for symbol in symbols):
        return False
    is_exact = not any(symbol.rounded for symbol in symbols)
    networks = [(realization.rates, realization.formulas)]
    if written.weakly_reversible_rates and not realization.as_written:
        networks.insert(0, (written.weakly_reversible_rates, written.formulas))
    return any(
        _has_balanced_state(rates)
        and (is_exact or (formulas and _stays_balanced(system, formulas, "complex-balanced")))
        for rates, formulas in networks
    )


def _has_balanced_state(rates: Rates) -> bool:
    """Return whether x^a = r has a positive solution: each relation of the a holds for the r.

    The solution may be irrational, so it is never computed.
    """
    if len({source for source, _ in rates}) > MAX_COMPLEXES:
        return False
    exponents, ratios = zip(*tree_ratios(rates), strict=True)
    for relation in kernel_vectors(exponents):
        powers = [(ratios[j], int(n.p)) for j, n in primitive(relation).items()]
        if sum(r.height_bits() * abs(n) for r, n in powers) > MAX_BITS:
            return False
        if prod(r**n for r, n in powers) != 1:
            return False
    return True


def with_true_balance(
    system: System, realization: Realization, formulas: Mapping[Edge, Coefficient]
) -> Realization:
    """Mark an exact balance as numerical, if more digits of the constants break it."""
    balance, kind = realization.balance, realization.kind
    if balance is None or balance.residual is not None or _stays_balanced(system, formulas, kind):
        return realization
    return replace(realization, balance=replace(balance, residual=10.0 ** (1 - DIGITS)))


def _stays_balanced(system: System, formulas: Mapping[Edge, Coefficient], kind: Kind) -> bool:
    """Return whether these rates are balanced to far more digits than rounding keeps."""
    rates = {edge: enclosure(formula, system.symbols)[0] for edge, formula in formulas.items()}
    binomials = reverse_ratios(rates) if FACTS[kind].reversible else tree_ratios(rates)
    state = near_solution(system.variables, binomials, 2 * _TESTED_DIGITS)
    return imbalance(rates, state, kind) < fmpq(1, 10**_TESTED_DIGITS)


def is_refuted(system: System, cones: Cones, certificate: Mapping[str, Any]) -> bool:
    """Return whether a proof that nothing is balanced works for all W within the bounds.

    Its slopes stay valid if each net vector has the same species, and its steady state if the
    conservation laws stay the same.
    """
    rounded = system.net_vectors
    vectors = [vector for found in cones.values() for vector in found]
    if not has_same_species(system, cones) or rank(vectors) != rank([*rounded.values()]):
        return False
    errors: dict[Complex, dict[str, fmpq]] = {y: {} for y in rounded}
    for y, net_vector in rounded.items():
        for x, entry in net_vector.items():
            centre, radius = enclosure(system.terms[y][x], system.symbols)
            errors[y][x] = abs(centre - entry) + radius
    state = certificate["steady_state"]
    for radius in _RADII:
        least = fmpq(0)
        for entry in certificate["complexes"]:
            y, weights = entry["complex"], entry["weights"]
            sizes = {x: abs(n) for x, n in weights.items()}
            slope = dot(weights, rounded[y]) - dot(sizes, errors[y])
            least += min(slope * bound for bound in monomial_bounds(y, state, radius))
        if least > 0 and encloses_steady_state(system, state, radius, errors):
            return True
    return False
