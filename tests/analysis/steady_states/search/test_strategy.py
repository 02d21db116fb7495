"""The steady states that the search finds and proves, against answers worked out elsewhere."""

import csv
import math
import os
import pickle
import random
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

from tests.analysis.steady_states.state_models import cascade, chain, search

MODELS = Path(__file__).parents[4] / "models"


def summary(found, name):
    return [(pytest.approx(s.amounts[name], rel=1e-12, abs=0), s.stable) for s in found.proved]


def end_of(found):
    [state] = [s for s in (*found.proved, *found.unproved) if s.reached]
    return state


def test_edelstein_has_three_states_and_the_middle_one_is_unstable():
    found = search(MODELS / "edelstein.xml")
    positive = [(round(s.amounts["A"], 4), s.stable) for s in found.proved if s.positive]
    assert positive == [(1, True), (1.6388, False), (3.6612, True)]
    assert end_of(found).amounts["A"] == pytest.approx(3.6612, abs=1e-4)
    for a, b in combinations(found.proved, 2):
        assert a.box["A"][1] < b.box["A"][0] or b.box["A"][1] < a.box["A"][0]
    assert pickle.loads(pickle.dumps(found)) == found == search(MODELS / "edelstein.xml")


def test_each_box_holds_its_whole_numbers():
    text = "2A + B -> 3A; A^2*B - A^3; A -> ; 22*A - 12; B -> ; 22*B - 252; A = 1; B = 1"
    states = search(text).proved
    assert [tuple(s.amounts.values()) for s in states] == [(1, 11), (2, 10), (3, 9)]
    for state in states:
        assert all(low <= int(state.amounts[x]) <= high for x, (low, high) in state.box.items())


def test_the_centre_of_lotka_and_volterra_is_proved_and_its_stability_left_open():
    found = search("x' = x - x*y; y' = x*y - 2*y; x = 1; y = 2")
    assert summary(found, "x") == [(2, None), (0, False)]
    assert not any(state.reached for state in found.proved)


@pytest.mark.parametrize(("b", "stable"), [(1.5, True), (3, False)])
def test_the_brusselator_spirals_out_beyond_its_hopf_point(b, stable):
    [state] = search(f"x' = 1 - {b + 1}*x + x^2*y; y' = {b}*x - x^2*y; x = 2; y = 1").proved
    assert (state.stable, state.spirals_out, state.reached) == (stable, not stable, stable)


@pytest.mark.parametrize(("infected", "end"), [(1, 60), (1e-9, 60), (0, 0)])
def test_an_epidemic_ends_free_of_disease_only_if_it_starts_so(infected, end):
    found = search(f"S + I => 2I; S*I/40; I => S; I; S = 100 - {infected}; I = {infected}")
    assert summary(found, "I") == [(60, True), (0, False)]
    assert [state.positive for state in found.proved] == [True, False]
    assert end_of(found).amounts["I"] == end


@pytest.mark.parametrize(("start", "end"), [(2.00001, 3), (1.99999, 1), (2, 2)])
def test_a_run_that_starts_beside_an_unstable_state_leaves_it(start, end):
    found = search(f"x' = -(x - 1)*(x - 2)*(x - 3); x = {start}")
    assert end_of(found).amounts["x"] == end


def test_a_run_ends_with_zeros_where_there_is_no_positive_state():
    found = search("S + E -> C; S*E - C; C => P + E; C; S = 5; E = 2; C = 0; P = 0", at_most=0)
    assert end_of(found).amounts == {"S": 0, "E": 2, "C": 0}
    assert end_of(found).stable


def test_a_run_follows_a_species_that_nearly_dies_out_and_comes_back():
    found = search("x' = 0.02*(2 - x); y' = y*(x - 1 - y); x = 0; y = 1e-3", 1_000_000)
    assert end_of(found).amounts == {"x": 2, "y": 1}


def test_integration_finds_a_state_where_the_rates_are_flat_for_newtons_method():
    text = "x' = piecewise(1, x < 1000, 1001 - x, x < 1002, -1); x = 1"
    assert summary(search(text, simulate=False), "x") == [(1001, True)]


def test_a_weakly_damped_oscillation_ends():
    found = search("x' = y - 2; y' = 2 - x + (2 - y)/50; x = 1; y = 2", 1_000_000)
    assert end_of(found).amounts == {"x": 2, "y": 2}


