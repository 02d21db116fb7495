"""Branches that are easy to miss, and what a diagram says about its own completeness."""

import random
from itertools import pairwise

import pytest

from sbml_wrdef1 import steady_states
from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.bifurcations import branches, completeness
from sbml_wrdef1.analysis.bifurcations.control_parameter import control_parameter
from sbml_wrdef1.analysis.bifurcations.critical_values import critical_values
from sbml_wrdef1.api.inputs import read

from .test_one_parameter import diagram_of, places, points

ISOLA = "a' = f*(1 - a) - a*b^2; b' = a*b^2 - (f + 0.06)*b; f = 0.2; a = 1; b = 0.5"
CUBIC = "x' = a - b*x + 6*x^2 - x^3; a = 6; b = 11; x = 1"


@pytest.mark.parametrize("high", [1, 1000])
def test_the_isola_of_gray_and_scott_is_found_in_any_range(high):
    diagram = diagram_of(ISOLA, "f", (0, high))
    assert places(diagram, "fold") == pytest.approx([0.04, 0.09])
    assert places(diagram, "hopf") == pytest.approx([0.0450658], abs=1e-7)
    assert diagram.is_complete


@pytest.mark.parametrize("seed", range(6))
def test_a_planted_isola_is_found_once(seed):
    draw = random.Random(seed)
    centre, radius = round(draw.uniform(1, 9), 3), round(10 ** draw.uniform(-3, -0.5), 4)
    is_algebraic = seed % 2 == 0
    height = f"{'x' if is_algebraic else 'ln(x)'} - {draw.randint(2, 4)}"
    model = f"x' = (1 - x)*(({height})^2 + (p - {centre})^2 - {radius}^2); p = 0.5; x = 1"
    diagram = diagram_of(model, "p", (0, 10))
    assert places(diagram, "fold") == pytest.approx([centre - radius, centre + radius])
    assert len(diagram.branches) == 2
    assert diagram.is_complete is is_algebraic


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        (ISOLA.replace("f", "p"), [0.04, 0.09]),
        ("x' = 1 - (x - 3)^2 - (p - 3)^2; x = 3; p = 1", [2, 4]),
        ("S + I -> 2 I; S*I; I -> S; 5*I; S = p; I = 1; p = 9", [4]),
        ("-> S; 1; S -> ; V*S/(1 + S)/(p + 1); V := 2*p; S = 1; p = 3", [1]),
        ("-> S; p; S -> ; 2*S/(1 + S); S = 1; p = 1", [2]),
        ("x' = 25 - (x - 6)^2 - (y - 7)^2; y' = p - x^2*y^2; x = 1; y = 1; p = 1", []),
    ],
)
def test_the_critical_values_are_where_states_meet_vanish_or_escape(model, expected):
    found = critical_values(
        control_parameter(read(model, {}).reduced, "p", None, Effort()), Effort()
    )
    if not expected:  # The least and the greatest (xy)² on a circle.
        circle = [(6 + 5 * z.real, 7 + 5 * z.imag) for z in (1j ** (k / 2000) for k in range(8000))]
        expected = [extreme((x * y) ** 2 for x, y in circle) for extreme in (min, max)]
    assert all(any(x == pytest.approx(value, 1e-5) for x in found) for value in expected)


@pytest.mark.parametrize(
    "rate", ["k - x; k = 2*p", "2 - x^p", "piecewise(2, abs(p - 1) < 0.01, 1)*p - x", "exp(p) - x"]
)
def test_a_parameter_that_acts_other_than_rationally_has_no_critical_values(rate):
    control = control_parameter(
        read(f"x' = {rate}; x = 1; p = 3", {}).reduced, "p", (0, 9), Effort()
    )
    assert critical_values(control, Effort()) is None


def test_a_diagram_that_lacks_a_branch_is_not_called_complete(monkeypatch):
    def without_the_isola(control, axis, effort):
        found = completeness.census(control, axis, effort)
        return found._replace(seeds=[seed for seed in found.seeds if seed.amounts[1] == 0])

    monkeypatch.setattr("sbml_wrdef1.analysis.bifurcations.one_parameter.census", without_the_isola)
    monkeypatch.setattr(branches, "scattered_states", lambda *_: [])
    diagram = diagram_of(ISOLA, "f", (0, 1))
    assert (len(diagram.branches), diagram.is_complete) == (1, False)


@pytest.mark.parametrize("gap", [1e-2, 1e-4])
def test_two_folds_within_one_step_are_both_found(gap):
    diagram = diagram_of(CUBIC.replace("b = 11", f"b = {12 - gap}"), "a", (0, 100))
    middle, half = 8 - 2 * gap, 2 * (gap / 3) ** 1.5
    assert [(x - middle) / half for x in places(diagram, "fold")] == pytest.approx([-1, 1], 1e-3)


