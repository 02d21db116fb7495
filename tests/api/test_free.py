from fractions import Fraction

import pytest

import sbml_wrdef1 as wr

SWITCH = """
model switch
  r1: -> X; basal + V*X^n/(K^n + X^n)
  r2: X -> ; d*X + off*X
  basal = 0.01; V = 1; K = 1; n = 2; d = 2; off = 0; X = 0.1
  V is "top rate"
end
"""


def witness(free, source=SWITCH):
    return wr.steady_states(source, free=free).capacity.witness


@pytest.mark.parametrize(
    ("free", "id"), [("V", "V"), (["d"], "d"), ({"K": None}, "K"), ("top rate", "V")]
)
def test_only_a_free_value_changes(free, id):
    found = witness(free)
    assert list(found.values) == [id]
    assert sum(state.stable for state in found.states) == 2


@pytest.mark.parametrize("free", ["V=7.25:7.75", [("V", 7.25, 7.75)], {"V": ("7.25", 7.75)}])
def test_a_value_moves_into_its_range_and_stays_there(free):
    assert Fraction("7.25") <= witness(free).values["V"] <= Fraction("7.75")


def test_a_second_value_makes_up_for_the_end_of_a_range():
    values = witness(["V=0.5:2", "d=0.7:3"]).values
    assert values.keys() == {"V", "d"}
    assert values["V"] <= 2
    assert values["d"] >= Fraction("0.7")


@pytest.mark.slow
def test_a_range_without_a_switch_decides_nothing():
    result = wr.steady_states(SWITCH, free="V=0.5:2")
    assert result.capacity.answer is None
    assert "the free values" in str(result)


def test_a_switch_is_its_own_witness_only_within_the_ranges():
    source = SWITCH.replace("V = 1", "V = 5")
    assert witness("V=1:9", source).values == {}
    assert witness("V=6:9", source).values == {"V": 6}


@pytest.mark.parametrize(
    ("free", "cause"),
    [
        ("n", "n cannot be free"),
        ("off", "off cannot be free"),
        ("W", "W"),
        ("V=3:1", "from low to high"),
        ("X=5:6", "starts outside its range"),
        ("V=1", "two ends"),
        ("V=a:b", "not a finite number"),
        ("V=-3:0", "keeps the sign of V"),
        (["V=1:2", "V=1:3"], "two different ranges"),
        ([], "Say what is free"),
        (3, "Say what is free"),
    ],
)
@pytest.mark.parametrize("ask", [wr.steady_states, wr.long_run])
def test_what_cannot_be_free_is_refused_with_the_cause(ask, free, cause):
    with pytest.raises(wr.InputError, match=cause):
        ask(SWITCH, free=free)
