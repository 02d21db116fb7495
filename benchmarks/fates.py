"""How often `long-run` finds the fate that long runs in RoadRunner show, and what that costs.

`python -m benchmarks.fates TASK FOLDER [EVERY]` prints each outcome as CSV. TASK is `fates` or
`periods`, and FOLDER has the unpacked BioModels. SBML_WRDEF1_DATA names the folder of the data.
"""

import csv
import os
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from .processes import Row, run

CLASSICS = (3, 5, 10, 21, 35, 42, 73)
SAME_PERIOD = 1e-3


def cases() -> list[dict[str, str]]:
    """Return the rows of the models that oscillate or grow, or that settle and are small."""
    with Path(os.environ["SBML_WRDEF1_DATA"], "long-run.csv").open() as lines:
        rows = [r | {"fate": r["fate"].removesuffix("-with-zeros")} for r in csv.DictReader(lines)]
    return [r for r in rows if r["fate"] and (r["variables"] or r["fate"] != "settles")]


def _outcomes(task: str, work: Path) -> list[list[str]]:
    """Do a task in a process of its own, since this one must stay small."""
    run([sys.executable, "-m", "benchmarks.fates", task, work], work / "fates.csv")
    with (work / "fates.csv").open() as lines:
        return list(csv.reader(lines))


def fate_survey(work: Path, repeats: int) -> Iterator[Row]:
    """An oscillation agrees if its period does, within 0.1%."""
    rows = _outcomes("fates", work)
    yield "in RoadRunner", "models", "agree", "not decided", "differ", "median s", "most s"
    for fate in ("oscillates", "settles", "grows"):
        _, _, outcomes, seconds = zip(*(row for row in rows if row[1] == fate), strict=True)
        counts = map(outcomes.count, ("agrees", "open", "differs"))
        yield fate, len(outcomes), *counts, median(map(float, seconds)), max(map(float, seconds))


def periods(work: Path, repeats: int) -> Iterator[Row]:
    """From the file to the period. RoadRunner doubles its time until two turns agree to 10⁻⁵."""
    yield "BioModel", "period", "s", "RoadRunner's period", "RoadRunner s"
    yield from _outcomes("periods", work)


def _fates(folder: Path, every: int) -> Iterator[Row]:
    from sbml_wrdef1.algebra.effort import Effort
    from sbml_wrdef1.analysis.long_run.orbits.question import with_orbits
    from sbml_wrdef1.analysis.steady_states.count_and_capacity import analyze_steady_states
    from sbml_wrdef1.api.inputs import read
    from sbml_wrdef1.crn.long_run import LongRunAnalysis

    for row in cases()[::every]:
        model = read(folder / row["file"], {"ignore_events": True})
        states = analyze_steady_states(model, "thorough", Effort(factor=0.03), capacity=False)
        start = time.process_time()
        fate = with_orbits(LongRunAnalysis(model, states, "thorough"), Effort()).orbits.fate
        agrees = fate.kind == row["fate"]
        if agrees and fate.period:
            agrees = abs(fate.period / float(row["period"]) - 1) < SAME_PERIOD
        outcome = "agrees" if agrees else "differs" if fate.kind else "open"
        yield row["file"], row["fate"], outcome, round(time.process_time() - start, 2)


def _periods(folder: Path, every: int) -> Iterator[Row]:
    from sbml_wrdef1.algebra.effort import Effort
    from sbml_wrdef1.analysis.long_run.orbits.fate import cycle_from
    from sbml_wrdef1.api.inputs import read

    for number in CLASSICS[::every]:
        path, start = folder / f"BIOMD{number:010}.xml", time.process_time()
        cycle = cycle_from(read(path, {"ignore_events": True}), Effort())
        assert cycle
        middle = time.process_time()
        theirs = _period_in_roadrunner(path)
        seconds = f"{middle - start:.2f}", f"{time.process_time() - middle:.2f}"
        yield number, f"{cycle.period:.6g}", seconds[0], f"{theirs:.6g}", seconds[1]


def _period_in_roadrunner(path: Path) -> float:
    import numpy as np
    import roadrunner

    runner, end = roadrunner.RoadRunner(str(path)), 1.0
    runner.integrator.relative_tolerance = 1e-8
    while True:
        course = np.array(runner.simulate(end / 2 if end > 1 else 0, end, 20_000))
        times, amounts = course[:, 0], course[:, 1:]
        x = amounts[:, (np.ptp(amounts, axis=0) / (abs(amounts).max(axis=0) + 1e-300)).argmax()]
        x = x - (x.min() + x.max()) / 2
        ups = np.flatnonzero((x[:-1] < 0) & (x[1:] >= 0))
        turns = np.diff(times[ups] + (times[1] - times[0]) * x[ups] / (x[ups] - x[ups + 1]))
        if len(turns) > 1 and abs(turns[-1] / turns[0] - 1) < 1e-5:
            return float(turns[-1])
        end *= 2


def main(task: str, work: str, every: str = "1") -> None:
    table = csv.writer(sys.stdout, lineterminator="\n")
    for row in {"fates": _fates, "periods": _periods}[task](Path(work, "biomodels"), int(every)):
        table.writerow(row)
        sys.stdout.flush()


if __name__ == "__main__":
    main(*sys.argv[1:])
