"""Bifurcation diagrams as whole processes: against the floor, AUTO-07p and rrplugins."""

import json
import os
import re
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

from .auto import LIBRARY, MODELS, typed
from .processes import COMMAND, FLOOR, Row, run, side_by_side

_TO_SBML = (
    "import antimony, sys; antimony.loadAntimonyFile(sys.argv[1]); print(antimony.getSBMLString())"
)
_RRPLUGINS = """
import json, os, sys, rrplugins
path, id, low, high = sys.argv[1:]
os.chdir(os.path.dirname(path))  # AUTO leaves its files here.
labels = []
for direction in "Positive", "Negative":
    auto = rrplugins.Plugin("tel_auto2000")
    step = (float(high) - float(low)) / 100
    settings = {"SBML": open(path).read(), "PrincipalContinuationParameter": id, "NMX": 3000}
    settings |= {"ScanDirection": direction, "RL0": float(low), "RL1": float(high)}
    for name, value in (settings | {"DS": step / 10, "DSMAX": step, "DSMIN": step / 1e5}).items():
        auto.setProperty(name, value)
    auto.execute()
    labels += auto.BifurcationLabels
print(json.dumps(labels))
"""
"""It runs in the Python that RRPLUGINS_PYTHON names, since rrplugins pins its own RoadRunner."""
_KEYS = ("folds", "hopf_points", "cycle_folds", "period_doublings")


def diagram(work: Path, repeats: int) -> Iterator[Row]:
    yield "", "floor s", "s", "× floor", "with `--plot`", "MB"
    asked = {
        "26, `--vary M`": (26, "--vary", "M"),
        "10, `--vary J0.V1 --cycles`": (10, "--vary", "J0.V1", "--cycles"),
        "27, `--vary MAPKK --vary MKP3`": (27, "--vary", "MAPKK", "--vary", "MKP3"),
    }
    for name, (number, *options) in asked.items():
        model = work / "biomodels" / f"BIOMD{number:010}.xml"
        command = [*COMMAND, "steady-states", model, *options]
        commands = [[*FLOOR, model], command, [*command, "--plot", work / "out.svg"]]
        floor, ours, drawn = side_by_side(commands, work, repeats)
        ratios = (f"{cost.seconds / floor.seconds:.1f}" for cost in (ours, drawn))
        times = f"{floor.seconds:.2f}", f"{ours.seconds:.2f}"
        yield f"BioModels {name}", *times, *ratios, f"{drawn.megabytes:.0f}"


def diagram_tools(work: Path, repeats: int) -> Iterator[Row]:
    """From the file to the result. The other tools are given a start, and follow its branch only.

    A cell has the seconds, and the numbers of folds, Hopf points, folds of cycles and doublings.
    """
    yield "", "floor s", "branches", "ours", "rrplugins", "ours, cycles", "AUTO-07p, cycles"
    has_auto = LIBRARY.exists() and shutil.which("gfortran")
    for path in sorted(MODELS.glob("*.txt")):
        run([sys.executable, "-c", _TO_SBML, path], model := work / "model.xml")
        id, (low, high) = next(iter(typed(path).ranges.items()))
        ours = [*COMMAND, "steady-states", "--json", "--no-capacity", model]
        ours += ["--vary", f"{id}={low}:{high}"]
        auto = [sys.executable, "-m", "benchmarks.auto", path, "--cycles"]
        commands = [[*FLOOR, model], ours, [*ours, "--cycles"], *[auto] * bool(has_auto)]
        floor, *costs = side_by_side(commands, work, repeats)
        found = [json.loads((work / f"{i}.out").read_text()) for i in range(1, len(commands))]
        found = [one.get("diagram", one) for one in found]
        cells = [
            f"{cost.seconds:.2f}: " + " ".join(str(len(one.get(key) or ())) for key in _KEYS)
            for cost, one in zip(costs, found, strict=True)
        ]
        # rrplugins takes only species of reactions for variables.
        (reactions := work / "model.ant").write_text(
            re.sub(r"(?m)^(\w+)' =", r"-> \1;", path.read_text())
        )
        run([sys.executable, "-c", _TO_SBML, reactions], model)
        plugin = _rrplugins([model.resolve(), id, low, high], work)
        yield (
            path.stem,
            f"{floor.seconds:.2f}",
            len(found[0]["branches"]),
            cells[0],
            plugin,
            *[*cells, ""][1:3],
        )


def _rrplugins(arguments: list[object], work: Path) -> str:
    if not (python := os.environ.get("RRPLUGINS_PYTHON")):
        return ""
    try:
        cost = run(["timeout", 60, python, "-c", _RRPLUGINS, *arguments], work / "plugin.out")
    except SystemExit:
        return "fails"
    labels = json.loads((work / "plugin.out").read_text().splitlines()[-1])
    return f"{cost.seconds:.2f}: {labels.count('LP')} {labels.count('HB')}"
