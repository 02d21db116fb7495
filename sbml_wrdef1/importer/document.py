"""An SBML document that is decoded, checked and ready to be read."""

from dataclasses import dataclass

from lxml import etree


@dataclass(frozen=True)
class Document:
    source: str
    """The name of its file, without folders; empty if it came from no file."""
    root: etree._Element
    """`<sbml>` of Level 2 or 3, flat and within the limits, without comments or instructions."""
    assumptions: tuple[str, ...] = ()
    ignores_case: bool = False
    """Whether it comes from a language in which the case of letters tells no names apart."""


def local_name(element: etree._Element) -> str:
    return str(element.tag).rpartition("}")[2]


def default_note(attribute: str, default: object) -> str:
    """Return the sentence that says what we took for a required attribute that is missing."""
    value = str(default).lower()
    return f"Where the file omits {attribute}, which Level 3 requires, it is taken as {value}."
