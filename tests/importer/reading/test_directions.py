"""A law gives the direction of its reaction, and the flag only where there is no telling."""

import pytest

from sbml_wrdef1 import analyze

from .tools import read

VALUES = "; k = 1; K = 2; off = 0; S = 1; P = 1"


@pytest.mark.slow
@pytest.mark.parametrize("assumed", [False, True])
@pytest.mark.parametrize(
    ("reaction", "reversible"),
    [
        ("S -> P; k*S", False),
        ("S -> P; k*S/(K + S)", False),
        ("S -> P; k*S^2.5/(K^2.5 + S^2.5)*exp(-P)", False),
        ("S -> P; (K - k)*S", False),
        ("S -> P; piecewise(k*S, P < 1, 0)", False),
        ("S => P; k*S*(1 - P/(K + P))", False),
        ("S => P; k*S - K*P", True),
        ("S => P; (k*S - P)/(K + S + P)", True),
        ("S -> P; k*S/(K + S) - P/(K + P)", True),
    ],
)
def test_the_law_gives_the_direction(reaction, reversible, assumed):
    [declared] = read(reaction + VALUES, assume_mass_action=assumed).reactions
    assert (declared.reversible, declared.by_flag) == (reversible, False)


def test_a_law_that_is_never_positive_runs_backwards():
    [declared] = read("S -> P; -k*P" + VALUES).reactions
    assert (declared.reactant, declared.reversible) == ((("P", 1),), False)


@pytest.mark.parametrize("assumed", [False, True])
def test_a_reverse_reaction_from_the_flag_is_named(assumed):
    report = analyze("J: S -> P;", assume_mass_action=assumed)
    assert report.to_dict()["network"]["weakly_reversible"]
    assert "=> is the one-way arrow" in " ".join(str(report).split())


def test_a_rate_constant_of_zero_is_still_mass_action():
    network = analyze("S -> P; k*S - off*P" + VALUES).to_dict()["network"]
    assert (network["mass_action"], network["weakly_reversible"]) == (True, False)


def test_reducing_changes_nothing_about_the_network_as_written():
    model = "S -> P; k*S\nP -> Q; K*P" + VALUES
    whole, reduced = (analyze(model, reduce=r).to_dict()["network"] for r in (False, True))
    assert whole == reduced
    assert (whole["mass_action"], whole["reactions"]) == (True, 2)


def test_the_placeholders_of_a_flux_balance_model_are_no_laws():
    model = "J: S -> P; FLUX_VALUE; FLUX_VALUE = 0"
    assert [o.option for o in read(model).obstacles] == ["--assume-mass-action"]
    assert read(model, assume_mass_action=True).reactions[0].reversible
