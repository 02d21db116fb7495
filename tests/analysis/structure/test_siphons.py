import random
from itertools import combinations

import numpy as np
import pytest
from scipy.optimize import linprog

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.equations.positive_terms import positive_terms
from sbml_wrdef1.analysis.structure import siphons
from sbml_wrdef1.api.inputs import read


def terms_of(text):
    return positive_terms(read(text, {}).kinetics, Effort(), all_values=False)


def minimal(text):
    found = siphons.minimal_siphons(terms_of(text), Effort())
    assert found.is_complete
    return {" ".join(sorted(s.species)): s.critical for s in found.found}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "S + E <-> C -> P + E, P + F <-> D -> S + F",
            {"C E": False, "D F": False, "C D P S": False},
        ),
        ("A + B -> 2B, B -> A", {"B": True}),
        ("0 -> A -> 0", {}),
        ("x' = 1 - exp(-2*x) - x", {"x": True}),
        ("x' = y/(1 + y) - x; y' = 1/(1 + 2/x) - y", {"x y": True}),
        ("x' = tanh(y + z) - x; y' = x - y; z' = x - z", {"x y z": True}),
        ("x' = exp(-y) - x; y' = min(x, 2) - y", {}),
    ],
)
def test_minimal_siphons(text, expected):
    assert minimal(text) == expected


def random_network(rng):
    def side():
        return " + ".join(rng.sample("ABCDEF", rng.choice([1, 1, 2, 2])))

    reactions = [(side(), side()) for _ in range(rng.randint(3, 7))]
    return ", ".join(f"{a} {rng.choice(['->', '->', '<->'])} {b}" for a, b in reactions)


def brute_force(system):
    """Every siphon, and whether it is critical."""
    columns, found = system.net_vectors, {}
    for size in range(1, len(system.variables) + 1):
        for absent in combinations(system.variables, size):
            active = [w for y, w in columns.items() if not set(dict(y)) & set(absent)]
            if all(w.get(x, 0) <= 0 for w in active for x in absent):
                rows = [[float(w.get(x, 0)) for x in absent] for w in columns.values()]
                law = linprog(np.zeros(size), A_eq=[*rows, [1] * size], b_eq=[0] * len(rows) + [1])
                found[frozenset(absent)] = not law.success
    return found


@pytest.mark.parametrize("seed", range(30))
def test_siphons_agree_with_brute_force(seed):
    text = random_network(random.Random(seed))
    every, terms = brute_force(read(text, {}).system), terms_of(text)
    least = {s: critical for s, critical in every.items() if not any(t < s for t in every)}
    found = siphons.minimal_siphons(terms, Effort()).found
    assert len(found) == len(least)
    assert {frozenset(s.species): s.critical for s in found} == least


def test_exponentially_many_siphons_stop_at_the_limit():
    ring = ", ".join(f"A{i} + B{i} -> A{(i + 1) % 30} + B{(i + 1) % 30}" for i in range(30))
    found = siphons.minimal_siphons(terms_of(ring), Effort(200_000))
    assert found.found
    assert not found.is_complete


def test_a_loss_that_goes_on_at_zero_is_noticed():
    terms = terms_of("x' = 1 - y; y' = x - y/(1 + y)")
    assert siphons.may_go_negative(terms, Effort()) == ["x"]
