"""What the public functions take, and what their results turn into."""

import math
import pickle
from fractions import Fraction
from pathlib import Path

import libsbml
import networkx
import pytest
import sympy

import sbml_wrdef1
from sbml_wrdef1 import InputError, UnsupportedError, analyze, cone, matrices, realize, verify

MODELS = Path(__file__).parents[2] / "models"
SCHLOEGL = MODELS / "schloegl.xml"
X = sympy.Symbol("X")
CUBIC = 6 - 11 * X + 6 * X**2 - X**3


@pytest.mark.parametrize(
    "model",
    [
        SCHLOEGL,
        str(SCHLOEGL),
        SCHLOEGL.read_text(),
        libsbml.readSBML(str(SCHLOEGL)),
        {X: CUBIC},
        ([[0, 1, 2, 3]], [[6, -11, 6, -1]], ["X"]),
        {"variables": ["X"], "Y": [["0", "1", "2", "3"]], "W": [["6", "-11", "6", "-1"]]},
        matrices(SCHLOEGL),
    ],
    ids=lambda model: type(model).__name__,
)
def test_every_form_of_a_model(model):
    realization = realize(model)
    assert realization.type == "II"
    assert realization.to_sympy(numeric=True) == {X: CUBIC}
    assert verify(realization.to_sbml(), SCHLOEGL)
    assert verify(realization, SCHLOEGL)


def test_networkx_and_pandas():
    realization = realize(MODELS / "edelstein.xml")
    graph = realization.to_networkx()
    assert sorted(map(sorted, networkx.strongly_connected_components(graph))) == [
        ["2 A", "A"],
        ["A + B", "B", "C"],
    ]
    assert graph.edges["A", "2 A"] == {"rate": Fraction(17, 2), "linkage_class": 1}
    table = realization.to_pandas().set_index(["reactant", "product"])
    assert list(table.loc["B", "C"]) == [2, Fraction(1, 5), sympy.Symbol("k6")]
    as_written = analyze(MODELS / "lotka-volterra.xml").network.to_pandas()
    assert list(as_written.columns) == ["linkage_class", "reactant", "product"]


def test_matrices_convert():
    found = matrices(SCHLOEGL)
    assert found.to_sympy() == (sympy.Matrix([[0, 1, 2, 3]]), sympy.Matrix([[6, -11, 6, -1]]))
    assert found.to_pandas()[1].loc["X", "X^2"] == 6


def test_ids_that_sympy_knows_are_plain_symbols():
    lam, s = sympy.Symbol("lambda"), sympy.Symbol("S")
    found = realize(
        {s: lam - sympy.Symbol("I") * s}, kind="deficiency-zero", values={lam: 1, "I": 2}
    )
    assert found.to_sympy() == {s: lam - sympy.Symbol("I") * s}


def test_results_show_in_a_notebook_and_can_be_pickled():
    report = analyze(SCHLOEGL)
    for result in report, report.deficiency_one.realization:
        assert "Type II" in repr(result)
        assert "Type II" in result._repr_html_()
        assert str(pickle.loads(pickle.dumps(result))) == str(result)
    assert "<table" in matrices(SCHLOEGL)._repr_html_()


def test_an_undecided_verdict_is_not_false():
    model = "x' = exp(-x)"
    with pytest.raises(TypeError, match="not decided"):
        bool(analyze(model).deficiency_one)
    with pytest.raises(UnsupportedError):
        verify(model, "x' = 1/exp(x)")


def test_every_public_name_is_there_and_documented():
    manual = (MODELS.parent / "docs" / "api.md").read_text()
    for name in set(sbml_wrdef1.__all__) - {"__version__"}:
        assert getattr(sbml_wrdef1, name).__name__ == name
        assert name in manual


def test_wrong_arguments_are_named():
    with pytest.raises(InputError, match="use scan"):
        analyze([SCHLOEGL, SCHLOEGL])
    with pytest.raises(InputError, match="inf is no limit"):
        analyze(SCHLOEGL, time_limit=None)
    with pytest.raises(TypeError, match="ignore_event'"):
        analyze(SCHLOEGL, ignore_event=True)
    with pytest.raises(InputError, match="direct, paper"):
        analyze(SCHLOEGL, method="fast")
    with pytest.raises(InputError, match="deficiency-one"):
        realize(SCHLOEGL, kind="best")


def test_without_the_extra_the_message_says_how_to_install_it(monkeypatch):
    monkeypatch.setattr("sbml_wrdef1.analysis.realizations.cone.find_spec", lambda name: None)
    for call in lambda: cone(SCHLOEGL), lambda: analyze(SCHLOEGL, method="paper"):
        with pytest.raises(InputError, match="pip install pycddlib"):
            call()


def test_verify_is_exact_unless_told_otherwise():
    a, b = "x' = 1/3 - x", "x' = 0.333333333333333 - x"
    (difference,) = verify(a, b).differences
    assert (difference.variable, difference.monomial, difference.a) == ("x", "1", Fraction(1, 3))
    assert verify(a, b, tolerance=1e-12)
    assert not verify(a, "x' = 0.3333 - x", tolerance=1e-12)
    assert not verify(a, "x' = 1/3 - x + 1e-30*x^2", tolerance=1e-12)


def test_initial_values_are_mentioned_and_change_nothing():
    comparison = verify("x' = -x; x = 1", "x' = -x; x = 2")
    assert comparison.equivalent
    assert comparison.notes == ("The initial values differ, or are given differently: x.",)
    assert verify("x' = -x; x = 1", "x' = -x; x = 1").notes == ()


def test_realize_gives_the_answer_of_steady_states_where_the_theorem_has_none():
    """Edelstein's network has three positive steady states at the values of our file."""
    found = realize(MODELS / "edelstein.xml")
    for said in " ".join(str(found).split()), found._repr_html_():
        assert "exactly three positive steady states" in said
    assert "not decided" not in str(found) + found.to_sbml()


def test_a_run_and_a_comparison_are_tables_too():
    run = sbml_wrdef1.long_run("x' = 1 - x; x = 3").to_pandas()
    assert list(run) == ["time", "x"]
    assert list(run.x) == pytest.approx([1 + 2 * math.exp(-t) for t in run.time], rel=1e-4)
    differences = sbml_wrdef1.verify("x' = -x", "x' = -2*x").to_pandas()
    assert differences.values.tolist() == [["x", "x", -1, -2]]
    assert sbml_wrdef1.verify("x' = -x", "x' = -x").to_pandas().empty
