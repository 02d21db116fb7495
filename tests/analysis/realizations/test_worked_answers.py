"""Answers from the paper and from the literature on these networks."""

import re
from fractions import Fraction
from pathlib import Path

import pytest
import sympy

from sbml_wrdef1 import analyze, cone, realize

MODELS = Path(__file__).parents[3] / "models"


def mass_action(*reactions):
    """Antimony for ("A + B -> C", forward rate[, backward rate]) entries."""
    lines = []
    for reaction, *rates in reactions:
        sides = reaction.split("->")
        for (left, right), rate in zip([sides, sides[::-1]], rates, strict=False):
            factors = [f"{name}^{n or 1}" for n, name in re.findall(r"(\d*) ?([A-Z])", left)]
            lines.append(f"{left} => {right}; {'*'.join([str(rate), *factors])}")
    return "\n".join(lines) + "\n"


EDELSTEIN = [("A -> 2 A", 8.5, 1), ("A + B -> C", 1, 1), ("C -> B", 1, 0.2)]
HORN_JACKSON = ["3 X -> X + 2 Y", "X + 2 Y -> 3 Y", "3 Y -> 2 X + Y", "2 X + Y -> 3 X"]
SQUARE = [" -> X", "X -> X + Y", "X + Y -> Y", "Y -> "]
TRIANGLE = [("A + B -> C", 1, 2), ("C -> B", 3, 4), ("C -> A", 5, 6), ("A -> 2 A", 7, 8)]
SPARSE_SEVEN = [
    ("X + Y -> X + 2 Y", 1, 1.1),
    ("X + Y -> 2 Y", 1),
    ("X + 2 Y -> 2 X + 3 Y", 1, 1.1),
    ("X + 2 Y -> 2 Y", 0.1, 3),
    ("2 X + 3 Y -> 2 Y", 1),
]
SPARSE_FOUR = ["X -> Y", "Y -> X + Y", "Y -> 3 X + Y"] + [
    f"2 X + Y -> {product}" for product in ("X + 2 Y", "3 Y", "X + 3 Y")
]
AS_PRINTED = ["L + 2 R + P -> R + Q", "R + 2 L + P -> 3 L + Q", "P -> ", "Q -> "]


def unit_rates(reactions, rates=(1,)):
    return mass_action(*((reaction, *rates) for reaction in reactions))


@pytest.fixture(params=["direct", "paper"])
def method(request):
    if request.param == "paper":
        pytest.importorskip("cdd")
    return request.param


@pytest.mark.parametrize(
    ("model", "zero", "type", "flag", "extra"),
    [
        (mass_action(*EDELSTEIN), False, "II", 3, None),
        (mass_action(*EDELSTEIN, ("U -> V", 1, 1)), False, "II", 3, None),
        ("x' = x - x^2; y' = x^3 - x^3*y^2", True, "I", 2, {"x": 3, "y": 1}),
        ("x' = -x + x^2", False, None, 0, None),
        ("x' = x - x^2", True, None, 0, None),
        ("x' = 1 - x^2", True, "I", 1, {"x": 1}),
        ("x' = 1 + x - x^2", False, "I", 1, None),
        ("x' = 6 - 11*x + 6*x^2 - x^3", False, "II", 3, None),
        ("x' = 1 + x - x^2 - x^3", False, "II", 3, None),
        (unit_rates([" -> X + Y", "X -> Y"], (1, 1)), True, "I", 1, None),
        (unit_rates(SQUARE), False, "I", 1, None),
        (unit_rates(HORN_JACKSON), False, "II", 3, None),
        (mass_action(*TRIANGLE), False, "I", 1, None),
        (unit_rates(["X -> 2 X", "X + Y -> 2 Y", "Y -> "]), False, None, 0, None),
        (mass_action(("E + S -> C", 1, 1), ("C -> E + P", 1)), False, None, 0, None),
        (mass_action(*SPARSE_SEVEN), False, "I", 1, None),
        (unit_rates(SPARSE_FOUR), False, None, 0, None),
        (unit_rates(AS_PRINTED, (1, 1)), True, None, 0, None),
    ],
)
def test_verdicts(model, zero, type, flag, extra, method):
    report = analyze(model, method=method)
    one = report.deficiency_one
    assert report.deficiency_zero.exists is zero
    assert (one.exists, one.type, one.flag) == (type is not None, type, flag)
    assert (one.realization.extra_complex if one else None) == extra


def table_of_models():
    rows = re.findall(
        r"^\| `(.+?)` \|.+?\| (yes|no) \| (.+?) \| (\d) \|",
        (MODELS / "README.md").read_text(),
        re.M,
    )
    assert {name for name, *_ in rows} == {path.name for path in MODELS.glob("*.xml")}
    return rows


