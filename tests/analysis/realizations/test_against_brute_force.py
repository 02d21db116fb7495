"""The direct method, Algorithm 1 and a search over all partitions agree on random systems."""

import random
from collections import Counter

import pytest

from sbml_wrdef1 import analyze
from sbml_wrdef1.analysis.realizations.algorithm1 import algorithm_1
from sbml_wrdef1.analysis.structure.deficiency import make_network
from sbml_wrdef1.api.inputs import read
from tests import oracle

NAMES = ["a", "b", "c", "d"]


def model_of(system, names=NAMES):
    y, w = oracle.as_matrices(system)
    return y, w, names[: len(y)]


def point(complex, size):
    return tuple(dict(complex).get(name, 0) for name in NAMES[:size])


def classes_of(network, size):
    return frozenset(frozenset(point(y, size) for y in c) for c in network.linkage_classes)


def check(system):
    """Compare every verdict with brute force, and return the case that the system falls in."""
    size = len(next(iter(system)))
    expected = list(oracle.realizations(system))
    zero = {classes for deficiency, _, classes in expected if deficiency == 0}
    one = {(type, classes) for deficiency, type, classes in expected if deficiency == 1}
    report = analyze(model_of(system), all=True)
    found = report.deficiency_one.realizations

    assert report.weakly_reversible.exists is bool(expected)
    assert {classes_of(r, size) for r in report.deficiency_zero.realizations} == zero
    if zero and not one:
        extra = oracle.extra_complexes(system) if len(system) <= 4 else None
        if extra is not None:
            assert {point(r.extra_complex, size) for r in found} == extra
        return "extra" if found else "zero only"
    assert {(r.type, classes_of(r, size)) for r in found} == one
    if not one:
        return report.deficiency_one.reason.kind
    return "merged" if zero else f"flag {report.deficiency_one.flag}"


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.slow
def test_direct_method(seed):
    rng = random.Random(seed)
    cases = Counter(check(oracle.random_system(rng)) for _ in range(400))
    assert cases.keys() >= {"extra", "zero only", "flag 1", "flag 2", "flag 3", "class-fails"}
    assert cases.keys() >= {"no-positive-kernel", "points-outward", "kernel-shape"}


@pytest.mark.slow
def test_algorithm_1():
    pytest.importorskip("cdd")
    rng = random.Random(10)
    flags = set()
    for _ in range(600):
        system = oracle.random_system(rng)
        expected = {c for deficiency, _, c in oracle.realizations(system) if deficiency == 1}
        found = set()
        for flag, rates in algorithm_1(read(model_of(system), {}).system.net_vectors):
            network = make_network(rates)
            assert network.flag == flag
            flags.add(flag)
            found.add(classes_of(network, len(next(iter(system)))))
        assert found == expected
    assert flags == {1, 2, 3}


def verdicts(model):
    report = analyze(model)
    one = report.deficiency_one
    needs_extra = bool(one) and one.realization.extra_complex is not None
    return report.deficiency_zero.exists, report.weakly_reversible.exists, one.flag, needs_extra


def antimony(reactions, names):
    def side(y):
        return " + ".join(f"{n} {name}" for n, name in zip(y, names, strict=False) if n)

    def law(y, rate):
        return "*".join([f"({rate})", *(f"{x}^{n}" for n, x in zip(y, names, strict=False) if n)])

    return "".join(f"{side(a)} => {side(b)}; {law(y, rate)}\n" for a, b, y, rate in reactions)


@pytest.mark.slow
def test_renaming_and_reordering_change_no_verdict():
    rng = random.Random(20)
    for _ in range(300):
        system = oracle.random_system(rng)
        shuffled = dict(rng.sample(list(system.items()), len(system)))
        renamed = rng.sample(["lambda", "S", "pi", "zz"], 4)
        assert verdicts(model_of(shuffled, renamed)) == verdicts(model_of(system))


@pytest.mark.slow
def test_rewriting_the_reactions_changes_no_verdict():
    rng = random.Random(30)
    for _ in range(15):
        rates = oracle.planted(rng, species=2)
        system = oracle.system_of(rates)
        as_planted = [(a, b, a, rate) for (a, b), rate in rates.items()]
        term_by_term = [
            ((0, 0), (1 - i, i), y, w[i]) for y, w in system.items() for i in (0, 1) if w[i]
        ]
        if all(any(w[i] for w in system.values()) for i in (0, 1)):
            expected = verdicts(model_of(system))
            assert verdicts(antimony(as_planted, "AB")) == expected
            assert verdicts(antimony(term_by_term, "AB")) == expected
