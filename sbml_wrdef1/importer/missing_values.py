"""Generic values for the constants that the rates read and the model leaves without one."""

import hashlib
from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import chain

from flint import fmpq

from ..crn.formula import ids_in
from ..crn.parameters import Symbol
from .declarations import Declarations
from .dependencies import needed_ids, readers


def ids_without_values(model: Declarations, fixed: Collection[str] = ()) -> list[str]:
    """Return the parameters and constant species that need a value, in the order of the file.

    `fixed` are the variables that count as constants.
    """
    defined = {*model.initial_assignments, *model.assignment_rules, *model.variables}
    defined.difference_update(x for x in fixed if x not in model.initial_assignments)
    defined |= model.solved_for
    lacking = [
        id
        for id, quantity in model.quantities.items()
        if quantity.value is None and quantity.kind != "compartment" and id not in defined
    ]
    formulas = chain(model.rate_formulas(), model.conversion_factors.values())
    needed = needed_ids(model, formulas) if lacking else ()
    return [id for id in lacking if id in needed]


def generic_values(ids: Iterable[str], first_place: int = 0) -> dict[str, fmpq]:
    """Return distinct numbers from 1 to 10 with nine digits, which depend only on the order."""
    values, used = {}, set()
    for place, id in enumerate(ids, first_place):
        digest = int.from_bytes(hashlib.sha256(str(place).encode()).digest())
        digits = 10**8 + digest % (9 * 10**8)
        while digits in used:
            digits += 1
        used.add(digits)
        values[id] = fmpq(digits, 10**8)
    return values


def mark_symbols(symbols: dict[str, Symbol], model: Declarations, generic: Iterable[str]) -> None:
    """Set `is_generic` on each symbol whose value rests on one of these."""
    resting = readers(model, generic)
    for key, symbol in symbols.items():
        if not resting.isdisjoint([key] if symbol.formula is None else ids_in(symbol.formula)):
            symbols[key] = replace(symbol, is_generic=True)
