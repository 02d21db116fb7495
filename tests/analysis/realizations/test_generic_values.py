"""What is said of a model without values must be true at all of them, or give its condition."""

import random
import re

import pytest
import sympy

from sbml_wrdef1 import LimitError, NoRealizationError, analyze, realize
from sbml_wrdef1.analysis.realizations.low_deficiency import Decision
from sbml_wrdef1.analysis.structure.as_written import as_written
from sbml_wrdef1.api.inputs import declare, read
from sbml_wrdef1.importer.options import Options
from sbml_wrdef1.importer.reading import build_model


def words(report):
    return " ".join(str(report).split())


def test_what_holds_for_all_values_is_said_so():
    report = analyze("x' = a - b*x")
    assert report.to_dict()["deficiency_zero"]["holds"] == {"scope": "always", "conditions": []}
    assert report.to_dict()["scope"]["made_up"] == ["a", "b"]
    assert report.deficiency_one.exists is False
    assert "for all positive values of a, b" in report.steady_states


@pytest.mark.parametrize("law", ["a - b*x + c*x", "a + c*x - b*x", "c*x - b*x + a"])
def test_an_answer_that_depends_on_the_values_gives_the_condition(law):
    report = analyze(f"x' = {law}")
    assert report.deficiency_zero.exists
    assert "depends on the values: it holds while b > c" in report.steady_states
    assert "zero. That depends on the values: it holds while b > c." in words(report)


def test_renaming_a_reaction_changes_nothing():
    network = "inflow: => X;\ngrow: X => 2 X;\ndecay: X => ;"
    first, second = (
        words(analyze(network.replace("grow", name), assume_mass_action=True))
        for name in ("grow", "double")
    )
    assert first.replace("grow", "double") == second
    assert "kf_decay > kf_grow" in first


def test_a_no_at_made_up_values_is_not_the_models():
    model = "x' = a*y - b*x; y' = c*x - d*y"
    assert analyze(model, values=dict.fromkeys("abcd", 1)).deficiency_zero.exists
    report = analyze(model)
    assert (report.deficiency_zero.exists, report.weakly_reversible.exists) == (None, None)
    assert report.deficiency_zero.reason.kind == "made-up-values"
    assert "There is no positive steady state" not in report.steady_states
    with pytest.raises(LimitError, match="made up"):
        realize(model, kind="weakly-reversible")


def test_a_cycle_is_detailed_balanced_for_some_values():
    with pytest.raises(LimitError, match="made up"):
        realize("A -> B;\nB -> C;\nC -> A;", kind="detailed-balanced", assume_mass_action=True)


def test_a_no_for_all_values_is_the_models():
    with pytest.raises(NoRealizationError, match="for all positive"):
        realize("x' = a*x - b*x*y; y' = c*x*y - d*y", kind="weakly-reversible")


def test_a_written_model_says_that_its_values_are_made_up():
    assert re.search("made up[^<]*a, b", realize("x' = a - b*x", kind="deficiency-zero").to_sbml())


@pytest.mark.parametrize("law", ["a - x^n", "piecewise(a, n > 1, x) - x"])
def test_no_value_is_made_up_for_an_exponent_or_a_switch(law):
    model = read(f"x' = {law}", {})
    assert [(o.kind, o.element) for o in model.obstacles] == [("missing-value", "n")]


def test_only_what_the_rates_read_gets_a_value():
    assert read("x' = k - x; k = 2*q; x = start", {}).generic_constants == ("q",)


def test_every_no_survives_other_values():
    rng = random.Random(0)
    complexes = ["", "X", "Y", "2 X", "X + Y", "2 Y"]
    proven = 0
    for _ in range(60):
        pairs = sorted({tuple(rng.sample(complexes, 2)) for _ in range(rng.randint(2, 5))})
        pairs += [pair[::-1] for pair in pairs if rng.random() < 0.5 and pair[::-1] not in pairs]
        terms = {"X": [], "Y": []}
        for i, (left, right) in enumerate(pairs):
            for x, own in terms.items():
                before, after = (s.count(x) + (f"2 {x}" in s) for s in (left, right))
                monomial = left.replace(" + ", "*").replace("2 X", "X^2").replace("2 Y", "Y^2")
                own.append(f"({after - before})*k{i}*{monomial or 1}")
        equations = {sympy.Symbol(x): sympy.sympify("+".join(own)) for x, own in terms.items()}
        declared = declare(equations, {})
        model = build_model(declared, Options())
        refused = [i for i, answer in enumerate(answers(model)) if answer is False]
        proven += len(refused)
        for _ in range(6 * bool(refused)):
            values = {id: rng.choice([1, 2, 2, 4]) for id in model.generic_constants}
            found = answers(build_model(declared, Options(values=values)))
            assert not any(found[i] for i in refused), (terms, values)
    assert proven > 60


def answers(model):
    if model.system is None:
        return [None] * 3
    found = Decision(model.system, as_written(model))
    return [verdict.exists for verdict in (found.zero, found.one, found.weakly_reversible)]


@pytest.mark.parametrize("law", ["k - V*x/(K + x)", "-V*x/(K + x) + k"])
def test_a_rational_model_gives_its_condition(law):
    found = realize(f"x' = {law}", kind="deficiency-zero", up_to="time")
    assert found.to_dict()["holds"]["conditions"] == ["V > k"]
