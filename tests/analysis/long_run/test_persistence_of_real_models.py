import csv
import os
from pathlib import Path

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.long_run.persistence.claims import with_persistence
from sbml_wrdef1.analysis.steady_states.count_and_capacity import analyze_steady_states
from sbml_wrdef1.api.inputs import read
from sbml_wrdef1.crn.long_run import LongRunAnalysis


def test_claims_agree_with_another_program_and_with_long_runs(data):
    with Path(os.environ["SBML_WRDEF1_DATA"], "long-run.csv").open() as table:
        rows = [row for row in csv.DictReader(table) if row["critical_siphons"]]
    sample = [row for row in rows if int(row["variables"]) <= 15][::7]
    agreeing = decided = 0
    for row in sample:
        model = read(data / "biomodels" / row["file"], {"ignore_events": True})
        states = analyze_steady_states(model, "brief", Effort(), capacity=False)
        found = with_persistence(LongRunAnalysis(model, states, "brief"), Effort()).persistence
        critical = found.siphons and min(30, len(found.siphons.critical))
        agreeing += critical == int(row["critical_siphons"])
        decided += found.persistent.answer is not None
        if row["fate"] == "oscillates" or (row["fate"] == "grows" and not states.left_out):
            assert not found.globally_stable.answer, row["file"]
        if found.persistent.answer:
            assert all(s.positive for s in states.search.proved if s.reached), row["file"]
    assert agreeing >= 0.9 * len(sample)
    assert decided >= 0.5 * len(sample)
