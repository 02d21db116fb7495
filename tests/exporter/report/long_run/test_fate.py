import json

import pytest

from sbml_wrdef1 import analyze, long_run, steady_states
from tests.analysis.long_run.orbits.runs import BRUSSELATOR, CENTRE, rings


def text_of(result):
    return " ".join(str(result).split())


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (f"{BRUSSELATOR}; b = 3", "model oscillates with period 7.15692 (numerical)."),
        (CENTRE, "on a neutral cycle"),
        ("x' = -x; y' = 1 + x - y; x = 1; y = 0", "model settles, with x at zero (numerical)."),
        ("x' = x^2; x = 0.5", "x grows without bound, by time 2 (numerical)."),
        ("x' = x - 1; x = 0", "x falls without bound (numerical)."),
        ("x' = sin(time) - x; x = 0", "period 6.28319, in the rhythm of its periodic input"),
        ("=> A; 1; A => P; A; A = 0; P = 0", "P, which no rate reads, keeps growing."),
        ("x' = 1 - x", "is not decided: x has no initial value."),
        (rings("-(r - 1)*(r - 4)", 0.5), "can instead oscillate, on a stable cycle of period 6.28"),
    ],
)
def test_the_report_opens_with_the_fate(model, words):
    assert words in text_of(long_run(model))[:260]


def test_the_json_has_the_fate_and_a_point_of_each_cycle():
    found = json.loads(json.dumps(long_run(rings("0.1*(1 - r)", 2)).to_dict(), allow_nan=False))
    [cycle], fate = found["cycles"], found["fate"]
    assert (fate["kind"], fate["period"]) == ("oscillates", cycle["period"])
    assert sum((x - 3) ** 2 for x in cycle["amounts"].values()) == pytest.approx(1, rel=1e-5)
    assert cycle["multipliers"] == [[1, 0], [pytest.approx(0.28461, rel=1e-4), 0]]


def test_a_forced_model_names_its_variables_despite_its_obstacle():
    found = long_run("x' = sin(time) - x; x = 0").to_dict()
    assert (found["variables"], found["obstacles"][0]["kind"]) == (["x"], "time")


@pytest.mark.parametrize(("b", "kind"), [(1, "settles"), (3, "oscillates")])
def test_analyze_has_the_fate_and_steady_states_points_to_it_if_the_run_is_open(b, kind):
    model = f"{BRUSSELATOR}; b = {b}"
    assert analyze(model).to_dict()["long_run"]["fate"]["kind"] == kind
    assert ("long_run(model)" in text_of(steady_states(model))) == (kind == "oscillates")
