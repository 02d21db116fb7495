"""Expansion, constants, cancellation, and the preconditions that they leave."""

import math
from fractions import Fraction as F

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from sbml_wrdef1.crn.formula import show_formula
from tests.importer.reading.tools import (
    equation,
    kinds,
    preconditions,
    rate,
    reaction,
    read,
    with_law,
)


@pytest.mark.parametrize(
    ("constant", "value"),
    [
        ("4^0.5", 2),
        ("root(3, 8/27)", F(2, 3)),
        ("(9/4)^-1.5", F(8, 27)),
        ("log10(1000)", 3),
        ("log(4, 1/8)", F(-3, 2)),
        ("exp(0) + ln(1) + cos(0)", 2),
        ("floor(-4.6)*ceil(3.55)", -20),
        ("factorial(20)", math.factorial(20)),
        ("quotient(-7, 2) + 10*rem(-7, 2)", -13),
        ("max(1, 3, 2) - min(5, 4) + abs(-7)", 6),
        ("piecewise(1, 2 > 3, 5, xor(true, false), 7)", 5),
        ("(1 < 2) + (0.1 + 0.2 == 0.3)", 2),
        ("avogadro", 602214179 * 10**15),
    ],
)
def test_a_rational_constant_is_exact(constant, value):
    model = read(with_law(constant))
    assert equation(model, "C") == {"1": value}
    assert model.assumptions == ()


@pytest.mark.parametrize(
    ("constant", "value"),
    [
        ("ln(2)/7", math.log(2) / 7),
        ("log10(0.2)", math.log10(0.2)),
        ("2^pi", 2**math.pi),
        ("exp(-700)", math.exp(-700)),
        ("sin(1e22)", math.sin(1e22)),
        ("arcsec(2) + arccot(-3) + sech(1)", math.acos(0.5) + math.atan(-1 / 3) + 1 / math.cosh(1)),
    ],
)
def test_an_irrational_constant_is_rounded_and_the_model_says_so(constant, value):
    model = read(with_law(constant))
    assert float(equation(model, "C")["1"]) == pytest.approx(value, rel=1e-14, abs=0)
    assert "rounded" in model.assumptions[0]


def test_a_constant_is_rounded_once_and_alike_everywhere():
    assert rate("exp(ln(k))*A + sin(pi)*B + floor(sqrt(2)^2)", k=3) == {"A": 3, "1": 2}
    assert rate("ln(2)*A - A*ln(1 + 1) + k^0.5*k^-0.5*B + (1/k)^0.5*sqrt(k)", k=2) == {
        "B": 1,
        "1": 1,
    }


def test_a_constant_expression_is_one_symbol_in_the_models_ids():
    functions = {"f": "lambda(x, exp(x))"}
    model = read(
        with_law(
            "A/(a + b) + B/(b + a) + f(r)*C", a=1, b=2, rules={"r": "2*a"}, functions=functions
        )
    )
    formulas = [show_formula(s.formula) for s in model.system.symbols.values() if s.formula]
    assert formulas == ["a + b", "r", "exp(r)"]
    assert preconditions(model) == []


def test_a_constant_piecewise_keeps_both_branches():
    model = read(with_law("piecewise(a, a > b, b)*A", a=1, b=2))
    assert equation(model, "C") == {"A": 2}
    assert preconditions(model) == []
    assert "piecewise(a, a > b, b)" in [
        show_formula(s.formula or "") for s in model.system.symbols.values()
    ]


def test_a_large_constant_sum_stays_whole():
    model = read(with_law("(a + b + c + d)^300*A", a=1, b=1, c=-1, d=1))
    assert equation(model, "C") == {"A": 2**300}
    assert len(model.system.terms[("A", 1),]["C"]) == 1


@pytest.mark.parametrize(
    ("law", "values", "expanded", "expected"),
    [
        ("A^n", {"n": 2}, {"A^2": 1}, ["n == 2"]),
        ("k^n*A", {"k": 3, "n": 2}, {"A": 9}, []),
        ("piecewise(A, k > 1, B)", {"k": 1}, {"B": 1}, ["k <= 1"]),
        ("piecewise(A, k > 1 && k < 3, time)", {"k": 2}, {"A": 1}, ["k > 1", "k < 3"]),
        ("piecewise(1/k, k > 0, 2)*A", {"k": 0}, {"A": 2}, ["k <= 0"]),
        ("piecewise(A, k > 0 && time > 1, B)", {"k": 0}, {"B": 1}, ["k <= 0"]),
        ("B + v*k*A/(1 + A)", {"v": 0, "k": 2}, {"B": 1}, ["v == 0"]),
        ("B + (a - b)*sin(time)", {"a": 2, "b": 2}, {"B": 1}, ["a == b"]),
        ("A/(2 + a*B)", {"a": 0}, {"A": F(1, 2)}, ["a == 0"]),
        ("A*exp(a*time)", {"a": 0}, {"A": 1}, ["a == 0"]),
        ("delay(A, tau)", {"tau": 0}, {"A": 1}, ["tau == 0"]),
        ("B*(a + A)/(b + A)", {"a": 2, "b": 2}, {"B": 1}, ["a == b"]),
        ("k*B*(a + A)/(a + A)", {"a": 2, "k": 3}, {"B": 3}, []),
        ("(a + b)*(A + B)*C/((a + b)*A + (a + b)*B)", {"a": 1, "b": 2}, {"C": 1}, []),
    ],
)
def test_a_value_that_shapes_the_equations_is_a_precondition(law, values, expanded, expected):
    model = read(with_law(law, **values))
    assert equation(model, "C") == expanded
    assert preconditions(model) == expected


