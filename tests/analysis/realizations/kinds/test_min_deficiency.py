import csv
from functools import cache
from random import Random

import pytest
from flint import fmpq

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.realizations.by_kind import find
from sbml_wrdef1.analysis.realizations.kinds.min_deficiency import split_classes
from sbml_wrdef1.importer.sources import load
from tests.analysis.realizations.kinds.networks import (
    EDELSTEIN,
    is_linkage_class,
    model_of,
    random_complexes,
    random_cycles,
    realized,
    subsets,
)
from tests.importer.reading.tools import read_model


@pytest.mark.parametrize(
    ("network", "deficiency"),
    [
        (EDELSTEIN, 1),
        ("0 <-> X+Y; X <-> Y", 0),
        ("3X -> X+2Y; X+2Y -> 3Y; 3Y -> 2X+Y; 2X+Y -> 3X", 1),
        ("0 <-> X, 6, 11; 2X <-> 3X, 6, 1", 1),
        ("0 <-> 0.5X, 6, 11; X <-> 1.5X, 6, 1; 2X <-> 2.5X", 2),
        ("0 <-> X, 1e-6, 1e6; 2X <-> 3X, 1e6, 1e-6", 1),
    ],
)
def test_known_deficiencies(network, deficiency):
    found = realized(model_of(network), "min-deficiency")
    assert found.network.deficiency == deficiency and found.proven_best


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40))
def test_the_number_of_classes_is_the_largest_over_all_partitions(seed):
    random = Random(seed)
    complexes = random_complexes(random, 7, *random.choice([("XY", 2), ("XY", 3), ("X", 8)]))
    rates = random_cycles(random, complexes, lambda: fmpq(random.choice([1, 1, 2, 30])))
    model = model_of(rates)

    @cache
    def most(rest):
        if not rest:
            return 0
        splits = [
            1 + further
            for part in subsets(rest[1:])
            if part
            and (further := most(tuple(y for y in rest[1:] if y not in part))) is not None
            and is_class((rest[0], *part))
        ]
        return max(splits, default=None)

    is_class = cache(lambda members: is_linkage_class(model.system, members))
    found = realized(model, "min-deficiency")
    assert len(found.network.linkage_classes) == most(tuple(model.system.net_vectors))


def test_at_the_time_limit_the_best_so_far_is_not_called_best():
    model = model_of("0 <-> X, 6, 11; 2X <-> 3X, 6, 1")
    densest = realized(model, "weakly-reversible").rates
    found = split_classes(model.system.net_vectors, densest, Effort(seconds=0))
    assert found.rates == densest and found.cut_short


def test_it_is_proven_for_each_biomodel_that_has_one(data):
    with (data / "biomodels.csv").open() as table:
        rows = [row for row in csv.DictReader(table) if row["weakly_reversible"] == "yes"]
    assert len(rows) == 21
    for row in rows:
        model = read_model(load(data / "biomodels" / row["file"]))
        found = find(model, "min-deficiency").realization
        assert found.proven_best, row["file"]
        low = 0 if row["deficiency_zero"] == "yes" else 1 + (row["deficiency_one_type"] == "none")
        assert min(found.network.deficiency, 2) == low, row["file"]
