from math import exp, log, pi

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.long_run.orbits.fate import cycle_from
from sbml_wrdef1.api.inputs import read

from .runs import BRUSSELATOR, CENTRE, LORENZ, fate_of, orbits_of, rings


@pytest.mark.parametrize(
    ("text", "amounts"),
    [
        (f"{BRUSSELATOR}; b = 1.9", {"x": 1, "y": 1.9}),
        ("A -> B; 2*A - B; A = 3; B = 0", {"A": 1, "B": 2}),
        ("x' = -x^3; x = 1", {"x": 0}),
        ("compartment V = 1; species A in V = 1; V' = 1; -> A; 3 - A*V", {"A": 3}),
        ("x' = -sqrt(x); x = 1", {"x": 0}),
        ("x' = x*(1 - x/1e20); x = 1", {"x": 1e20}),
        ("x' = 1 - 1e-12*x; x = 1", {"x": 1e12}),
        ("x' = x*(1 - x); x = 1e-50", {"x": 1}),
        ("x' = 1e6*(y - x); y' = 1e-9*(2 - y); x = 1; y = 1", {"x": 2, "y": 2}),
        ("x' = (x - 1)*(3 - x); x = 1.000000001", {"x": 3}),
        ("x' = (x - 1)^2*(2 - x) + 1e-8*(2 - x); x = 0", {"x": 2}),
        # The final size of an epidemic solves s = exp(−2(1 − s)), and such states form a line.
        ("S' = -2*S*I; I' = 2*S*I - I; S = 1; I = 1e-12", {"S": 0.2031879, "I": 0}),
        (rings("-0.01*(1 + r)", 1), {"x": 3, "y": 3}),
    ],
)
def test_a_run_settles_where_the_equations_say(text, amounts):
    fate = fate_of(text)
    assert (fate.kind, fate.unstable) == ("settles", False)
    assert fate.amounts == pytest.approx(amounts, rel=1e-5, abs=0)


@pytest.mark.parametrize(
    "text",
    [
        "x' = x*(1 - x); x = 0; y' = x - y; y = 1",
        "x' = 4/(1 + y^2) - x; y' = 4/(1 + x^2) - y; x = 0; y = 0",
        "x' = (x - 1)*(3 - x); x = 1",
    ],
)
def test_a_zero_or_a_symmetry_can_hold_a_run_at_a_state(text):
    fate = fate_of(text)
    assert fate.kind == "settles"
    assert fate.unstable == ("y = 1" not in text)  # The reduced model has no x to invade.


@pytest.mark.parametrize(
    ("text", "period"),
    [
        (f"{BRUSSELATOR}; b = 3", 7.15692),
        # Van der Pol's relaxation oscillator at μ = 1000, after Dorodnitsyn's series.
        (
            "x' = y; y' = 1000*(1 - x^2)*y - x; x = 2; y = 0",
            (3 - 2 * log(2)) * 1000 + 7.0143 / 10 - 2 / 3 * log(1000) / 1000 - 1.3233e-3,
        ),
        (rings("1e-3*(1 - r)", 0.8), 2 * pi),
        (rings("0.5 - r", 1e-9), 2 * pi),
        # Rössler's system at c = 3.5 goes round twice in a period.
        ("x' = -y - z; y' = x + 0.2*y; z' = 0.2 + z*(x - 3.5); x = 1; y = 1; z = 0", 11.545),
    ],
)
def test_a_limit_cycle_has_its_period(text, period):
    orbits = orbits_of(text)
    assert (orbits.fate.kind, orbits.cycles[0].stable) == ("oscillates", True)
    assert orbits.fate.period == pytest.approx(period, rel=1e-4)


@pytest.mark.slow
@settings(max_examples=8)
@given(
    growth=st.floats(0.05, 5),
    radius=st.floats(0.1, 2),
    speed=st.sampled_from([0.5, 1, 7]),
    start=st.floats(0.05, 2.5),
)
def test_a_planted_normal_form_gives_its_period_range_and_multiplier(growth, radius, speed, start):
    [cycle] = orbits_of(rings(f"{growth}*(1 - r/{radius**2})", start, speed)).cycles
    assert cycle.period == pytest.approx(2 * pi / speed, rel=1e-6)
    assert cycle.ranges["y"] == pytest.approx((3 - radius, 3 + radius), rel=1e-4)
    assert cycle.multipliers == pytest.approx([1, exp(-2 * growth * cycle.period)], abs=1e-5)


@pytest.mark.slow
@settings(max_examples=8)
@given(*[st.integers(-12, 12)] * 3, st.booleans(), st.sampled_from([1.5, 3]))
def test_units_and_order_change_no_answer(i, j, k, swapped, b):
    equations = [
        f"X' = 1e{k}*1e{i}*(1 - {b + 1}*x + x^2*y); X = 1e{i}; x := X/1e{i}",
        f"Y' = 1e{k}*1e{j}*({b}*x - x^2*y); Y = 0; y := Y/1e{j}",
    ]
    fate = fate_of("\n".join(equations[:: -1 if swapped else 1]))
    if b == 3:
        assert fate.period == pytest.approx(7.15692 / 10.0**k, rel=1e-5, abs=0)
    else:
        assert fate.amounts == pytest.approx({"X": 10.0**i, "Y": b * 10.0**j}, rel=1e-5, abs=0)


