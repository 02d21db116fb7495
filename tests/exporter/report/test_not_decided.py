"""Each "not decided" names what stopped the work and an option, and that option decides it."""

import math

from sbml_wrdef1 import analyze, long_run, steady_states

from .test_wording import PULSED, words

# Gardner's toggle has one state at these values, and is bistable for a = b > 2.
TOGGLE = "x' = a/(1 + y^2) - x; y' = b/(1 + x^2) - y; a = 1; b = 1; x = 1; y = 2"
OPEN = "Whether other values make it a switch is not decided: "
FATE = "The fate of the run from the initial values is not decided: by time"


def opening(result):
    return " ".join(str(result).split("\n\n")[1].split())


def test_steady_states_finds_the_switch_that_analyze_leaves_open():
    said = opening(analyze(TOGGLE, effort=0.03))
    assert OPEN + "a short search" in said
    assert "To try harder, run: steady_states(model)" in said
    assert "It can be a switch" in opening(steady_states(TOGGLE, effort=0.03))


def test_asking_for_a_witness_finds_the_switch_that_steady_states_leaves_open(tmp_path):
    said = opening(steady_states(TOGGLE, effort=0.003))
    assert OPEN + "the search" in said
    assert 'steady_states(model, witness="OUT.xml")' in said
    found = steady_states(TOGGLE, effort=0.003, witness=tmp_path / "OUT.xml")
    assert "It can be a switch" in opening(found)


def test_long_run_gives_the_fate_that_analyze_leaves_open():
    said = opening(analyze(TOGGLE, effort=0.003))
    assert said.startswith(FATE)
    assert "To follow it further, run: long_run(model)" in said
    assert "the model settles" in opening(long_run(TOGGLE, effort=0.003))


def test_more_effort_gives_the_fate_that_long_run_leaves_open():
    model = "x' = y; y' = (1 - x^2)*y - x; x = 0.1; y = 0"
    said = opening(long_run(model, effort=0.001))
    assert said.startswith(FATE)
    assert "effort=10" in said
    assert "period 6.66329" in opening(long_run(model, effort=0.01))  # van der Pol's, for μ = 1


def test_a_count_that_runs_out_of_steps_says_so_and_more_effort_ends_it():
    model = "x' = 6 - 11*x + 6*y^2 - x^3; y' = x^2 - y^2*z; z' = 1 - z^2; x = 1; y = 1; z = 1"
    assert "the exact count. Raise it with effort=10." in words(steady_states(model, effort=0.002))
    assert "exactly three positive" in opening(steady_states(model, effort=0.02))


def test_the_opening_names_the_option_that_removes_events():
    report = analyze(PULSED)
    assert "ignore_events=True" in opening(report)
    assert words(report).count("ignore_events") == 1
    assert "exactly one positive" in opening(analyze(PULSED, ignore_events=True))


def test_the_fate_under_an_input_comes_before_what_the_input_leaves_open():
    model = "x' = 2 + sin(time) - x; x = 1"
    said = opening(analyze(model))
    assert said.startswith(
        f"From its initial values the model oscillates with period {math.tau:.5f}"
    )
    assert "Its steady states are not decided: the equations depend on time. To hold time" in said
    assert "exactly one positive" in opening(analyze(model, freeze_time=0))


def test_an_open_question_of_persistence_has_its_reason_once():
    found = long_run("x' = 1 - x*y; y' = x - 1; x = 2; y = 1", effort=0.01)
    assert "can die out is not decided. A loss of y is not seen to stop at zero" in opening(found)
    assert "Persistent" not in words(found)
