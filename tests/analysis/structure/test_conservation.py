"""Conservation laws and the model's own compatibility class."""

import random

import numpy
import pytest
from flint import fmpq
from scipy.optimize import linprog

from sbml_wrdef1.analysis.structure.conservation import compatibility_class, conservation_laws
from sbml_wrdef1.api.inputs import read

CYCLE = "S + E -> C; S*E - C; C => P + E; C; P + F -> D; P*F - D; D => S + F; D; C = 0; D = 0; "


def class_of(text):
    return compatibility_class(read(text, {}).kinetics)


def test_the_laws_of_a_futile_cycle_are_its_three_moieties():
    found = class_of(CYCLE + "S = 5; P = 1; E = 2; F = 0.5")
    assert {frozenset(law.weights): law.total for law in found.laws} == {
        frozenset("SCPD"): 6,
        frozenset("EC"): 2,
        frozenset("FD"): fmpq(1, 2),
    }
    assert found.has_positive_point


def test_a_class_without_enzyme_has_no_positive_point():
    found = class_of(CYCLE + "S = 5; P = 1; E = 0; F = 1")
    assert (found.has_positive_point, found.empty_pool) == (False, {"E": 1, "C": 1})


def test_a_difference_is_kept_where_no_weights_are_all_positive():
    [law] = class_of("A + B -> ; A*B - 1; A = 3; B = 1").laws
    assert (law.weights, law.total) in [({"A": 1, "B": -1}, 2), ({"A": -1, "B": 1}, -2)]


@pytest.mark.parametrize(("start", "positive"), [(2, True), (1, False), (0.5, False)])
def test_a_negative_initial_amount_counts_against_its_total(start, positive):
    assert class_of(f"A -> B; A - B; A = -1; B = {start}").has_positive_point is positive


def test_totals_are_in_amounts_and_may_be_irrational():
    text = "compartment V = 3; species A in V, B in V; A -> B; A - B; A = sqrt(2); B = 1"
    [law] = class_of(text).laws
    assert float(law.total) == pytest.approx(3 * (2**0.5 + 1), rel=1e-14)


def test_as_many_laws_are_non_negative_as_linear_programs_find():
    rng = random.Random(0)
    for _ in range(150):
        names = "ABCDEFG"[: rng.randint(3, 7)]
        rows = [[rng.choice([0, 0, 0, 1, -1, 2]) for _ in names] for _ in range(rng.randint(1, 4))]
        vectors = [{x: fmpq(n) for x, n in zip(names, row, strict=True) if n} for row in rows]
        laws = [[int(law.get(x, 0)) for x in names] for law in conservation_laws(names, vectors)]
        rank = numpy.linalg.matrix_rank
        assert len(laws) == len(names) - rank(rows)
        if laws:
            assert rank(laws) == len(laws)
            assert not (numpy.array(rows) @ numpy.array(laws).T).any()
        zeros = [0] * len(rows)
        usable = [
            i
            for i, cost in enumerate(-numpy.eye(len(names)))
            if linprog(cost, A_eq=rows, b_eq=zeros, bounds=(0, 1)).fun < -1e-9
        ]
        most = len(usable) - rank(numpy.array(rows)[:, usable]) if usable else 0
        assert sum(min(law) >= 0 for law in laws) == most
