"""The steady-state equations in logarithms."""

import numpy as np
import pytest

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.steady_states.witness.free_values import free_values
from sbml_wrdef1.analysis.steady_states.witness.log_equations import log_equations
from sbml_wrdef1.api.inputs import read

BINDING = "A + B -> C; f*A*B\nC -> A + B; r*C\nf = 2; r = 3; A = 3; B = 1; C = 2"
"""It starts at its steady state, where the one eigenvalue is −f (A + B) − r."""


@pytest.fixture
def equations():
    return log_equations(free_values(read(BINDING, {}).reduced, Effort()), None, Effort())


def test_they_vanish_at_a_steady_state_whose_eigenvalue_is_that_within_the_class(equations):
    point = equations.center[None], np.zeros((1, 5))
    assert equations.at(*point).residuals == pytest.approx(0, abs=1e-12)
    assert equations.with_eigenvalues(*point)[1][0] == pytest.approx([-11])


def test_the_derivatives_by_amounts_constants_and_totals_agree_with_differences(equations):
    point = np.random.default_rng(0).standard_normal(8)
    at = equations.at(*np.hsplit(np.vstack([point, point + 1e-7 * np.eye(8)]), [3]))
    differences = (at.residuals[1:] - at.residuals[0]).T / 1e-7
    assert at.jacobians[0] == pytest.approx(differences, abs=1e-5)
