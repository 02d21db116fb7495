"""Sources that contradict each other are our fault, and give no verdict."""

from dataclasses import replace
from pathlib import Path

import pytest

from sbml_wrdef1 import steady_states
from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.steady_states import count_and_capacity
from sbml_wrdef1.analysis.steady_states.counting import exact_count as counting
from sbml_wrdef1.analysis.steady_states.search import strategy
from sbml_wrdef1.analysis.steady_states.uniqueness import claims
from sbml_wrdef1.api.inputs import read
from sbml_wrdef1.crn.errors import VerificationError
from sbml_wrdef1.crn.states import StateSearch
from sbml_wrdef1.crn.uniqueness import NoSteadyState, Uniqueness

MODELS = Path(__file__).parents[3] / "models"
EDELSTEIN = MODELS / "edelstein.xml"


@pytest.mark.parametrize(
    "wrong", [Uniqueness(none=NoSteadyState({"A": 1})), Uniqueness(at_most_one_for_all_values=True)]
)
def test_a_wrong_bound_meets_the_proved_states(wrong, monkeypatch):
    monkeypatch.setattr(claims, "decide_uniqueness", lambda *_: wrong)
    with pytest.raises(VerificationError):
        steady_states(EDELSTEIN)


def test_a_wrong_count_meets_the_theorem(monkeypatch):
    right = counting.count_states
    monkeypatch.setattr(
        counting, "count_states", lambda *given: replace(right(*given), at_least=0, at_most=0)
    )
    with pytest.raises(VerificationError):
        steady_states(EDELSTEIN)


def test_a_wrong_theorem_meets_an_unstable_state(monkeypatch):
    other = count_and_capacity.best_guarantee(read("x' = 1 - x; x = 2", {}).reduced, Effort())
    monkeypatch.setattr(count_and_capacity, "best_guarantee", lambda *_: other)
    with pytest.raises(VerificationError):
        steady_states("x' = x - 1; x = 2")


def test_a_theorem_counts_a_state_that_the_search_missed(monkeypatch):
    monkeypatch.setattr(strategy, "find_states", lambda *_, **__: StateSearch())
    result = steady_states(MODELS / "binding.xml")
    assert (result.count.at_least, result.count.at_most, result.states) == (1, 1, ())
    assert "could be located" in str(result)


def test_a_wrong_robust_variable_meets_the_proved_states(monkeypatch):
    monkeypatch.setattr(claims, "decide_uniqueness", lambda *_: Uniqueness(robust=("A",)))
    with pytest.raises(VerificationError):
        steady_states(EDELSTEIN)
