"""Formulas for the steady states, against published ones and SymPy's own substitution."""

import csv
import os
import random
from pathlib import Path

import pytest
import sympy

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.steady_states.formulas.parametrize import parametrize
from sbml_wrdef1.api.inputs import read
from sbml_wrdef1.crn.formula import ids_in, show_formula, uses
from sbml_wrdef1.exporter.formulas.symbolic import expression

ENVZ = "XD <-> X <-> XT -> Xp, Xp + Y <-> XpY -> X + Yp, XD + Yp <-> XDYp -> XD + Y"
WNT = """x1 <-> x2, x2 + x4 <-> x14 -> x2 + x5, x5 + x8 <-> x16 -> x4 + x8, x4 + x10 <-> x18 -> x4,
0 <-> x10, x3 + x6 <-> x15 -> x3 + x7, x7 + x9 <-> x17 -> x6 + x9, x6 + x11 <-> x19 -> x6,
x11 -> 0, x11 + x12 <-> x13, x2 <-> x3, x5 <-> x7, x10 <-> x11""".replace("\n", " ")


def phosphorylation(sites):
    return ", ".join(
        f"S{i} + K <-> C{i} -> S{i + 1} + K, S{i + 1} + F <-> D{i} -> S{i} + F"
        for i in range(sites)
    )


def solved(source, steps=3_000_000, absent=(), **options):
    return parametrize(read(source, options).reduced.kinetics, Effort(steps), absent)


def holds(found, equation):
    """Whether an equation between variables and parameters is an identity in the free variables."""
    names = {*found.variables, *found.parameters}
    values = {name: expression(found.expanded(name)) for name in names}
    left, right = (sympy.sympify(side, values) for side in equation.split("="))
    return sympy.simplify(left - right) == 0


def subtracts(found):
    return any(uses(formula, "minus") for _, formula in found.formulas)


def test_the_worked_phosphotransfer():
    found = solved("X -> Xp, Xp + Y <-> X + Yp, Yp -> Y")
    assert found.always_has_state and len(found.free) == 2
    assert holds(found, "X = k4*Yp/k1")
    assert holds(found, "Xp = k4*Yp*(k1 + k3*Yp)/(k1*k2*Y)")
    assert not holds(found, "X = k1*Yp/k4")


def test_envz_ompr_has_the_robust_value_of_shinar_and_feinberg():
    found = solved(ENVZ)
    assert found.always_has_state and len(found.free) == 2 and not subtracts(found)
    assert holds(found, "Yp = k1*k3*k5*(k10 + k11)/(k2*(k4 + k5)*k9*k11)")


def test_two_site_phosphorylation_is_toric():
    found = solved(phosphorylation(2))
    assert found.always_has_state and len(found.free) == 3 and not subtracts(found)
    assert holds(found, "S1/S0 = k1*k3*(k5 + k6)/((k2 + k3)*k4*k6) * K/F")
    assert holds(found, "S2/S1 = k7*k9*(k11 + k12)/((k8 + k9)*k10*k12) * K/F")
    assert holds(found, "D1 = k10*S2*F/(k11 + k12)")


def test_the_shuttled_wnt_model_has_five_free_species_and_no_subtraction():
    found = solved(WNT)
    assert found.always_has_state and len(found.free) == 5 and not subtracts(found)
    for equation in (
        "x1 = k2*x2/k1",
        "x3 = k26*x2/k27",
        "x13 = k24*x11*x12/k25",
        "x14 = k3*x2*x4/(k4 + k5)",
        "k28*x5 = k29*x7",
        "k5*x14 = k8*x16",
        "k16*x15 = k19*x17",
        "k12 = k13*x10 + k23*x11 + k11*x18 + k22*x19",
    ):
        assert holds(found, equation), equation


def test_a_long_chain_keeps_its_formulas_short():
    found = solved(phosphorylation(100))
    assert found.always_has_state and len(found.free) == 3
    assert max(len(list(ids_in(formula))) for _, formula in found.formulas) < 16


def test_a_complete_graph_is_named_in_place_of_its_spanning_trees():
    states = range(8)
    found = solved(", ".join(f"X{i} <-> X{j}" for i in states for j in states if i < j))
    assert found.always_has_state and len(found.free) == 1
    # By Cayley's formula each tree constant has 8^6 terms.
    assert sum(len(list(ids_in(formula))) for _, formula in found.formulas) < 1_000


