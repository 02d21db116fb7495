"""Steady states with zeros, whether their list is complete, and switches that have one."""

from fractions import Fraction
from itertools import combinations, product
from math import prod
from random import Random

import numpy as np
import pytest
from pytest import approx

from sbml_wrdef1 import steady_states
from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.steady_states.boundary.faces import steady_faces
from sbml_wrdef1.analysis.structure.conservation import compatibility_class
from tests.analysis.steady_states.state_models import kinetics_of


def points(states):
    return sorted(tuple(round(n, 5) for n in state.amounts.values()) for state in states)


def logistic(count):
    return "\n".join(f"x{i}' = x{i}*({i} - x{i}); x{i} = 0.5" for i in range(1, count + 1))


def test_six_logistic_species_have_64_states():
    result = steady_states(logistic(6), capacity=False)
    assert points(result.states) == sorted(product(*[(0, i) for i in range(1, 7)]))
    assert result.complete and sum(state.stable for state in result.states) == 1


def test_a_list_that_is_cut_short_says_so():
    result = steady_states(logistic(12), capacity=False)
    assert not result.complete and not result.to_dict()["with_zeros"]["has_all_faces"]
    assert "There may be more steady states with zeros" in " ".join(str(result).split())


@pytest.mark.parametrize("seed", range(10))
def test_lotka_volterra_has_the_positive_solutions_of_its_linear_subsystems(seed):
    rng = Random(seed)
    a = np.array([[rng.randint(-30, 97) for _ in range(3)] for _ in range(3)])
    r = np.array([rng.randint(-20, 97) for _ in range(3)])
    terms = [" ".join(f"{-a[i, j]:+}*x{j}" for j in range(3)) for i in range(3)]
    model = "\n".join(f"x{i}' = x{i}*({r[i]} {terms[i]}); x{i} = 1" for i in range(3))
    expected = [(0, 0, 0)]
    for present in (list(c) for size in (1, 2, 3) for c in combinations(range(3), size)):
        x = np.zeros(3)
        x[present] = np.linalg.solve(a[np.ix_(present, present)], r[present])
        expected += [tuple(x.round(5))] * bool((x[present] > 0).all())
    result = steady_states(model, capacity=False)
    assert points(result.states) == sorted(expected) and result.complete


@pytest.mark.parametrize("seed", range(30))
def test_the_face_of_a_planted_state_is_listed(seed):
    """Each equation gets a constant that makes the point steady, so zeros need be no siphon."""
    rng, names = Random(seed), "wxyz"
    point = dict(zip(names, rng.sample([0, 0, 0, 1, 2, 3], 4), strict=True))
    lines = []
    for x in names:
        terms = [(rng.choice([-2, -1, 1, 3]), rng.sample(names, rng.randint(1, 2))) for _ in "ab"]
        terms.append((-5, [x]))
        excess = sum(n * prod(point[y] for y in ys) for n, ys in terms)
        law = " ".join(f"{n:+}*{'*'.join(ys)}" for n, ys in terms)
        lines.append(f"{x}' = {-excess} {law}; {x} = {point[x]}")
    kinetics = kinetics_of("\n".join(lines))
    zeros = tuple(x for x in kinetics.variables if not point[x])
    assert not zeros or zeros in steady_faces(kinetics, compatibility_class(kinetics), Effort())


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        ("x' = y - 1 - x; y' = 1 - y; x = 2; y = 2", [(0, 1)]),
        ("S + E <-> C -> P + E, P -> S\nS = 2; E = 0; C = 0; P = 1", None),
        ("x' = x*ln(100/x) - x*y; y' = x*y - y; x = 5; y = 1", [(1, 4.60517), (100, 0)]),
        ("x' = x*(1 - x) - x*y/(2 + x); y' = -y; x = 1; y = 1", [(0, 0), (1, 0)]),
    ],
)
def test_zeros_by_chance_in_an_empty_pool_and_under_other_laws(model, expected):
    result = steady_states(model, capacity=False)
    if expected is None:
        assert [s.amounts for s in result.states] == [{"S": 3, "E": 0, "C": 0, "P": 0}]
    else:
        assert points(result.states) == expected
    assert result._found.boundary.faces


