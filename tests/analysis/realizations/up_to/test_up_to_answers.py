"""Worked answers up to scaling and time, and planted networks that must be recovered."""

import csv
import os
import random
from fractions import Fraction
from pathlib import Path

import pytest
import sympy

from sbml_wrdef1 import LimitError, NoRealizationError, UnsupportedError, realize
from sbml_wrdef1.analysis.realizations.up_to.best import best_up_to
from sbml_wrdef1.api.inputs import read
from tests import oracle

OREGONATOR = (
    "x' = k1*y - k2*x*y + k3*x - 2*k4*x^2; y' = -k1*y - k2*x*y + k5*z; z' = k3*x - k5*z; "
    "k1 = 1.28; k2 = 2400000; k3 = 33.6; k4 = 3000; k5 = 1"
)
SATURATING = "x' = k - V*x/(K + x); k = 1; V = 3; K = 2"
REDUCED = {"reduce": True, "ignore_events": True}
x, y, K = sympy.symbols("x y K")


def reactions(realization):
    return {str(reaction) for reaction in realization.reactions}


def has_equations(realization, expected, *, numeric=False):
    found = realization.to_sympy(numeric=numeric)
    return all(sympy.cancel(found[sympy.Symbol(v)] - sympy.S(f)) == 0 for v, f in expected.items())


def test_a_dimer_that_is_written_in_other_units():
    model = "A' = -k1*A + 2*k2*B^2; B' = k1*A - 2*k2*B^2; k1 = 1; k2 = 3"
    found = realize(model, kind="deficiency-zero", up_to="scaling")
    assert reactions(found) == {"A -> 2 B", "2 B -> A"}
    assert (found.scaling, found.denominator, found.scope) == ({"A": 2, "B": 1}, None, "always")
    assert "For any total A + B" in " ".join(str(found).split())


def test_saturating_decay_has_deficiency_zero_while_it_can_keep_up():
    found = realize(SATURATING, kind="deficiency-zero", up_to="time")
    assert (reactions(found), found.denominator) == ({"0 -> x", "x -> 0"}, K + x)
    assert (found.scope, list(map(str, found.conditions))) == ("region", ["V > k"])
    with pytest.raises(NoRealizationError, match=r"up to a change of time.* only ever rises"):
        realize(SATURATING, kind="deficiency-zero", up_to="time", values={"k": 4})


def test_the_oregonator_has_deficiency_one_only_up_to_scaling():
    with pytest.raises(NoRealizationError, match='use up_to="scaling"'):
        realize(OREGONATOR)
    found = realize(OREGONATOR, up_to="scaling,time")
    assert (found.deficiency, found.up_to, found.scope) == (1, ("scaling",), "always")
    assert all(c in (1, 2) for c in found.scaling.values())


def test_no_scaling_is_used_where_none_is_needed():
    model = "x' = 6 - 11*x + 6*x^2 - x^3"
    for kind in "deficiency-one", "weakly-reversible":
        found = realize(model, kind=kind, up_to=["time", "scaling"])
        assert found.to_dict() == realize(model, kind=kind).to_dict()


def test_a_factor_that_the_parameters_fix_is_a_formula():
    model = "x' = -a*x + a*k*y; y' = (b + c)*(x - k*y); a = 2; b = 3; c = 4; k = 5"
    found = realize(model, kind="deficiency-zero", up_to="scaling")
    factors = found.scaling_formulas
    assert sympy.cancel(factors["y"] / factors["x"] - sympy.S("(b + c)/a")) == 0
    assert found.scope == "always"


def test_a_factor_that_can_turn_negative_gives_a_condition():
    model = "x' = -a*x + a*y; y' = (b - c)*(x - y); a = 2; b = 7; c = 4"
    found = realize(model, kind="deficiency-zero", up_to="scaling")
    assert (found.scope, list(map(str, found.conditions))) == ("region", ["b > c"])
    assert has_equations(found, {"x": "-a*x + a*y", "y": "(b - c)*(x - y)"})


@pytest.mark.parametrize(
    ("law", "denominator"),
    [
        ("3*x/(1 + x) + 2*x/(1 + x)^2", "(1 + x)**2"),
        ("3*x/(2 + 2*x) + x/(1 + x)", "1 + x"),
        ("3*x/(1 + x/(2 + x))", "1 + x"),
        ("3/(1 + 2/x)", "2 + x"),
        ("3*x*(1 + x)/(1 + x^3)", "1 - x + x**2"),
        ("3*x/(1 + x^3) + x/(1 + x)", "1 + x**3"),
        ("3*x/((1 + x)*(2 + x)) + 5*x/((1 + x)*(3 + x))", "(1 + x)*(2 + x)*(3 + x)"),
        ("3*x/(1 + x) - 1/x", "x*(1 + x)"),
    ],
)
def test_the_denominator_is_the_least(law, denominator):
    found = realize(f"x' = 1 - ({law})", kind="mass-action", up_to="time")
    assert sympy.cancel(found.denominator / sympy.S(denominator)).is_positive
    assert sympy.cancel(found.denominator / sympy.S(denominator)).is_number
    assert has_equations(found, {"x": f"1 - ({law})".replace("^", "**")})