@pytest.mark.slow
def test_a_large_model_of_nested_rules_is_solved_block_by_block():
    rules = [f"r{i} := (r{i - 1} + x{i})/(1 + r{i - 1} + x{i})" for i in range(1, 161)]
    rates = [f"x{i}' = 1 + r{i} - 2*x{i}; x{i} = 1" for i in range(1, 161)]
    [state] = search("\n".join(["r0 = 0", *rules, *rates]), at_most=1).proved
    assert state.amounts["x1"] == pytest.approx(0.5**0.5)


def test_a_very_slow_drift_is_followed_to_its_end():
    found = search("x' = 1 - x; y' = 1e-15*(x - y)*y; x = 2; y = 3")
    assert end_of(found).amounts == {"x": 1, "y": 1}


def test_a_state_that_is_approached_slowly_is_proved_without_stability():
    assert summary(search("2A => ; A^2; A = 1"), "A") == [(0, None)]


@pytest.mark.parametrize(
    "text",
    [
        "S + I => 2I; S*I/40; I => ; I; S = 99; I = 1",
        "x' = y - x; y' = (x - y)*(1 + y); x = 1; y = 2",
    ],
)
def test_a_line_of_states_is_reported_unproved(text):
    found = search(text)
    assert not found.proved
    assert [(state.isolated, state.reached) for state in found.unproved] == [(False, True)]


def test_nothing_is_reported_where_the_rates_only_tend_to_cancel():
    found = search("x' = 1 - x/(1 + x); x = 1")
    assert not found.proved
    assert not found.unproved


@pytest.mark.parametrize(
    ("rate", "states"),
    [
        ("exp(-x) - x", [(0.5671432904097838, True)]),
        ("1 - ln(x)", [(math.e, True)]),
        ("2 - x^1.5", [(2 ** (2 / 3), True)]),
        ("8 - 2^x", [(3, True)]),
        ("1 - log(10, x)", [(10, True)]),
        ("tanh(x) - 0.5", [(math.atanh(0.5), False)]),
        ("1 - abs(x - 3)", [(2, False), (4, True)]),
        ("min(2*x, 3) - max(x, 1)", [(0.5, False), (3, True)]),
        ("piecewise(1 - x, x < 2, 5 - x)", [(1, True), (5, True)]),
        ("piecewise(ln(x - 3), x > 3, 1 - x)", [(1, True), (4, False)]),
        ("-2 - x", [(-2, True)]),
        ("0.3254*x - x^3", [(0.3254**0.5, True), (0, False)]),
        ("1 - x + x^2/INF", [(1, True)]),
        ("1 - x + 0*time", [(1, True)]),
    ],
)
def test_laws_that_are_not_rational(rate, states):
    found = search(f"x' = {rate}; x = 1.3")
    assert summary(found, "x") == states
    assert not found.unproved


def test_a_zero_that_no_face_explains_is_shown_exactly():
    found = search("x' = y - 0.1 - x; y' = 0.1 - y; x = 1; y = 1")
    [state] = found.proved
    assert state.reached
    assert (state.box["x"], state.positive, state.stable) == ((0, 0), False, True)


def test_a_state_beyond_a_pole_is_set_apart():
    found = search("x' = (1 - x)/(1.1 - x) - x/2; x = 0.1")
    low, high = sorted(np.roots([1, -3.1, 2]))
    assert summary(found, "x") == [(low, True)]
    assert all(state.amounts["x"] == pytest.approx(high) for state in found.beyond_poles)
    guessed = search("x' = (1 - x)/(1.1 - x) - x/2; x = 0.1", guesses=[{"x": 2.2}])
    assert [state.amounts["x"] for state in guessed.beyond_poles] == [pytest.approx(high)]


def test_a_divisor_whose_numerator_vanishes_with_it_is_no_pole():
    text = "x' = 3 - (x - 2)/(1 - exp(2 - x)); x = 1"
    assert len(search(text, guesses=[{"x": 5}], only_guesses=True).proved) == 1


def test_totals_may_be_irrational_and_concentrations_are_given():
    text = "compartment V = 3; species A in V, B in V; A -> B; A - 2*B; A = sqrt(2); B = 0"
    [state] = search(text).proved
    assert state.amounts["B"] == pytest.approx(2**0.5, rel=1e-15)
    assert state.concentrations["B"] == pytest.approx(2**0.5 / 3, rel=1e-15)
    assert Fraction(state.box["B"][0]) ** 2 < 2 < Fraction(state.box["B"][1]) ** 2


def test_a_zero_switches_off_a_rate_that_reads_a_variable_left_out():
    text = "y' = 1; x' = 1 - x + w*y/(1 + y); w = 0; x = 0; y = 0"
    assert summary(search(text), "x") == [(1, True)]


