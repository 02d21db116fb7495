"""A search is made to give a wrong answer, and `analyze` and `realize` must refuse to show it."""

import sys
from dataclasses import replace
from importlib import import_module
from pkgutil import walk_packages

import pytest
from flint import fmpq
from sympy import symbols

from sbml_wrdef1 import analyze, realize
from sbml_wrdef1.analysis import realizations
from sbml_wrdef1.analysis.realizations.by_kind import find
from sbml_wrdef1.analysis.realizations.kinds.candidate import Candidate
from sbml_wrdef1.analysis.realizations.weak_reversibility import DeadEnd
from sbml_wrdef1.analysis.structure.as_written import as_written
from sbml_wrdef1.crn.errors import VerificationError
from sbml_wrdef1.crn.results import KINDS, Balance, Reason
from tests.analysis.realizations.kinds.networks import complex_of, model_of, rates_of

x, y, z = symbols("X Y Z")

EVERY_KIND = {x: 1 - x**2}  # 0 <-> 2X, and with the extra complex X deficiency one
SCHLOEGL = {x: 6 - 11 * x + 6 * x**2 - x**3}  # deficiency one at best
QUINTIC = {x: (1 - x) * (2 - x) * (3 - x) * (4 - x) * (5 - x)}  # deficiency two at best

ZERO, X, TWO_X = map(complex_of, ["0", "X", "2X"])
UP = {"X": fmpq(1)}

BALANCED = ["complex-balanced", "detailed-balanced"]
WEAKLY_REVERSIBLE = ["weakly-reversible", "min-deficiency", "reversible", *BALANCED]
SEARCHES = {
    "deficiency-zero": "deficiency_zero",
    "deficiency-one": "deficiency_one",
    "weakly-reversible": "densest",
    "min-deficiency": "min_deficiency",
    "reversible": "reversible",
    "complex-balanced": "balanced",
    "detailed-balanced": "balanced",
    "dense": "dense",
    "sparse": "sparse",
    "mass-action": "mass_action",
}
ANALYZE = None


@pytest.fixture
def inject(monkeypatch):
    """Replace a search, by its name, with a function or with a fixed answer."""
    for module in walk_packages(realizations.__path__, f"{realizations.__name__}."):
        import_module(module.name)
    modules = [m for name, m in sys.modules.items() if name.startswith("sbml_wrdef1.analysis.")]
    # The paper's algorithm would run in a child process, which has the true search.
    monkeypatch.setattr("sbml_wrdef1.crn.child_process.run_in_child", lambda tool, call: call())

    def inject(name, answer):
        holders = [module for module in modules if callable(getattr(module, name, None))]
        assert holders, f"No search is called {name}."
        if name == "balanced" and not callable(answer):
            answer = [(answer, None)]
        for module in holders:
            monkeypatch.setattr(module, name, answer if callable(answer) else lambda *_: answer)

    return inject


def assert_refused(model, kind, claim, **options):
    with pytest.raises(VerificationError, match=claim):
        analyze(model, **options) if kind is ANALYZE else realize(model, kind=kind, **options)


def answer_of(kind, reactions, amount=1):
    """These reactions, in the form that the search for this kind returns."""
    rates = rates_of(reactions)
    if kind in ("deficiency-zero", "weakly-reversible"):
        return rates
    if kind == "deficiency-one":
        return [rates]
    return Candidate(rates, balance=Balance({"X": fmpq(amount)}) if kind in BALANCED else None)


@pytest.mark.parametrize("kind", KINDS)
def test_the_true_searches_are_not_refused(kind):
    assert realize(EVERY_KIND, kind=kind).reactions


@pytest.mark.parametrize("kind", KINDS)
def test_a_yes_that_forgets_terms(inject, kind):
    inject(SEARCHES[kind], answer_of(kind, "0 <-> X, 120, 274", fmpq(120, 274)))
    assert_refused(QUINTIC, kind, "model's equations")
    if kind in ("deficiency-zero", "deficiency-one", "weakly-reversible"):
        assert_refused(QUINTIC, ANALYZE, "model's equations")


