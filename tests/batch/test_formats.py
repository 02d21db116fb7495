import csv
import json
from dataclasses import asdict
from pathlib import Path

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from sbml_wrdef1.batch.row import COLUMNS, Row, columns_of, failure
from sbml_wrdef1.batch.scan import scan
from sbml_wrdef1.batch.table import Table
from sbml_wrdef1.batch.table_formats import Format
from tests.batch.collection import BINDING, fill, read_csv
from tests.importer.formats.samples import decay

PLAIN = columns_of(steady_states=False)
CSV, JSON_LINES = Format(True, PLAIN), Format(False, PLAIN)

awkward = st.text("=+-@＝';\", aé\\", min_size=1, max_size=12)


@given(awkward)
@example("x" * 200_000)
def test_any_cell_is_read_back_as_it_was(text):
    row = Row(text, "polynomial", "polynomial", monomials=0, conditions=text)
    assert CSV.decode(CSV.encode(row)) == JSON_LINES.decode(JSON_LINES.encode(row)) == row


@given(awkward, st.sampled_from(",;"))
def test_no_cell_starts_a_formula_however_a_spreadsheet_splits_the_line(text, delimiter):
    line = CSV.encode(Row(text, "events", "events", model=text)).decode()
    for cell in next(csv.reader([line], delimiter=delimiter)):
        assert not cell.lstrip().startswith(("=", "+", "-", "@", "＝"))


def test_a_row_is_one_line_without_control_characters():
    assert failure("f", "fault", "\ta\r\nb\x1b[31m\u2028").message == r"a b\x1b[31m"


def test_only_csv_is_escaped(tmp_path):
    folder = fill(tmp_path / "in", {"=1+1.xml": decay(name="@SUM(A1)")})
    frame = scan(folder, tmp_path / "t.csv")
    scan(folder, tmp_path / "t.jsonl")
    record = json.loads((tmp_path / "t.jsonl").read_text())
    assert read_csv(tmp_path / "t.csv")["'=1+1.xml"]["model"] == "'@SUM(A1)"
    assert frame.loc[0, "model"] == record["model"] == "@SUM(A1)"
    assert (record["monomials"], record["holds"], record["format"]) == (1, None, 2)


@pytest.mark.parametrize("ending", ["csv", "jsonl"])
def test_a_stored_table_of_format_1_is_read_and_written_alike(ending, tmp_path):
    stored = Path(__file__).with_name(f"table_v1.{ending}")
    rows = list(Table(stored, COLUMNS).earlier_rows())
    assert [(r.file, r.status, r.monomials, r.deficiency_one_type, r.conditions) for r in rows] == [
        ("=net-decay.xml", "polynomial", 4, "II", "k2 > k1"),
        ("binding.xml", "polynomial", 2, "none", None),
        ("page.xml", "not-sbml", None, None, None),
    ]
    Table(tmp_path / stored.name, COLUMNS[: COLUMNS.index("format") + 1]).finish(rows)
    assert (tmp_path / stored.name).read_bytes() == stored.read_bytes()


@pytest.mark.parametrize("table_format", [CSV, JSON_LINES])
def test_a_cut_off_line_or_another_version_is_no_row(table_format):
    row = failure("a.xml", "timeout", 'It said "no", twice.')
    line = table_format.encode(row)
    for end in range(len(line) - 1):
        assert table_format.decode(line[:end]) is table_format.decode(line[:end] + b"\n") is None
    assert line.count(b"2,") == 1
    assert table_format.decode(line[:-1]) is table_format.decode(line.replace(b"2,", b"3,")) is None


def test_a_row_with_cells_of_the_wrong_type_is_no_row():
    cells = asdict(failure("a.xml", "timeout", "Slow."))
    for wrong in ({"file": None}, {"written": 3}, {"monomials": "many"}, {"file": "\udcff"}):
        assert JSON_LINES.decode(f"{json.dumps(cells | wrong)}\n".encode()) is None


@pytest.mark.parametrize("ending", ["csv", "jsonl"])
def test_a_table_of_format_1_is_resumed_into_format_2(ending, tmp_path):
    table = tmp_path / f"t.{ending}"
    table.write_bytes(Path(__file__).with_name(f"table_v1.{ending}").read_bytes())
    folder = fill(tmp_path / "in", {"binding.xml": BINDING})
    scan(folder, table, resume=True, jobs=1)
    [row] = Table(table, PLAIN).earlier_rows()
    assert (row.file, row.deficiency_zero, row.format) == ("binding.xml", "yes", 2)


@pytest.mark.parametrize("ending", ["csv", "jsonl"])
def test_a_stored_table_of_format_2_is_read(ending):
    rows = Table(Path(__file__).with_name(f"table_v2.{ending}"), PLAIN).earlier_rows()
    assert [(r.file, r.up_to, r.at_least, r.at_most, r.capacity) for r in rows] == [
        ("edelstein.xml", None, 3, 3, "several"),
        ("saturating.ant", "deficiency-zero up to time", 1, 1, "at-most-one"),
    ]
