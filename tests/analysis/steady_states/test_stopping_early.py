"""Whenever the time limit passes, what was proved by then is reported, and is true."""

from itertools import count
from pathlib import Path

import pytest

from sbml_wrdef1 import analyze, steady_states
from sbml_wrdef1.algebra import effort
from sbml_wrdef1.crn import time_limit

MODELS = Path(__file__).parents[3] / "models"


def ticking_clock(monkeypatch):
    """Each look at the clock takes a second, so a limit passes at the same place in every run."""
    ticks = count()
    monkeypatch.setattr(effort, "monotonic", lambda: next(ticks))
    monkeypatch.setattr(time_limit, "monotonic", lambda: 0)
    return ticks


@pytest.mark.parametrize(
    ("model", "number", "capacity"),
    [
        (MODELS / "edelstein.xml", 3, "several"),
        ("dx/dt = a + b*x^2/(1 + x^2) - x; a = 0.01; b = 1; x = 2", 1, "several"),
        ("dx/dt = k - V*x/(K + x); k = 1; V = 3; K = 2; x = 5", 1, "at-most-one"),
        ("dx/dt = y - x*y; dy/dt = x*y - y; x = 0.5; y = 0.25", 0, "at-most-one"),
        ("dx/dt = -x*y; dy/dt = -x*y; x = 1; y = 2", 0, "none"),
    ],
)
@pytest.mark.parametrize("through_analyze", [False, True])
def test_any_time_limit_gives_true_bounds(model, number, capacity, through_analyze, monkeypatch):
    def run(seconds):
        if through_analyze:
            return analyze(model, time_limit=seconds).steady_state_analysis
        return steady_states(model, time_limit=seconds)

    ticks = ticking_clock(monkeypatch)
    assert not run(10**9).to_dict()["out_of_time"]
    needed, stopped = next(ticks), 0
    for seconds in sorted({1 + int(needed ** (i / 12)) for i in range(12)} | {needed // 2}):
        ticks = ticking_clock(monkeypatch)
        result = run(seconds)
        assert next(ticks) < seconds + 100
        least, most = result.count.at_least, result.count.at_most
        assert least <= number <= (number if most is None else most)
        weaker = "at-most-one" if capacity == "none" else None
        assert result.capacity.answer in (capacity, weaker, None)
        assert str(result)
        stopped += result.to_dict()["out_of_time"]
    assert stopped >= 10


def test_a_report_names_the_budget_that_stopped_the_work_and_its_option_helps():
    edelstein = MODELS / "edelstein.xml"
    starved = steady_states(edelstein, effort=1e-5)
    assert "search" in starved.to_dict()["out_of_steps"]
    assert "The limit on steps stopped the search for states" in " ".join(str(starved).split())
    assert "effort=" in str(starved)
    enough = steady_states(edelstein, effort=10)
    assert len(enough.states) == 3
    assert "limit on steps" not in str(enough)
