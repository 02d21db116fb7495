import csv
import json
import os
import random
from math import pi
from pathlib import Path

import pytest

import sbml_wrdef1 as wr
from sbml_wrdef1.crn.spelling import in_python
from tests.analysis.long_run.limit_cycle.tools import copasi_period, roadrunner_period

BRUSSELATOR = """
r1: -> X; a
r2: X -> Y; b*X
r3: 2 X + Y -> 3 X; X^2*Y
r4: X -> ; X
a = 1; b = 1; X = 1; Y = 1
"""


def limit_cycle(source, **options):
    return wr.long_run(source, **options).limit_cycle


def floats(values):
    return {id: float(n) for id, n in values.items()}


def test_the_brusselator_has_its_hopf_point_and_its_period():
    found = limit_cycle(BRUSSELATOR, free="b=3:4")
    assert (found.answer, found.witness.values) == ("possible", {"b": 3})
    assert found.witness.period == pytest.approx(7.15692, rel=1e-5)
    point = limit_cycle(BRUSSELATOR, free="b").hopf_point
    assert (point.values, point.criticality, point.unstable_above) == (
        {"b": 2},
        "supercritical",
        True,
    )
    assert point.amounts == pytest.approx({"X": 1, "Y": 2})
    assert point.period == pytest.approx(2 * pi)


def test_wilhelm_and_heinrichs_network_has_its_hopf_point():
    point = limit_cycle("X -> 2X, X + Y -> Y, Y -> 0, X -> Z, Z -> Y").hopf_point
    k = floats(point.values)
    assert k["k1"] == pytest.approx(k["k3"] + k["k4"] + k["k5"], rel=1e-9)


@pytest.mark.parametrize(
    ("network", "kind"),
    [
        ("0 -> X, X -> Y, Y + Z -> 2Z, X + Z -> 0", "supercritical"),
        ("0 -> X + Y, X + Z -> Y + Z, Y + Z -> 2Z, Z -> 0", "subcritical"),
    ],
)
def test_banaji_and_boross_networks_have_their_criticality(network, kind):
    found = limit_cycle(network)
    assert (found.answer, found.hopf_point.criticality) == ("possible", kind)


@pytest.mark.parametrize("seed", range(4))
def test_a_planted_normal_form_gives_its_point_criticality_and_period(seed):
    generator, cubic = random.Random(seed), (-1) ** seed
    critical, frequency, unit = (generator.randint(20, 90) / 10 for _ in range(3))
    lines = [
        f"x' = {unit}*(g*u - {frequency}*v)",
        f"y' = g*v + {frequency}*u",
        "z' = x - 3*z + 0*y",
    ]
    generator.shuffle(lines)
    text = "; ".join(lines) + (
        f"; u := x/{unit} - 9; v := y - 7; r := u^2 + v^2; g := m + {cubic}*r - r^2/9 - {critical}"
        f"; m = {critical / 2}; x = {9.5 * unit}; y = 7; z = 1"
    )
    found = limit_cycle(text)
    point = found.hopf_point
    assert floats(point.values) == pytest.approx({"m": critical})
    assert point.criticality == ("subcritical" if cubic > 0 else "supercritical")
    assert point.period == pytest.approx(2 * pi / frequency)
    assert found.witness.period == pytest.approx(2 * pi / frequency, rel=1e-4)


def test_a_total_can_be_what_crosses():
    text = """
    r1: -> X; 1
    r2: X -> Y; E*X
    r3: 2 X + Y -> 3 X; X^2*Y
    r4: X -> ; X
    r5: E -> F; E - F
    X = 1; Y = 1; E = 1; F = 0
    """
    found = limit_cycle(text, free="E")
    assert floats(found.hopf_point.values) == pytest.approx({"E": 4})
    assert list(found.witness.values) == ["E"]


def test_a_model_that_oscillates_is_its_own_witness():
    found = limit_cycle(BRUSSELATOR, values={"b": 3})
    assert (found.answer, found.witness.values) == ("possible", {})
    k = {"a": 1, "b": 3} | floats(found.hopf_point.values)
    assert k["b"] == pytest.approx(1 + k["a"] ** 2)


def test_a_witness_file_oscillates_in_both_simulators_and_is_the_same_each_time(tmp_path):
    results = [wr.long_run(BRUSSELATOR, witness=tmp_path / name) for name in ("1.xml", "2.xml")]
    content, witness = (tmp_path / "1.xml").read_bytes(), results[0].limit_cycle.witness
    assert content == (tmp_path / "2.xml").read_bytes()
    assert json.dumps(results[0].to_dict()) == json.dumps(results[1].to_dict())
    assert len(witness.values) == 1
    assert roadrunner_period(content, witness) == pytest.approx(witness.period, rel=1e-3)
    assert copasi_period(content, witness) == pytest.approx(witness.period, rel=1e-3)


def test_an_antimony_witness_is_the_users_text_with_one_note(tmp_path):
    wr.long_run(BRUSSELATOR, witness=tmp_path / "1.ant", free={"b": (3, 4)})
    wr.long_run(tmp_path / "1.ant", witness=tmp_path / "2.ant")
    text = (tmp_path / "2.ant").read_text()
    assert BRUSSELATOR.replace("b = 1", "b = 3").strip() in text
    assert text.count("An oscillation") == 1


def test_no_file_is_written_if_cycles_are_ruled_out_or_not_found(tmp_path):
    with pytest.raises(wr.NoWitnessError, match="stable limit cycle"):
        wr.long_run("A <-> B", witness=tmp_path / "out.xml")
    with pytest.raises(wr.LimitError, match="there may be one") as error:
        wr.long_run(BRUSSELATOR, witness=tmp_path / "out.xml", free="b=0.1:1.9", time_limit=1)
    assert "time_limit" in in_python(error.value.args[0])
    assert not (tmp_path / "out.xml").exists()


def test_analyze_does_not_search_and_names_the_command_that_does():
    result = wr.analyze(BRUSSELATOR).long_run
    assert (result.limit_cycle.answer, result.limit_cycle.hopf_point) == (None, None)
    assert "long-run" in result.to_dict()["limit_cycle"]["reason"]


def table(name):
    with Path(os.environ["SBML_WRDEF1_DATA"], name).open() as lines:
        return list(csv.DictReader(lines))


def test_the_classified_networks_have_a_hopf_point_only_if_they_should(data):
    for verdict, step in ("yes", 7), ("no", 30):
        rows = [row for row in table("hopf-networks.csv") if row["hopf"] == verdict][::step]
        found = [bool(limit_cycle(row["reactions"]).hopf_point) for row in rows]
        assert sum(found) >= 0.9 * len(rows) if verdict == "yes" else not any(found)


@pytest.mark.parametrize("number", [11, 115, 145, 685, 1033])
def test_witnesses_of_biomodels_oscillate_in_both_simulators(data, tmp_path, number):
    source, output = data / "biomodels" / f"BIOMD{number:010}.xml", tmp_path / "witness.xml"
    witness = limit_cycle(source, witness=output, ignore_events=True).witness
    for period in roadrunner_period, copasi_period:
        assert period(output.read_bytes(), witness) == pytest.approx(witness.period, rel=2e-3)
