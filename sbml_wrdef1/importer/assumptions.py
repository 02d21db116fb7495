"""Wording the assumptions that come to light while the equations are derived."""

from collections.abc import Iterator, Sequence

from ..algebra.functions import DIGITS
from ..crn.claims import ClaimScope
from ..crn.formula import show_formula
from ..crn.notation import show_some
from ..crn.spelling import spelled
from ..crn.system import System
from .expansion.dynamics import Dynamics


def assumptions(
    scope: ClaimScope, dynamics: Dynamics, system: System | None, lost: Sequence[str]
) -> Iterator[str]:
    """Yield a sentence for each assumption. The formulas of the `lost` ids are left out."""
    if scope.generic_constants:
        ids = show_some(scope.generic_constants, 12)
        advice = spelled("To give your own, use `--set`.")
        yield f"Positive values are made up for what has none: {ids}. " + advice
    by_option = spelled(" (`--reduce`).")
    if scope.fixed:
        fixed = show_some(scope.fixed, 12)
        yield f"Variables that never change are fixed at their initial values: {fixed}" + by_option
    if scope.dropped:
        dropped = show_some(scope.dropped, 12)
        yield f"Variables that no rate reads are dropped: {dropped}" + by_option
    if scope.totals:
        totals = show_some(map(show_formula, scope.totals))
        yield (
            f"Where a law divides by a conserved total, that is its initial value: {totals}"
            + by_option
        )
    if infinite := sorted(dynamics.algebra.parts.relied_on):
        yield (
            "Infinite values are read as in a simulator, so that dividing by one gives 0: "
            f"{show_some(infinite)}."
        )
    if system is None:
        return
    rounded = [
        key if symbol.formula is None else show_formula(symbol.formula)
        for key, symbol in system.symbols.items()
        if symbol.rounded and (symbol.is_rule or not symbol.expansion)
    ]
    rounded = [text for text in rounded if len(text) <= 80] or [f"{t:.76} ..." for t in rounded]
    if rounded:
        yield f"Irrational constants are rounded to {DIGITS} digits: {show_some(rounded)}."
    if lost:
        yield (
            "Formulas that no rate needs, and that are circular, too large or not valid, are left "
            f"out: those of {show_some(lost)}."
        )
