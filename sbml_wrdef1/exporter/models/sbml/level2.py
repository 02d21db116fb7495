"""Converting a realized model to Level 2 Version 4, whose rules on units are strict."""

from dataclasses import replace

from flint import fmpq

from ....crn.model import Quantity, Unit, UnitDefinition
from ....crn.namespace import Namespace
from ....crn.sbml.contents import WrittenModel
from ....crn.sbml.numbers import AVOGADRO, GIVEN_DIGITS
from ..realized.notes import with_remark
from ..realized.rdf import without_nested_relations
from ..realized.repairs import Labelled
from ..realized.units import declared_units, factors_of, is_like

# Level 2 has no attributes for a model's units. It has five ids with a fixed meaning instead.
_BUILT_IN = {
    "substance": "extentUnits",
    "time": "timeUnits",
    "volume": "volumeUnits",
    "area": "areaUnits",
    "length": "lengthUnits",
}
_MEASURES = {fmpq(1): "length", fmpq(2): "area", fmpq(3): "volume"}


def for_level_2(realized: WrittenModel) -> WrittenModel:
    """Return the model without the units and references that Level 2 lacks. No number changes."""
    definitions, ids = _definitions(realized)
    declared = declared_units(realized.quantities, realized.units)
    quantities = {
        id: _quantity(quantity, ids.get(declared[id], declared[id]), definitions)
        for id, quantity in realized.quantities.items()
    }
    label = without_nested_relations(realized.label)
    if realized.has_long_stoichiometry(GIVEN_DIGITS):
        label = with_remark(
            label,
            "A stoichiometry that is no decimal is a stoichiometryMath here, which COPASI may "
            "simulate wrongly. Use SBML Level 3 for it.",
        )
    return replace(
        realized,
        label=label,
        units={},
        unit_definitions=list(map(_relabelled, definitions)),
        functions=list(map(_relabelled, realized.functions)),
        quantities={id: _relabelled(quantity) for id, quantity in quantities.items()},
    )


def _relabelled(element: Labelled) -> Labelled:
    label = without_nested_relations(element.label)
    return element if label is element.label else replace(element, label=label)


def _definitions(realized: WrittenModel) -> tuple[list[UnitDefinition], dict[str, str]]:
    """Return the unit definitions, and the new id of each renamed one (empty if removed)."""
    source = list(realized.unit_definitions)
    names = Namespace([*_BUILT_IN, *[definition.id for definition in source]])
    built_in = {}
    for id, attribute in _BUILT_IN.items():
        units = realized.units.get(attribute, "")
        if units and is_like(factors := factors_of(units, source), id):
            built_in[id] = factors
    definitions, ids = [], {"avogadro": ""}
    for definition in source:
        if built_in.get(definition.id) == definition.units:
            del built_in[definition.id]
        elif not definition.units or any(unit.exponent.q != 1 for unit in definition.units):
            ids[definition.id] = ""
            continue
        elif definition.id in _BUILT_IN:
            ids[definition.id] = names.fresh(definition.id)
        definitions.append(replace(definition, id=ids.get(definition.id, definition.id)))
    definitions += [UnitDefinition(id, factors) for id, factors in built_in.items()]
    return [replace(d, units=tuple(map(_unit, d.units))) for d in definitions], ids


def _unit(unit: Unit) -> Unit:
    if unit.kind != "avogadro":
        return unit
    return replace(unit, kind="dimensionless", multiplier=unit.multiplier * AVOGADRO)


def _quantity(quantity: Quantity, units: str, definitions: list[UnitDefinition]) -> Quantity:
    measure = "substance" if quantity.kind == "species" else None
    if quantity.kind == "compartment":
        # A point may have no size in Level 2. Dimensions change no number, so a volume does.
        has_size = quantity.value is not None or quantity.formula is not None
        if quantity.dimensions == 0 and not has_size:
            return replace(quantity, units="")
        if quantity.dimensions not in _MEASURES:
            quantity = replace(quantity, dimensions=fmpq(3))
        measure = _MEASURES[quantity.dimensions or fmpq(3)]
    if units and measure and not is_like(factors_of(units, definitions), measure):
        units = ""
    return replace(quantity, units=units)
