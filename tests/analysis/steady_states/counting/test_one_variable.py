"""Counts in one variable under any law, against known roots and a fine grid."""

import math
import random

import numpy as np
import pytest

from sbml_wrdef1 import steady_states
from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.steady_states.counting.one_variable import isolated_roots
from sbml_wrdef1.api.inputs import read


def roots(law):
    kinetics = read(f"x' = {law}; x = 1", {}).reduced.kinetics
    return isolated_roots(kinetics, Effort(500_000))


@pytest.mark.parametrize(
    ("law", "expected"),
    [
        ("exp(-x) - x", [0.5671432904]),  # The omega constant.
        ("x*ln(3/x)", [3]),
        ("1 - x^2.3719", [1]),
        ("tanh(x/2) - x", []),
        ("x*exp(2 - x) - x", [2]),
        ("1/(1 + exp(4 - x)) - 1/2", [4]),
        ("x/(1 + x) - 1/2 + exp(-x) - exp(-1)*x", [1]),
        ("ln(x) - x/ln(2)*ln(2)^2/2", [2, 4]),
        ("abs(x - 2) - 1", [1, 3]),
        ("min(x, 4 - x) - 1", [1, 3]),
        ("piecewise(1 - x, x < 2, -1)", [1]),
        ("sin(x) - 2*x/pi", [math.pi / 2]),
        ("exp(x) - 1e30", [30 * math.log(10)]),
    ],
)
def test_known_roots(law, expected):
    assert roots(law) == pytest.approx(expected)


@pytest.mark.parametrize(
    "law", ["sin(x)", "sin(1/x)", "exp(x - 1) - x", "ln(x - 1)", "piecewise(1, x < 2, -1)"]
)
def test_no_count_for_endless_or_multiple_roots_gaps_or_jumps(law):
    assert roots(law) is None


@pytest.mark.parametrize("seed", range(12))
def test_a_count_agrees_with_the_changes_of_sign_on_a_grid(seed):
    generator = random.Random(seed)
    a, b, c, d = (round(generator.uniform(0.3, 4), 2) for _ in range(4))
    shape = ["tanh({})", "atan({})", "1/(1 + exp(-{}))", "sin({})"][seed % 4]
    law = f"{a} + {b}*" + shape.format(f"({c}*(x - {d}))") + " - x"
    x = np.geomspace(1e-6, 1e2, 200_000)
    names = {"x": x, "tanh": np.tanh, "atan": np.arctan, "exp": np.exp, "sin": np.sin}
    signs = np.sign(eval(law, names))
    assert roots(law) == pytest.approx(x[:-1][signs[1:] != signs[:-1]], rel=1e-3)


def test_a_sigmoid_switch_has_exactly_three_states():
    found = steady_states("x' = 2 + tanh(3*(x - 2)) - x; x = 1")
    assert (found.count.at_least, found.count.at_most) == (3, 3)
    assert [state.stable for state in found.states] == [True, False, True]
    assert "exactly three" in str(found)


@pytest.mark.parametrize(
    ("law", "expected"),
    [
        ("(x - 1)^2*(4 - x)", [(1, False, "below"), (4, True, None)]),
        ("(1 - x)*(x^2 - 2)^2", [(1, True, None), (math.sqrt(2), False, "above")]),
        ("(2 - x)^3", [(2, True, None)]),
        ("(x - 2)^3", [(2, False, None)]),
    ],
)
def test_a_multiple_root_is_located_with_its_stability(law, expected):
    found = steady_states(f"x' = {law}; x = 3")
    states = [(s.amounts["x"], s.stable, s.attracts_from) for s in found.states]
    assert states == [(pytest.approx(x), *rest) for x, *rest in expected]
    assert ("Runs approach" in str(found)) == any(side for *_, side in expected)


def test_a_double_root_in_two_variables_is_located():
    found = steady_states("x' = (y - 1)^2*(4 - x); y' = x - y; x = 2; y = 2")
    assert [(round(s.amounts["x"], 9), s.stable) for s in found.states] == [(1, None), (4, True)]
