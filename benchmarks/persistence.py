"""Siphons, persistence and thresholds: what they add to `steady-states`, and what they settle.

The times are of the processor, within one process.
"""

import contextlib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from time import process_time
from typing import TYPE_CHECKING

from .processes import Row
from .steady_states import chain

if TYPE_CHECKING:
    from sbml_wrdef1.crn.long_run import LongRunAnalysis

CLAIMS = ("bounded", "persistent", "globally_stable")


def timed(source: Path) -> "tuple[LongRunAnalysis, float, float]":
    """The claims, the seconds of `steady-states` with reading, and those that the claims add."""
    from sbml_wrdef1.algebra.effort import Effort
    from sbml_wrdef1.analysis.long_run.persistence.claims import with_persistence
    from sbml_wrdef1.analysis.long_run.thresholds.question import with_thresholds
    from sbml_wrdef1.analysis.steady_states.count_and_capacity import analyze_steady_states
    from sbml_wrdef1.api.inputs import read
    from sbml_wrdef1.crn.long_run import LongRunAnalysis

    start, model = process_time(), read(source, {"ignore_events": True})
    states = analyze_steady_states(model, "thorough", Effort(seconds=60))
    middle, effort = process_time(), Effort(seconds=60)
    found = with_persistence(LongRunAnalysis(model, states, "thorough"), effort)
    found = with_thresholds(found, effort)
    return found, middle - start, process_time() - middle


def persistence_growth(work: Path, repeats: int) -> Iterator[Row]:
    yield "species", "steady states s", "claims s", "minimal siphons", "persistent"
    for species in 10, 100, 1_000:
        (model := work / "chain.txt").write_text(chain(species))
        runs = [timed(model) for _ in range(repeats)]
        found, times = runs[0][0], [median(run[k] for run in runs) for k in (1, 2)]
        siphons, claim = found.persistence.siphons, found.persistence.persistent
        listed = len(siphons.found) if siphons else 0
        yield len(found.states.variables), *(f"{t:.3f}" for t in times), listed, claim.answer


def persistence_survey(work: Path, repeats: int) -> Iterator[Row]:
    """For how many BioModels, without events, each claim is settled."""
    from sbml_wrdef1 import Error

    counts, shares = Counter[object](), []
    for path in sorted((work / "biomodels").iterdir()):
        with contextlib.suppress(Error):
            found, before, added = timed(path)
            shares += [added / before] * (not found.states.obstacles)
            counts["thresholds"] += bool(found.thresholds.found)
            for name in CLAIMS:
                claim = getattr(found.persistence, name)
                counts.update([(name, claim.answer), (name, "always" * claim.for_all_values)])
    yield "claim", "yes", "no", "of both, for all values"
    for name in CLAIMS:
        yield name, counts[name, True], counts[name, False], counts[name, "always"]
    yield "has a threshold", counts["thresholds"], "", ""
    yield "median time added", f"{median(shares):.0%}", "", ""
