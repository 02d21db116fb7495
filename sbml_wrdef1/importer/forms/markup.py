"""Parsing XML that may be damaged or hostile."""

import re

from lxml import etree

from ...crn.errors import Error, InputError, LimitError
from ...crn.limits import MAX_NESTING

MAX_NODES = 10_000_000
"""Of elements and attributes together. Each takes over 100 bytes once parsed."""

_LARGE = 4 * MAX_NODES  # No element is shorter than <a/>.
_PROLOG = re.compile(rb"(?:\s++|<\?.*?\?>|<!--.*?-->)*+", re.DOTALL)


def is_markup(text: bytes) -> bool:
    return re.match(rb"\s*+<", text) is not None


def opening(text: bytes) -> bytes:
    """How the document begins, after its declaration and comments."""
    prolog = _PROLOG.match(text)
    start = prolog.end() if prolog else 0
    return text[start : start + 2000]


def parse_xml(text: bytes, label: str) -> etree._Element:
    """The root of a UTF-8 document, without comments or processing instructions."""
    if opening(text).startswith(b"<!DOCTYPE"):
        raise InputError(
            f"{label} has a DOCTYPE, which can define XML entities and is never read. "
            "SBML needs none: remove it, and write out any entities."
        )
    text = _declaration_first(text)
    try:
        if len(text) > _LARGE:
            _check_large(text, label)
        try:
            # Unless told otherwise libxml2 stops at depth 256, which checks most files for free.
            return _parse(text, huge=False)
        except etree.XMLSyntaxError as error:
            if not re.search("depth|huge|limit|too (long|big)", error.msg, re.IGNORECASE):
                raise
        root = _parse(text, huge=True)
    except etree.XMLSyntaxError as error:
        raise _refusal(error, text, label) from error
    if root.xpath("boolean(" + "/*" * (MAX_NESTING + 1) + ")"):
        raise _too_deep(label)
    return root


def local_name(element: etree._Element) -> str:
    return str(element.tag).rpartition("}")[2]


def _declaration_first(text: bytes) -> bytes:
    """Move leading blank lines behind the XML declaration, so that line numbers stay right."""
    late = re.match(rb"(\s++)(<\?xml\s[^>]*>)", text)
    return late[2] + late[1] + text[late.end() :] if late else text


def _parse(text: bytes, *, huge: bool) -> etree._Element:
    parser = etree.XMLParser(
        encoding="utf-8",
        huge_tree=huge,
        resolve_entities=False,
        collect_ids=False,
        remove_comments=True,
        remove_pis=True,
        # Indentation doubles the tree, but in notes a blank between two tags parts two words.
        remove_blank_text=b"notes" not in text,
    )
    return etree.fromstring(text, parser)


class _NoTree:
    def close(self) -> None:
        """The one method that lxml asks of a parser's target."""


def _check_large(text: bytes, label: str) -> None:
    """Refuse a large file before its tree fills the memory."""
    if text.count(b"<") - text.count(b"</") + text.count(b"=") > MAX_NODES:
        raise LimitError(
            f"{label} has more than the limit of {MAX_NODES:,} XML elements and attributes."
        )
    parser = etree.XMLParser(  # type: ignore[call-overload]
        encoding="utf-8", huge_tree=True, resolve_entities=False, target=_NoTree()
    )
    etree.fromstring(text, parser)


def _refusal(error: etree.XMLSyntaxError, text: bytes, label: str) -> Error:
    if "depth" in error.msg:
        return _too_deep(label)
    if b"sbml" in opening(text) and not re.search(rb"</([\w.-]+:)?sbml\s*>", text[-100_000:]):
        return InputError(
            f"{label} is cut off: it ends without </sbml>. Download or save it again."
        )
    cause = re.sub(r"\s*, line \d+, column \d+$", "", error.msg)
    return InputError(f"{label} is not well-formed XML at line {error.lineno}: {cause}.")


def _too_deep(label: str) -> LimitError:
    return LimitError(f"{label} nests its elements deeper than the limit of {MAX_NESTING:,}.")
