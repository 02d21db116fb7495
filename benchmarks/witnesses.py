"""How many witnesses are found, how good they are, and what the whole command costs.

`python -m benchmarks.witnesses [SET ...]` prints the outcome for each model, as CSV.
SBML_WRDEF1_DATA names the folder of the data.
"""

import argparse
import csv
import os
import sys
import tarfile
import time
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, NamedTuple

from .processes import COMMAND, FLOOR, Row, run, side_by_side

if TYPE_CHECKING:
    from sbml_wrdef1.crn.witness import Witness

SETS = ("networks", "known", "open")
LONG_STEPS = 6_000_000
"""About six seconds of --witness. Unlike seconds, steps give the same counts on every machine."""


class Outcome(NamedTuple):
    capacity: str | None
    by_default: bool
    """Whether `steady-states` gives that answer without --witness."""
    states: int
    stable: int
    changes: int
    """How many of the model's own values the witness changes."""
    digits: int
    """The most significant digits of any value of the witness."""
    seconds: float
    """Of the processor, for both searches."""


def cases(name: str, work: Path) -> list[str]:
    """The networks that admit several states, or the BioModels with a known or an open answer."""
    table = "small-networks.csv" if name == "networks" else "steady-states.csv"
    with Path(os.environ["SBML_WRDEF1_DATA"], table).open() as lines:
        rows = list(csv.DictReader(lines))
    if name == "networks":
        return [row["reactions"] for row in rows if row["several"] == "yes"]
    if name == "open":
        rows = [r for r in rows if not r["capacity"] and r["form"] in ("polynomial", "rational")]
    else:
        rows = [r for r in rows if r["capacity"] == "several" and int(r["at_least"] or 0) < 2]
    return [str(work / "biomodels" / row["file"]) for row in rows]


def outcome(source: str) -> Outcome:
    """What `steady-states --ignore-events` answers, and then the longer search of --witness."""
    from sbml_wrdef1.algebra.effort import Effort
    from sbml_wrdef1.analysis.steady_states.count_and_capacity import analyze_steady_states
    from sbml_wrdef1.analysis.steady_states.witness.search import FEW_CHANGES, find_witness
    from sbml_wrdef1.api.inputs import read

    start = time.process_time()
    found = analyze_steady_states(read(source, {"ignore_events": True}), "thorough", Effort())
    answer, witness = found.capacity.answer, found.capacity.witness
    is_good = witness and _stable(witness) > 1 and len(witness.before) <= FEW_CHANGES
    # Of a network without rates the data ask only whether it has a witness.
    is_good = is_good or (witness and found.is_generic)
    if answer in (None, "several") and not is_good and not found.obstacles:
        witness = find_witness(
            found.model,
            Effort(LONG_STEPS),
            directions=found.uniqueness.directions,
            states=found.positive_states,
        )
    seconds = round(time.process_time() - start, 2)
    if not witness:
        return Outcome(answer, answer is not None, 0, 0, 0, 0, seconds)
    digits = [
        len(Decimal(f"{float(n):.15g}").normalize().as_tuple().digits)
        for n in witness.values.values()
    ]
    return Outcome(
        "several",
        answer is not None,
        len(witness.states),
        _stable(witness),
        len(witness.before),
        max(digits, default=0),
        seconds,
    )


def _stable(witness: "Witness") -> int:
    return sum(state.stable is True for state in witness.states)


def witness_counts(work: Path, repeats: int) -> Iterator[Row]:
    yield (
        *("", "models", "witness", "by default", "two stable", "median changes"),
        *("median digits", "none or at most one", "not decided"),
    )
    for name in SETS:
        # In a process of its own, since this one must stay small.
        run([sys.executable, "-m", "benchmarks.witnesses", name], work / "witnesses.csv")
        with (work / "witnesses.csv").open() as lines:
            rows = list(csv.DictReader(lines))
        several = [row for row in rows if row["capacity"] == "several"]
        yield (
            name,
            len(rows),
            len(several),
            sum(row["by_default"] == "True" for row in several),
            sum(int(row["stable"]) > 1 for row in several),
            "" if name == "networks" else median([int(row["changes"]) for row in several] or [0]),
            median([int(row["digits"]) for row in several] or [0]),
            sum(row["capacity"] in ("none", "at-most-one") for row in rows),
            sum(not row["capacity"] for row in rows),
        )


def witness_command(work: Path, repeats: int) -> Iterator[Row]:
    """`steady-states --witness`, once on every fourth of the BioModels with a known witness.

    A run that writes no witness stops the benchmark.
    """
    costs = []
    for model in cases("known", work)[::4]:
        ours = [*COMMAND, "steady-states", model, "--ignore-events", "--witness", work / "out.xml"]
        costs.append(side_by_side([[*FLOOR, model], ours], work, 1))
    yield "models", "median floor s", "median s", "median × floor", "most s", "most MB"
    yield (
        len(costs),
        f"{median(floor.seconds for floor, _ in costs):.2f}",
        f"{median(ours.seconds for _, ours in costs):.2f}",
        f"{median(ours.seconds / floor.seconds for floor, ours in costs):.1f}",
        f"{max(ours.seconds for _, ours in costs):.1f}",
        f"{max(ours.megabytes for _, ours in costs):.0f}",
    )


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.witnesses", description=__doc__)
    parser.add_argument("sets", nargs="*", metavar="SET", help=", ".join(SETS))
    parser.add_argument("--every", type=int, default=1, help="take only every n-th model")
    arguments = parser.parse_args()
    if unknown := set(arguments.sets) - set(SETS):
        parser.error(f"no such set: {', '.join(unknown)}")
    if not (data := os.environ.get("SBML_WRDEF1_DATA")):
        parser.error("SBML_WRDEF1_DATA is not set")
    table = csv.writer(sys.stdout, lineterminator="\n")
    table.writerow(["set", "model", *Outcome._fields])
    with TemporaryDirectory() as folder:
        with tarfile.open(Path(data, "biomodels.tar.xz"), "r|xz") as archive:
            archive.extractall(folder, filter="data")
        for name in arguments.sets or SETS:
            for source in cases(name, Path(folder))[:: arguments.every]:
                table.writerow([name, Path(source).name, *outcome(source)])
                sys.stdout.flush()


if __name__ == "__main__":
    main()
