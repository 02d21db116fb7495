import csv
import os
import random
from pathlib import Path

import pytest

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.equations.positive_terms import positive_terms
from sbml_wrdef1.analysis.long_run.limit_cycle.criteria import has_strict_dulac_function
from sbml_wrdef1.analysis.long_run.limit_cycle.question import ruled_out
from sbml_wrdef1.analysis.steady_states.count_and_capacity import analyze_steady_states
from sbml_wrdef1.api.inputs import read

BRUSSELATOR = "0 -> X, X -> 0, X -> Y, 2X + Y -> 3X"
OSCILLATORS = [
    BRUSSELATOR,
    "X -> 2X, X + Y -> Y, Y -> 0, X -> Z, Z -> Y",  # Wilhelm and Heinrich
    "0 -> X, X -> Y, Y + Z -> 2Z, X + Z -> 0",  # Banaji and Boros
]


def answer(source, **options):
    states = analyze_steady_states(read(source, options), "brief", Effort(), capacity=False)
    return ruled_out(states, Effort(500_000))


@pytest.mark.parametrize(
    ("text", "criterion"),
    [
        ("A + B <-> C", "line"),
        ("x' = sin(x) - a; y' = x*cos(y); a = 0.5; x = 1; y = 1", "line"),
        ("x' = a/(1 + y^2) - x; y' = a/(1 + x^3) - y; a = 3; x = 1; y = 1", "monotone"),
        ("S + E <-> C, C -> P + E, P + F <-> D, D -> S + F", "monotone-extents"),
        ("A <-> B, B <-> C, C <-> D, D <-> A, A <-> C, B <-> D", "monotone"),
        ("x' = a*x - x*y; y' = x*y - b*y; a = 1; b = 2; x = 1; y = 1", "dulac"),
        ("x' = a/(1 + y^4) - x; y' = x - y; a = 9; x = 1; y = 1", "dulac"),
        ("S + I -> 2I, I -> R", "dulac"),
    ],
)
def test_a_criterion_rules_cycles_out(text, criterion):
    found = answer(text)
    assert found.answer == "ruled-out"
    assert criterion in found.criteria


def test_complex_balance_serves_where_no_sign_does():
    found = answer("A + B -> 2C, 2C -> D + A, D + A -> 2B, 2B -> A + B")
    assert (found.answer, list(found.criteria)) == ("ruled-out", ["complex-balanced"])


def test_a_negative_loop_of_three_is_not_ruled_out():
    goodwin = "x' = a/(1 + z^10) - x; y' = x - y; z' = y - z; a = 0.1; x = 1; y = 1; z = 1"
    assert not answer(goodwin).positive_ruled_out


@pytest.mark.parametrize(
    "text",
    [
        "x' = y; y' = m*(1 - x^2)*y - x; m = 1; x = 1; y = 1",  # Van der Pol
        "x' = abs(y)/y; y' = -abs(x)/x; x = 1; y = 1",
        BRUSSELATOR + ", U + X -> 0",
        BRUSSELATOR + ", U + V -> 0, U + X -> U, V + Y -> V",
    ],
)
def test_a_cycle_with_zero_or_negative_amounts_limits_the_claim_to_positive_ones(text):
    found = answer(text)
    assert (found.answer, found.positive_ruled_out) == (None, True)


def test_a_face_is_covered_once_a_falling_sum_empties_it():
    found = answer("U + X -> Y, Y -> Z, Z + X -> 0, 0 -> X, X -> 0, Y + Z -> 2Z")
    assert found.answer == "ruled-out"


def test_the_sign_of_a_difference_is_a_stated_condition():
    found = answer("x' = (a - b)*y - x; y' = z - y; z' = x - z; a = 2; b = 1; x = 1; y = 1; z = 1")
    assert found.answer == "ruled-out"
    assert found._conditions


def test_no_network_around_an_oscillator_is_ruled_out():
    """Slow reactions within the span of the others keep a stable cycle."""
    generator = random.Random(0)
    for _ in range(25):
        network = generator.choice(OSCILLATORS)
        species = [x for x in "XYZ" if x in network]
        sides = ["0", *species, *(f"{x} + {y}" for x in species for y in species if x < y)]
        added = [" -> ".join(generator.sample(sides, 2)) for _ in range(generator.randrange(3))]
        reactions = [*network.split(", "), *added]
        generator.shuffle(reactions)
        assert not answer(", ".join(reactions)).positive_ruled_out, reactions


@pytest.mark.parametrize(
    ("text", "is_strict"),
    [
        ("x' = a*x - x*y - x^2; y' = x*y - y; a = 2; x = 1; y = 1", True),
        ("x' = a*x - x*y; y' = x*y - y; a = 2; x = 1; y = 1", False),
        (BRUSSELATOR, False),
        ("0 -> A, A -> B, B -> C, A + C -> 0", False),
    ],
)
def test_a_strict_dulac_function_needs_a_plane_and_a_divergence(text, is_strict):
    terms = positive_terms(read(text, {}).reduced.kinetics, Effort(), all_values=True)
    assert has_strict_dulac_function(terms, Effort()) is is_strict


@pytest.mark.parametrize(
    ("number", "criterion"), [(27, "dulac"), (38, "monotone-extents"), (57, "monotone")]
)
def test_biomodels_have_their_criteria(data, number, criterion):
    """Model 57 is monotone as well as a contraction, and that is tried first."""
    found = answer(data / "biomodels" / f"BIOMD{number:010}.xml")
    assert found.answer == "ruled-out"
    assert criterion in found.criteria


def test_the_criteria_of_another_program_are_reached(data):
    with Path(os.environ["SBML_WRDEF1_DATA"], "long-run.csv").open() as lines:
        rows = [r for r in csv.DictReader(lines) if r["criterion"] and r["critical_siphons"] == "0"]
    answers = [answer(data / "biomodels" / row["file"], ignore_events=True) for row in rows]
    assert sum(found.answer == "ruled-out" for found in answers) >= 0.95 * len(rows) > 0
