"""`steady-states`, and steady states in the other commands, as a user runs them."""

import csv
import json
import shutil

import pytest

from sbml_wrdef1 import read_annotation, scan
from tests.cli.test_commands import EDELSTEIN, MODELS, run

WITH_EVENT = "x' = 1 - x; x = 0; at (time > 1): x = 2"
NO_BOUND = "x' = exp(-x) + exp(-2*x^2)/100 - x^3/(1 + sin(x)^2/100); x = 1"


def test_the_report_opens_with_the_answer():
    opening = " ".join(run("steady-states", EDELSTEIN).stdout.splitlines()[2:5])
    assert "exactly three positive steady states: two stable and one unstable" in opening
    assert "It is a switch" in opening


def test_the_keys_of_the_json():
    found = json.loads(run("steady-states", "--json", EDELSTEIN).stdout)
    assert (found["schema"], found["assumptions"], found["obstacles"]) == (1, [], [])
    assert (found["variables"], found["left_out"], found["robust"]) == (["A", "B", "C"], [], [])
    [law] = found["conservation_laws"]
    assert (law["weights"], law["total"]) == ({"B": "1", "C": "1"}, "30")
    assert (found["count"]["at_least"], found["count"]["at_most"]) == (3, 3)
    assert sorted(state["stable"] for state in found["states"]) == [False, True, True]
    assert found["capacity"]["answer"] == "several"


def test_the_same_input_gives_the_same_bytes():
    arguments = "steady-states", "--json", EDELSTEIN, "--set", "B=1", "--set", "C=1"
    assert run(*arguments, PYTHONHASHSEED="1").stdout == run(*arguments, PYTHONHASHSEED="2").stdout


def test_an_obstacle_decides_nothing_and_its_option_is_named_beside_the_claim():
    found = json.loads(run("steady-states", "--json", WITH_EVENT).stdout)
    assert [obstacle["kind"] for obstacle in found["obstacles"]] == ["events"]
    assert (found["count"]["at_most"], found["capacity"]["answer"]) == (None, None)
    opening = run("steady-states", WITH_EVENT, "--ignore-events").stdout.split("\n\n")[1]
    assert "exactly one" in opening
    assert "with the events left out" in opening


def test_a_time_limit_gives_what_was_proved_by_then():
    found = json.loads(run("steady-states", "--json", EDELSTEIN, "--time-limit", "1e-9").stdout)
    assert found["out_of_time"]
    assert found["count"]["at_most"] in (None, 3)
    assert found["capacity"]["answer"] in (None, "several")


@pytest.mark.parametrize(
    ("model", "status"), [(MODELS / "binding.xml", 1), (WITH_EVENT, 3), (NO_BOUND, 3)]
)
def test_without_a_witness_the_output_is_left_as_it_was(model, status, tmp_path):
    out = tmp_path / "out.xml"
    out.write_text("mine")
    done = run("steady-states", model, "--witness", out, "--time-limit", "2", status=status)
    assert ("There is no witness" in done.stderr) == (status == 1)
    assert out.read_text() == "mine"


def test_a_witness_reads_back(tmp_path):
    out = tmp_path / "out.xml"
    run("steady-states", EDELSTEIN, "--set", "B=1", "--set", "C=1", "--witness", out)
    found = json.loads(run("steady-states", "--json", out).stdout)
    assert sum(state["stable"] is True for state in found["states"]) == 2


@pytest.mark.slow
def test_a_proof_and_a_diagram_are_written(tmp_path):
    proof, plot = tmp_path / "proof.smt2", tmp_path / "plot.svg"
    run("steady-states", MODELS / "lotka-volterra.xml", "--proof", proof)
    assert "(check-sat" in proof.read_text()
    done = run("steady-states", EDELSTEIN, "--vary", "k1", "--plot", plot, "--species", "A")
    assert "<svg" in plot.read_text()
    assert "fold" in done.stdout.lower()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--witness", "missing/out.xml"], "no folder"),
        (["--proof", EDELSTEIN], "the input itself"),
        (["--proof", "-"], "must be a file"),
        (["--species", "A"], "needs --vary"),
        (["--vary", "k11"], "k1"),
        (["--witness", "a.xml", "--proof", "a.xml"], "a file of their own"),
    ],
)
def test_wrong_usage_is_named(arguments, cause):
    assert cause in run("steady-states", EDELSTEIN, *arguments, status=2).stderr


def test_a_large_model_is_left_to_the_command():
    chain = "".join(f"X{i} -> X{i + 1}; X{i} - X{i + 1}\nX{i} = 1\n" for i in range(70)) + "X70 = 1"
    assert "sbml-wrdef1 steady-states MODEL" in " ".join(
        run("analyze", "-", stdin=chain).stdout.split()
    )
    found = json.loads(run("steady-states", "--json", "-", stdin=chain).stdout)
    assert (found["count"]["at_least"], found["count"]["at_most"]) == (1, 1)


@pytest.mark.slow
def test_the_annotation_and_the_page_have_the_answer(tmp_path):
    out, page = tmp_path / "out.xml", tmp_path / "page.html"
    run("annotate", EDELSTEIN, "-o", out)
    assert read_annotation(out).findings["steady_state_analysis"]["count"]["at_least"] == 3
    assert "It is a switch" in out.read_text()
    run("annotate", EDELSTEIN, "-o", out, "--no-steady-states")
    assert read_annotation(out).findings["steady_state_analysis"] is None
    run("analyze", EDELSTEIN, "--html", page)
    assert "3.66119" in page.read_text()
    assert 'class="wr-diagram"' in page.read_text()


@pytest.mark.slow
def test_a_scan_adds_its_columns_on_request(tmp_path):
    table = tmp_path / "table.csv"
    (tmp_path / "growth.ant").write_text("x' = 1 + x; x = 1")
    files = [shutil.copy(EDELSTEIN, tmp_path), shutil.copy(MODELS / "binding.xml", tmp_path)]
    files.append(tmp_path / "growth.ant")
    assert "capacity" not in scan(files, table, jobs=1).columns
    done = run("scan", *files, "-o", table, "--steady-states", "--resume", "--jobs", "1")
    with table.open() as lines:
        rows = {
            r["file"]: (r["at_least"], r["at_most"], r["capacity"]) for r in csv.DictReader(lines)
        }
    assert rows == {
        "binding.xml": ("1", "1", "at-most-one"),
        "edelstein.xml": ("3", "3", "several"),
        "growth.ant": ("0", "0", "none"),
    }
    assert "Kept" not in done.stderr
    again = run("scan", *files, "-o", table, "--steady-states", "--resume", "--jobs", "1")
    assert "Kept 3 rows" in again.stderr


def test_a_scan_gives_the_scope_of_its_answers_or_the_obstacle(tmp_path):
    (tmp_path / "pole.ant").write_text("x' = a*(1 - x)/(K + 1 - x) - x; a = 1; K = 1; x = 0.1")
    (tmp_path / "timed.ant").write_text("x' = sin(time) - x; x = 1")
    table = scan(tmp_path, jobs=1, steady_states=True)
    bounded, timed = table.steady_states_message
    assert table.capacity[0] == "at-most-one" and "with x < 1" in bounded
    assert timed.startswith("Not decided.") and "time" in timed


def test_more_time_is_not_advised_where_no_value_can_change(tmp_path):
    model = "x' = k*exp(-x) + sin(x)/9 - x; k := 2; x = 1"
    done = run("steady-states", model, "--witness", tmp_path / "out.xml", status=3)
    assert "not a rule" in done.stderr and "--time-limit" not in done.stderr
