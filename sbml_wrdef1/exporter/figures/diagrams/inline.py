"""Turning matplotlib's SVG file into an element that can share a web page with others."""

import hashlib
import re

from lxml import etree

from ....crn.notation import printable

_SVG, _XLINK = "{http://www.w3.org/2000/svg}", "{http://www.w3.org/1999/xlink}"
_REFERENCE = re.compile(r"(^#|^url\(#)([\w-]+)")
_REFERRING = ("clip-path", f"{_XLINK}href")


def as_element(file: bytes, description: str) -> str:
    """Return the file's `<svg>` element, with ids of its own and no style sheet."""
    root = etree.fromstring(file, etree.XMLParser(remove_comments=True, resolve_entities=False))
    # Its style sheet has a rule for `*`, which would apply to the whole page.
    etree.strip_elements(root, f"{_SVG}style", f"{_SVG}metadata")
    prefix = f"wr{hashlib.sha256(file).hexdigest()[:10]}-"
    used = set()
    for element in root.iter():
        for attribute in _REFERRING:
            if match := _REFERENCE.match(value := element.get(attribute, "")):
                used.add(match[2])
                element.set(attribute, _REFERENCE.sub(rf"\1{prefix}\2", value))
    for element in root.iter():
        if (id := element.attrib.pop("id", "")) in used:
            element.set("id", prefix + id)
    root.set("style", "max-width: 100%; height: auto; stroke-linejoin: round")
    root.set("role", "img")
    root.set("aria-label", printable(description))
    etree.cleanup_namespaces(root)
    return etree.tostring(root, encoding="unicode")
