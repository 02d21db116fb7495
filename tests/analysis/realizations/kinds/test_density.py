from random import Random

import pytest
from flint import fmpq

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.realizations.by_kind import find
from sbml_wrdef1.analysis.realizations.kinds.candidate import Request
from sbml_wrdef1.analysis.realizations.kinds.density import sparse
from sbml_wrdef1.analysis.structure.as_written import as_written
from sbml_wrdef1.analysis.verifier.realization import net_vectors_of
from sbml_wrdef1.crn.results import Edge
from sbml_wrdef1.crn.time_limit import out_of_time
from sbml_wrdef1.exporter.report.causes.wording import reason_text
from tests.analysis.realizations.kinds.networks import (
    can_do_with,
    complex_of,
    model_of,
    random_complexes,
    realized,
    subsets,
    usable,
)


@pytest.mark.parametrize(
    ("network", "fewest", "most"),
    [
        (
            "X+Y <-> X+2Y, 1, 1.1; X+Y -> 2Y; X+2Y <-> 2X+3Y, 1, 1.1; X+2Y <-> 2Y, 0.1, 3;"
            "2X+3Y -> 2Y",
            7,
            12,
        ),
        ("X -> Y; Y -> X+Y; Y -> 3X+Y; 2X+Y -> X+2Y; 2X+Y -> 3Y; 2X+Y -> X+3Y", 4, 29),
    ],
)
def test_known_counts(network, fewest, most):
    model = model_of(network, declared=True)
    sparse, dense = realized(model, "sparse"), realized(model, "dense")
    assert (len(sparse.rates), len(dense.rates)) == (fewest, most)
    assert sparse.proven_best and dense.proven_best


def planted(seed):
    random = Random(seed)
    complexes = random_complexes(random, 7, *random.choice([("XY", 3), ("XYZ", 2), ("WXYZ", 1)]))
    rates = {
        Edge(y, z): fmpq(random.randint(1, 2))
        for y in complexes[:4]
        for z in random.sample(complexes, 4)
        if y != z
    }
    return model_of(rates, declared=True), {y for edge in rates for y in edge}


@pytest.mark.parametrize("seed", range(25))
def test_counts_and_core_agree_with_brute_force(seed):
    model, complexes = planted(seed)
    fewest, most, core = 0, set(), set()
    for y in complexes:
        others = list(complexes - {y})
        enough = [set(part) for part in subsets(others) if can_do_with(model.system, y, part)]
        fewest += min(map(len, enough))
        most |= {Edge(y, z) for z in usable(model.system, y, others)}
        core |= {Edge(y, z) for z in set.intersection(*enough)}
    sparse, dense = realized(model, "sparse"), realized(model, "dense")
    assert len(sparse.rates) == fewest
    assert dense.rates.keys() == most
    assert set(sparse.core) == set(dense.core) == core


def test_a_tiny_rate_is_a_reaction_too():
    model = model_of("0 -> X, 1e6; 0 -> Y, 1e-6; X -> 0; Y -> 0; X+Y -> 0, 1e-6")
    assert len(realized(model, "sparse").rates) == 5
    # 0 -> X+Y is possible only at rates up to 1e-6, and X+Y -> X and X+Y -> Y only together.
    assert len(realized(model, "dense").rates) == 8


@pytest.mark.parametrize("kind", ["dense", "sparse"])
def test_a_no_says_that_it_is_only_about_these_complexes(kind):
    reason = find(model_of("X -> 2X; X+Y -> 2Y; Y -> 0"), kind).reason
    assert reason.kind == "too-few-complexes"
    assert "on these complexes" in reason_text(reason) and "--as mass-action" in reason_text(reason)


def test_negative_exponents_may_use_up_what_they_lack():
    sparse = realized(model_of("0 -> -1X; -1X -> 0.5X; 0.5X -> 0"), "sparse")
    assert Edge((), complex_of("-1X")) in sparse.core


def test_whenever_time_runs_out_the_best_so_far_is_not_called_best():
    model, _ = planted(3)
    patience = iter(range(len(model.system.net_vectors)))

    class Short(Effort):
        def check(self):
            if next(patience, None) is None:
                raise out_of_time()

    found = sparse(
        Request(model.system, model.reactions or (), as_written(model), "sparse", Short())
    )
    assert found.cut_short and found.core is None
    assert net_vectors_of(found.rates) == model.system.net_vectors
