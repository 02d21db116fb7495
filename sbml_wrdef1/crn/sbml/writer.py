"""A model as the bytes of an SBML file.

libSBML is not used: it would round to 15 digits, lose RDF terms, and take longer than the analysis.
"""

import re
from collections.abc import Iterable, Iterator
from html import escape

from flint import fmpq

from ..complexes import Number
from ..formula import ids_in
from ..model import Label, Quantity, Unit, UnitDefinition
from ..notation import show_number
from .contents import WrittenEvent, WrittenModel, WrittenReaction
from .mathml import MathML
from .numbers import show_approximate, show_double, show_value

XHTML = "http://www.w3.org/1999/xhtml"

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# Even with no group in the file, this stops libRoadRunner's search for conservation laws.
_GROUPS = (
    ' xmlns:groups="http://www.sbml.org/sbml/level3/version1/groups/version1"'
    ' groups:required="false"'
)


def sbml_document(
    model: WrittenModel,
    level: int = 3,
    version: int = 1,
    *,
    verbatim: bool = False,
    stoichiometry_id: str = "{reaction}_{species}",
) -> bytes:
    """Return the model as a file of Level 2 Version 4, or of Level 3.

    Unless `verbatim`, a long number in a formula is split into pieces that other tools read
    exactly. `stoichiometry_id` is the pattern of the id for a stoichiometry that takes a formula.
    """
    writer = _Writer(model, MathML(level, verbatim), version, stoichiometry_id)
    return "\n".join(writer.lines()).encode()


def as_xml(text: str) -> str:
    """Return the text escaped for an element or an attribute."""
    text = escape(text, quote=False).replace('"', "&quot;")
    if text.isprintable():
        return text
    text = _NOT_IN_XML.sub("\ufffd", text)
    return text.replace("\n", "&#10;").replace("\r", "&#13;").replace("\t", "&#9;")


