"""Each hypothesis of each theorem has a system that fails only that one, and so gets no claim."""

from random import Random

import pytest
import sympy
from flint import fmpq

from sbml_wrdef1 import NoRealizationError, analyze, realize
from sbml_wrdef1.analysis.questions import analyze_model
from sbml_wrdef1.analysis.realizations.theorems import (
    HYPOTHESES,
    THEOREMS,
    guarantee,
    model_guarantee,
    steady_state_claim,
)
from sbml_wrdef1.analysis.structure.deficiency import make_network
from sbml_wrdef1.api.inputs import read
from sbml_wrdef1.crn.results import KINDS, Balance, Realization, Verdict
from tests.analysis.realizations.kinds.networks import model_of, rates_of, realized

x = sympy.Symbol("x")
QUINTIC = {x: (1 - x) * (2 - x) * (3 - x) * (4 - x) * (5 - x)}

# Networks in one species, whose steady states are the positive roots of a polynomial.
DECAY = "X -> 0"
FORK = "X -> 0, 2; X -> 2X, 1"
SCHLOEGL = "0 <-> X, 6, 11; 2X <-> 3X, 6, 1"
CUBIC_CHAIN = "0 <-> X, 6, 12; X <-> 2X, 1, 1; 2X <-> 3X, 7, 1"
QUINTIC_CHAIN = "0 <-> X, 120, 275; X <-> 2X; 2X <-> 3X, 226, 86; 3X <-> 4X; 4X <-> 5X, 16, 1"
CHAIN_AND_PAIR = "0 <-> X, 6, 6; X <-> 2X, 1, 5; 3X <-> 4X, 5, 1"

ONE_HYPOTHESIS_FAILS = [
    ("deficiency-zero", "weakly-reversible", DECAY, 0),
    ("deficiency-zero", "deficiency-zero", SCHLOEGL, 3),
    ("horn-jackson", "exactly-complex-balanced", SCHLOEGL, 3),
    ("deficiency-one", "weakly-reversible", FORK, 0),
    ("deficiency-one", "class-deficiencies-at-most-one", CUBIC_CHAIN, 3),
    ("deficiency-one", "class-deficiencies-at-most-one", QUINTIC_CHAIN, 5),
    ("deficiency-one", "class-deficiencies-add-up", SCHLOEGL, 3),
    ("deficiency-one", "class-deficiencies-add-up", CHAIN_AND_PAIR, 3),
    ("boros", "weakly-reversible", DECAY, 0),
]


def as_realization(network, balance=None):
    rates = rates_of(network)
    return Realization("dense", make_network(rates), rates, balance=balance)


def positive_roots(model):
    terms = model.system.net_vectors.items()
    polynomial = sum(sympy.Rational(str(w["X"])) * x ** dict(y).get("X", 0) for y, w in terms)
    return sum(1 for root in set(sympy.real_roots(polynomial, x)) if root > 0)


def allows(claim, count):
    return claim is None or (claim.at_least <= count and claim.at_most in (None, count))


def failing(theorem, realization):
    (claim,) = (claim for claim in THEOREMS if claim.theorem == theorem)
    return [name for name in claim.hypotheses if not HYPOTHESES[name](realization)]


@pytest.mark.parametrize(("theorem", "hypothesis", "network", "count"), ONE_HYPOTHESIS_FAILS)
def test_without_one_hypothesis_the_conclusion_is_false(theorem, hypothesis, network, count):
    model, realization = model_of(network, declared=True), as_realization(network)
    assert positive_roots(model) == count
    assert failing(theorem, realization) == [hypothesis]
    assert allows(guarantee(realization), count)
    assert allows(analyze_model(model).steady_state_claim, count)


def test_horn_and_jackson_need_weak_reversibility():
    """No true balance lacks it, so this one is made up."""
    realization = as_realization(DECAY, Balance({"X": fmpq(1)}))
    assert failing("horn-jackson", realization) == ["weakly-reversible"]
    assert guarantee(realization) is None


def test_every_hypothesis_has_its_system():
    tested = {row[:2] for row in ONE_HYPOTHESIS_FAILS} | {("horn-jackson", "weakly-reversible")}
    assert tested == {(claim.theorem, name) for claim in THEOREMS for name in claim.hypotheses}


@pytest.mark.parametrize(
    ("network", "kind", "expected"),
    [
        ("0 <-> X", "deficiency-zero", ("deficiency-zero", 1, 1, True)),
        ("0 <-> X; 2X <-> 3X", "complex-balanced", ("horn-jackson", 1, 1, True)),
        ("0 <-> X; 2X <-> 3X", "detailed-balanced", ("horn-jackson", 1, 1, True)),
        ("0 <-> X; X <-> 2X, 2, 1", "deficiency-one", ("deficiency-one", 1, 1, None)),
        (SCHLOEGL, "deficiency-one", ("boros", 1, None, None)),
        # Balanced at √2: the state is shown rounded, but the balance is proved exactly.
        ("0 <-> 2X, 2, 1; 4X <-> 6X, 2, 1", "complex-balanced", ("horn-jackson", 1, 1, True)),
    ],
)
def test_what_each_theorem_concludes(network, kind, expected):
    claim = realized(model_of(network, declared=True), kind).guarantee
    assert (claim.theorem, claim.at_least, claim.at_most, claim.locally_stable) == expected