def test_terms_that_vanish_only_today_are_kept_for_the_conditions():
    model = read(with_law("(a - b)*A + z*B + C + (a - a)*C^2", a=2, b=2, z=0))
    assert equation(model, "C") == {"C": 1}
    assert set(model.system.terms) == {(("A", 1),), (("B", 1),), (("C", 1),)}
    assert preconditions(model) == []


@pytest.mark.parametrize(
    ("law", "expanded"),
    [
        ("(A^2 - B^2)/(A + B)", {"A": 1, "B": -1}),
        ("(A^3 - 1)/(A - 1)/B", {"B^(-1)": 1, "A*B^(-1)": 1, "A^2*B^(-1)": 1}),
        ("(A - B)/(A^0.5 + B^0.5)", {"A^0.5": 1, "B^0.5": -1}),
        ("(2 + A)/(1 + 1/(1 + A))", {"1": 1, "A": 1}),
        ("1/(1/(1 + A))", {"1": 1, "A": 1}),
        ("B + 1/(A + 1) - 1/(A + 2) - 1/(A^2 + 3*A + 2)", {"B": 1}),
        ("C*(A - B)^2/(A - B)^2", {"C": 1}),
        ("B + exp(A) - exp(A)", {"B": 1}),
        ("piecewise(A, time > 1, A)", {"A": 1}),
        ("abs(-2*A*B) + sqrt(4*A^2)", {"A*B": 2, "A": 2}),
    ],
)
def test_what_cancels_leaves_a_polynomial(law, expanded):
    assert rate(law) == expanded


def test_denominators_cancel_between_reactions():
    model = read(with_law("2*A/(3 + A)", more=reaction("R2", "AB", "C", "6/(A + 3)")))
    assert equation(model, "C") == {"1": 2}


@pytest.mark.parametrize(
    "law",
    ["(A^2 + B^2)/(A + B)", "(A*B + 1)/(A + 1)", "sqrt(A + B)", "abs(A - B)", "2^A", "sqrt(-A)"],
)
def test_what_does_not_cancel_is_an_obstacle(law):
    assert kinds(read(with_law(law))) == ["non-polynomial"]


@pytest.mark.slow
@pytest.mark.parametrize("rule", ["abs(x)", "sqrt(x^2)", "(x^2)^1.5", "sqrt(x*y)*sqrt(x/y)"])
def test_a_variable_that_may_be_negative_keeps_its_sign(rule):
    assert set(kinds(read(f"x' = {rule}; y' = 1; x = 1"))) == {"non-polynomial"}


def test_missing_values_do_not_cancel():
    assert rate("A + (k - 1/k)*B", k=None).keys() == {"A", "B"}
    assert kinds(read(with_law("A + (k - 1/k)*B", k="NaN"))) == ["missing-value"]


A, B, k = sympy.symbols("A B k")
polynomials = st.recursive(
    st.sampled_from([("A", A), ("B", B), ("k", k), ("2", 2), ("0.5", sympy.Rational(1, 2))]),
    lambda inner: st.one_of(
        st.builds(lambda p, q: (f"({p[0]} + {q[0]})", p[1] + q[1]), inner, inner),
        st.builds(lambda p, q: (f"({p[0]} - {q[0]})", p[1] - q[1]), inner, inner),
        st.builds(lambda p, q: (f"({p[0]}*{q[0]})", p[1] * q[1]), inner, inner),
        st.builds(lambda p, n: (f"({p[0]}^{n})", p[1] ** n), inner, st.integers(2, 3)),
    ),
    max_leaves=6,
)


@pytest.mark.slow
@settings(max_examples=80)
@given(polynomials, polynomials, polynomials, st.booleans())
def test_fractions_are_polynomial_exactly_when_sympy_says_so(p, q, r, planted):
    above = (f"{p[0]}*{r[0]}", p[1] * r[1]) if planted else p
    model = read(with_law(f"C + {q[0]} + {above[0]}/{r[0]}", k=2))
    below = sympy.expand(sympy.sympify(r[1]).subs(k, 2))
    if below == 0:
        assert kinds(model) == ["division-by-zero"]
        return
    expected = sympy.cancel(
        sympy.sympify(q[1] + above[1] / sympy.Symbol("r")).subs({k: 2, "r": below})
    )
    if len(sympy.Add.make_args(sympy.expand(sympy.denom(expected)))) > 1:
        assert kinds(model) == ["non-polynomial"]
    else:
        found = sum(n * sympy.sympify(y, {"C": 0}) for y, n in equation(model, "C").items())
        assert sympy.expand(found - expected) == 0
