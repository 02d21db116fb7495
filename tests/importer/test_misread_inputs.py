"""Inputs that could be taken for something else. Each is read rightly, or refused by name."""

import tempfile

import pytest
import roadrunner
from lxml import etree

from sbml_wrdef1 import steady_states
from sbml_wrdef1.api.inputs import read
from sbml_wrdef1.crn.errors import InputError, LimitError
from sbml_wrdef1.importer.formats import antimony_text
from sbml_wrdef1.importer.sources import load
from tests.importer.formats.samples import CASES
from tests.importer.reading.tools import equation


def test_or_before_and_needs_brackets():
    with pytest.raises(InputError, match="Write brackets"):
        load(CASES / "and-or.txt")
    text = (CASES / "and-or.txt").read_text().replace("b > 0 && c > 0", "(b > 0 && c > 0)")
    assert equation(read(text, {}), "x")["1"] == 2


@pytest.mark.parametrize("term", ["1e+3 B", "1E+3 B", "1e3 B"])
def test_a_stoichiometry_may_have_an_exponent(term):
    assert equation(read(f"0 => {term}; 1\nB => 0; B\nB(0) = 1", {}), "B")["1"] == 1000


def test_a_term_that_may_be_a_sum_or_have_an_exponent_is_named():
    typed, antimony = (read(text, {}) for text in ("A -> 2E+3B, 1", "A => 2E+3B; A"))
    assert (equation(typed, "B"), equation(antimony, "B")) == ({"A": 3}, {"A": 2000})
    assert all("2E+3B" in model.assumptions[0] for model in (typed, antimony))


@pytest.fixture
def slow_antimony(monkeypatch):
    def convert(*_):
        raise LimitError("It takes Antimony longer than the limit.")

    monkeypatch.setattr(antimony_text, "convert", convert)


@pytest.mark.usefixtures("slow_antimony")
def test_a_limit_of_antimony_never_changes_the_meaning():
    for source in (CASES / "converter-timeout.ant", "x' = 2 mole - x", "A => 1e3B; A"):
        with pytest.raises(LimitError, match="Antimony"):
            load(source)
    assert equation(read("x' = True - 2 x", {}), "x") == {"1": 1, "x": -2}


def test_a_unit_that_typed_text_takes_for_a_factor_is_named():
    assert "as factors, not units: uM" in read("dx/dt = a - x; a = 5 uM", {}).assumptions[0]


@pytest.mark.parametrize(
    "source",
    [
        "species A; A => ; A",
        "x' = a - x; a = 5 uM",
        "x' = -x; x = 1; x = 2; x is 2",
        CASES / "sign.cps",
    ],
)
def test_an_unusable_temporary_folder_is_named(source, monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "gone"))
    with pytest.raises(InputError, match=r"temporary folder.*TMPDIR"):
        load(source)
    assert equation(read("x' = 1 - x", {}), "x") == {"1": 1, "x": -1}


@pytest.mark.parametrize("cell", ["#REF!", "=A1", "two", "O.5"])
def test_a_bad_first_row_is_refused_like_any_other(cell, tmp_path):
    (table := tmp_path / "t.csv").write_text(f"k,{cell}\nd,2\n")
    with pytest.raises(InputError, match="line 1: the value for k is"):
        read(CASES / "bad-first-row.txt", {"values": table})


def test_modifiers_without_a_law_are_named_as_dropped():
    model = read(CASES / "modifiers-without-law.xml", {"assume_mass_action": True})
    assert model.scope.lost_modifiers == {"makeA": ("B",), "makeB": ("A",)}


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (CASES / "catalyst.jl", "Catalyst"),
        (CASES / "pysces.psc", "PySCeS.*writeMod2SBML"),
        ("R1:\n  A = B\n  k1*A - k2*B\n\nk1 = 1\n", "PySCeS"),
        ("from pysb import *\nModel()\nMonomer('A')\n", "pysb.export"),
        ("import tellurium as te\nr = te.loada('A -> B; k*A')\n", "Tellurium"),
        ("function dy = f(t, y)\ndy = -y(1);\nend\n", "MATLAB"),
        ("model <- function(t, y, p) {\n list(-y)\n}\n", "R code"),
        ("%agent: A(x)\n'r' A(x[.]) -> . @ 1\n", "Kappa"),
        ("METHOD RK4\nSTARTTIME = 0\nINIT x = 1\nd/dt(x) = -x\n", "Madonna"),
    ],
)
def test_another_tool_s_file_is_named(source, message):
    with pytest.raises(InputError, match=message):
        load(source)


def test_the_advice_for_catalyst_works():
    assert steady_states("0 --> X, 2.0\nX --> 0, 0.5").states[0].amounts == {"X": 4}


@pytest.fixture
def runner():
    model = load("A => B; A\nB => A; B\nA = 1; B = 1")
    return roadrunner.RoadRunner(etree.tostring(model.root, encoding="unicode"))


@pytest.mark.parametrize("selection", ["[A]", "init([A])"])
@pytest.mark.parametrize("simulated", [False, True])
def test_roadrunner_s_current_total_is_used(runner, selection, simulated):
    runner[selection] = 9
    if simulated:
        runner.simulate(0, 1, 2)
    assert steady_states(runner).states[0].amounts == pytest.approx({"A": 5, "B": 5})


def test_the_report_says_from_which_of_roadrunner_s_values_it_starts(runner):
    assert read(runner, {}).assumptions == ()
    runner["[A]"], runner["[B]"] = 1.5, 0.5
    assert "RoadRunner's initial values of A, B" in read(runner, {}).assumptions[0]
    runner["[A]"] = 9
    assert "RoadRunner's current values of A, B" in read(runner, {}).assumptions[0]


@pytest.mark.slow
def test_the_user_s_settings_of_z3_change_nothing():
    import z3

    try:
        z3.set_param("pp.decimal", True, "smtlib2_compliant", True)
        result = steady_states("2B <-> A + 4B, 3A + 3B -> A + 4B, 4A <-> 3A + 2B")
    finally:
        z3.reset_params()
    assert result.capacity.answer == "several"


@pytest.mark.parametrize(
    ("file", "name"), [("backticks", "a ``` x = 7 x is ```b"), ("backslashes", r"C:\new\table")]
)
@pytest.mark.slow
def test_names_and_notes_stay_text_in_an_antimony_witness(file, name, tmp_path):
    note = '<notes><p xmlns="http://www.w3.org/1999/xhtml">a\n```\nx = 8\nx notes ```b</p></notes>'
    text = (CASES / f"name-with-{file}.xml").read_text()
    text = text.replace('constant="false"/>', f'constant="false">{note}</parameter>')
    steady_states(text, witness=tmp_path / "w.ant")
    x = read(tmp_path / "w.ant", {}).quantities["x"]
    assert (x.value, x.label.name) == (1, name)
