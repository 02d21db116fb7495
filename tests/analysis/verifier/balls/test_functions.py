"""Where a function has an exact value, where it has no derivative, and where it has no value."""

from math import cos, tan

import pytest
from flint import arb, fmpq

from sbml_wrdef1.analysis.verifier.balls.functions import apply, is_infinite
from tests.analysis.realizations.kinds.networks import number

ROUGH = None


def applied(call):
    """`max 1 2~`, where a tilde makes a number a small ball."""
    operator, *words = call.split()
    special = {"inf": arb.pos_inf()}
    x = [arb(w[:-1], 1e-9) if "~" in w else special.get(w) or number(w) for w in words]
    return apply(operator, x)


@pytest.mark.parametrize(
    ("call", "value", "slopes"),
    [
        ("minus 2", "-2", [-1]),
        ("times 0 3~", "0", [3, 0]),
        ("times 2 3 5", "30", [15, 10, 6]),
        ("divide 3 inf", "0", [0, 0]),
        ("power 2 -2", "1/4", [-0.25, 0.1732868]),
        ("power 4 3/2", "8", [3, 11.0903549]),
        ("power 0 0", "1", [0, ROUGH]),
        ("power 0 3/2", "0", [0, 0]),
        ("power 0 1/2", "0", [ROUGH, 0]),
        ("power 1 2~", "1", [2, 0]),
        ("abs -2", "2", [-1]),
        ("abs 0", "0", [ROUGH]),
        ("max 1 1", "1", [ROUGH, ROUGH]),
        ("min 1 2~", "1", [1, 0]),
        ("floor 2", "2", [ROUGH]),
        ("ceiling 2.5~", "3", [0]),
        ("quotient -7 2", "-3", [0, 0]),
        ("quotient 7 2", "3", [0, 0]),
        ("rem -7 2", "-1", [1, 3]),
        ("factorial 0", "1", [ROUGH]),
        ("factorial 4", "24", [ROUGH]),
        ("lt 1 2 2", "0", [ROUGH] * 3),
        ("leq 1 2~ 3", "1", [0] * 3),
        ("and 1 0", "0", [ROUGH] * 2),
        ("xor 1 0", "1", [ROUGH] * 2),
        ("not 0", "1", [ROUGH]),
        ("implies 0 0", "1", [ROUGH] * 2),
        ("implies 1 1", "1", [ROUGH] * 2),
        ("implies 1 0", "0", [ROUGH] * 2),
        ("exp 0", "1", [1]),
    ],
)
def test_exact_values_and_their_slopes(call, value, slopes):
    found, partials = applied(call)
    assert isinstance(found, fmpq) and found == number(value)
    assert [float(p) if arb(p).is_finite() else ROUGH for p in partials] == pytest.approx(slopes)


@pytest.mark.parametrize(
    ("call", "value"),
    [
        ("power 2 1/2", 2**0.5),
        ("power 0~ 2", 0),
        ("times 0~ 3", 0),
        ("exp 0~", 1),
        ("sin 1", 0.84147098),
        ("arccot 0", 1.5707963),
    ],
)
def test_a_value_that_is_not_certain_stays_a_ball(call, value):
    found = applied(call)[0]
    assert isinstance(found, arb) and float(found) == pytest.approx(value)


NO_VALUE = "divide 1 0, divide 1 0~, power 0 -1, power 0 -1/2, power -1 1/2, power 0~ 1/2, ln 0, "
NO_VALUE += "ln -1, arctan inf, abs 0~, max 1 1~, floor 2~, lt 1 1~, factorial -1, factorial 1/2, "
NO_VALUE += "factorial 2~, arcsin 2, power 0~ -2, power 0 0~"


@pytest.mark.parametrize("call", NO_VALUE.split(", "))
def test_what_may_have_no_value_is_refused(call):
    with pytest.raises(ArithmeticError):
        applied(call)


def test_an_overflow_is_not_infinity():
    assert is_infinite(arb.pos_inf())
    assert not any(map(is_infinite, [arb(1), arb(0, "inf"), arb.nan()]))


def test_the_slopes_of_a_quotient_and_of_a_reciprocal_function():
    assert applied("divide 3 2")[1] == [fmpq(1, 2), fmpq(-3, 4)]
    assert float(applied("sec 1")[1][0]) == pytest.approx(tan(1) / cos(1))
