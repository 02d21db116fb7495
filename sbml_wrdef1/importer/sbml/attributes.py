"""The attributes and children that all SBML elements share, checked as they are read."""

from html import escape
from sys import intern

from flint import fmpq
from lxml import etree
from lxml.etree import _Element as Element

from ...algebra.decimals import read_decimal
from ...algebra.faults import Fault
from ...crn.errors import InputError
from ...crn.model import Label
from ..declarations import is_sid
from ..document import local_name
from .mathml import MATH

_BOOLEANS = {"true": True, "1": True, "false": False, "0": False}
_NO_LABEL = Label()


def malformed(element: Element, clause: str) -> InputError:
    """Return the error for an element that breaks the rules of SBML so that no meaning is left."""
    id = element.get("id", "")
    name = f"<{local_name(element):.60}>" + (f" {id}" if is_sid(id) else "")
    line = f" on line {element.sourceline}" if element.sourceline else ""
    return InputError(
        f"The model is not valid SBML: {name}{line} {clause}. "
        "Correct it, or export the model again from the tool that made it."
    )


def children(parent: Element, list_name: str, *names: str) -> list[Element]:
    """Return the members of one of the parent's lists, which must all have one of these names."""
    namespace = str(parent.tag).removesuffix(local_name(parent))
    tags = {namespace + name for name in names}
    members = []
    for listing in parent.iterchildren(namespace + list_name):
        for member in listing:
            if member.tag in tags:
                members.append(member)
            else:
                pass_over(member, namespace)
    return members


def pass_over(element: Element, namespace: str) -> None:
    """Raise unless this unexpected element can have no effect on the equations of core SBML."""
    tag = str(element.tag)
    is_core = tag.startswith(namespace) or not tag.startswith("{")
    if is_core and local_name(element) not in ("notes", "annotation"):
        raise malformed(element, "does not belong there")


def math_in(element: Element) -> Element | None:
    """Return the element's `<math>`, if it has one."""
    found = None
    for child in element:
        if local_name(child) == "math":
            if child.tag != MATH or found is not None:
                raise malformed(element, "needs one <math>, in the namespace of MathML")
            found = child
    return found


def sid(element: Element, attribute: str = "id") -> str:
    """Return the id in an attribute, or raise `InputError` if there is none."""
    id = element.get(attribute)
    if id is None:
        raise malformed(element, f"has no {attribute}")
    if not (id.isidentifier() and id.isascii()) and not is_sid(id := id.strip()):
        raise malformed(element, f"has {attribute}={id!r:.60}, which is not an SBML id")
    return intern(id)


def boolean(element: Element, attribute: str, default: bool = False) -> bool:
    text = element.get(attribute)
    if text is None:
        return default
    if (value := _BOOLEANS.get(text.strip())) is None:
        raise malformed(element, f"has {attribute}={text!r:.40}, which is neither true nor false")
    return value


def number(element: Element, attribute: str) -> fmpq | float | None:
    """Return the exact number in an attribute, or None. Raises `Fault` if it is too long."""
    text = element.get(attribute)
    if text is None:
        return None
    if (value := read_decimal(text)) is None:
        raise malformed(element, f"has {attribute}={text!r:.40}, which is not a number")
    return value


def descriptive_number(element: Element, attribute: str) -> fmpq | None:
    """Return a number that no rate reads, such as a unit's scale; None if absent or infinite."""
    try:
        value = number(element, attribute)
    except Fault as fault:
        raise malformed(element, fault.clause) from None
    return value if isinstance(value, fmpq) else None


def label(element: Element) -> Label:
    """Return the element's name, metaid, SBO term, notes and annotation."""
    name, metaid, sbo_term = element.get("name"), element.get("metaid"), element.get("sboTerm")
    if not (name or metaid or sbo_term or len(element)):
        return _NO_LABEL
    texts = {"notes": "", "annotation": ""}
    for child in element:
        if (part := local_name(child)) in texts:
            texts[part] += _content(child, with_text=part == "notes")
    return Label(name or "", metaid or "", sbo_term or "", texts["notes"], texts["annotation"])


def _content(element: Element, *, with_text: bool) -> str:
    """Return the children as XML; `with_text` keeps the bare text between them too."""
    pieces = [element.text or ""]
    for node in element:
        pieces += [etree.tostring(node, encoding="unicode", with_tail=False), node.tail or ""]
    pieces[::2] = [
        escape(text, False) if with_text and text.strip() else "" for text in pieces[::2]
    ]
    return "".join(pieces)
