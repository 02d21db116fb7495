import os
import signal

import pytest

from sbml_wrdef1 import InputError
from sbml_wrdef1.batch import tasks as task
from sbml_wrdef1.batch.row import COLUMNS, columns_of, failure
from sbml_wrdef1.batch.scan import scan
from sbml_wrdef1.batch.table import Table
from tests.batch.collection import (
    BINDING,
    EDELSTEIN,
    RUNAWAY,
    column,
    contents,
    eventually,
    fill,
    has_ended,
    run,
    start,
)
from tests.importer.formats.samples import including


@pytest.fixture
def source(tmp_path):
    return fill(tmp_path / "in", {"=a.xml": EDELSTEIN, "b.xml": BINDING, "c.xml": RUNAWAY})


@pytest.mark.slow
@pytest.mark.parametrize(
    ("stop", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143), (signal.SIGKILL, -9)]
)
def test_an_interrupted_scan_keeps_its_rows_and_goes_on(tmp_path, source, traps, stop, status):
    table, partial = tmp_path / "t.csv", tmp_path / "t.csv.partial"
    fill(source, {"hang.xml": EDELSTEIN})
    scan(source / "b.xml", table)
    before = table.read_bytes()
    process = start(source, "-o", table, "--jobs", 1)
    worker = traps.worker_on("hang.xml")
    eventually(lambda: partial.read_bytes().count(b"\n") == 4)
    (os.killpg if stop == signal.SIGINT else os.kill)(process.pid, stop)
    _, messages = process.communicate(timeout=120)
    assert process.returncode == status
    assert "Traceback" not in messages
    assert ("--resume" in messages) == (stop != signal.SIGKILL)
    assert table.read_bytes() == before
    eventually(lambda: has_ended(worker))

    traps.reset()
    traps.release()
    assert "Kept 3 rows" in run(source, "-o", table, "--resume").stderr
    assert list(traps.examined()) == ["hang.xml"]
    assert not partial.exists()
    scan(source, tmp_path / "whole.csv", jobs=1)
    assert table.read_bytes() == (tmp_path / "whole.csv").read_bytes()


@pytest.mark.parametrize("name", ["t.csv", "t.jsonl"])
def test_a_partial_table_that_is_cut_anywhere_keeps_its_whole_rows(tmp_path, name):
    table = Table(tmp_path / name, columns_of(steady_states=False))
    *rows, last = (failure(file, "not-sbml", 'Not "SBML", é.') for file in "abc")
    table.begin()
    ends = []
    for row in rows:
        table.add(row)
        ends.append(table.partial.stat().st_size)
    content = table.partial.read_bytes()
    for cut in range(len(content) + 1):
        table.partial.write_bytes(content[:cut])
        whole = [row for row, end in zip(rows, ends, strict=True) if end <= cut]
        assert list(table.earlier_rows()) == whole
        table.begin()
        table.add(last)
        assert list(table.earlier_rows()) == [*whole, last]


def test_only_what_has_changed_is_computed_again(tmp_path, source, traps):
    table = tmp_path / "t.jsonl"
    fill(source, {"top.xml": including("part.txt"), "part.txt": EDELSTEIN, "gone.xml": BINDING})
    fill(source, {"same.xml": including("b.txt"), "b.txt": BINDING, "late.xml": including("l.txt")})
    scan(source, table, jobs=2)
    fill(source, {"b.xml": EDELSTEIN, "part.txt": BINDING, "new.xml": BINDING, "l.txt": BINDING})
    (source / "gone.xml").unlink()
    traps.reset()
    messages = run(source, "-o", table, "--resume").stderr
    assert set(traps.examined()) == {"b.xml", "top.xml", "new.xml", "late.xml"}
    for words in ("Kept 3 rows", "Computed 3 rows again", "Dropped 1 earlier row"):
        assert words in messages
    traps.reset()
    types = column(scan(source, table, resume=True), "deficiency_one_type")
    assert (types["b.xml"], types["top.xml"], types["late.xml"]) == ("II", "none", "none")
    assert not traps.examined()


def test_other_options_or_another_release_keep_no_row(tmp_path, source, traps, monkeypatch):
    def recomputed(**options):
        traps.reset()
        scan(source, tmp_path / "t.csv", resume=True, jobs=1, **options)
        return len(traps.examined())

    assert recomputed() == 3
    assert recomputed(reduce=False, timeout=50) == 0
    assert recomputed(reduce=True) == 3
    monkeypatch.setattr(task, "__version__", "0.0.0")
    assert recomputed(reduce=True) == 3


def test_a_row_is_not_kept_without_its_documents(tmp_path, source, traps):
    table, out = tmp_path / "t.csv", tmp_path / "out"
    scan(source, table, jobs=1)
    scan(source, table, jobs=1, resume=True, write_to=out)
    written = contents(out)
    (out / "deficiency-zero/b.xml").unlink()
    traps.reset()
    scan(source, table, resume=True, write_to=out)
    assert (list(traps.examined()), contents(out)) == (["b.xml"], written)


def test_a_file_that_ran_out_of_time_is_tried_again(tmp_path, traps):
    model, table = fill(tmp_path, {"hang.xml": EDELSTEIN}), tmp_path / "t.csv"
    assert list(scan(model, table, timeout=0.2)["status"]) == ["timeout"]
    traps.release()
    assert list(scan(model, table, resume=True)["status"]) == ["polynomial"]


@pytest.mark.parametrize(
    ("name", "content"),
    [("t.csv", "file,status\na.xml,fine\n"), ("t.jsonl", '{"file": "a.xml", "format": 4}\n')],
)
def test_a_table_of_another_kind_is_not_resumed_and_not_touched(tmp_path, source, name, content):
    fill(tmp_path, {name: content})
    with pytest.raises(InputError, match="not a table that scan wrote in a format up to 3"):
        scan(source, tmp_path / name, resume=True)
    assert (tmp_path / name).read_text() == content


def test_the_table_survives_a_failure_while_it_is_replaced(tmp_path):
    def rows():
        yield failure("a.xml", "not-sbml", "No.")
        raise OSError(28, "No space left on device")

    with pytest.raises(InputError, match="No space left"):
        Table(fill(tmp_path, {"t.csv": "precious"}) / "t.csv", COLUMNS).finish(rows())
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"t.csv": "precious"}
