"""Sources with a feature that is easily lost, or wrongly kept."""

from pathlib import Path

import libsbml
import pytest

from .tools import WRITERS, in_copasi, in_roadrunner, parsed, problems, realize, same_course


def source(name):
    return (Path(__file__).parent / "sources" / f"{name}.xml").read_bytes()


@pytest.mark.parametrize("format", WRITERS)
def test_the_model_is_derived_from_the_database_entry_that_its_source_is(format):
    document = parsed(realize(source("database-entry"), format=format))
    (term,) = document.getModel().getCVTerms()
    assert term.getModelQualifierType() == libsbml.BQM_IS_DERIVED_FROM
    assert term.getResourceURI(0).endswith("MODEL0000000000")


@pytest.mark.parametrize("format", WRITERS)
def test_notes_in_plain_text_are_kept(format):
    assert b"Plain words about the model." in realize(source("plain-text-notes"), format=format)


@pytest.mark.parametrize("name", ["Celsius", "celsius", "liter", "meter"])
@pytest.mark.parametrize("format", WRITERS)
def test_a_unit_may_have_the_name_of_a_retired_one(format, name):
    content = source("unit-named-celsius").replace(b"Celsius", name.encode())
    document = parsed(realize(content, format=format))
    (unit,) = document.getModel().getParameter("z").getDerivedUnitDefinition().getListOfUnits()
    assert unit.isMetre()


@pytest.mark.parametrize("format", WRITERS)
def test_a_nested_reference_is_kept_only_where_it_is_allowed(format):
    content = realize(source("nested-rdf"), format=format)
    assert not [p for p in problems(content, libsbml.LIBSBML_SEV_INFO) if p.startswith("994")]
    assert b"CHEBI:1" in content
    assert (b"pubmed" in content) == (format == "level 3")


@pytest.mark.parametrize("amounts", [b"false", b"true"])
@pytest.mark.parametrize("numeric", [False, True])
@pytest.mark.parametrize("format", WRITERS)
def test_a_point_with_a_size_runs_at_the_speed_of_its_source(format, numeric, amounts):
    content = source("level3-point-compartment").replace(b'Units="false', b'Units="' + amounts)
    written = realize(content, format=format, numeric=numeric)
    for simulate in in_roadrunner, in_copasi:
        assert same_course(simulate(content, "AB"), simulate(written, "AB")), simulate
