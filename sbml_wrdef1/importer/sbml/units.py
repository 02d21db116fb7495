"""Units, with the defaults of Level 2 spelled out as Level 3 needs them."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from flint import fmpq
from lxml.etree import _Element as Element

from ...crn.model import Unit, UnitDefinition
from .attributes import children, descriptive_number, label, malformed, sid

_BUILT_IN = {"substance": "mole", "time": "second", "volume": "litre", "length": "metre"}
_SQUARE_METRE = UnitDefinition("area", (Unit("metre", fmpq(2), 0, fmpq(1)),))
# Level 3 has no Celsius. A degree is as large as a kelvin.
_SPELLINGS = {"liter": "litre", "meter": "metre", "Celsius": "kelvin", "celsius": "kelvin"}
_MEASURES = ("substance", "time", "volume", "area", "length", "extent")


@dataclass(frozen=True)
class Units:
    definitions: tuple[UnitDefinition, ...]
    of_model: dict[str, str]
    """The model's default units, by their Level 3 attribute, such as `timeUnits`."""
    meanings: dict[str, str]
    """What Level 3 calls the units whose names it does not know."""

    def of(self, element: Element, attribute: str, default: str = "") -> str:
        """Return the units that the element names, or else the model's `default` units."""
        name = element.get(attribute)
        return self.meanings.get(name, name) if name else self.of_model.get(default, "")

    def completed(self, used: Iterable[str]) -> "Units":
        """Return these units with Level 2's `area` defined if it is used, and left out if not."""
        if self.of_model.get("areaUnits") != "area" or "area" in {d.id for d in self.definitions}:
            return self
        if "area" in used:
            return replace(self, definitions=(*self.definitions, _SQUARE_METRE))
        return replace(self, of_model={k: v for k, v in self.of_model.items() if v != "area"})


def read_units(model: Element, level: int) -> Units:
    elements = children(model, "listOfUnitDefinitions", "unitDefinition")
    definitions = {d.id: d for d in map(_definition, elements)}
    meanings = _SPELLINGS | (_BUILT_IN if level == 2 else {})
    meanings = {name: meaning for name, meaning in meanings.items() if name not in definitions}
    if level == 2:
        names = {measure: measure for measure in _MEASURES} | {"extent": "substance"}
    else:
        names = {measure: model.get(f"{measure}Units", "") for measure in _MEASURES}
    of_model = {f"{measure}Units": meanings.get(n, n) for measure, n in names.items() if n}
    return Units(tuple(definitions.values()), of_model, meanings)


def _definition(element: Element) -> UnitDefinition:
    units = tuple(map(_unit, children(element, "listOfUnits", "unit")))
    return UnitDefinition(sid(element), units, label(element))


def _unit(element: Element) -> Unit:
    kind = sid(element, "kind")
    exponent, scale, multiplier = (
        fmpq(default) if (value := descriptive_number(element, name)) is None else value
        for name, default in (("exponent", 1), ("scale", 0), ("multiplier", 1))
    )
    if scale.q != 1:
        raise malformed(element, "has a scale that is not a whole number")
    return Unit(_SPELLINGS.get(kind, kind), exponent, int(scale.p), multiplier)
