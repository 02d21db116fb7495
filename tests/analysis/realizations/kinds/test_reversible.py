from itertools import combinations
from random import Random

import numpy as np
import pytest
from scipy.optimize import linprog

from sbml_wrdef1.analysis.realizations.by_kind import find
from sbml_wrdef1.analysis.verifier.no_other_kind import confirm_no
from sbml_wrdef1.crn.complexes import difference
from sbml_wrdef1.crn.errors import VerificationError
from tests.analysis.realizations.kinds.networks import (
    EDELSTEIN,
    array,
    model_of,
    random_complexes,
    random_cycles,
    rates_of,
    realized,
)


def test_a_reversible_network_is_kept_as_written():
    assert realized(model_of(EDELSTEIN, declared=True), "reversible").rates == rates_of(EDELSTEIN)


def test_a_cycle_on_a_line_can_be_made_reversible():
    model = model_of("3X -> X+2Y; X+2Y -> 3Y; 3Y -> 2X+Y; 2X+Y -> 3X")
    assert find(model, "reversible").exists


def test_a_triangle_cannot():
    verdict = find(model_of("A -> B; B -> C; C -> A"), "reversible")
    assert verdict.exists is False and verdict.reason.kind == "not-reversible"


def test_unless_it_runs_backwards_however_slowly():
    network = "A <-> B, 1e6, 1e-6; B <-> C, 1e6, 1e-6; C <-> A, 1e6, 1e-6"
    assert realized(model_of(network), "reversible").rates == rates_of(network)


def one_linear_program_finds_rates(system):
    """A rate and its reverse are within a factor of 1000 of each other."""
    complexes = list(system.net_vectors)
    edges = [edge for pair in combinations(complexes, 2) for edge in (pair, pair[::-1])]
    rows = [
        array(system, [difference(z, y) if y == source else {} for y, z in edges])
        for source in complexes
    ]
    ties = np.kron(np.eye(len(edges) // 2), [[1, -1000], [-1000, 1]])
    net = array(system, list(system.net_vectors.values())).T.ravel()
    return linprog(np.zeros(len(edges)), ties, np.zeros(len(edges)), np.vstack(rows), net).success


@pytest.mark.parametrize("seed", range(60))
def test_the_verdict_agrees_with_one_large_linear_program(seed):
    random = Random(seed)
    model = model_of(random_cycles(random, random_complexes(random, 6, "XYZ"[: 2 + seed % 2], 2)))
    assert find(model, "reversible").exists is one_linear_program_finds_rates(model.system)


@pytest.mark.parametrize(
    ("kind", "without", "with_one"),
    [
        ("reversible", "A -> B; B -> C; C -> A", "A <-> B; B <-> C; C <-> A"),
        ("dense", "A -> B", "A <-> B"),
    ],
)
def test_the_verifier_rejects_a_witness_for_a_system_that_has_one(kind, without, with_one):
    reason = find(model_of(without), kind).reason
    with pytest.raises(VerificationError):
        confirm_no(model_of(with_one), kind, reason)
