"""Formulas for the steady states: processor time on BioModels and on a growing chain."""

import csv
import os
import sys
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from .processes import COMMAND, FLOOR, Row, run, side_by_side
from .steady_states import READING, _models, chain

ASKED = [*COMMAND, "steady-states", "--formulas", *READING]


def _solved(path: Path) -> tuple[str, float]:
    """What becomes of a model's formulas, and the processor time that they take once it is read."""
    from sbml_wrdef1.algebra.effort import Effort
    from sbml_wrdef1.analysis.steady_states.formulas.consequences import STEPS
    from sbml_wrdef1.analysis.steady_states.formulas.parametrize import parametrize
    from sbml_wrdef1.api.inputs import read
    from sbml_wrdef1.crn.dynamics_obstacles import dynamics_obstacles

    model = read(path, {"ignore_events": True}).reduced
    if dynamics_obstacles(model) or model.kinetics is None:
        return "an obstacle", 0.0
    start = time.process_time()
    found = parametrize(model.kinetics, Effort(STEPS))
    seconds = time.process_time() - start
    if found is None or found.is_empty:
        return "no positive state" if found else "no formulas", seconds
    if found.conditions:
        return "equations remain", seconds
    return "complete, with a subtraction" if found.positive else "complete", seconds


def formulas_growth(work: Path, repeats: int) -> Iterator[Row]:
    yield "species", "formulas", "their s", "floor s", "command s", "MB"
    convert = (
        "import antimony, sys; antimony.loadAntimonyFile(sys.argv[1]); "
        "print(antimony.getSBMLString())"
    )
    for size in 10, 100, 1_000:
        (work / "model.ant").write_text(chain(size) + "\n")
        run([sys.executable, "-c", convert, work / "model.ant"], model := work / "model.xml")
        floor, ours = side_by_side([[*FLOOR, model], [*ASKED, model]], work, 1)
        outcome, seconds = _solved(model)
        times = (f"{n:.2f}" for n in (seconds, floor.seconds, ours.seconds))
        yield f"{size:,}", outcome, *times, f"{ours.megabytes:.0f}"


def formulas_survey(work: Path, repeats: int) -> Iterator[Row]:
    """All BioModels, beside those that an independent program solves completely."""
    with Path(os.environ["SBML_WRDEF1_DATA"], "long-run.csv").open() as table:
        theirs = {row["file"] for row in csv.DictReader(table) if row["equations_left"] == "0"}
    results = {path.name: _solved(path) for path in _models(work)}
    yield "formulas", "models", "solved by the other program", "median s", "slowest s"
    for outcome, number in Counter(outcome for outcome, _ in results.values()).most_common():
        files = [file for file, result in results.items() if result[0] == outcome]
        seconds = [results[file][1] for file in files]
        times = f"{median(seconds):.3f}", f"{max(seconds):.1f}"
        yield outcome, number, len(theirs.intersection(files)), *times
