"""The search for values with several steady states."""

import csv
import os
import pickle
import re
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.steady_states.witness.search import find_witness
from sbml_wrdef1.api.inputs import read
from sbml_wrdef1.crn.rationals import to_fmpq
from sbml_wrdef1.crn.sbml.numbers import is_short
from tests.analysis.steady_states.witness.tools import (
    EDELSTEIN,
    TWO_SITES,
    positive_states,
    same_states,
    stable_states,
    witness_of,
)
from tests.exporter.models.realized.tools import sbml


def as_set(witness):
    return {id: str(value) for id, value in witness.values.items()}


@pytest.mark.parametrize("total", [0.01, 5, 100, 10_000])
def test_edelstein_is_a_switch_after_one_or_two_short_changes(total):
    source = sbml(EDELSTEIN.format(total=total))
    witness = witness_of(source)
    assert 1 <= len(witness.values) <= 2
    assert all(is_short(to_fmpq(value), 3) for value in witness.values.values())
    assert len(stable_states(witness)) == 2
    # With C eliminated, the amounts of A are the roots of a cubic.
    given = {"k1": 8.5, "k2": 1, "k3": 1, "k4": 1, "k5": 1, "k6": 0.2, "B": total}
    assert witness.before == {id: Fraction(str(given[id])) for id in witness.values}
    k1, k2, k3, k4, k5, k6, total = map(float, (given | dict(witness.values)).values())
    cubic = np.polysub(
        np.polymul([-k2, k1, 0], [k3, k4 + k5 + k6]), [total * k3 * k5, -total * k4 * k6]
    )
    found = sorted(state.amounts["A"] for state in witness.states)
    assert found == pytest.approx(sorted(np.roots(cubic).real))


def test_two_distributive_sites_typed_without_rates_are_bistable():
    witness = witness_of(TWO_SITES)
    assert len(stable_states(witness)) == 2
    assert witness.before == {}
    assert all(is_short(to_fmpq(value), 3) for value in witness.values.values())
    starts = dict.fromkeys(witness.states[0].amounts, 0)
    assert same_states(positive_states(TWO_SITES, values=starts | as_set(witness)), witness.states)


def test_totals_can_leave_the_tie_of_a_start_with_only_complexes():
    source = sbml(EDELSTEIN.format(total=0))
    witness = witness_of(source)
    assert witness.before["B"] == 0 < witness.values["B"]
    assert same_states(positive_states(source, values=as_set(witness)), witness.states)


def test_values_mean_what_set_means_for_an_amount_in_a_compartment():
    text = "compartment V = 4\nspecies A in V, B in V, C in V\n" + EDELSTEIN.format(total=400)
    for id, value in re.findall(r"(k\d) = ([\d.]+)", text):
        text = text.replace(f"{id}*", f"{value}*")
    source = sbml(text).replace(b"initialConcentration", b"initialAmount")
    witness = witness_of(source)
    assert "V" not in witness.values
    assert witness.before["B"] == 100
    assert same_states(positive_states(source, values=as_set(witness)), witness.states)


@pytest.mark.parametrize(
    "text",
    [
        # With a < b this is a ring of activators, which is bistable.
        "x' = b + (a - b)/(1 + y^3) - x; y' = b + (a - b)/(1 + z^3) - y;"
        "z' = b + (a - b)/(1 + x^3) - z; a = 2; b = 1.9; x = 1; y = 1; z = 1",
        # It needs n > 1.
        "x' = b + a*x^n/(K^n + x^n) - d*x; n = 1; a = 1; b = 0.01; K = 1; d = 1; x = 1",
        # It needs a > 0.
        "x' = b + a*x^2/(K + x^2) - d*x; a = 0; b = 0.01; K = 1; d = 1; x = 1",
        "x' = b + a*x^2/(K + x^2) - d*x; a = -0.001; b = 0.01; K = 1; d = 1; x = 1",
        "x' = b + (a - c)*x^2/(K + x^2) - d*x; a = 1; c = 1; b = 0.01; K = 1; d = 1; x = 1",
        # It needs a stoichiometry above 1.
        "species x; -> x; b\n2 x -> n x; a*x^2\nx -> ; d*x\nn = 1; a = 1; b = 1; d = 1; x = 1",
    ],
)
def test_signs_zeros_exponents_and_stoichiometries_are_kept(text):
    assert witness_of(sbml(text), 150_000) is None


def test_a_negative_value_stays_negative():
    witness = witness_of(sbml("x' = 0.01 - a*x^2/(1 + x^2) - x; a = -1; x = 1"))
    assert list(witness.values) == ["a"]
    assert -6 < witness.values["a"] < Fraction(-19, 10)


def test_laws_need_not_be_rational():
    witness = witness_of(sbml("x' = 2 + tanh(g*(x - 2)) - x; g = 0.5; x = 1"))
    assert 1 < witness.values["g"] <= 2
    assert len(stable_states(witness)) == 2


