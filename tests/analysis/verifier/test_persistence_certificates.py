import pytest
from flint import fmpq

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.equations.positive_terms import positive_terms
from sbml_wrdef1.analysis.verifier.boundary import Repeller, check_repeller
from sbml_wrdef1.analysis.verifier.convergence import check_cascade, check_first_integral
from sbml_wrdef1.analysis.verifier.persistence import RunChecks
from sbml_wrdef1.analysis.verifier.thresholds import check_invasion
from sbml_wrdef1.api.inputs import read
from sbml_wrdef1.crn.cycle_proofs import BlockProof
from sbml_wrdef1.crn.errors import VerificationError
from sbml_wrdef1.crn.persistence import Ceiling, Confinement, Floor, Region
from sbml_wrdef1.crn.thresholds import Invasion

EPIDEMIC = "S' = 1 - 3*S*I - S; I' = 3*S*I - 2*I"


def terms_of(text):
    return positive_terms(read(text, {}).kinetics, Effort(), all_values=False)


def vector(**entries):
    return {x: fmpq(n) for x, n in entries.items()}


def checks(text, *steps):
    bounded = frozenset(x for step in steps if isinstance(step, Ceiling) for x in step.weights)
    present = frozenset(step.variable for step in steps if isinstance(step, Floor))
    return RunChecks(terms_of(text), Confinement(Region(bounded, present), steps))


def rejected(claim):
    return pytest.raises(VerificationError, match=claim)


@pytest.mark.parametrize(
    ("text", "step", "claim"),
    [
        ("x' = 1 - x", Ceiling(vector(x=1), {}), "each variable has a loss"),
        ("x' = 1 + x", Ceiling(vector(x=-1), {}), "weights are positive"),
        ("x' = 3 - 2*x/(1 + x)", Ceiling(vector(x=1), vector(x=1)), "a loss grows"),
        ("x' = 1 - x*y; y' = -y", Ceiling(vector(x=1), vector(x=1)), "a loss grows"),
        ("x' = x^2 - x", Ceiling(vector(x=1), vector(x=1)), "outgrow"),
        ("x' = 2*y - x; y' = y", Ceiling(vector(x=1), vector(x=1)), "outgrow"),
        ("x' = 1/y - x; y' = -y", Ceiling(vector(x=1), vector(x=1)), "outgrow"),
        ("x' = x^2 - x", Floor("x"), "a gain prevails"),
        ("x' = 1 - x*y; y' = y", Floor("x"), "a gain prevails"),
        ("x' = 1/(1 + y) - x; y' = y", Floor("x"), "a gain prevails"),
    ],
)
def test_a_false_bound_is_rejected(text, step, claim):
    with rejected(claim):
        checks(text, step)


@pytest.mark.parametrize(
    ("text", "claim"), [("x' = 1/(2 - x)", "pole"), ("x' = -y; y' = x", "stops at zero")]
)
def test_a_run_that_can_end_is_not_regular(text, claim):
    with rejected(claim):
        checks(text).check_regular()


def test_a_critical_siphon_is_found_whatever_laws_are_given():
    system = checks("A + B -> 2B, B -> A")
    system.check_siphons([vector(A=1, B=1)], ["B"], Effort().spend)
    with rejected("no siphon is critical"):
        system.check_siphons([vector(A=1, B=1)], [], Effort().spend)
    with rejected("each law is conserved"):
        system.check_siphons([vector(B=1)], [], Effort().spend)


def test_a_sum_that_slows_down_or_can_fall_for_ever_drains_nothing():
    system = checks("x' = -x/(1 + y^2); y' = 1")
    with rejected("does not slow down"):
        system.check_draining(vector(x=1), ["x", "y"])
    with rejected("cannot go far"):
        system.check_draining(vector(y=-1), [])
    with rejected("does not slow down"):
        checks("x' = y; y' = -y").check_growing(vector(x=1))


def test_a_face_that_is_not_invaded_does_not_repel():
    region = Region(frozenset("SI"), frozenset("S"))
    proof = Repeller(vector(I=1), vector(S=1), vector(S=1), [])
    check_repeller(terms_of(EPIDEMIC), region, proof)
    with rejected("invade"):
        check_repeller(terms_of(EPIDEMIC.replace("2*I", "3*I")), region, proof)
    with rejected("steady"):
        check_repeller(terms_of(EPIDEMIC), region, proof._replace(state=vector(S=2)))
    with rejected("linear"):
        check_repeller(terms_of(EPIDEMIC.replace("- S;", "- S^2;")), region, proof)


def test_a_block_that_can_circle_does_not_converge():
    terms = terms_of("x' = x*(1 - y); y' = y*(x - 1)")
    with rejected("each block converges"):
        check_cascade(terms, [BlockProof(("x", "y"), "dulac", vector(x=-1, y=-1))], [{}])
    with rejected("its criterion"):
        check_cascade(terms, [BlockProof(("x", "y"), "contraction", vector(x=1, y=1))], [{}])


def test_a_false_first_integral_is_rejected():
    kinetics = read("x' = x*(1 - y); y' = y*(x - 1)", {}).kinetics
    check_first_integral(kinetics, vector(x=-1, y=-1), vector(x=1, y=1))
    with rejected("conserved"):
        check_first_integral(kinetics, vector(x=-1, y=-2), vector(x=1, y=1))


def test_a_false_threshold_is_rejected():
    kinetics = read(EPIDEMIC, {}).kinetics
    right = Invasion(vector(S=1), {"I": vector(I=3)}, {"I": vector(I=2)}, fmpq(3, 2))
    assert check_invasion(kinetics, right)
    assert not check_invasion(kinetics, right._replace(amounts=vector(S=2)))
    with rejected("too large"):
        check_invasion(kinetics, right._replace(radius=fmpq(151, 100)))
    with rejected("too small"):
        check_invasion(kinetics, right._replace(radius=fmpq(149, 100)))
    with rejected("Jacobian"):
        check_invasion(kinetics, right._replace(gains={"I": vector(I=4)}, radius=fmpq(2)))
