from math import exp, pi

import pytest

from .runs import fate_of, orbits_of


def test_a_forced_decay_has_the_amplitude_of_its_transfer_function():
    orbits = orbits_of("x' = 2 + sin(2*time) - 0.1*x; x = 0")
    [cycle], swing = orbits.cycles, (4 + 0.01) ** -0.5
    assert (orbits.fate.period, orbits.fate.input_period) == pytest.approx((pi, pi))
    assert cycle.ranges == {"x": pytest.approx((20 - swing, 20 + swing), rel=1e-5)}
    assert cycle.multipliers == pytest.approx([exp(-0.1 * pi)], rel=1e-5)


@pytest.mark.parametrize(
    ("rate", "period"),
    [
        ("sin(time)^2", pi),
        ("sin(2*pi*time/4) + cos(2*pi*time/6)", 12),
        ("piecewise(1, time - 24*floor(time/24) < 12, 0)", 24),
        ("piecewise(1, rem(time, 7) < 0.02, 0)", 7),
        ("piecewise(0, time < 100, 1 + sin(time))", 2 * pi),
        ("sin(3*t); t' = 2; t = 1", pi / 3),
    ],
)
def test_the_period_is_the_shortest_of_the_inputs(rate, period):
    fate = fate_of(f"x = 1; x' = -x + {rate}")
    assert (fate.period, fate.input_period) == pytest.approx((period, period))


def test_a_forced_run_may_repeat_only_every_other_period():
    # Duffing's equation with the constants of Jordan and Smith has period two at the force 0.28.
    fate = fate_of("x' = y; y' = x - x^3 - 0.3*y + 0.28*cos(1.2*time); x = 1; y = 0")
    assert (fate.period, fate.input_period) == pytest.approx((4 * pi / 1.2, 2 * pi / 1.2))


def test_a_forced_run_settles_if_the_input_has_nothing_left_to_act_on():
    fate = fate_of("x' = (sin(time) - 0.5)*x; x = 1")
    assert (fate.kind, fate.amounts) == ("settles", {"x": 0})


@pytest.mark.parametrize(
    "rate", ["exp(-time)", "sin(time) + sin(2^0.5*time)", "piecewise(sin(time), time < 1000, 0)"]
)
def test_an_input_that_does_not_repeat_for_ever_gives_no_fate(rate):
    assert fate_of(f"x' = {rate} - x; x = 1").kind is None


def test_a_slow_creep_under_a_fast_input_is_not_taken_for_rest():
    assert fate_of("x' = 1e-9*(1 + sin(time) - x); x = 5", factor=0.03).kind is None


@pytest.mark.parametrize("rest", ["k = 0; u := k*time", "u = 0; y' = time; y = 0; z := time"])
def test_time_that_no_rate_feels_is_no_input(rest):
    assert fate_of(f"x' = 1 + u - x; x = 0; {rest}").amounts == {"x": 1}
