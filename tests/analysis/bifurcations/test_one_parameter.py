"""Branches and bifurcations, against closed forms, the literature and exact counts."""

from itertools import pairwise
from math import pi, sqrt
from pathlib import Path
from time import monotonic

import pytest

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.bifurcations.one_parameter import bifurcation_diagram, switch_diagram
from sbml_wrdef1.analysis.numerics import continuation
from sbml_wrdef1.analysis.steady_states.counting.exact_count import count_states
from sbml_wrdef1.analysis.steady_states.search.strategy import find_states
from sbml_wrdef1.analysis.structure.conservation import compatibility_class
from sbml_wrdef1.api.inputs import read
from sbml_wrdef1.crn.errors import UnsupportedError
from sbml_wrdef1.crn.rationals import to_fractions
from sbml_wrdef1.crn.steady_states import ConservationLaw, SteadyStateAnalysis
from sbml_wrdef1.crn.time_limit import time_limit

EDELSTEIN = Path(__file__).parents[3] / "models" / "edelstein.xml"


def states_of(source):
    model = read(source, {}).reduced
    own_class = compatibility_class(model.kinetics)
    return SteadyStateAnalysis(
        model,
        variables=model.kinetics.variables,
        laws=tuple(ConservationLaw(to_fractions(law.weights), None) for law in own_class.laws),
        search=find_states(model.kinetics, own_class, Effort(300_000)),
    )


def diagram_of(source, id, span=None, names=(), effort=None):
    return bifurcation_diagram(states_of(source), id, span, names, effort or Effort())


def places(diagram, kind):
    return [point.parameter for point in diagram.bifurcations(kind)]


def points(diagram):
    return [point for branch in diagram.branches for point in branch.points]


def test_the_folds_of_a_cubic_and_the_stability_between_them():
    diagram = diagram_of("x' = p - 11*x + 6*x^2 - x^3; p = 6; x = 1", "p")
    assert places(diagram, "fold") == pytest.approx([6 - 2 / 27**0.5, 6 + 2 / 27**0.5], abs=1e-10)
    assert diagram.axis.low < 5.6 < 6.4 < diagram.axis.high < 10
    [branch] = diagram.branches
    for p, (x,), stable, bifurcation, *_ in branch.points:
        assert p - 11 * x + 6 * x**2 - x**3 == pytest.approx(0, abs=1e-9)
        assert stable is (None if bifurcation else abs(x - 2) > 1 / sqrt(3))
    assert sorted(point.values[0] for point in diagram.current_states) == pytest.approx([1, 2, 3])


@pytest.mark.parametrize("a", [1, 2.5])
def test_the_brusselator_oscillates_from_one_plus_a_squared(a):
    model = f"-> X; a; 2 X + Y -> 3 X; X^2*Y; X -> Y; b*X; X -> ; X; a = {a}; b = 2; X = 1; Y = 1"
    diagram = diagram_of(model, "b")
    [hopf] = diagram.bifurcations("hopf")
    assert (hopf.parameter, hopf.period) == pytest.approx((1 + a**2, 2 * pi / a), rel=1e-9)
    assert not places(diagram, "fold") + places(diagram, "branch-point")


def test_variables_that_are_no_species_may_pass_through_zero():
    fitzhugh = "v' = v - v^3/3 - w + i; w' = 0.08*(v + 0.7 - 0.8*w); v = -1; w = 0; i = 0"
    v = sqrt(1 - 0.08 * 0.8)
    expected = [(s * v + 0.7) / 0.8 - s * v + s * v**3 / 3 for s in (-1, 1)]
    assert places(diagram_of(fitzhugh, "i"), "hopf") == pytest.approx(expected)


def test_centres_are_neither_stable_nor_hopf_points():
    diagram = diagram_of("x' = x - p*x*y; y' = x*y - y; x = 1; y = 2; p = 1", "p", (0.5, 2))
    assert {point.stable for point in points(diagram) if point.values[0] > 0} == {None}
    assert not any(point.bifurcation for point in points(diagram))


def test_a_neutral_saddle_is_no_hopf_point():
    diagram = diagram_of("x' = p*(x - 1); y' = 1 - y; x = 1; y = 1; p = 2", "p", (0.5, 3))
    assert {point[2:4] for point in points(diagram)} == {(False, None)}


