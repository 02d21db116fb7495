"""The formula graph has RoadRunner's initial amounts and derivatives."""

from contextlib import suppress

import numpy as np
import pytest
import roadrunner

from sbml_wrdef1.analysis.numerics.vector_field import VectorField
from sbml_wrdef1.api.inputs import read


def agrees(path):
    """At the start and a little later. None if the two cannot be compared."""
    model = read(path, {})
    if any(obstacle.kind != "non-polynomial" for obstacle in model.obstacles):
        return None
    equations = VectorField(model.kinetics)
    runner = roadrunner.RoadRunner(str(path))
    runner.integrator.relative_tolerance, runner.integrator.absolute_tolerance = 1e-10, 1e-16

    def amounts():
        return np.array([runner[id] for id in equations.variables])

    start = equations.initial_amounts()[0]
    known = np.isfinite(start)  # RoadRunner makes up the others.
    if not np.allclose(start[known], amounts()[known], rtol=1e-9, atol=0):
        return False
    runner.simulate(0, 0.01, 2)
    at = equations.at(amounts())
    change = np.array([runner[f"{id}'"] for id in equations.variables])
    return bool((abs(at.change[0] - change) <= 1e-8 * (at.gain + at.loss)[0]).all())


@pytest.mark.parametrize(
    ("pattern", "every", "least"), [("biomodels/*.xml", 60, 4), ("test-suite/*/*l3v2.xml", 30, 10)]
)
def test_a_sample_agrees_with_roadrunner(data, pattern, every, least):
    paths = [path for path in sorted(data.glob(pattern)) if 0 < path.stat().st_size < 150_000]
    paths = [path for path in paths[::every] if b"<sbml" in path.read_bytes()]
    answers = {}
    for path in paths:
        with suppress(RuntimeError):  # RoadRunner gives no derivative of a stoichiometry, say.
            answers[path.name] = agrees(path)
    assert [name for name, answer in answers.items() if answer is False] == []
    assert sum(answer is True for answer in answers.values()) >= least
