"""Every output is checked before the model is even read."""

import os
import tempfile

import pytest

from sbml_wrdef1 import annotate, draw, long_run, realize, scan, steady_states
from sbml_wrdef1.crn.errors import InputError
from sbml_wrdef1.crn.files import check_writable

CALLS = {
    "a.xml": annotate,
    "r.xml": realize,
    "d.svg": draw,
    "w.xml": lambda model, out: steady_states(model, witness=out),
    "p.smt2": lambda model, out: steady_states(model, proof=out),
    "l.xml": lambda model, out: long_run(model, witness=out),
    "l.svg": lambda model, out: long_run(model, plot=out),
    "b.svg": lambda model, out: steady_states(model, plot=out),
}


@pytest.mark.parametrize("name", CALLS)
@pytest.mark.parametrize("place", ["gone/{}", "folder/{}", "x" * 300 + "{}", "link-{}"])
def test_a_target_that_cannot_be_written_is_refused_first(name, place, tmp_path):
    (tmp_path / "folder" / name).mkdir(parents=True)
    (tmp_path / f"link-{name}").symlink_to(tmp_path / "gone" / name)
    with pytest.raises(InputError, match="Cannot write"):
        CALLS[name](tmp_path / "unread.xml", tmp_path / place.format(name))


def test_a_scan_checks_its_table_before_the_first_model(tmp_path):
    (tmp_path / "m.ant").write_text("x' = 1 - x")
    (tmp_path / "t.csv").symlink_to(tmp_path / "gone" / "t.csv")
    with pytest.raises(InputError, match="Cannot write"):
        scan(tmp_path / "m.ant", tmp_path / "t.csv", jobs=1)
    assert not (tmp_path / "t.csv.partial").exists()


@pytest.mark.parametrize(("call", "name"), [("d.svg", "d.png"), ("w.xml", "w.ant")])
def test_the_temporary_folder_that_an_output_needs_is_tried_first(
    call, name, tmp_path, monkeypatch
):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "gone"))
    with pytest.raises(InputError, match="needs a temporary folder"):
        CALLS[call](tmp_path / "unread.xml", tmp_path / name)


def test_the_check_changes_no_file(tmp_path):
    (old := tmp_path / "old").write_text("kept")
    for path in (old, tmp_path / "new", os.devnull):
        check_writable(path)
    assert ([*tmp_path.iterdir()], old.read_text()) == ([old], "kept")
