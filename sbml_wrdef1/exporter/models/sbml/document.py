"""A realized model as the lines of an SBML file.

libSBML is not used: it would round to 15 digits, lose RDF terms, and take longer than the analysis.
"""

from collections.abc import Iterable, Iterator

from flint import fmpq

from ....crn.complexes import Complex, Number
from ....crn.formula import ids_in
from ....crn.model import Label, Quantity, Unit, UnitDefinition
from ....crn.notation import show_number
from ...formulas import mathml
from ..realized.kinetic_laws import WrittenReaction
from ..realized.model import RealizedModel
from ..realized.notes import XHTML, as_xml
from ..realized.numbers import GIVEN_DIGITS, is_short, show_approximate, show_double
from ..realized.quantities import with_short_value

_CORE = "http://www.sbml.org/sbml/level3/version1/core"
_ROOTS = {
    2: 'xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4"',
    3: f'xmlns="{_CORE}" xmlns:sbml="{_CORE}" level="3" version="1"',
}
# Even with no group in the file, this stops libRoadRunner's search for conservation laws.
_GROUPS = (
    ' xmlns:groups="http://www.sbml.org/sbml/level3/version1/groups/version1"'
    ' groups:required="false"'
)


class SbmlWriter:
    """Writes one realized model at one level of SBML."""

    def __init__(self, realized: RealizedModel, level: int, groups: bool) -> None:
        self._realized, self._level, self._names = realized, level, realized.names()
        self._has_groups = groups
        self._stoichiometries: list[str] = []

    def lines(self) -> Iterator[str]:
        realized, level = self._realized, self._level
        quantities = [with_short_value(q, GIVEN_DIGITS) for q in realized.quantities.values()]
        reactions = [self._reaction(reaction) for reaction in realized.reactions]
        defined = [q for q in quantities if q.formula is not None]
        lists: dict[str, Iterable[str]] = {
            "FunctionDefinitions": [
                _element(
                    "functionDefinition",
                    f.id,
                    f.label,
                    "",
                    mathml.function(f.arguments, f.body, level),
                )
                for f in realized.functions
            ],
            "UnitDefinitions": map(_unit_definition, realized.unit_definitions),
            "Compartments": [_compartment(q) for q in quantities if q.kind == "compartment"],
            "Species": [_species(q) for q in quantities if q.kind == "species"],
            "Parameters": [_parameter(q) for q in quantities if q.kind == "parameter"],
            "InitialAssignments": [
                *[self._assignment(q) for q in defined if q.role != "rule"],
                *self._stoichiometries,
            ],
            "Rules": [
                *[self._assignment(q) for q in defined if q.role == "rule"],
                *[
                    f'<rateRule variable="{id}">{mathml.math(rule, level)}</rateRule>'
                    for id, rule in realized.rate_rules.items()
                ],
            ],
            "Constraints": [
                f"<constraint>{mathml.math(c.test, level, c.number_units)}"
                f'<message><p xmlns="{XHTML}">{as_xml(c.message)}</p></message></constraint>'
                for c in realized.constraints
            ],
            "Reactions": reactions,
        }
        units = "".join([f' {key}="{id}"' for key, id in sorted(realized.units.items()) if id])
        yield '<?xml version="1.0" encoding="UTF-8"?>'
        yield f"<sbml {_ROOTS[level]}{_GROUPS if self._has_groups else ''}>"
        yield f'  <model id="{realized.id}"{_label(realized.label)}{units}>'
        yield f"    <notes>\n{realized.label.notes}\n    </notes>"
        yield f"    <annotation>\n{realized.label.annotation}\n    </annotation>"
        for name, elements in lists.items():
            yield from _list(f"listOf{name}", elements)
        if self._has_groups:
            yield from _list("groups:listOfGroups", self._groups())
        yield "  </model>\n</sbml>\n"

    def _assignment(self, quantity: Quantity) -> str:
        assert quantity.formula is not None
        if quantity.kind == "parameter" and quantity.units and not any(ids_in(quantity.formula)):
            math = mathml.measure(quantity.formula, self._level, quantity.units)
        else:
            units = "dimensionless" if quantity.id in self._realized.pure_numbers else ""
            math = mathml.math(quantity.formula, self._level, units)
        if quantity.role == "rule":
            return f'<assignmentRule variable="{quantity.id}">{math}</assignmentRule>'
        return f'<initialAssignment symbol="{quantity.id}">{math}</initialAssignment>'

    def _reaction(self, reaction: WrittenReaction) -> str:
        return (
            f'<reaction id="{reaction.id}" name="{as_xml(reaction.name)}"'
            ' reversible="false" fast="false">'
            f"{self._side('Reactants', reaction.edge.source, reaction.id)}"
            f"{self._side('Products', reaction.edge.target, reaction.id)}"
            f"\n        <kineticLaw{_label(Label(sbo_term=reaction.law_term))}>"
            f"{mathml.math(reaction.law, self._level)}</kineticLaw>\n      </reaction>"
        )

    def _side(self, side: str, complex: Complex, reaction: str) -> str:
        if not complex:
            return ""
        references = "".join([self._reference(id, n, reaction) for id, n in complex])
        return f"\n        <listOf{side}>{references}</listOf{side}>"

    def _reference(self, species: str, n: Number, reaction: str) -> str:
        start = f'<speciesReference species="{species}"'
        end = ' constant="true"/>' if self._level > 2 else "/>"
        if n == 1:
            return f'{start} stoichiometry="1"{end}'
        if is_short(n, GIVEN_DIGITS):
            return f'{start} stoichiometry="{show_double(n)}"{end}'
        math = mathml.math(fmpq(n), self._level)
        if self._level == 2:
            return f"{start}><stoichiometryMath>{math}</stoichiometryMath></speciesReference>"
        id = self._names.fresh(f"{reaction}_{species}")
        self._stoichiometries.append(f'<initialAssignment symbol="{id}">{math}</initialAssignment>')
        return f'{start} id="{id}"{_value("stoichiometry", fmpq(n), exact=False)}{end}'

    def _groups(self) -> Iterator[str]:
        for number, reactions in enumerate(self._realized.linkage_classes, 1):
            id = self._names.fresh(f"linkage_class_{number}")
            members = "".join([f'<groups:member groups:idRef="{r.id}"/>' for r in reactions])
            yield (
                f'<groups:group groups:id="{id}" groups:name="Linkage class {number}"'
                f' groups:kind="partonomy"><groups:listOfMembers>{members}</groups:listOfMembers>'
                "</groups:group>"
            )


