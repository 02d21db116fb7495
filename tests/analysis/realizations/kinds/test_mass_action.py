from dataclasses import replace
from random import Random

import pytest
from flint import fmpq

from sbml_wrdef1.analysis.realizations.by_kind import find
from sbml_wrdef1.analysis.verifier.no_other_kind import confirm_no
from sbml_wrdef1.crn.errors import UnsupportedError, VerificationError
from sbml_wrdef1.crn.results import Edge
from sbml_wrdef1.exporter.report.causes.wording import reason_text
from sbml_wrdef1.exporter.report.sections.one_realization import show_rate_formula
from sbml_wrdef1.exporter.report.wording import show_edge
from sbml_wrdef1.importer.sources import load
from tests.analysis.realizations.kinds.networks import model_of, random_complexes, realized
from tests.importer.reading.tools import read_model


def read(text):
    """The species of reactions are amounts, so that no volume enters their constants."""
    species = "substanceOnly species X, Y, Z\n" if "->" in text else ""
    return read_model(load(f"{species}X = 1; Y = 1; Z = 1; a = 3; b = 2; c = 5\n{text}\n"))


@pytest.mark.parametrize(
    ("text", "reactions", "scope"),
    [
        (
            "X' = a*X - b*X*Y; Y' = b*X*Y - c*Y",
            {"X -> 2 X": "a", "X + Y -> 2 Y": "b", "Y -> 0": "c"},
            "always",
        ),
        ("X' = -(a + b)*X; Y' = a*X; Z' = b*X", {"X -> Y": "a", "X -> Z": "b"}, "always"),
        ("X' = -2*a*X^2; Y' = a*X^2", {"2 X -> Y": "a"}, "always"),
        ("X' = -0.3*X; Y' = 0.17*X", {"X -> 0": "0.3", "X -> X + Y": "0.17"}, "always"),
        ("X' = (a - b)*Y; Y' = -c*Y", {"Y -> X + Y": "a - b", "Y -> 0": "c"}, "region"),
        ("X' = -a*X^0.5", {"0.5 X -> 0": "2*a"}, "always"),
        ("X -> 9 Y; a*X - b*Y^9", {"X -> 9 Y": "a", "9 Y -> X": "b"}, "always"),
        (
            "X -> 2 X; a*X\nX -> ; a*X\nY -> ; b*Y",
            {"X -> 2 X": "a", "X -> 0": "a", "Y -> 0": "b"},
            "always",
        ),
        ("X -> Y; a*X*Z\nZ -> ; b*Z", {"X + Z -> Y + Z": "a", "Z -> 0": "b"}, "always"),
        # The second law alone is a negative cross-effect, which the first makes up for.
        ("X -> Y; a*X\nY -> ; b*X", {"X -> 0": "a", "X -> X + Y": "a - b"}, "region"),
    ],
)
def test_the_network_and_its_constants(text, reactions, scope):
    model = read(text)
    found = realized(model, "mass-action")
    assert {
        show_edge(e): show_rate_formula(found, e, model.system) for e in found.rates
    } == reactions
    assert found.holds.scope == scope


@pytest.mark.parametrize("kind", ["mass-action", "dense", "sparse"])
def test_lorenz_has_a_negative_cross_effect(kind):
    model = read("X' = 10*(Y - X); Y' = X*(28 - Z) - Y; Z' = X*Y - 8/3*Z")
    reason = find(model, kind).reason
    assert reason.certificate == {"complex": (("X", 1), ("Z", 1)), "species": "Y"}
    assert "equation of Y has the term -X*Z" in reason_text(reason)
    with pytest.raises(VerificationError):
        confirm_no(
            model, kind, replace(reason, certificate={"complex": (("X", 1),), "species": "X"})
        )


def test_a_negative_exponent_is_outside_the_question():
    with pytest.raises(UnsupportedError, match="negative exponent"):
        find(read("X' = 1/X - X"), "mass-action")


@pytest.mark.parametrize("seed", range(20))
def test_any_network_gives_one_with_no_negative_complex(seed):
    random = Random(seed)
    complexes = random_complexes(random, 6, "XYZ")
    rates = {
        Edge(*random.sample(complexes, 2)): fmpq(10) ** random.randint(-6, 6) for _ in range(9)
    }
    found = realized(model_of(rates), "mass-action")
    assert all(n > 0 for y in found.network.complexes for _, n in y)
    assert realized(model_of(rates, declared=True), "mass-action").rates == rates
