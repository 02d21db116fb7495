"""What is stored: an element for programs and a note for people."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from html import escape
from typing import Any

from lxml import etree

from ....crn.errors import InputError
from ....crn.notation import printable
from ....crn.results import Analysis
from ....crn.sbml.writer import XHTML
from ....crn.version import __version__
from ...report.whole_report import note_paragraphs, report_json
from .fingerprint import fingerprint

VERSION = 1
NAMESPACE = "urn:sbml-wrdef1:annotation"
NOTE_CLASS = "sbml-wrdef1-annotation"


@dataclass(frozen=True)
class Annotation:
    """The findings that `annotate` stored in a model, as `read_annotation` returns them.

    Attributes
    ----------
    version : int
        The version of the annotation's format.
    findings : dict
        The report, as `analyze --json` printed it when the model was annotated.
    changed : bool
        Whether the model has changed since, so that the findings may no longer hold.
    tool : str
        The release that wrote the findings, such as `sbml-wrdef1 0.1.0`.
    """

    version: int
    findings: dict[str, Any] = field(repr=False)
    changed: bool
    tool: str


def findings_element(analysis: Analysis, digest: str, undo: str) -> str:
    """Return the element for programs. As one line of ASCII it survives any encoding or indent."""
    text = json.dumps(report_json(analysis), separators=(",", ":"))
    # JSON's escapes, not XML's: libSBML takes an escaped "&lt;" for "<" when it saves again.
    for sign in "&<>":
        text = text.replace(sign, f"\\u{ord(sign):04x}")
    return (
        f'<findings xmlns="{NAMESPACE}" version="{VERSION}" tool="sbml-wrdef1 {__version__}" '
        f'fingerprint="{digest}" undo="{undo}">{text}</findings>'
    )


def note_element(analysis: Analysis, content: bytes) -> bytes:
    """Return the note for people that goes into this file."""
    heading = "<p><b>Reaction network analysis by sbml-wrdef1</b></p>"
    return xhtml_note(NOTE_CLASS, note_paragraphs(analysis), content, heading)


def xhtml_note(css_class: str, lines: Iterable[str], content: bytes, *heading: str) -> bytes:
    """Return a note for this file, with its line ends. It is ASCII, which survives any encoding."""
    start = f'<div xmlns="{XHTML}" class="{css_class}">'
    paragraphs = [f"<p>{escape(printable(line), quote=False)}</p>" for line in lines]
    newline = "\r\n" if b"\r\n" in content else "\n"
    return newline.join([start, *heading, *paragraphs, "</div>"]).encode(
        "ascii", "xmlcharrefreplace"
    )


def stored_annotation(root: etree._Element, label: str) -> Annotation | None:
    """Return the annotation of a document without submodels, or None if it has none."""
    element = root.find(f"{{*}}model/*/{{{NAMESPACE}}}findings")
    if element is None:
        return None
    check_version(element.get("version", ""), label)
    try:
        findings = json.loads(element.text or "")
    except (ValueError, RecursionError):
        findings = None
    digest = element.get("fingerprint")
    if not isinstance(findings, dict) or digest is None or element.get("version") != str(VERSION):
        raise InputError(f"{label} has a damaged annotation. Annotate it again to replace that.")
    return Annotation(VERSION, findings, digest != fingerprint(root), element.get("tool", ""))


def check_version(version: str, label: str) -> None:
    if version.isdecimal() and int(version[:9]) > VERSION:
        raise InputError(
            f"{label} has an annotation of format version {version[:9]}, and this release knows "
            f"versions up to {VERSION}. Upgrade sbml-wrdef1."
        )
