"""Small certificates: each false one breaks a single condition of a true one."""

from contextlib import nullcontext
from dataclasses import replace

import pytest

from sbml_wrdef1.analysis.structure.deficiency import make_network
from sbml_wrdef1.analysis.verifier.extra_complex import has_extra_complex
from sbml_wrdef1.analysis.verifier.no_low_deficiency import (
    confirm_not_one,
    confirm_not_weakly_reversible,
    confirm_not_zero,
)
from sbml_wrdef1.analysis.verifier.no_other_kind import confirm_no
from sbml_wrdef1.analysis.verifier.realization import confirm_realization
from sbml_wrdef1.crn.errors import VerificationError
from sbml_wrdef1.crn.results import Realization, Reason
from tests.analysis.realizations.kinds.networks import complex_of, model_of, number, rates_of


def weights(**entries):
    return {species: number(str(n)) for species, n in entries.items()}


def complexes(text):
    return [complex_of(y) for y in text.split(",")]


def cut(complex, **entries):
    return {"complex": complex_of(complex), "weights": weights(**entries)}


def supports(*texts):
    return {"supports": [complexes(text) for text in texts]}


def failing(text, *cuts):
    return {"classes": [{"complexes": complexes(text), "cuts": cuts}]}


def dead_end(complex, *rounds):
    return {"complex": complex_of(complex), "rounds": rounds}


def cross_effect(complex, species):
    return {"complex": complex_of(complex), "species": species}


def check(kind, network, reason, witness):
    model, reason = model_of(network), Reason(reason, "", witness)
    w = model.system.net_vectors
    match kind:
        case "weakly-reversible":
            confirm_not_weakly_reversible(w, reason)
        case "deficiency-zero":
            confirm_not_zero(w, reason)
        case "deficiency-one":
            confirm_not_one(w, reason, None)
        case _:
            confirm_no(model, kind, reason)


def rejected_for(flaw):
    """`flaw` is None for a true certificate, and else the claim that must be found false."""
    if flaw is None:
        return nullcontext()
    return pytest.raises(VerificationError, match=f"it is false that .*{flaw}")


def judge(kind, network, reason, witness, flaw):
    with rejected_for(flaw):
        check(kind, network, reason, witness)


@pytest.mark.parametrize(
    ("network", "reason", "witness", "flaw"),
    [
        ("X -> 0, 0.5; Y <-> 0", "no-positive-kernel", {"weights": weights(X=1)}, None),
        ("X <-> 0, 0.5, 0.5", "no-positive-kernel", {"weights": weights(X=1)}, "only ever falls"),
        ("X <-> Y", "no-positive-kernel", {"weights": weights(X=1, Y=1)}, "only ever falls"),
        ("0 -> X; X -> 2X, 0.5", "points-outward", cut("X", X=1), None),
        ("0 <-> X", "points-outward", cut("0", X=1), "on the hull"),
        ("0 <-> X", "points-outward", cut("X", X=1), "points out"),
        ("0 <-> X", "points-outward", cut("X"), "points out"),
        ("0 -> X; X -> 2X, 0.5", "dead-end", dead_end("X", [cut("X", X=1)], []), None),
        ("0 <-> X, 0.5", "dead-end", dead_end("0", [cut("0", X=0.5)]), "cut is valid"),
        ("0 <-> X", "dead-end", dead_end("0", [cut("0", X=-1)]), "cut is valid"),
        ("0 <-> X", "dead-end", dead_end("0", [cut("0")]), "no reactions"),
        ("0 <-> X", "dead-end", dead_end("Y", []), "one of those"),
        ("0 <-> X", "dead-end", dead_end("0", [cut("2X", X=1)]), "one of the complexes"),
        ("0 <-> X", "dead-end", dead_end("0", [cut("0")], [cut("0", X=1)]), "cut is valid"),
        # X -> 0 cannot be undone, since 0 and Z make no X.
        ("0 <-> Z; X -> 0", "dead-end", dead_end("X", [], [cut("X", X=-1)]), None),
        # A cut outside the strong component of 0 says nothing about 0.
        ("0 <-> Z; X -> 0", "dead-end", dead_end("0", [], [cut("X", X=-1)]), "one of the"),
        ("0 <-> X", "kernel-shape", supports("X, 0"), "is such a reason"),
    ],
)
def test_against_weak_reversibility(network, reason, witness, flaw):
    judge("weakly-reversible", network, reason, witness, flaw)


