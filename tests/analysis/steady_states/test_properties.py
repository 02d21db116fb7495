"""Seeded random models with planted answers, through the public function."""

import re
from fractions import Fraction
from itertools import product
from random import Random

import pytest

from sbml_wrdef1 import steady_states
from tests.analysis.steady_states.uniqueness.planted_models import (
    independent_classes,
    planted_two_states,
)
from tests.analysis.steady_states.uniqueness.small_models import as_sbml


def bounds(result):
    return result.count.at_least, result.count.at_most


def table(result, names, units=(1, 1, 1)):
    """The positive states as rounded amounts, each with its stability."""
    return sorted(
        (*(round(s.amounts[x] / unit, 6) for x, unit in zip(names, units, strict=False)), s.stable)
        for s in result.states
        if s.positive
    )


def planted_grid(rng):
    """u and v each relax to planted roots. The variables are x = u + a·v and y = v − b."""
    a, b = rng.randint(1, 3), rng.randint(0, 3)
    roots = [sorted(rng.sample(range(-2, 9), rng.choice([1, 3]))) for _ in "uv"]
    rates = []
    for z, own in zip((f"(x - {a}*(y + {b}))", f"(y + {b})"), roots, strict=True):
        speed = rng.choice(["1", "0.01", "1/(2 + x)", "(1 + y^2)"])
        rates.append("*".join([f"(-{speed})", *(f"({z} - ({root}))" for root in own)]))
    text = f"dx/dt = {rates[0]} + {a}*{rates[1]}; dy/dt = {rates[1]}; x = 2.5; y = 1.5"
    # Of three roots, the middle one repels.
    points = product(*map(enumerate, roots))
    states = [(u + a * v, v - b, 1 not in (i, j)) for (i, u), (j, v) in points]
    return text, sorted(state for state in states if min(state[:2]) > 0)


@pytest.mark.parametrize("seed", range(8))
def test_planted_states_are_counted_and_found_with_their_stability(seed):
    text, planted = planted_grid(Random(seed))
    result = steady_states(text)
    assert bounds(result) == (len(planted), len(planted))
    assert table(result, "xy") == planted


@pytest.mark.slow
def test_at_most_one_never_meets_two_planted_states():
    rng, tried = Random(5), 0
    for _ in range(12):
        text, (first, second) = planted_two_states(rng)
        found = steady_states(as_sbml(text)).to_dict()
        # Rates that happen to be proportional, or zero, conserve more than was planted.
        changes = [
            sum(Fraction(n) * int(first[x] - second[x]) for x, n in law["weights"].items())
            for law in found["conservation_laws"]
        ]
        if found["obstacles"] or found["fixed"] or any(changes):
            continue
        tried += 1
        assert found["count"]["at_most"] not in (0, 1), text
        if not found["region"]:
            assert found["capacity"]["answer"] in ("several", None), text
            assert not found["robust"], text
    assert tried >= 6


NETWORKS = [
    # Each reaction is reactant>product:constant, where a digit is a species. First Edelstein's.
    "0>00:8.5 00>0:1 01>2:1 2>01:1 2>1:1 1>2:0.2",
    "001>000:1 000>001:1 0>:22 >0:12 1>:22 >1:252 1>12:1 2>:1",
    "01>11:2 1>0:3 1>2:1 2>1:1",
    "01>2:1 2>1:1",
]


def written(reactions, names, units):
    """Antimony in which each amount is multiplied by its unit."""
    lines = [f"species {x} = {n * u}" for x, n, u in zip(names, (2, 15, 15), units, strict=True)]
    for j, (left, right, rate) in enumerate(reactions):
        sides = (
            " + ".join(f"{units[int(i)]} {names[int(i)]}" for i in side) for side in (left, right)
        )
        law = "*".join([f"k{j}", *(f"({names[int(i)]}/{units[int(i)]})" for i in left)])
        lines += [f"{' => '.join(sides)}; {law}", f"k{j} = {rate}"]
    return as_sbml("\n".join(sorted(lines[:3]) + lines[3:]))


@pytest.mark.parametrize("seed", range(8))
def test_renaming_reordering_and_units_change_no_answer(seed):
    def answer(names, units):
        result = steady_states(written(reactions, names, units))
        robust = sorted(names.index(x) for x in result.robust)
        kept = [i for i, x in enumerate(names) if x in result.variables]
        states = table(result, [names[i] for i in kept], [units[i] for i in kept])
        return bounds(result), result.capacity.answer, robust, kept, states

    rng = Random(seed)
    reactions = [re.split("[>:]", reaction) for reaction in NETWORKS[seed % 4].split()]
    if seed >= len(NETWORKS):
        reactions.append([*rng.sample("12", 2), rng.choice(["0.1", "0.2"])])
    expected = answer("ABC", (1, 1, 1))
    assert expected[0][0] == expected[0][1] and expected[1]
    rng.shuffle(reactions)
    assert answer("ZYX", [10**n for n in rng.sample(range(9), 3)]) == expected


@pytest.mark.parametrize("deficiencies", [(0,), (0, 0), (0, 0, 0), (1,), (1, 0), (1, 0, 0)])
def test_planted_deficiency_zero_and_type_i_networks_have_exactly_one_state(deficiencies):
    rng = Random(7)
    for _ in range(3):
        result = steady_states(as_sbml(text := independent_classes(rng, deficiencies)))
        assert (bounds(result), result.capacity.answer) == ((1, 1), "at-most-one"), text
        [state] = [state for state in result.states if state.positive]
        assert state.stable or any(deficiencies), text
