"""What the axes of a diagram say: names, units, and the total that an initial value sets."""

import re

import numpy as np
from flint import fmpq

from ...crn.diagram import Total
from ...crn.model import Model
from ...crn.notation import show_sum
from ..numerics.node_values import NodeValues
from .control_parameter import ControlParameter

_GENERATED_ID = re.compile(
    r"(species|parameter|compartment|Metabolite|Values?|[sS]_?)_?\d+|mw[\da-f_]{30,}"
)
_PREFIXES = {-15: "f", -12: "p", -9: "n", -6: "µ", -3: "m", 0: ""}
_SYMBOLS = {"mole": "mol", "litre": "L", "liter": "L"}


def title_of(model: Model) -> str:
    return model.label.name or model.id or model.source


def label(model: Model, id: str) -> str:
    """Return the id, with the unit of a species. A generated id gives way to a short name."""
    quantity = model.quantities[id]
    name = " ".join(quantity.label.name.split())
    namesakes = (other.label.name == quantity.label.name for other in model.quantities.values())
    text = (
        name if _GENERATED_ID.fullmatch(id) and 0 < len(name) <= 32 and sum(namesakes) == 1 else id
    )
    if quantity.kind != "species":
        return text
    units = [_unit(model, quantity.units or model.units.get("substanceUnits", ""))]
    if quantity.is_concentration:
        compartment = model.quantities[quantity.compartment]
        volume = model.units.get("volumeUnits", "") if compartment.dimensions == fmpq(3) else ""
        units.append(_unit(model, compartment.units or volume))
    # Plain moles are the default of Level 2, which a model has whether it means them or not.
    return f"{text} ({'/'.join(units)})" if all(units) and units[0] != "mol" else text


def _unit(model: Model, id: str) -> str:
    """Return the symbol of a multiple of the mole or the litre, and else an empty string."""
    for definition in model.unit_definitions:
        if definition.id == id:
            match definition.units:
                case [unit] if unit.exponent == 1 and unit.kind in _SYMBOLS:
                    size = unit.multiplier * fmpq(10) ** max(-99, min(99, unit.scale))
                    prefixes = [p for n, p in _PREFIXES.items() if size == fmpq(10) ** n]
                    return prefixes[0] + _SYMBOLS[unit.kind] if prefixes else ""
            return ""
    return _SYMBOLS.get(id, "")


def total_of(control: ControlParameter) -> Total | None:
    """Return the one conserved sum that has the varied species, in that species' measure."""
    id, graph, quantities = control.id, control.graph, control.model.quantities
    laws = [law for law in control.laws if id in law]
    if len(laws) != 1:
        return None
    [law] = laws
    values = np.array([[1.0], [2.0], [3.7]]) * (control.current or 1)
    nodes = [
        *(graph.initial_amounts[x] for x in law),
        *(graph.sizes[x] for x in law if x in graph.sizes),
    ]
    found = NodeValues(graph, nodes, (), [id])((), values * control.unit)
    totals = found[:, : len(law)] @ np.array([float(n / law[id]) for n in law.values()])
    formula = show_sum((n / law[id], x) for x, n in law.items())
    if quantities[id].is_concentration:
        sizes = found[:, len(law) :]
        if sizes.shape[1] == len(law) and (sizes == sizes[0, 0]).all():
            totals /= sizes[0, 0]
        else:
            formula += " (amounts)"
    slope = (totals[1] - totals[0]) / (values[1, 0] - values[0, 0])
    offset = totals[0] - slope * values[0, 0]
    if not slope > 0 or not np.isclose(slope * values[2, 0] + offset, totals[2], 1e-9, 0):
        return None
    offset = offset if abs(offset) > 1e-12 * abs(totals[0]) else 0.0
    return Total(formula, float(f"{slope:.12g}"), float(f"{offset:.12g}"))
