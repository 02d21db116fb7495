"""Reading stops at the command's time limit, in this process and in its children."""

import gzip
import time
from functools import partial

import pytest

from sbml_wrdef1 import analyze, annotate
from sbml_wrdef1.crn import time_limit as clock
from sbml_wrdef1.crn.child_process import ChildError, run_in_child
from sbml_wrdef1.crn.time_limit import OutOfTimeError, time_limit
from sbml_wrdef1.importer.formats import xml_parsing
from sbml_wrdef1.importer.sbml.model import read_declarations
from sbml_wrdef1.importer.sources import load, load_table

SBML = b"""<sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4">
<model><listOfParameters><parameter id="k" value="1"/></listOfParameters></model></sbml>"""


@pytest.fixture
def late():
    """A time limit that has passed, with its grace."""
    with time_limit(-2 * clock.GRACE_SECONDS):
        yield


@pytest.mark.parametrize("source", [gzip.compress(SBML), "A <-> B", "species A; A -> ; 1"])
def test_unpacking_and_converting_stop(late, source):
    with pytest.raises(OutOfTimeError):
        load(source)


def test_reading_elements_and_tables_stops(late, tmp_path):
    document = load(SBML)
    with pytest.raises(OutOfTimeError):
        read_declarations(document)
    (tmp_path / "values.csv").write_text("k,2\n")
    with pytest.raises(OutOfTimeError):
        load_table(tmp_path / "values.csv")


def test_a_long_document_is_parsed_in_pieces(monkeypatch):
    monkeypatch.setattr(xml_parsing, "_PIECE", 10)
    assert list(read_declarations(load(SBML)).quantities) == ["k"]
    with time_limit(-2 * clock.GRACE_SECONDS), pytest.raises(OutOfTimeError):
        load(SBML)


@pytest.mark.parametrize("command", [analyze, annotate])
def test_a_converter_that_runs_away_ends_with_the_command(command):
    doubling = "".join(f"model m{i + 1}()\na: m{i}(); b: m{i}()\nend\n" for i in range(40))
    with pytest.raises(OutOfTimeError, match=r"time limit of 0\.01 s"):
        command("model m0()\nx' = 1\nend\n" + doubling, time_limit=0.01)


def test_a_child_returns_a_result_or_says_why_not():
    assert run_in_child("Python", partial(int, "12")) == 12
    with pytest.raises(ChildError, match="Python stopped without an answer: ValueError"):
        run_in_child("Python", partial(int, "twelve"))
    with pytest.raises(ChildError) as slow:
        run_in_child("Python", partial(time.sleep, 60), seconds=0.1)
    assert slow.value.was_too_slow
