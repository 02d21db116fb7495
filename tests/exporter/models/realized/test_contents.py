"""What a realized file holds besides its equations."""

from dataclasses import replace
from pathlib import Path

import libsbml
import pytest
from lxml import etree

import sbml_wrdef1
from sbml_wrdef1.analysis.realizations.by_kind import find
from sbml_wrdef1.crn.formula import show_formula
from sbml_wrdef1.crn.model import Label
from sbml_wrdef1.crn.results import Validity
from sbml_wrdef1.exporter.models.antimony.realization import write_antimony
from sbml_wrdef1.exporter.models.antimony.syntax import RESERVED
from sbml_wrdef1.exporter.models.sbml.realization import write_sbml

from .tools import WRITERS, copasi_laws, in_roadrunner, parsed, problems, read, realize, sbml

EDELSTEIN = """model edelstein()
compartment V = 2; species A in V, B in V, C in V
A -> 2 A; V*(k1*A - k2*A^2); A + B -> C; V*(k3*A*B - k4*C); C -> B; V*(k5*C - k6*B)
k1 = 8.5; k2 = 1; k3 = 1; k4 = 1; k5 = 1; k6 = 0.2; A = 1; B = 20; C = 10
total := B + C; A is "Autocatalyst"; A identity "http://identifiers.org/chebi/CHEBI:15377"
end"""
OURS = "{urn:sbml-wrdef1:realization}"
XHTML = 'xmlns="http://www.w3.org/1999/xhtml"'
HOSTILE = '<b>& "\\" ``` ]]> \' // # \n end \x1b é'


def realized(text=EDELSTEIN, kind="deficiency-one", **options):
    return realize(sbml(text), kind, **options)


def relabelled(format, label):
    model = read(sbml(EDELSTEIN))
    quantities = {**model.quantities, "A": replace(model.quantities["A"], label=label)}
    model = replace(model, label=label, quantities=quantities, source=HOSTILE)
    written = WRITERS[format](model, find(model, "deficiency-one").realization)
    assert problems(written) == []
    assert read(written).system.net_vectors == model.system.net_vectors
    return written


@pytest.mark.parametrize("format", WRITERS)
def test_the_network_as_written_reads_its_own_constants(format):
    quantities = read(realized(format=format)).quantities
    rules = [q.formula for id, q in quantities.items() if id.startswith("k_LC")]
    assert sorted(rules) == ["k1", "k2", "k3", "k4", "k5", "k6"]


@pytest.mark.parametrize("format", WRITERS)
def test_names_references_and_rules_are_kept(format):
    quantities = read(realized(format=format)).quantities
    assert quantities["A"].label.name == "Autocatalyst"
    assert "CHEBI:15377" in quantities["A"].label.annotation
    assert show_formula(quantities["total"].formula) == "B + C"


def test_numeric_constants_are_plain_and_replace_the_parameters():
    quantities = read(realized(numeric=True)).quantities.values()
    constants = [q for q in quantities if q.kind == "parameter" and q.id != "total"]
    assert sorted(float(q.value) for q in constants) == [0.2, 1, 1, 1, 1, 8.5]
    assert all(q.formula is None for q in constants)


@pytest.mark.parametrize("format", WRITERS)
def test_linkage_classes_are_in_names_and_notes(format):
    document = parsed(realized(format=format))
    model = document.getModel()
    names = [reaction.getName() for reaction in model.getListOfReactions()]
    assert {"Linkage class 1: A -> 2 A", "Linkage class 2: A + B -> C"} < set(names)
    assert "Linkage class 1 (LC1_R1 to LC1_R2): A, 2 A." in model.getNotesString()
    assert "Type II" in model.getNotesString()
    assert not any(reaction.getReversible() for reaction in model.getListOfReactions())


def test_linkage_classes_are_groups():
    document = parsed(realized())
    groups = document.getModel().getPlugin("groups").getListOfGroups()
    assert [group.getNumMembers() for group in groups] == [2, 4]


