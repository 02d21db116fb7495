"""Up to scaling, every kind agrees with a search over all partitions, whatever the units."""

import random
from collections import Counter
from fractions import Fraction
from math import prod

import pytest

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.realizations.up_to.by_kind import find_up_to
from sbml_wrdef1.api.inputs import read
from tests import oracle
from tests.analysis.realizations.up_to import scaled_oracle

KINDS = ["deficiency-zero", "deficiency-one", "weakly-reversible", "min-deficiency"]


def verdicts(system):
    y, w = oracle.as_matrices(system)
    model = read((y, w, list("abcd")[: len(y)]), {})
    return [find_up_to(model, kind, ("scaling",), Effort()) for kind in KINDS]


def check(system):
    """Compare each verdict with brute force, and return the cases that the system falls in."""
    expected = scaled_oracle.deficiencies(system)
    unscaled = {deficiency for deficiency, _, _ in oracle.realizations(system)}
    zero, one, weak, least = found = verdicts(system)
    assert zero.exists is (0 in expected)
    assert weak.exists is least.exists is bool(expected)
    if 1 in expected or 0 not in expected:
        assert one.exists is (1 in expected)
    elif len(system) <= 3:
        assert one.exists is scaled_oracle.has_extra_complex(system)
    if expected:
        assert least.realization.network.deficiency == min(expected)
        assert least.realization.proven_best
        assert (least.realization.scaling is None) == (min(expected) in unscaled)
        assert (weak.realization.scaling is None) == bool(unscaled)
    return [v.reason.kind if v.reason else (v.kind, v.realization.up_to) for v in found]


@pytest.mark.slow
def test_each_kind_agrees_with_brute_force():
    rng = random.Random(1)
    cases = Counter(case for _ in range(120) for case in check(scaled_oracle.random_system(rng)))
    assert cases.keys() >= {(kind, up_to) for kind in KINDS for up_to in [(), ("scaling",)]}
    assert cases.keys() >= {"scaled-dead-end", "scaled-class-fails", "scaled-deficiency-zero-only"}


def in_other_units(system, units):
    """The equations of x_i * units[i]."""
    scaled = scaled_oracle.rescaled(system, units)
    size = {y: prod(Fraction(u) ** n for u, n in zip(units, y, strict=True)) for y in system}
    return {y: tuple(n / size[y] for n in w) for y, w in scaled.items()}


@pytest.mark.slow
def test_a_change_of_units_changes_no_verdict():
    def summary(system):
        *others, least = verdicts(system)
        return [v.exists for v in others], least.exists and least.realization.network.deficiency

    rng = random.Random(2)
    for _ in range(60):
        system = oracle.random_system(rng)
        units = [rng.choice([1, 1000, Fraction(1, 60), 7]) for _ in next(iter(system))]
        assert summary(in_other_units(system, units)) == summary(system)


def test_least_deficiency_where_each_class_wants_another_scaling():
    six = {(3, 3): (0, -12), (3, 1): (-4, 0), (1, 1): (4, 12), (2, 1): (0, -4), (2, 0): (-2, 6)}
    check(six | {(0, 3): (6, -12)})
    seven = {(1, 3): (6, -18), (3, 0): (-6, 18), (3, 3): (-6, -27), (1, 0): (4, 18)}
    check(seven | {(0, 0): (3, 12), (1, 2): (1, -4), (2, 0): (-4, 0)})
