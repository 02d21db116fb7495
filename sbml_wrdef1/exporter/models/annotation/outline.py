"""Where a model's notes and annotation stand in the bytes of its file."""

import re
from dataclasses import dataclass, field
from xml.parsers import expat

from ....crn.errors import InputError

COMMENTARY = ("notes", "annotation", "annotations")
"""The elements that hold commentary. Level 1 Version 1 writes `annotations`."""

_MAX_DEPTH = 12
_TAG = re.compile(rb"""<([^\s/>]++)(?:[^"'>]++|"[^"]*+"|'[^']*+')*+>""")
_BEFORE_ROOT = re.compile(rb"[^<]*+(?:<\?xml\s[^>]*+>)?")
_TO_ASCII = bytes(range(128)) + b"x" * 128


@dataclass
class Span:
    """An element. It is `content[start:end]`, with `content[inside:close]` between its tags."""

    namespace: str
    name: str
    written_name: bytes
    """The name as the file spells it, with its prefix."""
    attributes: dict[str, str]
    start: int
    inside: int
    self_closing: bool
    close: int = 0
    end: int = 0
    children: list["Span"] = field(default_factory=list)

    def last(self, *names: str) -> "Span | None":
        return next((child for child in reversed(self.children) if child.name in names), None)


def outline(content: bytes, label: str, whole: bool = False) -> Span:
    """Return the span of the model, with its commentary or, if `whole`, with all its children.

    The encoding of `content` must extend ASCII, as UTF-8 and Latin-1 do.
    """
    # Only the markup matters here, so expat is given plain ASCII of the same length.
    prefix = _BEFORE_ROOT.match(content)
    skipped = prefix.end() if prefix else 0
    text = b" " * skipped + content[skipped:].translate(_TO_ASCII)
    parser = expat.ParserCreate(namespace_separator="}")
    document = Span("", "", b"", {}, 0, 0, False)
    open_spans: list[Span | None] = [document]

    def begin(tag: str, attributes: dict[str, str]) -> None:
        parent, span = open_spans[-1], None
        if parent is not None:
            namespace, _, name = tag.rpartition("}")
            if _is_wanted(name, len(open_spans), whole) and (
                written := _TAG.match(content, parser.CurrentByteIndex)
            ):
                empty = written[0].endswith(b"/>")
                span = Span(namespace, name, written[1], attributes, *written.span(), empty)
                parent.children.append(span)
        open_spans.append(span)

    def finish(_: str) -> None:
        if (span := open_spans.pop()) is not None:
            span.close = span.inside if span.self_closing else parser.CurrentByteIndex
            span.end = span.inside if span.self_closing else text.index(b">", span.close) + 1

    parser.StartElementHandler, parser.EndElementHandler = begin, finish
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        raise InputError(f"{label} cannot be annotated: {error}. Save it as UTF-8.") from error
    return document.children[0].children[0]


def _is_wanted(name: str, depth: int, whole: bool) -> bool:
    if depth == 2:
        return name == "model"
    return name in COMMENTARY if depth == 3 and not whole else depth <= _MAX_DEPTH
