"""The steady states of all BioModels, against the answers of an independent program."""

import os
from pathlib import Path

import pytest

from sbml_wrdef1 import scan
from tests.batch.collection import read_csv

# Its "none" rests on floats, which miss the state at 10¹⁴ tumour cells.
WRONG_THERE = "BIOMD0000000930.xml"


@pytest.fixture(scope="module")
def pairs(data, tmp_path_factory):
    """Our row and the other program's, for each model whose laws that takes."""
    path = tmp_path_factory.mktemp("steady") / "table.csv"
    scan(data / "biomodels", path, jobs=2, steady_states=True, ignore_events=True, timeout=900)
    ours = read_csv(path)
    assert not [file for file, row in ours.items() if row["status"] in ("fault", "crashed")]
    theirs = read_csv(Path(os.environ["SBML_WRDEF1_DATA"], "steady-states.csv"))
    return [
        (ours[f], row) for f, row in theirs.items() if row["form"] in ("polynomial", "rational")
    ]


def least(row):
    return int(row["at_least"] or 0)


def most(row):
    return float(row["at_most"] or "inf")


def settled(rows):
    capacities = [row["capacity"] for row in rows]
    return {
        "none": capacities.count("none"),
        "at most one": capacities.count("none") + capacities.count("at-most-one"),
        "a state": sum(least(row) > 0 for row in rows),
        "several": sum(least(row) > 1 for row in rows),
        "counted": sum(least(row) == most(row) for row in rows),
    }


def test_we_contradict_nothing_and_settle_as_much(pairs):
    # One test, since each worker of pytest would scan for itself.
    assert settled([theirs for _, theirs in pairs])["a state"] == 273
    # The other program counts states at which a species that a rule or a total defines is negative.
    pairs = [pair for pair in pairs if "would be negative" not in pair[0]["steady_states_message"]]
    for ours, theirs in pairs:
        if theirs["file"] != WRONG_THERE:
            assert least(ours) <= most(theirs) and least(theirs) <= most(ours), theirs["file"]
        if ours["capacity"] and theirs["capacity"]:
            assert ours["capacity"] == theirs["capacity"], theirs["file"]
    our_counts, their_counts = map(settled, zip(*pairs, strict=True))
    assert all(our_counts[what] >= their_counts[what] for what in their_counts), our_counts
