"""Translations: published ones, planted ones, and a search through all graphs."""

import csv
import os
from dataclasses import replace
from itertools import combinations, product
from pathlib import Path
from random import Random

import pytest
from flint import fmpq, fmpq_mat

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.realizations.translation.by_kind import find_translation
from sbml_wrdef1.analysis.verifier.translation import confirm_falling_sum, confirm_translation
from sbml_wrdef1.api.inputs import read
from sbml_wrdef1.crn.errors import VerificationError
from sbml_wrdef1.crn.notation import show_complex
from sbml_wrdef1.exporter.report.causes.wording import reason_text

FUTILE_CYCLE = "S + E <-> C; C -> P + E; P + F <-> D; D -> S + F"
TWO_SITES = (
    "S0 + E <-> C0; C0 -> S1 + E; S1 + E <-> C1; C1 -> S2 + E; "
    "S2 + F <-> D2; D2 -> S1 + F; S1 + F <-> D1; D1 -> S0 + F"
)
ENVZ_OMPR = (  # Shinar and Feinberg 2010, with ATP and ADP as cofactors of the phosphatase
    "XD <-> X; X <-> XT; XT -> Xp; Xp + Y <-> XpY; XpY -> X + Yp; "
    "XT + Yp <-> XTYp; XTYp -> XT + Y; XD + Yp <-> XDYp; XDYp -> XD + Y"
)
WNT = (  # Gross, Harrington, Rosen and Sturmfels 2016
    "X1 <-> X2; X2 + X4 <-> X14; X14 -> X2 + X5; X5 + X8 <-> X16; X16 -> X4 + X8; "
    "X4 + X10 <-> X18; X18 -> X4; 0 <-> X10; X3 + X6 <-> X15; X15 -> X3 + X7; "
    "X7 + X9 <-> X17; X17 -> X6 + X9; X6 + X11 <-> X19; X19 -> X6; X11 -> 0; "
    "X11 + X12 <-> X13; X2 <-> X3; X5 <-> X7; X10 <-> X11"
)


def verdict(text, kind="deficiency-zero"):
    return find_translation(read(text, {}), kind, Effort())


def kinetic(found):
    complexes = found.translation.kinetic_complexes
    return {show_complex(y): " | ".join(map(show_complex, own)) for y, own in complexes.items()}


def test_the_futile_cycle_is_one_class_of_four_complexes():
    """Johnston 2014."""
    found = verdict(FUTILE_CYCLE).realization
    assert len(found.network.linkage_classes) == 1
    assert kinetic(found) == {
        "E + F + S": "E + S",
        "C + F": "C",
        "E + F + P": "F + P",
        "D + E": "D",
    }


def test_two_sites_give_two_classes_in_which_each_complex_has_one_kinetic_complex():
    found = verdict(TWO_SITES).realization
    assert list(map(len, found.network.linkage_classes)) == [4, 4]
    assert found.translation.kinetic_deficiency == 0
    assert found.guarantee is None


def test_envz_ompr_has_a_translation_in_which_one_complex_has_two_kinetic_complexes():
    """Johnston, Müller and Pantea 2019 split that complex by a phantom edge."""
    found = verdict(ENVZ_OMPR).realization
    assert (found.network.rank, found.network.deficiency) == (7, 0)
    assert [own for own in kinetic(found).values() if "|" in own] == ["XD + Yp | XT + Yp"]


def test_the_shuttled_wnt_model_has_a_translation():
    """Johnston, Müller and Pantea 2019. Its 19 species have five conservation laws."""
    network = verdict(WNT).realization.network
    assert (network.rank, network.deficiency, network.weakly_reversible) == (14, 0, True)


def test_a_network_that_needs_no_translation_stays_as_it_is():
    text = "A => B; A/(1 + A); B => C + D; B; C + D => A; C*D; B => E; B; E => B; exp(E)"
    found = verdict(text).realization
    assert set(map(show_complex, found.network.complexes)) == {"A", "B", "C + D", "E"}


def test_a_reaction_may_be_scaled():
    found = verdict("0 -> A; 2 A -> 0").realization
    assert sorted(r.factor for r in found.translation.reactions) == [1, 2]


def test_a_reaction_that_is_switched_off_undoes_nothing():
    no = verdict("A => B; A; back: B => A; k*B; k = 0")
    assert no.exists is False
    assert "without the terms of back that are zero" in reason_text(no.reason)


def test_a_law_of_unknown_sign_keeps_its_direction():
    found = verdict("=> M; (1 - M)/(1.1 - M); M => ; M/(0.1 + M)").realization
    assert [r.flux.is_positive for r in found.translation.reactions] == [False, True]


def test_four_directions_in_a_plane_are_the_reason():
    no = verdict("0 <-> A; 0 <-> B; A -> B; A + B -> 0; C <-> A")
    assert (no.exists, no.reason.kind) == (False, "not-graphic")
    assert "four different lines in one plane" in reason_text(no.reason)


@pytest.mark.parametrize(
    ("text", "type"),
    [("0 <-> A; 0 <-> B; A -> B; A + B -> 0", {"I", "II"}), ("0 <-> A; 2 A <-> 3 A", {"II"})],
)
def test_deficiency_one_is_found_and_classified(text, type):
    network = verdict(text, "deficiency-one").realization.network
    assert network.deficiency == 1
    assert network.type in type


