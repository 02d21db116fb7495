"""The verifier accepts no false box and gives no wrong stability."""

import random
from contextlib import nullcontext
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from flint import arb, ctx, fmpq

from sbml_wrdef1.algebra.graph_values import constant_values
from sbml_wrdef1.analysis.numerics.vector_field import VectorField
from sbml_wrdef1.analysis.structure.conservation import compatibility_class
from sbml_wrdef1.analysis.verifier.balls.eigenvalues import by_discs, by_lyapunov, by_routh
from sbml_wrdef1.analysis.verifier.balls.functions import UndefinedError
from sbml_wrdef1.analysis.verifier.balls.interval_newton import tightened
from sbml_wrdef1.analysis.verifier.states.enclosure import SteadyStateEquations
from sbml_wrdef1.analysis.verifier.states.laws import check_laws
from sbml_wrdef1.analysis.verifier.states.rates import Rates
from sbml_wrdef1.analysis.verifier.states.stability import jacobian_blocks, stability
from sbml_wrdef1.crn.conservation import ConservedSum
from sbml_wrdef1.crn.errors import VerificationError
from tests.analysis.steady_states import state_models

kinetics_of = cache(state_models.kinetics_of)

CUBIC = "x' = -(x - 1)*(x - 2)*(x - 3); x = 0"


def equations(text):
    kinetics = kinetics_of(text)
    return SteadyStateEquations(kinetics, compatibility_class(kinetics))


def test_a_box_is_accepted_only_with_exactly_one_state():
    cubic, rng, accepted = equations(CUBIC), random.Random(0), 0
    for _ in range(600):
        radius = 10 ** rng.uniform(-14, 0.5)
        ball = arb(rng.choice([1, 2, 3]) + radius * rng.uniform(-3, 3), radius)
        if tight := tightened(cubic.on_face([ball]), [ball]):
            [root] = [root for root in (1, 2, 3) if ball.contains(root)]
            assert tight[0].contains(root)
            accepted += 1
    assert accepted > 100


@pytest.mark.parametrize(
    ("text", "point", "zeros"),
    [
        ("x' = (x - 1)^2 + 1e-60; x = 0", [1], ()),
        ("x' = piecewise(1 - x, x < 1, -1); x = 0", [1], ()),
        ("x' = 1e-300 - x; x = 1", [0], {0}),
        ("x' = x*ln(x); x = 2", [0], {0}),
        ("x' = -x*y/(x + y); y' = -y; x = 1; y = 1", [0, 0], {0, 1}),
        ("A -> B; A - B; A = 1e-300; B = 0", [0, 0], {0, 1}),
        ("x' = y - x; y' = (x - y)*y; x = 1; y = 2", [1, 1], ()),
        ("x' = 1 - x + time; x = 1", [1], ()),
    ],
)
def test_what_only_looks_like_an_isolated_state_is_refused(text, point, zeros):
    assert equations(text).enclose(point, zeros) is None


def test_a_state_of_another_class_is_refused():
    exchange = equations("A -> B; A - B; A = 2; B = 0").on_face([arb(1), arb(1)])
    assert tightened(exchange, [arb(1, 1e-3), arb(1, 1e-3)])
    assert not tightened(exchange, [arb(2, 1e-3), arb(2, 1e-3)])


def test_a_law_that_holds_only_after_rounding_is_refused():
    kinetics = kinetics_of("x' = sqrt(2)*(y - x); y' = 1.414213562373095*(x - y); x = 1; y = 2")
    own_class = compatibility_class(kinetics)
    assert not own_class.laws
    false = replace(own_class, laws=(ConservedSum({"x": fmpq(1), "y": fmpq(1)}, fmpq(3)),))
    with pytest.raises(VerificationError):
        SteadyStateEquations(kinetics, false)