@pytest.mark.parametrize(
    ("kind", "reactions", "claim"),
    [
        ("deficiency-zero", "0 <-> X, 6, 11; 2X <-> 3X, 6, 1", "has deficiency-zero"),
        ("deficiency-one", "0 -> X; X -> 0; X -> 2X, 1; 2X <-> 3X; 2X -> X", "has deficiency-one"),
        ("deficiency-one", "0 -> X, 6; X -> 0, 11; 2X -> 3X, 6; 3X -> X, 0.5", "is weakly"),
        ("weakly-reversible", "0 <-> X, 6, 11; 2X -> 3X, 6; 3X -> 0, 1/3", "is weakly"),
        ("min-deficiency", "0 <-> X, 6, 11; 2X -> 3X, 6; 3X -> 0, 1/3", "is weakly"),
        ("reversible", "0 -> 2X, 3; 2X -> 3X, 6; 3X -> X, 0.5; X -> 0, 11", "has its reverse"),
        ("reversible", "0 <-> X, 6, 11; 2X -> 3X, 6; 3X -> 0, 1/3", "is weakly"),
        ("complex-balanced", "0 <-> X, 6, 11; 2X <-> 3X, 6, 1", "is complex-balanced"),
        ("detailed-balanced", "0 <-> X, 6, 11; 2X <-> 3X, 6, 1", "is detailed-balanced"),
        ("mass-action", "0 -> X, 6; X -> -1X, 5.5; 2X <-> 3X, 6, 1", "no complex is negative"),
    ],
)
def test_a_true_realization_of_another_kind(inject, kind, reactions, claim):
    inject(SEARCHES[kind], answer_of(kind, reactions))
    assert_refused(SCHLOEGL, kind, claim)


@pytest.mark.parametrize("kind", ["deficiency-one", ANALYZE])
class TestDeficiencyOne:
    def test_a_wrong_yes_of_the_papers_algorithm(self, inject, kind):
        inject("first_realizations", [rates_of("0 <-> X, 6, 11")])
        assert_refused(SCHLOEGL, kind, "model's equations", method="paper")

    @pytest.mark.parametrize(
        ("method", "search"), [("direct", "deficiency_one"), ("paper", "first_realizations")]
    )
    def test_an_overlooked_realization(self, inject, kind, method, search):
        inject(search, [])
        assert_refused(SCHLOEGL, kind, "every split", method=method)

    def test_overlooked_classes_that_can_merge(self, inject, kind):
        # X + Y <-> 2X + 2Y and 2X + Y <-> X + 2Y are the diagonals of a square.
        rise, turn = x * y - x**2 * y**2, x**2 * y - x * y**2
        crossing = {x: rise - turn, y: rise + turn}
        assert analyze(crossing).deficiency_zero.exists and analyze(crossing).deficiency_one.exists
        inject("deficiency_one", [])
        assert_refused(crossing, kind, "every split|each cut|strongly connected")

    def test_a_wrong_extra_complex(self, inject, kind):
        inject("with_extra_complex", [rates_of("0 -> X; 2X -> X, 1")])
        assert_refused(EVERY_KIND, kind, "is weakly")

    def test_an_overlooked_extra_complex(self, inject, kind):
        inject("with_extra_complex", [])  # The reason is then deficiency-zero-only.
        assert_refused(EVERY_KIND, kind, "no room for an extra complex")


def test_a_wrong_yes_further_down_the_list(inject):
    right, wrong = "0 <-> X, 6, 11; 2X <-> 3X, 6, 1", "0 <-> X; X <-> 2X; 2X <-> 3X"
    inject("deficiency_one", [rates_of(right), rates_of(wrong)])
    assert analyze(SCHLOEGL).deficiency_one.exists
    assert_refused(SCHLOEGL, ANALYZE, "has deficiency-one", all=True)


@pytest.mark.parametrize("kind", ["deficiency-zero", "min-deficiency", "reversible", ANALYZE])
def test_a_network_as_written_with_wrong_rates(inject, kind):
    def swapped(model):
        written = as_written(model)
        formulas = dict(zip(written.formulas, reversed(written.formulas.values()), strict=True))
        return replace(written, formulas=formulas)

    inject("as_written", swapped)
    assert_refused("-> X; 2\nX -> ; 3*X", kind, "model's equations")


