"""Compartments, species and parameters, and the ids that are in use."""

from collections.abc import Set

from flint import fmpq
from lxml.etree import _Element as Element

from ...algebra.faults import Fault
from ...crn.model import Quantity
from ...crn.time_limit import check_time_limit
from ..declarations import Math
from .attributes import boolean, descriptive_number, label, malformed, number, sid
from .units import Units

_SIZE_UNITS = {"1": "lengthUnits", "2": "areaUnits", "3": "volumeUnits"}


class Inventory:
    """The quantities of a model, as its elements are read one by one."""

    def __init__(self, level: int, units: Units, defined: Set[str]) -> None:
        self._defined = defined
        self.level = level
        self.units = units
        self.ids: set[str] = set()
        self.quantities: dict[str, Quantity] = {}
        self.unreadable: dict[str, Math] = {}
        """Why a quantity's value is left out."""
        self.defaults: dict[str, bool | int] = {}
        """The attributes that Level 3 requires and the file omits, and what we took for them."""

    def declare(self, element: Element) -> str:
        """Record the element's id and return it. Raises `InputError` if it is already in use."""
        check_time_limit()
        id = sid(element)
        if id in self.ids:
            raise malformed(element, "has the id of another element")
        self.ids.add(id)
        return id

    def is_defined(self, id: str) -> bool:
        """Tell whether an assignment gives the quantity its value at the start."""
        return id in self._defined

    def flag(self, element: Element, attribute: str, default: bool) -> bool:
        """Return a boolean attribute, and record it if a file of Level 3 needed the default."""
        if self.level == 3 and element.get(attribute) is None:
            self.defaults[attribute] = default
        return boolean(element, attribute, default)

    def add_compartment(self, element: Element) -> None:
        id = self.declare(element)
        dimensions = descriptive_number(element, "spatialDimensions")
        if dimensions is None and self.level == 2:
            dimensions = fmpq(3)
        self.quantities[id] = Quantity(
            id,
            "compartment",
            "constant",
            self._value(id, element, "size"),
            units=self.units.of(element, "units", _SIZE_UNITS.get(str(dimensions), "")),
            label=label(element),
            dimensions=dimensions,
            constant=boolean(element, "constant", True),
        )

    def add_species(self, element: Element) -> None:
        id = self.declare(element)
        compartment = self.quantities.get(place := sid(element, "compartment"))
        if compartment is None or compartment.kind != "compartment":
            raise malformed(element, f"lies in {place}, which is not a compartment of the model")
        is_concentration = element.get("initialConcentration") is not None
        if is_concentration and element.get("initialAmount") is not None:
            raise malformed(element, "has both an initial amount and an initial concentration")
        # In Level 3 the dimensions change no number: a point that has a size has concentrations.
        is_point = compartment.dimensions == fmpq(0) and (
            self.level == 2 or (compartment.value is None and not self.is_defined(place))
        )
        symbol_is_amount = self.flag(element, "hasOnlySubstanceUnits", False) or is_point
        attribute = "initialConcentration" if is_concentration else "initialAmount"
        value = self._value(id, element, attribute)
        self.quantities[id] = Quantity(
            id,
            "species",
            "constant",
            value,
            units=self.units.of(element, "substanceUnits", "substanceUnits"),
            label=label(element),
            compartment=compartment.id,
            value_is_amount=symbol_is_amount if value is None else not is_concentration,
            symbol_is_amount=symbol_is_amount,
            boundary=self.flag(element, "boundaryCondition", False),
            constant=self.flag(element, "constant", False),
        )

    def add_parameter(self, id: str, element: Element, attribute: str = "value") -> None:
        self.quantities[id] = Quantity(
            id,
            "parameter",
            "constant",
            self._value(id, element, attribute),
            units=self.units.of(element, "units"),
            label=label(element),
            constant=boolean(element, "constant", True),
        )

    def _value(self, id: str, element: Element, attribute: str) -> fmpq | float | None:
        try:
            return number(element, attribute)
        except Fault as fault:
            self.unreadable[id] = fault.with_traceback(None)
            return None
