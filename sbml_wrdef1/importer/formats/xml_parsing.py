"""Parsing XML that may be damaged or hostile."""

import re

from lxml import etree

from ...crn.errors import InputError, LimitError
from ...crn.limits import MAX_NESTING
from ...crn.time_limit import check_time_limit
from .not_sbml import refuse_foreign_xml

MATHML = "http://www.w3.org/1998/Math/MathML"

MAX_NODES = 10_000_000
"""The most elements and attributes in one document. Each takes over 100 bytes once parsed."""

_LARGE = 4 * MAX_NODES  # No element is shorter than <a/>.
_PIECE = 4 * 10**6  # libxml2 parses so many bytes in a fraction of a second.
_PROLOG = re.compile(rb"(?:\s++|<\?.*?\?>|<!--.*?-->)*+", re.DOTALL)


def is_xml(text: bytes) -> bool:
    """Tell whether the text begins with a tag, as XML does and Antimony does not."""
    return re.match(rb"\s*+<", text) is not None


def parse_sbml(text: bytes, label: str) -> etree._Element:
    """Return the `<sbml>` of a UTF-8 document of any level, which has a model."""
    refuse_foreign_xml(_opening(text), label)
    root = parse_xml(text, label)
    namespace, level = etree.QName(root).namespace or "", root.get("level", "").strip()
    if level not in ("1", "2", "3"):
        raise InputError(f"{label} is not SBML of Level 1, 2 or 3: its <sbml> has level={level!r}.")
    if root.tag != f"{{{namespace}}}sbml" or f"sbml.org/sbml/level{level}" not in namespace:
        raise InputError(
            f"{label} says that it is SBML Level {level}, but is not in the XML namespace of that "
            f"level, which begins with http://www.sbml.org/sbml/level{level}."
        )
    if root.find("{*}model") is None:
        raise InputError(f"{label} is an SBML document with no <model> in it.")
    root.set("level", level)
    return root


def _opening(text: bytes) -> bytes:
    """Return the start of the document, after its declaration and comments."""
    start = prolog.end() if (prolog := _PROLOG.match(text)) else 0
    return text[start : start + 2000]


def parse_xml(text: bytes, label: str) -> etree._Element:
    """Return the root of a UTF-8 document, without comments or processing instructions."""
    if _opening(text).startswith(b"<!DOCTYPE"):
        raise InputError(
            f"{label} has a DOCTYPE, which can define XML entities and is never read. "
            "SBML needs none: remove it, and write out any entities."
        )
    text = _declaration_first(text)
    try:
        try:
            # Unless told otherwise libxml2 stops at depth 256, which checks most files for free.
            if len(text) > _LARGE:
                _check_large(text, label)
            return _parse(text, huge=False)
        except etree.XMLSyntaxError as error:
            if not re.search("depth|huge|limit|too (long|big)", error.msg, re.IGNORECASE):
                raise
        _scan(text, _DepthCheck(label), huge=True)
        return _parse(text, huge=True)
    except etree.XMLSyntaxError as error:
        raise _refusal(error, text, label) from error


def serialized(root: etree._Element) -> bytes:
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True)


def remove(element: etree._Element) -> None:
    if (parent := element.getparent()) is not None:
        parent.remove(element)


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
    return _run(parser, text)


def _run(parser: etree.XMLParser, text: bytes) -> etree._Element:
    """Parse the text. A long one is fed in pieces, between which Ctrl-C and the time limit act."""
    if len(text) <= _PIECE:
        return etree.fromstring(text, parser)
    for start in range(0, len(text), _PIECE):
        check_time_limit()
        parser.feed(text[start : start + _PIECE])
    return parser.close()


class _NoTree:
    def close(self) -> None:
        """Do nothing. lxml requires this method of a parser's target."""


class _DepthCheck(_NoTree):
    """Counts for itself. How deep libxml2 goes in a huge document depends on its version."""

    def __init__(self, label: str) -> None:
        self._label, self._depth = label, 0

    def start(self, tag: str, attributes: object) -> None:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise LimitError(
                f"{self._label} nests its elements deeper than the limit of {MAX_NESTING:,}."
            )

    def end(self, tag: str) -> None:
        self._depth -= 1


def _check_large(text: bytes, label: str) -> None:
    """Refuse a large file before its tree fills the memory."""
    if text.count(b"<") - text.count(b"</") + text.count(b"=") > MAX_NODES:
        raise LimitError(
            f"{label} has more than the limit of {MAX_NODES:,} XML elements and attributes."
        )
    _scan(text, _NoTree(), huge=False)


def _scan(text: bytes, target: _NoTree, *, huge: bool) -> None:
    parser = etree.XMLParser(  # type: ignore[call-overload]
        encoding="utf-8", huge_tree=huge, resolve_entities=False, target=target
    )
    _run(parser, text)


def _refusal(error: etree.XMLSyntaxError, text: bytes, label: str) -> InputError:
    if b"sbml" in _opening(text) and not re.search(rb"</([\w.-]+:)?sbml\s*>", text[-100_000:]):
        return InputError(
            f"{label} is cut off: it ends without </sbml>. Download or save it again."
        )
    cause = re.sub(r"\s*, line \d+, column \d+$", "", error.msg)
    return InputError(f"{label} is not well-formed XML at line {error.lineno}: {cause}.")
