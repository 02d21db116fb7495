"""A model that is read once, and asked about its states at many values."""

import pickle

import pytest
from pytest import approx

from sbml_wrdef1 import InputError, analyze, load, steady_states

CHAIN = """compartment V = 2; species A in V = 0, B in V = 0, W in V = 0
J0: => A; k
J1: A => B; 2*A*V
J2: B => ; 3*B*V
J3: => W; A*V
k = 4"""


def test_a_loaded_model_gives_the_answers_of_its_file_and_outlives_it(tmp_path):
    (path := tmp_path / "chain.ant").write_text(CHAIN)
    expected = [steady_states(path, values={"k": k}).to_dict() for k in (1, 8)]
    model = pickle.loads(pickle.dumps(load(path)))
    path.unlink()
    assert [steady_states(model, values={"k": k}).to_dict() for k in (1, 8)] == expected
    assert steady_states(model).states[0].amounts["A"] == approx(2)
    assert analyze(model).to_dict()["network"]["reactions"] == 4


def test_the_file_of_a_loaded_model_is_never_overwritten(tmp_path):
    (path := tmp_path / "chain.ant").write_text(CHAIN)
    with pytest.raises(InputError, match="the input itself"):
        steady_states(load(path), witness=path)


def test_a_loaded_model_gives_a_witness_file(tmp_path):
    model = load("x' = a - 11*x + 6*x^2 - x^3; a = 1; x = 1")
    steady_states(model, witness=tmp_path / "out.xml", time_limit=20)
    assert steady_states(tmp_path / "out.xml", capacity=False).count.at_least == 3


def test_a_state_has_its_eigenvalues_and_the_flux_of_every_reaction():
    [state] = steady_states(CHAIN, capacity=False).states
    assert state.eigenvalues == approx((-2, -3))
    assert state.fluxes == approx({"J0": 4, "J1": 4, "J2": 4, "J3": 2})


def test_eigenvalues_are_those_within_the_totals():
    found = steady_states("A -> B; 2*A - 3*B\nA = 1; B = 4").to_dict()
    assert found["states"][0]["eigenvalues"] == [approx([-5, 0])]


def test_without_the_capacity_nothing_is_said_of_other_values():
    result = steady_states(CHAIN, capacity=False)
    assert result.capacity.answer is None and "switch" not in str(result)
    with pytest.raises(InputError, match="capacity=False"):
        steady_states(CHAIN, capacity=False, witness=True)


def test_the_states_as_a_table():
    table = steady_states("x' = 6 - 11*x + 6*x^2 - x^3; x = 0").to_pandas()
    assert list(table["x"]) == approx([1, 2, 3]) and list(table[table.stable].index) == [1, 3]
    assert steady_states(CHAIN).to_pandas("concentrations")["A"][1] == approx(1)
    assert "x" in steady_states("x' = 1 + x^2; x = 1", capacity=False).to_pandas()
