"""Steady states: whole processes against the floor, growth with size, and beside the simulators."""

import csv
import json
import os
import resource
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median

from .processes import COMMAND, FLOOR, Row, run, side_by_side

SAMPLE = 20
"""Whole processes are timed on one BioModel in so many."""

READING = ["--ignore-events"]


def _models(work: Path) -> list[Path]:
    """The BioModels that are SBML."""
    with Path(os.environ["SBML_WRDEF1_DATA"], "biomodels.csv").open() as table:
        names = [row["file"] for row in csv.DictReader(table) if row["status"] != "not-sbml"]
    return [work / "biomodels" / name for name in sorted(names)]


def commands(work: Path, repeats: int) -> Iterator[Row]:
    """The median over a sample of BioModels, each run once."""
    yield "", "models", "median s", "median × floor", "slowest s", "median MB"
    asked = {
        "floor": FLOOR,
        "`analyze --no-steady-states`": [*COMMAND, "analyze", *READING, "--no-steady-states"],
        "`analyze`": [*COMMAND, "analyze", *READING],
        "`steady-states`": [*COMMAND, "steady-states", *READING],
        "`steady-states --formulas`": [*COMMAND, "steady-states", *READING, "--formulas"],
        "`long-run`": [*COMMAND, "long-run", *READING],
    }
    models = _models(work)[::SAMPLE]
    costs = [side_by_side([[*c, model] for c in asked.values()], work, 1) for model in models]
    for i, name in enumerate(asked):
        seconds = [cost[i].seconds for cost in costs]
        ratio = median(cost[i].seconds / cost[0].seconds for cost in costs)
        megabytes = median(cost[i].megabytes for cost in costs)
        figures = f"{median(seconds):.2f}", f"{ratio:.1f}", f"{max(seconds):.1f}"
        yield name, len(models), *figures, f"{megabytes:.0f}"


def _scan(work: Path, question: str = "steady-states") -> list[object]:
    options = [f"--{question}", *READING, "--jobs", 2, "-o", work / f"{question}.csv"]
    return [*COMMAND, "scan", work / "biomodels", *options]


def _scan_cost(work: Path, repeats: int, command: list[object]) -> Row:
    files = sorted((work / "biomodels").iterdir())
    (floor,) = side_by_side([[*FLOOR, *files]], work, repeats)
    ours = run(command, work / "log")
    times = floor.seconds, ours.seconds, ours.seconds / floor.seconds
    return len(files), *(f"{n:.1f}" for n in times), f"{ours.megabytes:.0f}"


def steady_scan(work: Path, repeats: int) -> Iterator[Row]:
    yield "files", "floor s", "`scan --steady-states` s", "× floor", "largest process MB"
    yield _scan_cost(work, repeats, _scan(work))


def long_run_scan(work: Path, repeats: int) -> Iterator[Row]:
    yield "files", "floor s", "`scan --long-run` s", "× floor", "largest process MB"
    yield _scan_cost(work, repeats, _scan(work, "long-run"))


def _by_file(table: Path) -> dict[str, dict[str, str]]:
    with table.open(encoding="utf-8-sig") as lines:
        return {row["file"]: row for row in csv.DictReader(lines)}


def _bounds(row: dict[str, str]) -> tuple[int, float]:
    return int(row["at_least"] or 0), float(row["at_most"] or "inf")


def steady_survey(work: Path, repeats: int) -> Iterator[Row]:
    """What the scan settles, beside the table of an independent program."""
    if not (work / "steady-states.csv").exists():
        run(_scan(work), work / "log")
    ours = _by_file(work / "steady-states.csv")
    theirs = _by_file(Path(os.environ["SBML_WRDEF1_DATA"], "steady-states.csv"))
    yield (
        *("rates", "program", "models", "never a state", "never two", "a state now"),
        *("several now", "counted", "above the other's bound"),
    )
    for forms in ("polynomial", "rational"), ("sum-changes-sign", "non-polynomial"):
        files = [file for file, row in theirs.items() if row["form"] in forms]
        for name, table, other in ("sbml-wrdef1", ours, theirs), ("other", theirs, ours):
            capacities = Counter(table[file]["capacity"] for file in files)
            bounds = {file: _bounds(table[file]) for file in files}
            beyond = [int(f[5:-4]) for f in files if bounds[f][0] > _bounds(other[f])[1]]
            yield (
                *(", ".join(forms), name, len(files)),
                *(capacities["none"], capacities["at-most-one"]),
                *(sum(least >= n for least, _ in bounds.values()) for n in (1, 2)),
                sum(least == most for least, most in bounds.values()),
                ", ".join(map(str, beyond)),
            )


