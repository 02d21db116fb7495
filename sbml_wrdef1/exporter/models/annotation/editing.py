"""Putting the findings into a file's bytes, and taking them out, with no other byte changed.

Nothing is inserted outside our two elements but the tags that they need around them. Which those
were is stored in the `undo` attribute.
"""

from collections.abc import Iterator

from ....crn.results import Analysis
from .content import NAMESPACE, NOTE_CLASS, check_version, findings_element, note_element
from .outline import Span, outline

Edit = tuple[int, int, bytes]
"""What replaces `content[start:end]`."""

# For a file whose annotation another tool has dropped, leaving the note.
_UNKNOWN_UNDO = "added-notes"


def add_findings(content: bytes, analysis: Analysis, digest: str, label: str) -> bytes:
    """Return the file with the findings of this analysis in place of any earlier ones."""
    content = remove_findings(content, label)
    model = outline(content, label)
    notes, annotation = model.last("notes"), model.last("annotation", "annotations")
    page = notes and innermost_page(notes)
    undo = [f"opened-{s.name}" for s in (model, page, annotation) if s and s.self_closing]
    undo += ["added-notes"] * (notes is None) + ["added-annotation"] * (annotation is None)
    note = note_element(analysis, content)
    element = findings_element(analysis, digest, " ".join(undo)).encode()

    # SBML wants the notes first and the annotation next.
    edits = []
    first = b""
    if page is None:
        first = wrapped(model, b"notes", note)
    else:
        edits.append(insertion(page, page.close, note))
    if annotation is not None:
        edits.append(insertion(annotation, annotation.close, element))
    elif notes is not None:
        edits.append((notes.end, notes.end, wrapped(model, b"annotation", element)))
    else:
        first += wrapped(model, b"annotation", element)
    edits.append(insertion(model, model.inside, first))
    return apply_edits(content, edits, 0, len(content))


def innermost_page(notes: Span) -> Span:
    """Return the element that takes our note: nothing may stand beside `html` or `body`."""
    page = notes.last("html") or notes
    return page.last("body") or page


def wrapped(model: Span, name: bytes, inner: bytes) -> bytes:
    prefix = model.written_name.removesuffix(b"model")
    return b"<%s%s>%s</%s%s>" % (prefix, name, inner, prefix, name)


def insertion(parent: Span, at: int, new: bytes) -> Edit:
    if parent.self_closing:
        return parent.end - 2, parent.end, b">%s</%s>" % (new, parent.written_name)
    return at, at, new


def apply_edits(content: bytes, edits: list[Edit], start: int, end: int) -> bytes:
    pieces = []
    for before, after, new in sorted(edits):
        pieces += [content[start:before], new]
        start = after
    return b"".join([*pieces, content[start:end]])


def remove_findings(content: bytes, label: str) -> bytes:
    """Return the file as it was before it was annotated."""
    if NAMESPACE.encode() not in content and NOTE_CLASS.encode() not in content:
        return content
    model = outline(content, label)
    undo = _UNKNOWN_UNDO
    for element in _findings_elements(model):
        check_version(element.attributes.get("version", ""), label)
        undo = element.attributes.get("undo", "")
    steps = set(undo.split())
    if "added-notes" in steps:  # Some tools wrap notes in a page when they save them.
        steps |= {"added-html", "added-body"}
    cleaned = _without_findings(content, model, steps)
    if cleaned is None:
        return content
    return apply_edits(content, [(model.start, model.end, cleaned)], 0, len(content))


def _findings_elements(model: Span) -> Iterator[Span]:
    return (
        span for part in model.children for span in part.children if span.namespace == NAMESPACE
    )


def _without_findings(content: bytes, span: Span, undo: set[str]) -> bytes | None:
    """Return the element's bytes without our findings, or None if it holds none."""
    if span.namespace == NAMESPACE or span.attributes.get("class") == NOTE_CLASS:
        return b""
    edits = [
        (child.start, child.end, cleaned)
        for child in span.children
        if (cleaned := _without_findings(content, child, undo)) is not None
    ]
    if not edits:
        return None
    if not apply_edits(content, edits, span.inside, span.close).strip():
        if f"added-{span.name}" in undo:
            return b""
        if f"opened-{span.name}" in undo:
            return content[span.start : span.inside - 1] + b"/>"
    return apply_edits(content, edits, span.start, span.end)
