"""Long chains of assignment rules, whose formulas cannot be written out."""

import libsbml
import pytest

from sbml_wrdef1 import analyze
from tests.analysis.steady_states.uniqueness.small_models import as_sbml


def chain(first, formula, depth):
    """dx/dt = r − 3x, where each rule reads the two before it, p and q.

    Antimony takes too long over such rules, so libSBML adds them.
    """
    document = libsbml.readSBMLFromString(as_sbml(f"x' = r{depth} - 3*x; x = 1; k = 0.5; a = 0.25"))
    model = document.getModel()
    for i in range(depth + 1):
        parameter = model.getParameter(f"r{i}") or model.createParameter()
        parameter.setId(f"r{i}")
        parameter.setConstant(False)
        rule = model.createAssignmentRule()
        rule.setVariable(f"r{i}")
        text = formula.format(p=f"r{i - 1}", q=f"r{max(0, i - 2)}") if i else first
        rule.setMath(libsbml.parseL3Formula(text))
    return document


@pytest.mark.slow
@pytest.mark.parametrize(
    ("first", "formula", "depth"),
    [
        ("k", "k*{p} + a", 300),
        ("k", "({p} + {q})/2", 300),
        ("x", "1/(1 + {p})", 300),
        # As fractions, these double their digits with each rule.
        ("k", "{p}/(a + {q}) + {q}/(k + {p})", 30),
        ("k", "{p}*{p}/2 + a", 30),
        ("k", "k*{p}^2/(a^2 + {p}^2)", 30),
    ],
)
def test_the_state_is_that_of_the_recurrence(first, formula, depth):
    [state] = analyze(chain(first, formula, depth)).steady_state_analysis.states
    step = formula.format(p="p", q="q").replace("^", "**")
    p = q = {"k": 0.5, "x": state.amounts["x"]}[first]
    for _ in range(depth):
        p, q = eval(step, {"p": p, "q": q, "k": 0.5, "a": 0.25}), p
    assert state.amounts["x"] == pytest.approx(p / 3) and state.stable
