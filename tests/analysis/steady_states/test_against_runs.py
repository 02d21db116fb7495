"""The sentences about states and runs, against long runs in RoadRunner."""

from collections import Counter
from random import Random

import antimony
import pytest

from sbml_wrdef1 import steady_states
from tests.analysis.steady_states.long_runs import contradictions

pytestmark = pytest.mark.slow


def random_model(rng):
    """Return a small network with mass action, saturation or Hill laws, as SBML."""
    names = "ABCD"[: rng.randint(2, 4)]
    lines = [f"species {x} = {rng.choice([0, 0.5, 1, 2, 3, 5])}" for x in names]
    for _ in range(rng.randint(2, 6)):
        left, right = (rng.choices(names, k=rng.choice([0, 1, 1, 2])) for _ in "lr")
        x = rng.choice(left or names)
        shape = rng.choice(["", "", "", f"/(1 + {x})", f"*{x}/(2 + {x}^2)"])
        law = "*".join([str(rng.choice([0.3, 0.7, 1, 2, 4])), *left]) + shape
        lines += [f"{' + '.join(left)} => {' + '.join(right)}; {law}"] * (left != right)
    antimony.clearPreviousLoads()
    antimony.loadAntimonyString("\n".join(lines))
    return antimony.getSBMLString()


def confirmed_claims(models):
    counts = Counter()
    for name, sbml in models:
        result = steady_states(sbml, capacity=False)
        if not result.obstacles:
            refuted, confirmed = contradictions(result, sbml)
            assert not refuted, name
            counts.update(confirmed)
    return counts


@pytest.mark.slow
def test_no_run_of_a_random_model_refutes_its_report():
    counts = confirmed_claims((seed, random_model(Random(seed))) for seed in range(60))
    assert counts["a simulation ends there"] > 10 and counts["the list is complete"] > 10
    assert counts["it does not settle"] > 3 and counts["one runs out"] > 3


def test_no_run_of_a_biomodel_refutes_its_report(data):
    numbers = 5, 26, 69, 163, 291, 553, 599, 829, 850, 882
    paths = [data / "biomodels" / f"BIOMD{n:010}.xml" for n in numbers]
    counts = confirmed_claims((path.name, path.read_text("utf-8")) for path in paths)
    assert counts["a simulation ends there"] >= 5 and counts["it does not settle"] >= 3
