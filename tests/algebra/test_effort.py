from math import inf

import pytest

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.crn.errors import LimitError
from sbml_wrdef1.crn.time_limit import OutOfTimeError, time_limit


def test_refused_steps_cost_nothing():
    effort = Effort(10)
    effort.spend(4)
    with pytest.raises(LimitError, match="limit of 10 steps") as raised:
        effort.spend(7)
    assert not isinstance(raised.value, OutOfTimeError)
    effort.spend(6)
    assert (effort.spent, effort.steps_left, effort.seconds_left) == (10, 0, inf)


def test_a_part_charges_and_obeys_the_whole():
    whole = Effort(10, error=MemoryError)
    part = Effort(100, within=whole)
    part.spend(8)
    assert whole.steps_left == part.steps_left == 2
    with pytest.raises(MemoryError):
        part.spend(3)
    assert part.spent == 8


def test_a_part_runs_out_of_time_with_the_whole():
    part = Effort(100, 600, within=Effort(seconds=0))
    assert part.seconds_left == 0
    with time_limit(7), pytest.raises(OutOfTimeError, match="time limit of 7 s"):
        part.check()


def test_a_budget_of_steps_alone_obeys_the_limit_of_the_command():
    with time_limit(-5), time_limit(600), pytest.raises(OutOfTimeError):
        Effort(100).spend(1)
    Effort(100).spend(1)


def test_the_factor_reaches_the_budget_of_each_method():
    budget = Effort(within=Effort(factor=10)).budget(5)
    budget.spend(50)
    assert not budget.ran_out
    with pytest.raises(LimitError):
        budget.spend(1)
    assert budget.ran_out
