"""Constants that are infinite, and constants that rules compute."""

import math

import pytest

from sbml_wrdef1 import analyze, realize

from .tools import kinds, preconditions, rate, read, with_law


@pytest.mark.parametrize(
    "law",
    [
        "2*(A - B/K)",
        "2*A - B*K^-1",
        "2*A/(1 + B/K)",
        "2*A + B/(3*K + C)",
        "2*A + B/INF",
        "piecewise(2*A, B < K, 0)",
        "piecewise(0, B > INF, 2*A)",
        "piecewise(2*A, K == INF, 0)",
        "piecewise(2*A, -K < B, 0)",
    ],
)
def test_infinity_as_a_divisor_or_in_a_test(law):
    assert rate(law, K="INF") == {"A": 2}


def test_the_equations_rest_on_the_infinite_value():
    model = read(with_law("A - B/q", K="INF", initial={"q": "2*K"}))
    assert preconditions(model) == ["q == infinity"]
    assert "Infinite values" in model.assumptions[0]


@pytest.mark.parametrize(
    "law", ["K*A", "A*K/(K + B)", "A/(K - K)", "A + 0*INF", "K*(A/K)", "A + K - K"]
)
def test_any_other_use_of_infinity_is_an_obstacle(law):
    assert kinds(read(with_law(law, K="INF")))


def test_a_constant_rule_is_one_symbol():
    found = analyze("k := a*b + a; x' = 1 - k*x; y' = (a*b + a)*x - y; a = 1; b = 2").to_dict()
    assert "k" in [reaction["formula"] for reaction in found["deficiency_zero"]["reactions"]]
    assert found["deficiency_zero"]["holds"]["scope"] == "always"


def test_a_condition_names_the_rule():
    found = analyze("k := a - b; x' = 1 - k*x; a = 3; b = 2").to_dict()
    assert found["deficiency_zero"]["holds"] == {"scope": "region", "conditions": ["k > 0"]}


@pytest.mark.parametrize("law", ["A*(K + B)/(a + b + B)", "A + exp(K*B) - exp((a + b)*B)"])
def test_a_rule_still_cancels_against_its_formula(law):
    model = read(with_law(law, a=1, b=2, rules={"K": "a + b"}))
    assert (list(model.system.net_vectors), preconditions(model)) == ([(("A", 1),)], [])


def test_an_event_does_not_keep_a_rule_from_cancelling():
    text = "x' = 1 - x + exp(K*x) - exp((a + b)*x); K := a + b; a = 1; b = 2; at time > 1: x = 2"
    assert [obstacle.kind for obstacle in read(text).obstacles] == ["events"]


def test_a_long_chain_of_rules_gives_a_short_file():
    rules = "".join(f"r{i + 1} := r{i} + p{i}/r{i}; p{i} = 1; " for i in range(9))
    found = realize(f"x' = r9 - x; r0 = 2; {rules}", kind="deficiency-zero")
    assert found.to_dict()["holds"]["scope"] == "always"
    assert len(found.to_sbml()) < 20_000


def test_constant_rules_that_double_in_length_are_read():
    rules, value = {"a0": "k"}, 1.0
    for i in range(60):
        rules[f"a{i + 1}"], value = f"sin(a{i}) + cos(a{i})", math.sin(value) + math.cos(value)
    assert float(rate("a60*A", rules=rules, k=1)["A"]) == pytest.approx(value)
