"""Exact counts, against the literature, planted roots and SymPy's root counting."""

import csv
import os
import random
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest
import sympy
from flint import fmpq, fmpq_poly

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.algebra.real_roots import narrowed, positive_roots
from sbml_wrdef1.analysis.steady_states.counting.exact_count import count_states
from sbml_wrdef1.analysis.structure.conservation import compatibility_class
from sbml_wrdef1.api.inputs import read

MODELS = Path(__file__).parents[4] / "models"
x, y, z = sympy.symbols("x y z")


def count(source, effort=None, **options):
    kinetics = read(source, options).reduced.kinetics
    return count_states(kinetics, compatibility_class(kinetics), effort or Effort(3_000_000))


def bounds(source, **options):
    found = count(source, **options)
    return (found.at_least, found.at_most) if found else (0, None)


def amounts(found, name):
    return sorted(guess[name] for guess in found.guesses)


def test_edelstein_has_three_states_between_its_folds_and_one_outside():
    found = count(MODELS / "edelstein.xml")
    assert (found.at_least, found.at_most) == (3, 3)
    assert amounts(found, "A") == pytest.approx([1, 1.6388, 3.6612], abs=1e-4)
    assert bounds(MODELS / "edelstein.xml", values={"B": 5}) == (1, 1)


@pytest.mark.parametrize(
    ("number", "expected"), [(26, [37.1013, 234.974, 367.570]), (27, [49.4175, 277.260, 481.948])]
)
def test_markevich_has_three_states_within_a_small_effort(data, number, expected):
    found = count(data / f"biomodels/BIOMD{number:010}.xml", Effort(100_000))
    assert (found.at_least, found.at_most) == (3, 3)
    assert amounts(found, "Mpp") == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(("total", "number"), [("409.252", 1), ("409.254", 3)])
def test_the_count_changes_at_the_fold(data, total, number):
    assert bounds(data / "biomodels/BIOMD0000000026.xml", values={"M": total}) == (number, number)


@pytest.mark.parametrize(
    ("equations", "number"),
    [
        ("x' = (1-x)*(2-x)*(3-x)*(4-x)*(5-x)", 5),
        ("x' = (1-x)^2*(2-x)^3", 2),
        ("x' = (x^2 - 2)^2", 1),
        ("x' = x^2 - 2*x + 1 + 1e-40", 0),
        ("x' = x^2 - 2*x + 1 - 1e-40", 2),
        ("x' = (x - 1e-30)*(x^2 - 2e60)", 2),
        # The only state is where a pivot vanishes.
        ("x' = (x-1)*y + (x-1)*x; y' = 2 - y", 1),
        ("x' = (x-y)*z + x - 1; y' = x + y - 2; z' = z^2*x - 4*y^2", 1),
        # Roots on the boundary, and at irrational places there.
        ("x' = x^2 - 2 + y; y' = y*(1 + x)", 0),
        ("x' = x^2 - 2 + y; y' = x^2 - 2 - y", 0),
        # Neither unknown is linear; two roots share an x; a root is double.
        ("x' = x^2 - 2; y' = y^2 - 3", 1),
        ("x' = x^2 - 2; y' = y^2 - 4*y + x^2", 2),
        ("x' = x^2 - 2; y' = y^2 - 2*x*y + 2", 1),
        ("x' = x^2 + y^2 - 4; y' = x^2*y^2 - 4", 1),
        # A divisor that vanishes at a root of the numerator, and one that is negative there.
        ("x' = (y - 1)/(x - 2); y' = (x - 2)*(x - 3) + 1 - y", 1),
        ("x' = 1/(1 - x) + 1", 1),
        ("x' = 1/(1 + 1/(x - 1)) - 1/2", 1),
        ("x' = x^1.5 - 7*x^0.5 + 6", 2),
        ("x' = (x + 5)^0.5 - x + 1", 1),
        ("x' = (x + 5)^0.5 + x - 1", 0),
        ("x' = 10*x^2.5/(1 + x^2.5) - x", 2),
        ("A -> B; A; B -> A; B; A = 0; B = 0", 0),
    ],
)
def test_worked_counts(equations, number):
    assert bounds(equations) == (number, number)


@pytest.mark.parametrize(
    "equations",
    [
        "x' = (x - y)*(x - 1); y' = (x - y)*(y - 2)",
        "x' = (x^2 + y^2 - 1)*x; y' = (x^2 + y^2 - 1)*(y + 1)",
        "x' = (x - 1)*y; y' = (x - 1)*(x + y)",
        "x' = (x - 1)*z + y - 1; y' = x - y; z' = (x - 1)*z^2 + x^2 - y",
    ],
)
def test_a_continuum_has_no_upper_bound(equations):
    assert bounds(equations)[1] is None


def test_a_root_that_a_cancelled_divisor_leaves_undefined_is_not_certain():
    assert bounds("x' = (x^2 - 1)/(x - 1) - 2") in [(0, 0), (0, 1)]


