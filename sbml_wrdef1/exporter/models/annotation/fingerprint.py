"""A digest of what a model says, which saving the file again does not change.

It leaves out notes, annotations, layouts and default attributes, and ignores white space, the order
of lists and the spelling of numbers. In doubt, a model counts as changed.

Stored digests depend on every rule here: to change one, raise the format's version.
"""

import hashlib
import re
from decimal import Decimal
from functools import lru_cache

from lxml import etree

_COMMENTARY = frozenset({"notes", "annotation", "annotations", "annotation-xml"})
_PICTURES = re.compile(r"/(layout|render)/")
_IGNORED = frozenset({"metaid", "sboTerm", "charge"})
_NUMBER = re.compile(r"[+-]?(\d++\.?\d*+|\.\d++)([eE][+-]?\d{1,9})?", re.ASCII)

# Level 2 lets a writer leave these out. In Level 3 they are required, or change nothing.
_DEFAULTS = {
    "compartment": {"spatialDimensions": "3", "constant": "true"},
    "species": dict.fromkeys(["hasOnlySubstanceUnits", "boundaryCondition", "constant"], "false"),
    "parameter": {"constant": "true"},
    "reaction": {"reversible": "true", "fast": "false"},
    "speciesReference": {"stoichiometry": "1"},
    "unit": {"exponent": "1", "scale": "0", "multiplier": "1", "offset": "0"},
    "event": {"useValuesFromTriggerTime": "true"},
}


def fingerprint(root: etree._Element) -> str:
    """Return the digest of the model in a document that has no submodels."""
    tokens: list[str] = []
    _describe(root.findall("{*}model")[0], tokens)
    return "sha256:" + hashlib.sha256("\0".join(tokens).encode()).hexdigest()


def _describe(element: etree._Element, tokens: list[str]) -> None:
    name = _name(str(element.tag))
    if name is None or (name.startswith("listOf") and len(element) == 0):
        return
    tokens.append("<" + name)
    if name == "cn":
        parts = [(text or "").strip() for text in (element.text, *(sep.tail for sep in element))]
        sign = "e" if element.get("type") == "e-notation" else "/"
        tokens += [element.get("base", "10"), _canonical(sign.join(parts))]
    else:
        defaults = _DEFAULTS.get(name, {})
        for key, value in sorted({(k.rpartition("}")[2], v) for k, v in element.items()}):
            if key not in _IGNORED and (value := _canonical(value)) != defaults.get(key, ""):
                tokens.append(f"{key}={value}")
        if name == "ci":
            tokens.append((element.text or "").strip())
        for child in _children(element, name):
            _describe(child, tokens)
    tokens.append(">")


def _children(element: etree._Element, name: str) -> list[etree._Element]:
    if name == "model":  # Its lists may come in any order.
        return sorted(element, key=lambda child: str(child.tag).rpartition("}")[2])
    return _operands(element) if name == "apply" else list(element)


def _operands(application: etree._Element) -> list[etree._Element]:
    """Return the children, with (a + b) + c flattened to a + b + c as libSBML writes it."""
    children = list(application)
    if not children or not str(children[0].tag).endswith(("}plus", "}times")):
        return children
    operands = children[:1]
    for child in children[1:]:
        same = child.tag == application.tag and len(child) and child[0].tag == children[0].tag
        operands += _operands(child)[1:] if same else [child]
    return operands


@lru_cache(maxsize=1024)
def _name(tag: str) -> str | None:
    """Return the tag without its namespace; None if the element has no bearing on the model."""
    namespace, _, name = tag.rpartition("}")
    return None if name in _COMMENTARY or _PICTURES.search(namespace) else name


@lru_cache(maxsize=4096)
def _canonical(text: str) -> str:
    """Return the text with each number in one spelling: 0.50 and 5e-1 are the same number."""
    text = " ".join(text.split())
    if not _NUMBER.fullmatch(text):
        return text
    sign, digits, exponent = Decimal(text).as_tuple()
    significant = "".join(map(str, digits)).rstrip("0")
    power = int(exponent) + len(digits) - len(significant)
    return f"{'-' * sign}{significant}{f'e{power}' if power else ''}" if significant else "0"
