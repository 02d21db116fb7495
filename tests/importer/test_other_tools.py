"""Files as other tools write them. RoadRunner says what each means."""

from fractions import Fraction as F
from pathlib import Path

import libsbml
import pytest
import roadrunner
from lxml import etree

from sbml_wrdef1 import analyze, annotate, read_annotation
from sbml_wrdef1.crn.errors import InputError
from sbml_wrdef1.importer.sources import load
from tests.importer.formats.samples import archive, composed, decay, model_id, submodels
from tests.importer.reading.tools import equation, kinds, read

FOLDER = Path(__file__).with_name("other_tools")
PLAIN = {"A": -2, "B": 3}
ROOT = "<apply><root/><cn>3</cn><cn>8</cn></apply>"


def text_of(name):
    return (FOLDER / name).read_text()


def assert_same_rates(model, runner):
    """At the simulator's own state, for a model of first order."""
    amounts = {x: runner[x] for x in model.system.variables} | {"1": 1}
    for x in model.system.variables:
        ours = sum(float(n) * amounts[y] for y, n in equation(model, x).items())
        assert ours == pytest.approx(runner[f"{x}'"])


@pytest.mark.parametrize(
    ("name", "expected", "assumed"),
    [
        ("apply-wrapped-in-apply.xml", PLAIN, "<apply> around a single value"),
        ("math-without-namespace.xml", PLAIN, "lines 16, 17"),
        ("level3-stoichiometry-left-out.xml", PLAIN, "omits stoichiometry"),
        ("compartment-without-size.xml", PLAIN, "given size 1: c"),
        ("distrib-error-bar-only.xml", PLAIN, "package distrib"),
        ("level3-with-level2-local-parameters.xml", PLAIN, "the global value is used"),
        ("root-with-two-arguments.xml", {"A": -1, "B": F("0.65")}, "base or degree"),
        ("level1-annotations.xml", {"A": F("-0.35"), "B": F("0.5")}, ""),
        ("level3-point-compartment.xml", {"A": F("-0.35"), "B": F("0.65")}, ""),
        ("prefixed-attribute.xml", {"1": F("1.95"), "A": F("-0.7")}, "boundaryCondition"),
    ],
)
def test_a_flawed_file_means_what_it_does_to_roadrunner(name, expected, assumed):
    model = read(FOLDER / name)
    assert equation(model, "A") == expected
    assert [assumed in sentence for sentence in model.assumptions] == [True] * bool(assumed)
    assert_same_rates(model, roadrunner.RoadRunner(text_of(name)))
    assert read_annotation(annotate(FOLDER / name)).changed is False


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("root-with-two-arguments.xml", ROOT, "<apply><log/><cn>2</cn><cn>8</cn></apply>"),
        ("root-with-two-arguments.xml", ROOT, f"<apply><apply>{ROOT}</apply></apply>"),
        ("root-with-two-arguments.xml", ROOT, "<apply><ci>k</ci></apply>"),
        ("root-with-two-arguments.xml", ' xmlns="http://www.w3.org/1998/Math/MathML"', ' xmlns=""'),
        ("root-with-two-arguments.xml", ' size="2"', ""),
        (
            "root-with-two-arguments.xml",
            'stoichiometry="1" constant="true" />\n</listOfP',
            'constant="true"/></listOfP',
        ),
        (
            "root-with-two-arguments.xml",
            '"A" stoichiometry="1" constant="true" />',
            '"A" stoichiometry="1" constant="true"><stoichiometryMath><math xmlns='
            '"http://www.w3.org/1998/Math/MathML"><cn>5</cn></math></stoichiometryMath>'
            "</speciesReference>",
        ),
        ("level3-point-compartment.xml", ' size="2"', ""),
        (
            "prefixed-attribute.xml",
            ':s="http://www.sbml.org/sbml/level3/version1/core"',
            ':s="a:b"',
        ),
        ("prefixed-attribute.xml", " s:bound", ' boundaryCondition="false" s:bound'),
        (
            "level3-with-level2-local-parameters.xml",
            '<parameter id="kf" value="7"',
            '<localParameter id="kf" value="7"',
        ),
        (
            "apply-wrapped-in-apply.xml",
            "</math>",
            '</math><listOfLocalParameters><localParameter id="kf" value="7"/>'
            "</listOfLocalParameters>",
        ),
    ],
)
def test_other_flaws_of_the_same_kinds(name, old, new):
    assert old in text_of(name)
    text = text_of(name).replace(old, new)
    assert_same_rates(read(text), roadrunner.RoadRunner(text))


def test_a_misplaced_local_parameter_counts_where_there_is_no_global_one():
    text = text_of("level3-with-level2-local-parameters.xml")
    model = read(text.replace('<parameter id="kf" value="2" constant="true"/>', ""))
    assert equation(model, "A") == {"A": -7, "B": 3}
    assert "are used" in model.assumptions[0]


def test_a_function_without_arguments_is_still_called():
    assert equation(read("function f()\n3\nend\nx' = f()*x"), "x") == {"x": 3}


