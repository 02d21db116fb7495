"""The check of formulas for the steady states rejects wrong ones."""

from dataclasses import replace

import pytest
from flint import fmpq

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.steady_states.formulas.parametrize import parametrize
from sbml_wrdef1.analysis.verifier.parametrization import check_parametrization, check_states
from sbml_wrdef1.api.inputs import read
from sbml_wrdef1.crn.errors import VerificationError

KINETICS = read("x' = a - b*x^2; y' = x - y; a = 4; b = 1", {}).reduced.kinetics
FOUND = parametrize(KINETICS, Effort(100_000))
ROOT = ("power", ("divide", "a", "b"), fmpq(1, 2))
NO_WEIGHTS = {"x": {}, "y": {}}


def check(**changes):
    return check_parametrization(KINETICS, replace(FOUND, **changes), NO_WEIGHTS)


def test_right_formulas_pass():
    assert check(formulas=(("x", ROOT), ("y", "x")))


@pytest.mark.parametrize(
    ("changes", "claim"),
    [
        ({"formulas": (("x", fmpq(2)), ("y", "x"))}, "solve the equations"),  # Right today only.
        ({"formulas": (("x", ROOT), ("y", ("plus", "x", fmpq(1, 10**40))))}, "solve the equations"),
        ({"formulas": (("x", ("minus", ROOT)), ("y", "x"))}, "is positive"),
        ({"formulas": (("y", "x"), ("x", ROOT))}, "comes before"),
        ({"formulas": (("x", ROOT),)}, "free or has one formula"),
        ({"formulas": (("y", "x"),), "free": ("x",)}, "solve the equations"),
        ({"conditions": {"y": "x"}}, "one of the equations"),
    ],
)
def test_wrong_formulas_are_rejected(changes, claim):
    with pytest.raises(VerificationError, match=claim):
        check(**changes)


def test_a_state_that_the_formulas_miss_is_noticed():
    check_states(KINETICS, FOUND, [{"x": (2.0, 2.0), "y": (2.0, 2.0)}])
    with pytest.raises(VerificationError, match="each positive steady state"):
        check_states(KINETICS, FOUND, [{"x": (2.0, 2.0), "y": (3.0, 3.0)}])
    with pytest.raises(VerificationError, match="no positive steady state"):
        check_states(KINETICS, replace(FOUND, is_empty=True), [{"x": (2.0, 2.0), "y": (2.0, 2.0)}])
