"""Check complex balance and detailed balance, or a proof that no realization has them."""

from collections import defaultdict
from collections.abc import Mapping
from math import isclose
from typing import Any

from flint import fmpq

from ...crn.complexes import Complex, Vector
from ...crn.results import Balance, Kind, Rates
from ...crn.system import System
from .checks import require
from .linear_algebra import dot
from .reaction_graph import possible_reactions, slopes
from .steady_state import encloses_steady_state, monomial_bounds

MAX_RESIDUAL = fmpq(1, 10**12)
"""The largest relative imbalance that a numerical balance may have at the state that is shown."""

_STATED_SHARE, _STATED_GAP = 1e-6, 1e-18
"""How far a stated residual may be off. The search bounds it in another way, and rounds it."""


def confirm_balance(kind: Kind, rates: Rates, balance: Balance) -> None:
    """Raise VerificationError unless the rates are as well balanced as stated."""
    require(all(amount > 0 for amount in balance.steady_state.values()), "the state is positive")
    residual = imbalance(rates, balance.steady_state, kind)
    allowed = 0 if balance.residual is None else MAX_RESIDUAL
    require(residual <= allowed, f"the realization is {kind}")
    stated = isclose(
        balance.residual or 0, float(residual), rel_tol=_STATED_SHARE, abs_tol=_STATED_GAP
    )
    require(stated, "the residual is as stated")


def imbalance(rates: Rates, state: Vector, kind: Kind) -> fmpq:
    """Return a tight bound on the largest relative gap between two fluxes that should be equal.

    It is zero only if the balance is exact.
    """
    bounds = {y: monomial_bounds(y, state, fmpq(0)) for y in {source for source, _ in rates}}
    # For each complex, or each reaction: the low and the high bound of the flux out and in.
    out: dict[object, list[fmpq]] = defaultdict(lambda: [fmpq(0), fmpq(0)])
    into: dict[object, list[fmpq]] = defaultdict(lambda: [fmpq(0), fmpq(0)])
    for (y, z), rate in rates.items():
        left, entered = ((y, z), (z, y)) if kind == "detailed-balanced" else (y, z)
        for end, bound in enumerate(bounds[y]):
            out[left][end] += rate * bound
            into[entered][end] += rate * bound
    return max(
        max(out[key][1] - into[key][0], into[key][1] - out[key][0]) / max(*out[key], *into[key])
        for key in {*out, *into}
    )


def refutes_balance(system: System, kind: Kind, certificate: Mapping[str, Any]) -> bool:
    """Whether the certificate holds a positive steady state at which no realization is balanced.

    With weights c_y, the sum Σ x^y·c_y·w_y is the sum over all reactions y → z of flux times slope
    c_y·(z − y). Under complex balance it is not positive if no slope exceeds the drop in
    potential, and under detailed balance if no slope and that of its reverse have a positive sum.
    """
    state, radius, entries = (
        certificate["steady_state"],
        certificate["radius"],
        certificate["complexes"],
    )
    weights = {entry["complex"]: entry["weights"] for entry in entries}
    potential: dict[Complex, fmpq] = defaultdict(fmpq)
    potential.update((entry["complex"], entry.get("potential", 0)) for entry in entries)
    graph = possible_reactions(system.net_vectors)
    along = {y: slopes(weights.get(y, {}), y, targets) for y, targets in graph.items()}
    if kind == "detailed-balanced":
        excesses = [along[y][z] + along[z][y] for y in graph for z in graph[y] if y in along[z]]
    else:
        excesses = [along[y][z] + potential[z] - potential[y] for y in graph for z in graph[y]]
    if any(excess > 0 for excess in excesses) or not encloses_steady_state(system, state, radius):
        return False
    least = fmpq(0)
    for y, c in weights.items():
        factor = dot(c, system.net_vectors[y].items())
        least += min(factor * bound for bound in monomial_bounds(y, state, radius))
    return least > 0