@pytest.mark.parametrize(
    ("rate", "stable"),
    [
        ("-x", True),
        ("x^2.5 - x", True),
        ("sqrt(x) - x", None),
        ("piecewise(x, x > 0, -x)", None),
        ("piecewise(1, x^2 > 0, -x)", None),
        ("piecewise(x, x > 1, -x)", True),
        ("2*max(x, 0) - x", None),
        ("2*abs(x) - x", None),
    ],
)
def test_stability_at_zero_needs_a_derivative_there(rate, stable):
    system = equations(f"x' = {rate}; x = 1")
    assert stability(system, system.enclose([0], {0})).stable is stable


@pytest.mark.parametrize(("trace", "stable"), [("1e-40", False), ("-1e-40", True), ("0", None)])
def test_stability_a_hair_from_a_centre(trace, stable):
    system = equations(f"x' = {trace}*(x - 1) - (y - 1); y' = x - 1; x = 0; y = 0")
    assert stability(system, system.enclose([1, 1], ())).stable is stable


@pytest.mark.parametrize("certificate", [by_discs, by_lyapunov, by_routh])
def test_no_certificate_misplaces_planted_eigenvalues(certificate):
    rng, decided = np.random.default_rng(0), 0
    for _ in range(200):
        n = int(rng.integers(2, 7))
        real = rng.choice([-(2**30), -(2**20), -(2**20), -(2**20), -1, -1, 0, 1, 2**20], n)
        triangle = (np.triu(rng.integers(-3, 4, (n, n)), 1) * 2**20 + np.diag(real)).astype(object)
        if turns := rng.random() < 0.5:
            real[1] = triangle[1, 1] = real[0]
            triangle[0, 1], triangle[1, 0] = 2**20, -(2**20)
        for _ in range(2 * n):
            i, j = rng.choice(n, 2, replace=False)
            triangle[i] += triangle[j]
            triangle[:, j] -= triangle[:, i]
        with ctx.workprec(500):
            matrix = [{j: arb(int(a)) for j, a in enumerate(row)} for row in triangle]
            found = certificate(matrix, lambda _: None)
        assert found.stable in (None, {-1: True, 0: None, 1: False}[np.sign(real.max())])
        assert not found.spirals_out or (turns and real[0] > 0)
        decided += found.stable is not None
    assert decided >= 5


FUNCTIONS = "exp ln sin cos tan sec csc cot sinh cosh tanh sech csch coth arcsin arccos arctan"
FUNCTIONS += " arccot arcsinh arctanh arcsech arccsch abs sqrt floor ceil log10"
RATES = [f"{name}(x*y)" for name in FUNCTIONS.split()]
RATES += [f"{name}(x + y)" for name in ("arcsec", "arccsc", "arccosh", "arccoth")]
RATES += ["x^y", "root(y, x)", "log(y, x)", "rem(y, x)", "min(x, y, 2)", "x/y^-2", "(x - y)^3"]
RATES += ["piecewise(x, x < y && !(y > 2), y)", "piecewise(x, xor(x < y, y < 1) || x == 2, y)"]


def test_floats_and_balls_agree_with_difference_quotients_of_roadrunner():
    import antimony
    import roadrunner

    lines = [f"z{i}' = {rate} - z{i}; z{i} = 0" for i, rate in enumerate(RATES)]
    text = "\n".join(["x' = 1 - x; y' = 1 - y; x = 0.4; y = 0.9", *lines])
    kinetics = kinetics_of(text)
    antimony.loadAntimonyString(text)
    runner = roadrunner.RoadRunner(antimony.getSBMLString())

    def change(x, y):
        runner["x"], runner["y"] = x, y
        return np.array([runner[f"{id}'"] for id in kinetics.variables])

    h, columns = 1e-6, [kinetics.variables.index(id) for id in "xy"]
    slopes = np.array(
        [change(0.4 + a, 0.9 + b) - change(0.4 - a, 0.9 - b) for a, b in h * np.eye(2)]
    )
    point = [{"x": 0.4, "y": 0.9}.get(id, 0.0) for id in kinetics.variables]
    at = VectorField(kinetics).at(point)
    with ctx.workprec(100):
        values, rows = equations(text).rates.at([arb(x) for x in point], columns)
    for found in (at.change[0], [float(value) for value in values]):
        np.testing.assert_allclose(found, change(0.4, 0.9), rtol=1e-12)
    balls = [[float(row.get(j, 0)) for j in columns] for row in rows]
    for found in (at.jacobian[0][:, columns], balls):
        np.testing.assert_allclose(found, slopes.T / (2 * h), rtol=1e-6, atol=1e-8)


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("piecewise(1, sqrt(2) > 1.414213562373095, 2)", 1),
        ("piecewise(1, sqrt(2) + 1e-30 > sqrt(2), 2)", 1),
        ("piecewise(1, sqrt(2)*sqrt(2) == 2, 2)", None),
        ("floor(3 - exp(-60))", 2),
        ("floor(sqrt(2)*sqrt(2))", None),
        ("max(sqrt(2), 2)", 2),
        ("piecewise(1, 3 < INF, 2) + 5/(2*INF)", 1),
    ],
)
def test_a_constant_is_not_decided_by_rounding(formula, value):
    graph = kinetics_of(f"x' = 1 - x; x = {formula}").graph
    place = graph.initial_amounts["x"]
    assert constant_values(graph, [place])[place] == value