def test_equal_constants_share_a_factor_while_they_stay_equal():
    model = "x' = 1 - 3*x/(K + x) - x/(L + x); K = 2; L = 2"
    found = realize(model, kind="deficiency-zero", up_to="time")
    assert (found.scope, found.conditions) == ("special", [sympy.Eq(K, sympy.Symbol("L"))])
    apart = realize(model, kind="min-deficiency", up_to="time", values={"L": 3})
    assert apart.deficiency == 1


def test_a_factor_that_cancels_by_chance_leaves_numbers():
    model = "x' = a*x/(K + x) + b/(K + x) - x/(1 + x) - x; a = 3; b = 6; K = 2"
    found = realize(model, kind="weakly-reversible", up_to="time")
    assert (found.scope, found.denominator) == (None, 1 + x)
    assert has_equations(found, {"x": "3 - x/(1 + x) - x"})


def test_a_hill_law_with_any_exponent():
    model = "S -> ; V*S^n/(K^n + S^n); -> S; k; V = 3; K = 2; n = 2.37; k = 1; S = 1"
    found = realize(model, kind="deficiency-zero", up_to="time")
    assert found.complexes == [{}, {"S": Fraction(237, 100)}]


def test_a_power_law_gets_a_plain_network():
    found = realize("x' = 1/x - x", kind="mass-action", up_to="time")
    assert found.denominator == x
    assert realize("x' = 1/x - x", kind="deficiency-zero", up_to="time").denominator is None


def test_a_denominator_that_changes_sign_is_not_decided():
    with pytest.raises(UnsupportedError, match=r"Not decided. The denominator .* negative term"):
        realize("x' = 1 - x/(3 - x)", kind="weakly-reversible", up_to="time")


def test_too_many_terms_are_not_decided():
    ring = "; ".join(f"s{i}' = s{(i + 1) % 20} - 2*s{i}/(1 + s{i})" for i in range(20))
    with pytest.raises(LimitError, match=r"Not decided. .* 10,000 terms"):
        realize(ring, kind="weakly-reversible", up_to="time")


def test_a_no_that_could_rest_on_rounding_is_not_decided():
    # As sin² + cos² = 1, x <-> y is a realization.
    model = "x' = -sin(1)^2*x - cos(1)^2*x + y; y' = x - y"
    try:
        found = realize(model, kind="deficiency-zero", up_to="scaling")
    except LimitError as error:
        assert "rounded" in str(error)
    else:
        assert reactions(found) == {"x -> y", "y -> x"}


def test_a_no_that_reads_only_signs_holds_with_rounded_constants():
    model = "x' = exp(1)*x - 2*x*y; y' = exp(2)*x*y - y"
    with pytest.raises(NoRealizationError, match="Under any scaling"):
        realize(model, kind="weakly-reversible", up_to="scaling")


def test_planted_networks_are_recovered_when_scaled_and_divided():
    rng = random.Random(3)
    for _ in range(25):
        system = oracle.system_of(oracle.planted(rng, rng.randint(2, 3)))
        if not system or len(system) > 6:
            continue
        names = sympy.symbols("a b c")[: len(next(iter(system)))]

        def monomial(exponents, names=names):
            return sympy.Mul(*(s**n for s, n in zip(names, exponents, strict=True)))

        terms = [monomial([rng.randint(0, 2) for _ in names]) for _ in range(2)]
        below = 11 + 13 * names[0] + sum(rng.randint(1, 9) * term for term in terms)
        equations = {
            s: rng.choice([1, 2, sympy.Rational(3, 7)])
            * sum(sympy.Rational(w[i]) * monomial(z) for z, w in system.items())
            / below
            for i, s in enumerate(names)
        }
        found = realize(equations, kind="min-deficiency", up_to="scaling,time")
        assert found.deficiency <= min(d for d, _, _ in oracle.realizations(system))
        assert sympy.cancel(found.denominator / below).is_number
        assert has_equations(found, {s.name: f for s, f in equations.items()})


def test_a_report_has_only_what_is_stronger_than_the_plain_verdicts():
    assert best_up_to(read("x' = 1 - x", {})) is None
    assert best_up_to(read("x' = 1 - exp(x)", {})) is None
    assert best_up_to(read(OREGONATOR, {})).kind == "deficiency-one"
    assert best_up_to(read("x' = x - x*y; y' = x*y - y", {})).exists is False


def test_biomodels_that_need_a_scaling_or_a_change_of_time(data):
    with Path(os.environ["SBML_WRDEF1_DATA"], "steady-states.csv").open() as table:
        rows = [row for row in csv.DictReader(table) if row["needs"] not in ("", "nothing")]
    assert len(rows) >= 29
    for row in rows:
        found = best_up_to(read(data / "biomodels" / row["file"], REDUCED)).realization
        assert found.network.deficiency <= int(row["wider_deficiency"]), row["file"]
        assert found.up_to == tuple(row["needs"].split()), row["file"]
