"""Answers from the literature and by hand, through the public function."""

import math
from fractions import Fraction
from pathlib import Path

import pytest

from sbml_wrdef1 import analyze, steady_states

MODELS = Path(__file__).parents[3] / "models"

TYPE_II_WITH_THREE = """
2 A + B => 3 A; A^2*B
3 A => 2 A + B; A^3
A => ; 22*A
=> A; 12
B => ; 22*B
=> B; 252
A = 1; B = 1
"""
ENVZ_OMPR = [
    "XD <-> X <-> XT -> Xp",
    "Xp + Y <-> XpY -> X + Yp",
    "XD + Yp <-> XDYp -> XD + Y",
]
ONE_SITE = ["S + E <-> C -> P + E", "P + F <-> D -> S + F"]
TWO_SITES = [*ONE_SITE, "P + E <-> C2 -> Q + E", "Q + F <-> D2 -> P + F"]


def bounds(result):
    return result.count.at_least, result.count.at_most


def column(result, id, unit="amounts"):
    """The positive states as (value of one variable, stable), in order."""
    found = sorted((getattr(s, unit)[id], s.stable) for s in result.states if s.positive)
    return [value for value, _ in found], [stable for _, stable in found]


def biomodel(data, number):
    return data / "biomodels" / f"BIOMD{number:010}.xml"


def test_edelstein_is_a_switch():
    result = steady_states(MODELS / "edelstein.xml")
    assert bounds(result) == (3, 3)
    assert column(result, "A") == (
        pytest.approx([1, 1.6388, 3.6612], abs=1e-4),
        [True, False, True],
    )
    [law] = result.conservation_laws
    assert (law.weights, law.total) == ({"B": 1, "C": 1}, 30)
    assert (result.capacity.answer, result.capacity.witness.values) == ("several", {})


def test_a_type_ii_network_with_three_states():
    result = steady_states(TYPE_II_WITH_THREE)
    assert bounds(result) == (3, 3)
    assert column(result, "A")[0] == pytest.approx([1, 2, 3])
    assert column(result, "B")[0] == pytest.approx([9, 10, 11])


@pytest.mark.parametrize(
    ("network", "capacity", "robust"),
    [
        (["A + B <-> 2 A", "A <-> 0", "B <-> 0"], "at-most-one", ()),
        (["A + B -> 2 B", "B -> A"], "at-most-one", ("A",)),
        (ENVZ_OMPR, "at-most-one", ("Yp",)),
        (ONE_SITE, "at-most-one", ()),
        (TWO_SITES, "several", ()),
    ],
)
def test_the_capacity_of_textbook_networks(network, capacity, robust):
    result = steady_states(network)
    assert (result.capacity.answer, result.robust) == (capacity, robust)


def test_a_robust_species_is_at_the_ratio_of_the_rate_constants():
    for total in 5, 50:
        text = f"A + B => 2 B; k1*A*B\nB => A; k2*B\nk1 = 2; k2 = 3; A = {total}; B = 1"
        assert column(steady_states(text), "A")[0] == pytest.approx([3 / 2])


def test_the_stability_of_lotka_volterra_is_not_decided():
    result = steady_states(MODELS / "lotka-volterra.xml")
    assert (bounds(result), result.capacity.answer) == ((1, 1), "at-most-one")
    assert result.states[0].stable is None


@pytest.mark.parametrize(
    ("number", "expected"), [(26, [37.1013, 234.974, 367.570]), (27, [49.4175, 277.260, 481.948])]
)
def test_the_mapk_switches_of_markevich(data, number, expected):
    result = steady_states(biomodel(data, number))
    assert (bounds(result), result.capacity.answer) == ((3, 3), "several")
    assert column(result, "Mpp") == (pytest.approx(expected, rel=1e-5), [True, False, True])


def test_model_26_has_one_state_below_its_fold(data):
    assert bounds(steady_states(biomodel(data, 26), values={"M": "409.25"})) == (1, 1)
    assert bounds(steady_states(biomodel(data, 26), values={"M": "409.26"})) == (3, 3)