@pytest.mark.parametrize(
    "equations",
    [
        # Each has a double root, which any rounding would split or remove.
        "x' = x^2 - 2*k*x + 2; k = sqrt(2)",
        "x' = x^2 - 2*exp(1)*x + exp(2)",
        "A -> B; A*B - 1/2; A = sqrt(2); B = 0",
    ],
)
def test_no_count_rests_on_a_rounded_number(equations):
    assert bounds(equations) in [(0, None), (1, 1)]


def test_rounded_numbers_still_give_guesses():
    assert amounts(count("x' = exp(1) - x"), "x") == pytest.approx([2.718281828459045])


@pytest.mark.parametrize(
    "equations", ["x' = exp(-x) - x", "x' = (1 - x)^0.5", "x' = 1 - x^2.3719 - x"]
)
def test_other_laws_are_not_counted_in_two_variables(equations):
    assert count(equations + "; y' = x - y^2") is None


@pytest.mark.parametrize(
    ("equations", "number"),
    [
        # The logarithms solve regular linear equations.
        ("x' = y^2*z^2 - 1; y' = x^2*z^2 - 4; z' = x^2*y^2 - 9", 1),
        # The squares are the roots of (t − 1)(t − 2)(t − 3), in any order.
        ("x' = x^2 + y^2 + z^2 - 6; y' = x^4 + y^4 + z^4 - 14; z' = x^2*y^2*z^2 - 6", 6),
        ("x' = x^2 - 2; y' = (y^2 - 3)*(y^2 - x^2); z' = z^4 - 4*z^2 + y^2", 4),
    ],
)
def test_three_unknowns_of_which_none_is_linear(equations, number):
    assert bounds(equations) == (number, number)


def test_any_effort_gives_true_bounds():
    equations = "x' = (x - 1)*(x^2 + y^2 - 5); y' = x^2*y^2 - 4 + x - 1"
    exact, _ = bounds(equations)
    kinetics = read(equations, {}).reduced.kinetics
    own_class = compatibility_class(kinetics)
    counts = [count_states(kinetics, own_class, Effort(n)) for n in range(0, 30_000, 1_500)]
    results = {(found.at_least, found.at_most) if found else (0, None) for found in counts}
    assert {(0, None), (exact, exact)} <= results
    assert all(least <= exact and most in (None, exact) for least, most in results)
    assert count_states(kinetics, own_class, Effort(seconds=0)) is None


@pytest.mark.parametrize("seed", range(30))
def test_a_planted_grid_is_counted_through_any_change_of_coordinates(seed):
    """The solutions of f(u) = g(v) = 0 are known, and (u, v) is a bijection of (x, y)."""
    rng = random.Random(seed)
    us, vs = ([rng.randint(-2, 6) for _ in range(rng.randint(1, 3))] for _ in "uv")
    a, b, c = rng.randint(-2, 2), rng.randint(-1, 1), Fraction(rng.randint(-2, 2), 3)
    u = x + a * y + b * y**2
    v = y + c * u
    f, g = sympy.prod(u - r for r in us), sympy.prod(v - r for r in vs)
    w = z * (1 + x) - y + 1
    system = {x: f + rng.randint(-1, 1) * x * g + w, y: g - w, z: w}
    planted = set()
    for r, s in product(us, vs):
        at_y = s - c * r
        if (at_x := r - a * at_y - b * at_y**2) > 0 and at_y > 1:
            planted.add((float(at_x), float(at_y)))
    found = count({key: sympy.expand(value) for key, value in system.items()})
    assert (found.at_least, found.at_most) == (len(planted), len(planted))
    assert {(guess["x"], guess["y"]) for guess in found.guesses} == planted


@pytest.mark.parametrize("seed", range(10))
def test_roots_are_isolated_as_sympy_finds_them(seed):
    rng = random.Random(seed)
    drawn = fmpq_poly([rng.randint(-99, 99) * 10 ** rng.randint(0, 9) for _ in range(9)])
    polynomial = max((factor for factor, _ in drawn.factor()[1]), key=fmpq_poly.degree)
    reference = sympy.Poly([int(c) for c in polynomial.numer().coeffs()[::-1]], x)
    expected = [float(root) for root in reference.real_roots() if root > 0]
    intervals = [
        narrowed(polynomial, i, 60, Effort()) for i in positive_roots(polynomial, Effort())
    ]
    assert [float((low + high) / fmpq(2)) for low, high in intervals] == pytest.approx(expected)


def test_no_count_contradicts_the_second_program(data):
    with Path(os.environ["SBML_WRDEF1_DATA"], "steady-states.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if 0 < int(row["variables"] or 0) < 9]
    exact = 0
    for row in rows[::6]:
        least, most = bounds(
            data / "biomodels" / row["file"], ignore_events=True, effort=Effort(60_000)
        )
        assert most is None or int(row["at_least"] or 0) <= most, row
        # Its "none" for model 930 rests on floats, which miss the state at 10¹⁴ tumour cells.
        assert not row["at_most"] or least <= int(row["at_most"]) or "930" in row["file"], row
        exact += least == most
    assert exact > len(rows[::6]) // 2
