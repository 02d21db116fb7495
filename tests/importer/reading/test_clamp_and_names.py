import subprocess
import sys

import pytest
import roadrunner

from sbml_wrdef1 import analyze, realize, scan, steady_states, verify
from sbml_wrdef1.crn.errors import InputError
from sbml_wrdef1.importer.sources import load_table
from tests.importer.reading.tools import equation, read, with_law

NAMED = (
    with_law("k*A*B + q*r*A", k=2, q=1, r=0)
    .replace('id="A"', 'id="A" name="Cyclin B"')
    .replace('id="B"', 'id="B" name="k"')
    .replace('id="k"', 'id="k" name="binding, fast"')
    .replace('id="q"', 'id="q" name="twin"')
    .replace('id="r"', 'id="r" name="twin"')
)


def test_a_clamped_species_is_a_constant_at_its_initial_value():
    model = read(NAMED, clamp=["Cyclin B"], values={"A": 3})
    assert (model.system.variables, equation(model, "C")) == (("B", "C"), {"B": 6})
    assert "A is held at its initial value (--clamp)." in model.assumptions


@pytest.mark.slow
@pytest.mark.parametrize("feedback", ["y' = x - y; y = 2", "y := 1 + x"])
def test_a_clamp_opens_a_loop_through_a_rule(feedback):
    model = f"x' = y - x; x = 1; {feedback}"
    assert verify(realize(model, kind="deficiency-zero", clamp="y"), "x' = 2 - x").equivalent


@pytest.mark.parametrize(
    ("clamp", "message"), [("k", "constant already"), ("Z", "'Z' to clamp"), (3, "Name the")]
)
def test_only_a_variable_can_be_clamped(clamp, message):
    with pytest.raises(InputError, match=message):
        analyze(NAMED, clamp=clamp)


@pytest.mark.parametrize("source", ["S => X; k*S", "=> X; k*S; S := 1 + 0*X"])
@pytest.mark.parametrize("ending", ["xml", "ant"])
@pytest.mark.slow
def test_a_witness_is_clamped_in_a_simulator(source, ending, tmp_path):
    start = "" if ":=" in source else "; S = 1"
    model = f"{source}; X => ; 11*X + X^3; => X; 6*X^2; k = 6; X = 0.5{start}"
    steady_states(model, clamp="S", witness=(path := tmp_path / f"w.{ending}"))
    assert steady_states(path).count.at_least == 3
    if ending == "xml":
        runner = roadrunner.RoadRunner(str(path))
        runner.simulate(0, 50, 2)
        assert (runner["S"], runner["X"]) == pytest.approx((1, 1), rel=1e-4)


@pytest.mark.slow
def test_a_scan_clamps_too(tmp_path):
    (tmp_path / "m.xml").write_text(NAMED)
    assert list(scan(tmp_path, clamp="Cyclin B", jobs=1)["variables"]) == [2]


def test_a_name_sets_a_value_and_an_id_wins_over_a_name():
    assert equation(read(NAMED, values={"binding,  fast": 5}), "C") == {"A*B": 5}
    assert equation(read(NAMED, values={"k": 7}), "C") == {"A*B": 7}
    with pytest.raises(InputError, match=r"Several quantities have the name 'twin'.*: q, r"):
        read(NAMED, values={"twin": 1})


def test_a_table_may_have_names(tmp_path):
    (path := tmp_path / "t.csv").write_text('"binding, fast",5\nCyclin B,2\n')
    assert equation(read(NAMED, tables=[load_table(path)], clamp=["A"]), "C") == {"B": 10}
    path.write_text("twin,5\n")
    assert "several quantities have" in read(NAMED, tables=[load_table(path)]).assumptions[0]
    path.write_text("A;5\nCyclin B;6\n")
    with pytest.raises(InputError, match="A two values"):
        read(NAMED, tables=[load_table(path)])


@pytest.mark.slow
def test_the_command_takes_names_a_clamp_and_final_values():
    model = 'x\' = a*y*(1 - exp(-time)) - x; y\' = x; a = 1; x = 1; y = 2; a is "gain=g"; y is "Y"'
    arguments = ["--set", "gain=g=3", "--clamp", "Y", "--freeze-time", "inf"]
    command = [sys.executable, "-m", "sbml_wrdef1", "steady-states", model, *arguments]
    report = " ".join(subprocess.run(command, capture_output=True, text=True).stdout.split())
    assert "with inputs at their final values" in report
    assert "with y clamped" in report
    assert " x 6 " in report
