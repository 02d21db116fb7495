import random
from collections import Counter

import pytest
from flint import fmpq

from sbml_wrdef1.algebra.simplex import nonnegative_solution, widest_solution


def dot(a, b):
    return sum((a[key] * b[key] for key in a.keys() & b.keys()), fmpq(0))


@pytest.mark.slow
def test_every_answer_carries_its_own_proof():
    rng = random.Random(1)
    seen = Counter()
    for _ in range(3000):
        height = rng.randint(1, 4)
        target, *columns = [
            {i: fmpq(n) for i in range(height) if (n := rng.choice([0, 0, 1, 1, -1, 2, -3]))}
            for _ in range(rng.randint(1, 8))
        ]
        any_one, widest = nonnegative_solution(columns, target), widest_solution(columns, target)
        assert (any_one.solution is None) == (widest.solution is None)
        for answer in any_one, widest:
            assert all(dot(answer.weights, column) <= 0 for column in columns)
            if answer.solution is None:
                assert dot(answer.weights, target) > 0
                continue
            assert all(x > 0 for x in answer.solution.values())
            for i in range(height):
                total = sum(x * columns[j].get(i, 0) for j, x in answer.solution.items())
                assert total == target.get(i, 0)
        if widest.solution is not None:
            assert dot(widest.weights, target) == 0
            for j, column in enumerate(columns):
                assert j in widest.solution or dot(widest.weights, column) < 0
        seen[None if widest.solution is None else len(widest.solution) == len(columns)] += 1
    assert min(seen[case] for case in (None, False, True)) > 100


def test_all_targets_outside_a_cone_share_finitely_many_proofs():
    columns = [{0: fmpq(1), 1: fmpq(1)}, {0: fmpq(1), 1: fmpq(2)}]
    for solver in nonnegative_solution, widest_solution:
        proofs = (solver(columns, {0: fmpq(1), 1: fmpq(n)}).weights for n in range(3, 30))
        assert {weights[0] / weights[1] for weights in proofs} == {-2}
