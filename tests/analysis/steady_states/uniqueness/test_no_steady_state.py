"""No positive steady state: the falling sum, what it stops, and the check of it."""

import pytest
from flint import fmpq

from sbml_wrdef1.analysis.verifier.no_steady_state import check_falling_sum
from sbml_wrdef1.crn.errors import VerificationError
from tests.analysis.steady_states.uniqueness.small_models import decide, kinetics_of, mass_action


def test_an_enzyme_uses_up_its_substrate_and_is_not_used_up():
    none = decide(mass_action("S + E <-> C, C -> E")).none
    assert none.for_all_values and none.weights in ({"S": 1, "C": 1}, {"S": 1, "E": -1})
    assert (none.stopping, none.piling_up) == (("R0", "R1", "R2"), ())
    assert set(none.running_out) == {"S", "C"}


def test_all_of_a_decay_chain_stops_and_a_cycle_beside_it_does_not():
    none = decide(mass_action("A -> B, B -> C, C -> X, X <-> Y")).none
    assert none.weights == {"A": 1}
    assert (none.stopping, none.running_out) == (("R0", "R1", "R2"), ("A", "B", "C"))


def test_an_inflow_without_an_outflow_piles_up():
    none = decide(mass_action("0 -> A, A <-> B")).none
    assert none.weights == {"A": -1, "B": -1}
    assert (none.stopping, none.running_out, none.piling_up) == (("R0",), (), ("A", "B"))


def test_what_only_grows_is_not_said_to_run_out():
    none = decide("x' = 1 + x/2; x = 1").none
    assert (none.running_out, none.piling_up) == ((), ("x",))


def test_death_that_outruns_birth_rules_out_the_current_values_only():
    found = decide(mass_action("A -> 2 A, A -> 0, 2 A -> A", [1, 2, 1]))
    assert not found.none.for_all_values and found.none.running_out == ("A",)
    assert found.at_most_one_for_all_values


def test_a_law_of_unknown_sign_does_no_harm_where_it_cancels():
    none = decide("A -> B; sin(A)/(2 - B); B => ; B*exp(A); A = 1; B = 1").none
    assert none.for_all_values and none.weights == {"A": 1, "B": 1}


def test_the_weights_follow_the_yields():
    none = decide("x' = y - x - x^2; y' = c*(x - y); c = 3; x = 1; y = 1").none
    assert none.for_all_values and none.weights == {"x": 3, "y": 1}


def test_numbers_of_very_different_sizes_are_not_taken_for_zero():
    assert not decide("x' = x - 1e-300*x^2; x = 1").none


@pytest.mark.parametrize(
    ("text", "weight", "stopped", "scales"),
    [
        ("x' = 1 - x", 1, (), None),
        ("x' = -x", -1, (), None),
        ("x' = -x", 0, (), None),
        ("x' = -x", 1, [(("x", 2),)], None),
        ("x' = -1/(2 - x)", 1, (), None),
        ("x' = -1/(-2 - x)", 1, (), None),
        ("x' = -ln(x)", 1, (), None),
        ("x' = -max(0, x - 1)", 1, (), None),
        ("x' = a*x - b*x; a = 1; b = 2", 1, (), {}),
        ("x' = sin(a)*x - x; a = 1", 1, (), None),
    ],
)
def test_the_verifier_rejects_a_sum_that_is_not_shown_to_fall(text, weight, stopped, scales):
    with pytest.raises(VerificationError):
        check_falling_sum(kinetics_of(f"{text}; x = 1"), {"x": fmpq(weight)}, stopped, scales)
