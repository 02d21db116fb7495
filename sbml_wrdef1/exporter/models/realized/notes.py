"""What stays true of the source's notes and annotations once its reactions are gone."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from lxml import etree

from ....crn.model import Label
from ....crn.realized_marks import IDLE_CLASS, NOTE_CLASS
from ....crn.sbml.writer import XHTML, as_xml

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"

# Our own earlier results, the diagrams and simulation set-ups of other tools, and SBML's own
# namespaces, which no annotation may use.
_STALE = re.compile(
    r"^$|^urn:sbml-wrdef1:|celldesigner|jdesigner|sys-bio\.org/sbml|projects\.eml\.org|vcell"
    r"|^http://www\.sbml\.org/sbml/level",
    re.IGNORECASE,
)


def parse(fragment: str) -> etree._Element:
    """Parse a fragment of XML, and return an element that holds it."""
    parser = etree.XMLParser(resolve_entities=False, huge_tree=True)
    return etree.fromstring(f"<fragment>{fragment}</fragment>", parser)


def without_stale_parts(label: Label, reactions: Collection[str], note: str = "") -> Label:
    """Return the label without parts on the old reactions, and with `note` ending its notes."""
    if not (label.notes or label.annotation or note):
        return label
    notes, annotation = _notes(label.notes, note), _annotation(label.annotation, reactions)
    return replace(label, notes=notes, annotation=annotation)


def with_remark(label: Label, text: str) -> Label:
    """Return the label of a realized model, with one more paragraph in our note."""
    return _with_paragraph(label, f'<p xmlns="{XHTML}">{as_xml(text)}</p>')


def with_idle_variables(label: Label, ids: Sequence[str]) -> Label:
    """Return the label with a list of the variables in no reaction, which our reader needs."""
    if not ids:
        return label
    listed = ", ".join([f"<code>{id}</code>" for id in ids])
    text = f"These variables are in no reaction, and keep their initial values: {listed}."
    return _with_paragraph(label, f'<p xmlns="{XHTML}" class="{IDLE_CLASS}">{text}</p>')


def _with_paragraph(label: Label, paragraph: str) -> Label:
    page = parse(label.notes)[0]
    for note in page.iterfind(f".//*[@class='{NOTE_CLASS}']"):
        note.extend(parse(paragraph))
    return replace(label, notes=_text(page))


def earlier_paragraphs(label: Label) -> list[str]:
    """Return the paragraphs of our note, if the model was itself written by `realize`."""
    found = parse(label.notes).iterfind(f".//*[@class='{NOTE_CLASS}']/{{{XHTML}}}p")
    return [paragraph.text.strip() for paragraph in found if paragraph.text]


def _annotation(annotation: str, reactions: Collection[str]) -> str:
    kept: dict[str, str] = {}
    for element in parse(annotation).iterchildren(etree.Element):
        namespace = etree.QName(element).namespace or ""
        # libSBML objects even to a declaration of SBML's namespace that nothing uses.
        etree.cleanup_namespaces(element)
        foreign = not any(_STALE.search(uri) for uri in [namespace, element.nsmap.get(None, RDF)])
        if namespace == RDF or (foreign and not _mentions(element, reactions)):
            # SBML allows one element for each namespace.
            kept.setdefault(namespace, _text(element))
    return "".join(kept.values())


def _mentions(annotation: etree._Element, reactions: Collection[str]) -> bool:
    for element in annotation.iter(etree.Element):
        if etree.QName(element).localname.lower() in ("reaction", "listofreactions"):
            return True
        for value in [*element.values(), (element.text or "").strip()]:
            if value in reactions or "Vector=Reactions[" in value:
                return True
    return False


def _notes(notes: str, addition: str) -> str:
    root = parse(notes)
    for element in list(root.iterdescendants(etree.Element)):
        if element.get("class", "").startswith("sbml-wrdef1"):
            element.tag = "stale"
    etree.strip_elements(root, "stale", with_tail=False)
    if not addition and not len(root) and not (root.text or "").strip():
        return ""
    etree.cleanup_namespaces(root)
    page = _page(root)
    if addition:
        next(page.iter(f"{{{XHTML}}}body")).extend(parse(addition))
    return _text(page)


def _page(root: etree._Element) -> etree._Element:
    """Return the content as one `html` or `body` element. Old levels also allow bare text."""
    tags = [element.tag for element in root]
    if not (root.text or "").strip():
        if tags == [f"{{{XHTML}}}body"]:
            return root[0]
        head = f"{{{XHTML}}}head/{{{XHTML}}}title"
        whole = tags == [f"{{{XHTML}}}html"] and root[0].find(head) is not None
        if whole and [part.tag for part in root[0]][1:] == [f"{{{XHTML}}}body"]:
            return root[0]
    etree.strip_elements(root, "{*}head", with_tail=False)
    etree.strip_tags(root, "{*}html", "{*}body")
    body = etree.Element(f"{{{XHTML}}}body", nsmap={None: XHTML})
    body.text = root.text
    body.extend(root)
    for element in body.iter("{}*"):
        element.tag = f"{{{XHTML}}}{element.tag!s}"
    return body


def _text(element: etree._Element) -> str:
    return etree.tostring(element, encoding="unicode", with_tail=False)