def _list(tag: str, elements: Iterable[str]) -> Iterator[str]:
    """A list element, or nothing if it has no members: an empty list is not valid SBML."""
    if lines := "\n      ".join(elements):
        yield f"    <{tag}>\n      {lines}\n    </{tag}>"


def _unit_definition(definition: UnitDefinition) -> str:
    units = [
        f'<unit kind="{u.kind}" exponent="{show_double(u.exponent)}" scale="{u.scale}"'
        f' multiplier="{show_double(u.multiplier)}"/>'
        for u in definition.units or [Unit("dimensionless", fmpq(1), 0, fmpq(1))]
    ]
    content = f"<listOfUnits>{''.join(units)}</listOfUnits>"
    return _element("unitDefinition", definition.id, definition.label, "", content)


def _compartment(compartment: Quantity) -> str:
    dimensions = compartment.dimensions
    attributes = "" if dimensions is None else f' spatialDimensions="{show_double(dimensions)}"'
    attributes += _value("size", compartment.value, compartment.formula is None)
    return _element(
        "compartment", compartment.id, compartment.label, attributes + _tail(compartment)
    )


def _parameter(parameter: Quantity) -> str:
    value = _value("value", parameter.value, parameter.formula is None)
    return _element("parameter", parameter.id, parameter.label, value + _tail(parameter))


def _tail(quantity: Quantity) -> str:
    units = f' units="{quantity.units}"' if quantity.units else ""
    return f'{units} constant="{_boolean(quantity.role != "rule")}"'


def _species(species: Quantity) -> str:
    initial = "initialAmount" if species.value_is_amount else "initialConcentration"
    units = f' substanceUnits="{species.units}"' if species.units else ""
    attributes = (
        f' compartment="{species.compartment}"'
        f"{_value(initial, species.value, species.formula is None)}{units}"
        f' hasOnlySubstanceUnits="{_boolean(species.symbol_is_amount)}"'
        f' boundaryCondition="{_boolean(species.boundary)}"'
        f' constant="{_boolean(species.constant and species.role == "constant")}"'
    )
    return _element("species", species.id, species.label, attributes)


def _element(tag: str, id: str, label: Label, attributes: str, content: str = "") -> str:
    if label.annotation:
        content = f"<annotation>{label.annotation}</annotation>{content}"
    if label.notes:
        content = f"<notes>{label.notes}</notes>{content}"
    start = f'<{tag} id="{id}"{_label(label)}{attributes}'
    return f"{start}>{content}</{tag}>" if content else f"{start}/>"


def _label(label: Label) -> str:
    parts = ("name", label.name), ("metaid", label.metaid), ("sboTerm", label.sbo_term)
    return "".join([f' {key}="{as_xml(text)}"' for key, text in parts if text])


def _value(attribute: str, value: fmpq | float | None, exact: bool = True) -> str:
    """An attribute with a number. One that a formula overrides is only a hint, and is rounded."""
    if isinstance(value, float):
        text = "NaN" if value != value else "INF" if value > 0 else "-INF"
        return f' {attribute}="{text}"'
    if value is None:
        return ""
    text = show_number(value) if exact else show_approximate(value)
    return f' {attribute}="{text}"' if text else ""


def _boolean(value: bool) -> str:
    return "true" if value else "false"
