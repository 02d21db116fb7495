from math import exp, pi

import numpy as np
import pytest

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.numerics.continuation import Curve, first_point, follow_ahead
from sbml_wrdef1.analysis.numerics.integration import Flow
from sbml_wrdef1.analysis.numerics.periodic_orbits import PeriodicOrbits
from sbml_wrdef1.analysis.numerics.vector_field import VectorField
from tests.analysis.steady_states.state_models import kinetics_of

# In polar coordinates r' = s·r·(m − r²) and θ' = 2, so the cycle has r = √m and period π.
CIRCLE = "x' = s*x*(m - x^2 - y^2) - 2*y; y' = s*y*(m - x^2 - y^2) + 2*x; x = 1; y = 0; m = 1"


def orbits_of(text, anchor, parameters=(), **options):
    field = VectorField(kinetics_of(text), parameters)
    none = np.zeros(field.size, bool)
    return PeriodicOrbits(
        Flow(field, none, none), np.array(anchor), 1.0 + none, Effort(), **options
    )


def circle(radius, points):
    angles = 2 * pi * np.arange(points) / points
    return radius * np.c_[np.cos(angles), np.sin(angles)]


@pytest.mark.parametrize(
    ("s", "points", "backward"), [(0.1, 1, False), (50, 1, False), (-2, 8, False), (-5, 1, True)]
)
def test_the_normal_form_has_its_period_and_multiplier(s, points, backward):
    orbits = orbits_of(f"{CIRCLE}; s = {s}", [1.0, 0], points=points, backward=backward)
    orbit, *_ = orbits.polish(orbits.place(circle(1.02, points), 3.1), reach=0.2)
    assert orbit.period == pytest.approx(pi, rel=1e-6)
    assert orbit.multipliers == pytest.approx([exp(-2 * s * pi)], rel=1e-3)
    assert orbit.stable == (s > 0)


def test_a_stiff_direction_has_no_spurious_multiplier():
    text = CIRCLE.replace("+ 2*x", "+ 2*x + w/1e9") + "; s = 0.1; w' = 1e7*(x - w); w = 1"
    orbits = orbits_of(text, [1.0, 0, 1])
    orbit, *_ = orbits.polish(orbits.place(np.array([1.02, 0, 1.02]), 3.1), reach=0.2)
    assert orbit.multipliers == pytest.approx([exp(-0.2 * pi), 0], abs=1e-5)


def test_a_spiral_has_no_orbit():
    orbits = orbits_of("x' = -0.001*x - y; y' = x; x = 1; y = 0", [1.0, 0])
    assert orbits.polish(orbits.place(circle(1, 1), 2 * pi), reach=0.3) is None


def test_continuation_follows_the_radius_of_the_normal_form():
    orbits = orbits_of(f"{CIRCLE}; s = 0.1", [1.0, 0], ["m"], vary=lambda m: (m, 1.0))
    low, high = np.r_[[-np.inf] * 3, 0], np.r_[[np.inf] * 3, 4]
    curve = Curve(orbits.linearize, low, high, np.ones(4), Effort(), lambda _: None)
    points, end = follow_ahead(curve, first_point(curve, orbits.place(circle(1, 1), pi, 1.0)))
    assert end == "range"
    radii = [point.measures.course.extremes()[1][0] for point in points]
    assert radii == pytest.approx([point.place[-1] ** 0.5 for point in points], rel=1e-4)
