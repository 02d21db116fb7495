"""Why libSBML would not flatten a model, in our words and by the lines of the user's file."""

import re
from collections.abc import Mapping

from lxml import etree
from lxml.etree import _Element as Element

from ..document import local_name
from .comp_parts import get
from .files import File

_REFERENCES = ("idRef", "portRef", "metaIdRef", "unitRef", "deletion", "submodelRef")
_CONVERSIONS = ("conversionFactor", "timeConversionFactor", "extentConversionFactor")
_ADVICE = "Correct it, or export the model as flat SBML from the tool that made it."


def one_tag_to_a_line(root: Element) -> bytes:
    """Return the document with its nth element in line n + 1, so that an error's line names it."""
    text = etree.tostring(root, encoding="UTF-8", xml_declaration=False).replace(b"\n", b" ")
    return b'<?xml version="1.0" encoding="UTF-8"?>' + re.sub(rb"<(?!/)", b"\n<", text)


def explain(refusal: str, parts: Mapping[str, tuple[File, Element]], main: File) -> str:
    """Word libSBML's first error. Each line of `refusal` has a file if known, a line and a code."""
    for copy, line, code in re.findall(r"(?m)^(\S*) (\d+) (\d+)$", refusal):
        candidates = [parts[copy]] if copy in parts else list(parts.values())
        for file, root in candidates:
            element = next((e for n, e in enumerate(root.iter(), 2) if n == int(line)), None)
            if element is not None and (clause := _clause(element, int(code), is_sure=bool(copy))):
                id = get(element, "id")
                name = f"<{local_name(element):.60}>" + (f" {id:.60}" if id else "")
                where = f" on line {element.sourceline}" if element.sourceline else ""
                where += "" if file is main else f" of {file.label}"
                return f"{name}{where} {clause}. {_ADVICE}"
    return f"its submodels, ports, replacements and deletions do not fit together. {_ADVICE}"


def _clause(element: Element, code: int, *, is_sure: bool) -> str:
    """Say what is wrong with the element. If its file is a guess, only a bad reference counts."""
    if not is_sure:
        names = [get(element, name) for name in (*_REFERENCES, *_CONVERSIONS)]
        if target := next(filter(None, names), ""):
            return f"refers to {target:.60}, which is missing, deleted or of the wrong kind"
        return ""
    if code // 100 == 102 or "MathML" in str(element.tag):
        return "has a formula that is not valid MathML"
    if code in (10102, 10103):
        return "does not belong there, or has an attribute that does not"
    if local_name(element).startswith("listOf"):
        return "is empty, comes twice or holds what does not belong in it"
    return "lacks an attribute, or has one whose name or value is not valid"
