"""The benchmark's generators plant what they say, and the planted network is found."""

import random

import pytest

from benchmarks.generators import FAMILIES, generate, planted
from sbml_wrdef1 import analyze


@pytest.mark.slow
@pytest.mark.parametrize("family", FAMILIES)
def test_the_planted_network_is_found(family):
    report = analyze(generate(family, 500, seed=7))
    realization = (
        report.deficiency_zero if family == "zero" else report.deficiency_one
    ).realization
    assert report.deficiency_one.type == (None if family == "zero" else "II")

    def listed(complex):
        return tuple(species for species, n in complex.items() for _ in range(int(n)))

    found = {(listed(r.reactant), listed(r.product)) for r in realization.reactions}
    assert found == set(planted(family, 500, random.Random(7)))
    assert realization.scope == "always"


@pytest.mark.slow
@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("seed", range(3))
def test_one_disturbed_term_makes_it_a_no(family, seed):
    report = analyze(generate(family, 500, disturbed=True, seed=seed))
    assert (report.deficiency_zero.exists, report.deficiency_one.exists) == (False, False)