CHAIN = "0 <-> X; X <-> 2X, 2, 1"  # deficiency one
SCHLOEGL = "0 <-> X, 6, 11; 2X <-> 3X, 6, 1"
OUTWARD = "0 -> -1X; X -> 2X"  # x' = x − 1


@pytest.mark.parametrize(
    ("network", "witness", "flaw"),
    [
        (CHAIN, {}, None),
        ("0 <-> X", {}, "too many"),
        (CHAIN, supports("X, 0", "2X, 0"), None),
        (CHAIN, supports("X, 0"), "kernel basis"),
        ("0 <-> X", supports("X, 0", "X, 0"), "kernel basis"),
        ("0 <-> X", supports("X"), "kernel basis"),
        ("0 <-> X; Y <-> Z", supports("X, 0", "Z, Y, 0"), "kernel basis"),
        ("0 <-> X; Y -> Z", supports("X, 0"), None),
        ("0 <-> X", supports("X, 0"), "cannot be a linkage class"),
        (OUTWARD, supports("X, 0") | failing("X, 0", cut("X", X=1)), None),
        ("0 <-> X", supports("X, 0") | failing("X, 0"), "strongly connected"),
        (
            "0 <-> X; Y <-> Z",
            supports("X, 0", "Z, Y") | failing("X, Y", cut("X", X=-1, Y=-1)),
            "cannot be a linkage class",
        ),
    ],
)
def test_against_deficiency_zero(network, witness, flaw):
    judge("deficiency-zero", network, "class-fails", witness, flaw)


@pytest.mark.parametrize(
    ("network", "witness", "flaw"),
    [
        (SCHLOEGL + "; 4X -> 0", {}, None),
        (SCHLOEGL, {}, "too many"),
        (SCHLOEGL + "; 4X -> 0", supports("X, 0", "2X, 0", "3X, 0", "4X, 0"), None),
        (SCHLOEGL, supports("X, 0", "2X, 0", "3X, 0"), "every split"),
        (CHAIN, supports("X, 0", "2X, 0"), "every split"),
        (
            "0 <-> X; 2X -> 3X",
            supports("X, 0", "2X, 0") | failing("0, X, 2X", cut("2X", X=1)),
            None,
        ),
        (
            "X <-> 2X; 2X <-> 3X, 2, 1; Y <-> 2Y; 2Y <-> 3Y, 2, 1",
            supports("2X, X", "3X, X", "2Y, Y", "3Y, Y"),
            None,
        ),
        # The two classes could merge only by reactions between them.
        ("0 <-> X; Y <-> Z", supports("X, 0", "Z, Y"), None),
        ("0 <-> X; Y <-> 2Y; X+Y <-> X+2Y", supports("X, 0", "2Y, Y"), "kernel basis"),
        ("X <-> 2X; X+Y <-> X+2Y; Z <-> W", supports("2X, X", "X+2Y, X+Y", "W, Z"), None),
        ("X+Y <-> 2X+2Y; 2X+Y <-> X+2Y", supports("2X+2Y, X+Y", "X+2Y, 2X+Y"), "every split"),
    ],
)
def test_against_deficiency_one(network, witness, flaw):
    judge("deficiency-one", network, "class-fails", witness, flaw)