def test_the_exact_count_changes_at_each_fold_of_edelstein():
    def count(value):
        kinetics = read(EDELSTEIN, {"values": {"B": value}}).kinetics
        return count_states(kinetics, compatibility_class(kinetics), Effort()).at_most

    diagram = diagram_of(EDELSTEIN, "B")
    sides = [fold + shift for fold in places(diagram, "fold") for shift in (-1e-8, 1e-8)]
    assert [count(value) for value in sides] == [1, 3, 3, 1]
    assert (diagram.total.formula, diagram.total.at(diagram.current)) == ("B + C", 30)


def test_markevich_has_its_fold_at_a_total_of_409(data):
    diagram = diagram_of(data / "biomodels/BIOMD0000000026.xml", "M")
    assert places(diagram, "fold") == pytest.approx([409.253], abs=5e-4)
    assert len(diagram.branches) == 2
    assert not diagram.loose_ends()


def test_a_closed_branch_away_from_the_current_value_is_found_once():
    diagram = diagram_of("x' = 1 - (x - 3)^2 - (p - 3)^2; x = 3; p = 1", "p", (0, 6))
    assert [branch.ends for branch in diagram.branches] == [("closed", "closed")]
    assert places(diagram, "fold") == pytest.approx([2, 4])


def test_an_infection_crosses_the_branch_without_it():
    diagram = diagram_of("S + I -> 2 I; b*S*I; I -> S; 5*I; S = 9; I = 1; b = 1", "b", (0.1, 1))
    assert places(diagram, "branch-point") == pytest.approx([0.5])
    assert not places(diagram, "fold")
    for b, (_, infected), stable, bifurcation, *_ in points(diagram):
        assert infected == 0 or infected == pytest.approx(10 - 5 / b, abs=1e-8)
        assert bifurcation or infected or abs(b - 0.5) < 1e-6 or stable is (b < 0.5)
    assert {branch.ends for branch in diagram.branches} == {("zero", "range"), ("range", "range")}


def test_a_pitchfork_is_no_fold():
    diagram = diagram_of("x' = p*x - x^3; x = -1; p = 1", "p", (-1, 1))
    assert places(diagram, "branch-point") == pytest.approx([0], abs=1e-6)
    assert not places(diagram, "fold")


def test_a_jump_ends_a_branch_and_a_corner_does_not():
    jump = diagram_of("x' = piecewise(1, p < 2, 1.01) - x; x = 1; p = 1", "p", (0, 4))
    assert [end.parameter for end in jump.loose_ends()] == pytest.approx([2, 2])
    for branch in jump.branches:
        assert all(a.values == pytest.approx(b.values) for a, b in pairwise(branch.points))
    corner = diagram_of("x' = min(p, 2) - x; x = 1; p = 1", "p", (0, 4))
    assert [branch.ends for branch in corner.branches] == [("range", "range")]


def test_a_saturated_outflow_ends_at_infinity_without_a_fold():
    diagram = diagram_of("-> S; p; S -> ; 2*S/(1 + S); S = 1; p = 1", "p", (0, 4))
    [branch] = diagram.branches
    assert branch.ends == ("range", "unbounded")
    assert branch.points[-1].parameter == pytest.approx(2)
    assert not any(point.bifurcation for point in branch.points)


CYCLE = "compartment c = 2; species A in c, B in c; A -> B; k*A; B -> A; 3*B; "