@pytest.mark.parametrize(("number", "stable"), [(10, False), (21, False), (38, True)])
def test_biomodels_with_one_state(data, number, stable):
    result = steady_states(biomodel(data, number))
    assert (bounds(result), result.capacity.answer) == ((1, 1), "at-most-one")
    assert result.states[0].stable is stable


def test_five_roots_are_five_states():
    result = steady_states("x' = (1 - x)*(2 - x)*(3 - x)*(4 - x)*(5 - x); x = 0")
    assert bounds(result) == (5, 5)
    assert column(result, "x") == (pytest.approx([1, 2, 3, 4, 5]), [True, False] * 2 + [True])


def test_a_saturated_drain_has_no_state_and_other_values_give_one():
    text = "x' = k - V*x/(K + x); k = 2; V = 1; K = 1; x = 1"
    result = steady_states(text)
    assert (bounds(result), result.capacity.answer) == ((0, 0), "at-most-one")
    assert column(steady_states(text, values={"V": 3}), "x")[0] == pytest.approx([2])


def test_a_product_that_accumulates_is_left_out_and_named():
    result = steady_states("=> S; 2\nS => P; S\nS = 0; P = 0")
    assert (result.variables, result.left_out, bounds(result)) == (("S",), ("P",), (1, 1))
    assert "P, which no rate reads and which keeps growing" in " ".join(str(result).split())


def test_a_law_with_exp_gets_all_its_states():
    result = steady_states("x' = sin(x) + 2 - exp(x/10); x = 1")
    # Beyond 10·ln 3, which is less than 11, the loss exceeds the greatest gain.
    grid = [i / 1000 for i in range(11_001)]
    rises = [math.sin(x) + 2 > math.exp(x / 10) for x in grid]
    roots = [grid[i] for i in range(1, len(grid)) if rises[i] != rises[i - 1]]
    assert bounds(result) == (len(roots), len(roots)) == (3, 3)
    assert [s.amounts["x"] for s in result.states if s.positive] == pytest.approx(roots, abs=1e-3)
    for state in result.states:
        x = state.amounts["x"]
        assert math.sin(x) + 2 == pytest.approx(math.exp(x / 10))


def test_a_class_without_a_positive_point_has_no_positive_state():
    result = steady_states("A + B -> C; 2*A*B - C\nA = 1; B = 0; C = 0")
    assert (bounds(result), result.capacity.answer) == ((0, 0), "at-most-one")


def test_two_stable_states_with_zeros_are_a_switch_though_at_most_one_is_positive():
    """Two species that exclude each other."""
    result = steady_states("x' = x*(1 - x - 2*y); y' = y*(1 - y - 2*x); x = 1; y = 0.5")
    assert column(result, "x") == (pytest.approx([1 / 3]), [False])
    assert "cannot be a switch" not in str(result)
    assert any(s.stable and s.amounts == {"x": 1, "y": 0} for s in result.states)


def test_a_bound_at_made_up_values_is_not_the_models():
    result = steady_states("x' = a - b*x + c*x")
    assert (result.count.at_most, result.capacity.answer) in ((1, "at-most-one"), (None, None))


def test_a_witness_is_a_set_of_values():
    low = {"B": Fraction(1), "C": Fraction(1)}
    result = steady_states(MODELS / "edelstein.xml", values=low)
    assert (bounds(result), result.capacity.answer) == ((1, 1), "several")
    there = steady_states(MODELS / "edelstein.xml", values=low | result.capacity.witness.values)
    assert there.count.at_least >= 2


def test_analyze_has_the_same_answer():
    report = analyze(MODELS / "edelstein.xml")
    alone = steady_states(MODELS / "edelstein.xml").to_dict()
    for key in "count", "capacity", "conservation_laws", "variables":
        assert report.to_dict()["steady_state_analysis"][key] == alone[key]
    assert analyze(MODELS / "edelstein.xml", steady_states=False).steady_state_analysis is None


def test_a_count_that_ends_in_two_unknowns_is_finished(data):
    result = steady_states(biomodel(data, 210), capacity=False)
    assert result.count.at_most == len(result.states) == result.count.at_least