@pytest.mark.parametrize(
    ("network", "room"),
    [
        ("0 <-> X", False),
        ("0 <-> 2X", True),
        ("X <-> 2X", False),
        ("X <-> 3X", True),
        ("0 <-> 1.5X", True),
        ("0.5X <-> X", False),
        ("-1X <-> X", True),
        ("-2X <-> 0", False),  # An extra complex has no negative entry.
        ("0 <-> 2X+3Y", False),
        ("0 <-> 2X+4Y", True),
        ("2X <-> 2Y", True),
        ("2X <-> Y", False),
        ("Y <-> 0; Y <-> 2X", True),
        ("Y <-> 2X+Y", True),
        ("0 <-> 2X+Y; 0 <-> X+2Y; 2X+Y <-> X+2Y", True),
        ("0 <-> X+Y; 0 <-> X+2Y; X+Y <-> X+2Y", False),
        ("0 <-> 2X; 0 <-> 2Y; 2X <-> 2Y", True),  # Only on the edges.
    ],
)
def test_room_for_an_extra_complex(network, room):
    assert has_extra_complex(rates_of(network)) is room


CYCLE = "A -> B; B -> C; C -> A"


@pytest.mark.parametrize(
    ("kind", "network", "reason", "witness", "flaw"),
    [
        ("mass-action", "0 -> -1X, 0.5", "negative-cross-effect", cross_effect("0", "X"), None),
        ("dense", "0 -> -1X; Y -> X", "negative-cross-effect", cross_effect("0", "X"), None),
        ("dense", "0 <-> -1X", "negative-cross-effect", cross_effect("0", "X"), "is negative"),
        ("mass-action", "X -> 0", "negative-cross-effect", cross_effect("X", "X"), "lacks"),
        ("mass-action", "0 -> X, 0.5", "negative-cross-effect", cross_effect("0", "X"), "lowers"),
        ("mass-action", "0 -> X", "negative-cross-effect", cross_effect("0", "Y"), "lowers"),
        ("mass-action", "0 -> X", "negative-cross-effect", cross_effect("Y", "X"), "lowers"),
        ("dense", "0 -> X; X -> 2X, 0.5", "too-few-complexes", cut("X", X=1), None),
        ("dense", "X -> X+Y; 0 -> X", "too-few-complexes", cut("X", Y=1), None),
        ("dense", "0 <-> X", "too-few-complexes", cut("0", X=0.5), "no reactions"),
        ("dense", "0 <-> X", "too-few-complexes", cut("0"), "no reactions"),
        ("mass-action", "0 -> X", "too-few-complexes", cut("0", X=1), "rules out"),
        ("reversible", CYCLE, "not-reversible", {"cuts": [cut("A", B=0.5)]}, None),
        ("complex-balanced", CYCLE, "not-reversible", {"cuts": [cut("A", B=1)]}, "rules out"),
        ("reversible", "0 <-> X", "not-reversible", {"cuts": [cut("0", X=0.5)]}, "the cuts"),
        ("reversible", "0 <-> X", "not-reversible", {"cuts": [cut("0")]}, "the cuts"),
        (
            "reversible",
            "0 <-> X",
            "not-reversible",
            {"cuts": [cut("0", X=-1), cut("X", X=-1)]},
            "the cuts",
        ),
        (
            "reversible",
            "0 <-> X",
            "not-reversible",
            {"cuts": [cut("0"), cut("X", X=-1)]},
            "the cuts",
        ),
        ("reversible", CYCLE, "not-reversible", {"cuts": [cut("B"), cut("A", B=1)]}, None),
        ("reversible", "X <-> Y; X -> X+Z", "not-reversible", {"cuts": [cut("X", Z=1)]}, None),
        ("dense", "0 <-> X", "limit", {}, "rules out"),
    ],
)
def test_against_the_other_kinds(kind, network, reason, witness, flaw):
    judge(kind, network, reason, witness, flaw)


def test_a_declared_complex_can_be_a_product():
    reason = Reason("too-few-complexes", "", cut("0", X=1))
    confirm_no(model_of("0 -> X"), "dense", reason)
    with pytest.raises(VerificationError):
        confirm_no(model_of("0 -> X", declared=True), "dense", reason)


