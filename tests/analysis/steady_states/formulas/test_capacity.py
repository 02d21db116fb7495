"""Bounds for all values by elimination, against classified networks and worked systems."""

import csv
import os
from pathlib import Path

import pytest

from sbml_wrdef1 import steady_states
from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.steady_states.formulas.capacity import bound_by_elimination
from sbml_wrdef1.api.inputs import read

TUMOUR = "x' = a*x - x*y; y' = x*y - k*x + s - y/a; a = 2; k = 0.2; s = 0.25; x = 1; y = 1"


def answer(source):
    found = bound_by_elimination(read(source, {}).reduced.kinetics, Effort(300_000))
    return found and found.answer


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("A + B <-> C", "at-most-one"),
        ("A + B -> 2B, B -> A", "at-most-one"),
        ("x' = a + b*x - c*x - d*x^2", "at-most-one"),
        # Competitive exclusion: the two populations need different levels of s.
        ("s' = v - s*x - s*y; x' = s*x - d*x; y' = 2*s*y - d*y", "none"),
        ("A <-> 2A, A + B <-> C <-> B", None),  # Edelstein
        ("0 <-> X, 2X <-> 3X", None),  # Schlögl
        ("x' = -a + b*x - c*x^2", None),
        ("x' = a + sin(x) - b*x", None),
        ("x' = a/(1 + y^2) - x; y' = a/(1 + x^2) - y", None),
        ("x' = x*(1 - x - y); y' = y*(1 - x - y)", None),  # A line of states
    ],
)
def test_worked_systems(source, expected):
    assert answer(source) == expected


@pytest.mark.slow
def test_the_values_that_give_a_line_of_states_are_excluded_by_a_condition():
    # With y = a, the second equation is (a − k) x = 1 − s.
    found = steady_states(TUMOUR)
    assert found.capacity.answer == "at-most-one"
    assert found.capacity.conditions in (("a != k",), ("k != a",))
    assert f"as long as {found.capacity.conditions[0]}" in " ".join(str(found).split())
    assert steady_states(TUMOUR, values={"k": 2, "s": 1}).capacity.answer is None


@pytest.mark.slow
@pytest.mark.usefixtures("data")
def test_no_bound_for_a_network_with_several_states():
    with Path(os.environ["SBML_WRDEF1_DATA"], "small-networks.csv").open() as table:
        rows = list(csv.DictReader(table))[::5]
    bounded = [row["several"] for row in rows if answer(row["reactions"])]
    assert "yes" not in bounded and len(bounded) > 100
