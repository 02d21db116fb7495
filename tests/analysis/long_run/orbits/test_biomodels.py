"""The fates of real models, against long runs in libRoadRunner."""

import csv
import os
from pathlib import Path

import pytest

from sbml_wrdef1 import long_run

from .runs import orbits_of


def fate_of(data, number, **options):
    path = data / "biomodels" / f"BIOMD{number:010}.xml"
    return orbits_of(path, ignore_events=True, **options).fate


@pytest.mark.parametrize(
    ("number", "period"),
    {
        3: 25.1737,
        5: 35.6009,
        10: 1299.77,
        21: 24.1346,
        35: 25.5578,
        42: 11.8211,
        73: 23.8495,
    }.items(),
)
def test_the_classic_oscillators_have_their_periods(data, number, period):
    assert fate_of(data, number).period == pytest.approx(period, rel=1e-5)


def test_the_circadian_clock_of_vilar_oscillates_beside_a_stable_state(data):
    assert fate_of(data, 35, values={"deltaR_Reaction4": 0.09}).kind == "oscillates"


def test_an_error_below_zero_does_not_make_a_fading_ligand_grow(data):
    model = data / "biomodels" / "BIOMD0000000223.xml"  # It is too large for the brief effort.
    assert long_run(model, ignore_events=True).fate.kind == "settles"


def test_a_neutral_cycle_over_ten_orders_of_magnitude_keeps_its_period(data):
    [cycle] = orbits_of(data / "biomodels" / "BIOMD0000001011.xml").cycles
    assert (cycle.period, cycle.stable) == (pytest.approx(431.627, rel=1e-5), None)


def test_a_sample_has_the_fates_of_roadrunner(data):
    with Path(os.environ["SBML_WRDEF1_DATA"], "long-run.csv").open() as lines:
        rows = [row for row in csv.DictReader(lines) if row["fate"] and row["variables"]][::18]
    found = [fate_of(data, int(row["file"][5:15])).kind for row in rows]
    expected = [row["fate"].removesuffix("-with-zeros") for row in rows]
    assert all(kind in (None, other) for kind, other in zip(found, expected, strict=True))
    assert found.count(None) <= 0.07 * len(rows)
