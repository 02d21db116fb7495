"""Making changes in the bytes of an SBML file, so that all other bytes stay as they are."""

import re
from collections.abc import Iterator, Sequence

from ....crn.errors import UnsupportedError
from ....crn.formula import Formula
from ....crn.model import Function, Quantity
from ....crn.sbml.mathml import MathML
from ....crn.sbml.numbers import show_value
from ..annotation.content import xhtml_note
from ..annotation.editing import (
    Edit,
    apply_edits,
    innermost_page,
    insertion,
    remove_findings,
    wrapped,
)
from ..annotation.outline import Span, outline
from .changes import Changes
from .note import NOTE_CLASS

_ATTRIBUTE = re.compile(rb"""(\s+)([^\s=]+)\s*=\s*("[^"]*"|'[^']*')""")
_INITIAL = {True: "initialAmount", False: "initialConcentration"}
_TARGETS = {
    "functionDefinition": "id",
    "initialAssignment": "symbol",
    "assignmentRule": "variable",
    "rateRule": "variable",
}
_ADDED = {
    "functionDefinition": "listOfFunctionDefinitions",
    "initialAssignment": "listOfInitialAssignments",
}
_AFTER_PARAMETERS = tuple(
    f"listOf{name}"
    for name in ("InitialAssignments", "Rules", "Constraints", "Reactions", "Events")
)


def with_changes(content: bytes, changes: Changes, level: int, label: str) -> bytes:
    """Return the file after the changes. In Level 1 they must be only values."""
    editor = _Editor(content, outline(content, label, whole=True), level)
    for quantity in changes.values:
        editor.set_value(quantity, changes.local.get(quantity.id))
    for (name, id), formula in changes.formulas.items():
        if name == "kineticLaw" and changes.new_laws:
            editor.set_law(id, formula)
        else:
            editor.set_formula(name, id, formula)
    for id in changes.boundary:
        editor.set_boundary(id)
    if changes.added:
        editor.add_parameters(changes.added)
    if changes.new_laws:
        editor.remove_conversion_factors()
    if changes.without_events:
        editor.remove_events()
    return editor.result()


def with_note(content: bytes, lines: Sequence[str], label: str) -> bytes:
    """Return the file with this note, and without those that were about other values."""
    content = without_notes(content, label)
    model = outline(content, label)
    note = xhtml_note(NOTE_CLASS, lines, content)
    if notes := model.last("notes"):
        page = innermost_page(notes)
        edit = insertion(page, page.close, note)
    else:
        edit = insertion(model, model.inside, wrapped(model, b"notes", note))
    return apply_edits(content, [edit], 0, len(content))


def without_notes(content: bytes, label: str) -> bytes:
    """Return the file without the findings of `annotate` or an earlier witness's note."""
    content = remove_findings(content, label)
    notes = outline(content, label).last("notes")
    if notes is None or not (edits := list(_earlier_notes(notes))):
        return content
    if not apply_edits(content, edits, notes.inside, notes.close).strip():
        edits = [(notes.start, notes.end, b"")]
    return apply_edits(content, edits, 0, len(content))


def _earlier_notes(span: Span) -> Iterator[Edit]:
    for child in span.children:
        if child.attributes.get("class") == NOTE_CLASS:
            yield child.start, child.end, b""
        else:
            yield from _earlier_notes(child)


