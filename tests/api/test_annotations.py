import bz2
import codecs
import gzip
import html
import itertools
from collections import Counter
from pathlib import Path

import basico
import libsbml
import pytest

from sbml_wrdef1 import InputError, analyze
from sbml_wrdef1.api.annotations import annotate, read_annotation, with_findings
from sbml_wrdef1.importer.sources import load
from tests.importer.formats.samples import archive, decay, including

XHTML = 'xmlns="http://www.w3.org/1999/xhtml"'
EDELSTEIN = """A -> 2 A; k1*A - k2*A^2;  A + B -> C; k3*A*B - k4*C;  C -> B; k5*C - k6*B
A = 1; B = 15; C = 15; k1 = 8.5; k2 = 1; k3 = 1; k4 = 1; k5 = 1; k6 = 0.2"""
PLAIN = decay().encode()

NOTES = [
    "",
    "<notes/>",
    "<notes />",
    "<notes>\n </notes >",
    "<notes>Bare text</notes>",
    f"<notes><p {XHTML}>é</p><!-- </notes> --></notes>",
    f"<notes>\n<body {XHTML}><p><![CDATA[</body>]]></p></body>\n</notes>",
    f"<notes><body {XHTML} title='a/>'/></notes>",
    f"<notes><html {XHTML}><head><title/></head><body><p>x</p></body></html></notes>",
    f"<notes><html {XHTML}><head><title/></head><body/></html></notes>",
    '<notes><h:body xmlns:h="http://www.w3.org/1999/xhtml"><h:p>x</h:p></h:body></notes>',
]
ANNOTATIONS = [
    "",
    "<annotation/>",
    "<annotation></annotation>",
    '\n<annotation><realization xmlns="urn:sbml-wrdef1:realization" version="1"/></annotation>',
]


def libsbml_errors(content, *, check=True):
    document = libsbml.readSBMLFromString(content.decode(errors="replace"))
    if check:
        document.checkConsistency()
    return Counter(document.getError(i).getErrorId() for i in range(document.getNumErrors()))


def keeps_its_promises(original):
    annotated = annotate(original)
    assert annotate(annotated) == annotated
    assert annotate(annotated, remove=True) == original
    stored = read_annotation(annotated)
    assert (stored.findings, stored.changed) == (analyze(original).to_dict(), False)
    return annotated


@pytest.mark.slow
@pytest.mark.parametrize(("notes", "annotation"), list(itertools.product(NOTES, ANNOTATIONS)))
def test_any_notes_and_annotation_are_kept(notes, annotation):
    original = decay().replace("<listOfP", f"{notes}{annotation}<listOfP").encode()
    assert not libsbml_errors(keeps_its_promises(original)) - libsbml_errors(original)


@pytest.mark.parametrize(
    "model",
    ["<model/>", '<model id="m" />', "<model></model>", "<model><notes/><annotation/></model>"],
)
@pytest.mark.parametrize("prefix", ["", "s"])
def test_empty_and_prefixed_models_are_kept(model, prefix):
    level_2 = 'xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4"'
    text = f"<sbml {level_2}>{model}</sbml>"
    if prefix:
        text = text.replace("<", "<s:").replace("<s:/", "</s:").replace("xmlns", "xmlns:s")
    original = f'<?xml version="1.0" encoding="UTF-8"?>{text}'.encode()
    assert not libsbml_errors(keeps_its_promises(original)) - libsbml_errors(original)


@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (codecs.BOM_UTF8, "utf-8"),
        (b"\n\n", "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "utf-16-le"),
        (codecs.BOM_UTF32_LE, "utf-32-le"),
        (b"", "cp1252"),
    ],
)
def test_the_file_keeps_its_encoding_and_line_ends(mark, encoding):
    annotated = keeps_its_promises(mark + decay().replace("\n", "\r\n").encode(encoding))
    text = annotated.removeprefix(mark).decode(encoding)
    assert "Café Müller" in text
    assert text.count("\n") == text.count("\r\n")


