"""What the cells say."""

import gzip
import re

import pytest

from sbml_wrdef1 import InputError
from sbml_wrdef1.batch.row import COLUMNS
from sbml_wrdef1.batch.scan import scan
from tests.batch.collection import BINDING, EDELSTEIN, ROOT, column, fill
from tests.importer.formats.samples import archive, decay, including

MIXED = {
    "edelstein.xml": EDELSTEIN,
    "packed.xml.gz": gzip.compress(EDELSTEIN.encode()),
    "binding.omex": archive({"m.xml": BINDING}, ["m.xml"]),
    "region.xml": (ROOT / "models/net-decay.xml").read_text(),
    "extra.ant": "x' = 1 - x^2",
    "drain.xml": decay(),
    "saturating.ant": "S -> P; S/(1 + S); S = 1",
    "pulsed.ant": "x' = 1 - x; x = 0; at time > 1: x = 2",
    "page.xml": "<!DOCTYPE html><html></html>",
    "empty.xml": "",
    "cut.xml": EDELSTEIN[:400],
    "damaged.xml.gz": gzip.compress(EDELSTEIN.encode())[:50],
    "two.omex": archive({"a.xml": BINDING, "b.xml": EDELSTEIN}, ["a.xml", "b.xml"]),
    "deep.xml": decay(law="<apply><plus/>" * 1500 + "<ci>k</ci>" + "</apply>" * 1500),
    "comp/top.xml": including("parts/middle.xml"),
    "comp/parts/middle.xml": including("bottom.xml"),
    "comp/parts/bottom.xml": EDELSTEIN,
    "comp/lonely.xml": including("absent.xml"),
    "comp/reaching.xml": including("../edelstein.xml"),
}


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    folder = fill(tmp_path_factory.mktemp("mixed"), MIXED)
    (folder / "broken.xml").symlink_to("nowhere")
    return scan(folder, jobs=2)


def cells(table, file, *columns):
    return tuple(column(table, name)[file] for name in columns)


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        ("edelstein.xml", (1, 2, 5, "yes", "no", "II", "no", "deficiency-one", "always", None)),
        ("packed.xml.gz", (1, 2, 5, "yes", "no", "II", "no", "deficiency-one", "always", None)),
        ("comp/top.xml", (1, 2, 5, "yes", "no", "II", "no", "deficiency-one", "always", None)),
        ("binding.omex", (0, 1, 2, "yes", "yes", "none", "no", "deficiency-zero", "always", None)),
        ("region.xml", (2, 1, 4, "yes", "no", "II", "no", "deficiency-one", "region", "k2 > k1")),
        ("extra.ant", (None, None, 2, "yes", "yes", "I", "yes", "deficiency-zero", "always", None)),
        ("drain.xml", (None, None, 1, "no", "no", "none", "no", None, None, None)),
    ],
)
def test_verdicts(table, file, expected):
    assert cells(table, file, *COLUMNS[1:13]) == ("polynomial", "polynomial", *expected)


def test_what_is_not_decided_is_empty_and_never_no(table):
    expected = ("non-polynomial", "non-polynomial", 0, 1, *[None] * 11)
    assert cells(table, "saturating.ant", *COLUMNS[1:16]) == expected


def test_the_second_status_looks_past_events(table):
    assert cells(table, "pulsed.ant", *COLUMNS[1:3]) == ("events", "polynomial")
    assert column(table, "deficiency_zero")["pulsed.ant"] is None


def test_a_no_has_its_reason(table):
    assert column(table, "deficiency_one_reason")["binding.omex"] == "deficiency-zero-only"
    assert column(table, "weakly_reversible_reason")["drain.xml"] == "no-positive-kernel"


@pytest.mark.parametrize(
    ("file", "status", "words"),
    [
        ("page.xml", "not-sbml", "page.xml is an HTML page"),
        ("empty.xml", "not-sbml", "empty.xml is empty"),
        ("cut.xml", "not-sbml", "cut.xml is cut off"),
        ("broken.xml", "unreadable", "broken.xml does not exist"),
        ("damaged.xml.gz", "unreadable", "damaged.xml.gz is a gzip file that is cut off"),
        ("two.omex", "unreadable", "two.omex holds 2 models"),
        ("deep.xml", "limit", "deep.xml nests its elements deeper"),
        ("comp/lonely.xml", "refused", "comp/lonely.xml refers to absent.xml"),
        ("comp/reaching.xml", "refused", "comp/reaching.xml refers to ../edelstein.xml, which"),
    ],
)
def test_a_bad_file_gets_a_row_that_says_so(table, file, status, words):
    assert cells(table, file, "status", "weakly_reversible") == (status, None)
    assert column(table, "message")[file].startswith(words)


def test_the_files_that_a_model_includes_are_listed(table):
    assert column(table, "includes")["comp/top.xml"] == '["parts/bottom.xml", "parts/middle.xml"]'


def test_rows_are_in_the_order_of_their_names(table):
    assert list(table["file"]) == sorted([*MIXED, "broken.xml"])
    assert table["monomials"].dtype == "Int64"


def test_options_reach_every_file_and_show_in_its_row(tmp_path):
    fill(tmp_path, {name: MIXED[name] for name in ("pulsed.ant", "two.omex")})
    table = scan(tmp_path, jobs=1, ignore_events=True, entry="b.xml")
    assert column(table, "realization") == {
        "pulsed.ant": "deficiency-zero",
        "two.omex": "deficiency-one",
    }
    assert "--ignore-events" in column(table, "assumptions")["pulsed.ant"]


def test_a_value_for_an_id_that_a_model_lacks_costs_that_row(tmp_path):
    fill(tmp_path, {"has.ant": "x' = a - x; a = 1", "lacks.xml": decay()})
    table = scan(tmp_path, jobs=1, values={"a": 0})
    assert cells(table, "has.ant", "status", "deficiency_zero") == ("polynomial", "no")
    assert column(table, "status")["lacks.xml"] == "refused"


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"values": {"k": "many"}}, "not a finite number"),
        ({"timeout": 0}, "positive number"),
        ({"jobs": 0}, "at least 1"),
        ({"jobs": 2, "scheduler": "tcp://127.0.0.1:1"}, "not both"),
        ({"resume": True}, "to a file"),
        ({"method": "guess"}, "direct, paper"),
    ],
)
def test_wrong_usage_is_refused_before_any_work(options, words):
    with pytest.raises(InputError, match=words):
        scan(ROOT / "models", **options)


def test_the_manual_describes_each_column_in_order():
    section = (ROOT / "docs/scan.md").read_text().split("## Columns")[1].split("\n#")[0]
    first_cells = re.findall(r"(?m)^\| (`.*?) \|", section)
    assert tuple(re.findall(r"`(\w+)`", " ".join(first_cells))) == COLUMNS