def test_a_line_of_states_with_zeros_is_never_called_complete():
    result = steady_states("S + I => 2 I; S*I\nI => ; I\nS = 3; I = 1")
    assert not result.complete and ["I"] in result.to_dict()["with_zeros"]["open_faces"]
    assert "need not be isolated" in " ".join(str(result).split())


def test_a_face_on_which_a_law_has_no_value_is_named():
    model = "x' = x*(1 - x) - 3*x*y/(x + y); y' = x*y/(x + y) - y/2; x = 1; y = 1"
    text = " ".join(str(steady_states(model, capacity=False)).split())
    assert "With x and y at zero a law is 0/0" in text


def test_competitors_switch_if_each_hinders_the_other_more_than_itself():
    model = "x' = x*(1 - x - a*y); y' = y*(1 - b*x - y); a = 0.5; b = 0.5; x = 0.5; y = 0.4"
    result = steady_states(model)
    assert result.switch.values["a"] > 1 and result.switch.values["b"] > 1
    assert points(state for state in result.switch.states if state.stable) == [(0, 1), (1, 0)]
    assert result.to_dict()["switch"]["answer"] is True
    assert steady_states(model, values=result.switch.values, capacity=False).switch.values == {}


def test_a_switch_between_zero_and_a_positive_state():
    result = steady_states("x' = a*x^2/(K + x^2) - c*x; a = 1; K = 2; c = 1; x = 1.5")
    a, k, c = ({"a": 1, "K": 2, "c": 1} | result.switch.values).values()
    upper = (a + float(a * a - 4 * c * c * k) ** 0.5) / (2 * Fraction(c))
    assert sorted(s.amounts["x"] for s in result.switch.states if s.stable) == approx([0, upper])


def test_an_epidemic_with_one_attractor_is_not_called_a_switch():
    result = steady_states("S + I => 2 I; b*S*I\nI => S; g*I\nS = 3; I = 1; b = 1; g = 1")
    assert result.to_dict()["switch"] == {"answer": None, "witness": None}


@pytest.mark.parametrize(("number", "states"), [(69, 3), (553, 2), (850, 2)])
def test_biomodels_with_states_that_were_missed_by_sampling(data, number, states):
    result = steady_states(data / "biomodels" / f"BIOMD{number:010}.xml", capacity=False)
    assert len(result.states) == states and result.to_dict()["with_zeros"]["complete"]


def without_events(data, number):
    path = data / "biomodels" / f"BIOMD{number:010}.xml"
    result = steady_states(path, capacity=False, ignore_events=True)
    return result, " ".join(str(result).split())


def test_a_run_to_where_a_law_has_no_value_is_told_as_that(data):
    # RoadRunner has T, L and I below 1e-24 at time 1e6, and a law reads L/T.
    result, text = without_events(data, 913)
    assert "In a simulation, T, L, I and M tend to zero. A law has no value there" in text
    assert not any(state.reached for state in result.states)


def test_a_stable_state_with_mere_traces_is_not_taken_for_the_unstable_one_at_zero(data):
    # The kill rate d·u/(s + u), with u = (L/1e-10)^l, stops the tumour's growth rate a.
    result, _ = without_events(data, 1042)
    [end] = [state for state in result.states if state.reached]
    killers = 1e-10 * (0.0839 * 0.431 / (2.34 - 0.431)) ** (1 / 2.09)
    assert end.stable and end.amounts["CD8_T_cells"] == approx(killers, rel=0.02, abs=0)


def test_a_run_goes_on_where_the_integrator_fails_or_creeps(data):
    # In RoadRunner, the first grows 1e4-fold from time 1e3 to 1e4, and the second rests here.
    assert "grow without bound" in without_events(data, 819)[1]
    [end] = [state for state in without_events(data, 886)[0].states if state.reached]
    assert end.amounts["B"] == approx(9.124, rel=1e-3)
    [end] = without_events(data, 997)[0].states
    assert end.reached and end.amounts["TGFb"] == 0
