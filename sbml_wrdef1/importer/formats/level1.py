"""From SBML Level 1 to Level 2 Version 4.

libSBML parses the formulas, but sees none of their ids or numbers: it would round the numbers and
take a parameter named `pi` for the constant. Its own converter also loses the default volume, and
drops a formula that it cannot parse.
"""

import re

from lxml import etree

from ...crn.errors import InputError, LimitError
from ...crn.limits import MAX_NESTING
from ...crn.time_limit import check_time_limit
from ..document import local_name
from .exact_numbers import UNSIGNED
from .xml_parsing import MATHML, parse_xml

_LEVEL_2 = "http://www.sbml.org/sbml/level2/version4"
_SPELLINGS = {
    "specie": "species",
    "specieReference": "speciesReference",
    "annotations": "annotation",
}
_RENAMED = {
    "compartment": {"volume": "size"},
    "species": {"units": "substanceUnits"},
    "speciesReference": {"specie": "species"},
}
# The attribute that names what a rule sets. Version 1 writes "specie".
_RULE_TARGETS = {
    "parameterRule": ("name",),
    "compartmentVolumeRule": ("compartment",),
    "speciesConcentrationRule": ("species", "specie"),
    "specieConcentrationRule": ("species", "specie"),
}
_TOKEN = re.compile(rf"(?P<number>{UNSIGNED})|(?P<name>[A-Za-z_]\w*+)(?P<call>\s*+\()?", re.ASCII)
_CONSTANTS = ("pi", "exponentiale", "inf", "nan", "true", "false")


def from_level_1(root: etree._Element, label: str) -> etree._Element:
    old = f"{{{etree.QName(root).namespace}}}"
    new = etree.Element(f"{{{_LEVEL_2}}}sbml", nsmap={None: _LEVEL_2}, level="2", version="4")
    new.extend(root)
    elements = list(new.iter(f"{old}*"))
    for element in elements:
        _respell(element)
    declared = {element.get("id", "") for element in elements}
    for element in elements:
        if (formula := element.attrib.pop("formula", "")).strip():
            where = f"{label}, line {element.sourceline}"
            element.insert(0, _as_mathml(formula, declared, where))
    _mark_variables(new, elements)
    etree.cleanup_namespaces(new)
    return new


def _respell(element: etree._Element) -> None:
    name = local_name(element)
    name = _SPELLINGS.get(name, name)
    renamed = {"name": "id"} | _RENAMED.get(name, {})
    if name in _RULE_TARGETS:
        renamed = dict.fromkeys(_RULE_TARGETS[name], "variable")
        name = "rateRule" if element.attrib.pop("type", "") == "rate" else "assignmentRule"
    element.tag = f"{{{_LEVEL_2}}}{name}"
    for before, after in renamed.items():
        if before in element.attrib:
            element.set(after, element.attrib.pop(before).strip())
    if name == "compartment" and "size" not in element.attrib:
        element.set("size", "1")
    if (denominator := element.attrib.pop("denominator", "1")) != "1":
        holder = etree.SubElement(element, f"{{{_LEVEL_2}}}stoichiometryMath")
        math = etree.SubElement(holder, f"{{{MATHML}}}math")
        number = etree.SubElement(math, f"{{{MATHML}}}cn", type="rational")
        number.text = element.attrib.pop("stoichiometry", "1")
        etree.SubElement(number, f"{{{MATHML}}}sep").tail = denominator


def _mark_variables(root: etree._Element, elements: list[etree._Element]) -> None:
    """Mark what a rule sets, or an algebraic rule reads, as not constant. Level 1 does not say."""
    varying = {element.get("variable") for element in elements}
    for rule in root.iter("{*}algebraicRule"):
        varying.update(name.text for name in rule.iter("{*}ci"))
    for path in ("{*}listOfCompartments/{*}compartment", "{*}listOfParameters/{*}parameter"):
        for quantity in root.iterfind("{*}model/" + path):
            if quantity.get("id") in varying:
                quantity.set("constant", "false")


def _as_mathml(formula: str, declared: set[str], where: str) -> etree._Element:
    import libsbml

    check_time_limit()
    # Every operator adds a level to libSBML's tree, which it walks by recursion.
    if sum(map(formula.count, "+-*/^(")) > MAX_NESTING:
        raise LimitError(
            f"{where}: a formula has more than the limit of {MAX_NESTING:,} operators for "
            "SBML Level 1. Save the model as Level 2 or 3."
        )
    hidden: dict[str, tuple[str, str]] = {}

    def hide(token: re.Match[str]) -> str:
        if token["call"] or (token[0] not in declared and token[0].lower() in _CONSTANTS):
            return token[0]
        name = f"_hidden_{len(hidden)}"
        hidden[name] = ("cn" if token["number"] else "ci", token[0])
        return f" {name} "

    tree = libsbml.parseFormula(_TOKEN.sub(hide, formula)) if formula.isascii() else None
    if tree is None:
        raise InputError(f"{where}: the formula {formula[:200]} is not valid in SBML Level 1.")
    math = parse_xml(libsbml.writeMathMLToString(tree).encode(), where)
    for leaf in list(math.iter("{*}ci")):
        name = (leaf.text or "").strip()
        kind, leaf.text = hidden.get(name, ("ci", name))
        leaf.tag = f"{{{MATHML}}}{kind}"
    return math