def _cycle(low: str, high: str, kinase: str, phosphatase: str, number: int) -> list[str]:
    """Phosphorylation and its reverse, each through a complex with its enzyme."""
    lines = []
    for i, (start, end, enzyme) in enumerate([(low, high, kinase), (high, low, phosphatase)]):
        bound, k = f"C{number}_{i}", f"k{number}_{i}"
        lines += [
            f"{start} + {enzyme} -> {bound}; {k}a*{start}*{enzyme} - {k}d*{bound}",
            f"{bound} => {end} + {enzyme}; {k}c*{bound}",
            f"{k}a = {1 + number % 3}; {k}d = {1 + i}; {k}c = {2 + i}; {bound} = 0",
        ]
    return lines


def chain(species: int) -> str:
    """One substrate with many sites, in order, under one kinase and one phosphatase."""
    lines = ["S0 = 10; E = 1; F = 1"]
    for i in range(round(species / 3) - 1):
        lines += [*_cycle(f"S{i}", f"S{i + 1}", "E", "F", i), f"S{i + 1} = 0"]
    return "\n".join(lines)


def cascade(species: int) -> str:
    """Cycles of one site, each the kinase of the next, with a phosphatase of its own."""
    lines = ["P0 = 1"]
    for i in range(1, species // 5 + 1):
        lines += _cycle(f"S{i}", f"P{i}", f"P{i - 1}", f"F{i}", i)
        lines.append(f"S{i} = 10; P{i} = 0; F{i} = 1")
    return "\n".join(lines)


def as_sbml(text: str, work: Path) -> Path:
    """Convert Antimony text in another process, so that this one stays small."""
    convert = (
        "import antimony, sys; antimony.loadAntimonyFile(sys.argv[1]); "
        "print(antimony.getSBMLString())"
    )
    (work / "model.ant").write_text(text + "\n")
    run([sys.executable, "-c", convert, work / "model.ant"], model := work / "model.xml")
    return model


def steady_growth(work: Path, repeats: int) -> Iterator[Row]:
    yield "", "species", "floor s", "s", "MB", "at least", "at most", "capacity"
    for family in chain, cascade:
        for size in 10, 100, 1_000:
            model = as_sbml(family(size), work)
            command = [*COMMAND, "steady-states", "--json", model]
            floor, ours = side_by_side([[*FLOOR, model], command], work, 1)
            found = json.loads((work / "1.out").read_text())
            answers = found["count"]["at_least"], found["count"]["at_most"]
            yield (
                family.__name__,
                f"{len(found['variables']):,}",
                *(f"{floor.seconds:.2f}", f"{ours.seconds:.2f}", f"{ours.megabytes:.0f}"),
                *("" if answer is None else answer for answer in answers),
                found["capacity"]["answer"] or "",
            )


def _ours(path: Path) -> bool:
    from sbml_wrdef1 import steady_states

    found = steady_states(path, ignore_events=True)
    return bool(found.states) or found.count.at_most == 0


def _roadrunner(path: Path) -> bool:
    import roadrunner

    roadrunner.Logger.disableLogging()
    runner = roadrunner.RoadRunner(_without_events(path))
    runner.conservedMoietyAnalysis = True
    runner.steadyStateSolver.allow_presimulation = True
    return runner.steadyState() < 1e-6


def _copasi(path: Path) -> bool:
    import basico

    basico.load_model_from_string(_without_events(path))
    return basico.run_steadystate() in (1, 2, 3)  # Found, an equilibrium, or with negative values.


def _without_events(path: Path) -> str:
    from lxml import etree

    root = etree.parse(path, etree.XMLParser(huge_tree=True)).getroot()
    for events in root.findall("{*}model/{*}listOfEvents"):
        events.getparent().remove(events)
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True).decode()


def _timed(task: Callable[[Path], bool], path: Path) -> tuple[bool, float, float]:
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    os.dup2(1, 2)
    start = time.perf_counter()
    try:
        answered = task(path)
    except Exception:
        answered = False
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return (
        answered,
        time.perf_counter() - start,
        peak / (2**20 if sys.platform == "darwin" else 2**10),
    )


def simulators(work: Path, repeats: int) -> Iterator[Row]:
    """Loading and solving every BioModel, in two processes that stay alive, 30 s each at most."""
    from pebble import ProcessPool

    yield "", "models", "answered", "median s", "slowest s", "peak MB", "crashed or over 30 s"
    models = _models(work)
    tasks = {"sbml-wrdef1": _ours, "RoadRunner": _roadrunner, "COPASI": _copasi}
    for name, task in tasks.items():
        with ProcessPool(2, max_tasks=100) as pool:
            futures = [pool.schedule(_timed, (task, path), timeout=30) for path in models]
            done = [future.result() for future in futures if not future.exception()]
        answered, seconds, megabytes = zip(*done, strict=True)
        figures = f"{median(seconds):.2f}", f"{max(seconds):.1f}", f"{max(megabytes):.0f}"
        yield name, len(models), sum(answered), *figures, len(models) - len(done)