class _Writer:
    def __init__(self, model: WrittenModel, mathml: MathML, version: int, pattern: str) -> None:
        self._model, self._mathml, self._names = model, mathml, model.names()
        self._level, self._version, self._stoichiometry_id = mathml.level, version, pattern
        self._stoichiometries: list[str] = []
        targets = (id for event in model.events for id in event.assignments)
        self._changing = {*model.rate_rules, *model.solved, *targets}

    def lines(self) -> Iterator[str]:
        model, math, quantities = self._model, self._mathml.math, self._model.quantities.values()
        reactions = [self._reaction(reaction) for reaction in model.reactions]
        defined = [q for q in quantities if q.formula is not None]
        rate_rules = model.rate_rules.items()
        lists: dict[str, Iterable[str]] = {
            "FunctionDefinitions": [
                _element("functionDefinition", f.id, f.label, "", math(f)) for f in model.functions
            ],
            "UnitDefinitions": map(_unit_definition, model.unit_definitions),
            "Compartments": [self._quantity(q) for q in quantities if q.kind == "compartment"],
            "Species": [_species(q) for q in quantities if q.kind == "species"],
            "Parameters": [self._quantity(q) for q in quantities if q.kind == "parameter"],
            "InitialAssignments": [
                *[self._assignment(q) for q in defined if q.role != "rule"],
                *self._stoichiometries,
            ],
            "Rules": [
                *[self._assignment(q) for q in defined if q.role == "rule"],
                *[f'<rateRule variable="{x}">{math(f)}</rateRule>' for x, f in rate_rules],
                *[f"<algebraicRule>{math(f)}</algebraicRule>" for f in model.algebraic_rules],
            ],
            "Constraints": [
                f"<constraint>{math(c.test, c.number_units)}"
                f'<message><p xmlns="{XHTML}">{as_xml(c.message)}</p></message></constraint>'
                for c in model.constraints
            ],
            "Reactions": reactions,
            "Events": map(self._event, model.events),
        }
        core = f"http://www.sbml.org/sbml/level{self._level}/version{self._version}"
        root = f'xmlns="{core}"'
        if self._level > 2:
            root = f'xmlns="{core}/core" xmlns:sbml="{core}/core"'
        groups = _GROUPS if model.linkage_classes else ""
        units = _attributes(**dict(sorted(model.units.items())))
        yield '<?xml version="1.0" encoding="UTF-8"?>'
        yield f'<sbml {root} level="{self._level}" version="{self._version}"{groups}>'
        yield f"  <model{_attributes(id=model.id)}{_label(model.label)}{units}>"
        for tag, content in ("notes", model.label.notes), ("annotation", model.label.annotation):
            if content:
                yield f"    <{tag}>\n{content}\n    </{tag}>"
        for name, elements in lists.items():
            yield from _list(f"listOf{name}", elements)
        yield from _list("groups:listOfGroups", self._groups())
        yield "  </model>\n</sbml>\n"

    def _quantity(self, q: Quantity) -> str:
        """Return the element of a compartment or a parameter."""
        has_dimensions = q.kind == "compartment" and q.dimensions is not None
        dimensions = show_double(q.dimensions or 0) if has_dimensions else ""
        value = {"size" if q.kind == "compartment" else "value": _value(q)}
        constant = q.role != "rule" and q.id not in self._changing
        rest = _attributes(spatialDimensions=dimensions, **value, units=q.units, constant=constant)
        return _element(q.kind, q.id, q.label, rest)

    def _assignment(self, quantity: Quantity) -> str:
        assert quantity.formula is not None
        if quantity.kind == "parameter" and quantity.units and not any(ids_in(quantity.formula)):
            math = self._mathml.measure(quantity.formula, quantity.units)
        else:
            units = "dimensionless" if quantity.id in self._model.pure_numbers else ""
            math = self._mathml.math(quantity.formula, units)
        if quantity.role == "rule":
            return f'<assignmentRule variable="{quantity.id}">{math}</assignmentRule>'
        return f'<initialAssignment symbol="{quantity.id}">{math}</initialAssignment>'

    def _reaction(self, reaction: WrittenReaction) -> str:
        quantities, listed = self._model.quantities, dict(reaction.reactants + reaction.products)
        modifiers = [
            f'<modifierSpeciesReference species="{x}"/>'
            for x in dict.fromkeys(ids_in(reaction.law))
            if x not in listed and x in quantities and quantities[x].kind == "species"
        ]
        lists = {
            "Reactants": [self._reference(x, n, reaction.id) for x, n in reaction.reactants],
            "Products": [self._reference(x, n, reaction.id) for x, n in reaction.products],
            "Modifiers": modifiers,
        }
        head = _attributes(id=reaction.id, name=reaction.name, reversible=reaction.reversible)
        head += "" if (self._level, self._version) == (3, 2) else ' fast="false"'
        law = f"{_attributes(sboTerm=reaction.law_term)}>{self._mathml.math(reaction.law)}"
        lines = [f"<listOf{name}>{''.join(x)}</listOf{name}>" for name, x in lists.items() if x]
        if reaction.note:
            lines.insert(0, f'<notes><p xmlns="{XHTML}">{as_xml(reaction.note)}</p></notes>')
        lines = [f"<reaction{head}>", *lines, f"<kineticLaw{law}</kineticLaw>"]
        return "\n        ".join(lines) + "\n      </reaction>"

    def _event(self, event: WrittenEvent) -> str:
        """Return an event of Level 3."""
        math = self._mathml.math
        assignments = [
            f'<eventAssignment variable="{id}">{math(formula)}</eventAssignment>'
            for id, formula in event.assignments.items()
        ]
        return (
            '<event useValuesFromTriggerTime="true"><trigger initialValue="true" persistent="true">'
            f"{math(event.trigger)}</trigger>"
            f"{''.join(_list('listOfEventAssignments', assignments))}</event>"
        )

    def _reference(self, species: str, n: Number, reaction: str) -> str:
        start = f'<speciesReference species="{species}"'
        end = ' constant="true"/>' if self._level > 2 else "/>"
        if n == 1 or self._mathml.is_literal(n):
            return f'{start} stoichiometry="{1 if n == 1 else show_number(n)}"{end}'
        math = self._mathml.math(fmpq(n))
        if self._level == 2:
            return f"{start}><stoichiometryMath>{math}</stoichiometryMath></speciesReference>"
        id = self._names.fresh(self._stoichiometry_id.format(reaction=reaction, species=species))
        self._stoichiometries.append(f'<initialAssignment symbol="{id}">{math}</initialAssignment>')
        return f"{start}{_attributes(id=id, stoichiometry=show_approximate(n))}{end}"

    def _groups(self) -> Iterator[str]:
        for number, reactions in enumerate(self._model.linkage_classes, 1):
            id = self._names.fresh(f"linkage_class_{number}")
            members = "".join([f'<groups:member groups:idRef="{r.id}"/>' for r in reactions])
            yield (
                f'<groups:group groups:id="{id}" groups:name="Linkage class {number}"'
                f' groups:kind="partonomy"><groups:listOfMembers>{members}</groups:listOfMembers>'
                "</groups:group>"
            )


def _list(tag: str, elements: Iterable[str]) -> Iterator[str]:
    """Yield a list element, unless it has no members: an empty list is not valid SBML."""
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


def _species(species: Quantity) -> str:
    attributes = _attributes(
        compartment=species.compartment,
        **{"initialAmount" if species.value_is_amount else "initialConcentration": _value(species)},
        substanceUnits=species.units,
        hasOnlySubstanceUnits=species.symbol_is_amount,
        boundaryCondition=species.boundary,
        constant=species.constant and species.role == "constant",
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
    return _attributes(name=label.name, metaid=label.metaid, sboTerm=label.sbo_term)


def _attributes(**values: str | bool) -> str:
    """Return the attributes as text, each after a space. Empty ones are left out."""
    texts = {key: as_xml(x) if isinstance(x, str) else str(x).lower() for key, x in values.items()}
    return "".join([f' {key}="{text}"' for key, text in texts.items() if text])


def _value(quantity: Quantity) -> str:
    """Return the value attribute. One that a formula overrides is only a hint, and is rounded."""
    if (value := quantity.value) is None or isinstance(value, float):
        return "" if value is None else show_value(value)
    return show_number(value) if quantity.formula is None else show_approximate(value)