@pytest.mark.parametrize("kind", ["deficiency-zero", "deficiency-one", *WEAKLY_REVERSIBLE, ANALYZE])
def test_a_sum_that_does_not_only_fall(inject, kind):
    inject("obvious_falling_sum", UP)
    assert_refused(EVERY_KIND, kind, "only ever falls")


@pytest.mark.parametrize("kind", [*WEAKLY_REVERSIBLE, ANALYZE])
@pytest.mark.parametrize(
    ("rounds", "claim"),
    [([{complex_of("5X"): UP}], "points out of the hull"), ([{}, {}], "leave the complex no")],
    ids=["points-outward", "dead-end"],
)
def test_a_false_dead_end(inject, kind, rounds, claim):
    inject("densest", DeadEnd(complex_of("5X"), rounds))
    assert_refused(QUINTIC, kind, claim)


@pytest.mark.parametrize("kind", ["deficiency-zero", ANALYZE])
@pytest.mark.parametrize(
    ("reason", "witness", "claim"),
    [
        ("kernel-dimension", {"complexes": 9, "variables": 1}, "too many complexes"),
        ("kernel-shape", {"supports": []}, "supports of a kernel basis"),
        ("class-fails", {"supports": [[X, ZERO]], "classes": []}, "cannot be a linkage class"),
    ],
)
def test_a_false_reason_against_deficiency_zero(inject, kind, reason, witness, claim):
    true_reason = Reason("kernel-dimension", "", {"supports": [[X, ZERO]]})
    inject("deficiency_zero", None)
    inject("kernel_reason", lambda _, one: true_reason if one else Reason(reason, "", witness))
    assert_refused({x: 1 - x}, kind, claim)


@pytest.mark.parametrize("kind", ["deficiency-one", ANALYZE])
@pytest.mark.parametrize(
    ("reason", "witness", "claim"),
    [
        ("kernel-dimension", {"complexes": 9, "variables": 1}, "too many complexes"),
        ("kernel-shape", {"supports": []}, "supports of a kernel basis"),
        ("class-fails", {"supports": [[X, ZERO], [TWO_X, ZERO]], "classes": []}, "every split"),
    ],
)
def test_a_false_reason_against_deficiency_one(inject, kind, reason, witness, claim):
    true_reason = Reason("kernel-dimension", "", {"complexes": 3, "variables": 1})
    inject("deficiency_one", [])
    inject("kernel_reason", lambda _, one: Reason(reason, "", witness) if one else true_reason)
    assert_refused({x: 1 + x - x**2}, kind, claim)


STEADY = {"steady_state": UP, "radius": fmpq(0), "complexes": [{"complex": ZERO, "weights": UP}]}


@pytest.mark.parametrize(
    ("kind", "reason", "witness", "claim"),
    [
        *[
            (kind, "negative-cross-effect", {"complex": TWO_X, "species": "X"}, "lacks the species")
            for kind in ("mass-action", "dense", "sparse")
        ],
        ("dense", "too-few-complexes", {"complex": ZERO, "weights": UP}, "no reactions give"),
        ("sparse", "too-few-complexes", {"complex": ZERO, "weights": UP}, "no reactions give"),
        ("reversible", "not-reversible", {"cuts": [{"complex": ZERO, "weights": UP}]}, "the cuts"),
        ("detailed-balanced", "not-reversible", {"cuts": []}, "the cuts"),
        ("complex-balanced", "not-complex-balanced", STEADY, "cannot be balanced"),
        ("detailed-balanced", "not-detailed-balanced", STEADY, "cannot be balanced"),
    ],
)
def test_a_false_reason_against_another_kind(inject, kind, reason, witness, claim):
    inject(SEARCHES[kind], Reason(reason, "", witness))
    assert_refused(EVERY_KIND, kind, claim)


@pytest.mark.parametrize(
    ("model", "network", "lacks", "has"),
    [
        (
            {x: z - x, y: x - y, z: y - z},
            "X -> Y; Y -> Z; Z -> X",
            "reversible",
            "complex-balanced",
        ),
        ({x: 1 + x**2}, "0 -> X; 2X -> 3X", "dense", "mass-action"),
    ],
)
def test_a_true_reason_against_the_wrong_kind(inject, model, network, lacks, has):
    assert realize(model, kind=has).reactions
    inject(SEARCHES[has], find(model_of(network), lacks).reason)
    assert_refused(model, has, "rules out")
