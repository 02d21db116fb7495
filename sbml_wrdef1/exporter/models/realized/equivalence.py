"""A scaling and a denominator, written so that the model keeps the source's trajectories.

SBML's conversion factors would say a scaling best. But they must be constants, only Level 3 has
them, and libRoadRunner leaves them out of its conservation laws. Scaled copies of the species would
make the source's jump whenever a parameter changes a factor.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from flint import fmpq

from ....crn.complexes import Complex, make_complex
from ....crn.equivalence import Scaling
from ....crn.formula import Formula
from ....crn.model import Label, Quantity
from ....crn.namespace import Namespace
from ....crn.parameters import Symbols, as_formula
from ....crn.results import Realization
from ....crn.sbml.numbers import is_short, with_short_numbers
from .quantities import Quantities

_MAX_DIGITS = 12
_FACTOR_NAME = "Scaling factor of "
_DENOMINATOR_NAME = "Common denominator of the rates"


@dataclass(frozen=True)
class WrittenEquivalence:
    """The scaling factors and the denominator that turn mass action into the source's equations."""

    numbers: Mapping[str, fmpq]
    """The factors that are short decimals. Each multiplies its variable's stoichiometries."""
    factors: Mapping[str, Quantity]
    """The other factors, as parameters. A rate rule applies each to its variable."""
    denominator: Quantity | None
    """The parameter that every law is divided by."""

    @property
    def parameters(self) -> list[Quantity]:
        return [*self.factors.values(), *filter(None, [self.denominator])]

    def stoichiometries(self, complex: Complex) -> Complex:
        if not self.numbers:
            return complex
        return make_complex({x: n * self.numbers.get(x, 1) for x, n in complex})


def written_equivalence(
    realization: Realization, quantities: Quantities, symbols: Symbols, names: Namespace
) -> WrittenEquivalence:
    def rule(wish: str, name: str, formula: Formula, value: fmpq | None = None) -> Quantity:
        formula = with_short_numbers(formula)
        return Quantity(names.fresh(wish), "parameter", "rule", value, formula, label=Label(name))

    def amount(id: str) -> Formula:
        species = quantities[id]
        return id if species.symbol_is_amount else ("times", id, species.compartment)

    numbers, factors, denominator = {}, {}, None
    if scaling := realization.scaling:
        formulas = scaling.formulas or {}
        for x in dict.fromkeys([*scaling.factors, *formulas]):
            value = scaling.factors.get(x, fmpq(1))
            if needs_rate_rule(scaling, x):
                formula = as_formula(formulas[x], symbols) if x in formulas else value
                factors[x] = rule(f"scaling_{x}", _FACTOR_NAME + x, formula, value)
            elif value != 1:
                numbers[x] = value
    if realization.denominator:
        formula = realization.denominator.formula(symbols, amount)
        denominator = rule("denominator", _DENOMINATOR_NAME, formula)
    return WrittenEquivalence(numbers, factors, denominator)


def needs_rate_rule(scaling: Scaling, x: str) -> bool:
    """Tell whether a variable's factor is no short decimal, so that a rate rule must apply it.

    The simulators are unreliable with a stoichiometry that a formula defines.
    """
    is_formula = any((scaling.formulas or {}).get(x, ()))
    return is_formula or not is_short(scaling.factors.get(x, fmpq(1)), _MAX_DIGITS)


def is_factor_or_denominator(quantity: Quantity) -> bool:
    """Tell by its id and name, which every format keeps, whether `realize` added this."""
    if quantity.id.startswith("scaling_"):
        return quantity.label.name.startswith(_FACTOR_NAME)
    return quantity.id.startswith("denominator") and quantity.label.name == _DENOMINATOR_NAME
