"""What libRoadRunner and COPASI make of a realized file."""

from pathlib import Path

import basico
import pytest

import sbml_wrdef1

from .tools import (
    changes_alike,
    copasi,
    copasi_laws,
    in_copasi,
    in_roadrunner,
    read,
    realize,
    same_course,
    saved_by_copasi,
    sbml,
    strongest_kind,
)

BUILT_IN = {"Mass action (irreversible)", "Constant flux (irreversible)"}
MODELS = sorted((Path(__file__).parents[4] / "models").glob("*.xml"))
REACTIONS = (
    "A + B -> C; k*A*B - q*C; 2 A -> B; k*A^2 - q*B; A -> ; q*A - k*S; A -> C; k*A - q*C;"
    "k = 0.7; q = 1.3; A = 1; B = 2; C = 0.5; S = 0.4"
)
LAYOUTS = [
    "species A in V, B in V, C in V",
    "species A in V, B in U, C in U",
    "species A in V, B in V, C in U",
    "substanceOnly species A in V, B in V, C in V",
    "substanceOnly species A in V, B in U, C in U",
    "substanceOnly species A in V; species B in V, C in U",
    "compartment W; W := 2*V + U/3; substanceOnly species A in W, B in W; species C in W",
]


def laid_out(layout):
    return sbml(f"compartment V = 0.3, U = 7; species $S in U; {layout}; {REACTIONS}")


@pytest.mark.parametrize(
    ("format", "numeric"), [("level 3", False), ("level 3", True), ("level 2", False)]
)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_copasi_sees_its_own_mass_action(layout, format, numeric):
    assert copasi_laws(realize(laid_out(layout), format=format, numeric=numeric)) == BUILT_IN


def test_copasi_sees_mass_action_among_former_parameters():
    assert copasi_laws(realize(sbml("x' = 1 - x*y; y' = x - y^2; x = 1; y = 2"))) == BUILT_IN


@pytest.mark.parametrize("simulate", [in_roadrunner, in_copasi])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_change_of_a_parameter_a_boundary_species_or_a_size_acts_alike(layout, simulate):
    source = laid_out(layout)
    written = realize(source)
    unchanged = simulate(written, "ABC")
    for changes in ({"k": 2.0}, {"S": 1.5}, {"V": 1.1}, {"U": 2.0}):
        expected = simulate(source, "ABC", changes)
        assert same_course(expected, simulate(written, "ABC", changes))
        # A size matters only to the concentrations that the laws read.
        if changes.keys() <= {"k", "S"} or ("V" in changes and layout.startswith("species")):
            assert not same_course(expected, unchanged)


@pytest.mark.parametrize("path", MODELS, ids=lambda path: path.stem)
def test_the_example_models(path):
    source = path.read_bytes()
    written = realize(source, strongest_kind(read(source)))
    assert copasi_laws(written) <= BUILT_IN
    changes_alike(source, written)
    assert sbml_wrdef1.verify(source, saved_by_copasi(written), tolerance=1e-9).equivalent


def test_both_simulators_run_a_file_whose_constraints_fail():
    source = sbml("=> X; k0; X => 2 X; k1*X; X => ; k2*X; k0 = 1; k1 = 1; k2 = 3; X = 2")
    written = realize(source, "deficiency-zero")
    assert b"<constraint>" in written
    for simulate in (in_roadrunner, in_copasi):
        assert same_course(simulate(source, "X", {"k1": 4}), simulate(written, "X", {"k1": 4}))


def test_copasi_miscomputes_a_fractional_order_in_the_form_of_its_mass_action():
    source = sbml("compartment V = 2; species A in V; J: 1.5 A => ; V*k*A^1.5; k = 1; A = 4")
    with copasi(source) as model:
        assert basico.get_reactions(model=model).flux.iloc[0] != pytest.approx(16)


def test_copasi_wants_no_volume_in_a_law_that_spans_compartments():
    text = "compartment V = 2, U = 3; species A in V, B in U; k = 1; A => B; "
    assert copasi_laws(sbml(text + "k*A")) <= BUILT_IN
    assert not copasi_laws(sbml(text + "V*k*A")) <= BUILT_IN


def test_roadrunner_follows_an_assignment_rule_but_not_an_initial_assignment():
    source = sbml("x' = 0; x = 0; k = 1; once = 2*k; always := 2*k")
    assert list(in_roadrunner(source, ["once", "always"], {"k": 5})[-1]) == [2, 10]
