"""Both simulators find the source's steady state in what we write."""

from functools import partial

import pytest
from lxml import etree

import sbml_wrdef1
from sbml_wrdef1.analysis.realizations.by_kind import find
from sbml_wrdef1.exporter.models.sbml.realization import write_sbml

from .test_real_models import files
from .tools import (
    WITHOUT_GROUPS,
    in_roadrunner,
    problems,
    read,
    same_state,
    saved_by_copasi,
    sbml,
    steady_in_copasi,
    steady_in_roadrunner,
)

SOLVERS = [steady_in_roadrunner, steady_in_copasi]
ISOMERS = "species A = 3, B = 0; A -> B; kf*A; B -> A; kr*B; kf = 2; kr = 1"
CATALYST = f"{ISOMERS}; species M = 2; M + A -> M; koff*M*A; koff = 0"


def written(text, write=write_sbml):
    model = read(sbml(text))
    return write(model, find(model, "deficiency-zero").realization)


@pytest.mark.parametrize("format", WITHOUT_GROUPS)
@pytest.mark.parametrize("source", [ISOMERS, CATALYST, f"{ISOMERS}; p' = 0; p = 1"])
def test_a_model_with_a_conservation_law(source, format):
    content = written(source, WITHOUT_GROUPS[format])
    assert problems(content) == []
    assert read(content).system.variables == read(sbml(source)).system.variables
    for solve in SOLVERS:
        assert solve(content, "AB") == pytest.approx([1, 2])
        assert solve(content, "AB", {"kf": 5}) == pytest.approx([0.5, 2.5])


def test_groups_stop_roadrunner_so_the_notes_name_the_way_out():
    assert steady_in_roadrunner(written(ISOMERS), "AB") is None
    assert b"--no-groups" in written(ISOMERS)
    assert b"--no-groups" not in written("x' = 1 - x")
    assert not any(b"groups" in written(ISOMERS, write) for write in WITHOUT_GROUPS.values())


@pytest.mark.parametrize(
    ("text", "asked"),
    [
        # Case 825 of the SBML test suite: first order in B, of which the reaction takes two.
        ("A + 2 B -> C; 1.1*A*B - 0.09*C; A = 1; B = 0.5; C = 0", {"kind": "mass-action"}),
        (
            "species A, B; A' = B - A; B' = c*(A - B); A = 1; B = 0; c = 3",
            {"kind": "deficiency-zero", "up_to": "scaling"},
        ),
    ],
)
def test_the_advice_on_a_hidden_conservation_law_works(text, asked):
    content = sbml_wrdef1.realize(sbml(text), **asked).to_sbml().encode()
    assert b"do not show" in content
    assert b"--no-groups" not in content
    at_rest = in_roadrunner(sbml(text), "AB", end=1e3)[-1]
    assert b"call simulate()" in content
    assert same_state(at_rest, in_roadrunner(content, "AB", end=1e3)[-1])
    assert b"turn Use Newton off and Use Integration on" in content
    method = {"Use Newton": False, "Use Integration": True}
    assert same_state(at_rest, steady_in_copasi(content, "AB", settings={"method": method}))


@pytest.mark.parametrize(
    ("number", "warning"), [(147, b"The source hides a"), (361, b"mere order of the reactions")]
)
def test_a_file_warns_where_a_solver_finds_another_state_than_in_the_source(data, number, warning):
    source = (data / "biomodels" / f"BIOMD{number:010}.xml").read_bytes()
    found = sbml_wrdef1.realize(source, kind="mass-action")
    content, ids = found.to_sbml(groups=False).encode(), read(source).system.variables
    assert warning in content
    assert same_state(*(in_roadrunner(each, ids, end=1e7)[-1] for each in (source, content)))


def test_a_file_without_groups_marks_its_linkage_classes():
    root = etree.fromstring(written(ISOMERS, WITHOUT_GROUPS["level 3"]))
    assert root.find(".//{*}linkageClass").get("reactions") == "LC1_R1 LC1_R2"
    assert root.find(".//{*}reaction").get("name") == "Linkage class 1: A -> B"
    assert "Linkage class 1 (LC1_R1 to LC1_R2): A, B." in root.itertext()


def test_a_variable_in_no_reaction_stays_one_through_copasi():
    content = written(CATALYST, WITHOUT_GROUPS["level 3"])
    assert read(saved_by_copasi(content)).system.variables == ("A", "B", "M")


def test_it_is_a_constant_once_the_user_makes_it_one():
    content = written(CATALYST, WITHOUT_GROUPS["level 3"])
    before, found, after = content.rpartition(b'boundaryCondition="false"')
    content = before + found.replace(b"false", b"true") + after
    assert read(content).system.variables == ("A", "B")


def test_each_weakly_reversible_biomodel(data, subtests):
    compared = 0
    for path in files(data, "biomodels", lambda row: row["weakly_reversible"] == "yes"):
        source = path.read_bytes()
        model = read(source)
        kinds = "deficiency-one", "deficiency-zero", "weakly-reversible"
        realization = next(filter(None, (find(model, kind).realization for kind in kinds)))
        contents = {format: write(model, realization) for format, write in WITHOUT_GROUPS.items()}
        # In model 85 libRoadRunner eliminates other species, and NLEQ then does not converge.
        solver = "newton" if path.stem.endswith("0085") else "nleq2"
        for solve in partial(steady_in_roadrunner, solver=solver), steady_in_copasi:
            expected = solve(source, model.system.variables)
            for format, content in contents.items() if expected is not None else ():
                with subtests.test(f"{path.name} as {format}, {solve}"):
                    assert same_state(expected, solve(content, model.system.variables))
                    compared += 1
    assert compared > 100


def test_only_level_3_carries_a_stoichiometry_that_is_no_decimal_safely():
    source = "A => B; A^(4/3); B => A; B^(4/3); A = 1; B = 3"
    contents = {format: written(source, write) for format, write in WITHOUT_GROUPS.items()}
    for solve in SOLVERS:
        assert solve(contents["level 3"], "AB") == pytest.approx([2, 2])
    warned = {format for format, content in contents.items() if b"Use SBML Level 3" in content}
    assert warned == {"level 2", "antimony"}
