"""Realizations of other people's models."""

import csv

import libsbml
import pytest

import sbml_wrdef1
from sbml_wrdef1.analysis.realizations.by_kind import find

from .tools import (
    WRITERS,
    changes_alike,
    copasi_laws,
    in_copasi,
    in_roadrunner,
    parsed,
    problems,
    read,
    realize,
    same_course,
    saved_by_copasi,
    strongest_kind,
)


def files(data, collection, wanted):
    paths = {path.name: path for path in (data / collection).rglob("*.xml")}
    with (data / f"{collection}.csv").open() as table:
        return [paths[row["file"]] for row in csv.DictReader(table) if wanted(row)]


def has_low_deficiency(row):
    return row["deficiency_zero"] == "yes" or row["deficiency_one_type"] in ("I", "II")


def simulates_alike(source, **options):
    written = realize(source, strongest_kind(read(source, **options)), **options)
    if options.get("ignore_events"):
        document = parsed(source)
        document.getModel().getListOfEvents().clear()
        source = libsbml.writeSBMLToString(document).encode()
    assert copasi_laws(written) <= {"Mass action (irreversible)", "Constant flux (irreversible)"}
    changes_alike(source, written, **options)
    assert sbml_wrdef1.verify(written, saved_by_copasi(written), tolerance=1e-9).equivalent


def test_both_simulators_reproduce_each_biomodel_of_low_deficiency(data, subtests):
    paths = files(data, "biomodels", has_low_deficiency)
    assert {38, 614, 922} < {int(path.stem[5:]) for path in paths}
    for path in paths:
        with subtests.test(path.name):
            simulates_alike(path.read_bytes())


@pytest.mark.parametrize(("number", "option"), [(485, "reduce"), (101, "ignore_events")])
def test_both_simulators_reproduce_a_biomodel_under_an_assumption(data, number, option):
    source = (data / "biomodels" / f"BIOMD{number:010}.xml").read_bytes()
    simulates_alike(source, **{option: True})


@pytest.mark.parametrize("simulate", [in_roadrunner, in_copasi])
def test_local_parameters_can_be_changed_under_their_new_ids(data, simulate):
    source = (data / "biomodels" / "BIOMD0000000038.xml").read_bytes()
    written, ids = realize(source, "deficiency-one"), read(source).system.variables
    document, changes = parsed(source), {}
    for position, reaction in enumerate(document.getModel().getListOfReactions()):
        constant = reaction.getKineticLaw().getParameter(0)
        constant.setValue(constant.getValue() * (position + 2))
        changes[f"{constant.getId()}_{reaction.getId()}"] = constant.getValue()
    expected = simulate(libsbml.writeSBMLToString(document).encode(), ids)
    assert same_course(expected, simulate(written, ids, changes))
    assert not same_course(expected, simulate(written, ids))


def is_small(row):
    return row["status"] == "polynomial" and int(row["monomials"] or 99) < 25


@pytest.mark.parametrize(
    ("collection", "wanted", "step"),
    [
        ("biomodels", has_low_deficiency, 1),
        ("test-suite", has_low_deficiency, 5),
        ("biomodels", is_small, 6),
        ("test-suite", is_small, 15),
    ],
)
def test_real_files_are_valid_and_read_back_exactly(data, subtests, collection, wanted, step):
    written = 0
    for position, path in enumerate(files(data, collection, wanted)[::step]):
        model = read(path)
        kind = "mass-action"
        if wanted is has_low_deficiency:
            kind = strongest_kind(model)
        if not model.system.is_polynomial or not find(model, kind).exists:
            continue
        realization = find(model, kind, numeric=position % 2 == 1).realization
        for format, write in WRITERS.items():
            with subtests.test(f"{path.name} as {format}"):
                content = write(model, realization)
                assert problems(content) == []
                system = read(content).system
                if set(system.variables) == set(model.system.variables) or format != "antimony":
                    assert system.net_vectors == model.system.net_vectors
                    written += 1
    assert written > 15
