"""`verify` on rational equations, and what it says that its answers rest on."""

from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from sbml_wrdef1 import LimitError, UnsupportedError, verify
from sbml_wrdef1.analysis.comparison import compare as decision

x, y = sympy.symbols("x y")
ENZYME = "compartment V = 2; species S in V, P in V; S => P; V*Vmax*S/(Km + S); Vmax = 3; Km = 0.5"


def test_an_absolute_value_is_its_argument_only_while_that_is_not_negative():
    comparison = verify(*[f"A => ; 1; => B; {law}; A = 1; B = 0" for law in ("abs(A)", "A")])
    assert comparison and "exactly" not in str(comparison)
    (premise,) = comparison.premises
    assert premise.startswith("A is not negative") and "A may turn negative" in premise
    assert comparison.to_dict()["premises"] == [premise]
    assert comparison.to_dict()["non_negative"] == ["A"]


@pytest.mark.parametrize("law", ["abs(A)", "sqrt(A^2)", "(A^4)^0.25", "abs(2*r)/2; r := A"])
def test_each_way_to_drop_a_sign_is_a_premise(law):
    (premise,) = verify("A => B; A; A = 1", f"A = 1; A => B; {law}").premises
    assert premise.startswith("A is not negative") and "may turn" not in premise


def test_the_absolute_value_of_a_constant_is_no_premise():
    comparison = verify("A => B; 2*A^2", "A => B; abs(k)*A^n; k = -2; n = 2")
    assert str(comparison) == "The two models have the same differential equations, exactly."


def test_sizes_that_differ_are_named():
    a, b = (f"compartment c = {n}; species X in c = 0; => X; 1; X => ; c*X" for n in (1, 10))
    comparison = verify(a, b)
    assert comparison and comparison.sizes == {"X": (1, 10)}
    assert "exactly" not in str(comparison) and "X (1 and 10)" in str(comparison)
    assert comparison.to_dict()["sizes"] == [{"variable": "X", "a": "1", "b": "10"}]
    assert verify(a, "X' = 1 - X; X = 0").sizes == {}


@pytest.mark.parametrize("other", ["x' = -k*x; k = 5", "x' = -2*k*x; k = 5"])
def test_an_option_is_a_premise_of_a_yes_and_of_a_no(other):
    comparison = verify("x' = -k*x; k = 1", other, values={"k": 2})
    assert comparison.premises == comparison.notes == ("k is set to 2 (--set).",)
    assert "premises:\n  - k is set to 2" in str(comparison)


def test_a_denominator_that_cancels_is_a_premise():
    comparison = verify("x' = (1 - x^2)/(1 + x)", "x' = 1 - x")
    assert comparison and comparison.premises == ("No denominator is zero.",)


def test_a_difference_that_rounding_may_have_made_is_no_proof():
    a, b = "x' = -x*sin(1)^2", "x' = -x*(1 - cos(1)^2)"
    comparison = verify(a, b)
    assert comparison and "exactly" not in str(comparison)
    assert "15 digits" in comparison.premises[0]
    assert not verify(f"{a}; y' = 1", f"{b}; y' = 1 + 1e-30")
    assert not verify(a, "x' = -x*0.708")


@pytest.mark.slow
@pytest.mark.parametrize(
    "same",
    [
        "substanceOnly species S, P; S => P; 6*S/(1 + S)",
        "P' = 6 - 6/(1 + S); S' = -12/(2 + 2/S)",
        "S' = -r; P' = r; r := 6*S*(2 + P)/(2 + 2*S + P + P*S)",
        "S' = -r; P' = r; r := 6/(1 + 1/S) + 1/(1 + 1/(1 + P)) - (1 + P)/(2 + P)",
    ],
)
def test_michaelis_menten_in_other_words(same):
    assert verify(ENZYME, same) and verify(same, ENZYME)


def test_the_terms_that_differ_are_listed_with_their_denominators():
    differences = verify(ENZYME, ENZYME.replace("0.5", "1") + "; P => ; 1").differences
    assert {(d.variable, d.monomial, d.a, d.b) for d in differences} == {
        ("S", "S/(1 + S)", -6, 0),
        ("S", "S/(2 + S)", 0, -6),
        ("P", "S/(1 + S)", 6, 0),
        ("P", "S/(2 + S)", 0, 6),
        ("P", "1", 0, -1),
    }


def test_only_the_equations_that_differ_are_listed():
    comparison = verify("x' = 1/(1 + x); y' = -y", "x' = 1 - x/(1 + x); y' = -y/3")
    assert [(d.variable, d.b) for d in comparison.differences] == [("y", Fraction(-1, 3))]


def test_a_hill_law_may_have_any_exponent():
    law = "x' = x^2.37/(2 + x^2.37)"
    assert verify(law, "x' = 1 - 2/(2 + x^2.37)")
    assert not verify(law, "x' = 1 - 2/(2 + x^2.370001)")


@pytest.mark.slow
@pytest.mark.parametrize("law", ["1 - x/(K + x)", "K/(K + x)", "K*(1 + x)/(K + x + K*x + x^2)"])
def test_a_tolerance_reaches_into_denominators(law):
    a, b = "x' = 1 - x/(1/3 + x)", f"x' = {law}; K = 0.333333333333333"
    assert not verify(a, b)
    assert verify(a, b, tolerance=1e-12)
    assert not verify(a, f"x' = {law}; K = 0.3333", tolerance=1e-12)


def test_a_difference_far_below_the_precision_of_balls_is_found():
    assert not verify("x' = 1/(1 + x)", "x' = 1 - x/(1 + x) + 1e-200/(2 + x)")


def saturations(count, law):
    return (
        "x' = "
        + " + ".join(law.format(i) for i in range(count))
        + "".join(f"; y{i}' = 0" for i in range(count))
    )


def test_many_denominators_are_not_multiplied_out_unless_they_must_be(monkeypatch):
    monkeypatch.setattr(decision, "MAX_STEPS", 10_000)
    model = saturations(40, "y{0}/(1 + y{0})")
    assert verify(model, model)
    assert not verify(model, saturations(40, "y{0}/(2 + y{0})"))
    with pytest.raises(LimitError, match="Not decided: the two equations of x"):
        verify(model, saturations(40, "1 - 1/(1 + y{0})"))


def test_what_is_not_rational_is_named():
    with pytest.raises(UnsupportedError, match=r"(?s)second model.*exp") as refusal:
        verify("x' = -x", "x' = exp(x); y' = 1/(1 + y)")
    assert "divides" not in str(refusal.value)


def test_other_functions_are_compared_term_by_term():
    assert verify("x' = a*exp(-x) - x*sin(time); a = 2", "=> x; 2*exp(-x); x => ; x*sin(time)")
    assert not verify("x' = exp(-x); y' = -y", "x' = exp(-x); y' = -2*y")
    for other in "x' = exp(-2*x)", "x' = 1/(1 + exp(-x))", "x' = sin(-x)":
        with pytest.raises(UnsupportedError, match="Not decided"):
            verify("x' = exp(-x)", other)


numbers = st.integers(-2, 2)
fractions = st.builds(
    lambda a, b, c, d: (a * x + b * y) / (c + x + d * y), numbers, numbers, numbers, numbers
)


@settings(max_examples=40)
@given(st.lists(fractions, min_size=1, max_size=3), st.just(0) | fractions)
def test_sympy_agrees(parts, change):
    first = sum(parts) + 1
    second = sympy.cancel(first + change)
    same = sympy.cancel(change) == 0
    assert verify({x: first, y: -y}, {x: second, y: -y}).equivalent == same
