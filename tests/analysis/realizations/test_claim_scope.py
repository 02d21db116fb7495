"""Each claim says what it rests on."""

from pathlib import Path

import pytest

from sbml_wrdef1 import analyze, realize

MODELS = Path(__file__).parents[3] / "models"
BINDING = "J1: A + B -> C; k1*A*B - k2*C; A = 1; B = {}; C = 0; k1 = 1; k2 = 1"


def theorem(model, **options):
    return analyze(model, **options).to_dict()["theorem"]


def test_the_class_is_that_of_the_equations_and_not_of_the_declared_network():
    model = "2 A => 2 B; A^2\n2 A => 2 C; A^2\nB + C => 2 A; B*C\nA = 1; B = 1; C = 2"
    laws = theorem(model)["conservation_laws"]
    # The state moves along (-2, 1, 1) only, so two sums are conserved, and not just A + B + C.
    assert len(laws) == 2
    for law in laws:
        assert -2 * int(law.get("A", 0)) + int(law.get("B", 0)) + int(law.get("C", 0)) == 0


def test_a_start_whose_class_has_no_positive_point_is_named():
    assert theorem(BINDING.format(0))["empty_pool"] == {"B": "1", "C": "1"}
    assert theorem(BINDING.format(1))["empty_pool"] is None
    assert "allow no positive state" in analyze(BINDING.format(0)).steady_states
    assert "allow no positive state" in realize(BINDING.format(0), kind="deficiency-zero").to_sbml()


@pytest.mark.parametrize("start", ["x = -2", "x = 1 - a; a = 3"])
def test_a_variable_that_starts_negative_is_named(start):
    report = analyze(f"x' = -1 - x; {start}")
    assert "while all variables are positive" in report.weakly_reversible.reason.message
    assert "x starts negative" in report.steady_states


def test_what_the_options_took_away_is_named():
    fixed = "=> x; 1\nx => 2 x; x\nx + E => E; E*x\nx = 1; E = 0.5"
    assert "E fixed at its initial value" in analyze(fixed, reduce=True).steady_states
    pulse = "x' = 1 - x; x = 1; pulse: at time > 1: x = 2"
    assert "without the model's 1 event: pulse" in analyze(pulse, ignore_events=True).steady_states


def test_mass_action_names_the_feedback_that_it_drops_and_is_not_advised_there():
    model = "on: A => B; A/(1 + C)\noff: B => A; B\n=> C; B\nC => ; C"
    assert "assume_mass_action" not in str(analyze(model))
    report = analyze(model, assume_mass_action=True)
    assert report.to_dict()["scope"]["lost_modifiers"] == {"on": ["C"], "_J0": ["B"]}
    assert "C on on" in report.steady_states


def test_a_no_names_the_term_that_a_value_switches_off():
    model = "=> X; kin*(1 - block)\nX => ; kout*X\nkin = 1; kout = 1; block = 1"
    assert "switched off because block == 1" in analyze(model).deficiency_zero.reason.message
    # This term could only make X fall faster.
    harmless = "X' = -X - k*X^2; k = 0"
    assert "switched off" not in analyze(harmless).deficiency_zero.reason.message


def test_complex_balance_gives_exactly_one():
    assert theorem(MODELS / "hidden.xml")["at_most"] == 1
    # x^2 = 2 balances both pairs, though no rational state does.
    irrational = "=> 2 X; 2\n2 X => ; X^2\nX => 3 X; 2*X\n3 X => X; X^3"
    assert theorem(irrational)["name"] == "horn-jackson"
    assert theorem(irrational.replace("2*X", "3*X"))["name"] == "boros"


def test_a_fractional_extra_complex_counts_if_it_is_written():
    model = (
        "0.5 x => 0.7 x; 5*x^0.5\n0.7 x => 0.6 x; 10*x^0.7\n"
        "0.6 x => 0.5 x; x^0.6\n0.6 x => 0.7 x; x^0.6"
    )
    assert analyze(model).to_dict()["deficiency_one"]["as_written"]


def test_a_long_exponent_leaves_room_for_a_whole_complex():
    found = analyze("x' = 1 - x^2.1234567").to_dict()["deficiency_one"]
    assert (found["type"], found["extra_complex"]) == ("I", {"x": "1"})
