"""The exact sizes of compartments, which turn a rate constant for amounts into the law's own."""

from functools import cache
from math import prod

from flint import fmpq

from ....crn.formula import Formula
from ....crn.limits import MAX_DIGITS
from ....crn.parameters import Symbols
from .quantities import Quantities, changing, initial_value


def constant_sizes(quantities: Quantities, symbols: Symbols) -> dict[str, fmpq | None]:
    """Return the size of each constant compartment, or None where + - * / do not give it."""

    @cache
    def value_of(id: str) -> fmpq | None:
        return symbols[id].value if id in symbols else value(initial_value(quantities[id]))

    def value(formula: "Formula | None") -> fmpq | None:
        if not isinstance(formula, tuple):
            return value_of(formula) if isinstance(formula, str) else formula
        if formula[0] not in ("plus", "minus", "times", "divide"):
            return None
        parts = [n for part in formula[1:] if (n := value(part)) is not None]
        if len(parts) < len(formula) - 1 or sum(n.height_bits() for n in parts) > MAX_DIGITS:
            return None
        match formula[0], parts:
            case "plus", _:
                return sum(parts, fmpq(0))
            case "times", _:
                return prod(parts, start=fmpq(1))
            case "minus", [first, second]:
                return first - second
            case "divide", [first, second] if second:
                return first / second
        return None

    unsteady = changing(quantities)
    return {
        id: value_of(id)
        for id, q in quantities.items()
        if q.kind == "compartment" and id not in unsteady and initial_value(q) is not None
    }
