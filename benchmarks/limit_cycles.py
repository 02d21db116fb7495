"""How often `long-run` rules a limit cycle out, or finds one, where another program has.

`python -m benchmarks.limit_cycles SET FOLDER [EVERY]` prints each outcome as CSV. FOLDER has the
unpacked BioModels.
SBML_WRDEF1_DATA names the folder of the data.
"""

import csv
import os
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from .processes import Row, run

SETS = ("criterion", "spirals", "networks-with", "networks-without")


def cases(name: str, work: Path) -> list[str]:
    """Return the BioModels with a criterion or a spiral, or the networks with or without one."""
    table = "hopf-networks.csv" if name.startswith("networks") else "long-run.csv"
    with Path(os.environ["SBML_WRDEF1_DATA"], table).open() as lines:
        rows = list(csv.DictReader(lines))
    if name.startswith("networks"):
        return [r["reactions"] for r in rows if (r["hopf"] == "yes") == (name == "networks-with")]
    if name == "criterion":
        rows = [r for r in rows if r["criterion"] and r["critical_siphons"] == "0"]
    else:
        rows = [r for r in rows if r["hopf"] and not r["criterion"] and r["fate"] == "settles"]
    return [str(work / "biomodels" / row["file"]) for row in rows]


def limit_cycle_survey(work: Path, repeats: int) -> Iterator[Row]:
    yield "", "models", "ruled out", "Hopf point", "witness", "median changes", "median s", "most s"
    for name in SETS:
        # In a process of its own, since this one must stay small.
        run([sys.executable, "-m", "benchmarks.limit_cycles", name, work], work / "cycles.csv")
        with (work / "cycles.csv").open() as lines:
            _, answers, points, changes, seconds = zip(*csv.reader(lines), strict=True)
        counts = [int(n) for n in changes if n]
        yield (
            *(name, len(answers), answers.count("ruled-out"), points.count("True"), len(counts)),
            *(median(counts or [0]), median(map(float, seconds)), max(map(float, seconds))),
        )


def main(name: str, work: str, every: str = "1") -> None:
    from sbml_wrdef1 import long_run

    table = csv.writer(sys.stdout, lineterminator="\n")
    for source in cases(name, Path(work))[:: int(every)]:
        start = time.process_time()
        found = long_run(source, ignore_events=True).limit_cycle
        changes = found.witness and len(found.witness.before)
        seconds = round(time.process_time() - start, 2)
        table.writerow([Path(source).name, found.answer, bool(found.hopf_point), changes, seconds])
        sys.stdout.flush()


if __name__ == "__main__":
    main(*sys.argv[1:])
