"""For which parameter values a realization holds."""

import random
from collections import Counter
from dataclasses import replace
from itertools import product
from pathlib import Path

import pytest
import sympy
from flint import fmpq

from sbml_wrdef1 import NoRealizationError, analyze, realize
from sbml_wrdef1.analysis.verifier.realization import confirm_realization
from sbml_wrdef1.crn.errors import VerificationError
from sbml_wrdef1.crn.parameters import evaluate
from sbml_wrdef1.crn.system import make_system
from tests import oracle

MODELS = Path(__file__).parents[3] / "models"
ZERO = "deficiency-zero"


def holds(model, kind=ZERO, **options):
    found = realize(model, kind=kind, **options).to_dict()["holds"]
    return found["scope"], found["conditions"]


def test_edelstein_holds_always():
    assert holds(MODELS / "edelstein.xml", "deficiency-one") == ("always", [])


def test_decay_must_outweigh_growth():
    realization = realize(MODELS / "net-decay.xml")
    k1, k2 = sympy.symbols("k1 k2")
    assert (realization.scope, realization.conditions) == ("region", [k2 > k1])
    assert {str(r): r.formula for r in realization.reactions}["X -> 0"] == k2 - k1


@pytest.mark.parametrize(
    ("equations", "scope", "conditions"),
    [
        ("x' = 1 - x + a*x^2 - b*x^2; a = 2; b = 2", "special", ["a == b"]),
        ("x' = 1 - x + a*x^2; a = 0", "special", ["a == 0"]),
        ("x' = 1 - x + (a + b)*x^2; a = 0; b = 0", "special", ["a == 0", "b == 0"]),
        ("x' = 1 - x - a*x; a = 0", "always", []),
        ("x' = 1 - x^n; n = 2", "special", ["n == 2"]),
        ("x' = k - x; k = a - b; a = 3; b = 1", "region", ["k > 0"]),
        ("x' = k - x; k = a/b; a = 3; b = 1", "always", []),
        ("x' = 1 + a*x; a = -1", "region", ["a < 0"]),
        ("x' = 1 - x - a*x; a = -0.5", "region", ["a > -1"]),
        ("x' = 1 + (a - 0.25)*x; a = 0.1", "region", ["a < 0.25"]),
        ("x' = a/(a + b) - ln(2)*exp(-a)*x; a = 1; b = 2", "always", []),
        ("x' = 1 - (1 - a/(a + b))*x; a = 1; b = 2", "always", []),
        ("x' = 1 - x + (a/(a + b) + b/(a + b) - 1)*x^2; a = 1; b = 2", "always", []),
        ("x' = (a - b) - (2*a - b)*x; a = 3; b = 2", "region", ["a > b"]),
        ("x' = 1 - (2*a - b)*x + (a - b)*x^2; a = 3; b = 3", "special", ["a == b"]),
        ("x' = 1 - (a - exp(b))*x; a = 9; b = 1", "region", ["a > exp(b)"]),
        ("x' = 1 - (a^2 - a*b + b^2)*x; a = 1; b = 2", "unknown", ["a^2 + b^2 > a*b"]),
        ("x' = 1 - (2 + sin(a))*x; a = 1", "unknown", ["sin(a) > -2"]),
    ],
)
def test_scopes(equations, scope, conditions):
    assert holds(equations) == (scope, conditions)


def test_a_condition_too_long_to_state_is_not_guessed_at():
    names = [f"constant_number_{i}" for i in range(100)]
    values = "".join(f"{name} = 1\n" for name in names)
    assert holds(f"x' = 1 - ({' + '.join(names)} - 1)*x\n{values}") == ("unknown", [])


def test_numeric_rates_claim_nothing():
    realization = realize(MODELS / "net-decay.xml", numeric=True)
    assert (realization.scope, realization.reactions[0].formula) == (None, None)


def test_assumed_mass_action_says_whether_its_answer_is_generic():
    model = "J0: A -> B; A/(1 + A)\nJ1: B => C; B\nJ2: C => A; C"
    assert analyze(model).deficiency_zero.exists is None
    assert holds(model, assume_mass_action=True) == ("always", [])


def random_model(rng):
    """A planted network with parameters, and two more reactions that it may absorb or cancel."""
    rates = oracle.planted(rng, species=2)
    edges = list(rates)
    source, target = rng.choice(edges)
    values = [*rates.values(), rng.choice([0, 1, 1, 2]), rng.choice([0, 1])]
    edges += [(source, tuple(2 * a - b for a, b in zip(source, target, strict=True)))]
    edges += [(rng.choice(edges)[0], target)]
    x = sympy.symbols("x y")
    k = sympy.symbols(f"k:{len(edges)}")
    equations = {
        x[i]: sum(
            r * (b[i] - a[i]) * x[0] ** a[0] * x[1] ** a[1]
            for r, (a, b) in zip(k, edges, strict=True)
        )
        for i in (0, 1)
    }
    used = set().union(*(side.free_symbols for side in equations.values()))
    return equations, {str(r): int(value) for r, value in zip(k, values, strict=True) if r in used}


def is_realization_at(realization, values):
    system, found = realization._system, realization._found
    symbols = {
        s: replace(v, value=fmpq(values[s])) if s in values else v
        for s, v in system.symbols.items()
    }
    rates = {edge: evaluate(form, symbols) for edge, form in found.formulas.items()}
    try:
        net_vectors = make_system(system.variables, system.terms, symbols).net_vectors
        confirm_realization(net_vectors, replace(found, rates=rates))
    except VerificationError:
        return False
    return True


@pytest.mark.slow
@pytest.mark.parametrize("kind", [ZERO, "deficiency-one", "weakly-reversible", "sparse"])
def test_the_formulas_are_a_realization_just_where_the_conditions_hold(kind):
    rng = random.Random(kind)
    seen = Counter()
    for _ in range(100):
        equations, today = random_model(rng)
        if not any(sympy.expand(side.subs(today)) for side in equations.values()):
            continue
        try:
            realization = realize(equations, kind=kind, values=today)
        except NoRealizationError:
            continue
        conditions = realization.conditions
        for _ in range(12):
            changed = rng.sample(list(today), rng.randint(1, 2))
            values = today | {k: rng.choice([1, 2, 3, 50]) for k in changed}
            point = {sympy.Symbol(k): sympy.Integer(value) for k, value in values.items()}
            inside = all(condition.xreplace(point) for condition in conditions)
            assert is_realization_at(realization, values) is inside
            seen[realization.scope, inside] += 1
    assert seen.keys() >= set(product(["region", "special"], [True, False]))