@pytest.mark.parametrize("centre", [0, 5])
def test_a_fork_has_both_halves(centre):
    model = f"x' = a*(x - {centre}) - (x - {centre})^3; a = -0.5; x = {centre + 1}"
    diagram = diagram_of(model, "a", (-1, 1))
    ends = sorted(point.values[0] - centre for point in points(diagram) if point.parameter == 1)
    assert ends == pytest.approx([-1, 0, 1])
    assert (places(diagram, "fold"), len(places(diagram, "branch-point"))) == ([], 1)


def test_a_population_typed_as_a_rate_rule_stays_above_zero():
    diagram = diagram_of("s' = 1 - s - b*s*i; i' = b*s*i - 2*i; s = 1; i = 1; b = 1", "b", (0.5, 5))
    assert min(x for point in points(diagram) for x in point.values) == 0
    assert places(diagram, "branch-point") == pytest.approx([2])


@pytest.mark.slow
def test_the_folds_of_a_branch_that_a_limit_cuts_are_located():
    diagram = diagram_of(
        "x' = p - x - 3*sin(x); p = 0.1; x = 0", "p", (0, 5000), (), Effort(900_000)
    )
    assert diagram.limit == "steps"
    slopes = [(p.parameter - p.values[0]) ** 2 for p in diagram.bifurcations("fold")]
    assert len(slopes) > 2
    assert slopes == pytest.approx([8] * len(slopes))


@pytest.mark.parametrize(
    ("model", "words"),
    [
        ("x' = 1 - x + k*z; z = 0", "k is switched off in the rate of x"),
        ("v: -> x; k*(1 - x)", "k acts only on the rate of v, which is zero"),
        ("v: -> x; k; w: x -> ; k*x", "k changes the rates of v, w so that"),
        ("x' = 1 - x*y^0; y' = k*x - y; y = 1", "changes with k, but y does"),
    ],
)
def test_a_flat_diagram_says_why(model, words):
    diagram = steady_states(f"{model}; k = 1; x = 1", vary="k", species="x").diagram
    assert words in str(diagram)


def states_at(diagram, value):
    return [
        (a, b)
        for branch in diagram.branches
        for a, b in pairwise(branch.points)
        if (a.parameter < value) != (b.parameter < value)
    ]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("number", "id"),
    [(3, "VM1"), (26, "M"), (27, "MAPKK"), (233, None), (279, "g11"), (10, "J0.V1")],
)
def test_at_sampled_values_the_states_are_those_that_are_proved(data, tmp_path, number, id):
    path = data / "biomodels" / f"BIOMD{number:010}.xml"
    options = {"ignore_events": True}
    diagram = steady_states(path, vary=id, plot=tmp_path / "out.csv", **options).diagram._diagram
    assert not diagram.loose_ends()
    for share in 0.17, 0.48, 0.93:
        value = float(f"{diagram.axis.value_at(share):.4g}")
        proved = steady_states(path, values={diagram.parameter: value}, **options).states
        drawn = states_at(diagram, value)
        assert sorted(bool(a.stable or b.stable) for a, b in drawn) == sorted(
            s.stable for s in proved
        )
        for state in proved:
            own = [(state.amounts | state.concentrations)[x] for x in diagram.names]
            assert any(
                all(
                    min(low, high) <= 1.01 * x <= 1.02 * max(low, high)
                    for x, low, high in zip(own, a.values, b.values, strict=True)
                )
                for a, b in drawn
            )


def test_an_eigenvalue_that_is_zero_throughout_makes_no_branch_point(data):
    diagram = diagram_of(data / "biomodels/BIOMD0000000479.xml", "Effector", (1, 1e5))
    assert not any(point.bifurcation for point in points(diagram))


def test_a_branch_at_a_single_value_leaves_the_diagram_incomplete():
    # At p = 1, every point with y = 2 is steady. At any other value only (1, 1) is.
    model = "y' = (y - 1)*(y - 2); x' = (y - 1)*(p - 1) + (y - 2)*(x - 1); p = 2; x = 1; y = 1"
    assert not diagram_of(model, "p", (0.5, 3)).is_complete


def test_uniqueness_in_a_region_does_not_stand_for_a_count():
    # There is at most one state with A, B < 1. Large totals have another, with A, B > 1.
    model = "A -> B; 2*A/(1 - A); B -> A; B/(1 - B); A = 0.1; B = 0.5"
    diagram = diagram_of(model, "B", (0.1, 20))
    assert not diagram.is_complete or len(diagram.branches) > 1