def parabola(state, radius="0", shift=0, sign=1):
    """The tangents of −(z² + shift·z), which refute balance where Schlögl's state is unstable."""
    entries = [
        cut(f"{n}X", X=sign * (2 * n + shift)) | {"potential": -sign * n * (n + shift)}
        for n in range(4)
    ]
    return {"steady_state": weights(X=state), "radius": number(radius), "complexes": entries}


@pytest.mark.parametrize("kind", ["complex-balanced", "detailed-balanced"])
@pytest.mark.parametrize(
    ("certificate", "flaw"),
    [
        (parabola(2), None),
        (parabola(2, shift=1000), None),
        (parabola(2, "0.001"), None),
        (parabola(2, "0.001", shift=1000), "cannot be balanced"),  # Not in the whole box.
        (parabola(2.01), "cannot be balanced"),
        (parabola(1), "cannot be balanced"),
        (parabola(1, sign=-1), "cannot be balanced"),
        (parabola(2, sign=0), "cannot be balanced"),
    ],
)
def test_against_balance(kind, certificate, flaw):
    judge(kind, SCHLOEGL, f"not-{kind}", certificate, flaw)


def test_a_certificate_rules_out_only_its_own_kinds():
    judge("dense", SCHLOEGL, "not-dense", parabola(2), "rules out")
    judge("reversible", "0 -> -1X", "negative-cross-effect", cross_effect("0", "X"), "rules out")


@pytest.mark.parametrize(("network", "flaw"), [("0 <-> X", None), ("0 <-> 2X", "no room")])
def test_beside_deficiency_zero_there_must_be_no_room_for_an_extra_complex(network, flaw):
    with rejected_for(flaw):
        w = model_of(network).system.net_vectors
        confirm_not_one(w, Reason("class-fails", "", {}), rates_of(network))


@pytest.mark.parametrize(
    ("network", "kind", "changes", "flaw"),
    [
        (CYCLE, "deficiency-zero", {}, None),
        ("0 -> -1X", "dense", {}, None),
        ("X -> -1X", "mass-action", {}, "no complex is negative"),
        ("A <-> B; B -> C, 0", "dense", {}, "rate is positive"),
        ("A <-> B; B -> B", "dense", {}, "changes something"),
        ("A <-> B; C -> D", "weakly-reversible", {}, "is weakly reversible"),
        ("A <-> B; C -> D", "dense", {"weakly_reversible": True}, "reversibility is as stated"),
        ("A <-> B; B -> C; C -> A", "reversible", {}, "has its reverse"),
        (SCHLOEGL, "deficiency-zero", {}, "has deficiency-zero"),
        (SCHLOEGL, "dense", {"rank": 2}, "rank"),
        (SCHLOEGL, "dense", {"class_deficiencies": (1, 0)}, "the type"),
        ("A -> B", "dense", {"edges": tuple(rates_of("B -> A"))}, "these reactions"),
        ("A -> B", "dense", {"edges": tuple(rates_of("A -> B")) * 2}, "these reactions"),
        ("A -> B; C -> D", "dense", {"linkage_classes": [complexes("A, B, C, D")]}, "linkage"),
        ("A -> B", "dense", {"linkage_classes": [complexes("A, B, A")]}, "linkage classes"),
    ],
)
def test_a_realization_is_as_described(network, kind, changes, flaw):
    rates = rates_of(network)
    realization = Realization(kind, replace(make_network(rates), **changes), rates)
    with rejected_for(flaw):
        confirm_realization(model_of(network).system.net_vectors, realization)


def test_only_differences_of_potentials_count():
    false = parabola(1, sign=-1)
    false["complexes"] = [entry | {"potential": -1000} for entry in false["complexes"]]
    judge("complex-balanced", SCHLOEGL, "not-complex-balanced", false, "cannot be balanced")
