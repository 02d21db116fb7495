"""The sign of a function counts only where its arguments settle it."""

import pytest
from flint import fmpq

from sbml_wrdef1.analysis.verifier.no_steady_state import check_falling_sum
from tests.analysis.verifier.test_false_certificates import rejected_for
from tests.analysis.verifier.test_states import kinetics_of


@pytest.mark.parametrize(
    ("rate", "flaw"),
    [
        ("-tanh(x)", None),
        ("tanh(-1 - x)", None),
        ("-abs(tanh(-1 - x))", None),
        ("-exp(1 - x)", None),
        ("-tanh(x - 1)", "rise"),
        ("-abs(x - 1)", "rise"),
        ("-min(x, 1 - x)", "rise"),
    ],
)
def test_a_rate_that_is_always_negative(rate, flaw):
    with rejected_for(flaw):
        check_falling_sum(kinetics_of(f"dx/dt = {rate}\nx(0) = 1"), {"x": fmpq(1)}, (), None)
