from math import exp, pi

import pytest

from .runs import orbits_of, rings

TWO_RINGS = "-(r - 1)*(r - 4)"


def radii(orbits):
    return [(round(c.ranges["x"][1] - 3, 4), c.stable, c.reached) for c in orbits.cycles]


@pytest.mark.parametrize(("start", "kind"), [(1.5, "oscillates"), (0.5, "settles")])
def test_both_cycles_around_a_stable_state_are_found_from_either_basin(start, kind):
    orbits = orbits_of(rings(TWO_RINGS, start))
    assert orbits.fate.kind == kind
    assert radii(orbits) == [(2, True, kind == "oscillates"), (1, False, False)]
    assert orbits.cycles[1].multipliers[1] == pytest.approx(exp(6 * 2 * pi), rel=1e-3)


def test_bisection_finds_an_unstable_cycle_in_three_dimensions():
    text = rings(f"0.02*{TWO_RINGS} + 0.01*(z - 1)", 0.5) + "; z' = (1 - z)*(1 + r); z = 2"
    orbits = orbits_of(text)
    assert radii(orbits) == [(2, True, False), (1, False, False)]
    assert orbits.cycles[1].multipliers[1] == pytest.approx(exp(0.12 * 2 * pi), rel=1e-4)


def test_a_run_that_starts_at_an_unstable_state_does_not_hide_the_cycle():
    orbits = orbits_of(rings("1 - r", 0))
    assert (orbits.fate.kind, orbits.fate.unstable) == ("settles", True)
    assert radii(orbits) == [(1, True, False)]