def test_a_subtraction_comes_with_its_condition():
    found = solved("x' = k - V*x/(K + x); k = 1; V = 3; K = 2")
    assert found.positive == ("x",) and found.is_complete and not found.always_has_state
    assert holds(found, "x = K*k/(V - k)")


def test_a_difference_of_constants_is_divided_by_only_under_an_assumption():
    source = "x' = (a*x + c) - (b*x + d); y' = x - y; a = 1; b = {}; c = 2; d = 1"
    found = solved(source.format(2))
    assert list(map(show_formula, found.assumptions)) in (["a != b"], ["b != a"])
    assert holds(found, "x = (c - d)/(b - a)")
    assert solved(source.format(1)).conditions


def test_an_equation_with_several_branches_remains():
    found = solved("x' = (x - 1)*(x - 2)*(x - 3)")
    assert found.free == ("x",) and len(found.conditions) == 1


def test_no_pivot_is_taken_that_can_vanish():
    # Solving the first equation for y would lose the states where both of its brackets are zero.
    found = solved("x' = (x^2 - z^2)*y - (x^2 - 4); y' = (y - 1)*(y - 2); z' = (z - 1)*(z - 2)")
    assert not found.formulas and len(found.conditions) == 3


def test_roots_functions_and_negative_constants():
    assert holds(solved("2A <-> 3B"), "A**2 = k2*B**3/k1")
    found = solved("x' = a + b*x; y' = exp(-x)*ln(2) - y; a = 2; b = -1")
    assert list(map(show_formula, found.assumptions)) == ["b < 0"]
    assert found.always_has_state and holds(found, "x = -a/b")
    assert list(map(show_formula, found.constants.values())) == ["ln(2)"]


def test_no_positive_state():
    assert solved("A -> B, B + C -> 2C, C -> 0, 0 -> B").is_empty


def test_on_a_face():
    source = "s' = l - m*s - b*s*i/(s + i); i' = b*s*i/(s + i) - g*i; l = 1; m = 2; b = 3; g = 1"
    found = solved(source, absent=["i"])
    assert found.variables == ("s",) and found.is_complete and holds(found, "s = l/m")


def test_any_effort_gives_verified_formulas_or_none():
    kinetics = read(WNT, {}).reduced.kinetics
    results = [parametrize(kinetics, Effort(steps)) for steps in range(0, 40_000, 1_300)]
    left = [len(found.conditions) for found in results if found]
    assert results[0] is None and left[-1] == 0 < left[0]
    assert all(found.is_finished == found.is_complete for found in results if found)


@pytest.mark.parametrize("seed", range(25))
def test_sympy_finds_that_the_formulas_leave_only_the_conditions(seed):
    generator = random.Random(seed)
    complexes = ["0", "A", "B", "C", "A + B", "B + C", "2 A", "A + C"]
    edges = sorted({tuple(generator.sample(complexes, 2)) for _ in range(4)})
    edges += [edge[::-1] for edge in edges[:3] if edge[::-1] not in edges]
    found = solved(", ".join(f"{source} -> {target}" for source, target in edges))
    symbols = {x: sympy.Symbol(x) for x in "ABC"}
    sides = {y: sympy.sympify(y.replace("2 ", "2*"), symbols) for y in complexes}
    changes = dict.fromkeys(found.variables, 0)
    for k, (source, target) in enumerate(edges, 1):
        rate = sympy.prod(x ** sides[source].coeff(x) for x in symbols.values())
        for x in changes:
            net = (sides[target] - sides[source]).coeff(symbols[x])
            changes[x] += sympy.Symbol(f"k{k}") * rate * net
    values = {symbols[x]: expression(found.expanded(x)) for x in found.variables}
    rests = {x: change.subs(values) for x, change in changes.items()}
    # The conditions are some of the equations, and the rest are combinations of those.
    names = sorted(sympy.Tuple(*rests.values()).free_symbols, key=str)
    points = [{name: generator.randint(1, 99) for name in names} for _ in range(4)]
    matrix = sympy.Matrix([[rest.subs(p).n(60) for p in points] for rest in rests.values()])
    assert matrix.rank(iszerofunc=lambda n: abs(n) < 1e-30) == len(found.conditions)


@pytest.mark.slow
def test_biomodels_that_the_second_program_solves(data):
    with Path(os.environ["SBML_WRDEF1_DATA"], "long-run.csv").open() as table:
        files = [row["file"] for row in csv.DictReader(table) if row["equations_left"] == "0"]
    found = [solved(data / "biomodels" / file, ignore_events=True) for file in files]
    assert sum(result.is_complete for result in found) >= 0.9 * len(files) > 0