def test_a_failed_search_for_deficiency_one_is_no_proof():
    undecided = verdict("A <-> B", "deficiency-one")
    assert undecided.exists is None
    assert "not complete" in reason_text(undecided.reason)
    assert verdict("A -> B", "deficiency-one").exists is False


def as_text(reactions):
    def side(y):
        return " + ".join(f"{n} X{i}" for i, n in enumerate(y) if n) or "0"

    return "; ".join(f"{side(a)} -> {side(b)}" for a, b in reactions)


def planted(rng):
    """Strongly connected classes on independent complexes, with species added to each reaction."""
    species, reactions = rng.randint(3, 9), []
    while (
        fmpq_mat(basis := [rng.choices([0, 0, 1, 2], k=species) for _ in range(species)]).det() == 0
    ):
        pass
    while len(basis) > 1:
        size = rng.randint(2, len(basis))
        members, basis = basis[:size], basis[size:]
        reactions += zip(members, members[1:] + members[:1], strict=True)
        reactions += [rng.sample(members, 2) for _ in range(rng.randint(0, size))]
    rng.shuffle(reactions)
    for pair in reactions:
        added = rng.choices([0, 0, 0, 1], k=species)
        yield [[n + m for n, m in zip(y, added, strict=True)] for y in pair]


def test_a_planted_network_is_recovered():
    rng = Random(0)
    for _ in range(80):
        text = as_text(planted(rng))
        assert verdict(text).exists, text


def has_translation(vectors):
    """Try every graph with as many edges, and the same rank."""
    count = len(vectors)

    def independent_sets(columns):
        subsets = (s for size in range(2, count + 1) for s in combinations(range(count), size))
        return (fmpq_mat([columns[j] for j in s]).rank() == len(s) for s in subsets)

    wanted, rank = list(independent_sets(vectors)), fmpq_mat(vectors).rank()
    # The directions do not matter here, and classes can be joined in one complex.
    for edges in product(combinations(range(rank + 1), 2), repeat=count - 1):
        graph = [[(v == a) - (v == b) for v in range(rank + 1)] for a, b in [(0, 1), *edges]]
        if all(a == b for a, b in zip(independent_sets(graph), wanted, strict=True)):
            return True
    return False


def has_positive_relation(vectors):
    from scipy.optimize import linprog

    rows = list(zip(*vectors, strict=True))
    return linprog([0] * len(vectors), A_eq=rows, b_eq=[0] * len(rows), bounds=(1, None)).success


@pytest.mark.slow
def test_small_networks_agree_with_brute_force():
    """A graph with the same independent sets has the same relations, up to scaling."""
    rng, answers = Random(2), []
    while len(answers) < 40:
        species, count = rng.choice([(2, 3), (2, 4), (2, 4), (3, 4), (2, 5), (3, 5)])
        pairs = [[rng.choices([0, 0, 1, 1, 2], k=species) for _ in "ab"] for _ in range(count)]
        vectors = [[n - m for m, n in zip(a, b, strict=True)] for a, b in pairs]
        if all(map(any, vectors)) and (
            (cyclic := has_positive_relation(vectors)) or rng.random() < 0.1
        ):
            answers.append(cyclic and has_translation(vectors))
            assert verdict(as_text(pairs)).exists == answers[-1], pairs
    assert 10 < sum(answers) < 30


def test_the_verifier_rejects_wrong_translations():
    model = read(FUTILE_CYCLE, {})
    found = find_translation(model, "deficiency-zero", Effort()).realization
    first, *others = found.translation.reactions
    wrong_reactions = [
        (first._replace(factor=fmpq(2)), *others),
        (first._replace(source=first.target, target=first.source), *others),
        (first._replace(flux=first.flux._replace(kinetic_complexes=((),))), *others),
        tuple(others),
    ]
    wrong = [
        replace(found, translation=replace(found.translation, reactions=r)) for r in wrong_reactions
    ]
    wrong += [
        replace(found, kind="deficiency-one"),
        replace(found, network=replace(found.network, rank=2)),
        replace(found, translation=replace(found.translation, kinetic_deficiency=1)),
    ]
    for realization in wrong:
        with pytest.raises(VerificationError):
            confirm_translation(model.kinetics, realization)
    for weights in {"S": fmpq(1)}, {"E": fmpq(1), "C": fmpq(1)}:
        with pytest.raises(VerificationError):
            confirm_falling_sum([r.flux for r in found.translation.reactions], weights)


@pytest.mark.slow
def test_the_biomodels_that_another_program_translates(data):
    """It adds up reactions with the same monomial, as in 383 to 387, which keeps no law."""
    paths = {path.name: path for path in (data / "biomodels").rglob("*.xml")}
    with Path(os.environ["SBML_WRDEF1_DATA"], "long-run.csv").open() as table:
        names = [row["file"] for row in csv.DictReader(table) if row["translation"] == "yes"]
    missed = set()
    for name in names:
        model = read(paths[name], {"reduce": True, "ignore_events": True})
        if not find_translation(model, "deficiency-zero", Effort()).exists:
            missed.add(int(name[5:15]))
    assert len(names) > 250
    assert missed <= {383, 384, 385, 386, 387}
