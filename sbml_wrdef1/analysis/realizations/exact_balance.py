"""A quick, exact test of complex balance, for the networks that are at hand."""

from math import prod

from flint import fmpq

from ...algebra.linear import primitive, solve
from ...crn.model import Model
from ...crn.results import Rates, Realization
from ..structure.as_written import as_written
from .kinds.balance import tree_ratios
from .net_vector_bounds import symbols_in
from .unrounded_balance import stays_balanced

MAX_COMPLEXES = 200
_MAX_BITS = 200_000


def is_complex_balanced(model: Model, realization: Realization) -> bool:
    """Whether this realization or the network as written is. False proves nothing."""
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
        and (is_exact or (formulas and stays_balanced(system, formulas, "complex-balanced")))
        for rates, formulas in networks
    )


def _has_balanced_state(rates: Rates) -> bool:
    """The equations x^a = r have a positive solution if each relation among the a holds for the r.

    The solution may be irrational, so it is never computed.
    """
    if len({source for source, _ in rates}) > MAX_COMPLEXES:
        return False
    exponents, ratios = zip(*tree_ratios(rates), strict=True)
    solved, _ = solve(exponents, [])
    for free in range(len(ratios)) - solved.keys():
        relation = {j: row[free] for j, row in solved.items() if free in row} | {free: fmpq(1)}
        powers = [(ratios[j], int(n.p)) for j, n in primitive(relation).items()]
        if sum(r.height_bits() * abs(n) for r, n in powers) > _MAX_BITS:
            return False
        if prod(r**n for r, n in powers) != 1:
            return False
    return True
