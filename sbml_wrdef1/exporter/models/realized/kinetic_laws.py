"""Mass-action laws in the forms that COPASI knows, and the rate constants that go with them.

COPASI shows `V*k*A*B` within one compartment, and `k*A*B` across several, as "Mass action". A
reactant with only substance units is written `A/V` for that, if V is constant. A law without
reactants is its "Constant flux", and a fractional order, `k*(A*V)^1.5`, a function of its own.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from flint import fmpq

from ....crn.complexes import Complex, Number
from ....crn.errors import UnsupportedError
from ....crn.formula import Formula, combine
from ....crn.model import Label, Quantity
from ....crn.namespace import Namespace
from ....crn.notation import show_complex, show_monomial
from ....crn.parameters import Coefficient, Product, Symbol, Symbols, as_formula, multiply_products
from ....crn.results import Edge, Realization
from ....crn.sbml.contents import WrittenReaction
from ....crn.sbml.numbers import SAVED_DIGITS, in_pieces, is_short, with_short_numbers
from .compartment_sizes import constant_sizes
from .equivalence import WrittenEquivalence
from .quantities import Quantities
from .units import Units

_CONSTANT_NAME = "Rate constant of "


@dataclass(frozen=True, slots=True)
class _Law:
    """law = volume · k · factors, and k = (the rate constant for amounts) · conversion."""

    volume: tuple[str, ...]
    factors: tuple[Formula, ...]
    conversion: Product
    units: str


def is_rate_constant(quantity: Quantity) -> bool:
    """Tell by its id and name, which every format keeps, whether `realize` added this."""
    return quantity.id.startswith("k_LC") and quantity.label.name.startswith(_CONSTANT_NAME)


class MassActionLaws:
    """Makes the reactions of a realization among these quantities."""

    def __init__(self, quantities: Quantities, symbols: Symbols, units: Units, home: str) -> None:
        self._quantities, self._units, self._home = quantities, units, home
        # Only the id of a size is written, so any value will do for one that is no symbol yet.
        self._symbols = dict.fromkeys(quantities, Symbol(fmpq(1))) | dict(symbols)
        self._laws: dict[tuple[Complex, str], _Law] = {}
        self._sizes = constant_sizes(quantities, symbols)
        self.constants: dict[str, Quantity] = {}
        """The rate constants of the reactions made so far."""
        self.pure_numbers: set[str] = set()
        """Those in whose formulas the numbers are known to be dimensionless."""

    def reactions(
        self, realization: Realization, equivalence: WrittenEquivalence, names: Namespace
    ) -> Iterator[list[WrittenReaction]]:
        """Yield the reactions of each linkage class, and record their rate constants."""
        shown = {y: _show(y) for y in realization.network.complexes}
        for number, edges in enumerate(realization.network.edges_by_class(), 1):
            reactions = []
            for position, edge in enumerate(edges, 1):
                id = names.fresh(f"LC{number}_R{position}")
                arrow = f"{shown[edge.source]} -> {shown[edge.target]}"
                law = self._law(edge)
                law_term, constant_term = _sbo_terms(edge.source)
                if equivalence.parameters:  # Their units are not known, and k makes up for them.
                    law = replace(law, units="")
                label = Label(_CONSTANT_NAME + id, sbo_term=constant_term)
                k = self._constant(names.fresh(f"k_{id}"), label, law, realization, edge)
                self.constants[k.id] = k
                formula = combine("times", [*law.volume, k.id, *law.factors])
                if equivalence.denominator:
                    formula = ("divide", formula, equivalence.denominator.id)
                scaled = Edge(*map(equivalence.stoichiometries, edge))
                if equivalence.denominator or scaled.source != edge.source:
                    law_term = ""
                name = f"Linkage class {number}: {arrow}"
                reactions.append(WrittenReaction(id, *scaled, formula, False, name, law_term))
            yield reactions

    def _constant(
        self, id: str, label: Label, law: _Law, realization: Realization, edge: Edge
    ) -> Quantity:
        value, unknown = realization.rates[edge], []
        for compartment, n in law.conversion:
            if (size := self._sizes[compartment]) is not None:
                value = value * size**n
            else:
                unknown.append((compartment, n))
        if realization.formulas is None and not unknown:
            pieces = None if is_short(value, SAVED_DIGITS) else in_pieces(value)
            return Quantity(id, "parameter", "constant", value, pieces, law.units, label)
        coefficient: Coefficient = {tuple(unknown): value}
        if realization.formulas is not None:
            terms = realization.formulas[edge].items()
            coefficient = {multiply_products(product, law.conversion): n for product, n in terms}
        rule = with_short_numbers(as_formula(coefficient, self._symbols))
        if not isinstance(rule, str) and self._units.has_pure_coefficients(coefficient, law.units):
            self.pure_numbers.add(id)
        today = None if unknown else value
        return Quantity(id, "parameter", "rule", today, rule, law.units, label)

    def _law(self, edge: Edge) -> _Law:
        # COPASI expects a volume in front exactly if reactants and products share a compartment.
        places = {self._quantities[x].compartment for y in edge for x, _ in y}
        key = edge.source, places.pop() if len(places) == 1 else ""
        if key not in self._laws:
            self._laws[key] = self._make_law(*key)
        return self._laws[key]

    def _make_law(self, reactant: Complex, place: str) -> _Law:
        # With a fractional order, concentrations would put a rounded V^0.5 into the constant,
        # and COPASI would take the law for a mass action that it then computes wrongly.
        whole = all(isinstance(n, int) for _, n in reactant)
        factors: list[Formula] = []
        cofactors: list[tuple[str, Number]] = []
        conversion: Product = ()
        scaled = whole and bool(place) and not reactant and self._has_size(place)
        for id, n in reactant:
            species = self._quantities[id]
            size = species.compartment
            base: Formula = id
            cofactors.append((id, n))
            if whole and self._has_concentration(species):
                scaled = bool(place)
                conversion = multiply_products(conversion, ((size, int(n)),))
                if species.symbol_is_amount:
                    base = ("divide", id, size)
                    cofactors.append((size, -n))
            elif not species.symbol_is_amount:
                base = ("times", id, size)
                cofactors.append((size, n))
            factors.append(base if n == 1 else ("power", base, fmpq(n)))
        if scaled:
            conversion = multiply_products(conversion, ((place, -1),))
            cofactors.append((place, 1))
        return _Law(
            (place,) if scaled else (),
            tuple(factors),
            tuple([power for power in conversion if power[0] != self._home]),
            self._units.of_rate_constant(cofactors),
        )

    def _has_concentration(self, species: Quantity) -> bool:
        if species.symbol_is_amount:
            return self._has_size(species.compartment)
        return species.compartment in self._sizes

    def _has_size(self, compartment: str) -> bool:
        """Tell whether a law can safely divide by the compartment."""
        size = self._sizes.get(compartment)
        return size is not None and size > 0 and self._quantities[compartment].dimensions != 0


def _show(complex: Complex) -> str:
    if any(n < 0 for _, n in complex):
        raise UnsupportedError(
            f"The monomial {show_monomial(complex)} has a negative exponent, and a reaction in "
            "SBML or Antimony cannot have a negative stoichiometry. The realization exists all "
            "the same: the commands analyze and draw, and the Python API, show it."
        )
    return show_complex(complex)


def _sbo_terms(reactant: Complex) -> tuple[str, str]:
    """Return the SBO terms of the law and of its constant."""
    orders = [n for _, n in reactant]
    if not all(isinstance(n, int) for n in orders):
        return _OTHER_ORDER
    if orders == [2]:
        return "SBO:0000052", "SBO:0000036"
    return _BY_ORDER.get(sum(map(int, orders)), _OTHER_ORDER)


_BY_ORDER = {
    0: ("SBO:0000047", "SBO:0000048"),
    1: ("SBO:0000049", "SBO:0000035"),
    2: ("SBO:0000054", "SBO:0000036"),
    3: ("SBO:0000163", "SBO:0000037"),
}
_OTHER_ORDER = "SBO:0000163", "SBO:0000154"
