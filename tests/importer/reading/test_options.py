from decimal import Decimal
from fractions import Fraction as F

import numpy as np
import pytest

from sbml_wrdef1.crn.errors import InputError
from sbml_wrdef1.crn.formula import show_formula
from sbml_wrdef1.crn.parameters import evaluate
from tests.importer.reading.tools import (
    equation,
    fraction,
    kinds,
    preconditions,
    reaction,
    read,
    with_law,
)

LOCAL = '<listOfLocalParameters><localParameter id="kcat" value="1"/></listOfLocalParameters>'
WITH_LOCAL = with_law("0", more=reaction("v1", "", "C", "kcat", LOCAL), k_on=1)


@pytest.mark.parametrize(
    ("given", "value"),
    [
        (0.1, F(1, 10)),
        (np.float64(0.1), F(1, 10)),
        (np.int64(3), 3),
        ("1e-3", F(1, 1000)),
        ("1/3", F(1, 3)),
        (F(2, 7), F(2, 7)),
        (Decimal("2.50"), F(5, 2)),
    ],
)
def test_set_takes_a_number_exactly(given, value):
    model = read("A -> ; k*A", values={"k": given})
    assert equation(model, "A") == {"A": -value}
    assert fraction(model.quantities["k"].value) == value
    assert "--set" in model.assumptions[0]


@pytest.mark.parametrize("given", ["", "two", "1/0", "1e999999999", float("nan"), None, 1j])
def test_set_refuses_what_is_no_finite_number(given):
    with pytest.raises(InputError, match="The value for k"):
        read("A -> ; k*A", values={"k": given})


@pytest.mark.parametrize("name", ["kcat_v1", "v1.kcat"])
def test_set_reaches_a_local_parameter(name):
    assert equation(read(WITH_LOCAL, values={name: 5}), "C") == {"1": 5}


@pytest.mark.parametrize(
    ("name", "nearest"), [("kon", "k_on"), ("K_ON", "k_on"), ("kcat", "kcat_v1")]
)
def test_an_unknown_id_gets_the_nearest_names(name, nearest):
    with pytest.raises(InputError, match=f"nearest names are: {nearest}"):
        read(WITH_LOCAL, values={name: 1})


def test_set_replaces_rules_and_reaches_what_depends_on_it():
    model = read(
        "A -> ; a*b*c*A; a := time; b = 2*q; c = 3*q; q = 1", values={"a": 5, "b": 7, "q": 2}
    )
    assert equation(model, "A") == {"A": -210}
    assert [model.quantities[id].formula for id in "ab"] == [None, None]


def test_set_gives_a_species_what_its_id_means():
    text = "compartment V = 4; species $S in V; S = 1/V; substanceOnly species A in V; A -> ; S*A"
    model = read(text, values={"S": 3})
    assert equation(model, "A") == {"A": -3}
    assert not model.quantities["S"].value_is_amount


def test_ignore_events():
    text = "A -> ; k*A; k = 2; pulse: at time > 1: k = 3"
    assert [(o.element, o.option) for o in read(text).obstacles] == [("pulse", "--ignore-events")]
    model = read(text, ignore_events=True)
    assert equation(model, "A") == {"A": -2}
    assert "pulse" in model.assumptions[0]


def test_reduce_fixes_a_catalyst_and_drops_what_no_rate_reads():
    text = "E + S -> E + P; S*E/(1 + E); P -> P + Q; exp(P); -> S; 1; E = 3"
    assert "non-polynomial" in kinds(read(text))
    model = read(text, reduce=True)
    assert model.system.variables == ("S",)
    assert equation(model, "S") == {"1": 1, "S": F(-3, 4)}
    roles = [model.quantities[x].role for x in "ESPQ"]
    assert roles == ["constant", "variable", "dropped", "dropped"]
    assert preconditions(model) == []
    assert len(model.assumptions) == 2
    assert len(model.reactions) == 3


def test_reduce_goes_on_until_nothing_changes():
    model = read("x' = 0; y' = x*z; z' = y - z; x = 0; y = 2", reduce=True)
    assert model.system.variables == ("z",)
    assert equation(model, "z") == {"1": 2, "z": -1}
    assert preconditions(model) == ["x == 0"]


def test_reduce_says_when_it_rests_on_todays_values():
    text = "x' = (a - b)*x; y' = x - y + c*z; z' = y; a = 1; b = 1; c = 0; x = 2"
    model = read(text, reduce=True)
    assert model.system.variables == ("y",)
    assert sorted(preconditions(model)) == ["a == b", "c == 0"]
    assert {x for y in model.system.terms for x, _ in y} == {"y"}


def test_reduce_makes_up_the_initial_value_of_what_it_fixes():
    assert read("x' = 0; y' = x - y", reduce=True).generic_constants == ("x",)


def test_reduce_does_not_take_a_missing_law_for_zero():
    assert kinds(read("A -> B; ", reduce=True)) == ["no-kinetic-law"]


def test_mass_action_replaces_every_law():
    text = "R1: 2 A + $S => B; A/(1 + A)*time; R2: B -> C; ; flux := R1"
    model = read(text, assume_mass_action=True)
    k = {id: fraction(model.quantities[id].value) for id in ("kf_R1", "kf_R2", "kr_R2")}
    assert equation(model, "B") == {"A^2": k["kf_R1"], "B": -k["kf_R2"], "C": k["kr_R2"]}
    assert len(set(k.values())) == 3
    assert all(value > 0 and value.denominator > 1000 for value in k.values())
    assert fraction(evaluate(model.reactions[1].rates[1], model.system.symbols)) == k["kr_R2"]
    assert show_formula(model.quantities["flux"].formula) == "kf_R1*(A*default_compartment)^2"
    assert model.rates_assumed


def test_an_assumed_constant_depends_on_its_reaction_only_and_can_be_set():
    alone = read("R2: B => C; ", assume_mass_action=True)
    both = read("R1: A => B; ; R2: B => C; ", assume_mass_action=True, values={"kf_R1": 2})
    assert equation(alone, "C") == equation(both, "C")
    assert equation(both, "A") == {"A": -2}


def test_mass_action_needs_no_sizes_or_values():
    model = read(with_law("k*A", k=None, size=""), assume_mass_action=True)
    assert model.status == "polynomial"
    assert model.quantities["V"].value == 1


def test_mass_action_leaves_rate_rules_and_events_alone():
    model = read("A => ; ; x' = sin(x); E: at time > 1: A = 1", assume_mass_action=True)
    assert kinds(model) == ["events", "non-polynomial"]
