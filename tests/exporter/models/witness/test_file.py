"""The file of a witness, as users and their simulators meet it."""

import difflib
import gzip
import io
import re
from dataclasses import replace
from fractions import Fraction
from functools import cache
from pathlib import Path

import antimony
import libsbml
import numpy as np
import pytest
import roadrunner
import sympy
from flint import fmpq

from sbml_wrdef1 import InputError, annotate, read_annotation, steady_states
from sbml_wrdef1.api.inputs import read
from sbml_wrdef1.api.witness import check_witness_name, rereadable, witness_file
from sbml_wrdef1.crn.errors import NoWitnessError, VerificationError
from sbml_wrdef1.crn.witness import Witness
from tests.analysis.steady_states.witness.tools import (
    EDELSTEIN,
    TWO_SITES,
    positive_states,
    same_states,
    simulators_stay,
    witness_of,
)
from tests.exporter.models.realized.tools import parsed, problems, sbml

TEXT = EDELSTEIN.format(total=5)
NOTE = re.compile(rb"<div [^>]*sbml-wrdef1-witness.*?</div>", re.S)


@cache
def edelstein():
    return sbml(TEXT)


def given(source, values, /, **options):
    """The witness with these values, which are known to give several states."""
    states = positive_states(source, **options | {"values": options.get("values", {}) | values})
    assert len(states) > 1
    return Witness({id: Fraction(str(n)) for id, n in values.items()}, tuple(states))


def written(source, witness=None, output=None, **options):
    """The file, once it is seen to be valid and to show the same states with no option."""
    witness = witness or witness_of(source, **options)
    content = witness_file(source, witness, options, output=output)
    assert same_states(positive_states(content), witness.states)
    if output is None:
        assert problems(content) == []
    return content


def converted(content, level, version):
    document = parsed(content)
    assert document.setLevelAndVersion(level, version, False)
    return libsbml.writeSBMLToString(document).encode()


def test_only_the_values_change_and_a_note_lists_them():
    source = edelstein().replace(b"<listOfSpecies>", b"<!-- mine --><listOfSpecies >")
    source = source.replace(b"\n", b"\r\n")
    witness = replace(given(source, {"B": 30}), before={"B": fmpq(5)})
    content = written(source, witness)
    [note] = NOTE.findall(content)
    rest = content.replace(b"<notes>%s</notes>" % note, b"")
    assert rest == source.replace(b'initialConcentration="5"', b'initialConcentration="30"')
    for part in (
        b"witness format 1",
        b"the initial concentration of B from 5 to 30",
        b"(stable): [A] = 1,",
        b"(unstable): [A] = 1.638",
        b"(stable): [A] = 3.661",
    ):
        assert part in note
    simulators_stay(content, witness)


@pytest.mark.parametrize(("level", "version"), [(1, 2), (2, 1), (2, 4), (3, 1)])
def test_every_level_stays_as_it_is(level, version):
    source = converted(edelstein(), level, version)
    content = written(source, given(source, {"B": 30}))
    assert (parsed(content).getLevel(), parsed(content).getVersion()) == (level, version)
    assert (
        len(
            list(
                difflib.unified_diff(
                    source.decode().split("\n"), NOTE.sub(b"", content).decode().split("\n"), n=0
                )
            )
        )
        == 8
    )


@pytest.mark.parametrize(("level", "version"), [(1, 2), (2, 4), (3, 2)])
def test_a_local_parameter_changes_and_the_global_one_that_it_shadows_does_not(level, version):
    document = parsed(sbml(EDELSTEIN.format(total=15)))
    model = document.getModel()
    for reaction, id, value in (("r1", "k1", 8.5), ("r1", "k2", 1)):
        local = model.getReaction(reaction).getKineticLaw().createLocalParameter()
        local.setId(id)
        local.setValue(value)
    source = converted(libsbml.writeSBMLToString(document).encode(), level, version)
    content = written(source, given(source, {"B": 30, "k2_r1": 1, "k1_r1": fmpq(171, 20)}))
    document = parsed(content)
    assert document.getModel().getParameter("k1").getValue() == 8.5
    assert (
        document.getModel().getReaction("r1").getKineticLaw().getParameter("k1").getValue() == 8.55
    )


def test_an_amount_stays_an_amount():
    text = "compartment V = 4\nspecies A in V, B in V, C in V\n" + TEXT
    source = sbml(text).replace(b"initialConcentration", b"initialAmount")
    witness = given(source, {"B": 30})
    content = written(source, witness)
    document = parsed(content)
    assert document.getModel().getSpecies("B").getInitialAmount() == 120
    simulators_stay(content, witness)