def test_names_stay_text():
    name = "<script>&lt; ]]> \"' 模型"
    annotated = keeps_its_promises(decay(name=html.escape(name)).encode())
    assert read_annotation(saved_by_libsbml(annotated)).findings["model"]["name"] == name
    assert b"<script" not in annotated


@pytest.mark.slow
def test_a_model_outside_the_theory_is_annotated_with_the_obstacle():
    annotated = annotate(decay(law="<apply><sin/><ci>x</ci></apply>"))
    assert read_annotation(annotated).findings["dynamics"]["status"] == "unsupported"


def test_new_options_replace_the_old_findings():
    twice = annotate(annotate(PLAIN), values={"k": 2})
    assert twice == annotate(PLAIN, values={"k": 2}) != annotate(PLAIN)
    assert read_annotation(twice).findings["assumptions"]


def test_findings_in_hand_give_the_same_file():
    assert with_findings(PLAIN, analyze(PLAIN)._analysis) == annotate(PLAIN)


def test_a_model_without_findings_has_none_to_read_or_remove():
    assert (read_annotation(PLAIN), annotate(PLAIN, remove=True)) == (None, PLAIN)


@pytest.mark.parametrize(
    ("old", "new", "changed"),
    [
        (b'value="0.1"', b'value="0.10000000000000001"', True),
        (b"<minus/>", b"<plus/>", True),
        (b"<ci>k</ci>", b"<ci>x</ci>", True),
        (b"rateRule", b"assignmentRule", True),
        (b'value="0.1"', b"value='1.0E-1'", False),
        (b"<ci>k</ci>", b"\n<!-- rate --><ci> k </ci>", False),
        (b"</notes>", f"<p {XHTML}>More</p></notes>".encode(), False),
    ],
)
def test_a_change_counts_if_it_is_to_the_model(old, new, changed):
    assert read_annotation(annotate(PLAIN).replace(old, new)).changed is changed


@pytest.mark.slow
def test_a_change_to_a_submodel_s_file_counts(tmp_path):
    top, part = tmp_path / "top.xml", tmp_path / "part.xml"
    top.write_text(including("part.xml"))
    part.write_bytes(PLAIN)
    annotate(top, in_place=True)
    assert not read_annotation(top).changed
    part.write_bytes(decay(rate="2").encode())
    assert read_annotation(top).changed
    part.unlink()
    assert annotate(top, remove=True) == including("part.xml").encode()


def saved_by_libsbml(content):
    return libsbml.writeSBMLToString(libsbml.readSBMLFromString(content.decode())).encode()


def test_findings_survive_libsbml_and_can_still_be_removed():
    saved = saved_by_libsbml(annotate(PLAIN))
    assert read_annotation(saved) == read_annotation(annotate(PLAIN))
    assert saved_by_libsbml(annotate(saved, remove=True)) == saved_by_libsbml(PLAIN)


def test_what_was_added_beside_the_findings_is_not_removed_with_them():
    later = f"<p {XHTML}>Mine</p></notes>".encode()
    removed = annotate(annotate(PLAIN).replace(b"</notes>", later), remove=True)
    assert removed == PLAIN.replace(b"\n    <listOfP", b"<notes>" + later + b"\n    <listOfP")


def test_a_note_is_removed_even_if_a_tool_dropped_the_annotation():
    annotated = annotate(PLAIN)
    dropped = annotated.partition(b"<annotation>")[0] + annotated.partition(b"</annotation>")[2]
    assert annotate(dropped, remove=True) == PLAIN


@pytest.mark.slow
@pytest.mark.parametrize("notes", [NOTES[0], *NOTES[4:7], NOTES[8]])
def test_copasi_shows_the_note_and_keeps_the_findings(notes):
    plain = annotate(annotate(EDELSTEIN), remove=True).decode()
    annotated = annotate(plain.replace("<listOfComp", notes + "<listOfComp"))
    model = basico.load_model_from_string(annotated.decode())
    try:
        assert "deficiency one, Type II" in basico.get_notes(model=model)
        saved = model.exportSBMLToString(None, 3, 1).encode()
    finally:
        basico.remove_datamodel(model)
    assert read_annotation(saved).findings == read_annotation(annotated).findings
    assert b"sbml-wrdef1" not in annotate(saved, remove=True)
    assert annotate(saved).count(b"Reaction network analysis") == 1


