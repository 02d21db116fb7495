"""A certificate holds for every matrix within the balls, so balls across the axis have none."""

import pytest
from flint import arb

from sbml_wrdef1.analysis.verifier.balls.eigenvalues import (
    by_discs,
    by_lyapunov,
    by_routh,
    in_floats,
)
from sbml_wrdef1.analysis.verifier.elimination import unlimited


def matrix(rows, radius=0):
    return [{j: arb(a, radius) for j, a in enumerate(row)} for row in rows]


@pytest.mark.parametrize("certificate", [by_discs, by_lyapunov, by_routh, in_floats])
@pytest.mark.parametrize(
    ("rows", "radius"),
    [
        ([[-0.1, 1], [-1, -0.1]], 0.11),
        ([[0.1, 1], [-1, 0.1]], 0.11),
        ([[-1, 0], [0, -0.01]], 0.011),
        ([[-1, 0], [0, 0.01]], 0.011),
        ([[-1, 100], [0, -2]], 0.021),
        ([[-1, 0.9], [0.9, -1]], 0.051),
        ([[-1, 1], [1, -1]], 0),
        ([[0, 1], [-1, 0]], 0),
        ([[0]], 0.1),
    ],
)
def test_balls_that_reach_the_axis_are_not_decided(certificate, rows, radius):
    assert certificate(matrix(rows, radius), unlimited) == (None, False)


@pytest.mark.parametrize("certificate", [by_discs, by_routh, in_floats])
@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([[-1, 2], [-2, -1]], (True, False)),
        ([[1, 2], [-2, 1]], (False, True)),
        ([[1, 2], [2, 1]], (False, False)),
        ([[1, 0, 0], [0, -1, 2], [0, -2, -1]], (False, False)),
        ([[0, 1, 0], [0, 0, 1], [-2, -1, -1]], (False, True)),  # Routh–Hurwitz: 1·1 < 2.
        ([[0, 1, 0], [0, 0, 1], [-0.5, -1, -1]], (True, False)),
        ([[0, 1], [1, 0]], (False, False)),
        ([[2]], (False, False)),
    ],
)
def test_eigenvalues_away_from_the_axis_are_placed(certificate, rows, expected):
    assert certificate(matrix(rows, 1e-12), unlimited) == expected


def test_a_pair_that_may_be_real_does_not_spiral_out():
    assert by_discs(matrix([[1, 0.01], [-0.01, 1]], 0.02), unlimited) == (False, False)


def test_a_narrow_disc_within_a_wide_one_proves_nothing():
    """The matrix [[−2, 20], [−0.05, 0.1]] is within these balls, and it is stable."""
    rows = [{0: arb(-2), 1: arb(0, 20)}, {0: arb(0, 0.05), 1: arb(0.1)}]
    assert by_discs(rows, unlimited).stable is None


def test_a_repeated_eigenvalue_needs_the_inertia_theorem():
    jordan = matrix([[-1, 1], [0, -1]], 1e-12)
    assert by_discs(jordan, unlimited).stable is None
    assert in_floats(jordan, unlimited).stable
