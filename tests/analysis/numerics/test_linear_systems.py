from threading import Event

import numpy as np
import pytest

from sbml_wrdef1 import steady_states
from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.numerics.linear_systems import SPARSE_FROM, interruptible, least_squares
from sbml_wrdef1.analysis.numerics.sparsity import Pattern
from sbml_wrdef1.crn.time_limit import OutOfTimeError


@pytest.mark.slow
def test_a_long_chain_has_its_steady_state():
    steps = [f"x{i} => x{i + 1}; 2*x{i}/(1 + x{i})" for i in range(SPARSE_FROM)]
    chain = "; ".join(["=> x0; 1", *steps, f"x{SPARSE_FROM} => ; x{SPARSE_FROM}"])
    (state,) = steady_states(chain).to_dict()["states"]
    assert all(abs(amount - 1) < 1e-9 for amount in state["amounts"].values())


def test_a_shuffled_block_triangular_system_is_solved_block_by_block():
    random, n = np.random.default_rng(0), 400
    matrix = 4 * np.eye(n) + np.tril(random.normal(size=(n, n)) * (random.random((n, n)) < 0.005))
    ring = np.arange(100, 300)
    matrix[ring, np.roll(ring, -1)] = 1.0
    law = np.zeros(n)
    law[[350, 351]] = 1.0
    order = random.permutation(n)
    matrix = np.vstack([matrix[order], law])[:, order]
    pattern, x = Pattern(*matrix.nonzero(), matrix.shape), random.normal(size=n)
    assert len(pattern.blocks) >= 3
    assert sum(set(ring) <= set(order[block.columns]) for block in pattern.blocks) == 1
    found = least_squares(matrix[matrix != 0][None], (matrix @ x)[None], Effort(), None, pattern)
    assert found[0] == pytest.approx(x)


def test_a_system_too_tangled_to_factorize_is_solved_and_heeds_the_time_limit():
    random, n = np.random.default_rng(0), 3000
    columns = np.c_[np.arange(n), random.integers(n, size=(n, 9))]
    entries, x = np.c_[np.full(n, 5.0), random.uniform(-1, 1, (n, 9))], random.normal(size=n)
    pattern = Pattern(np.arange(n).repeat(10), columns.ravel(), (n, n))
    system = entries.reshape(1, -1), (entries * x[columns]).sum(axis=1)[None]
    assert least_squares(*system, Effort(), None, pattern)[0] == pytest.approx(x, abs=1e-6)
    with pytest.raises(OutOfTimeError):
        least_squares(*system, Effort(seconds=0), None, pattern)


def test_large_work_gives_its_result_or_its_error_or_stops_at_the_time_limit():
    assert interruptible(lambda: 7, 10**4, Effort()) == 7
    with pytest.raises(ZeroDivisionError):
        interruptible(lambda: 1 / 0, 10**4, Effort())
    release = Event()
    with pytest.raises(OutOfTimeError):
        interruptible(lambda: release.wait(30), 10**4, Effort(seconds=0.01))
    release.set()
