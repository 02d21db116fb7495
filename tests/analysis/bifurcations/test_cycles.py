"""Branches of periodic orbits, against systems that are solved in polar coordinates."""

import random
from math import pi

import pytest

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.bifurcations.one_parameter import bifurcation_diagram

from .test_one_parameter import states_of


def cycles_of(source, id, span, effort=None):
    return bifurcation_diagram(states_of(source), id, span, (), effort or Effort(), cycles=True)


def polar(growth, turning, start=0.5):
    """Return r′ = r·growth and θ′ = turning, in which s stands for r²."""
    return (
        f"x' = x*g - y*w; y' = y*g + x*w; s := x^2 + y^2; g := {growth}; w := {turning}; "
        f"x = {start}; y = 0; p = 0.5"
    )


@pytest.mark.parametrize("seed", range(3))
def test_a_planted_fold_of_cycles(seed):
    draw = random.Random(seed)
    b, speed = round(draw.uniform(0.5, 1.8), 2), draw.randint(1, 9)
    diagram = cycles_of(polar(f"p + {b}*s - s^2", f"{speed} + s"), "p", (-1, 1))
    [hopf], [branch] = diagram.bifurcations("hopf"), diagram.cycles
    assert (hopf.criticality, branch.ends) == ("subcritical", ("hopf", "range"))
    [fold] = diagram.cycle_bifurcations("cycle-fold")
    assert (fold.parameter, fold.period) == pytest.approx(
        (-b * b / 4, 2 * pi / (speed + b / 2)), 1e-5
    )
    for cycle in branch.points[1:]:
        s = cycle.highs[0] ** 2
        assert cycle.parameter + b * s - s * s == pytest.approx(0, abs=2e-3)
        assert cycle.period == pytest.approx(2 * pi / (speed + s), 1e-3)
        assert cycle is fold or cycle.stable is (s > b / 2)


def test_a_closed_branch_of_cycles_without_a_hopf_point_is_found_from_a_run():
    diagram = cycles_of(polar("0.25 - (s - 2)^2 - (p - 0.6)^2", 1, start=2), "p", (0, 2))
    assert [branch.ends for branch in diagram.cycles] == [("closed", "closed")]
    folds = diagram.cycle_bifurcations("cycle-fold")
    assert [fold.parameter for fold in folds] == pytest.approx([0.1, 1.1], 1e-5)


def test_a_branch_between_two_hopf_points_is_listed_once():
    diagram = cycles_of(polar("p*(1 - p) - s", 2), "p", (-1, 2))
    [branch] = diagram.cycles
    assert branch.ends == ("hopf", "hopf")
    assert [branch.points[i].parameter for i in (0, -1)] == pytest.approx([0, 1], abs=1e-8)


@pytest.mark.slow
def test_the_period_grows_without_bound_where_a_fold_appears_on_the_cycle():
    diagram = cycles_of(polar("p - s", "1 - x"), "p", (-0.5, 2))
    [end] = diagram.cycle_ends("unbounded-period")
    assert end.parameter == pytest.approx(1, 1e-4)
    for cycle in diagram.cycles[0].points:
        assert (2 * pi / cycle.period) ** 2 == pytest.approx(1 - cycle.parameter, abs=1e-5)


def test_a_pair_of_multipliers_leaves_the_circle_at_a_torus():
    model = polar("p - s", 1) + "; u' = (s - 0.7)*u - 0.3*v; v' = 0.3*u + (s - 0.7)*v; u = 0; v = 0"
    diagram = cycles_of(model.replace("u = 0;", "u = 0.1;"), "p", (-0.5, 1))
    assert [c.parameter for c in diagram.cycle_bifurcations("torus")] == pytest.approx([0.7], 1e-5)


def test_cycles_keep_a_total_that_is_varied():
    # Wilhelm and Heinrich's oscillator, whose growth rate is the amount of a conserved catalyst.
    model = (
        "X -> 2 X; E*X; X + Y -> Y; X*Y; Y -> ; Y; X -> Z; X; Z -> Y; Z; E -> F; E; F -> E; F; "
        "X = 1; Y = 1; Z = 1; E = 5; F = 0"
    )
    diagram = cycles_of(model, "E", (4, 8))
    [branch], column = diagram.cycles, diagram.names.index("F")
    assert branch.points[0].parameter == pytest.approx(6)
    assert all(c.highs[column] == pytest.approx(c.parameter / 2) for c in branch.points)
    assert all(cycle.stable for cycle in branch.points[1:])


def test_a_limit_keeps_the_cycles_so_far_and_is_named():
    diagram = cycles_of(polar("p - s", 1), "p", (-1, 1), Effort(factor=0.003))
    assert diagram.limit == "steps"
