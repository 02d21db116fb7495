"""An initial amount such as 1e-300, which programs write in place of zero."""

import pytest
import roadrunner
from antimony import getSBMLString, loadAntimonyString

from benchmarks.steady_states import chain
from sbml_wrdef1 import steady_states


@pytest.mark.slow
def test_a_trace_does_not_hide_the_state_at_which_roadrunner_ends():
    loadAntimonyString(chain(100))
    sbml = getSBMLString()
    runner = roadrunner.RoadRunner(sbml)
    runner.simulate(0, 1e6, 2)
    states = steady_states(sbml, values={"S32": 1e-300}).to_dict()["states"]
    assert any(s["amounts"]["S0"] == pytest.approx(runner["S0"], rel=1e-4) for s in states)
