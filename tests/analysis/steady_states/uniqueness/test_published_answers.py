"""A sample of the answers of an independent program, and of Jiao, Tang and Zeng's networks."""

import csv
import os
from pathlib import Path

import pytest

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.steady_states.uniqueness.claims import decide_uniqueness
from sbml_wrdef1.api.inputs import read
from tests.analysis.steady_states.uniqueness.small_models import STEPS, decide, mass_action


def table(name):
    with Path(os.environ["SBML_WRDEF1_DATA"], name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def decide_file(data, name):
    model = read(data / "biomodels" / name, {"ignore_events": True})
    return decide_uniqueness(model.reduced.kinetics, Effort(STEPS))


@pytest.mark.parametrize(
    ("number", "is_unique"), [(10, True), (21, True), (38, True), (26, False), (27, False)]
)
def test_worked_biomodels(data, number, is_unique):
    found = decide_file(data, f"BIOMD{number:010}.xml")
    assert (found.at_most_one, found.at_most_one_for_all_values) == (is_unique, is_unique)
    assert found.finished and not found.none and not found.region


def test_the_capacity_of_small_biomodels(data):
    rows = [r for r in table("steady-states.csv") if r["capacity"] and int(r["variables"]) < 12]
    assert len(rows) > 200
    for row in rows[::8]:
        found = decide_file(data, row["file"])
        capacity = "at-most-one" if found.at_most_one_for_all_values else "several"
        capacity = "none" if found.none and found.none.for_all_values else capacity
        assert capacity == row["capacity"], row["file"]


@pytest.mark.slow
@pytest.mark.usefixtures("data")
def test_small_networks():
    rows = table("small-networks.csv")[::17]
    unique = {"yes": [], "no": []}
    for row in rows:
        network = row["reactions"]
        unique[row["several"]].append(decide(mass_action(network)).at_most_one_for_all_values)
    assert unique["yes"] and not any(unique["yes"])
    assert sum(unique["no"]) >= 0.95 * len(unique["no"]) > 50
