"""Units for the new rate constants, derived from those that the source declares."""

from collections.abc import Iterable, Mapping, Sequence

from flint import fmpq

from ....crn.complexes import Complex, Number, add_multiple, make_complex
from ....crn.model import Model, Unit, UnitDefinition
from ....crn.namespace import Namespace
from ....crn.parameters import Coefficient
from .quantities import Quantities

_SIZE_UNITS = {1: "lengthUnits", 2: "areaUnits", 3: "volumeUnits"}


def factors_of(units: str, definitions: Iterable[UnitDefinition]) -> tuple[Unit, ...]:
    """Return the factors of a unit definition, or of a base unit, given its id."""
    base = (Unit(units, fmpq(1), 0, fmpq(1)),)
    return next((d.units for d in definitions if d.id == units), base)


def declared_units(quantities: Quantities, defaults: Mapping[str, str]) -> dict[str, str]:
    """Return each quantity's units, or else the model's default, or else an empty string."""
    declared = {}
    for id, q in quantities.items():
        default = "substanceUnits" if q.kind == "species" else ""
        if q.dimensions is not None and q.dimensions.q == 1:
            default = _SIZE_UNITS.get(int(q.dimensions.p), "")
        declared[id] = q.units or defaults.get(default, "")
    return declared


class Units:
    """The units of a realized model. A product of units is held like a complex of their ids."""

    def __init__(self, model: Model, quantities: Quantities, variables: Sequence[str]) -> None:
        self._quantities = quantities
        self.declared = declared_units(quantities, model.units)
        self._names = Namespace(definition.id for definition in model.unit_definitions)
        self._ids: dict[Complex, str] = {}
        self.definitions = list(model.unit_definitions)
        self.of_model = dict(model.units)
        # Conversion factors are inside W, so a unit of extent is now a unit of substance.
        substances = {self.declared[id] for id in variables}
        if len(substances) == 1 and "" not in substances:
            (substance,) = substances
            if is_like(factors_of(substance, self.definitions), "substance"):
                self.of_model["extentUnits"] = substance

    def of_rate_constant(self, cofactors: Iterable[tuple[str, Number]]) -> str:
        """Return the units that make k times these powers a flux; empty if they are unknown."""
        flux = [(self.of_model.get("extentUnits", ""), 1), (self.of_model.get("timeUnits", ""), -1)]
        product = _product([*flux, *[(units, -n) for units, n in self._of(cofactors)]])
        if product is None:
            return ""
        if product not in self._ids:
            self._ids[product] = self._define(product)
        return self._ids[product]

    def has_pure_coefficients(self, coefficient: Coefficient, units: str) -> bool:
        """Tell whether each product of parameters has these units, so its number has none."""
        ratios = [_product([(units, -1), *self._of(product)]) for product in coefficient]
        return all(ratio is not None and not self._factors(ratio) for ratio in ratios)

    def _of(self, powers: Iterable[tuple[str, Number]]) -> list[tuple[str, Number]]:
        units = []
        for id, n in powers:
            quantity = self._quantities.get(id)
            units.append((self.declared.get(id, ""), n))
            if quantity and quantity.kind == "species" and not quantity.symbol_is_amount:
                units.append((self.declared[quantity.compartment], -n))
        return units

    def _factors(self, product: Complex) -> tuple[Unit, ...]:
        exponents: dict[tuple[str, int, fmpq], fmpq] = {}
        for units, n in product:
            for unit in factors_of(units, self.definitions):
                add_multiple(
                    exponents, n, {(unit.kind, unit.scale, unit.multiplier): unit.exponent}
                )
        exponents.pop(("dimensionless", 0, fmpq(1)), None)
        return tuple(Unit(kind, n, scale, factor) for (kind, scale, factor), n in exponents.items())

    def _define(self, product: Complex) -> str:
        factors = self._factors(product)
        if not factors:
            return "dimensionless"
        for definition in self.definitions:
            if len(definition.units) == len(factors) and set(definition.units) == set(factors):
                return definition.id
        words = [
            f"{'' if n > 0 else 'per_'}{units}{'' if abs(n) == 1 else abs(fmpq(n))}"
            for units, n in sorted(product, key=lambda power: power[1] < 0)
        ]
        id = self._names.fresh("".join(c if c.isalnum() else "_" for c in "_".join(words)))
        self.definitions.append(UnitDefinition(id, factors))
        return id


_LIKE = {
    "substance": {("mole", 1), ("item", 1), ("gram", 1), ("kilogram", 1), ("avogadro", 1)},
    "time": {("second", 1)},
    "volume": {("litre", 1), ("metre", 3)},
    "area": {("metre", 2)},
    "length": {("metre", 1)},
}


def is_like(factors: Sequence[Unit], measure: str) -> bool:
    """Tell whether SBML accepts these as units of substance, time, volume, area or length."""
    if len(factors) != 1:
        return False
    kind, exponent = factors[0].kind, factors[0].exponent
    return kind == "dimensionless" or any(kind == k and exponent == n for k, n in _LIKE[measure])


def _product(powers: Iterable[tuple[str, Number]]) -> Complex | None:
    """Return the product of these powers of units, or None if one is not declared."""
    exponents: dict[str, Number] = {}
    for units, n in powers:
        if not units:
            return None
        exponents[units] = exponents.get(units, 0) + n
    exponents.pop("dimensionless", None)
    return make_complex(exponents)