def test_an_unknown_total_leaves_no_class_to_search():
    assert not search("A -> B; A - B; A = 1").proved


@pytest.mark.parametrize(
    "text",
    [
        "x' = 1 - x - (y - z)/2; y' = x - y; z' = y - z; x = 0; y = 0; z = 0",
        "x' = -3*x + y + 2; y' = -3*x + z + 2; z' = 1 - x; x = 0; y = 0; z = 0",
        "x' = 1e15*(y - x); y' = 1e15*(x - y) + 1e-15*(1 - y); x = 3; y = 2",
    ],
)
def test_stability_with_repeated_or_far_apart_eigenvalues(text):
    found = search(text, guesses=[dict.fromkeys("xyz", 1.0)])
    assert summary(found, "x") == [(1, True)]


@pytest.mark.parametrize("seed", range(9))
def test_planted_states_are_found_whatever_the_names_order_and_units(seed):
    rng = random.Random(seed)
    roots = sorted(rng.sample([0.02, 0.1, 0.5, 1, 3, 4, 20, 150], 3))
    names = rng.sample(["a", "b", "c", "d", "e"], 3)
    units = [10.0 ** rng.randint(-20, 20) if seed % 3 else 1.0 for _ in names]
    x, y, z = (f"({name}/{unit})" for name, unit in zip(names, units, strict=True))
    rates = [f"-({x} - {roots[0]})*({x} - {roots[1]})*({x} - {roots[2]})", f"{x}^2 - {y}"]
    rates.append(f"{y}/(1 + {y}) - {z}")
    lines = [
        f"{n}' = {u}*({r}); {n} = {2 * u}" for n, u, r in zip(names, units, rates, strict=True)
    ]
    rng.shuffle(lines)
    found = search("\n".join(lines), at_most=3)
    states = sorted((s.amounts[names[1]] / units[1], s.stable) for s in found.proved)
    assert states == [(pytest.approx(r * r, rel=1e-12), r != roots[1]) for r in roots]
    end = roots[2] if roots[1] < 2 else roots[0]
    assert end_of(found).amounts[names[0]] / units[0] == pytest.approx(end)


def test_a_long_chain_and_a_long_cascade():
    [state] = search(chain(50), 4_000_000, at_most=1).proved
    x = state.amounts
    # Neighbouring steps balance: each C is 1.1 times its D.
    assert x["C30"] / x["D30"] == pytest.approx(1.1, rel=1e-13)
    assert (state.positive, state.stable) == (True, True)
    [state] = search(cascade(80), 800_000, at_most=1).proved
    assert state.amounts["A80"] == pytest.approx(0.5, rel=1e-9)
    assert state.stable


@pytest.mark.parametrize("steps", [0, 500, 3_000, 20_000, 30_000])
def test_a_small_effort_gives_part_of_the_answer(steps):
    whole = {round(s.amounts["A"], 6) for s in search(MODELS / "edelstein.xml", 200_000).proved}
    assert {
        round(s.amounts["A"], 6) for s in search(MODELS / "edelstein.xml", steps).proved
    } <= whole


@pytest.mark.parametrize(
    ("number", "name", "expected"),
    [
        (26, "Mpp", [(37.1013, True), (234.974, False), (367.570, True)]),
        (27, "Mpp", [(49.4175, True), (277.260, False), (481.948, True)]),
    ],
)
def test_the_bistable_mapk_models(data, number, name, expected):
    found = search(data / "biomodels" / f"BIOMD{number:010}.xml", 250_000)
    states = sorted((s.amounts[name], s.stable) for s in found.proved)
    assert states == [(pytest.approx(x, rel=3e-6), stable) for x, stable in expected]


@pytest.mark.parametrize(("number", "stable"), [(3, False), (10, False), (21, False), (38, True)])
def test_models_with_one_state(data, number, stable):
    [state] = search(data / "biomodels" / f"BIOMD{number:010}.xml", 400_000).proved
    assert (state.positive, state.stable, state.spirals_out) == (True, stable, not stable)


def test_a_sample_of_biomodels_has_the_states_of_an_independent_program(data):
    with Path(os.environ["SBML_WRDEF1_DATA"], "steady-states.csv").open() as table:
        rows = [r for r in csv.DictReader(table) if r["at_least"] and int(r["variables"]) < 20]
    for row in rows[::30]:
        found = search(data / "biomodels" / row["file"], 400_000)
        count = sum(state.positive for state in found.proved)
        assert int(row["at_least"]) <= count <= float(row["at_most"] or "inf"), row["file"]