@pytest.mark.parametrize(
    ("model", "id", "expected"),
    [
        (CYCLE + "k = 1; A = 4; B = 1", "A", lambda p: 0.75 * (p + 1)),
        (CYCLE + "k = 1; A = 4/c; B = 1/c", "A", lambda p: 0.75 * (p + 0.5)),
        (CYCLE + "k = 1; A = 2*T; B = 0; T = 5", "T", lambda p: 1.5 * p),
        (CYCLE + "k = 1; A = 2*T; B = 0; T = 5", "A", lambda p: 0.75 * p),
        (CYCLE + "k = 1; A = T^2; B = 0; T = 5", "T", lambda p: 0.75 * p**2),
        (CYCLE + "k = 2*j; j = 1; A = 1; B = 0", "j", lambda p: 3 / (3 + 2 * p)),
        (CYCLE + "k = 2*j; j = 1; A = 1; B = 0", "k", lambda p: 3 / (3 + p)),
        # At the current value nothing moves, and reducing the model would lose the variables.
        (CYCLE + "k = 0; A = 1; B = 0", "k", lambda p: 3 / (3 + p)),
        ("-> A; p; A -> ; 2*A; A = 0; p = 0", "p", lambda p: p / 2),
        ("compartment c = 2; species A in c; -> A; 1; A -> ; c*A; A = 1", "c", lambda p: 1 / p),
        (
            "compartment c = 2; species $E in c, A in c; E -> A; E; A -> ; A; E = 3; A = 0",
            "E",
            float,
        ),
        ("-> A; 8; A -> ; A^n; A = 1; n = 2", "n", lambda p: 8 ** (1 / p)),
    ],
)
def test_each_kind_of_value_has_the_meaning_that_set_gives_it(model, id, expected):
    diagram = diagram_of(model, id, (1, 5), ["A"])
    [branch] = diagram.branches
    assert (branch.points[0].parameter, branch.points[-1].parameter) == (1, 5)
    for point in branch.points:
        assert point.values == pytest.approx((expected(point.parameter),))


def test_a_range_from_zero_has_one_whole_branch():
    [branch] = diagram_of("-> A; p; A -> ; 2*A; A = 0; p = 0", "p", (0, 10)).branches
    assert branch.ends == ("range", "range")
    assert all(x == pytest.approx(p / 2) for p, (x,), *_ in branch.points)


def test_an_assignment_rule_can_be_shown():
    diagram = diagram_of("x' = p - x; y := p*x^2; x = 1; p = 1", "p", (1, 1000), ["y"])
    assert diagram.axis.logarithmic
    assert all(y == pytest.approx(p**3) for p, (y,), *_ in points(diagram))


def test_a_continuum_is_not_drawn():
    with pytest.raises(UnsupportedError, match="No isolated steady state"):
        diagram_of("x' = p*(y - x); y' = (x - y)*x^2; x = 1; y = 2; p = 1", "p", (1, 2))


def test_a_limit_ends_the_branch_visibly():
    diagram = diagram_of(EDELSTEIN, "B", (0, 40), effort=Effort(40_000))
    assert diagram.limit == "steps"
    assert diagram.loose_ends()


@pytest.mark.parametrize("id", ["B", None])
def test_without_time_the_diagram_is_empty_and_names_the_limit(id):
    analysis = states_of(EDELSTEIN)
    with time_limit(-5):
        diagram = bifurcation_diagram(analysis, id, None, (), Effort(seconds=0))
    assert (diagram.branches, diagram.limit) == ((), "time")


def test_what_was_traced_is_kept_when_the_time_ends_within_a_branch(monkeypatch):
    def step_then_pass_the_limit(curve, points, *arguments):
        if len(points) == 10:
            for module in ("crn.time_limit", "algebra.effort"):
                monkeypatch.setattr(f"sbml_wrdef1.{module}.monotonic", lambda: monotonic() + 1e6)
        return step(curve, points, *arguments)

    analysis, step = states_of("x' = p - x; p = 1; x = 1"), continuation._step
    monkeypatch.setattr(continuation, "_step", step_then_pass_the_limit)
    with time_limit(1000):
        diagram = bifurcation_diagram(analysis, "p", (0, 4), (), Effort(seconds=1000))
    assert (diagram.limit, len(points(diagram))) == ("time", 10)
    assert all(x == pytest.approx(p) and stable for p, (x,), stable, *_ in points(diagram))


def test_the_switch_is_shown_with_a_fold_on_either_side():
    analysis = states_of(EDELSTEIN)
    diagram = switch_diagram(analysis, Effort())
    below, above = places(diagram, "fold")
    assert diagram.axis.low < below < diagram.current < above < diagram.axis.high
    assert diagram == switch_diagram(analysis, Effort())
    assert switch_diagram(analysis, Effort(0)) is None
    assert switch_diagram(states_of("x' = p - x; p = 1; x = 1"), Effort()) is None


def test_a_switch_between_competitors_has_no_fold():
    rivals = "x' = x*(1 - x - a*y); y' = y*(1 - y - 3*x); a = 2; x = 1; y = 1"
    diagram = switch_diagram(states_of(rivals), Effort())
    assert (diagram.parameter, places(diagram, "fold")) == ("a", [])
    assert places(diagram, "branch-point") == pytest.approx([1])
