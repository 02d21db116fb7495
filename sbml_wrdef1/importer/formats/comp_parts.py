"""Making one document of a `comp` model acceptable to libSBML, with no change to its equations."""

from collections.abc import Iterator

from lxml import etree

from ..document import default_note
from .packages import (
    declared_packages,
    is_used,
    may_change_math,
    package_name,
    remove_package,
    unused_package,
)
from .xml_parsing import remove

COMP = "{http://www.sbml.org/sbml/level3/version1/comp/version1}"

_DEFAULTS = {
    "compartment": {"constant": "true"},
    "species": dict.fromkeys(["hasOnlySubstanceUnits", "boundaryCondition", "constant"], "false"),
    "parameter": {"constant": "true"},
    "reaction": {"reversible": "true", "fast": "false"},
    "speciesReference": {"constant": "true"},
}


def get(element: etree._Element, name: str) -> str | None:
    return element.get(COMP + name, element.get(name))


def other_packages(root: etree._Element) -> dict[str, bool]:
    return {uri: required for uri, required in declared_packages(root).items() if uri != COMP[1:-1]}


def without_unused(root: etree._Element) -> Iterator[str]:
    for namespace, is_required in other_packages(root).items():
        if not is_used(root, namespace):
            remove_package(root, namespace)
            yield from [unused_package(namespace)] if is_required else []


def drop_optional(root: etree._Element) -> Iterator[str]:
    """Take out the packages that change no equation, with the ports that lead into them."""
    for namespace, is_required in other_packages(root).items():
        if is_required and may_change_math(root, namespace):
            continue
        before = _ids(root)
        remove_package(root, namespace)
        lost = before - _ids(root)
        for reference in list(root.iter(f"{COMP}port", f"{COMP}deletion")):
            if any(get(reference, name) in lost for name in ("idRef", "metaIdRef")):
                holder = reference.getparent()
                remove(holder if holder is not None and len(holder) == 1 else reference)
        yield package_name(namespace)


def _ids(root: etree._Element) -> set[str]:
    pairs = (pair for element in root.iter() for pair in element.items())
    return {value for key, value in pairs if key.rpartition("}")[2] in ("id", "metaid")}


def with_defaults(root: etree._Element) -> Iterator[str]:
    """Fill in what Level 3 requires, as the reader of flat models does."""
    if root.get("level") != "3":
        return
    core = f"{{{etree.QName(root).namespace}}}"
    for tag, defaults in _DEFAULTS.items():
        for element in root.iter(core + tag):
            for name in [name for name in defaults if name not in element.attrib]:
                if name != "fast" or root.get("version") == "1":
                    element.set(name, defaults[name])
                    is_telling = tag == "species" or name == "reversible"
                    yield from [default_note(name, defaults[name])] if is_telling else []
