"""The source's compartments, species and parameters, as a realized model holds them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TypeAlias

from flint import fmpq

from ....crn.formula import Formula, ids_in, substitute, uses
from ....crn.model import Label, Quantity
from ....crn.namespace import Namespace
from ....crn.sbml.numbers import is_short
from ....crn.system import System

Quantities: TypeAlias = Mapping[str, Quantity]


def carry_over(
    source: Quantities, system: System, home: str, names: Namespace
) -> dict[str, Quantity]:
    """Every variable is a species, and nothing that `--reduce` dropped is left.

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
    quantities: Quantities, spare: set[str], formulas: Iterable[Formula]
) -> dict[str, Quantity]:
    """Leave out each spare quantity that neither the formulas nor a kept quantity needs."""
    pending = [id for id in quantities if id not in spare]
    pending += [id for formula in formulas for id in ids_in(formula)]
    kept = set()
    while pending:
        id = pending.pop()
        if id not in kept and id in quantities:
            kept.add(id)
            pending.append(quantities[id].compartment)
            if (formula := quantities[id].formula) is not None:
                pending.extend(ids_in(formula))
    return {id: quantity for id, quantity in quantities.items() if id in kept}


def changing(quantities: Quantities) -> set[str]:
    """The ids of the variables, and of the rules that depend on one or on time."""
    return _with_readers(
        quantities,
        [
            q.id
            for q in quantities.values()
            if q.role == "variable" or (q.role == "rule" and uses(q.formula or "", "time"))
        ],
    )


def initial_value(quantity: Quantity) -> "Formula | None":
    """What the quantity's id stands for at the start."""
    if quantity.formula is not None:
        return quantity.formula
    if quantity.value is None:
        return None
    value = _as_formula(quantity.value)
    if quantity.kind != "species" or quantity.value_is_amount == quantity.symbol_is_amount:
        return value
    return ("divide" if quantity.value_is_amount else "times", value, quantity.compartment)


def with_short_value(quantity: Quantity, digits: int) -> Quantity:
    """A value that is no short decimal becomes an initial assignment."""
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
    """A missing size that the equations took a value for is written down."""
    if quantity.value is None and quantity.formula is None and quantity.id in system.symbols:
        value = system.symbols[quantity.id].value
        return replace(quantity, value=value, value_is_amount=quantity.symbol_is_amount)
    return quantity


def _with_readers(quantities: Quantities, ids: Iterable[str]) -> set[str]:
    """These ids, and those of the rules that read one of them, directly or not."""
    readers = defaultdict(list)
    for quantity in quantities.values():
        if quantity.role == "rule" and quantity.formula is not None:
            for id in ids_in(quantity.formula):
                readers[id].append(quantity.id)
    found, pending = set(), list(ids)
    while pending:
        if (id := pending.pop()) not in found:
            found.add(id)
            pending.extend(readers[id])
    return found


def _lost(quantities: Quantities) -> set[str]:
    return _with_readers(quantities, [q.id for q in quantities.values() if q.role == "dropped"])


def _moved(quantity: Quantity, home: str) -> Quantity:
    """The quantity as a species whose amount and concentration both are what its id stood for."""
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
    """A compartment that is a variable, or is lost, can hold no species. They move, as amounts."""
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
    return {id: _reading(moved.get(id, q), concentrations) for id, q in quantities.items()}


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
    return without_unread({q.id: _reading(q, starts) for q in kept}, set(starts.values()), [])


def _reading(quantity: Quantity, replacements: Mapping[str, Formula]) -> Quantity:
    if quantity.formula is None or not replacements:
        return quantity
    return replace(quantity, formula=substitute(quantity.formula, replacements))


def _in_order(
    quantities: Quantities, source: Quantities, variables: Iterable[str]
) -> dict[str, Quantity]:
    """The source's order, except that the variables keep the order of the rows of W."""
    rows = iter(variables)
    ids = [id for id in {**source, **quantities} if id in quantities]
    ids = [next(rows) if quantities[id].role == "variable" else id for id in ids]
    return {id: quantities[id] for id in ids}
