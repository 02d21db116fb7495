import random

import numpy as np
import pytest
import sympy
from click.testing import CliRunner

import sbml_wrdef1
from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.long_run.persistence.claims import with_persistence
from sbml_wrdef1.analysis.long_run.thresholds.question import with_thresholds
from sbml_wrdef1.analysis.steady_states.count_and_capacity import analyze_steady_states
from sbml_wrdef1.api.inputs import read
from sbml_wrdef1.api.long_run_results import LongRun
from sbml_wrdef1.cli.long_run import long_run
from sbml_wrdef1.crn.long_run import LongRunAnalysis


def thresholds(model):
    model = read(model, {})
    states = analyze_steady_states(model, "brief", Effort(), capacity=False)
    found = with_persistence(LongRunAnalysis(model, states, "brief"), Effort())
    return LongRun(with_thresholds(found, Effort())).thresholds


def expression(text):
    names = {name: sympy.Symbol(name, positive=True) for name in ("S", "I", "E", "N", "Q", "V")}
    return sympy.sympify(text.replace("^", "**"), names, rational=True)


PUBLISHED = {
    "SIS": ("A + B -> 2B, B -> A", "k1*(A + B)/k2"),
    "SIR, Kermack and McKendrick": ("S + I -> 2I, I -> R", "k1*S/k2"),
    "SIR with births, Hethcote": (
        "S' = m*N - b*S*I/N - m*S; I' = b*S*I/N - (g + m)*I",
        "b/(g + m)",
    ),
    "SEIR with births, Hethcote": (
        "S' = m*N - b*S*I/N - m*S; E' = b*S*I/N - (s + m)*E; I' = s*E - (g + m)*I",
        "b*s/((s + m)*(g + m))",
    ),
    "SIRS with standard incidence": (
        "S' = w*R - b*S*I/(S + I + R); I' = b*S*I/(S + I + R) - g*I; R' = g*I - w*R",
        "b/g",
    ),
    "vaccination at birth, Anderson and May": (
        "S' = (1 - p)*m - b*S*I - m*S; I' = b*S*I - (g + m)*I; p = 0.5",
        "b*(1 - p)/(g + m)",
    ),
    "quarantine, Hethcote, Ma and Liao": (
        "S' = A - b*S*I - d*S + g*I + e*Q; I' = b*S*I - (g + q + d + a)*I; "
        "Q' = q*I - (e + d + a)*Q",
        "b*A/(d*(g + q + d + a))",
    ),
    "saturated incidence, Capasso and Serio": (
        "S' = L - b*S*I/(1 + a*I) - m*S; I' = b*S*I/(1 + a*I) - (g + m)*I",
        "b*L/(m*(g + m))",
    ),
    "virus, Nowak and Bangham": (
        "x' = l - d*x - b*x*v; y' = b*x*v - a*y; v' = k*y - u*v",
        "b*l*k/(a*d*u)",
    ),
    "malaria, Ross and Macdonald": (
        "x' = m*a*b*y*(1 - x) - r*x; y' = a*c*x*(1 - y) - u*y",
        "(m*a^2*b*c/(r*u))^(1/2)",
    ),
    "two stages, Hyman, Li and Stanley": (
        "S' = m*(P - S) - S*(b1*I1 + b2*I2); I1' = S*(b1*I1 + b2*I2) - (g1 + m)*I1; "
        "I2' = g1*I1 - (g2 + m)*I2",
        "P*(b1/(g1 + m) + b2*g1/((g1 + m)*(g2 + m)))",
    ),
    "water and contact, Tien and Earn": (
        "S' = m - S*(bw*W + bi*I) - m*S; I' = S*(bw*W + bi*I) - (g + m)*I; W' = z*(I - W)",
        "(bw + bi)/(g + m)",
    ),
    "escape from parasites, Nicholson and Bailey's term": (
        "S' = L - c*S*(1 - exp(-a*I)) - m*S; I' = c*S*(1 - exp(-a*I)) - g*I",
        "a*c*L/(g*m)",
    ),
}


@pytest.mark.parametrize(("model", "published"), PUBLISHED.values(), ids=PUBLISHED)
def test_the_formula_is_the_published_one(model, published):
    [found] = thresholds(model)
    assert sympy.simplify(expression(found.formula) ** 2 - expression(published) ** 2) == 0
    assert found.value is None


def test_a_predator_invades_only_where_there_is_prey():
    found = thresholds("x' = x*(2 - x - y); y' = y*(x - 1 - y)")
    assert [(t.absent, t.amounts, t.value) for t in found] == [(("y",), {"x": 2}, 2)]


def test_a_state_with_no_rational_formula_keeps_its_variable():
    [found] = thresholds("T' = 1 + T - T^2 - b*T*I; I' = b*T*I - a*I; a = 2; b = 3")
    assert (found.formula, found.variables_are) == ("b*T/a", "steady")
    assert found.value == pytest.approx(1.5 * (1 + 5**0.5) / 2)


def test_a_parameter_at_zero_is_named_as_a_condition():
    [found] = thresholds("S' = -b*S*I - v*S; I' = b*S*I - g*I; S = 3; I = 1; b = 1; g = 2; v = 0")
    assert (found.formula, found.value, found.conditions) == ("b*S/g", 1.5, ("v == 0",))


@pytest.mark.parametrize("seed", range(20))
def test_r_is_above_one_exactly_if_the_absent_block_is_unstable(seed):
    rng, size = random.Random(seed), 2 + seed % 3
    block, rows, values = np.zeros((size, size)), [[] for _ in range(size)], []

    def term(row, column, sign, law=""):
        values.append(rate := rng.randint(1, 20) / 10)
        rows[row].append(f"{'+' if sign > 0 else '-'} k{len(values)}*{law}x{column}")
        block[row, column] += sign * rate * (0.5 if law else 1)

    for i in range(size):
        term(i, i, -1)
        term(i, i, -1)
        term((i + 1) % size, i, 1, "S*" * (i == 0 or rng.random() < 0.5))
    term(rng.randrange(size), rng.randrange(size), 1, "S*")
    equations = [f"x{i}' = 0 {' '.join(row)}" for i, row in enumerate(rows)]
    given = [f"k{i} = {n}" for i, n in enumerate(values, 1)]
    [found] = thresholds("; ".join(["S' = 1 - 2*S - S*x0", *equations, *given]))
    assert (found.value > 1) == (np.linalg.eigvals(block).real.max() > 0)
    if found.formula:
        assert float(expression(found.formula).subs(found.parameters)) == pytest.approx(found.value)


def test_the_threshold_is_in_the_latex(tmp_path):
    model, path = "S' = -b*S*I; I' = b*S*I - g*I; S = 3; I = 1; b = 1; g = 2", tmp_path / "r.tex"
    assert CliRunner().invoke(long_run, [model, "--latex", str(path)]).exit_code == 0
    assert r"R_0 &= \frac{b\,S}{g} = 1.5" in path.read_text()
    assert path.read_text() in sbml_wrdef1.analyze(model).to_latex()


def test_without_a_threshold_no_latex_is_written(tmp_path):
    with pytest.raises(sbml_wrdef1.UnsupportedError, match="No threshold"):
        sbml_wrdef1.long_run("x' = 1 - x", latex=tmp_path / "r.tex")


def test_cytomegalovirus(data):
    [found] = thresholds(data / "biomodels" / "BIOMD0000000686.xml")
    assert found.value == pytest.approx(15.9091, rel=1e-5)
