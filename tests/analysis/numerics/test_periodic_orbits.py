from math import exp, pi

import numpy as np
import pytest

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.numerics.integration import Flow
from sbml_wrdef1.analysis.numerics.periodic_orbits import PeriodicOrbits
from sbml_wrdef1.analysis.numerics.vector_field import VectorField
from tests.analysis.steady_states.state_models import kinetics_of

# In polar coordinates r' = s·r·(m − r²) and θ' = 2, so the cycle has r = √m and period π.
CIRCLE = "x' = s*x*(m - x^2 - y^2) - 2*y; y' = s*y*(m - x^2 - y^2) + 2*x; x = 1; y = 0; m = 1"


def polished(text, anchor, period, **options):
    field = VectorField(kinetics_of(text))
    none, ones = np.zeros(field.size, bool), np.ones(field.size)
    flow = Flow(field, none, none)
    found = PeriodicOrbits(flow, np.array(anchor), ones, ones, 1000, Effort(), **options).polish(
        period, 0.3
    )
    return found and found.orbit


@pytest.mark.parametrize(("s", "backward"), [(0.1, False), (50, False), (-0.1, False), (-5, True)])
def test_the_normal_form_has_its_period_and_multiplier(s, backward):
    orbit = polished(f"{CIRCLE}; s = {s}", [1.02, 0], 3.1, backward=backward)
    assert orbit.period == pytest.approx(pi, rel=1e-6)
    assert orbit.multipliers == pytest.approx([exp(-2 * s * pi)], rel=1e-3, abs=0)
    assert orbit.stable == (s > 0)


def test_a_stiff_direction_has_no_spurious_multiplier():
    text = CIRCLE.replace("+ 2*x", "+ 2*x + w/1e9") + "; s = 0.1; w' = 1e7*(x - w); w = 1"
    orbit = polished(text, [1.02, 0, 1.02], 3.1)
    assert orbit.multipliers == pytest.approx([exp(-0.2 * pi), 0], abs=1e-5)


def test_a_spiral_has_no_orbit():
    assert polished("x' = -0.001*x - y; y' = x; x = 1; y = 0", [1.0, 0], 2 * pi) is None


def test_a_jump_of_a_rate_counts_in_the_multiplier():
    # A damped spring that is pushed along its velocity. Each half turn takes the distance from the
    # centre down by q, so a whole one has the multiplier q², and turns at x = (1 + q)/(1 − q).
    text = "x' = v; v' = piecewise(1, v > 0, -1) - 1.2*v - x; x = 1; v = 0"
    q = exp(-0.6 * pi / 0.8)
    orbit = polished(text, [0.0, 1.1], 7.8)
    assert orbit.period == pytest.approx(2 * pi / 0.8, rel=1e-5)
    assert orbit.multipliers == pytest.approx([q * q], rel=0.02)
    assert orbit.course.extremes()[1][0] == pytest.approx((1 + q) / (1 - q), rel=1e-5)
