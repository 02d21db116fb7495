"""The SMT-LIB file is confirmed by cvc5, which shares no code with z3."""

from dataclasses import replace

import cvc5
import pytest

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.steady_states.uniqueness.claims import prove
from sbml_wrdef1.api.inputs import read
from sbml_wrdef1.exporter.proofs.smt_lib import smt_lib
from tests.analysis.steady_states.uniqueness.small_models import (
    EDELSTEIN,
    ENVZ_OMPR,
    ONE_SITE,
    STEPS,
    kinetics_of,
    mass_action,
)


def answers(script):
    solver = cvc5.Solver(terms := cvc5.TermManager())
    solver.setOption("incremental", "true")
    solver.setOption("strict-parsing", "true")
    symbols = cvc5.SymbolManager(terms)
    parser = cvc5.InputParser(solver, symbols)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "proof")
    output = []
    while not (command := parser.nextCommand()).isNull():
        output += command.invoke(solver, symbols).split()
    return output


def proof_of(text):
    return smt_lib(prove(kinetics_of(text), Effort(STEPS)))


@pytest.mark.parametrize(
    ("text", "claims", "checks"),
    [
        (mass_action(ONE_SITE), 1, 3),
        (mass_action(ENVZ_OMPR), 2, 5),
        (mass_action("A -> B, B <-> C"), 1, 1),
        (mass_action("A -> 2 A, A -> 0, 2 A -> A", [1, 2, 1]), 2, 3),
        ("x' = (T - x)/(K + T - x) - x/(K + x); T = 2; K = 1; x = 0", 1, 2),
        ("x' = x*ln(2/x); y' = exp(-y) + abs(x - 3) - y^0.3; x = 1; y = 1", 1, 2),
    ],
    ids=["injective", "robust", "none", "none today", "region", "functions"],
)
def test_cvc5_confirms_each_claim(text, claims, checks):
    script = proof_of(text)
    assert script.startswith("; sbml-wrdef1 steady-state proof, format 1\n")
    assert script.count("; CLAIM.") == claims
    assert answers(script) == ["unsat"] * checks


@pytest.mark.parametrize("number", [10, 21, 38, 3])
def test_cvc5_confirms_the_proofs_for_real_models(data, number):
    model = read(data / "biomodels" / f"BIOMD{number:010}.xml", {"ignore_events": True})
    assert set(answers(smt_lib(prove(model.reduced.kinetics, Effort(STEPS))))) == {"unsat"}


def test_the_checks_can_fail():
    lines = proof_of(mass_action(ONE_SITE)).splitlines()
    without_laws = [line for line in lines if "; law " not in line]
    assert answers("\n".join(without_laws)) == ["unsat", "unsat", "sat"]
    without_equations = [
        line for line in lines if not line.startswith("(assert (= (+") or "/dt" not in line
    ]
    assert answers("\n".join(without_equations))[0] == "sat"


def test_the_file_says_so_if_nothing_was_proved():
    script = proof_of(mass_action(EDELSTEIN, [8.5, 1, 1, 1, 1, 0.2]))
    assert "NOTHING WAS PROVED" in script and answers(script) == []


def test_the_conditions_and_the_region_stand_beside_the_claim():
    script = proof_of("x' = (a - b)*(T - x)/(K + T - x) - x; a = 2; b = 1; T = 2; K = 1; x = 0")
    assert "; Provided that a - b > 0\n; Among the states with x < T\n" in script


def test_text_from_the_model_cannot_leave_a_comment():
    name = "x\n(assert false)\r(check-sat)\u2028|\x85"
    kinetics = kinetics_of("x' = 1 - x; x = 1")
    terms = {tuple((name, n) for _, n in y): {name: row["x"]} for y, row in kinetics.terms.items()}
    kinetics = replace(
        kinetics, variables=(name,), terms=terms, preconditions=(("eq", name, name),)
    )
    script = smt_lib(prove(kinetics, Effort()))
    assert script.isascii() and answers(script) == ["unsat"] * 2
    assert all("assert false" not in line.split(";")[0] for line in script.splitlines())
