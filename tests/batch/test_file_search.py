import os
from pathlib import Path

import pytest

from sbml_wrdef1 import InputError
from sbml_wrdef1.batch.file_search import find_files
from sbml_wrdef1.batch.scan import scan
from tests.batch.collection import BINDING, EDELSTEIN, column, fill


def names(*paths):
    return sorted(source.name for source in find_files(paths) if source)


def test_a_folder_gives_whatever_is_named_like_a_model(tmp_path):
    models = ["a.xml", "b.SBML", "c.ant", "d.omex", "deep/er/e.xml.gz"]
    fill(tmp_path, dict.fromkeys([*models, "notes.txt", "._a.xml", ".git/f.xml"], ""))
    os.mkfifo(tmp_path / "pipe.xml")
    (tmp_path / "loop").symlink_to(tmp_path)
    assert names(tmp_path) == models
    assert list(find_files([tmp_path])).count(None) == 3
    assert names(tmp_path / "notes.txt") == ["notes.txt"]


def test_names_do_not_depend_on_how_the_path_is_spelled(tmp_path, monkeypatch):
    fill(tmp_path, {"in/a/m.xml": "", "in/b/m.xml": ""})
    monkeypatch.chdir(tmp_path / "in/a")
    for paths in ([".."], [tmp_path / "in"], ["m.xml", "../b/m.xml"], [".", "../b/"]):
        assert names(*paths) == ["a/m.xml", "b/m.xml"]


def test_files_of_one_name_stay_distinct_and_one_named_twice_counts_once(tmp_path):
    fill(tmp_path, {"a/m.xml": EDELSTEIN, "b/m.xml": BINDING})
    table = scan([tmp_path / "b", tmp_path / "a", tmp_path / "a/m.xml"], jobs=1)
    assert column(table, "deficiency_one_type") == {"a/m.xml": "II", "b/m.xml": "none"}
    assert len(table) == 2


def test_odd_names_are_spelled_out_and_stay_distinct(tmp_path):
    odd = ["a\nb.xml", "a\\nb.xml", os.fsdecode(b"\xff.xml"), "Müller.xml"]
    fill(tmp_path, dict.fromkeys(odd, BINDING))
    table = scan(tmp_path, tmp_path / "t.csv", jobs=1, write_to=tmp_path / "out")
    assert list(table["file"]) == ["Müller.xml", r"\udcff.xml", r"a\\nb.xml", r"a\nb.xml"]
    assert set(table["deficiency_zero"]) == {"yes"}
    assert {path.name for path in (tmp_path / "out/annotated").glob("*.xml")} == set(odd)


def test_a_folder_that_cannot_be_listed_gets_a_row(tmp_path, monkeypatch):
    fill(tmp_path, {"closed/m.xml": BINDING})
    scandir = os.scandir

    def guarded(path):  # Permissions would not stop root.
        if Path(path).name == "closed":
            raise PermissionError
        return scandir(path)

    monkeypatch.setattr(os, "scandir", guarded)
    assert column(scan(tmp_path), "status") == {"closed": "unreadable"}


def test_nothing_to_scan_is_wrong_usage(tmp_path):
    for paths, words in [
        (tmp_path, "no model to scan"),
        (tmp_path / "typo", "No such file"),
        ("", "No such file"),
        ([], "at least one"),
    ]:
        with pytest.raises(InputError, match=words):
            scan(paths)