def test_an_initial_assignment_is_changed_through_its_parameter_or_gives_way():
    source = sbml(EDELSTEIN.format(total="2*T") + "T = 2")
    assert b"<initialAssignment" in written(source, given(source, {"T": 15}))
    assert b"istOfInitialAssignments" not in written(source, given(source, {"B": 30}))


def test_what_the_options_assumed_is_in_the_file():
    text = TEXT.replace("k1*A", "k1*(time/10)*A*u") + "u := 3; at (time > 5): k3 = 0"
    options = {"values": {"u": 1, "B": 7}, "ignore_events": True, "freeze_time": 10}
    source = sbml(text)
    witness = given(source, {"B": 30}, **options)
    content = written(source, witness, **options)
    assert b"<event" not in content
    assert b"--freeze-time" in NOTE.search(content)[0]
    simulators_stay(content, witness)


def test_an_initial_assignment_still_sees_time_zero():
    source = sbml(
        EDELSTEIN.format(total="T*(u + 1)").replace("k1*A", "k1*u*A") + "T = 1; u := time"
    )
    written(source, given(source, {"T": 30}, freeze_time=1), freeze_time=1)


@pytest.mark.slow
@pytest.mark.parametrize("level", [1, 2, 3])
def test_assumed_mass_action_replaces_the_laws(level):
    source = converted(sbml(TEXT.replace("k3*A*B", "k3*A/(1 + B)")), level, 2)
    witness = witness_of(source, assume_mass_action=True)
    content = written(source, witness, assume_mass_action=True)
    assert b"<divide" not in content
    simulators_stay(content, witness)


def test_a_network_typed_without_rates_can_be_simulated():
    witness = witness_of(TWO_SITES)
    simulators_stay(written(TWO_SITES, witness), witness)


def test_equations_and_matrices_become_sbml():
    x, a, b = sympy.symbols("x a b")
    equations = {x: a - b * x + 6 * x**2 - x**3}
    witness = witness_of(equations)
    simulators_stay(written(equations, witness), witness, end=100)
    matrices = ([[0, 1, 2, 3]], [[6, -11, 6, -1]])
    witness = given(matrices, {})
    simulators_stay(written(matrices, witness), witness, end=100)


def test_a_model_with_submodels_is_flattened():
    sbml(f"model part()\n{TEXT}\nend\nmodel *whole()\nP: part()\nend")
    source = antimony.getCompSBMLString("whole").encode()
    assert b"submodel" in source
    assert b"submodel" not in written(source, given(source, {"P__B": 30}))


def test_earlier_notes_of_ours_give_way_and_others_stay():
    theirs = b'<notes><body xmlns="http://www.w3.org/1999/xhtml"><p>Theirs</p></body></notes>'
    source = edelstein().replace(b"<listOfCompartments>", theirs + b"<listOfCompartments>")
    first = written(annotate(source), given(source, {"B": 30}))
    assert read_annotation(first) is None
    assert first == witness_file(source, given(source, {"B": 30}), {})
    second = written(first, given(first, {"B": fmpq(151, 5)}))
    assert len(NOTE.findall(second)) == second.count(b"Theirs") == 1


def test_antimony_text_keeps_its_layout_and_comments():
    text = "# B = 5 µM was measured\n" + TEXT
    content = written(text, given(text, {"B": 30}), "out.ant").decode()
    assert content.startswith("// Several steady states")
    assert content.endswith(text.replace("; B = 5", "; B = 30"))
    again = written(content, given(content, {"B": fmpq(151, 5)}), "out.ant").decode()
    assert again.count("witness format") == 1


@pytest.mark.parametrize("rename", ["B", "gamma"])
def test_sbml_becomes_antimony(rename):
    source = re.sub(rb'(?<=[" ])B(?=[" ])', rename.encode(), edelstein())
    assert sbml(written(source, given(source, {rename: 30}), "out.ant").decode())


@pytest.mark.parametrize("text", ["A <-> 0, 2 A <-> 3 A", "x' = a - 11x + 6x^2 - x^3"])
def test_what_is_typed_in_short_becomes_antimony(text):
    assert sbml(written(text, output="out.ant").decode())


def test_streams_wide_encodings_and_compression():
    witness = given(edelstein(), {"B": 30})
    plain = witness_file(edelstein(), witness, {})
    source = rereadable(io.BytesIO(edelstein()), {})
    read(source, {})
    assert gzip.decompress(witness_file(source, witness, {}, output="out.xml.gz")) == plain
    assert witness_file(
        edelstein().decode().encode("utf-16"), witness, {}
    ) == plain.decode().encode("utf-16")


def test_states_that_the_file_does_not_have_are_never_listed():
    with pytest.raises(VerificationError):
        witness_file(edelstein(), replace(given(edelstein(), {"B": 30}), values={}), {})


def test_an_unknown_ending_is_refused():
    check_witness_name("out.ant.gz")
    with pytest.raises(InputError, match=r"\.xml for SBML"):
        check_witness_name("out.omex")