@pytest.mark.slow
@pytest.mark.parametrize(("name", "zero", "one", "flag"), table_of_models())
def test_the_table_of_models(name, zero, one, flag, method):
    report = analyze(MODELS / name, method=method)
    assert report.deficiency_zero.exists is (zero == "yes")
    assert report.deficiency_one.type == (None if one == "no" else one.removeprefix("Type "))
    assert report.deficiency_one.flag == int(flag)


def test_all_lists_both_ways(method):
    verdict = analyze("x' = 1 + x - x^2 - x^3", all=True, method=method).deficiency_one
    found = {
        frozenset(frozenset(y.get("x", 0) for y in members) for members in r.linkage_classes)
        for r in verdict.realizations
    }
    assert len(verdict.realizations) == 2
    assert found == {
        frozenset({frozenset({0, 2}), frozenset({1, 3})}),
        frozenset({frozenset({0, 3}), frozenset({1, 2})}),
    }


def test_the_network_as_written_is_preferred_to_a_sparser_one():
    assert len(realize(mass_action(*SPARSE_SEVEN)).reactions) == 8


def test_otherwise_few_reactions_are_preferred():
    # Three complexes need three reactions to be strongly connected.
    assert len(realize("x' = 1 + x - x^2").reactions) == 3


def test_a_needless_extra_complex_does_not_change_the_flag():
    # 0 <-> 2X + 2Y and 2X <-> 2Y merge on the monomials, though X + Y would also do.
    through_the_middle = [" -> 2 X + 2 Y", "2 X -> X + Y", "X + Y -> 2 Y"]
    realization = realize(unit_rates(through_the_middle, (1, 1)))
    assert (realization.flag, realization.extra_complex) == (1, None)


@pytest.mark.parametrize(
    ("model", "extra"),
    [
        ("x' = 1 - x^1000", True),
        ("x' = 1 - x^2.5", True),
        ("x' = 1 - x^0.5", False),
        ("x' = x^-3 - x^-1", False),  # x^-2 is no complex.
        ("x' = 3 - 3*x^3*y^2; y' = 2 - 2*x^3*y^2", False),  # 3 and 2 have no common factor.
    ],
)
def test_an_extra_complex_is_a_whole_point_of_a_simplex(model, extra):
    report = analyze(model)
    assert (report.deficiency_zero.exists, report.deficiency_one.exists) == (True, extra)


def test_a_limit_met_after_a_find_does_not_undo_it(monkeypatch):
    monkeypatch.setattr("sbml_wrdef1.analysis.realizations.extra_complex.MAX_STEPS", 40)
    verdict = analyze("x' = 1 - x^1000", all=True).to_dict()["deficiency_one"]
    assert (verdict["exists"], verdict["all_complete"]) == (True, False)
    monkeypatch.setattr("sbml_wrdef1.analysis.realizations.extra_complex.MAX_STEPS", 2)
    assert analyze("x' = 1 - x^1000").deficiency_one.exists is None


def test_edelsteins_realization_has_its_three_steady_states():
    a, b, c = sympy.symbols("A B C")
    rates = realize(MODELS / "edelstein.xml").to_sympy(numeric=True)
    states = sympy.solve([rates[a], rates[b], b + c - 30], [a, b, c], dict=True)
    positive = sorted(float(state[a]) for state in states if state[a] > 0)
    assert positive == pytest.approx([1, 1.6388, 3.6612], abs=1e-4)


def test_the_papers_cone():
    pytest.importorskip("cdd")
    y = [[0, 1, 2, 0, 1], [0, 1, 0, 3, 3]]
    w = [[1, 1, -2, 1, -1], [1, -1, 0, 0, 0]]
    result = cone((y, w, ["x", "y"]))
    assert result.monomials == ("1", "x*y", "x^2", "y^3", "x*y^3")
    assert {ray.vector: ray.kind for ray in result.rays} == {
        (1, 1, 1, 0, 0): "cyclic",
        (0, 0, 0, 1, 1): "cyclic",
        (1, 1, 0, 0, 2): "stoichiometric",
        (0, 0, 1, 2, 0): "stoichiometric",
    }


def test_edelstein_has_four_rays_and_a_no_has_unlabelled_ones():
    pytest.importorskip("cdd")
    kinds = sorted(ray.kind for ray in cone(MODELS / "edelstein.xml").rays)
    assert kinds == ["cyclic", "cyclic", "stoichiometric", "stoichiometric"]
    assert [(ray.vector, ray.kind) for ray in cone("x' = -x + x^2").rays] == [((1, 1), None)]


def test_rates_are_exact():
    rates = {
        str(r): r.rate for r in realize("x' = 0.1 - 0.3*x^3", kind="deficiency-zero").reactions
    }
    assert rates == {"0 -> 3 x": Fraction(1, 30), "3 x -> 0": Fraction(1, 10)}
