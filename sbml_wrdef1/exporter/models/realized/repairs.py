"""Repairs of the source's harmless faults, which would make the realized file invalid SBML."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import TypeVar

from ....crn.model import Function, Label, Model, Quantity, UnitDefinition
from ....crn.namespace import Namespace
from ....crn.sbml.numbers import show_double

_BASE_UNITS = frozenset(
    """
    ampere avogadro becquerel candela coulomb dimensionless farad gram gray henry hertz item joule
    katal kelvin kilogram litre lumen lux metre mole newton ohm pascal radian second siemens sievert
    steradian tesla volt watt weber
    """.split()  # noqa: SIM905
)
# Base units of earlier levels. libSBML still takes these ids for them.
_RETIRED_UNITS = ("Celsius", "celsius", "liter", "meter")
_METAID = re.compile(r"[^\W\d][\w.-]*")
_SBO_TERM = re.compile("SBO:[0-9]{7}")

Labelled = TypeVar("Labelled", Quantity, Function, UnitDefinition)


def repaired(model: Model) -> Model:
    """Return the model without undefined units, bad SBO terms, and bad or repeated metaids."""
    model = _without_retired_units(model)
    definitions = [
        definition
        for definition in model.unit_definitions
        if definition.id not in _BASE_UNITS
        and all(show_double(u.multiplier) and show_double(u.exponent) for u in definition.units)
    ]
    redefined = {definition.id for definition in model.unit_definitions}
    known = (_BASE_UNITS - redefined) | {definition.id for definition in definitions} | {""}
    quantities = [
        q if q.units in known else replace(q, units="") for q in model.quantities.values()
    ]
    metaids: set[str] = set()
    return replace(
        model,
        id=re.sub(r"\W|^(?=\d)", "_", model.id, flags=re.ASCII),
        quantities={quantity.id: quantity for quantity in _relabelled(quantities, metaids)},
        functions=_relabelled(model.functions, metaids),
        unit_definitions=_relabelled(definitions, metaids),
        label=_label(model.label, metaids),
        units={attribute: id for attribute, id in model.units.items() if id in known},
    )


def _without_retired_units(model: Model) -> Model:
    ids = [definition.id for definition in model.unit_definitions]
    names = Namespace([*ids, *_RETIRED_UNITS])
    new = {id: names.fresh(id) for id in ids if id in _RETIRED_UNITS}
    if not new:
        return model
    return replace(
        model,
        unit_definitions=tuple(
            [replace(d, id=new.get(d.id, d.id)) for d in model.unit_definitions]
        ),
        quantities={
            x: replace(q, units=new.get(q.units, q.units)) for x, q in model.quantities.items()
        },
        units={attribute: new.get(id, id) for attribute, id in model.units.items()},
    )


def _relabelled(elements: Iterable[Labelled], metaids: set[str]) -> tuple[Labelled, ...]:
    labels = [(element, _label(element.label, metaids)) for element in elements]
    return tuple([e if label is e.label else replace(e, label=label) for e, label in labels])


def _label(label: Label, metaids: set[str]) -> Label:
    if label.sbo_term and not _SBO_TERM.fullmatch(label.sbo_term):
        label = replace(label, sbo_term="")
    if label.metaid and (label.metaid in metaids or not _METAID.fullmatch(label.metaid)):
        # Its RDF would describe another element, or none.
        return replace(label, metaid="", annotation="")
    metaids.add(label.metaid)
    return label