def test_format_version_1_can_still_be_read_and_removed():
    path = Path(__file__).with_name("annotated_v1.xml")
    stored = read_annotation(path)
    assert (stored.version, stored.changed) == (1, False)
    assert stored.findings["deficiency_one"]["type"] == "II"
    assert b"<notes" not in annotate(path, remove=True)
    assert b"<annotation" not in annotate(path, remove=True)


def test_a_newer_format_is_neither_read_nor_overwritten():
    newer = annotate(PLAIN).replace(b'annotation" version="1"', b'annotation" version="2"')
    for action in (read_annotation, annotate, lambda model: annotate(model, remove=True)):
        with pytest.raises(InputError, match=r"format version 2.*Upgrade"):
            action(newer)


def test_a_damaged_annotation_is_reported_and_can_be_replaced():
    damaged = annotate(PLAIN).replace(b'{"schema"', b"")
    with pytest.raises(InputError, match="damaged"):
        read_annotation(damaged)
    assert annotate(damaged) == annotate(PLAIN)


@pytest.mark.parametrize("packer", [gzip, bz2])
def test_in_place_keeps_the_compression(packer, tmp_path):
    path = tmp_path / "model.xml"
    path.write_bytes(packer.compress(PLAIN))
    annotate(path, in_place=True)
    assert packer.decompress(path.read_bytes()) == annotate(PLAIN)
    annotate(path, in_place=True, remove=True)
    assert packer.decompress(path.read_bytes()) == PLAIN


def test_an_output_is_compressed_if_its_name_says_so(tmp_path):
    annotate(PLAIN, tmp_path / "out.xml.gz")
    annotate(gzip.compress(PLAIN), tmp_path / "out.xml")
    unpacked = gzip.decompress((tmp_path / "out.xml.gz").read_bytes())
    assert unpacked == (tmp_path / "out.xml").read_bytes() == annotate(PLAIN)


@pytest.mark.parametrize(
    ("content", "output", "options", "cause"),
    [
        (archive({"m.xml": PLAIN}), None, {"in_place": True}, "part of an archive"),
        (b"x' = 1 - x", None, {"in_place": True}, "is not SBML"),
        (b"x' = 1 - x", "out.xml", {"remove": True}, "no annotation to remove"),
        (PLAIN[:200], None, {"in_place": True}, "cut off"),
        (b"<html/>", "out.xml", {"remove": True}, "HTML"),
        (PLAIN, "model", {}, "in_place=True"),
        (PLAIN, "out.xml", {"in_place": True}, "not both"),
        (PLAIN, "out.ant", {}, "writes SBML"),
    ],
    ids=range(8),
)
def test_a_refusal_leaves_every_file_as_it_was(content, output, options, cause, tmp_path):
    path = tmp_path / "model"
    path.write_bytes(content)
    with pytest.raises(InputError, match=cause):
        annotate(path, output and tmp_path / output, **options)
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], content)


def test_the_promises_hold_on_every_real_file(data):
    """The findings have no bearing on where they go, so one model's serve for all."""
    findings, document = analyze(EDELSTEIN)._analysis, load(PLAIN)
    paths = [path for path in sorted(data.rglob("*.xml")) if b"<sbml" in path.read_bytes()]
    assert len(paths) > 3000
    for path in paths:
        original = path.read_bytes()
        annotated = with_findings(original, findings, document)
        assert with_findings(annotated, findings, document) == annotated != original, path
        assert annotate(annotated, remove=True) == original, path
        if errors := libsbml_errors(annotated, check=False):
            assert not errors - libsbml_errors(original, check=False), path
