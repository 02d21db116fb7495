import re
from fractions import Fraction as F
from itertools import permutations

import basico
import pytest

from sbml_wrdef1 import annotate, read_annotation, steady_states
from sbml_wrdef1.crn.errors import InputError, LimitError
from sbml_wrdef1.importer.formats import copasi
from sbml_wrdef1.importer.sources import load
from tests.importer.formats.samples import CASES, archive
from tests.importer.reading.tools import equation, read

EXPECTED = {"A^2": F(-1, 10), "B": F(3, 5)}


@pytest.fixture
def live():
    """2 A = B in a volume of 2, so that the amount of A changes by -2·0.1·A²/2 + 2·0.3·B."""
    model = basico.new_model(name="Dimer")
    basico.add_compartment("cell", initial_size=2, model=model)
    basico.add_reaction("R", "2 * A = B", model=model)
    basico.set_reaction_parameters("(R).k1", value=0.1, model=model)
    basico.set_reaction_parameters("(R).k2", value=0.3, model=model)
    yield model
    basico.remove_datamodel(model)


@pytest.fixture
def saved(live, tmp_path):
    basico.save_model(str(tmp_path / "dimer.cps"), model=live)
    return tmp_path / "dimer.cps"


def test_a_file_is_read_and_never_changed(saved):
    before, model = saved.read_bytes(), read(saved)
    assert (model.title, model.source, equation(model, "A")) == ("Dimer", "dimer.cps", EXPECTED)
    assert "COPASI exports" in model.assumptions[0]
    assert read_annotation(annotate(saved)).changed is False
    with pytest.raises(InputError, match="cannot be changed in place"):
        annotate(saved, in_place=True)
    assert saved.read_bytes() == before


def test_an_archive_may_hold_only_a_copasi_file(saved):
    assert equation(read(archive({"m.cps": saved.read_bytes()})), "A") == EXPECTED


def test_a_live_model_has_its_current_values(live):
    assert equation(read(live), "A") == EXPECTED
    basico.set_reaction_parameters("(R).k2", value=4, model=live)
    assert equation(read(live.getModel()), "A")["B"] == 8


def test_without_the_extra_the_message_says_how_to_get_it(saved, monkeypatch):
    monkeypatch.setattr(copasi, "find_spec", lambda name: None)
    with pytest.raises(InputError, match=r"pip install 'sbml-wrdef1\[copasi\]'.*Export SBML"):
        load(saved)


