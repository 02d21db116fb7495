import pytest

from sbml_wrdef1 import InputError, verify
from sbml_wrdef1.api.annotations import annotate, read_annotation
from sbml_wrdef1.batch.scan import scan
from tests.batch.collection import BINDING, EDELSTEIN, RUNAWAY, column, contents, fill


def test_each_annotated_model_and_each_realization_is_written(tmp_path):
    files = {"a/m.xml": EDELSTEIN, "b/m.xml": BINDING, "no.xml": RUNAWAY, "page.xml": "<html>"}
    source, out = fill(tmp_path / "in", files), tmp_path / "out"
    table = scan(source, write_to=out, jobs=1)
    assert column(table, "written") == {
        "a/m.xml": "annotated deficiency-one weakly-reversible",
        "b/m.xml": "annotated deficiency-zero weakly-reversible",
        "no.xml": "annotated",
        "page.xml": None,
    }
    assert len(contents(out)) == 7
    for name, content in contents(out).items():
        part, _, file = name.partition("/")
        if part == "annotated":
            assert content == annotate(source / file, steady_states=False)
        else:
            assert verify(source / file, content).equivalent


def test_a_name_that_gains_an_ending_takes_no_others_place(tmp_path):
    fill(tmp_path, {"in/m.ant": "x' = 1 + x - x^2", "in/m.ant.xml": EDELSTEIN})
    scan(tmp_path / "in", write_to=tmp_path, jobs=1)
    assert {
        name: read_annotation(content).findings["deficiency_one"]["type"]
        for name, content in contents(tmp_path / "annotated").items()
    } == {"m.ant.xml.xml": "I", "m.ant.xml": "II"}


def test_a_scan_never_scans_what_a_scan_wrote(tmp_path):
    fill(tmp_path, {"m.xml": EDELSTEIN})
    table = tmp_path / "t.csv"
    scan(tmp_path, table, write_to=tmp_path)
    assert list(scan([tmp_path, table], table, write_to=tmp_path)["file"]) == ["m.xml"]
    assert list(scan(tmp_path)["file"]) == ["m.xml"]
    assert (tmp_path / "m.xml").read_text() == EDELSTEIN


def test_a_realization_that_is_gone_is_removed(tmp_path):
    for model in (EDELSTEIN, RUNAWAY):
        scan(fill(tmp_path / "in", {"m.xml": model}), write_to=tmp_path / "out")
    assert list(contents(tmp_path / "out")) == ["annotated/m.xml"]


def test_no_file_of_the_users_is_overwritten(tmp_path):
    fill(tmp_path, {"m.xml": EDELSTEIN, "annotated/m.xml": BINDING, "model.csv": RUNAWAY})
    before = contents(tmp_path)
    with pytest.raises(InputError, match="is an input, but lies in"):
        scan(tmp_path, write_to=tmp_path)
    with pytest.raises(InputError, match="holds files that no scan wrote"):
        scan(tmp_path / "m.xml", write_to=tmp_path)
    with pytest.raises(InputError, match="is an input"):
        scan(tmp_path / "model.csv", tmp_path / "model.csv")
    with pytest.raises(InputError, match="Cannot write"):
        scan(tmp_path / "m.xml", write_to=tmp_path / "m.xml")
    assert contents(tmp_path) == before


def test_a_link_in_the_output_folder_is_not_followed(tmp_path):
    source, out = fill(tmp_path / "in", {"m.xml": EDELSTEIN}), tmp_path / "out"
    scan(source, write_to=out)
    (out / "annotated/m.xml").unlink()
    (out / "annotated/m.xml").symlink_to(source / "m.xml")
    with pytest.raises(InputError, match="link out of the output folder"):
        scan(source, write_to=out)
    assert (source / "m.xml").read_text() == EDELSTEIN