def nested(n, last="1 + r{i} - 2*x{i}"):
    """Each equation reads all earlier variables, through rules that read one another."""
    rules = [f"r{i} = (r{i - 1} + x{i})/(1 + r{i - 1} + x{i})" for i in range(1, n)]
    rates = ["1 + r{i} - 2*x{i}"] * (n - 1) + [last]
    lines = [f"dx{i}/dt = {rate.format(i=i)}\nx{i}(0) = 1" for i, rate in enumerate(rates)]
    return equations("\n".join(["r0 = x0/(1 + x0)", *rules, *lines]))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("last", "stable"), [("1 + r{i} - 2*x{i}", True), ("x{i} - r{i} - 0.2", False)]
)
def test_a_triangular_system_is_proved_one_variable_at_a_time(last, stable):
    system = nested(70, last)
    box = system.enclose([0.78] * 70, ())
    assert abs(box[0] - arb(0.5).sqrt()) < 1e-15
    assert [len(block) for block in jacobian_blocks(system, box)] == [1] * 70
    assert stability(system, box).stable is stable


@pytest.mark.parametrize(("gain", "stable"), [(0.99, True), (1.01, False)])
def test_feedback_through_a_long_sum_decides_stability(gain, stable):
    """The Jacobian is −I + gain·11ᵀ/n, whose largest eigenvalue is gain − 1."""
    lines = [f"dx{i}/dt = 1 - x{i} + {gain}*(s/40 - 1)\nx{i}(0) = 1" for i in range(40)]
    system = equations("\n".join(["s = " + " + ".join(f"x{i}" for i in range(40)), *lines]))
    box = system.enclose([1.001] * 40, ())
    assert all(x.contains(1) for x in box)
    assert stability(system, box).stable is stable


@pytest.mark.parametrize(
    ("text", "point", "zeros", "expected"),
    [
        ("A -> B; A*B; A = 1; B = 1", [2, 0], {1}, (False, False)),
        ("A -> B; A*B; A = 1; B = 1", [0, 2], {0}, (True, False)),
        ("A -> B; A - 3*B; A = 4; B = 0", [3, 1], (), (True, False)),
        ("A -> B; A - B; A = 0; B = 0", [0, 0], {0, 1}, (True, False)),
        ("x' = x - y; y' = x + y; z' = -z; x = 1; y = 1; z = 1", [0] * 3, {0, 1, 2}, (False, True)),
        ("x' = -x; y' = -y^2; x = 1; y = 1", [0, 0], {0, 1}, (None, False)),
        ("x' = x; y' = -y^2; x = 1; y = 1", [0, 0], {0, 1}, (False, False)),
    ],
)
def test_stability_is_that_of_the_worst_block_within_the_class(text, point, zeros, expected):
    system = equations(text)
    assert stability(system, system.enclose(point, zeros)) == expected


@pytest.mark.parametrize("total", ["1", "sqrt(2)"])
def test_a_total_that_is_not_zero_cannot_run_out(total):
    assert equations(f"A -> B; A - B; A = {total}; B = 0").enclose([0, 0], {0, 1}) is None


