"""Seeded random systems whose answer is planted, and changes that must not alter an answer."""

import re
from random import Random

import pytest
from flint import fmpq, fmpq_mat

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.algebra.linear import dot
from sbml_wrdef1.algebra.simplex import nonnegative_solution
from sbml_wrdef1.algebra.tableau import solved_form
from sbml_wrdef1.analysis.steady_states.uniqueness.claims import decide_uniqueness
from sbml_wrdef1.analysis.structure.conservation import compatibility_class
from tests.analysis.steady_states.uniqueness.planted_models import (
    independent_classes,
    planted_two_states,
    random_complex,
)
from tests.analysis.steady_states.uniqueness.small_models import (
    STEPS,
    decide,
    kinetics_of,
    mass_action,
)


def is_within(state, region):
    """The regions here are bounds on one variable."""
    return all(state.get(low, low) < state.get(high, high) for _, low, high in region)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_two_planted_states_are_never_denied(seed):
    rng, tried = Random(seed), 0
    for _ in range(30):
        text, (first, second) = planted_two_states(rng)
        if (kinetics := kinetics_of(text)) is None:
            continue
        found = decide_uniqueness(kinetics, Effort(STEPS))
        assert not found.none, text
        if any(first[x] != second[x] for x in kinetics.fixed):
            continue
        if is_within(first, found.region) and is_within(second, found.region):
            assert all(first[x] == second[x] for x in found.robust), text
            # Dropping a variable that no rate reads can leave two equal states.
            moving = [x for x in kinetics.variables if first[x] != second[x]]
            # Rates that happen to be proportional conserve more than was planted.
            laws = [law.weights for law in compatibility_class(kinetics).laws]
            if moving and all(dot(law, first) == dot(law, second) for law in laws):
                tried += 1
                assert not found.at_most_one, text
    assert tried > 10


def claims(found, renamed=lambda x: x):
    none = found.none and (found.none.for_all_values, set(map(renamed, found.none.running_out)))
    return (
        none,
        found.at_most_one,
        found.at_most_one_for_all_values,
        set(map(renamed, found.robust)),
    )


def test_renaming_reordering_and_units_change_no_answer():
    rng, seen = Random(1), set()
    cores = [[], [("2 A", "3 A"), ("3 A", "2 A"), ("1 A", "0"), ("0", "1 A")], [("1 A", "1 C")]]
    for _ in range(25):
        pairs = [(random_complex(rng, "ABC"), random_complex(rng, "ABC")) for _ in range(3)]
        pairs += [pair[::-1] for pair in pairs[:2]] + rng.choice(cores)
        pairs = [(a, b) for a, b in pairs if a != b]
        reactions = [(f"{a} -> {b}", rng.randint(1, 9)) for a, b in pairs]
        network, rates = zip(*reactions, strict=True)
        text = mass_action(", ".join(network), rates)
        expected = claims(decide(text))
        seen.add((bool(expected[0]), *expected[1:3]))

        rng.shuffle(reactions)
        network, rates = zip(*reactions, strict=True)
        swap = str.maketrans("AC", "CA")
        other = decide(mass_action(", ".join(network).translate(swap), rates))
        assert claims(other, lambda x, swap=swap: x.translate(swap)) == expected, text

        # A is counted in thousandths: its reactions change it 1000 times as much.
        scaled = re.sub(r"\*A\b", "*(A/1000)", re.sub(r"(\d) A\b", r"\g<1>000 A", text))
        assert claims(decide(scaled)) == expected, text
    assert len(seen) >= 3


@pytest.mark.parametrize("deficiencies", [(0,), (0, 0), (0, 0, 0), (1,), (1, 0), (1, 0, 0)])
def test_networks_of_the_deficiency_theorems_have_at_most_one_state(deficiencies):
    rng = Random(2)
    for _ in range(8):
        found = decide(text := independent_classes(rng, deficiencies))
        assert found.at_most_one and not found.none, text


def test_an_obstruction_is_found_exactly_if_no_solution_has_the_signs():
    rng = Random(3)
    for _ in range(60):
        rows = [
            {j: fmpq(rng.choice([-2, -1, 1, 3])) for j in rng.sample(range(7), 4)} for _ in range(3)
        ]
        tableau = solved_form(rows, Effort())
        for _ in range(6):
            signs = {j: rng.choice([-1, 1, -1, 1, 0]) for j in range(7)}
            # With v = sign·(1 + slack), this is a question about non-negative slacks.
            columns = [
                {i: row[j] * sign for i, row in enumerate(rows) if j in row}
                for j, sign in signs.items()
                if sign
            ]
            target = {i: t for i in range(3) if (t := -sum(c.get(i, 0) for c in columns))}
            exists = nonnegative_solution(columns, target).solution is not None
            row = tableau.obstruction(signs)
            assert (row is None) == exists
            if row:
                assert {n * signs[j] > 0 for j, n in row.items() if signs[j]} == {True}
                dense = [[form.get(j, 0) for j in range(7)] for form in (*rows, row)]
                assert fmpq_mat(dense).rank() == fmpq_mat(dense[:-1]).rank()
