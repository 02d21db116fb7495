"""From a libSBML document or model in memory to SBML text, with no digit lost."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import Any

import libsbml

from ...crn.errors import InputError, LimitError
from ...crn.limits import MAX_NESTING
from ...crn.time_limit import check_time_limit
from .exact_numbers import StandIns
from .files import File, as_bytes, check_size, folder_of
from .xml_parsing import parse_sbml, serialized

_LABEL = "The libSBML document"
_NUMBERS = ("Value", "Size", "InitialAmount", "InitialConcentration", "Stoichiometry")


def from_libsbml(source: Any) -> File:
    """Return the SBML text of a document or model. The user's object is left as it is."""
    if not isinstance(source, libsbml.SBMLDocument | libsbml.Model):
        raise InputError(f"A libSBML {type(source).__name__} is not a document or a model.")
    document = source if isinstance(source, libsbml.SBMLDocument) else source.getSBMLDocument()
    if source is document and document.getModel() is None:
        raise InputError(f"{_LABEL} has no model. {_why_empty(document)}")
    for element in _elements(source):
        for _ in _nodes(element):  # Copying a formula that is too deep would crash.
            pass
    if document is None:
        copy = libsbml.SBMLDocument(source.getSBMLNamespaces())
    else:
        copy = document.clone()
    if source is not document:
        copy.setModel(source)
    stand_ins = StandIns()
    for element in _elements(copy):
        _protect(element, stand_ins)
    text = as_bytes(libsbml.writeSBMLToString(copy))
    check_size(len(text), _LABEL)
    root = parse_sbml(text, _LABEL)
    stand_ins.restore_all(root)
    file = File(serialized(root), label=_LABEL)
    location = document.getLocationURI() if document is not None else ""
    if location.startswith("file:"):
        return replace(file, folder=folder_of(Path(location.removeprefix("file:"))))
    return file


def _why_empty(document: Any) -> str:
    if not document.getNumErrors():
        return "Create one in it, or give the path of a file."
    if document.getError(0).getErrorId() == libsbml.XMLFileUnreadable:
        return "Its file does not exist or cannot be read. Check the path."
    return "libSBML could not read its text. Give the file or the text itself, to learn why."


def _elements(owner: Any) -> Iterator[Any]:
    # libSBML's list is linked: taking from the front keeps this linear.
    elements = owner.getListOfAllElements()
    for _ in range(elements.getSize()):
        check_time_limit()
        yield elements.remove(0)


def _nodes(element: Any) -> Iterator[Any]:
    formula = element.getMath() if hasattr(element, "getMath") else None
    pending = [] if formula is None else [(formula, 1)]
    while pending:
        node, depth = pending.pop()
        if depth > MAX_NESTING:
            raise LimitError(f"{_LABEL} nests a formula deeper than the limit of {MAX_NESTING:,}.")
        yield node
        pending += [(node.getChild(i), depth + 1) for i in range(node.getNumChildren())]


def _protect(element: Any, stand_ins: StandIns) -> None:
    """Replace the element's long numbers by stand-ins, taking a double as Python prints it."""
    for name in _NUMBERS:
        if hasattr(element, f"isSet{name}") and getattr(element, f"isSet{name}")():
            value = getattr(element, f"get{name}")()
            if isinstance(value, float) and (stand_in := _stand_in(repr(value), stand_ins)):
                getattr(element, f"set{name}")(stand_in)
    if element.getLevel() == 1:  # Its formulas are kept as text.
        return
    for node in _nodes(element):
        if node.getType() in (libsbml.AST_REAL, libsbml.AST_REAL_E):
            literal = repr(node.getMantissa())
            if exponent := node.getExponent():
                literal = f"{Decimal(literal):f}e{exponent}"
            if stand_in := _stand_in(literal, stand_ins):
                node.setValue(stand_in)


def _stand_in(literal: str, stand_ins: StandIns) -> float | None:
    protected = stand_ins.protect(literal)
    return None if protected == literal else float(protected)
