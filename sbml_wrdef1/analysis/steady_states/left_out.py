"""What becomes of the variables that the reduced model leaves out."""

from collections.abc import Collection
from typing import Literal

from ...crn.kinetics import Kinetics
from ..equations.positive_factors import doubtful_factors, term_sign
from ..structure.conservation import conservation_laws, directions


def trends(whole: Kinetics, left_out: Collection[str]) -> dict[str, Literal["grows", "falls"]]:
    """Return the trend of those whose terms have one sign, wherever all variables are positive."""
    doubtful = doubtful_factors(whole)
    signs: dict[str, set[int | None]] = {x: set() for x in left_out}
    for monomial, row in (whole.terms or {}).items():
        for x in row.keys() & signs.keys():
            signs[x].add(term_sign(monomial, row[x], whole.symbols, doubtful))
    return {
        x: "grows" if 1 in found else "falls"
        for x, found in signs.items()
        if found - {0} in ({1}, {-1})
    }


def bounded_by_totals(whole: Kinetics, left_out: Collection[str]) -> tuple[str, ...]:
    """Return those in a conserved sum with positive weights, where all that are left out rise.

    One that no rate reads would go on falling below zero, and so lift the bound on the others.
    """
    rising = {x for x, trend in trends(whole, left_out).items() if trend == "grows"}
    doubtful, laws = set(left_out) - rising, conservation_laws(whole.variables, directions(whole))
    pooled = {x for law in laws if min(law.values()) > 0 and doubtful.isdisjoint(law) for x in law}
    return tuple(x for x in left_out if x in pooled)
