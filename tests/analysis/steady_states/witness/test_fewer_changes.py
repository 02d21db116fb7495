"""Putting values back and rounding them, for a behaviour that has nothing to do with states."""

from functools import partial

import numpy as np
from flint import fmpq

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.steady_states.witness.candidates import candidates
from sbml_wrdef1.analysis.steady_states.witness.fewer_changes import improvements
from sbml_wrdef1.analysis.steady_states.witness.free_values import free_values
from sbml_wrdef1.analysis.steady_states.witness.rounding import short_values
from sbml_wrdef1.api.inputs import read


def product_reaches(exponents, bound, start, mobility, pull=None):
    """The corrector for a^i b^j c^k >= bound, where all three values are 1 at first."""
    shifts = start.shifts + (0 if pull is None else pull)
    direction = np.broadcast_to(mobility, shifts.shape) ** 2 * exponents
    lack, slope = np.maximum(0, np.log(bound) - shifts @ exponents), direction @ exponents
    shifts = shifts + direction * (lack / np.where(slope > 0, slope, 1))[:, None]
    return start._replace(shifts=shifts), shifts @ exponents > np.log(bound) - 1e-9


def test_only_the_strongest_value_stays_changed_and_gets_one_digit():
    free = free_values(read("x' = a - b*x - c*x^2; a = 1; b = 1; c = 1", {}).reduced, Effort())
    exponents = np.array([{"a": 1.0, "b": 3.0, "c": 0.5}[id] for id in free.origin])
    correct = partial(product_reaches, exponents, 50)
    far = candidates(np.zeros((1, 1, 1)), np.full((1, 3), 2.0))
    *_, best = improvements(correct, far, np.ones(3, bool))
    # The cube root of 50 is 3.68.
    assert short_values(correct, free, best)[0] == {"a": 1, "b": fmpq(4), "c": 1}