def test_a_draw_from_a_distribution_stays_an_obstacle():
    url = "http://www.sbml.org/sbml/symbols/distrib/normal"
    draw = f'<apply><csymbol definitionURL="{url}"/><cn>0</cn><cn>1</cn></apply>'
    assert "package" in kinds(
        read(text_of("distrib-error-bar-only.xml").replace("<ci>kr</ci>", draw))
    )


COMP = text_of("comp-with-flawed-diagram.xml")
UNUSED = (
    'xmlns:p="http://www.sbml.org/sbml/level3/version1/{}/version1" p:required="true" xmlns:comp'
)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "assumed"),
    [
        ("", "", "layout"),
        ("xmlns:comp", UNUSED.format("multi"), "package multi"),
        ("xmlns:comp", UNUSED.format("unheard"), "package unheard"),
        (' hasOnlySubstanceUnits="false"', "", "omits hasOnlySubstanceUnits"),
        (' stoichiometry="1" constant="true"', "", "omits stoichiometry"),
        (' xmlns="http://www.w3.org/1998/Math/MathML"', "", "read as MathML"),
        (' fast="false"', "", "layout"),
    ],
)
def test_submodels_may_have_the_same_flaws(old, new, assumed):
    model = read(COMP.replace(old, new))
    assert equation(model, "cell__A") == {"cell__A": -2, "cell__B": 3}
    assert assumed in " ".join(model.assumptions)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('id="kr" value="3"', 'id="kr" value="three"', "<parameter> kr on line 18 "),
        ("<ci>kr</ci>", "<sum/>", "line 22 has a formula"),
        (
            'comp:modelRef="part"/>',
            'comp:modelRef="part"><comp:listOfDeletions><comp:deletion comp:idRef="gone"/>'
            "</comp:listOfDeletions></comp:submodel>",
            "<deletion> on line 4 refers to gone",
        ),
    ],
)
def test_what_cannot_be_flattened_is_named_with_its_line(old, new, cause):
    with pytest.raises(InputError, match=f"cannot be flattened.*{cause}.*Correct it"):
        load(COMP.replace(old, new))


def test_a_package_that_submodels_need_is_named():
    body = submodels("m") + "<p:listOfThings/>"
    parts = (
        '<comp:listOfModelDefinitions><comp:modelDefinition id="m"/></comp:listOfModelDefinitions>'
    )
    with pytest.raises(InputError, match="needs the SBML package unheard"):
        load(composed(body, parts).replace("xmlns:comp", UNUSED.format("unheard")))


@pytest.mark.parametrize(
    ("name", "assumed"),
    [
        ("archive-master-entry.omex", "its master is read: main.xml"),
        ("archive-results-labelled-sbml.omex", "left out: results/table.xml"),
    ],
)
def test_the_model_of_an_archive_is_found(name, assumed):
    model = read(FOLDER / name)
    assert equation(model, "A") == PLAIN
    assert assumed in model.assumptions[0]


def test_entry_wins_over_the_master():
    assert load(FOLDER / "archive-master-entry.omex", entry="draft.xml").source == "draft.xml"


def test_a_long_licence_does_not_hide_a_listed_model():
    late = decay("late").replace("<sbml", f"<!-- {'licence ' * 2000} --><sbml")
    assert model_id(load(archive({"a.xml": late, "b.xml": "<t/>"}, ["a.xml", "b.xml"]))) == "late"


@pytest.mark.parametrize(
    "source", [FOLDER / "bionetgen-xml-not-sbml.xml", "# toy\nbegin model\nend model\n"]
)
def test_bionetgen_is_named_with_the_export_that_works(source):
    with pytest.raises(InputError, match=r"BioNetGen.*writeSBML\(\)"):
        load(source)


def test_a_libsbml_document_of_no_file_says_so(tmp_path):
    with pytest.raises(InputError, match="file does not exist"):
        load(libsbml.readSBML(str(tmp_path / "absent.xml")))


def runner_of(antimony):
    return roadrunner.RoadRunner(etree.tostring(load(antimony).root, encoding="unicode"))


@pytest.mark.parametrize(
    ("selection", "value"),
    [("n", 5), ("m", 4), ("stoich(A, J)", -3), ("stoich(C, K)", 0.5), ("k", 3), ("q", 9)],
)
def test_a_stoichiometry_changed_in_roadrunner_is_read(selection, value):
    runner = runner_of(
        "J: 2 A + E -> n B + E + $S; k*A; K: m B -> C; B; n = 3; m = 2*q; q = 1; k = 1\n"
        "A = 1; B = 2; C = 3; E = 4; S = 5"
    )
    runner.setValue(selection, value)
    assert_same_rates(read(runner), runner)


def test_an_unnamed_tellurium_model_has_no_title_of_antimony_s():
    text = etree.tostring(load("A -> B; A; A = 1; B = 0").root, encoding="unicode")
    runner = roadrunner.RoadRunner(text.replace("<model ", '<model id="__main" name="__main" '))
    assert "__main" not in str(analyze(runner))
