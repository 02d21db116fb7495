import gc
import subprocess
import sys

import numpy as np
import pytest

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.numerics.integration import Flow, Trajectory
from sbml_wrdef1.analysis.numerics.straight_line import straight_line
from sbml_wrdef1.analysis.numerics.vector_field import VectorField
from sbml_wrdef1.crn.errors import LimitError
from sbml_wrdef1.crn.time_limit import OutOfTimeError
from tests.analysis.steady_states.state_models import kinetics_of

ROTATION = "x' = y; y' = -x; x = 0; y = 1"


def run_of(text, start, effort=None, laws=(), tolerance=1e-9):
    field, start = VectorField(kinetics_of(text), laws=laws), np.array(start, float)
    absolute, absent = np.full(len(start), tolerance / 1000), np.zeros(len(start), bool)
    effort = effort or Effort()
    return Flow(field, ~absent, absent).run(start, effort, relative=tolerance, absolute=absolute)


def test_two_runs_go_on_in_turns():
    sine, cosine = run_of(ROTATION, [0, 1]), run_of(ROTATION, [1, 0])
    for times in np.arange(12.0).reshape(3, 4):
        assert sine.at(times)[:, 0] == pytest.approx(np.sin(times), abs=1e-6)
        assert cosine.at(times)[:, 0] == pytest.approx(np.cos(times), abs=1e-6)


def test_a_course_is_as_accurate_between_its_steps_as_at_them():
    run = run_of(ROTATION, [0, 1])
    course = run.steps(100, most=20).followed_by(run.steps(7))
    times = np.linspace(0, 7, 500)
    assert course.at(times)[:, 0] == pytest.approx(np.sin(times), abs=1e-6)
    assert np.ravel(course.extremes()) == pytest.approx([-1, -1, 1, 1], abs=1e-5)


def test_robertsons_stiff_problem_has_the_values_of_the_ivp_test_set():
    text = "A => B; 0.04*A; 2B => B + C; 3e7*B^2; B + C => A + C; 1e4*B*C; A = 1; B = 0; C = 0"
    run = run_of(text, [1, 0, 0], laws=[dict.fromkeys("ABC", 1)], tolerance=1e-11)
    assert run.at([1e11])[0] == pytest.approx([2.08334e-8, 8.33336e-14, 1], rel=1e-4, abs=0)


def test_a_system_may_read_the_time_and_carry_its_variational_equation():
    # x' = −2t·x² has the solution 1/(1/x₀ + t²), whose derivative by x₀ is x² at x₀ = 1.
    def change(t, z):
        return np.array([-2 * t * z[0] ** 2, -4 * t * z[0] * z[1]])

    def jacobian(t, z):
        return -4 * t * np.array([[z[0], 0], [z[1], z[0]]])

    run = Trajectory(change, jacobian, np.ones(2), Effort(), relative=1e-9, absolute=1e-12)
    assert run.at([2])[0] == pytest.approx([1 / 5, 1 / 25])


def test_a_run_has_no_values_after_it_blows_up_and_says_nothing(capfd):
    rows = run_of("x' = x^2; x = 1", [1], tolerance=1e-6).at([0.5, 2, 3])[:, 0]
    assert rows[0] == pytest.approx(2, rel=1e-4)
    assert not np.isfinite(rows[1:]).any()
    assert capfd.readouterr() == ("", "")


def test_a_root_survives_an_amount_that_runs_out():
    assert run_of("x' = -sqrt(x); x = 1", [1]).at([1, 5])[:, 0] == pytest.approx(
        [0.25, 0], abs=1e-7
    )


def test_the_effort_is_the_same_each_time_and_its_limits_stop_a_run():
    efforts = [Effort(20_000), Effort(20_000)]
    for effort in efforts:
        with pytest.raises(LimitError):
            run_of(ROTATION, [0, 1], effort).at([1e9])
    assert 19_000 < efforts[0].spent == efforts[1].spent
    with pytest.raises(OutOfTimeError):
        run_of(ROTATION, [0, 1], Effort(seconds=0.05)).at(np.arange(1e5) * 100)


@pytest.mark.parametrize(
    ("rate", "values"),
    [
        ("piecewise(ln(x - 3), x > 3, 1 - x)", {1: 0, 2: -1, 4: 0}),
        ("piecewise(1, (x >= 1) && (x != 2), 5)", {0: 5, 1: 1, 2: 5}),
        ("max(x, 2)*abs(x) - 2^x", {-1: 1.5, 3: 1}),
        ("(-2)^2*x/(x - 1) - x^1.5", {0: 0, 1: np.inf, 4: -8 / 3, -1: np.nan}),
        ("exp(x) + floor(x) - cos(x)", {0: 0, 1000: np.inf}),
    ],
)
def test_generated_code_gives_the_values_of_the_formulas(rate, values):
    change = straight_line(VectorField(kinetics_of(f"x' = {rate}; x = 1")))[0]
    found = {x: change([float(x)])[0] for x in values}
    assert found == pytest.approx(values, nan_ok=True)


@pytest.mark.slow
def test_a_simulation_leaves_scipys_package_unimported_and_usable():
    code = (
        "import sys, sbml_wrdef1\n"
        "assert sbml_wrdef1.steady_states('=> A; 1; A => ; A; A = 3').states[0].reached\n"
        "assert 'scipy.integrate' not in sys.modules\n"
        "from scipy.integrate import solve_ivp\n"
        "assert solve_ivp(lambda t, x: -x, (0, 1), [1.0], 'LSODA').success"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_the_work_array_of_a_finished_run_is_freed():
    run = Trajectory(
        lambda _, z: -z, lambda *_: -np.eye(50), np.ones(50), Effort(), relative=1e-6, absolute=1e-9
    )
    assert run.at([1.0])[0, 0] == pytest.approx(np.exp(-1), rel=1e-4)
    work = run._solver._integrator.rwork
    assert work.size > 50**2
    del run
    gc.collect()
    assert work.size == 0
