"""Whole processes, side by side with the floor: libSBML reading the same file."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

Row = Sequence[object]

COMMAND = [sys.executable, "-m", "sbml_wrdef1"]
FLOOR = [sys.executable, "-c", "import libsbml, sys\nfor f in sys.argv[1:]: libsbml.readSBML(f)"]
HEADER = ("", "floor s", "analyze s", "× floor", "floor MB", "MB", "× floor", "realize s")
LARGE = {"binding": 10_000, "zero": 10_000, "states": 3_000}


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def run(command: Sequence[object], output: Path, expected: int = 0) -> Cost:
    """Wall time, and the peak memory of the largest process.

    A child's peak starts at its parent's size, so this process must stay small.
    """
    with output.open("wb") as stdout:
        start = time.perf_counter()
        child = subprocess.Popen(list(map(str, command)), stdout=stdout, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
    if os.waitstatus_to_exitcode(status) != expected:
        raise SystemExit(f"Failed: {command}")
    return Cost(seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))


def side_by_side(
    commands: Sequence[Sequence[object]], work: Path, repeats: int, last_status: int = 0
) -> list[Cost]:
    """The median cost of each command, taking them in turns."""
    turns = list(enumerate(zip(commands, [0] * (len(commands) - 1) + [last_status], strict=True)))
    rounds = [
        [run(c, work / f"{i}.out", status) for i, (c, status) in turns] for _ in range(repeats)
    ]
    return [Cost(*map(median, zip(*costs, strict=True))) for costs in zip(*rounds, strict=True)]


def against_the_floor(
    name: str, model: Path, kind: str | None, work: Path, repeats: int, *, no: bool = False
) -> Row:
    """`realize` is timed too if a `kind` is given. With `no`, it must find that there is none."""
    commands = [[*FLOOR, model], [*COMMAND, "analyze", "--json", model]]
    if kind:
        commands.append([*COMMAND, "realize", model, "--as", kind, "-o", work / "out.xml"])
    floor, ours, *realize = side_by_side(commands, work, repeats, last_status=int(no))
    _expect(work / "1.out", None if no else kind)
    return (
        name,
        f"{floor.seconds:.2f}",
        f"{ours.seconds:.2f}",
        f"{ours.seconds / floor.seconds:.1f}",
        f"{floor.megabytes:.0f}",
        f"{ours.megabytes:.0f}",
        f"{ours.megabytes / floor.megabytes:.1f}",
        f"{realize[0].seconds:.2f} ({realize[0].megabytes:.0f} MB)" if realize else "",
    )


def _expect(report: Path, kind: str | None) -> None:
    """A time counts only with the right answer."""
    with report.open() as lines:
        found = [
            json.loads(line.split(":")[1].strip(" ,\n")) for line in lines if '"exists"' in line
        ]
    if (found[0] is True, found[1] is True) != (
        kind == "deficiency-zero",
        kind == "deficiency-one",
    ):
        raise SystemExit(f"Expected {kind or 'no realization'}, but the verdicts are {found}.")


def generated(family: str, size: int, variant: str, work: Path) -> Path:
    path = work / f"{family}-{size}-{variant}.xml"
    if not path.exists():
        run(
            [sys.executable, "-m", "benchmarks.generators", family, size, variant, path],
            work / "log",
        )
    return path


def synthetic(work: Path, repeats: int) -> Iterator[Row]:
    yield HEADER
    edelstein = Path(__file__).parents[1] / "models" / "edelstein.xml"
    yield against_the_floor("Edelstein", edelstein, "deficiency-one", work, 3 * repeats)
    for family, size in LARGE.items():
        kind = "deficiency-zero" if family == "zero" else "deficiency-one"
        for variant in "planted", "disturbed":
            model = generated(family, size, variant, work)
            name = f"{family}, {size:,}, {variant}"
            yield against_the_floor(name, model, kind, work, repeats, no=variant == "disturbed")


def growth(work: Path, repeats: int) -> Iterator[Row]:
    yield "", "1,000: s", "10,000: s", "× time", "1,000: MB", "10,000: MB", "× memory"
    for family in "binding", "zero":
        models = [generated(family, size, "planted", work) for size in (1_000, 10_000)]
        small, large = side_by_side(
            [[*COMMAND, "analyze", "--json", m] for m in models], work, repeats
        )
        times, sizes = zip(small, large, strict=True)
        yield (
            family,
            *(f"{n:.2f}" for n in times),
            f"{large.seconds / small.seconds:.1f}",
            *(f"{n:.0f}" for n in sizes),
            f"{large.megabytes / small.megabytes:.1f}",
        )


def biomodels(work: Path, repeats: int) -> Iterator[Row]:
    """Those with deficiency one, those with the most monomials, and the largest files."""
    yield HEADER
    folder = work / "biomodels"
    largest = sorted(folder.iterdir(), key=lambda path: path.stat().st_size)[-3:]
    for number in 38, 614, 922, 595, 574, *(int(path.stem[5:]) for path in reversed(largest)):
        kind = "deficiency-one" if number in (38, 614, 922) else None
        model = folder / f"BIOMD{number:010}.xml"
        yield against_the_floor(f"BioModels {number}", model, kind, work, repeats)


def scan(work: Path, repeats: int) -> Iterator[Row]:
    yield "files", "floor s", "scan s", "× floor", "largest process MB"
    files = sorted((work / "biomodels").iterdir())
    command = [*COMMAND, "scan", work / "biomodels", "--jobs", 2, "-o", work / "scan.csv"]
    floor, ours = side_by_side([[*FLOOR, *files], command], work, repeats)
    ratio = ours.seconds / floor.seconds
    yield (
        len(files),
        f"{floor.seconds:.1f}",
        f"{ours.seconds:.1f}",
        f"{ratio:.1f}",
        f"{ours.megabytes:.0f}",
    )