def test_a_stored_witness_of_version_1_opens_and_its_note_is_replaced():
    stored = Path(__file__).with_name("version-1.xml").read_bytes()
    assert len(NOTE.findall(written(stored, given(stored, {})))) == 1


@pytest.mark.parametrize("number", [31, 190, 203, 418, 587])
def test_simulators_confirm_the_switch_of_a_real_model(data, number):
    path = data / "biomodels" / f"BIOMD{number:010}.xml"
    witness = witness_of(path, ignore_events=True)
    simulators_stay(written(path, witness, ignore_events=True), witness)


def test_a_model_with_two_states_of_which_one_is_stable_is_made_a_switch(tmp_path):
    values = {"a": 2, "b": 3, "c": 1, "d": 0.001, "e": 0.001}
    text = "x' = a - b*x + c*x^2 - d*x^3 + e*x^4; x = 1"
    text += "".join(f"; {id} = {value}" for id, value in values.items())
    assert steady_states(text).count.at_least == 2
    steady_states(text, witness=tmp_path / "out.xml")
    document = parsed((tmp_path / "out.xml").read_bytes())
    new = {id: document.getModel().getParameter(id).getValue() for id in values}
    assert 1 <= sum(new[id] != values[id] for id in values) <= 2
    # Four positive roots of a quartic that starts above zero: the first and third are stable.
    roots = np.roots([new["e"], -new["d"], new["c"], -new["b"], new["a"]])
    assert np.isreal(roots).all()
    assert (roots > 0).all()


@pytest.mark.parametrize("output", [None, "out.ant"])
@pytest.mark.parametrize("definition", ["a = 1/3", "a = (2 - 1)*3^-1"])
def test_a_number_written_as_a_formula_can_change(definition, output):
    text = f"x' = b + a*x^2/(1 + x^2) - x; {definition}; b = 1/100; x = 1"
    witness = witness_of(text)
    assert witness.before == {"a": Fraction(1, 3)}
    # The gain a·x/(1 + x²) peaks at a/2, and must come close to the loss of 1.
    assert witness.values["a"] > Fraction(19, 10)
    content = written(text, witness, output)
    assert b"a from 1/3 to" in content


COMPETITION = "x' = x*(1 - x - a*y); y' = y*(1 - b*x - y); a = {0}; b = {0}; x = 0.5; y = 0.4"


def end_of_run(path, **start):
    runner = roadrunner.RoadRunner(str(path))
    for x, amount in start.items():
        runner[x] = amount
    runner.simulate(0, 1e4, 2)
    return [runner[x] for x in start]


@pytest.mark.parametrize("hindrance", [0.5, 2])
def test_either_competitor_wins_in_the_file_of_a_switch_with_zeros(hindrance, tmp_path):
    steady_states(COMPETITION.format(hindrance), witness=(out := tmp_path / "out.xml"))
    assert end_of_run(out, x=0.9, y=0.001) == pytest.approx([1, 0], abs=1e-6)
    assert end_of_run(out, x=0.001, y=0.9) == pytest.approx([0, 1], abs=1e-6)
    assert "positive" not in (text := out.read_text()) and "(stable): x = 0, y = 1." in text


def test_the_file_of_a_switch_lists_its_stable_state_at_zero(tmp_path):
    model, out = "x' = a*x^2/(K + x^2) - c*x; a = 1; K = 2; c = 1; x = 1.5", tmp_path / "out.xml"
    values = steady_states(model, witness=out).switch.values
    a, k, c = map(float, ({"a": 1, "K": 2, "c": 1} | values).values())
    lower, upper = sorted(np.roots([c, -a, c * k]))
    assert end_of_run(out, x=0.9 * lower) == pytest.approx([0], abs=1e-6)
    assert end_of_run(out, x=1.1 * lower) == pytest.approx([upper], rel=1e-4)
    assert "at least 3 steady states" in (text := out.read_text()) and "(stable): x = 0." in text


def test_a_state_beyond_a_pole_at_made_up_values_is_no_witness(tmp_path):
    # Below x = T the gain falls and the loss rises, so they meet once. They meet again past K + T.
    with pytest.raises(NoWitnessError):
        steady_states("x' = a*(T - x)/(K + T - x) - b*x", witness=tmp_path / "out.xml")
    assert not list(tmp_path.iterdir())


def test_no_listed_state_lies_beyond_a_double_pole():
    text = "x' = a*(1 - x)^2/(K + 1 - x)^2 - b*x; K = 1; a = 1; b = 1; x = 0.1"
    witness = witness_of(text, 200_000)
    assert all(s.amounts["x"] < 1 + float(witness.values.get("K", 1)) for s in witness.states)
    written(text, witness)
