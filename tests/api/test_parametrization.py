"""`formulas=True`: as text, JSON, LaTeX and SymPy."""

from fractions import Fraction
from pathlib import Path

import pytest
import sympy

from sbml_wrdef1 import UnsupportedError, steady_states

EDELSTEIN = Path(__file__).parents[2] / "models" / "edelstein.xml"
ROBUST = "A + B -> 2B; a*A*B\nB -> A; b*B\na = 2; b = 5; A = 4; B = 4"


def words(result):
    return " ".join(str(result).split())


def evaluated(parametrization, free):
    """Evaluate the JSON as its format describes: in order, with + - * / ^ and brackets."""
    values = {id: float(Fraction(n)) for id, n in parametrization["parameters"].items()} | free
    for name, formula in parametrization["formulas"]:
        values[name] = eval(formula.replace("^", "**"), {"__builtins__": {}}, values)
    rests = [eval(c.replace("^", "**"), {}, values) for c in parametrization["conditions"]]
    return values, rests


@pytest.mark.parametrize(
    "model",
    [
        EDELSTEIN,
        "x' = a/(1 + y^2) - c1*x; y' = ln(20)/(1 + x^2) - y; a = 3; c1 = 1; x = 1; y = 2",
        ", ".join(f"X{i} <-> X{j}" for i in range(4) for j in range(i))
        + "; X0 = 1; X1 = 0; X2 = 0; X3 = 0",
    ],
)
def test_the_json_gives_back_each_state_that_newtons_method_finds(model):
    found = steady_states(model, formulas=True).to_dict()
    formulas = found["parametrization"]
    states = [state["amounts"] for state in found["states"] if state["positive"]]
    assert states and formulas["formulas"]
    for amounts in states:
        values, rests = evaluated(formulas, {x: amounts[x] for x in formulas["free"]})
        assert {x: values[x] for x in amounts} == pytest.approx(amounts)
        assert rests == pytest.approx([0] * len(rests), abs=1e-9)


def test_a_robust_species_has_its_value():
    found = steady_states(ROBUST, formulas=True)
    assert found.parametrization.robust == {"A": 2.5}
    assert "A = b/a" in words(found) and "A = 2.5, whatever the totals" in words(found)
    assert "A = b/a" in found._repr_html_()


def test_sympy_has_the_names_put_in_unless_they_are_asked_for():
    model = ", ".join(f"X{i} <-> X{j}" for i in range(4) for j in range(i))
    found = steady_states(model, formulas=True).parametrization
    whole, named = found.to_sympy(), found.to_sympy(named=True)
    assert [str(x) for x in named] == list(found.formulas) and len(named) > len(whole) == 4
    known = {*found.free, *found.parameters}
    assert {str(s) for formula in whole.values() for s in formula.free_symbols} <= known
    # With equal rate constants, all four states are alike.
    same = {sympy.Symbol(id): 1 for id in found.parameters}
    assert {formula.subs(same) for formula in whole.values()} == {sympy.Symbol(found.free[0])}


def test_the_equation_that_remains_has_the_three_states_of_a_switch():
    model = "x' = 6 - 11*x + 6*x^2 - x*y; y' = x^2 - y; x = 1; y = 1"
    found = steady_states(model, formulas=True)
    [condition] = found.parametrization.conditions_to_sympy()
    assert sympy.solve(condition) == [1, 2, 3]
    assert "Equations that remain" in str(found)


def test_latex_goes_to_a_file(tmp_path):
    found = steady_states(ROBUST, formulas=tmp_path / "out.tex")
    assert (tmp_path / "out.tex").read_text() == found.parametrization.to_latex()
    assert r"A &= \frac{b}{a}" in found.parametrization.to_latex()


def test_without_the_option_or_with_an_obstacle_there_are_none(tmp_path):
    assert "parametrization" not in steady_states(ROBUST).to_dict()
    assert steady_states("x' = time - x", formulas=True).to_dict()["parametrization"] is None
    with pytest.raises(UnsupportedError, match="no formulas"):
        steady_states("x' = time - x", formulas=tmp_path / "out.tex")


def test_each_limit_is_named(monkeypatch):
    assert (
        "effort=" in words(steady_states(ROBUST, formulas=True, effort=1e-5)).split("Formulas")[1]
    )
    monkeypatch.setattr(
        "sbml_wrdef1.analysis.steady_states.formulas.consequences.MAX_FORMULA_SIZE", 1
    )
    found = steady_states(ROBUST, formulas=True)
    assert found.parametrization is None and "formulas are not given" in words(found)
