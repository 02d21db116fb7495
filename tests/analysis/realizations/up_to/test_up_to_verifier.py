"""The verifier rejects a wrong scaling, a wrong denominator and a false proof of a no."""

import random
from dataclasses import replace
from functools import cache

import pytest
from flint import fmpq

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.realizations.up_to.by_kind import find_up_to
from sbml_wrdef1.analysis.verifier.up_to import confirm_cleared, confirm_equivalence
from sbml_wrdef1.analysis.verifier.up_to_no_scaling import confirm_no_scaling
from sbml_wrdef1.api.inputs import read
from sbml_wrdef1.crn.equivalence import Denominator, Factor, Scaling
from sbml_wrdef1.crn.errors import VerificationError
from sbml_wrdef1.crn.results import Reason
from tests import oracle
from tests.analysis.realizations.up_to import scaled_oracle
from tests.analysis.verifier.test_false_certificates import rejected_for

BOTH = ("scaling", "time")
A, B = (("a", 1),), (("b", 1),)


def decided(source, kind):
    model = read(source, {})
    return model, find_up_to(model, kind, BOTH, Effort())


@cache
def model_from(text):
    return read(text, {})


def denominator(terms, **more):
    return Denominator((Factor({y: fmpq(n) for y, n in terms.items()}, None, **more),))


@pytest.mark.parametrize(
    ("change", "claim"),
    [
        ({"scaling": None}, "give the model's equations"),
        ({"scaling": Scaling({"a": fmpq(3)})}, "give the model's equations"),
        ({"scaling": Scaling({"a": fmpq(0)})}, "every factor is positive"),
        ({"scaling": Scaling({"a": fmpq(-2)})}, "every factor is positive"),
        ({"scaling": Scaling({"a": fmpq(2)}, {"a": {(): fmpq(3)}})}, "formulas give the factors"),
        ({"denominator": None}, "give the model's equations"),
        ({"denominator": denominator({(): 5, B: 1})}, "give the model's equations"),
        ({"denominator": denominator({(): 5, A: 1}, power=2)}, "give the model's equations"),
        ({"denominator": denominator({(): 5, A: -1})}, "denominator is positive"),
        ({"denominator": denominator({(): 5, A: -1}, multiplier={(): 5, A: 1})}, "is positive"),
        ({"denominator": denominator({(): -5, A: -1}, multiplier={(): -1})}, "is positive"),
        ({"denominator": denominator({(): 5, A: -1}, multiplier={(): 0})}, "is positive"),
        (
            {"denominator": Denominator((Factor({(): 5, A: 1}, {(): {(): fmpq(5)}}),))},
            "formulas give the denominator",
        ),
    ],
)
def test_a_wrong_scaling_or_denominator_is_rejected(change, claim):
    model, verdict = decided("a' = (b^2 - a)/(5 + a); b' = (a - b^2)/(5 + a)", "deficiency-zero")
    confirm_equivalence(model, verdict.realization)
    with pytest.raises(VerificationError, match=claim):
        confirm_equivalence(model, replace(verdict.realization, **change))


def test_a_wrong_scaling_of_polynomial_equations_is_rejected():
    model, verdict = decided("a' = b^2 - a; b' = a - b^2", "deficiency-zero")
    with pytest.raises(VerificationError, match="give the model's equations"):
        confirm_equivalence(model, replace(verdict.realization, scaling=Scaling({"b": fmpq(2)})))


def test_a_proof_that_holds_only_without_scaling_is_rejected():
    w = read("a' = b^2 - a; b' = a - b^2", {}).system.net_vectors
    cut = [{"complex": A, "weights": {"a": fmpq(-2), "b": fmpq(-1)}}]
    classes = [[(("b", 2),), A]]
    for kind, reason, witness in [
        ("weakly-reversible", "scaled-dead-end", {"rounds": [cut]}),
        ("weakly-reversible", "scaled-dead-end", {"rounds": []}),
        ("weakly-reversible", "points-outward", cut[0]),
        ("deficiency-zero", "scaled-class-fails", {"supports": classes}),
        ("deficiency-zero", "kernel-dimension", {}),
        (
            "deficiency-zero",
            "scaled-class-fails",
            {"supports": classes, "failures": [{"classes": classes, "cut": cut}]},
        ),
        (
            "deficiency-zero",
            "scaled-class-fails",
            {"supports": classes, "failures": [{"classes": classes, "cut": []}]},
        ),
        (
            "deficiency-zero",
            "scaled-class-fails",
            {"supports": classes, "failures": [{"classes": [], "cut": []}]},
        ),
    ]:
        with pytest.raises(VerificationError):
            confirm_no_scaling(w, kind, Reason(reason, "", witness))


def test_room_for_an_extra_complex_is_seen():
    w = read("a' = 1 - a^2", {}).system.net_vectors
    witness = {"supports": [[(("a", 2),), ()]], "failures": [], "cut": []}
    with pytest.raises(VerificationError, match="no room for an extra complex"):
        confirm_no_scaling(w, "deficiency-one", Reason("scaled-deficiency-zero-only", "", witness))


@pytest.mark.slow
def test_the_proof_for_one_system_never_refutes_a_near_one_that_has_a_realization():
    rng, rejected = random.Random(4), 0
    for _ in range(90):
        good = scaled_oracle.random_system(rng)
        y = rng.choice(list(good))
        bad = good | {y: tuple(n * rng.choice([1, 2, -1]) for n in good[y])}
        for kind in "deficiency-zero", "deficiency-one", "weakly-reversible":
            model, yes = decided(oracle.as_matrices(good), kind)
            if yes.exists and (reason := decided(oracle.as_matrices(bad), kind)[1].reason):
                with pytest.raises(VerificationError):
                    confirm_no_scaling(model.system.net_vectors, kind, reason)
                rejected += reason.kind.startswith("scaled")
    assert rejected > 5


@pytest.mark.parametrize(
    ("rate", "below", "flaw"),
    [
        (
            "(1 - a)/(1 - a + a^2)",
            {(): 1, A: -1, (("a", 2),): 1},
            None,
        ),  # Times 1 + a, it is 1 + a³.
        ("1 - a", {(): 1, A: 1}, "give the model's equations"),
        ("(0.5 - a)/(0.5 + a)", {(): 1, A: 1}, "give the model's equations"),
        ("(1 - a)/(0.5 + a)", {(): 2, A: 1}, "give the model's equations"),
        ("1 - exp(a)", {(): 1}, "equations are rational"),
        ("2 - sqrt(1 + a)", {(): 1}, "equations are rational"),
    ],
)
def test_a_numerator_of_one_minus_a_over_a_denominator(rate, below, flaw):
    above = {(): {"a": fmpq(1)}, A: {"a": fmpq(-1)}}
    model, below = model_from(f"da/dt = {rate}"), denominator(below, multiplier={(): 1, A: 1})
    with rejected_for(flaw):
        confirm_cleared(model, above, below, {})
