from fractions import Fraction

import highspy
import pytest

from sbml_wrdef1 import NoRealizationError, analyze, realize
from sbml_wrdef1.analysis.realizations import low_deficiency as decision


def reason(model, **options):
    return analyze(model, **options).deficiency_one.reason


def test_an_enzyme_makes_product_for_ever():
    found = reason("E + S -> C; k1*E*S - k2*C\nC -> E + P; k3*C\nk1 = 1; k2 = 1; k3 = 1")
    assert found.kind == "no-positive-kernel"
    assert found.message.startswith("P only ever rises while all variables are positive, so there")
    assert found.for_all_values


def test_a_sum_that_falls_only_at_these_values_is_not_called_generic():
    found = reason("x' = a*x - b*x; a = 1; b = 2")
    assert (found.witness, found.for_all_values) == ({"weights": {"x": "1"}}, False)


def test_assumed_mass_action_says_whether_a_no_is_generic():
    predation = "X => 2 X;\nX + Y => 2 Y;\nY => ;"
    assert "for all positive parameter values" in str(
        analyze(predation, assume_mass_action=True)
    ).replace("\n" + 21 * " ", " ")
    # One of deficiency zero needs the term in X to vanish, which takes two equal constants.
    chain = analyze("-> X;\nX -> 2 X;", assume_mass_action=True).deficiency_zero
    assert (chain.exists, chain.reason.kind) == (None, "made-up-values")


def test_a_weighted_sum_is_found():
    # 2A <-> B keeps A + 2B, and A -> 0 lowers it.
    found = reason("A' = -2*A^2 + 2*B - A; B' = A^2 - B")
    assert found.witness == {"weights": {"A": "1", "B": "2"}}
    assert found.message.startswith("A + 2*B only ever falls")


def test_a_weighted_sum_is_found_among_many_species():
    # HiGHS fixes its number of threads once for the process, and then refuses any other.
    earlier = highspy.Highs()
    earlier.setOptionValue("threads", 3)
    earlier.run()
    # A chain of 40 species is fed by 2 A <-> B, and only A + 2 B + 2 X0 + ... is never made.
    chain = "".join(f"X{i} -> X{i + 1}; X{i} - X{i + 1}\n" for i in range(40))
    found = reason(f"2 A -> B; A^2 - B\nB -> X0; B - X0\nA -> ; A\n{chain}")
    assert found.witness["weights"] == {"A": "1", "B": "2"} | {f"X{i}": "2" for i in range(41)}


def test_the_weights_of_an_outward_term_support_the_whole_hull():
    complexes = [{"x": 1}, {"x": 1, "y": 1}, {"y": 1}, {"u": 1}, {"v": 1}]
    found = reason("x' = x - x*y; y' = x*y - y; u' = v - u; v' = u - v")
    weights = {species: Fraction(n) for species, n in found.witness["weights"].items()}
    heights = [sum(weights.get(s, 0) * n for s, n in y.items()) for y in complexes]
    own = sum(weights.get(s, 0) * int(n) for s, n in found.witness["complex"].items())
    assert (found.kind, max(heights)) == ("points-outward", own)


@pytest.mark.parametrize(
    ("model", "kind"),
    [
        ("x' = x - x^2", "deficiency-zero-only"),
        # Two blocks, each with deficiency one: no single pair of supports covers both overlaps.
        ("x' = x + x^2 - x^3; y' = y + y^2 - y^3", "kernel-shape"),
        ("x' = 1 - x + x^2 - x^3 + x^4 - x^5", "kernel-dimension"),
    ],
)
def test_kinds(model, kind):
    assert reason(model).kind == kind


def test_a_no_stays_a_no_where_no_plain_network_can_be_offered():
    with pytest.raises(NoRealizationError, match="only ever rises"):
        realize("x' = 1/x")


def test_a_claim_about_a_reduced_system_says_so():
    assert "reduced system" in analyze("x' = 1 - x; y' = x", reduce=True).steady_states


def test_past_its_size_weak_reversibility_is_left_to_realize(monkeypatch):
    monkeypatch.setattr(decision, "MAX_STEPS", 5)
    model = "x' = 1 - x + x^2 - x^3 + x^4 - x^5"
    report = analyze(model)
    assert report.weakly_reversible.exists is None
    assert "--as weakly-reversible" in report.weakly_reversible.reason.message
    assert "not decided" in str(report)
    assert report.deficiency_one.exists is False
    assert realize(model, kind="weakly-reversible").weakly_reversible
