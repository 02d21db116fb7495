"""Flaws that other tools write, mended so that a file means what it does to libSBML and RoadRunner.

Each repair gives an assumption. What would be a guess is left for the reader to refuse.
"""

import re
from collections.abc import Iterator
from typing import cast

from lxml import etree
from lxml.etree import _Element as Element

from ...crn.notation import show_some
from ..document import local_name
from .xml_parsing import MATHML, remove

_ATTRIBUTES = (
    "id|compartment|species|variable|symbol|value|size|spatialDimensions|initialAmount|"
    "initialConcentration|hasOnlySubstanceUnits|boundaryCondition|constant|stoichiometry|"
    "reversible|fast|conversionFactor|type|definitionURL"
)
"""Those that bear on the equations."""
_PREFIXED = re.compile(rf":(?:{_ATTRIBUTES})\s*=".encode())
_QUALIFIED = re.compile(rf"\{{(.*)\}}({_ATTRIBUTES})")
_PACKAGE = re.compile(r"/level3/version\d+/(?!core)\w+/|/XMLSchema")
_VALUES = ("apply", "ci")
"""What libSBML takes out of an `<apply>`. Around anything else, it loses part of the formula."""
_QUALIFIERS = {"root": "degree", "log": "logbase"}
_ODD_APPLICATIONS = (
    "descendant::m:apply[not(*[2])] | descendant::m:root[following-sibling::*[2]]/.."
    " | descendant::m:log[following-sibling::*[2]]/.."
)


def repair(root: Element, text: bytes) -> list[str]:
    """Mend a document of Level 2 or 3, which was parsed from `text`. Returns the assumptions."""
    core = f"{{{etree.QName(root).namespace}}}"
    return [
        *_math_without_namespace(root),
        *(_prefixed_attributes(root, core) if _PREFIXED.search(text) else ()),
        *_odd_applications(root),
        *_misplaced_parameters(root, core),
        *(_stoichiometry_math(root, core) if root.get("level") == "3" else ()),
    ]


def _is_commentary(element: Element) -> bool:
    return next(element.iterancestors("{*}annotation", "{*}notes"), None) is not None


def _lines(elements: list[Element]) -> str:
    lines = dict.fromkeys(str(element.sourceline) for element in elements)
    return f"line{'s' * (len(lines) > 1)} {show_some(lines)}"


def _math_without_namespace(root: Element) -> Iterator[str]:
    tag = f"{{{MATHML}}}math"
    strays = [math for math in root.iter("{*}math") if math.tag != tag]
    strays = [m for m in strays if not _PACKAGE.search(str(m.tag)) and not _is_commentary(m)]
    for math in strays:
        for element in list(math.iter(f"{{{etree.QName(math).namespace or ''}}}*")):
            element.tag = f"{{{MATHML}}}{local_name(element)}"
    if strays:
        yield f"A <math> that lacks the namespace of MathML is read as MathML: {_lines(strays)}."


def _prefixed_attributes(root: Element, core: str) -> Iterator[str]:
    """Take namespace prefixes off attributes. As in libSBML, the first of a name counts."""
    names: dict[str, None] = {}
    for element in root.iter(f"{core}*", f"{{{MATHML}}}*"):
        keys = list(map(str, element.attrib))
        for place, key in enumerate(keys):
            found = _QUALIFIED.fullmatch(key) if key[0] == "{" else None
            if found and not _PACKAGE.search(found[1]) and not _is_commentary(element):
                value = element.attrib.pop(key)
                if not any(before.rpartition("}")[2] == found[2] for before in keys[:place]):
                    element.set(found[2], value)
                    names[found[2]] = None
    if names:
        yield f"Attributes are read without their namespace prefix: {show_some(names)}."


def _odd_applications(root: Element) -> Iterator[str]:
    found = cast(list[Element], root.xpath(_ODD_APPLICATIONS, namespaces={"m": MATHML}))
    functions = {f.get("id") for f in root.iter("{*}functionDefinition")} if found else set()
    wrapped, paired = [], []
    for application in found:
        if not len(application) or _is_commentary(application):
            continue
        head, *arguments = application
        name, parent = local_name(head), application.getparent()
        if not arguments and name in _VALUES and (head.text or "").strip() not in functions:
            assert parent is not None
            wrapped.append(application)
            parent.replace(application, head)
        elif len(arguments) == 2 and name in _QUALIFIERS:
            tag = f"{{{MATHML}}}{_QUALIFIERS[name]}"
            if application.find(tag) is None:
                paired.append(application)
                application.insert(1, qualifier := etree.Element(tag))
                qualifier.append(arguments[0])
    if wrapped:
        yield f"An <apply> around a single value is read as that value: {_lines(wrapped)}."
    if paired:
        yield (
            "The first of two arguments of <log> or <root> is read as its base or degree: "
            f"{_lines(paired)}."
        )


def _misplaced_parameters(root: Element, core: str) -> Iterator[str]:
    """Move or drop local parameters that are written as in another level of SBML."""
    names = [("listOfParameters", "parameter"), ("listOfLocalParameters", "localParameter")]
    (right_list, right), (wrong_list, wrong) = names[:: -1 if root.get("level") == "3" else 1]
    path = f"descendant::s:kineticLaw/*[self::s:{wrong_list} or self::s:{right_list}]"
    path += f"/*[self::s:{wrong} or (self::s:{right} and parent::s:{wrong_list})]"
    strays = cast(list[Element], root.xpath(path, namespaces={"s": core[1:-1]}))
    skipped, kept = [], []
    ids: dict[Element, set[str | None]] = {}
    for parameter in (stray for stray in strays if not _is_commentary(stray)):
        holder, law, reaction, _, model, *_ = [*parameter.iterancestors(), root, root, root]
        if model not in ids:
            ids[model] = {element.get("id") for element in model.iterfind(f"{core}*/{core}*")}
        name = f"{parameter.get('id', ''):.60} in {reaction.get('id', ''):.60}"
        own = law.iterfind(f"{core}{right_list}/{core}{right}")
        if parameter.get("id") in ids[model] or parameter.get("id") in {p.get("id") for p in own}:
            skipped.append(name)
        else:
            kept.append(name)
            if (proper := law.find(core + right_list)) is None:
                proper = etree.SubElement(law, core + right_list)
            copy = etree.SubElement(proper, core + right, dict(parameter.attrib))
            copy.attrib.pop("constant", "")
        remove(parameter)
        if not len(holder):
            remove(holder)
    subject = "Local parameters that are written as in another SBML level"
    if skipped:
        yield (
            f"{subject} are left out, and the global value is used, as in RoadRunner: "
            f"{show_some(skipped)}."
        )
    if kept:
        yield f"{subject} are used, since no global one has their id: {show_some(kept)}."


def _stoichiometry_math(root: Element, core: str) -> Iterator[str]:
    overruled = [
        formula
        for formula in root.iter(f"{core}stoichiometryMath")
        if (reference := formula.getparent()) is not None and "stoichiometry" in reference.attrib
    ]
    for formula in overruled:
        remove(formula)
    if overruled:
        yield (
            "Level 3 has no <stoichiometryMath>, so the attribute stoichiometry is used, as in "
            f"RoadRunner: {_lines(overruled)}."
        )
