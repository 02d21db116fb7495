"""Graph realization, against planted graphs and the theorems of Tutte and Whitney."""

from itertools import combinations, product
from random import Random

import pytest
from flint import fmpq, fmpq_mat

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.algebra.graph_realization import dependent_blocks, realize_graph


def columns_of(matrix):
    return [{i: fmpq(n) for i, n in enumerate(c) if n} for c in zip(*matrix, strict=True)]


def is_graphic(matrix):
    """Decide it, and check that a yes comes with a graph that has the matrix's row space."""
    effort, rows = Effort(), {}
    scales = {}
    for number, block in enumerate(dependent_blocks(columns_of(matrix), effort)):
        if (arcs := realize_graph(block, effort)) is None:
            return False
        for j, (tail, head, scales[j]) in arcs.items():
            rows.setdefault((number, tail), [0] * len(matrix[0]))[j] = -1 / scales[j]
            rows.setdefault((number, head), [0] * len(matrix[0]))[j] = 1 / scales[j]
    assert min(scales.values()) > 0
    graph = list(rows.values())
    assert fmpq_mat(graph).rank() == fmpq_mat(matrix).rank() == fmpq_mat(graph + matrix).rank()
    return True


def incidence(edges, vertices):
    return [[(v == b) - (v == a) for a, b in edges] for v in range(vertices)]


def dual(matrix):
    kernel, nullity = fmpq_mat(matrix).numer_denom()[0].nullspace()
    return [[int(n) for n in row] for row in kernel.transpose().tolist()[:nullity]]


@pytest.mark.parametrize("seed", range(4))
def test_a_graph_is_found_behind_row_operations_and_scaling(seed):
    rng = Random(seed)
    for _ in range(60):
        vertices = rng.randint(2, 14)
        edges = [rng.sample(range(vertices), 2) for _ in range(rng.randint(1, 2 * vertices + 2))]
        matrix = incidence(edges, vertices)
        for _ in range(vertices):
            i, k = rng.sample(range(vertices), 2)
            matrix[i] = [a + 2 * b for a, b in zip(matrix[i], matrix[k], strict=True)]
        scales = [rng.choice([1, 1, -1, 2, -3]) for _ in edges]
        assert is_graphic([[n * s for n, s in zip(row, scales, strict=True)] for row in matrix])


def test_tuttes_excluded_minors_have_no_graph():
    fano = [list(row) for row in zip(*list(product([0, 1], repeat=3))[1:], strict=True)]
    k5 = incidence(list(combinations(range(5), 2)), 5)
    k33 = incidence(list(product(range(3), range(3, 6))), 6)
    for matrix in [[1, 0, 1, 1], [0, 1, 1, 2]], fano, dual(fano), dual(k5), dual(k33):
        assert not is_graphic(matrix)


def test_the_dual_of_a_graph_is_a_graph_exactly_if_that_is_planar():
    import networkx

    rng, answers = Random(1), set()
    for _ in range(150):
        vertices = rng.randint(5, 10)
        pairs = list(combinations(range(vertices), 2))
        edges = rng.sample(pairs, min(len(pairs), rng.randint(vertices + 2, 2 * vertices + 2)))
        matrix = dual(incidence(edges, vertices))
        matrix = list(
            map(list, zip(*[c for c in zip(*matrix, strict=True) if any(c)], strict=True))
        )
        answers.add(planar := networkx.is_planar(networkx.Graph(edges)))
        assert is_graphic(matrix) == planar
    assert answers == {True, False}