def test_a_number_as_an_initial_assignment_can_change():
    text = "x' = 0.01 + a*x^2/(1 + x^2) - x; a = 1 + 0; x = 1"
    source = sbml(text)
    start, end = source.index(b"<apply>"), source.index(b"</apply>") + len(b"</apply>")
    witness = witness_of(source[:start] + b"<cn>1</cn>" + source[end:])
    assert witness.before == {"a": 1}


@pytest.mark.parametrize("text", ["A + B <-> 2 A, A <-> 0, B <-> 0", "A + B -> 2 B, B -> A"])
def test_networks_with_at_most_one_state_have_no_witness(text):
    assert witness_of(text, 200_000) is None


def test_the_same_steps_give_the_same_witness_which_can_be_pickled():
    source = sbml(EDELSTEIN.format(total=5))
    assert pickle.loads(pickle.dumps(witness_of(source))) == witness_of(source)


@pytest.mark.parametrize("steps", [0, 100, 3_000, 10_000, 30_000, 60_000])
def test_running_out_of_steps_raises_nothing(steps):
    effort = Effort(steps)
    witness = find_witness(read(sbml(EDELSTEIN.format(total=5)), {}).reduced, effort)
    assert effort.spent <= steps
    assert witness is None or len(witness.states) > 1


def test_without_a_limit_on_steps_it_ends_at_a_witness_or_at_the_time_limit():
    limit = Effort(seconds=100)
    assert find_witness(read(TWO_SITES, {}).reduced, Effort(within=limit))
    assert limit.seconds_left
    limit = Effort(seconds=0.2)
    assert find_witness(read("A + B <-> C", {}).reduced, Effort(within=limit)) is None
    assert not limit.seconds_left


def test_mapk_below_its_fold_gets_its_switch_back(data):
    path = data / "biomodels" / "BIOMD0000000026.xml"
    witness = witness_of(path, values={"M": 100})
    assert len(stable_states(witness)) == 2
    assert len(witness.values) <= 2


def test_a_sample_of_the_networks_of_jiao_tang_and_zeng(data):
    with Path(os.environ["SBML_WRDEF1_DATA"], "small-networks.csv").open() as lines:
        rows = list(csv.DictReader(lines))
    for row in [row for row in rows if row["several"] == "yes"][::110]:
        assert witness_of(row["reactions"], 150_000), row


def test_several_states_at_made_up_values_are_reported_with_all_values():
    text = "x' = (x - 1)*(x - 2)*(3 - x)*k"
    model = read(text, {}).reduced
    witness = find_witness(model, Effort(), states=positive_states(text))
    assert witness.values.keys() == {"k", "x"}
    assert [round(state.amounts["x"], 6) for state in witness.states] == [1, 2, 3]


def test_states_at_the_own_values_stand_if_nothing_better_is_found():
    text = "x' = a - b*x + x^2; a = 2; b = 3; x = 1"
    states = positive_states(text)
    assert len(states) == 2
    assert find_witness(read(text, {}).reduced, Effort(), states=states).values == {}


def test_no_state_lies_beyond_a_pole():
    # Past x = 1 + K the first rate is positive again, and balances the second.
    text = "x' = a*(1 - x)/(K + 1 - x) - b*x; a = 1; b = 1; K = 0.1; x = 0.5"
    assert witness_of(sbml(text), 150_000) is None


def test_a_negative_power_has_a_pole_too():
    # A second state lies past x = 1 + K at the model's own values, and would be tried first.
    text = (
        "x' = a*(1 - x)*(K + 1 - x)^-1 + c*x^2/(Q + x^2)*(1 - x) - b*x;"
        "a = 1; b = 0.3; c = 0.01; K = 0.01; Q = 1; x = 0.5"
    )
    witness = witness_of(text, 300_000)
    assert len(stable_states(witness)) == 2
    assert all(state.amounts["x"] < 1 for state in witness.states)


def test_without_an_initial_value_the_side_of_the_pole_is_that_of_zero():
    text = "x' = a*(T - x)/(K + T - x) - b*x + c*x^2/(1 + x^2)*(T - x); T = 0.1; K = 0.1"
    witness = witness_of(text)
    values = {"T": Fraction(1, 10)} | dict(witness.values)
    assert all(state.amounts["x"] < float(values["T"]) for state in witness.states)


def test_the_start_follows_a_pole_that_moves_past_it():
    # The hump of the gain over x is at 1, so a switch needs T/20 near 1, and then x < T < 90.
    text = "x' = (0.1 + 2*x^2/(1 + x^2))*(T - x)/(0.01 + T - x) - x*T/20; T = 100; x = 90"
    witness = witness_of(text)
    assert witness.before == {"T": 100, "x": 90}
    assert witness.values["x"] < witness.values["T"] < 90
    assert len(stable_states(witness)) == 2
    assert same_states(positive_states(text, values=as_set(witness)), witness.states)


def test_ample_steps_go_on_for_two_stable_states_at_short_values(data):
    witness = witness_of(data / "biomodels" / "BIOMD0000000602.xml", 6_000_000)
    assert len(stable_states(witness)) == 2
    assert all(is_short(to_fmpq(value), 4) for value in witness.values.values())
