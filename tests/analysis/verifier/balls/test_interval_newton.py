"""The interval test on equations that are no model's, and its linear systems against FLINT's."""

from random import Random

import networkx as nx
import pytest
from flint import arb, ctx, fmpq, fmpq_mat

from sbml_wrdef1.analysis.verifier.balls.functions import UndefinedError
from sbml_wrdef1.analysis.verifier.balls.interval_newton import enclose, is_inside, tightened
from sbml_wrdef1.analysis.verifier.balls.linear_systems import solve
from sbml_wrdef1.analysis.verifier.components import strong_components
from sbml_wrdef1.analysis.verifier.elimination import unlimited


def square_root(p):
    return lambda box, _: ([box[0] * box[0] - p], [{0: 2 * box[0]}])


def brusselator_hopf(box, _):
    """The steady state and a zero trace, for a = 2. The point is x = a, y = b/a, b = 1 + a²."""
    x, y, b = box
    values = [2 - (b + 1) * x + x * x * y, b * x - x * x * y, 2 * x * y - b - 1 - x * x]
    rows = [[2 * x * y - b - 1, x * x, -x], [b - 2 * x * y, -x * x, x], [2 * (y - x), 2 * x, -1]]
    return values, [dict(enumerate(row)) for row in rows]


@pytest.mark.parametrize("bits", [60, 400])
def test_the_hopf_point_of_the_brusselator_is_proved_from_a_rough_start(bits):
    box = enclose(brusselator_hopf, [arb(2.001), arb(2.499), arb(5.002)], bits)
    assert all(x.contains(n) for x, n in zip(box, (2, 2.5, 5), strict=True))
    assert all(x.rad() < arb(2) ** (3 - bits) for x in box)


def test_a_parameter_that_is_a_ball_is_proved_for_all_its_values():
    (root,) = tightened(square_root(arb(4, 0.01)), [arb(2, 0.1)])
    assert root.contains(3.99**0.5) and root.contains(4.01**0.5) and root.rad() < 0.003
    assert tightened(square_root(arb(4, 0.5)), [arb(2, 0.1)]) is None


def test_a_zero_at_the_origin_is_proved_from_there():
    (root,) = enclose(lambda box, _: ([box[0] - arb(0, 1e-40)], [{0: arb(1)}]), [arb(0)])
    assert root.contains(arb(0, 1e-40))


def test_an_equation_that_is_held_fixed_must_be_exactly_zero():
    def function(box, _):
        return [box[0] - 1, box[1] - 2], [{0: arb(1)}, {}]

    assert tightened(function, [arb(1, 0.1), fmpq(2)])
    assert not tightened(function, [arb(1, 0.1), fmpq(3)])


def test_a_box_is_inside_another_only_if_all_of_it_is():
    outer = [arb(1, 0.1), fmpq(2)]
    assert is_inside([arb(1.05, 0.01), fmpq(2)], outer)
    assert not is_inside([arb(1.05, 0.1), fmpq(2)], outer)
    assert not is_inside([arb(1), fmpq(3)], outer)
    assert not is_inside([arb.nan()], [arb.nan()])


@pytest.mark.parametrize("precondition", [False, True])
def test_a_solution_holds_the_exact_one_and_a_singular_system_has_none(precondition):
    random, singular = Random(0), 0
    for _ in range(60):
        n = random.randint(1, 6)
        dense = [[random.choice([0, 0, 0, -1, 1, 3]) for _ in range(n)] for _ in range(n)]
        dense = [[a or 2 * (i == j) for j, a in enumerate(row)] for i, row in enumerate(dense)]
        if random.random() < 0.2:
            dense[-1] = [3 * a for a in dense[0]]
        rows = [{j: fmpq(a, 7) for j, a in enumerate(row) if a} for row in dense]
        right = [fmpq(random.randint(-3, 3)) for _ in range(n)]
        arguments = rows, dict(enumerate(right)), dict.fromkeys(range(n), arb(1)), unlimited
        with ctx.workprec(100):
            if not fmpq_mat(dense).det():
                singular += 1
                with pytest.raises(UndefinedError):
                    solve(*arguments, precondition=precondition)
                continue
            found = solve(*arguments, precondition=precondition)
        exact = (fmpq_mat(dense) / 7).solve(fmpq_mat(n, 1, right)).entries()
        with ctx.workprec(300):
            assert all(found[j].contains(x) and found[j].rad() < 1e-20 for j, x in enumerate(exact))
    assert singular > 5


def test_a_derivative_that_may_not_exist_proves_nothing():
    rows = [{0: arb(1)}, {0: arb.nan(), 1: arb(1)}]
    with pytest.raises(UndefinedError):
        solve(rows, {}, {0: arb(1), 1: arb(1)}, unlimited)


@pytest.mark.parametrize("seed", range(5))
def test_strong_components_are_those_of_networkx_and_lead_only_to_earlier_ones(seed):
    graph = nx.gnm_random_graph(15, 22, seed, directed=True)
    found = strong_components(nx.to_dict_of_lists(graph))
    assert sorted(map(sorted, found)) == sorted(
        map(sorted, nx.strongly_connected_components(graph))
    )
    place = {i: k for k, component in enumerate(found) for i in component}
    assert all(place[i] >= place[j] for i, j in graph.edges)


def test_a_box_has_the_bits_that_were_asked_for_even_from_a_good_start():
    (root,) = enclose(square_root(2), [arb(2**0.5)], 200)
    assert root.rad() < arb(2) ** -199
