"""No verdict may rest on the rounding of an irrational constant."""

import math
from fractions import Fraction

import pytest
import sympy

from sbml_wrdef1 import LimitError, NoRealizationError, analyze, realize
from sbml_wrdef1.analysis.realizations.low_deficiency import Decision
from sbml_wrdef1.analysis.structure.as_written import as_written
from sbml_wrdef1.api.inputs import read

CYCLE = """
J1: A -> B; exp(GA - T1)*A - exp(GB - T1)*B
J2: B -> C; exp(GB - T2)*B - exp(GC - T2)*C
J3: C -> A; exp(GC - T3)*C - {last}*A
GA = 1; GB = 2; GC = 4; T1 = 5; T2 = 7; T3 = 11; A = 1; B = 1; C = 1
"""


def exchange(left, right):
    """x + y is conserved exactly if the two constants are equal."""
    return f"x' = y - ({left})*x; y' = ({right})*x - y; a = 1.3; b = 2.1; c = 0.7"


def test_rates_from_energies_are_detailed_balanced():
    found = realize(CYCLE.format(last="exp(GA - T3)"), kind="detailed-balanced").to_dict()
    state = {x: Fraction(n) for x, n in found["steady_state"].items()}
    assert found["residual"] is None
    assert float(state["A"] / state["C"]) == pytest.approx(math.exp(3))


def test_a_driven_cycle_is_not_detailed_balanced():
    with pytest.raises(NoRealizationError):
        realize(CYCLE.format(last="exp(GA - T3 + 0.001)"), kind="detailed-balanced")


def test_a_cycle_whose_identity_is_hidden_is_never_refused():
    hidden = CYCLE.format(last="exp(gap)") + "gap = GA - T3"
    with pytest.raises(LimitError, match="rounded"):
        realize(hidden, kind="detailed-balanced")


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("exp(a)*exp(b)", "exp(a + b)"),
        ("exp(a - b)", "exp(a)/exp(b)"),
        ("exp(a)", "exp(a/2)^2"),
        ("exp(a/2)*exp(a/3)", "exp(5*a/6)"),
        ("sqrt(exp(a))", "exp(a/2)"),
        ("exponentiale^a", "exp(a)"),
        ("exp(1)*exp(2)", "exponentiale^3"),
        ("exp(a)^b", "exp(a*b)"),
        ("10^(a - b)", "10^a/10^b"),
        ("4^a", "2^(2*a)"),
        ("(a*b)^c", "a^c*b^c"),
        ("a^(b + c)", "a^b*a^c"),
        ("exp(c*ln(a))", "a^c"),
        ("exp(ln(a) + ln(b))", "a*b"),
        ("ln(exp(a))", "a"),
        ("ln(a*b)", "ln(a) + ln(b)"),
        ("ln(b^c)", "c*ln(b)"),
        ("ln(8)", "3*ln(2)"),
        ("10^log10(b)", "b"),
    ],
)
def test_identities_of_exp_ln_and_powers_are_exact(left, right):
    model = read(exchange(left, right), {})
    assert Decision(model.system, as_written(model)).zero.realization.holds.scope != "special"
    names = {"exponentiale": sympy.E, "log10": lambda x: sympy.log(x, 10)}
    value = float(sympy.sympify(left, names | {"a": 1.3, "b": 2.1, "c": 0.7}))
    assert float(model.system.net_vectors[(("x", 1),)]["y"]) == pytest.approx(value)


def test_a_rule_does_not_hide_an_identity():
    model = exchange("exp(a)*exp(b)", "exp(total)") + "; total := a + b"
    assert analyze(model).deficiency_zero.exists is True


@pytest.mark.parametrize(
    ("left", "right"),
    [("sin(a)^2 + cos(a)^2", "1"), ("2*sinh(a)", "exp(a) - exp(-a)"), ("ln(6)", "ln(2) + ln(3)")],
)
def test_an_identity_that_is_not_known_gives_no_false_no(left, right):
    report = analyze(exchange(left, right))
    assert report.deficiency_zero.exists is not False
    assert report.weakly_reversible.exists is not False
    assert report.to_dict()["theorem"] is None or report.to_dict()["theorem"]["at_least"] == 1


def test_a_true_leak_is_still_a_no():
    verdict = analyze(exchange("exp(a)", "exp(a - 0.000001)")).weakly_reversible
    assert (verdict.exists, verdict.reason.kind) == (False, "no-positive-kernel")


def test_a_yes_does_not_rest_on_two_numbers_that_round_alike():
    verdict = analyze(exchange("exp(1e-20)", "1")).deficiency_zero
    assert verdict.exists is not True


def test_a_test_is_decided_by_true_values():
    assert analyze("x' = piecewise(1, exp(1e-20) > 1, 0) - x").deficiency_zero.exists is True


def test_huge_energies_stay_in_one_exponential():
    found = realize("x' = exp(G - T) - x; G = 100000; T = 99999", kind="deficiency-zero")
    assert "exp(G - T)" in str(found)


def test_a_square_may_be_zero():
    model = "x' = 1 - x - ln(k)^2*x*y; y' = -ln(k)^2*x*y; k = 2"
    verdict = analyze(model).deficiency_zero
    assert (verdict.exists, verdict.reason.for_all_values) == (False, False)
    assert analyze(model, values={"k": 1}).deficiency_zero.exists
