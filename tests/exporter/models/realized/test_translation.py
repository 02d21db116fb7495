"""A translated file is valid, says where its reactions come from, and runs like its source."""

from pathlib import Path

import pytest
from lxml import etree

import sbml_wrdef1

from .tools import in_copasi, in_roadrunner, problems, same_course, sbml

ZERO = {"kind": "deficiency-zero", "up_to": "translation"}
CYCLE = """
compartment cell = 2; species S in cell, E in cell, C in cell, P in cell
function mm(v, x, K) v*x/(K + x) end
bind: S + E -> C; cell*(k*S*E - kr*C); turn: C => P + E; cell*C; back: P => S; cell*mm(v, P, 0.3)
S = 2; E = 1; C = 0; P = 0.5; k = 3; kr = 0.4; v = 1.5
"""
SOURCES = {
    "compartment and function": (CYCLE, "SECP"),
    "scaled": ("=> A; k; 2 A => ; A^2*exp(-A); A = 1; k = 0.2", "A"),
    "split with a denominator": ("A -> B; (k*A - B)/(1 + A + 2*B); A = 1; B = 0; k = 2", "AB"),
    "time and a threshold": (
        "=> A; k*(1 + sin(time)); A => ; piecewise(A, A < 1, 1); A = 0; k = 1",
        "A",
    ),
    "rate rules": (
        "compartment c = 3; species x in c, y in c; x' = k - x*y/(1 + y); y' = x*y/(1 + y) - y; "
        "x = 1; y = 2; k = 2",
        "xy",
    ),
    "a Hill exponent": ("=> A; 1/(1 + A^k); A => ; A; A = 0.1; k = 2", "A"),
}


@pytest.mark.parametrize("name", SOURCES)
def test_both_simulators_reproduce_the_source_also_at_other_values(name):
    source, ids = sbml(SOURCES[name][0]), SOURCES[name][1]
    found = sbml_wrdef1.realize(source, **ZERO)
    files = [found.to_sbml().encode(), found.to_sbml(2).encode(), sbml(found.to_antimony())]
    for content in files:
        assert problems(content) == []
        assert sbml_wrdef1.verify(source, content)
    for simulate in in_roadrunner, in_copasi:
        expected = simulate(source, ids, {"k": 2.5})
        assert same_course(expected, simulate(files[0], ids, {"k": 2.5}))


def test_a_conserved_divisor_follows_the_initial_values():
    source = sbml("S => I; b*S*I/N; I => R; I; N := S + I + R; S = 9; I = 1; R = 2; b = 3")
    written = sbml_wrdef1.realize(source, kind="mass-action", reduce=True).to_sbml().encode()
    assert problems(written) == []
    assert same_course(in_copasi(source, "SI", {"S": 20}), in_copasi(written, "SI", {"S": 20}))


def origins(content):
    root = etree.fromstring(content)
    assert root.find(".//{*}realization").get("version") == "3"
    assert root.find(".//{*}linkageClass").get("reactions") == "LC1_R1 LC1_R2 LC1_R3 LC1_R4"
    notes = {r.get("id"): "".join(r.find("{*}notes").itertext()) for r in root.iter("{*}reaction")}
    found = list(root.iter("{*}translated"))
    assert all(each.get("origin") in notes[each.get("reaction")] for each in found)
    return sorted((each.get("origin"), each.get("part")) for each in found)


def test_each_reaction_names_its_origin_and_a_stored_file_still_opens():
    expected = [("back", "whole"), ("bind", "forward"), ("bind", "reverse"), ("turn", "whole")]
    stored = Path(__file__).with_name("version-3.xml").read_bytes()
    assert origins(sbml_wrdef1.realize(sbml(CYCLE), **ZERO).to_sbml().encode()) == expected
    assert origins(stored) == expected
    assert sbml_wrdef1.verify(sbml(CYCLE), stored)
