"""At most one positive steady state, and robustness, where the answer is known."""

import pickle
import subprocess
import sys

import pytest
from flint import fmpq

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.steady_states.uniqueness.claims import decide_uniqueness
from sbml_wrdef1.crn.formula import show_formula
from sbml_wrdef1.crn.kinetics import Kinetics, StandIn
from tests.analysis.steady_states.uniqueness.small_models import (
    EDELSTEIN,
    ENVZ_OMPR,
    ONE_SITE,
    TWO_SITES,
    decide,
    enzyme_cascade,
    kinetics_of,
    mass_action,
    saturated_cascade,
)

GOLDBETER = """
=> C; 0.025; C => ; 0.01*C + 0.25*X*C/(0.02 + C)
=> M; 3*C/(0.5 + C)*(1 - M)/(K + 1 - M); M => ; 1.5*M/(K + M)
=> X; M*(1 - X)/(K + 1 - X); X => ; 0.5*X/(K + X)
K = 0.005; C = 0.01; M = 0.01; X = 0.01
"""


def shown(formulas):
    return [show_formula(formula) for formula in formulas]


@pytest.mark.parametrize(
    ("network", "robust"),
    [
        ("A + B <-> 2 A, A <-> 0, B <-> 0", ()),
        ("A + B -> 2 B, B -> A", ("A",)),
        (ENVZ_OMPR, ("Yp",)),
        (ONE_SITE, ()),
        ("A -> 2 A, A + B -> 2 B, B -> 0", ()),
    ],
)
def test_networks_with_at_most_one_state_for_all_rates(network, robust):
    found = decide(mass_action(network))
    assert found.at_most_one_for_all_values and found.at_most_one and found.finished
    assert (found.none, found.robust, found.conditions, found.directions) == (None, robust, (), ())


@pytest.mark.parametrize("network", [EDELSTEIN, TWO_SITES, "2 A + B <-> 3 A, A <-> 0, B <-> 0"])
def test_a_multistationary_network_gets_a_direction_and_no_claim(network):
    found = decide(mass_action(network))
    assert not found.at_most_one_for_all_values and found.finished
    assert max(map(abs, found.directions[0].values())) == 1


def test_the_direction_for_a_toggle_switch_trades_one_gene_for_the_other():
    found = decide("x' = 4/(1 + y^2) - x; y' = 4/(1 + x^2) - y; x = 1; y = 1")
    assert found.directions[0]["x"] * found.directions[0]["y"] < 0


def test_a_claim_can_hold_at_the_current_values_only():
    # The coefficients of Schlögl's cubic change sign once while a < b, and else three times.
    text = "=> x; 6 + a*x^2; x => ; 11*x + b*x^2 + x^3; b = 2; x = 1; a = "
    below, above = decide(text + "1"), decide(text + "8")
    assert below.at_most_one and not below.at_most_one_for_all_values
    assert not above.at_most_one


def test_a_constant_difference_keeps_its_sign_and_says_so():
    ring = [f"{x}' = leak + (top - leak)/(1 + {z}^2) - {x}; {x} = 1" for x, z in ("xz", "yx", "zy")]
    repressing = decide("; ".join([*ring, "leak = 1; top = 9"]))
    assert repressing.at_most_one_for_all_values
    assert shown(repressing.conditions) == ["top - leak > 0"]


def test_zeros_negative_values_and_exponents_are_among_the_conditions():
    found = decide("x' = 1 + a*x^2 + b*x^n; a = 0; b = -1; n = 3; x = 1")
    assert found.at_most_one_for_all_values
    assert sorted(shown(found.conditions)) == ["a == 0", "b < 0", "n == 3"]


def test_a_law_that_holds_only_today_is_not_used_for_all_values():
    # x + y is conserved at the first values. At the second values, x = 1 and 2 are steady.
    text = "x' = y - a*x^2 - c*x - e; y' = b*x^2 + d*x + f - y; b=1; d=4; f=1; x=1; y=1; "
    today = decide(text + "a = 1; c = 4; e = 1")
    assert today.at_most_one and not today.at_most_one_for_all_values
    assert not decide(text + "a = 2; c = 1; e = 3").at_most_one


def test_compartment_sizes_in_rate_rules_do_not_hide_a_conservation_law():
    found = decide("x' = (k*y - q*x^2)/V; y' = (q*x^2 - k*y)/W; k=1; q=2; V=3; W=4; x=1; y=1")
    assert found.at_most_one_for_all_values


def test_no_claim_rests_on_how_a_constant_was_rounded():
    # Every x is steady, but the rounded values of the two coefficients differ.
    found = decide("x' = (sin(a)^2*x + cos(a)^2*x - x)*y; y' = x - y; a = 1; x = 1; y = 1")
    assert not found.none
    found = decide("x' = (x^sqrt(2))^sqrt(2) - y^2; y' = x - y; x = 1; y = 1")
    assert not found.none and not found.at_most_one


@pytest.mark.parametrize(
    "law",
    [
        "exp(-k*x) - x",
        "2^(-x) - x",
        "x*ln(k/x)",
        "1 - tanh(k*x) - x",
        "k - log10(1 + x)",
        "1/sqrt(1 + x) - x^k",
        "k/(-1 - x) + x",
        "1 - x^sqrt(2)",
    ],
)
def test_monotone_functions_are_understood(law):
    assert decide(f"x' = {law}; k = 3; x = 1").at_most_one_for_all_values


