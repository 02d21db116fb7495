"""Small models at the edge of each method, whose steady states can be seen by hand."""

from math import inf

import pytest

from sbml_wrdef1 import analyze, steady_states


def bounds(result):
    return result.count.at_least, result.count.at_most


@pytest.mark.parametrize(
    ("text", "number"),
    [
        # Equal exponents that rounding parts.
        ("dx/dt = x^pi*x^pi*x^pi - x^(3*pi); x = 2", inf),
        ("dx/dt = x^sqrt(2)*x^sqrt(2) - x^sqrt(8); x = 2", inf),
        ("dx/dt = 2*x^pi*x^pi*x^pi - x^(3*pi); x = 2", 0),
        # Conserved sums that the terms do not show, with a total of zero.
        ("dx/dt = pi*(y - x); dy/dt = x - y; x = 0; y = 0", 0),
        ("dx/dt = y - x/(1 + x); dy/dt = 1 - 1/(1 + x) - y; x = 0; y = 0", 0),
        # The only candidate leaves the rate undefined.
        ("dx/dt = -(x - 1)^2/(x - 1); x = 2", 0),
        ("dx/dt = 1/(1/(1 - x)); x = 3", 0),
        ("dx/dt = sqrt(x - 2) - sqrt(x - 2) + 1 - x; x = 3", 0),
        ("dx/dt = ln(x - 2) - ln(x - 2) + (1 - x)^2; x = 3", 0),
        # The rounded constant is on the other side.
        ("dx/dt = (3.14159265358979321 - pi) - x; x = 1", 0),
        ("dx/dt = 3.1415926535897932 - pi*x/(1 + x); x = 2", 1),
        ("dx/dt = sin(2)^2 + cos(2)^2 - x/(1 + x); x = 2", 0),
        # Jumps and flat pieces.
        ("dx/dt = piecewise(1, x < 1, 2) - x; x = 0", 1),
        ("dx/dt = piecewise(1, x <= 1, 2) - x; x = 0", 2),
        ("dx/dt = piecewise(5, x == 1, 1 - x); x = 0", 0),
        ("dx/dt = max(0, 1 - x); x = 0", inf),
        ("dx/dt = (x - 1)*(y - 2); dy/dt = (x - 1)*(x - 3); x = 2; y = 1", inf),
    ],
)
def test_the_bounds_hold_where_the_count_is_hard(text, number):
    result = analyze(text).steady_state_analysis
    least, most = bounds(result)
    assert not result.obstacles
    assert least <= number <= (inf if most is None else most)
    assert number < 2 or result.capacity.answer in ("several", None)


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("dx/dt = 1 - x^pi; x = 2", 1),
        ("dx/dt = pi*(y - x); dy/dt = x - y; x = 1; y = 0", 1),
        ("dx/dt = (1 - x)*(x - 2)/(x - 2); x = 3", 1),
        ("dx/dt = (k1 - k2)*x - x^2; k1 = 2; k2 = 2; x = 1", 0),
        ("dx/dt = 2 - x^n; n = -2; x = 2", 1),
        ("dx/dt = 1 - abs(x); x = -2", 1),
        ("dx/dt = 1e300 - 1e-300*x; x = 2", 1),
        ("dx/dt = -(x - 1)*(x - 1 - 1e-30)*(x - 2); x = 2", 3),
        ("dx/dt = y - x; dy/dt = x - y; x = -1; y = 3", 1),
        ("dx/dt = y - x; dy/dt = x - y; x = -3; y = 3", 0),
    ],
)
def test_the_count_is_exact(text, number):
    assert bounds(analyze(text).steady_state_analysis) == (number, number)


def test_analyze_applies_no_theorem_to_rounded_exponents():
    text = "dx/dt = 2*x^{0}*x^{0}*x^{0} - x^{1}; x = 2"
    assert analyze(text.format(1, 4)).to_dict()["theorem"]
    assert analyze(text.format("pi", "(3*pi)")).to_dict()["theorem"] is None


@pytest.mark.parametrize("rate", ["(x - 1)^2", "-(x - 1)^3"])
def test_a_multiple_root_is_not_taken_for_a_continuum(rate):
    result = steady_states(f"dx/dt = {rate}; x = 2")
    [state] = result.states
    assert bounds(result) == (1, 1) and not result.to_dict()["unproved"]
    assert state.amounts == {"x": pytest.approx(1, rel=1e-12)}
    # Runs leave 1 upwards under the square, and come to it from both sides under the cube.
    assert state.stable is rate.startswith("-")


@pytest.mark.parametrize(
    "text",
    [
        "dx/dt = (1 - x)/(2 - x) - x",
        "dx/dt = (1 - x)^2/(2 - x)^2 - x; x = 0.1",
        "dx/dt = (1 - x)^2/((2 - x)*(2 - x)) - x; x = 0.1",
    ],
)
def test_a_state_is_beyond_a_pole_also_if_that_is_double_or_the_start_is_not_given(text):
    found = steady_states(text).to_dict()
    [far] = found["beyond_poles"]
    assert max(state["amounts"]["x"] for state in found["states"]) < 2 < far["amounts"]["x"]


def test_a_variable_is_not_robust_if_it_differs_where_a_difference_has_changed_its_sign():
    """(1 − A)²/(3 − A)² = A/20 has one root below 1, and one between 1 and the pole."""
    rate = "B*((1 - A)^2/(3 - A)^2 - A/20)"
    result = steady_states(f"dA/dt = {rate}; dB/dt = -{rate}; A = 0.5; B = 5")
    assert (bounds(result), result.robust) == ((2, 2), ())


@pytest.mark.parametrize("start", ["exp(10000)", "exp(-10000)", "exp(sqrt(2)*1e-70) - 1"])
def test_a_total_that_cannot_be_written_down_is_an_obstacle(start):
    text = f"dx/dt = y - x; dy/dt = x - y; x = {start}; y = 0"
    for result in steady_states(text), analyze(text).steady_state_analysis:
        assert [obstacle.kind for obstacle in result.obstacles] == ["too-large"]


@pytest.mark.parametrize("factor", ["1e-400", "1e400", "1e-250"])
def test_a_conservation_law_with_weights_that_strain_floats(factor):
    result = steady_states(f"dx/dt = y - x^2; dy/dt = {factor}*(x^2 - y); x = 1; y = 0")
    assert bounds(result) == (1, 1) and str(result)
