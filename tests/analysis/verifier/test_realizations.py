"""The verifier rejects what is wrong. That it accepts what is right, every other test shows."""

import random
from dataclasses import replace

import pytest
from flint import fmpq

from sbml_wrdef1 import analyze, realize
from sbml_wrdef1.analysis.realizations import direct
from sbml_wrdef1.analysis.realizations import low_deficiency as decision
from sbml_wrdef1.analysis.verifier.linear_algebra import kernel_supports
from sbml_wrdef1.analysis.verifier.no_low_deficiency import (
    confirm_not_one,
    confirm_not_weakly_reversible,
    confirm_not_zero,
)
from sbml_wrdef1.analysis.verifier.realization import confirm_realization
from sbml_wrdef1.crn.errors import VerificationError
from sbml_wrdef1.crn.results import Reason
from tests import oracle

SCHLOEGL = ([[0, 1, 2, 3]], [[6, -11, 6, -1]])


def findings(model):
    return analyze(model)._analysis


def with_network(realization, **changes):
    return replace(realization, network=replace(realization.network, **changes))


def with_first_rate(realization, rate):
    return replace(realization, rates=realization.rates | {realization.network.edges[0]: rate})


@pytest.mark.parametrize(
    ("tamper", "claim"),
    [
        (lambda r: with_first_rate(r, 6 + fmpq(1, 10**40)), "model's equations"),
    ],
)
def test_a_wrong_realization(tamper, claim):
    found = findings(SCHLOEGL)
    with pytest.raises(VerificationError, match=claim):
        confirm_realization(found.model.system.net_vectors, tamper(found.strongest))


def test_a_network_that_is_not_strongly_connected():
    model = ([[1]], [[-1]])
    one_way = with_network(realize(model, kind="mass-action")._found, weakly_reversible=True)
    with pytest.raises(VerificationError, match="weak reversibility"):
        confirm_realization(findings(model).model.system.net_vectors, one_way)


@pytest.mark.slow
def test_a_search_that_overlooks_realizations_gives_no_false_no(monkeypatch):
    rng = random.Random(1)
    models = [oracle.as_matrices(oracle.random_system(rng)) for _ in range(400)]
    reports = [(model, analyze(model)) for model in models]
    with monkeypatch.context() as patch:
        patch.setattr(direct, "deficiency_one", lambda problem: iter(()))
        patch.setattr(decision, "with_extra_complex", lambda zero: iter(()))
        one = [model for model, report in reports if report.deficiency_one]
        for model in one:
            with pytest.raises(VerificationError):
                analyze(model)
    monkeypatch.setattr(direct, "deficiency_zero", lambda problem: None)
    zero = [model for model, report in reports if report.deficiency_zero]
    for model in zero:
        with pytest.raises(VerificationError):
            analyze(model)
    assert min(len(zero), len(one)) > 50


@pytest.mark.slow
def test_a_witness_does_not_fit_a_system_that_has_the_realization():
    """Each witness is tried on weakly reversible systems with the same complexes."""
    rng = random.Random(2)
    tried = set()
    for _ in range(600):
        planted = oracle.system_of(oracle.planted(rng))
        if not planted:
            continue
        y = rng.choice(list(planted))
        bent = tuple(n + rng.randint(-2, 2) for n in planted[y])
        if not any(bent):
            continue
        good, bad = (findings(oracle.as_matrices(s)) for s in (planted, planted | {y: bent}))
        w = good.model.system.net_vectors
        checks = [
            confirm_not_zero,
            lambda w, r: confirm_not_one(w, r, None),
            confirm_not_weakly_reversible,
        ]
        for check, yes, no in zip(checks, good.verdicts, bad.verdicts, strict=True):
            if (
                yes.exists
                and no.reason
                and not (yes.kind == "deficiency-one" and good.deficiency_zero.exists)
            ):
                tried.add(no.reason.kind)
                with pytest.raises(VerificationError):
                    check(w, no.reason)
    assert tried >= {
        "no-positive-kernel",
        "points-outward",
        "kernel-shape",
        "class-fails",
        "dead-end",
    }


def test_an_empty_witness_proves_nothing():
    w = findings(SCHLOEGL).model.system.net_vectors
    for reason in [
        Reason("no-positive-kernel", "", {"weights": {}}),
        Reason("kernel-dimension", "", {}),
        Reason("kernel-shape", "", {"supports": []}),
        Reason("dead-end", "", {"complex": (), "rounds": [[]]}),
    ]:
        with pytest.raises(VerificationError):
            confirm_not_one(w, reason, None)


@pytest.mark.slow
def test_supports_of_a_matrix_that_fills_in():
    """Every column of a strongly connected Laplacian needs all the others."""
    rng = random.Random(3)
    columns = []
    for i in range(300):
        targets = {(i + 1) % 300, *rng.sample(range(300), 3)} - {i}
        column = {f"x{j}": fmpq(rng.randint(1, 10**6), 1000) for j in sorted(targets)}
        columns.append(column | {f"x{i}": -sum(column.values())})
    assert kernel_supports(columns[1:], columns[:1]) == [set(range(299))]
    assert kernel_supports(columns, []) is None
