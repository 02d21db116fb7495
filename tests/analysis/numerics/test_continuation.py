"""Continuation of curves whose special points are known in closed form."""

from math import pi, sqrt

import numpy as np
import pytest

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.numerics.continuation import (
    Curve,
    correct,
    first_point,
    follow,
    follow_ahead,
    locate,
    lying_on,
)
from sbml_wrdef1.analysis.numerics.newton import Linearization
from sbml_wrdef1.analysis.numerics.sparsity import Pattern


def curve_of(equations, low, high, effort=None, ending=lambda point: None, sparse=False):
    """The Jacobian comes from complex steps, and a point's measure is its place."""
    n = len(low)
    pattern = Pattern(*np.ones((n - 1, n)).nonzero(), (n - 1, n)) if sparse else None

    def linearize(places, guesses):
        pairs = list(zip(places, guesses, strict=True))
        residuals = np.array([equations(z, guess) for z, guess in pairs])
        steps = [[equations(z + 1e-30j * e, guess) for e in np.eye(n)] for z, guess in pairs]
        jacobians = np.imag(steps).transpose(0, 2, 1) * 1e30
        entries = jacobians.reshape(len(places), -1) if sparse else jacobians
        return Linearization(residuals, entries, pattern=pattern), lambda i: places[i].copy()

    box = np.array([low, high], float)
    return Curve(linearize, *box, np.full(n, 0.2), effort or Effort(), ending)


def circle(z, _):
    return [z[0] ** 2 + z[1] ** 2 - 1]


def traced(curve, guess):
    return follow(curve, first_point(curve, np.array(guess, float)))


def zeros(path, test):
    pairs = zip(path.points, path.points[1:], strict=False)
    return [found.place for a, b in pairs if (found := locate(path.curve, a, b, test))]


@pytest.mark.parametrize("sparse", [False, True])
def test_a_circle_closes_and_turns_twice(sparse):
    path = traced(curve_of(circle, [-2, -2], [2, 2], sparse=sparse), [0.81, 0.6])
    assert path.ends == ("closed", "closed")
    turns = zeros(path, lambda point: point.tangent[1])
    assert np.array(turns) == pytest.approx(np.array([[0, 1], [0, -1]]), abs=1e-9)
    places = np.array([[-0.6, 0.8], [-0.6, 0.801]])
    assert lying_on(path.curve, path.points, places).tolist() == [True, False]


def test_the_folds_in_two_parameters_pass_through_the_cusp_to_the_sides_of_the_box():
    def fold(z, _):
        x, a, b = z
        return [a + b * x - x**3, b - 3 * x**2]

    path = traced(curve_of(fold, [-np.inf, -2, -1], [np.inf, 0.25, 9]), [0.3, -0.054, 0.27])
    ends = sorted(path.points[i].place.tolist() for i in (0, -1))
    assert path.ends == ("range", "range")
    assert np.array(ends) == pytest.approx(np.array([[-0.5, 0.25, 0.75], [1, -2, 3]]))
    [cusp] = zeros(path, lambda point: point.measures[0])
    assert cusp == pytest.approx([0, 0, 0], abs=1e-9)


def test_cycles_start_at_a_hopf_point_and_have_a_fold():
    """For w' = (p + i + |w|² − |w|⁴) w the cycles have p = r⁴ − r², and the period 2π."""
    derivative = np.array([[0, 1, -1], [-1, 0, 1], [1, -1, 0]]) * 2 * pi / sqrt(3)

    def collocation(z, guess):
        x, y, period, p = z[:3], z[3:6], z[6], z[7]
        growth = p + (x**2 + y**2) - (x**2 + y**2) ** 2
        phase = x @ derivative @ guess[:3] + y @ derivative @ guess[3:6]
        in_x, in_y = derivative @ x / period - growth * x, derivative @ y / period - growth * y
        return [*(in_x + y), *(in_y - x), phase]

    curve = curve_of(collocation, [-np.inf] * 8, [np.inf] * 7 + [0.5])
    angles = 2 * pi * np.arange(3) / 3
    wave = np.r_[np.cos(angles), np.sin(angles), 0, 0]
    [start] = correct(curve, (np.r_[[0] * 6, 2 * pi, 0] + wave / 100)[None], wave[None])
    points, end = follow_ahead(curve, start)
    assert (end, points[-1].place[6:]) == ("range", pytest.approx([2 * pi, 0.5]))
    folds = [
        locate(curve, *points[i : i + 2], lambda p: p.tangent[7]) for i in range(len(points) - 1)
    ]
    assert [fold.place[7] for fold in folds if fold] == pytest.approx([-1 / 4])


def test_a_curve_ends_where_its_own_test_function_is_zero():
    def height(point):
        return point.place[1] - 0.5

    curve = curve_of(
        circle, [-2, -2], [2, 2], ending=lambda p: ("zero", height) if height(p) < 0 else None
    )
    path = traced(curve, [0.6, 0.8])
    assert path.ends == ("zero", "zero")
    assert [path.points[i].place[0] for i in (0, -1)] == pytest.approx([0.75**0.5, -(0.75**0.5)])


def test_a_step_does_not_jump_across_a_narrow_gap():
    path = traced(curve_of(lambda z, _: [z[0] * z[1] - 1e-4], [-2, -2], [2, 2]), [1, 1e-4])
    assert path.ends == ("range", "range")
    assert all((point.place > 0).all() for point in path.points)


def test_a_flat_equation_is_solved_and_not_just_made_small():
    curve = curve_of(lambda z, _: [1e-8 * (z[0] - 1)], [-2, -2], [2, 2])
    assert first_point(curve, np.array([1.1, 0])).place == pytest.approx([1, 0])


def test_a_surface_has_no_first_point():
    curve = curve_of(lambda z, _: [z[0] - z[1], 2 * (z[0] - z[1])], [-2] * 3, [2] * 3)
    assert first_point(curve, np.ones(3)) is None


def test_at_a_limit_the_points_so_far_are_kept():
    path = traced(curve_of(circle, [-2, -2], [2, 2], Effort(4_000)), [0.6, 0.8])
    assert path.ends == ("limit", "limit")
    assert len(path.points) > 3
    assert [np.hypot(*p.place) for p in path.points] == pytest.approx([1] * len(path.points))