@pytest.mark.parametrize("text", [CENTRE, "x' = x - x*y; y' = x*y - y; x = 60; y = 1"])
def test_lotka_volterra_keeps_its_first_integral_on_a_neutral_cycle(text):
    [cycle] = orbits_of(text).cycles
    assert (cycle.reached, cycle.stable) == (True, None)
    centre, start = (4, 60) if text == CENTRE else (1, 60)
    low, high = (x / centre - log(x / centre) for x in cycle.ranges["x"])
    assert low == pytest.approx(high, rel=1e-5)
    assert text == CENTRE or cycle.ranges["x"][1] == pytest.approx(start, rel=1e-5)


@pytest.mark.parametrize("rate", ["-1e-5", "1e-5", "-1e-3*r"])
def test_a_slow_spiral_is_no_cycle(rate):
    fate = fate_of(rings(rate, 1), factor=0.05)
    assert (fate.kind, fate.hindrance) == (None, "steps")


def test_a_faint_oscillation_round_a_centre_is_not_taken_for_rest():
    assert fate_of(rings("0", 1e-5)).hindrance == "centre"
    assert fate_of(CENTRE.replace("4.2; y = 2.8", "4; y = 2.75")).kind == "settles"


def test_a_start_on_the_edge_of_two_basins_has_no_certain_fate():
    assert fate_of(rings("-0.02*(r - 1)*(r - 4)", 1 + 1e-9), factor=0.5).hindrance == "edge"


@pytest.mark.slow
def test_more_effort_decides_a_slow_spiral():
    assert fate_of(rings("-1e-3", 1), factor=0.05).hindrance == "steps"
    assert fate_of(rings("-1e-3", 1), factor=1).kind == "settles"


@pytest.mark.slow
@pytest.mark.parametrize(
    "text",
    [
        "x' = y; y' = -x; u' = 2^0.5*v; v' = -2^0.5*u; x = 1; y = 0; u = 1; v = 0",
        # May and Leonard's three competitors take turns, ever more slowly.
        "x' = x*(1 - x - 0.8*y - 1.3*z); y' = y*(1 - y - 0.8*z - 1.3*x)\n"
        "z' = z*(1 - z - 0.8*x - 1.3*y); x = 0.5; y = 0.3; z = 0.1",
        # A virus falls to 10^-1000000 while its host cells grow back.
        "T' = 1e-7*T - T*V; V' = T*V - V; T = 5; V = 1",
    ],
)
def test_a_run_that_neither_rests_nor_repeats_nor_is_chaotic_stays_open(text):
    assert fate_of(text, factor=0.4).kind is None


@pytest.mark.slow
def test_lorenzs_system_is_irregular_with_its_known_exponent():
    orbits = orbits_of(LORENZ)
    assert (orbits.fate.kind, orbits.cycles) == ("irregular", ())
    assert orbits.fate.lyapunov_exponent == pytest.approx(0.906, rel=0.15)


@pytest.mark.parametrize(
    ("text", "ids", "end"),
    [
        ("x' = x; y' = 1 - y; x = 1; y = 0", ("x",), None),
        ("=> A; 1; A = 0", ("A",), None),
        ("=> A; 1; A -> B; 1e3*(A - B); A = 0; B = 0", ("A", "B"), None),
        ("=> A; 2; A => ; A/(1 + A); A = 0", ("A",), None),
        ("x' = exp(-x); x = 0", ("x",), None),
        ("x' = 0.5*x - y; y' = x + 0.5*y; x = 1; y = 0", ("x", "y"), None),
        ("x' = x^2; x = 0.5", ("x",), 2),
        ("x' = 1 + x^2; x = 0", ("x",), pi / 2),
    ],
)
def test_growth_names_its_variables_and_the_time_of_a_blow_up(text, ids, end):
    fate = fate_of(text)
    assert (fate.kind, fate.ids, fate.blows_up) == ("grows", ids, end is not None)
    assert end is None or fate.time == pytest.approx(end, rel=1e-4)


@pytest.mark.parametrize(
    ("text", "hindrances", "id", "time"),
    [
        ("x' = -1/x; x = 1", ("fails", "stalls"), "x", 0.5),
        ("x' = -1; y' = sqrt(x) - y; x = 1; y = 0", ("undefined",), "y", 1),
        ("x' = 1/x; x = 0", ("undefined",), "x", 0),
        ("x' = piecewise(-1, x > 1, 1); x = 3", ("fails", "stalls"), "x", 2),
    ],
)
def test_a_run_that_cannot_go_on_ends_soon_with_the_cause(text, hindrances, id, time):
    fate = fate_of(text, factor=0.2)
    assert (fate.kind, fate.ids) == (None, (id,))
    assert fate.hindrance in hindrances
    assert fate.time == pytest.approx(time, rel=1e-2)


def test_missing_values_leave_the_fate_open():
    assert fate_of("x' = 1 - x").hindrance == "missing-start"
    assert fate_of("x' = k - x; x = 1").hindrance == "made-up-values"


def test_what_no_rate_reads_drifts_at_its_mean_rate():
    drifts = fate_of("=> A; 2; A => P; A; B => Q; B; A = 0; B = 1; P = 0; Q = 0").drifts
    assert drifts == pytest.approx({"P": 2})
    text = rings("1 - r", 1) + "; P' = -x; Q' = x - 3; P = 0; Q = 0"
    assert fate_of(text).drifts == pytest.approx({"P": -3}, rel=1e-4)


def test_a_cycle_is_found_from_a_given_start():
    model = read(rings("-(r - 1)*(r - 4)", 0.5), {})
    assert cycle_from(model, Effort(500_000)) is None
    assert cycle_from(model, Effort(500_000), {"x": 4.2}).ranges["x"] == pytest.approx((1, 5))