class _Editor:
    """Collects edits at the offsets of the original bytes."""

    def __init__(self, content: bytes, model: Span, level: int) -> None:
        self._content, self._model, self._level = content, model, level
        self._id = "name" if level == 1 else "id"
        self._edits: list[Edit] = []
        self._removed: set[int] = set()
        self._extended: set[int] = set()
        self._first_assignments = b""
        """The initial assignments that replace rules, in a file that has no list for them."""
        self._elements: dict[tuple[str, str], Span] = {}
        for span in self._members(model):
            id = span.attributes.get(_TARGETS.get(span.name, self._id), "").strip()
            self._elements["species" if span.name == "specie" else span.name, id] = span
            if span.name == "reaction":
                self._elements |= {
                    ("parameter", reference.attributes["id"].strip()): reference
                    for reference in self._members(span)
                    if "id" in reference.attributes
                }

    def result(self) -> bytes:
        if self._first_assignments and (rules := self._model.last("listOfRules")):
            new = wrapped(self._model, b"listOfInitialAssignments", self._first_assignments)
            self._edits.append(insertion(self._model, rules.start, new))
        for listing in self._model.children:
            members = self._members_of(listing)
            gone = [span for span in members if span.start in self._removed]
            # An empty list is not valid before Level 3 Version 2.
            is_empty = len(gone) == len(members) and listing.start not in self._extended
            for span in [listing] if gone and is_empty else gone:
                self._edits.append((span.start, span.end, b""))
        return apply_edits(self._content, self._edits, 0, len(self._content))

    def set_value(self, quantity: Quantity, local: tuple[str, str] | None) -> None:
        if local:
            law = self._element("reaction", local[0]).last("kineticLaw")
            assert law
            named = {p.attributes.get(self._id, "").strip(): p for p in self._members(law)}
            span = named[local[1]]
        else:
            span = self._element(quantity.kind, quantity.id)
        attribute, other = "stoichiometry" if span.name == "speciesReference" else "value", ""
        if quantity.kind == "compartment":
            attribute = "volume" if self._level == 1 else "size"
        elif quantity.kind == "species":
            attribute = _INITIAL[quantity.value_is_amount]
            other = _INITIAL[not quantity.value_is_amount]
        self._set(span, other, None)
        self._set(span, attribute, show_value(quantity.value))

    def set_boundary(self, id: str) -> None:
        self._set(self._element("species", id), "boundaryCondition", "true")

    def set_formula(self, name: str, id: str, formula: "Formula | Function | None") -> None:
        if name in _ADDED and (name, id) not in self._elements and formula is not None:
            self._add(name, id, self._math(formula))
            return
        owner = self._element("reaction" if name == "kineticLaw" else name, id)
        if formula is None:
            self._removed.add(owner.start)
        elif math := (owner.last("kineticLaw") or owner).last("math"):
            self._edits.append((math.start, math.end, self._math(formula)))

    def set_law(self, id: str, formula: "Formula | Function | None") -> None:
        assert formula is not None
        reaction = self._element("reaction", id)
        law = wrapped(self._model, b"kineticLaw", self._math(formula))
        if old := reaction.last("kineticLaw"):
            self._edits.append((old.start, old.end, law))
        else:
            self._edits.append(insertion(reaction, reaction.close, law))
        if "fast" in reaction.attributes:
            self._set(reaction, "fast", "false")

    def add_parameters(self, parameters: Sequence[Quantity]) -> None:
        prefix = self._model.written_name.removesuffix(b"model")
        new = b"".join(
            b'<%sparameter id="%s"%s constant="true"/>' % (prefix, q.id.encode(), value.encode())
            for q in parameters
            for value in ["" if q.value is None else f' value="{show_value(q.value)}"']
        )
        if listing := self._model.last("listOfParameters"):
            self._edits.append(insertion(listing, listing.close, new))
        else:
            later = [span.start for span in self._model.children if span.name in _AFTER_PARAMETERS]
            new = wrapped(self._model, b"listOfParameters", new)
            self._edits.append(insertion(self._model, min(later, default=self._model.close), new))

    def remove_conversion_factors(self) -> None:
        for span in (self._model, *self._members(self._model)):
            self._set(span, "conversionFactor", None)

    def remove_events(self) -> None:
        self._removed |= {s.start for s in self._members(self._model) if s.name == "event"}

    def _add(self, name: str, id: str, math: bytes) -> None:
        tag = self._model.written_name.removesuffix(b"model") + name.encode()
        new = b'<%s %s="%s">%s</%s>' % (tag, _TARGETS[name].encode(), id.encode(), math, tag)
        if not (listing := self._model.last(_ADDED[name])):
            self._first_assignments += new
            return
        self._edits.append(insertion(listing, listing.close, new))
        self._extended.add(listing.start)

    def _element(self, name: str, id: str) -> Span:
        if (name, id) not in self._elements:
            raise UnsupportedError(f"The witness cannot be written: the file has no {name} {id}.")
        return self._elements[name, id]

    def _members(self, owner: Span) -> list[Span]:
        return [span for listing in owner.children for span in self._members_of(listing)]

    def _members_of(self, listing: Span) -> list[Span]:
        is_list = listing.name.startswith("listOf") and listing.namespace == self._model.namespace
        return [s for s in listing.children if is_list and s.name not in ("notes", "annotation")]

    def _math(self, formula: "Formula | Function") -> bytes:
        return MathML(self._level).math(formula).encode()

    def _set(self, span: Span, name: str, value: str | None) -> None:
        """Give an attribute a value, or take it out."""
        end = span.start + 1 + len(span.written_name)
        for found in _ATTRIBUTE.finditer(self._content, end, span.inside):
            end = found.end()
            if found[2] == name.encode():
                edit = (found.start(3) + 1, end - 1) if value else found.span()
                self._edits.append((*edit, (value or "").encode()))
                return
        if value:
            self._edits.append((end, end, f' {name}="{value}"'.encode()))
