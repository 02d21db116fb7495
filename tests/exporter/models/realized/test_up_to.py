"""A realization up to scaling or time is written with the source's own trajectories."""

from pathlib import Path

import libsbml
import pytest
from lxml import etree

from sbml_wrdef1 import analyze, realize, verify

from .tools import (
    in_copasi,
    in_roadrunner,
    parsed,
    problems,
    read,
    same_course,
    same_state,
    saved_by_copasi,
    sbml,
    steady_in_copasi,
    steady_in_roadrunner,
)

PLACES = "compartment V = 0.3, U = 7; species A in V, B in U; A = 1; B = 2; k = 0.7; q = 1.3;"
COUPLED = "A' = k*(B^2 - A) + A^2 - A^3; B' = q*(A - B^2);"
SOURCES = {
    "a number": f"{PLACES} A => B; V*k*A; 2 B => 2 A; U*q*B^2",
    "no decimal": f"{PLACES} A => 1.001 B; V*k*A; 1.001 B => A; U*q*B^3",
    "a formula": f"{COUPLED} A = 1.2; B = 2; k = 0.7; q = 1.3",
    "a formula, in compartments": f"{PLACES} species $A, $B; {COUPLED}",
    "a formula, beside a conservation law": f"{COUPLED} C -> D; C - D; A = 1.2; B = 2;"
    "C = 1; D = 3; k = 0.7; q = 1.3",
    "time": f"{PLACES} => A; k; A => ; V*20*A/(q + A); B => ; (B - 1)/(q + A)",
    "time, with a conservation law": f"{PLACES} A -> B; (V*k*A - U*B)/(q + A + B)",
    "both": f"{PLACES} A => B; V*k*A/(q + A + B); 2 B => 2 A; U*B^2/(q + A + B)",
    "a Hill law": f"{PLACES} A -> B; (k*A^1.5 - B)/(q + A^1.5)",
}
ALL = (
    "A' = (k*(B^2 - A) + A^2 - A^3)/(1 + A); B' = q*(A - B^2)/(1 + A); C' = (D^2 - C)/(1 + A);"
    "D' = (C - D^2)/(1 + A); M' = 0; A = 1; B = 2; C = 3; D = 1; M = 4; k = 0.7; q = 1.3"
)
FORMATS = {
    "level 3": lambda realization: realization.to_sbml(groups=False).encode(),
    "level 2": lambda realization: realization.to_sbml(level=2).encode(),
    "antimony": lambda realization: sbml(realization.to_antimony()),
}


def realized(source, kind="deficiency-zero", **options):
    return realize(source, kind=kind, up_to="scaling,time", **options)


@pytest.mark.slow
@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("case", SOURCES)
def test_time_courses_and_steady_states_are_the_sources(case, format):
    source = sbml(SOURCES[case])
    written = FORMATS[format](realized(source))
    assert b" up to " in written
    assert problems(written) == []
    assert verify(source, written)
    for changes in {}, {"k": 0.9, "q": 1.1, "A": 1.5}:
        for simulate in in_roadrunner, in_copasi:
            expected = simulate(source, "AB", changes)
            assert same_course(expected, simulate(written, "AB", changes)), (simulate, changes)
        for solve in steady_in_roadrunner, steady_in_copasi:
            expected = solve(source, "AB", changes)
            assert same_state(expected, solve(written, "AB", changes)), (solve, changes)


@pytest.mark.parametrize("case", SOURCES)
def test_with_numbers_for_formulas(case):
    source = sbml(SOURCES[case])
    written = realized(source, numeric=True).to_sbml(groups=False).encode()
    assert problems(written) == []
    assert verify(source, written)
    assert verify(source, saved_by_copasi(written), tolerance=1e-9)
    for simulate in in_roadrunner, in_copasi:
        assert same_course(simulate(source, "AB"), simulate(written, "AB")), simulate
    assert same_state(steady_in_roadrunner(source, "AB"), steady_in_roadrunner(written, "AB"))


@pytest.mark.parametrize("format", FORMATS)
def test_the_reactions_in_the_file_have_the_structure_of_the_realization(format):
    written = FORMATS[format](realized(sbml(SOURCES["both"])))
    network = analyze(written).network
    assert (network.deficiency, network.weakly_reversible) == (0, True)
    document = parsed(written)
    names = {reaction.getName() for reaction in document.getModel().getListOfReactions()}
    assert names == {"Linkage class 1: A -> 2 B", "Linkage class 1: 2 B -> A"}


@pytest.mark.parametrize("format", FORMATS)
def test_the_rate_of_a_variable_has_its_factor_and_the_denominator(format):
    source = sbml(f"{ALL}; seen := rateOf(A) + 2*rateOf(B) + 3*rateOf(C)")
    written = FORMATS[format](realized(source))
    assert same_course(in_roadrunner(source, ["seen"]), in_roadrunner(written, ["seen"]))


@pytest.mark.parametrize("format", FORMATS)
def test_realizing_again_piles_nothing_up(format):
    first = FORMATS[format](realized(sbml(ALL)))
    second = FORMATS[format](realized(first))
    assert read(second).quantities.keys() == read(first).quantities.keys()
    assert verify(ALL, second)


def test_conversion_factors_would_give_roadrunner_a_wrong_steady_state():
    document = parsed(sbml("A -> B; A - B; const c = 2; A = 3; B = 0"))
    document.getModel().getSpecies("B").setConversionFactor("c")
    content = libsbml.writeSBMLToString(document).encode()
    assert in_roadrunner(content, "AB", end=50)[-1] == pytest.approx([2, 2])
    assert steady_in_roadrunner(content, "AB") != pytest.approx([2, 2])


def test_a_file_in_the_second_version_of_the_format_is_still_written_and_read():
    def facts(content):
        elements = etree.fromstring(content).iter("{urn:sbml-wrdef1:realization}*")
        return {(etree.QName(e).localname, *e.attrib) for e in elements}

    stored = (Path(__file__).parent / "version-2.xml").read_bytes()
    assert b'realization" version="2"' in stored
    assert facts(realized(ALL).to_sbml().encode()) >= facts(stored)
    comparison = verify(ALL, stored)
    assert comparison and comparison.notes == comparison.premises


@pytest.mark.parametrize("number", [114, 125, 383, 414])
def test_a_biomodel(data, number):
    document = parsed((data / "biomodels" / f"BIOMD{number:010}.xml").read_bytes())
    document.getModel().getListOfEvents().clear()
    source = libsbml.writeSBMLToString(document).encode()
    written = FORMATS["level 3"](realized(source, "weakly-reversible", reduce=True))
    assert problems(written) == []
    assert verify(source, written, reduce=True)
    ids = read(written).kinetics.variables
    for simulate in in_roadrunner, in_copasi:
        assert same_course(simulate(source, ids), simulate(written, ids)), simulate
    for solve in steady_in_roadrunner, steady_in_copasi:
        assert same_state(solve(source, ids), solve(written, ids)), solve
