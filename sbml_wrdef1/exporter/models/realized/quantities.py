"""The source's compartments, species and parameters, as a realized model holds them."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TypeAlias

from flint import fmpq

from ....crn.formula import Formula, ids_in, reachable, substitute, uses, with_readers
from ....crn.model import Label, Quantity
from ....crn.namespace import Namespace
from ....crn.sbml.numbers import is_short
from ....crn.system import System

Quantities: TypeAlias = Mapping[str, Quantity]


def carried_over(
    source: Quantities, system: System, home: str, names: Namespace
) -> dict[str, Quantity]:
    """Return the quantities with each variable as a species, less what `--reduce` dropped.

    `home` is the id of a new compartment of size 1, for what has no other.
    """
    quantities = {id: _with_assumed_value(q, system) for id, q in source.items()}
    quantities = _leave_vanishing_compartments(quantities, home)
    quantities = _without_dropped(quantities, names)
    for id in system.variables:
        variable = quantities[id]
        if variable.kind != "species":
            variable = _moved(replace(variable, label=replace(variable.label, sbo_term="")), home)
        if variable.boundary:
            variable = replace(variable, boundary=False)
        quantities[id] = variable
    quantities[home] = Quantity(
        home,
        "compartment",
        "constant",
        fmpq(1),
        units="dimensionless",
        label=Label("Holds the variables that were no species; keep its size at 1"),
        dimensions=fmpq(3),
    )
    return _in_order(quantities, source, system.variables)


def without_unread(
    quantities: Quantities, optional: set[str], formulas: Iterable[Formula]
) -> dict[str, Quantity]:
    """Leave out each optional quantity that neither the formulas nor a kept quantity needs."""
    reads = {id: [q.compartment, *ids_in(q.formula or "")] for id, q in quantities.items()}
    needed = [
        *quantities.keys() - optional,
        *[id for formula in formulas for id in ids_in(formula)],
    ]
    kept = set(reachable(needed, lambda id: reads.get(id, ())))
    return {id: quantity for id, quantity in quantities.items() if id in kept}


def changing(quantities: Quantities) -> set[str]:
    """Return the ids of the variables, and of the rules that depend on one or on time."""
    timed = [id for id, rule in _rules(quantities) if uses(rule, "time")]
    variables = [q.id for q in quantities.values() if q.role == "variable"]
    return with_readers([*variables, *timed], _rules(quantities))


def initial_value(quantity: Quantity) -> "Formula | None":
    """Return the formula that the quantity's id stands for at the start, if it has one."""
    if quantity.formula is not None:
        return quantity.formula
    if quantity.value is None:
        return None
    value = _as_formula(quantity.value)
    if quantity.kind != "species" or quantity.value_is_amount == quantity.symbol_is_amount:
        return value
    return ("divide" if quantity.value_is_amount else "times", value, quantity.compartment)


def with_short_value(quantity: Quantity, digits: int) -> Quantity:
    """Return the quantity, with an initial assignment if its value is no short decimal."""
    value = quantity.value
    if quantity.formula is None and isinstance(value, fmpq) and not is_short(value, digits):
        return replace(quantity, formula=initial_value(quantity))
    return quantity


def _as_formula(value: fmpq | float) -> Formula:
    if not isinstance(value, float):
        return value
    if value != value:
        return ("notanumber",)
    return ("infinity",) if value > 0 else ("minus", ("infinity",))


def _with_assumed_value(quantity: Quantity, system: System) -> Quantity:
    """Return the quantity with the value that the equations assumed, if it had none."""
    if quantity.value is None and quantity.formula is None and quantity.id in system.symbols:
        value = system.symbols[quantity.id].value
        return replace(quantity, value=value, value_is_amount=quantity.symbol_is_amount)
    return quantity


def _rules(quantities: Quantities) -> list[tuple[str, Formula]]:
    return [(id, q.formula) for id, q in quantities.items() if q.role == "rule" and q.formula]


def _lost(quantities: Quantities) -> set[str]:
    """Return the ids that `--reduce` dropped, and those of the rules that depend on one."""
    dropped = [q.id for q in quantities.values() if q.role == "dropped"]
    return with_readers(dropped, _rules(quantities))


def _moved(quantity: Quantity, home: str) -> Quantity:
    """Return the quantity as a species in `home`, where amount and concentration are equal."""
    start = initial_value(quantity)
    is_plain = isinstance(start, fmpq) and quantity.formula is None
    return replace(
        quantity,
        kind="species",
        compartment=home,
        value=quantity.value if is_plain else None,
        formula=None if is_plain else start,
        value_is_amount=True,
        symbol_is_amount=False,
        dimensions=None,
    )


def _leave_vanishing_compartments(quantities: Quantities, home: str) -> dict[str, Quantity]:
    """Move species out of compartments that are variables or are dropped, keeping the amounts."""
    lost = _lost(quantities)
    moved, concentrations = {}, dict[str, Formula]()
    for id, species in quantities.items():
        place = species.compartment
        if place and (place in lost or quantities[place].role == "variable"):
            if not species.symbol_is_amount and species.role != "rule":
                concentrations[id] = ("divide", id, place)
                amount = None if species.formula is None else ("times", species.formula, place)
                species = replace(species, symbol_is_amount=True, formula=amount)
            moved[id] = _moved(species, home)
    return {id: _substituted(moved.get(id, q), concentrations) for id, q in quantities.items()}


def _without_dropped(quantities: Quantities, names: Namespace) -> dict[str, Quantity]:
    """Remove what `--reduce` dropped, except initial values that initial assignments read."""
    lost = _lost(quantities)
    if not lost:
        return dict(quantities)
    starts = {id: names.fresh(f"{id}_initial") for id in quantities if id in lost}
    kept = [quantity for id, quantity in quantities.items() if id not in lost]
    for id, start in starts.items():
        formula, label = initial_value(quantities[id]), Label(f"Initial value of {id}")
        kept.append(Quantity(start, "parameter", "constant", formula=formula, label=label))
    return without_unread({q.id: _substituted(q, starts) for q in kept}, set(starts.values()), [])


def _substituted(quantity: Quantity, replacements: Mapping[str, Formula]) -> Quantity:
    if quantity.formula is None or not replacements:
        return quantity
    return replace(quantity, formula=substitute(quantity.formula, replacements))


def _in_order(
    quantities: Quantities, source: Quantities, variables: Iterable[str]
) -> dict[str, Quantity]:
    """Return the quantities in the source's order, but the variables in that of W's rows."""
    rows = iter(variables)
    ids = [id for id in {**source, **quantities} if id in quantities]
    ids = [next(rows) if quantities[id].role == "variable" else id for id in ids]
    return {id: quantities[id] for id in ids}