def test_a_damaged_file_gets_one_of_our_errors(saved):
    text = saved.read_text()
    with pytest.raises(InputError, match="not well-formed"):
        load(text[: len(text) // 2])
    with pytest.raises(InputError, match="COPASI cannot open"):
        load(
            text.replace("<Compartment ", "<Compartment_ ").replace(
                "</Compartment>", "</Compartment_>"
            )
        )
    with pytest.raises(InputError, match="DOCTYPE"):
        load(text.replace("<COPASI ", "<!DOCTYPE COPASI><COPASI ", 1))
    with pytest.raises(LimitError, match="deeper"):
        load(f"<COPASI>{'<a>' * 1500}{'</a>' * 1500}</COPASI>")


@pytest.mark.parametrize(
    ("name", "states"),
    [
        ("sign", [{"A": 1}, {"A": 3}]),
        ("particle-flux", [{"A": 2, "B": 2}]),
        ("initial-time", [{"A": 6}]),
        ("modulus", [{"A": 1}]),
        ("rate-of-species", [{"A": 2, "B": 3}]),
    ],
)
@pytest.mark.slow
def test_the_states_are_those_that_copasi_reaches(name, states):
    found = steady_states(CASES / f"{name}.cps").states
    assert [state.amounts for state in found] == [pytest.approx(state) for state in states]


MODEL = "CN=Root,Model=Dimer"
CELL = f"{MODEL},Vector=Compartments[cell]"
REFERENCES = {
    MODEL: "Time|Initial Time|Avogadro Constant|Quantity Conversion Factor|Rate",
    CELL: "Volume|InitialVolume|Rate",
    f"{CELL},Vector=Metabolites[A]": "Concentration|InitialConcentration|Rate|ParticleNumber|"
    "InitialParticleNumber|ParticleNumberRate",
    f"{MODEL},Vector=Values[p]": "Value|InitialValue|Rate",
    f"{MODEL},Vector=Reactions[R]": "Flux|ParticleFlux",
    f"{MODEL},Vector=Reactions[R],ParameterGroup=Parameters,Parameter=k1": "Value",
}
ANYWHERE = "abs floor ceil exp sin cos tan sec csc cot sinh cosh tanh sech csch coth atan arccot"
ANYWHERE += " arcsinh arccsch sign SIGN"
FORMULAS = [
    *[f"{function}({x})" for function in ANYWHERE.split() for x in ("P", "-P/10")],
    *[
        f"{function}(P)"
        for function in ["log", "log10", "sqrt", "arcsec", "arccsc", "arccosh", "arccoth"]
    ],
    *[f"{function}(1/P)" for function in ["asin", "acos", "arctanh", "arcsech"]],
    *[f"{x} {sign} {y}" for sign in ("%", "mod", "quot") for x in ("P", "-P") for y in (2.7, -2)],
    *[
        "2*P%4",
        "P%4*2",
        "1+P%2",
        "(P*9)%(P%4+9)%5",
        "99%P%4",
        "2^3^2",
        "-P^2",
        "sign(0)",
        "sign(sign(-P)*P)",
    ],
    *["factorial(4)", "max(P,1)", "min(P,1)", "pi", "exponentiale"],
    *[f"if(P {test} 7.5,1,2)" for test in ("lt", "le", "gt", "ge", "eq", "ne")],
    *[f"if(P gt 1 {a} P gt 2 {b} P gt 9,1,2)" for a, b in permutations(("and", "or", "xor"), 2)],
    "if(P gt 1 implies P gt 9,1,2)",
    *[f"<{owner},Reference={x}>" for owner, all in REFERENCES.items() for x in all.split("|")],
]


def with_rules(live, formulas, variable=True):
    """The file with u0, u1, ... set to these formulas, and perhaps x0' = u0, x1' = u1, ..."""
    basico.add_parameter("p", initial_value=7.5, model=live)
    model = live.getModel()
    for n, formula in enumerate(formulas):
        rule = model.createModelValue(f"u{n}", 0)
        rule.setStatus(rule.Status_ASSIGNMENT)
        p = f"<{MODEL},Vector=Values[p],Reference=Value>"
        assert rule.setExpression(re.sub(r"\bP\b", p, formula)), formula
        if variable:
            rate = model.createModelValue(f"x{n}", 0)
            rate.setStatus(rate.Status_ODE)
            rate.setExpression(f"<{MODEL},Vector=Values[u{n}],Reference=Value>")
    model.forceCompile()
    return live.saveModelToString()


@pytest.mark.slow
def test_every_function_and_reference_has_copasi_s_value(live):
    basico.set_species("A", initial_concentration=3, model=live)
    live.getModel().setInitialTime(5)
    model = read(with_rules(live, FORMULAS), freeze_time=0)
    live.getModel().applyInitialValues()
    amounts = {"1": 1, "A": 6, "A^2": 36, "B": 2}
    for n, formula in enumerate(FORMULAS):
        ours = sum(float(c) * amounts[y] for y, c in equation(model, f"x{n}").items())
        assert ours == pytest.approx(live.getModel().getModelValue(f"u{n}").getValue(), 1e-12), (
            formula
        )


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        *[
            (f"{name}(1,2)", f"random number with {name}")
            for name in ("uniform", "normal", "gamma")
        ],
        ("poisson(P)", "random number with poisson"),
        (f"<{CELL},Vector=Metabolites[A],Reference=TransitionTime>", "reads TransitionTime"),
        (f"<{MODEL},Vector=Reactions[R],Reference=Propensity>", "reads Propensity"),
        (f"<{MODEL},Vector=Reactions[R],Reference=Noise>", "reads Noise"),
    ],
)
def test_what_sbml_cannot_express_is_refused_by_name(live, formula, cause):
    with pytest.raises(InputError, match=f"formula of u0 .*{cause}"):
        load(with_rules(live, [formula]))


def test_a_random_output_that_nothing_reads_is_no_obstacle(live):
    model = read(with_rules(live, ["normal(P,1)"], variable=False))
    assert equation(model, "A") == EXPECTED
    assert "are NaN: u0" in model.assumptions[1]


def test_a_negated_test_is_read():
    text = (CASES / "modulus.cps").read_text().replace("7.5%2", "if(not(2 gt 1),1,3)")
    assert equation(read(text), "A")["1"] == 3


def test_a_rule_that_the_export_drops_is_not_passed_over():
    text = (CASES / "particle-flux.cps").read_text().replace("ParticleFlux", "Rate")
    with pytest.raises(InputError, match="COPASI cannot"):
        load(text)
    with pytest.raises(InputError, match=r"cannot export to SBML\. COPASI names k\."):
        load((CASES / "modulus.cps").read_text().replace("7.5%2", "2 +* 3"))
