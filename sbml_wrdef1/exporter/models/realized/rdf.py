"""What stays true of the source's references to databases, which SBML gives in RDF."""

from dataclasses import replace

from lxml import etree

from ....crn.model import Label
from .notes import RDF, parse

BIOLOGY = "{http://biomodels.net/biology-qualifiers/}"
MODEL = "{http://biomodels.net/model-qualifiers/}"
RELATIONS = f"{{{RDF}}}RDF/{{{RDF}}}Description/*"
"""The path from an annotation to each of its statements."""


def as_derived(label: Label) -> Label:
    """Return the label of a model that is derived from the database entry which the source is."""
    if RDF not in label.annotation:
        return label
    annotation = parse(label.annotation)
    for relation in annotation.iterfind(RELATIONS):
        if relation.tag == f"{MODEL}is":
            relation.tag = f"{MODEL}isDerivedFrom"
    return _with_annotation(label, annotation)


def without_nested_relations(label: Label) -> Label:
    """Return the label without nested RDF statements, which Level 2 Version 4 does not have."""
    if RDF not in label.annotation:
        return label
    annotation = parse(label.annotation)
    for relation in annotation.findall(RELATIONS):
        if str(relation.tag).startswith((BIOLOGY, MODEL)):
            etree.strip_elements(relation, f"{BIOLOGY}*", f"{MODEL}*")
    return _with_annotation(label, annotation)


def _with_annotation(label: Label, annotation: etree._Element) -> Label:
    parts = [etree.tostring(part, encoding="unicode", with_tail=False) for part in annotation]
    return replace(label, annotation="".join(parts))
