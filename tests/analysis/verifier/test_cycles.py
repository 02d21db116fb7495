import pytest
from flint import fmpq

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.equations.positive_terms import positive_terms
from sbml_wrdef1.analysis.verifier.hopf_point import Family, proved_crossing
from sbml_wrdef1.analysis.verifier.no_cycle import rules_out_cycles, stays_nonnegative
from sbml_wrdef1.api.inputs import read
from sbml_wrdef1.crn.cycle_proofs import BlockProof, FallingSum

XY, NOWHERE = ("x", "y"), frozenset()
TOGGLE = "x' = 3/(1 + y^2) - x; y' = 3/(1 + x^2) - y"
PREY = "x' = x - x*y - x^2; y' = x*y - y"
EXCHANGE = "x' = 2*y - x; y' = x/2 - y"
BRUSSELATOR = "x' = 1 - (b + 1)*x + x^2*y; y' = b*x - x^2*y; b = 2.0001"
DYING = "x' = -x*y; y' = 1 - y - x*y"


def kinetics_of(text):
    return read(text + "; x = 1; y = 1", {}).reduced.kinetics


def terms_of(text):
    return positive_terms(kinetics_of(text), Effort(), all_values=True)


def vector(x, y):
    return {id: fmpq(n) for id, n in (("x", x), ("y", y)) if n}


def block(criterion, x=0, y=0, directions=()):
    return {NOWHERE: (BlockProof(XY, criterion, vector(x, y), directions),)}


def lines(*variables):
    return tuple(BlockProof((x,), "line") for x in variables)


@pytest.mark.parametrize(
    ("text", "right", "wrong"),
    [
        (EXCHANGE, block("line"), {}),
        (EXCHANGE, block("contraction", 1, 2), block("contraction", 1, 1)),
        (EXCHANGE, block("contraction", 1, 2), block("contraction", -1, -2)),
        (TOGGLE, block("monotone", 1, -1), block("monotone", 1, 1)),
        (TOGGLE, block("monotone", 1, -1), block("monotone", 1, 0)),
        (TOGGLE, block("dulac"), block("line")),
        (TOGGLE, block("dulac"), {NOWHERE: lines("x", "y")}),
        (TOGGLE, block("dulac"), block("complex-balanced", 1, 1)),
        (
            TOGGLE,
            block("monotone-extents", directions=(vector(1, 0), vector(0, -1))),
            block("monotone-extents", directions=(vector(1, 0), vector(0, 1))),
        ),
        (TOGGLE, block("dulac"), block("monotone-extents", directions=(vector(1, 0),))),
        (PREY, block("dulac", -1, -1), block("dulac", 0, -1)),
        ("x' = 1 - x; y' = x - y^2", {NOWHERE: lines("x", "y")}, {NOWHERE: lines("y", "x")}),
        ("x' = 1 - x; y' = x - y^2", {NOWHERE: lines("x", "y")}, {NOWHERE: lines("x")}),
    ],
)
def test_only_the_right_certificate_is_accepted(text, right, wrong):
    assert rules_out_cycles(terms_of(text), right)
    assert not rules_out_cycles(terms_of(text), wrong)


def test_a_falling_sum_must_fall_and_cover_each_way_to_stop():
    terms, x, y = terms_of(DYING), frozenset("x"), frozenset("y")
    faces = {x: lines("y"), y: lines("x")}
    assert rules_out_cycles(terms, {NOWHERE: FallingSum(vector(1, 0), (x, y)), **faces})
    assert not rules_out_cycles(terms, {NOWHERE: FallingSum(vector(1, 0), (x,)), **faces})
    assert not rules_out_cycles(terms, {NOWHERE: FallingSum(vector(1, 0), (x, y)), x: lines("y")})
    assert not rules_out_cycles(terms, {NOWHERE: FallingSum(vector(0, 1), (x, y)), **faces})
    assert not rules_out_cycles(terms, {NOWHERE: FallingSum(vector(0, 0), (x, y)), **faces})
    assert not rules_out_cycles(terms, {NOWHERE: FallingSum(vector(1, 0), (NOWHERE,))})


def test_a_law_that_may_jump_is_no_monotone_one():
    text = "x' = y - piecewise(1, x > 1, 2)*x; y' = x - 2*y"
    assert not rules_out_cycles(terms_of(text), block("monotone", 1, 1))


def test_a_loss_that_goes_on_at_zero_leaves_the_orthant():
    assert stays_nonnegative(terms_of(PREY))
    assert not stays_nonnegative(terms_of("x' = 1 - y; y' = x - y"))


def crossing(text, parameter, guess):
    return proved_crossing(Family(kinetics_of(text), [], parameter, [parameter]), guess)


def test_the_brusselators_hopf_point_is_enclosed():
    found = crossing(BRUSSELATOR, "b", [1, 2.0001])
    assert found.value.contains(2)
    assert found.value.rad() < 1e-15
    assert found.frequency.contains(1)
    assert found.unstable_above


@pytest.mark.parametrize(
    ("text", "guess"),
    [
        (BRUSSELATOR.replace("2.0001", "1.5"), [1, 1.5]),
        ("x' = b*x - x*y; y' = x*y - y; b = 2", [1, 2]),  # The pair stays on the axis.
        ("x' = (b - 2)*(x - 1) + y - 1; y' = x - 1; b = 2.0001", [1, 1]),  # A saddle
        ("x' = (b - 2)^2*(x - 1) - y + 1; y' = x - 1; b = 2.0001", [1, 1]),  # It only touches.
        (BRUSSELATOR + "; z' = z^2 - z + 0*x; z = 1", [1, 2.0001, 1]),
    ],
)
def test_nothing_else_is_taken_for_a_hopf_point(text, guess):
    assert crossing(text, "b", guess) is None
