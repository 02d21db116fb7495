import numpy as np
import pytest

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.numerics.newton import Linearization, Settings, newton


def circle(z, rows):
    return Linearization((z * z).sum(axis=1, keepdims=True) - 25, 2 * z[:, None])


def circle_and_line(z, rows):
    residuals, jacobians = circle(z, rows)[:2]
    line = np.broadcast_to([[[4.0, -3.0]]], jacobians.shape)
    return Linearization(np.c_[residuals, z @ [4, -3]], np.hstack([jacobians, line]))


@pytest.mark.parametrize("damped", [False, True])
def test_each_start_ends_at_its_own_crossing_and_a_bad_one_spoils_no_other(damped):
    starts = np.array([[1.0, 1.0], [np.nan if damped else 0.0, 0.0], [-9.0, -2.0]])
    found, converged = newton(circle_and_line, starts, Effort(), Settings(damped=damped))
    assert converged.tolist() == [True, False, True]
    assert found[converged] == pytest.approx(np.array([[3, 4], [-3, -4]]))


def test_with_too_few_equations_the_steps_are_the_shortest_and_weights_hold_an_unknown():
    def held(z, rows):
        return circle(z, rows)._replace(weights=np.array([[1.0, 1.0], [0.0, 1.0]])[rows])

    found, _ = newton(held, np.array([[6.0, 8.0], [4.0, 1.0]]), Effort(), Settings())
    assert found == pytest.approx(np.array([[3, 4], [4, 3]]))


def test_a_start_without_a_value_retreats_and_a_run_that_leaves_its_region_is_given_up():
    def logarithm(z, rows):
        return Linearization(np.log(z), 1 / z[:, None])

    start, settings = np.array([[-3.0]]), Settings(iterations=20)
    assert not newton(logarithm, start, Effort(), settings)[1].any()
    assert newton(logarithm, start, Effort(), settings, retreats=-start * 9)[0] == pytest.approx(1)
    assert not newton(logarithm, -start, Effort(), settings, allowed=lambda z, _: z[:, 0] > 2)[1][0]