@pytest.mark.parametrize(
    "law",
    ["exp(x) - 3*x", "2^x - 2*x", "ln(x) - x + 2", "sin(x)", "abs(x - 2) - 1", "floor(x) - 1"],
)
def test_functions_with_two_zeros_get_no_claim(law):
    found = decide(f"x' = {law}; x = 1")
    assert not found.at_most_one and not found.none


def test_a_base_that_may_pass_one_is_monotone_at_the_current_values_only():
    found = decide("x' = b^x - 2*x; b = 0.5; x = 1")
    assert found.at_most_one and not found.at_most_one_for_all_values


def test_any_function_of_settled_variables_is_settled():
    found = decide("x' = 1 - x*y; y' = 2 + sin(z) - y; z' = 1 - z; x = 1; y = 1; z = 1")
    assert found.at_most_one_for_all_values and not found.region


def test_nothing_is_claimed_about_a_law_that_reads_time():
    found = decide("x' = exp(time) - x; x = 1")
    assert not found.at_most_one and found.finished


def test_goldbeters_oscillator_has_at_most_one_state_in_its_region():
    found = decide(GOLDBETER)
    assert found.at_most_one_for_all_values and not found.region_covers_class
    assert shown(found.region) == ["concentration(M) < 1", "concentration(X) < 1"]


def test_a_region_is_in_concentrations_if_the_law_is():
    found = decide("compartment c = 2; species X in c = 1; => X; (T-X)/(K+T-X) - X; T = 3; K = 1")
    assert shown(found.region) == ["concentration(X) < T"]


@pytest.mark.parametrize(("total", "is_covered"), [(2, True), (3, True), (3.5, False)])
def test_a_total_can_keep_the_whole_class_in_the_region(total, is_covered):
    found = decide(f"Y => X; Y*(3 - X)/(4 - X); X => Y; X; X = 0; Y = {total}")
    assert found.at_most_one and found.region
    assert found.region_covers_class == is_covered


def test_a_hill_law_in_the_missing_form_is_read():
    found = decide("x' = (T - x)^2/(K^2 + (T - x)^2) - x; T = 2; K = 1; x = 0")
    assert found.at_most_one_for_all_values and shown(found.region) == ["x < T"]


def test_nothing_is_claimed_in_a_region_whose_edge_holds_the_state():
    found = decide("x' = (1 - x)/(2 - x); x = 0")
    assert not found.none and not found.region


def test_positive_feedback_in_the_region_gets_no_claim():
    found = decide("x' = (0.01 + x^2)*(1 - x)/(1.1 - x) - 0.3*x/(0.1 + x); x = 0")
    assert not found.at_most_one and found.directions


@pytest.mark.parametrize(
    "cascade", [enzyme_cascade, lambda layers: saturated_cascade(layers, "1/(1 + {})")]
)
def test_the_work_for_a_cascade_grows_linearly(cascade):
    efforts = {layers: Effort() for layers in (5, 20)}
    for layers, effort in efforts.items():
        assert decide_uniqueness(kinetics_of(cascade(layers)), effort).at_most_one_for_all_values
    assert efforts[20].spent < 5 * efforts[5].spent


def test_a_cascade_with_positive_feedback_gets_no_claim():
    assert not decide(saturated_cascade(5, "0.01 + {}^2")).at_most_one


def test_any_effort_gives_a_part_of_the_whole_answer():
    kinetics = kinetics_of(mass_action(ENVZ_OMPR))
    answers = [decide_uniqueness(kinetics, Effort(3**n)) for n in range(14)]
    assert not answers[0].finished and answers[-1].finished
    for found in answers:
        assert not found.none and found.robust in ((), ("Yp",))
        assert found == answers[-1] or not found.finished
    assert not decide_uniqueness(kinetics, Effort(seconds=1e-9)).finished


LONG_STEPS = "2 B <-> A + 4 B, 3 A + 3 B -> A + 4 B, 4 A <-> 3 A + 2 B"


def test_a_new_process_gives_the_same_answer_whatever_is_set_in_z3():
    models = [kinetics_of(mass_action(network)) for network in (ONE_SITE, TWO_SITES, LONG_STEPS)]
    program = (
        "import pickle, sys, z3\n"
        "z3.set_param('pp.decimal', True, 'smtlib2_compliant', True, 'rlimit', 1)\n"
        "from sbml_wrdef1.algebra.effort import Effort\n"
        "from sbml_wrdef1.analysis.steady_states.uniqueness.claims import decide_uniqueness\n"
        "for kinetics in pickle.load(sys.stdin.buffer):\n"
        "    print(ascii(decide_uniqueness(kinetics, Effort())), z3.get_param('rlimit'))"
    )
    run = subprocess.run(
        [sys.executable, "-c", program], input=pickle.dumps(models), capture_output=True, check=True
    )
    here = [ascii(decide_uniqueness(kinetics, Effort())) for kinetics in models]
    assert run.stdout.decode().splitlines() == [f"{answer} 1" for answer in here]


@pytest.mark.parametrize("depth", [30, 3000])
def test_deeply_nested_laws_that_share_their_parts_end_quickly(depth):
    stand_ins, inner = {}, "x"
    for i in range(depth):
        parts = {((inner, n),): {(): fmpq(1)} for n in (1, -1)}
        stand_ins[inner := f"#{i:07}"] = StandIn("sum", (parts,))
    terms = {((inner, 1),): {"x": {(): fmpq(-1)}}}
    found = decide_uniqueness(Kinetics(("x",), (), terms, stand_ins, {}, (), None), Effort())
    assert bool(found.none) == (depth == 30)
