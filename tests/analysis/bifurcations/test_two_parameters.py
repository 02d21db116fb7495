"""Curves, special points and regions in two parameters, against closed forms."""

import random

import pytest

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.bifurcations.two_parameters import parameter_plane

from .test_one_parameter import states_of

pytestmark = pytest.mark.slow


def plane_of(source, ids, spans=(None, None), effort=None):
    return parameter_plane(states_of(source), tuple(ids), spans, effort or Effort())


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_a_planted_cusp_is_found_without_a_range(seed):
    c = round(random.Random(seed).uniform(0.3, 30), 1)
    model = f"x' = a - b*x + {3 * c}*x^2 - x^3; a = {c**3 / 2}; b = {2 * c * c}; x = 1"
    plane = plane_of(model, "ab")
    [cusp] = plane.points
    assert (cusp.kind, cusp.values) == ("cusp", pytest.approx((c**3, 3 * c * c)))

    def discriminant(a, b):
        return 4 * (3 - b / c**2) ** 3 - 27 * (a / c**3 - b / c**2 + 2) ** 2

    assert all(abs(discriminant(*pair)) < 1e-7 for curve in plane.curves for pair in curve.points)
    assert {region.kind for region in plane.regions} == {"one-state", "switch"}
    assert all((r.kind == "switch") == (discriminant(*r.sample) > 0) for r in plane.regions)


def test_the_hopf_points_of_gray_and_scott_end_on_the_folds():
    plane = plane_of(
        "a' = f*(1 - a) - a*b^2; b' = a*b^2 - (f + k)*b; f = 0.2; k = 0.06; a = 1; b = 1", "fk"
    )
    assert plane.points == (("bogdanov-takens", pytest.approx((1 / 16, 1 / 16))),)
    curves = {curve.kind: curve for curve in plane.curves}
    assert len(plane.curves) == 2
    assert all(f == pytest.approx(4 * (f + k) ** 2, abs=1e-9) for f, k in curves["fold"].points)
    assert all((f + k) ** 4 == pytest.approx(f * f * k, abs=1e-9) for f, k in curves["hopf"].points)
    assert "bogdanov-takens" in curves["hopf"].ends


def test_the_brusselator_oscillates_above_a_parabola():
    model = "x' = a - (b + 1)*x + x^2*y; y' = b*x - x^2*y; a = 1; b = 1; x = 1; y = 1"
    plane = plane_of(model, "ab", [(0.2, 2), (0.5, 6)])
    [curve] = plane.curves
    assert all(b == pytest.approx(1 + a * a) for a, b in curve.points)
    above = {region.kind: region.sample[1] > 1 + region.sample[0] ** 2 for region in plane.regions}
    assert above == {"oscillation": True, "one-state": False}


def test_rivals_are_a_switch_where_neither_can_invade():
    model = "x' = x*(1 - x - a*y); y' = y*(1 - y - b*x); a = 2; b = 0.5; x = 1; y = 1"
    plane = plane_of(model, "ab", [(0, 3), (0, 3)])
    assert [curve.kind for curve in plane.curves] == ["branch-point"] * 2
    assert len(plane.regions) == 4
    assert all(r.kind == ("switch" if min(r.sample) > 1 else "one-state") for r in plane.regions)


def test_a_total_is_a_parameter_like_any_other():
    plane = plane_of(
        "S + I -> 2 I; b*S*I; I -> S; 5*I; S = 9; I = 1; b = 1", "Sb", [(1, 20), (0.1, 2)]
    )
    [curve] = plane.curves
    assert all(b * (s + 1) == pytest.approx(5) for s, b in curve.points)


@pytest.mark.parametrize(
    ("effort", "limit"), [(Effort(60_000), "steps"), (Effort(seconds=0), "time")]
)
def test_a_limit_is_named(effort, limit):
    assert (
        plane_of("x' = a - b*x + 6*x^2 - x^3; a = 6; b = 11; x = 1", "ab", effort=effort).limit
        == limit
    )
