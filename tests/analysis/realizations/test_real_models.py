"""Verdicts on BioModels and the SBML Test Suite, against those of an independent program."""

import csv

import pytest

from sbml_wrdef1 import analyze, realize


def cell(verdict):
    return {True: "yes", False: "no", None: ""}[verdict.exists]


@pytest.mark.parametrize("collection", ["biomodels", "test-suite"])
def test_verdicts_equal_the_tables(data, collection):
    paths = {path.name: path for path in (data / collection).rglob("*.xml")}
    with (data / f"{collection}.csv").open() as table:
        rows = [row for row in csv.DictReader(table) if row["deficiency_zero"]]
    differences = {}
    for row in rows:
        report = analyze(paths[row["file"]])
        one = report.deficiency_one
        ours = {
            "weakly_reversible": cell(report.weakly_reversible),
            "deficiency_zero": cell(report.deficiency_zero),
            "deficiency_one_type": one.type or {"no": "none"}.get(cell(one)),
            "extra_complex": "yes" if one.exists and one.realization.extra_complex else "no",
        }
        if any(row[column] and row[column] != value for column, value in ours.items()):
            differences[row["file"]] = ours
    assert len(rows) > 200
    assert differences == {}


@pytest.mark.parametrize(
    ("number", "options", "type", "classes"),
    [
        (38, {}, "II", 5),
        (614, {}, "I", 1),
        (922, {}, "I", 1),
        (485, {"reduce": True}, "II", 2),
        (101, {"ignore_events": True}, "I", 1),
    ],
)
@pytest.mark.parametrize("method", ["direct", "paper"])
def test_the_models_with_deficiency_one(data, number, options, type, classes, method):
    if method == "paper":
        pytest.importorskip("cdd")
    found = realize(data / "biomodels" / f"BIOMD{number:010}.xml", method=method, **options)
    assert (found.type, len(found.linkage_classes)) == (type, classes)