def test_laws_and_constants_have_the_sbo_terms_of_their_order():
    document = parsed(realized("x' = 1 - x + x^2 - x*y + x^3 - x^4; y' = -y", "mass-action"))
    model = document.getModel()
    terms = {
        r.getName().split(": ")[1].split(" ->")[0]: (
            r.getKineticLaw().getSBOTerm(),
            model.getParameter(f"k_{r.getId()}").getSBOTerm(),
        )
        for r in model.getListOfReactions()
    }
    first = (49, 35)
    assert terms == {
        "0": (47, 48),
        "x": first,
        "y": first,
        "2 x": (52, 36),
        "x + y": (54, 36),
        "3 x": (163, 37),
        "4 x": (163, 154),
    }


@pytest.mark.parametrize("numeric", [False, True])
def test_declared_units_leave_no_warning(numeric):
    source = sbml(
        "unit substance = 1e-3 mole; unit extent = 1e-3 mole; unit time_unit = 60 second;"
        "unit volume = 1e-3 litre; unit first = 1/time_unit; unit zeroth = substance/time_unit;"
        "unit second_order = volume/(substance*time_unit); compartment V = 3; species X in V;"
        "=> X; a; X => 3 X; V*b*X; X => ; V*c*X; 2 X => ; V*d*X^2; 2 X => 4 X; V*e*X^2; X = 1;"
        "a = 1; b = 1; c = 5; d = 2; e = 2; a has zeroth; b has first; c has first;"
        "d has second_order; e has second_order"
    )
    assert problems(source, libsbml.LIBSBML_SEV_WARNING) == []
    written = realize(source, "deficiency-zero", numeric=numeric)
    assert written.count(b"<constraint>") == (0 if numeric else 2)
    assert problems(written, libsbml.LIBSBML_SEV_WARNING) == []


@pytest.mark.parametrize("format", WRITERS)
def test_an_equality_survives_rounding_but_not_a_change(format):
    text = "=> X; 1; X => ; X; 2 X => 3 X; (a + b)*X^2; 2 X => X; c*X^2; a=0.1; b=0.2; c=0.3; X=1"
    document = parsed(realized(text, "deficiency-zero", format=format))
    model = document.getModel()
    (constraint,) = model.getListOfConstraints()
    test = libsbml.formulaToL3String(constraint.getMath())
    test = test.replace(" dimensionless", "")
    probe = sbml(f"x' = 0; x = 0; a=0.1; b=0.2; c=0.3; holds := piecewise(1, {test}, 0)")
    assert in_roadrunner(probe, ["holds"])[0] == 1
    assert in_roadrunner(probe, ["holds"], {"c": 0.300001})[0] == 0


@pytest.mark.parametrize("format", WRITERS)
@pytest.mark.parametrize("numeric", [False, True])
def test_realizing_again_piles_nothing_up(format, numeric):
    def again(source):
        return realize(source, "deficiency-one", format=format, numeric=numeric)

    first = realized(format=format, values={"k1": "9"})
    second = again(first)
    third = again(second)
    assert (
        len(read(third).quantities) == len(read(second).quantities) <= len(read(first).quantities)
    )
    assert third.count(b"This is a deficiency-one realization") == 1
    assert third.count(b"Assumption: k1 is set to 9") == 1


def test_a_condition_too_long_to_write_leaves_the_scope_unknown():
    model = read(sbml(EDELSTEIN))
    long = "k1"
    for _ in range(60):
        long = ("plus", long, long)
    holds = Validity("region", (("gt", long, "k2"), ("gt", "k1", "k2")))
    written = write_sbml(model, replace(find(model, "deficiency-one").realization, holds=holds))
    assert b'<holds scope="unknown">' in written
    assert written.count(b"<constraint>") == 1


def test_the_findings_about_the_source_are_not_carried_over(tmp_path):
    sbml_wrdef1.annotate(sbml(EDELSTEIN), tmp_path / "annotated.xml")
    annotated = (tmp_path / "annotated.xml").read_bytes()
    marks = b"urn:sbml-wrdef1:annotation", b"sbml-wrdef1-annotation"
    assert all(mark in annotated for mark in marks)
    assert not any(mark in realize(annotated, "deficiency-one") for mark in marks)


