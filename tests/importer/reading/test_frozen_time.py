import csv
from fractions import Fraction as F

import pytest
import roadrunner
from flint import fmpq

from sbml_wrdef1 import analyze, realize, steady_states, verify
from sbml_wrdef1.algebra.faults import Fault
from sbml_wrdef1.algebra.polynomials import as_coefficient, expansion_effort
from sbml_wrdef1.crn.errors import InputError
from sbml_wrdef1.importer.expansion.identifiers import Expansion
from tests.importer.reading.tools import equation, kinds, rate, read, with_law

STEP = "u := piecewise(3, time > 10, 1); J: -> X; u; X -> ; 2*X"


@pytest.mark.parametrize(("time", "inflow"), [(0, 1), (10, 1), ("10.5", 3)])
def test_an_input_has_its_value_at_that_time(time, inflow):
    model = read(STEP, freeze_time=time)
    assert equation(model, "X") == {"1": inflow, "X": -2}
    assert model.assumptions == (f"Time is held at {time} in all rates and rules (--freeze-time).",)


def test_without_it_time_is_an_obstacle():
    assert kinds(read(STEP)) == ["time"]


def test_a_model_that_does_not_read_time_assumes_nothing():
    assert read("x' = 1 - x", freeze_time=5).assumptions == ()


@pytest.mark.parametrize(
    "parts",
    [
        {"initial": {"k": "2 + time"}, "rules": {"u": "2 + time"}},
        {"initial": {"k": "w"}, "rules": {"u": "2 + time", "w": "u"}},
        {
            "initial": {"k": "f(2)"},
            "rules": {"u": "f(2)"},
            "functions": {"f": "lambda(a, a + time)"},
        },
    ],
)
def test_initial_assignments_still_see_time_zero(parts):
    model = read(with_law("k*A + u*B", **parts), freeze_time="1/3")
    assert equation(model, "C") == {"A": 2, "B": F(7, 3)}


def test_an_initial_assignment_sees_a_rate_at_time_zero():
    model = read("J: -> X; 1 + time; X -> ; k*X; k = 5*J", freeze_time=2)
    assert equation(model, "X") == {"1": 3, "X": -5}
    assert rate("k*A", initial={"k": "2 + time"}) == {"A": 2}


def test_a_delay_stays_an_obstacle():
    assert kinds(read("x' = time - delay(x, 1)", freeze_time=2)) == ["delay"]


def test_a_realized_model_has_the_frozen_equations():
    assert verify(realize(STEP, kind="deficiency-zero", freeze_time=20), "X' = 3 - 2*X").equivalent


@pytest.mark.parametrize("time", ["soon", "-inf", float("nan"), [1]])
def test_the_time_must_be_a_number(time):
    with pytest.raises(InputError, match="freeze_time"):
        analyze("x' = 1 - x", freeze_time=time)


@pytest.mark.parametrize(
    ("signal", "final"),
    [
        ("piecewise(a, time > T, b)", 3),
        ("piecewise(a, time > 1 && time < T, b)", 5),
        ("piecewise(a, T <= time, b, time < 1, 7)", 3),
        ("piecewise(a, time > never, b)", 5),
        ("piecewise(sin(time), time < T, b)", 5),
        ("piecewise(a, exp(-time) > 0, b)", 3),
        ("piecewise(a, 1 - exp(-time) > k, b)", 3),
        ("a + b*exp(-k*time)", 3),
        ("a*(1 - exp(-(time - T)/k))", 3),
        ("a + time^2*exp(-time)*cos(time)", 3),
        ("a + exp(-(time - T)^2)", 3),
        ("a + 2^(-time) + k^time", 3),
        ("a*time^b/(T^b + time^b)", 3),
        ("a*exp(k*time)/(b + 2*exp(k*time))", F(3, 2)),
        ("a/(1 + exp(k*(T - time)))", 3),
        ("a*sqrt(time)/sqrt(1 + 4*time)", F(3, 2)),
        ("a - tanh(T - time)", 4),
        ("min(k*time, b) + max(0, T - time)", 5),
        ("(a + 0*sin(time))*piecewise(1, time > T, 0)", 3),
        ("ramp(time) + late", 6),
    ],
)
def test_at_infinity_an_input_has_its_limit(signal, final):
    body = with_signal(signal)
    assert equation(read(body, freeze_time="inf"), "C") == {"A": final}


@pytest.mark.parametrize(
    "signal",
    [
        "2 + sin(time)",
        "k*time",
        "time - floor(time)",
        "fading*exp(time^2)",
        "time*(1 - exp(-1/time))",
        "piecewise(a, 1 - exp(-time) < 1, b)",
        "floor(2 - exp(-time))",
        "exp(-time)/(exp(-time) + sin(time))",
        "2 + ln(exp(-time))/(1 + time)",  # 1, though the logarithm's argument tends to zero
        "(1 - tanh(time))^(-1)*exp(-2*time)",  # 1/2
        "exp(-time)^(1/(1 + time))",  # 1/e, not 0^0
        "piecewise(a, exp(-time), b)",  # a
    ],
)
def test_time_stays_an_obstacle_where_no_limit_is_found(signal):
    model = read(with_signal(signal), freeze_time=float("inf"))
    assert "time" in kinds(model)
    assert model.assumptions[0].endswith("None was found for the rates of R.")


def test_a_limit_that_fails_where_a_variable_is_zero_is_not_taken():
    found = steady_states("x' = 1/(1 + x*time) - x; x = 1", freeze_time=float("inf"))
    assert [obstacle.kind for obstacle in found.obstacles] == ["time"]


def with_signal(signal):
    rules = {"u": signal, "hours": "time/60", "fading": "exp(-hours)", "late": "b + fading"}
    functions = {"ramp": "lambda(s, s/(1 + s))"}
    values = {"a": 3, "b": 5, "k": 0.5, "T": 10, "never": "INF"}
    return with_law("u*A", rules=rules, functions=functions, **values)


def test_a_final_value_keeps_its_parameters_and_the_start_stays_at_time_zero():
    parts = {"rules": {"u": "a - exp(-time)"}, "initial": {"k": "u"}, "a": 3}
    model = read(with_law("k*A + u*B", **parts), freeze_time="inf")
    assert equation(model, "C") == {"A": 2, "B": 3}
    assert equation(model.with_values({"a": fmpq(7)}), "C") == {"A": 6, "B": 7}


def test_final_rates_are_those_of_roadrunner_at_a_late_time(data):
    with (data / "biomodels.csv").open() as table:
        files = [row["file"] for row in csv.DictReader(table) if row["status"] == "time"]
    compared = 0
    for path in (data / "biomodels" / file for file in files[::4]):
        model = read(path, freeze_time="inf")
        if set(kinds(model)) - {"non-polynomial"}:
            continue
        frozen = model.reader.declarations
        start = Expansion(frozen, None, expansion_effort())
        runner = roadrunner.RoadRunner(str(path))
        runner.model.setTime(1e12)
        for id in frozen.reactions:
            try:
                ours = start.algebra.constants.value(as_coefficient(start.read(id)))
            except Fault:  # The law divides by a species that starts at zero.
                continue
            assert float(ours) == pytest.approx(runner[id], rel=1e-6, abs=1e-8), (path.name, id)
            compared += 1
    assert compared > 20
