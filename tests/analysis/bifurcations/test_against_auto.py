"""Special points and cycles against those of AUTO-07p, which `scripts/record-auto` has recorded."""

import json
import re
from itertools import pairwise
from pathlib import Path

import pytest

from sbml_wrdef1 import steady_states

MODELS = sorted((Path(__file__).parent / "models").glob("*.txt"))
FOUR_DIGITS = 5e-5

pytestmark = pytest.mark.slow


def recorded(path):
    ranges = path.read_text().splitlines()[0].split("Vary ")[1].split()
    return ranges, json.loads(path.with_suffix(".json").read_text())


def distinct(values):
    """The cycles of Lorenz are mirror images, with the same special points."""
    pairs = pairwise([None, *sorted(values)])
    return [x for before, x in pairs if before != pytest.approx(x, FOUR_DIGITS)]


@pytest.mark.slow
@pytest.mark.parametrize("path", MODELS, ids=lambda path: path.stem)
def test_a_diagram_has_the_points_and_the_cycles_of_auto(path):
    ranges, auto = recorded(path)
    variable = re.search(r"\n(\w+)'", path.read_text())[1]
    diagram = steady_states(path, vary=ranges[0], species=variable, cycles=True).diagram
    ours = diagram.to_dict()
    # AUTO has only the branch through its start, and steps over two doublings of Hodgkin–Huxley.
    beyond_auto = {("roessler", "hopf_points"): 1, ("hodgkin-huxley", "period_doublings"): 2}
    for key in "folds", "hopf_points", "cycle_folds", "period_doublings", "unbounded_periods":
        expected = [row[0] for row in auto.get(key, [])]
        found = distinct(point["value"] for point in ours[key])
        assert len(found) == len(expected) + beyond_auto.get((path.stem, key), 0), key
        for value in expected:
            assert any(x == pytest.approx(value, rel=FOUR_DIGITS) for x in found), key
    if path.stem != "fitzhugh-nagumo":  # Along a canard, the period at a fold is ill-conditioned.
        periods = [period for _, period in auto.get("cycle_folds", [])]
        assert [fold["period"] for fold in ours["cycle_folds"]] == pytest.approx(
            periods, FOUR_DIGITS
        )
    for value, period, highest in auto["cycles"]:
        assert any(
            min(a.period, b.period) < 1.005 * period < 1.01 * max(a.period, b.period)
            and min(a.highs[0], b.highs[0]) - 0.02 * abs(highest) < highest
            and max(a.highs[0], b.highs[0]) + 0.02 * abs(highest) > highest
            for branch in diagram._diagram.cycles
            for a, b in pairwise(branch.points)
            if (a.parameter < value) != (b.parameter < value)
        )


@pytest.mark.slow
@pytest.mark.parametrize("name", ["gray-scott", "morris-lecar"])
def test_a_plane_has_the_points_of_auto(name):
    ranges, auto = recorded(path := MODELS[0].with_stem(name))
    plane = steady_states(path, vary=ranges).plane
    for kind in "cusp", "bogdanov-takens":
        found = [x for point in plane.points if point["kind"] == kind for x in point["values"]]
        assert found == pytest.approx([x for pair in auto[kind] for x in pair], FOUR_DIGITS)
    assert None not in {region["kind"] for region in plane.regions}
