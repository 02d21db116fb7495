"""Certificates against every scaling: each false one breaks a single condition of a true one."""

import pytest

from sbml_wrdef1.analysis.verifier.up_to_no_scaling import confirm_no_scaling
from sbml_wrdef1.crn.results import Reason
from tests.analysis.realizations.kinds.networks import model_of
from tests.analysis.verifier.test_false_certificates import (
    CHAIN,
    OUTWARD,
    complexes,
    cut,
    rejected_for,
    supports,
)


def judge(kind, network, reason, certificate, flaw):
    w = model_of(network).system.net_vectors
    with rejected_for(flaw):
        confirm_no_scaling(w, kind, Reason(reason, "", certificate))


def failure(classes, *cuts):
    return {"failures": [{"classes": [complexes(c) for c in classes.split(";")], "cut": cuts}]}


@pytest.mark.parametrize(
    ("network", "rounds", "flaw"),
    [
        ("0 -> X; X -> 2X", [[cut("X", X=1)], [cut("X", X=1)]], None),
        ("0 <-> X; X+Y -> Y", [[cut("X+Y", X=-1)]], None),  # No reaction leads back to X + Y.
        ("0 <-> X", [[cut("0", X=1)]], "crosses"),
        (CHAIN, [[cut("X", X=1)]], "crosses"),
        ("X <-> Y", [[cut("X", X=1)]], "every scaling"),
        ("X -> X+Y; Y -> 0; X -> 0", [[cut("X", X=2, Y=1)]], "every scaling"),
        ("0 <-> X", [[cut("2X", X=1)]], "one of the complexes"),
        ("0 <-> X", [[cut("0")]], "leave no scaling"),
    ],
)
def test_against_weak_reversibility(network, rounds, flaw):
    judge("weakly-reversible", network, "scaled-dead-end", {"rounds": rounds}, flaw)


@pytest.mark.parametrize(
    ("kind", "reason", "flaw"),
    [
        ("deficiency-zero", "kernel-dimension", None),
        ("weakly-reversible", "kernel-dimension", "such a reason"),
        ("deficiency-zero", "points-outward", "such a reason"),
    ],
)
def test_the_reason_must_suit_the_kind(kind, reason, flaw):
    judge(kind, CHAIN, reason, {}, flaw)


@pytest.mark.parametrize(
    ("network", "certificate", "flaw"),
    [
        (OUTWARD, supports("X, 0") | failure("X, 0", cut("X", X=1)), None),
        (
            "X+Y -> 2X+Y; 2X+2Y -> X+2Y",
            supports("2X+2Y, X+Y") | failure("2X+2Y, X+Y", cut("X+Y", Y=-1)),
            None,
        ),
        ("0 <-> X", supports("X, 0") | failure("X, 0", cut("0")), "strongly connected"),
        ("0 <-> X", supports("X, 0") | {"cut": []}, "cannot all be"),
        (
            "0 <-> X; Y <-> Z; A <-> B",
            supports("X, 0", "Z, Y", "B, A") | failure("X, 0; Y, A"),
            "cannot all be",
        ),
    ],
)
def test_against_deficiency_zero(network, certificate, flaw):
    judge("deficiency-zero", network, "scaled-class-fails", certificate, flaw)


THREE = supports("X, 0", "2X, 0")


@pytest.mark.parametrize(
    ("network", "certificate", "flaw"),
    [
        ("0 <-> X; 2X -> 3X", THREE | failure("0, X, 2X", cut("2X", X=1)), None),
        (CHAIN, THREE, "every split"),
        # A support of the pair may fail alone, since it is not a linkage class of its own.
        (CHAIN, THREE | failure("X, 0", cut("X", X=1)), "every split"),
        (
            CHAIN + "; Y -> 0; 2Y -> 3Y",
            supports("X, 0", "2X, 0", "2Y, Y") | failure("2Y, Y", cut("2Y", Y=1)),
            None,
        ),
        ("0 <-> X", supports("X, 0") | {"cut": []}, None),
        (OUTWARD, supports("X, 0") | {"cut": [cut("X", X=1)]}, None),
        ("0 <-> X", supports("X, 0"), "cannot all be"),
        ("0 <-> 2X", supports("2X, 0") | {"cut": []}, "no room"),
        (
            "A <-> B; X+Y -> 2X+Y; 2X+2Y -> 2X+3Y; 3X+3Y -> 2X+2Y",
            supports("B, A", "3X+3Y, X+Y, 2X+2Y") | {"cut": []},
            "no room",
        ),
    ],
)
def test_against_deficiency_one(network, certificate, flaw):
    judge("deficiency-one", network, "scaled-class-fails", certificate, flaw)
