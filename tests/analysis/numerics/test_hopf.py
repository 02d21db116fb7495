import numpy as np
import pytest

from sbml_wrdef1.analysis.numerics import hopf
from sbml_wrdef1.analysis.numerics.vector_field import VectorField
from tests.analysis.steady_states.state_models import kinetics_of

BRUSSELATOR = "x' = a - (b + 1)*x + x^2*y; y' = b*x - x^2*y; a = 1; b = 2; x = 1; y = 2"


def at(text, amounts, parameters=(), laws=()):
    field, amounts = VectorField(kinetics_of(text), parameters, laws), np.array(amounts, float)
    return field, field.reduction(amounts), amounts, field.values


@pytest.mark.parametrize("b", [0.5, 2, 4, 9])
def test_the_pair_of_a_plane_has_the_trace_and_the_determinant(b):
    field, reduction, *_ = at(BRUSSELATOR, [1, 2], ["b"])
    x, y = 1.1, b + 0.01
    pairs = hopf.eigenvalue_pairs(field, reduction, np.array([[x, y]]), np.array([[b]]))
    assert pairs.sums == pytest.approx([2 * x * y - b - 1 - x * x])
    assert pairs.products == pytest.approx([x * x])
    assert pairs.sum_slopes[0] == pytest.approx([2 * y - 2 * x, 2 * x, -1], abs=1e-6)
    assert pairs.product_slopes[0] == pytest.approx([2 * x, 0, 0], abs=1e-6)


def test_slopes_hold_beside_a_repeated_eigenvalue_and_a_conserved_total():
    text = BRUSSELATOR + "; u' = x - u; v' = u - v + 0*w; w' = z - w*v; z' = w*v - z"
    field, reduction, amounts, values = at(
        text + "; u = 1; v = 1; w = 1; z = 1", [1, 2, 1, 1, 1, 1], ["b"], [{"w": 1, "z": 1}]
    )
    pairs = hopf.eigenvalue_pairs(field, reduction, amounts[None], values[None])
    assert pairs.sum_slopes[0] == pytest.approx([2, 2, 0, 0, 0, 0, -1], abs=1e-6)


@pytest.mark.parametrize(
    ("cubic", "kind"), [(-0.3, "supercritical"), (2, "subcritical"), (0, None)]
)
def test_the_normal_form_has_its_coefficient(cubic, kind):
    point = at(
        f"r := (x - 2)^2 + (y - 3)^2; x' = {cubic}*r*(x - 2) - (5 + r)*(y - 3);"
        f"y' = {cubic}*r*(y - 3) + (5 + r)*(x - 2); x = 2; y = 3",
        [2, 3],
    )
    assert hopf.first_lyapunov_coefficient(*point) == pytest.approx(2 * cubic / 5, rel=1e-5)
    assert hopf.criticality(*point) == kind


def test_the_brusselator_is_supercritical_and_lotka_volterra_is_degenerate():
    assert hopf.criticality(*at(BRUSSELATOR, [1, 2])) == "supercritical"
    assert hopf.criticality(*at("x' = 2*x - x*y; y' = x*y - 3*y; x = 1; y = 1", [3, 2])) is None
