"""A model is a plain value, which can be pickled and read again at other values."""

import pickle

import pytest
from flint import fmpq

from sbml_wrdef1.analysis.questions import analyze_model
from sbml_wrdef1.api.inputs import read
from sbml_wrdef1.api.report import Report
from tests.importer.reading.tools import with_law

SWITCH = "x' = a - 11*x + 6*x^2 - x^3; y' = x; a = 6; x = 1; y = 0"
MODELS = {
    "with a variable to drop": SWITCH,
    "rational": "=> S; 1; S => ; V*S/(K + S); V = 3; K = 5; S = 1",
    "without values": "A + B <-> C",
    "with a formula that cannot be read": with_law("k*A", k=1).replace("<times/>", "<unknown/>"),
}


@pytest.mark.parametrize("name", MODELS)
def test_a_pickled_model_is_equal_and_gives_the_same_answers(name):
    copy = pickle.loads(pickle.dumps(read(MODELS[name], {})))
    model = read(MODELS[name], {})
    assert copy == model
    assert copy.reduced == model.reduced
    answers = [Report(analyze_model(m, steady_states="brief")).to_dict() for m in (model, copy)]
    assert answers[0] == answers[1]


def test_a_pickled_model_is_reduced_and_read_again_without_its_source():
    reduced = pickle.loads(pickle.dumps(read(SWITCH, {}))).reduced
    other = reduced.with_values({"a": fmpq(5)})
    assert reduced.kinetics.variables == other.kinetics.variables == ("x",)
    assert (reduced.system.net_vectors[()], other.system.net_vectors[()]) == ({"x": 6}, {"x": 5})
    assert other.kinetics.graph.parameters["a"] == 5
    assert other != reduced


def test_another_value_replaces_an_initial_assignment_and_may_change_the_monomials():
    model = read(with_law("A^n", initial={"n": "1 + 1"}), {})
    assert list(model.system.net_vectors) == [(("A", 2),)]
    assert list(model.with_values({"n": fmpq(3)}).system.net_vectors) == [(("A", 3),)]