@pytest.mark.parametrize("format", ["level 3", "level 2"])
def test_annotations_about_the_old_reactions_go_and_others_stay(format):
    annotation = (
        '<a:curator xmlns:a="urn:a" xmlns="http://www.sbml.org/sbml/level2">kept</a:curator>'
        '<a:again xmlns:a="urn:a"/><bare/><fit xmlns="urn:b"><flux of="_J0"/></fit>'
        '<extension xmlns="http://www.sbml.org/2001/ns/celldesigner"/>'
        '<listOfLayouts xmlns="http://projects.eml.org/bcb/sbml/level2"/>'
    )
    written = relabelled(format, Label(annotation=annotation))
    kept = etree.fromstring(written).find("{*}model/{*}annotation")
    assert [element.tag for element in kept] == ["{urn:a}curator", f"{OURS}realization"]
    assert copasi_laws(written) == {"Mass action (irreversible)"}


@pytest.mark.parametrize("format", WRITERS)
@pytest.mark.parametrize(
    "notes",
    [
        "bare ``` words",
        "<p>bare ``` words</p>",
        f"<p {XHTML}>bare ``` words</p><p {XHTML}>more</p>",
        f"<html {XHTML}><head><title>t</title></head><body>bare ``` words</body></html>",
        f"<html {XHTML}><body><p>bare ``` words</p></body></html>",
    ],
)
def test_notes_of_every_shape_are_kept_as_valid_xhtml(format, notes):
    assert relabelled(format, Label(notes=notes)).count(b"bare ``` words") == 2


@pytest.mark.parametrize("format", WRITERS)
def test_names_stay_text(format):
    model = read(relabelled(format, Label(name=HOSTILE)))
    assert model.label.name == model.quantities["A"].label.name
    assert model.label.name.startswith('<b>& "\\" ``` ]]> \' // #')
    assert model.label.name.endswith("é")


@pytest.mark.parametrize("format", WRITERS)
@pytest.mark.parametrize(
    ("sound", "faulty"),
    [
        (' id="m"', ' id="1 &lt;"'),
        (' id="m"', ' id="k"'),
        ('units="u"', 'units="no &quot;such"'),
        (' id="u"', ' id="litre"'),
        ("SBO:0000252", "protein"),
        ('metaid="m"', 'metaid="m.A"'),
        ('metaid="m"', 'metaid="1 2"'),
    ],
)
def test_a_fault_in_what_describes_the_source_is_not_copied(sound, faulty, format):
    source = sbml(
        "model m(); unit u = 2 litre; A -> ; k*A - 1; k = 2; k has u; A.sboTerm = 252;"
        'A identity "urn:x"; end'
    ).replace(sound.encode(), faulty.encode())
    assert problems(source)
    assert not problems(realize(source, format=format))


def test_each_word_that_antimony_reserves_can_be_an_id():
    words = sorted(RESERVED - {"__main"} | {"second", "seconds"})
    text = "unit time_unit = 60 second; " + "".join(
        f"w{i}_' = {i + 1} - w{i}_;" for i in range(len(words))
    )
    source = sbml(text)
    for i, word in enumerate(words):
        source = source.replace(f"w{i}_".encode(), word.encode())
    model = read(source)
    written = sbml(write_antimony(model, find(model, "deficiency-zero").realization).decode())
    inflows = read(written).system.net_vectors[()]
    renamed = [word.replace("truncated", "truncated_") + "_" for word in words]
    assert inflows == {word: i + 1 for i, word in enumerate(renamed)}
    assert b"gamma is called gamma_" in written


def test_a_file_in_the_first_version_of_the_format_is_still_written_and_read():
    stored = (Path(__file__).parent / "version-1.xml").read_bytes()
    model = read(sbml(EDELSTEIN), values={"k1": "9"})
    written = write_sbml(model, find(model, "deficiency-one").realization)

    def facts(content):
        elements = etree.fromstring(content).iter(f"{OURS}*")
        return [(e.tag, {**e.attrib, "tool": ""}) for e in elements]

    assert facts(written) == facts(stored)
    assert read(stored).system.net_vectors == model.system.net_vectors
    assert b"<assumption>k1 is set to 9 (--set).</assumption>" in realize(stored, "deficiency-one")