def test_the_deficiency_one_theorem_allows_several_classes_of_deficiency_one():
    realization = as_realization("A <-> 2A; 2A <-> 3A; B <-> 2B; 2B <-> 3B; C <-> D")
    assert realization.network.deficiency == 2
    assert guarantee(realization).theorem == "deficiency-one"


def test_a_report_takes_the_strongest_theorem():
    found = analyze_model(model_of("0 <-> 2X"))
    assert found.deficiency_one.exists and found.steady_state_claim.theorem == "deficiency-zero"


@pytest.mark.parametrize("network", [DECAY, FORK, "0 -> X; 2X -> 3X"])
def test_no_positive_kernel_means_no_steady_state(network):
    model = model_of(network)
    claim = analyze_model(model).steady_state_claim
    assert (claim.theorem, claim.at_least, claim.at_most) == ("no-positive-kernel", 0, 0)
    assert claim.hypotheses == ("no-positive-kernel",) and positive_roots(model) == 0


@pytest.mark.parametrize(("outflow", "count"), [(3, 2), (1, 0)])
def test_another_reason_for_a_no_says_nothing_about_steady_states(outflow, count):
    model = model_of(f"0 <-> X, 2, {outflow}; 2X -> 3X")
    found = analyze_model(model)
    assert positive_roots(model) == count
    assert found.weakly_reversible.exists is False and found.steady_state_claim is None


@pytest.mark.parametrize(
    ("model", "options", "scope"),
    [
        ("-> x; 1\nx -> ; x", {}, (False, False)),
        ("-> x; 1\nx -> ; x/(1 + x)", {"assume_mass_action": True}, (True, False)),
        ("x' = 1 - x; y' = x", {"reduce": True}, (False, True)),
    ],
)
def test_a_claim_says_which_equations_it_is_about(model, options, scope):
    claim = analyze(model, **options).steady_states
    assert "exactly one" in claim
    assert ("assumed mass action" in claim, "reduced system" in claim) == scope


@pytest.mark.parametrize("method", ["direct", "paper"])
def test_five_steady_states_are_not_reported_as_one(method):
    claim = analyze(QUINTIC, method=method, steady_states=False).steady_states
    assert "at least one" in claim and "exactly one" not in claim
    assert "exactly five" in analyze(QUINTIC, method=method).steady_states


@pytest.mark.parametrize("kind", KINDS)
def test_no_realization_of_five_steady_states_claims_one(kind):
    if kind.endswith(("zero", "one", "balanced")):
        with pytest.raises(NoRealizationError):
            realize(QUINTIC, kind=kind)
    else:
        assert "exactly one" not in realize(QUINTIC, kind=kind).to_sbml()


def test_claims_agree_with_the_roots_of_random_polynomials():
    random, theorems = Random(0), set()
    for _ in range(120):
        signs = {n: random.choice([-1, 1]) for n in random.sample(range(6), random.randint(2, 5))}
        signs[0] = 1
        model = model_of(
            "; ".join(f"{n}X -> {n + s}X, {3 ** random.randint(0, 4)}" for n, s in signs.items())
        )
        claim = analyze_model(model).steady_state_claim
        assert allows(claim, positive_roots(model))
        theorems.add(claim and claim.theorem)
    assert theorems == {None, "deficiency-zero", "deficiency-one", "boros", "no-positive-kernel"}


def test_a_balance_that_is_only_numerical_is_not_enough_for_horn_and_jackson():
    realization = as_realization("0 <-> X; 2X <-> 3X", Balance({"X": fmpq(1)}, 1e-13))
    assert guarantee(realization).theorem == "boros"


def test_every_linkage_class_needs_a_deficiency_of_at_most_one():
    assert guarantee(as_realization(CUBIC_CHAIN + "; A <-> B")).theorem == "boros"


@pytest.mark.parametrize(
    ("equations", "has_claim"),
    [
        ("dx/dt = k - x^pi\ndy/dt = 1 - y\nk = 2", False),
        ("dx/dt = sqrt(2) - x^0.5", True),
        ("dx/dt = k - x^1.23456789012347\nk = 2", True),
    ],
)
def test_no_theorem_is_applied_to_a_rounded_exponent(equations, has_claim):
    model = read(equations, {})
    (found, *_) = (v.realization for v in analyze_model(model).verdicts if v.realization)
    assert (model_guarantee(model, found) is not None) is has_claim


def test_one_verdict_without_a_positive_kernel_is_enough():
    model = model_of(DECAY)
    verdicts = [Verdict("deficiency-zero", None), *analyze_model(model).verdicts]
    assert steady_state_claim(model, verdicts).at_most == 0


def test_a_guarantee_names_what_the_model_assumes():
    model = read("-> x; 1\nx -> ; x/(1 + x)", {"assume_mass_action": True})
    realization = as_realization("0 <-> X")
    assert model_guarantee(model, realization) != guarantee(realization)