@pytest.mark.parametrize(
    ("text", "box", "expected"),
    [
        ("x' = 1 - 3*x; y' = -y; x = 1; y = 1", [arb(1 / 3, 1e-15), arb(0, 1)], [fmpq(1, 3), 0]),
        ("x' = 2 - x^2; y' = -y; x = 1; y = 1", [arb(2**0.5, 1e-15), arb(0, 1)], None),
        ("x' = 1 - x; x = 1", [arb(1 + 1e-14, 1e-16)], None),
        ("A -> B; A - B; A = 4; B = 0", [arb(1, 1e-15), arb(1, 1e-15)], None),
    ],
)
def test_an_exact_state_is_steady_and_lies_in_the_box_and_the_class(text, box, expected):
    assert equations(text).exact_state(box) == expected


@pytest.mark.parametrize(
    ("rate", "value", "slope"),
    [
        ("3/x + sech(x - 2) + csc(x - 2 + pi/2)", 3.5, -0.75),
        ("x + 0*ln(-x) + 0/(x - 2)", 2, 1),  # A constant zero switches a term off.
        ("x + x/INF", 2, 1),
        ("x + x/(2*INF)", 2, 1),
        ("x + 0/(pi - pi)", None, None),
        ("piecewise(x, x > 1 || ln(-x) > 0, 0)", 2, 1),
        ("piecewise(0, x < 1 && ln(-x) > 0, x)", 2, 1),
        ("piecewise(x, x < 1 || ln(-x) > 0, 0)", None, None),
        ("piecewise(x, x > 1 && ln(-x) > 0, 0)", None, None),
        ("piecewise(x, x >= 2 || ln(-x) > 0, 0)", 2, None),
    ],
)
def test_a_rate_and_its_slope_at_two(rate, value, slope):
    rates = equations(f"x' = {rate}; x = 1").rates
    with pytest.raises(UndefinedError) if value is None else nullcontext():
        [found], [row] = rates.at([fmpq(2)], [0])
        assert float(found) == pytest.approx(value)
        assert (float(row[0]) if arb(row[0]).is_finite() else None) == pytest.approx(slope)


def test_a_parameter_of_the_model_may_be_a_ball():
    rates = Rates(kinetics_of("x' = k - x^2; k = 1; x = 1"), parameters=["k"])
    (x,) = tightened(lambda box, by: rates.at([*box, arb(4, 0.01)], by), [arb(2, 0.1)])
    assert x.contains(3.99**0.5) and x.contains(4.01**0.5)


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("x' = k*(y - x); y' = 2*(x - y); k = 2", True),
        ("x' = k*(y - x); y' = 2*(x - y); k = 3", False),
        ("x' = k*(y - x); y' = x - y; k = 3", False),
    ],
)
def test_a_law_whose_terms_must_cancel(text, holds):
    kinetics, laws = kinetics_of(f"{text}; x = 1; y = 2"), [ConservedSum({"x": 1, "y": 1}, 3)]
    with nullcontext() if holds else pytest.raises(VerificationError):
        check_laws(kinetics, laws)
    with pytest.raises(VerificationError):
        check_laws(replace(kinetics, terms=None), laws)


@pytest.mark.parametrize(("total", "may_be_zero"), [(arb(0, 1e-30), True), (fmpq(1), False)])
def test_a_total_that_is_a_ball_is_zero_if_its_species_start_at_zero(total, may_be_zero):
    kinetics = kinetics_of("A -> B; A - B; A = 0; B = 0")
    own_class = replace(compatibility_class(kinetics), laws=[ConservedSum({"A": 1, "B": 1}, total)])
    assert bool(SteadyStateEquations(kinetics, own_class).enclose([0, 0], {0, 1})) is may_be_zero


def test_an_unstable_block_is_not_enough_where_another_has_no_derivative():
    system = equations("x' = x; y' = sqrt(y); x = 1; y = 1")
    assert stability(system, system.enclose([0, 0], {0, 1})).stable is None
