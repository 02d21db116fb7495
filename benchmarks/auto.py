"""AUTO-07p on the typed models that the tests of diagrams have. It needs gfortran.

`python -m benchmarks.auto MODEL` prints as JSON what AUTO finds, from the file on.
"""

import json
import math
import os
import re
import subprocess
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

MODELS = Path(__file__).parents[1] / "tests" / "analysis" / "bifurcations" / "models"
LIBRARY = Path(os.environ.get("AUTO_DIR", "/usr/lib/auto-07p"), "lib")

_FOLD, _HOPF, _USER, _CYCLE_FOLD, _DOUBLING, _BOGDANOV_TAKENS, _CUSP = 2, 3, -4, 5, 7, -1, -2
_SETTINGS = {"NCOL": 4, "IAD": 3, "ISP": 2, "ILP": 1, "NPR": 9999, "MXBF": 0, "IID": 0, "JAC": 0}
_SETTINGS |= {"ITMX": 20, "ITNW": 9, "NWTN": 5, "IADS": 1, "IPLT": 0, "NBC": 0, "NINT": 0}
_TOLERANCES = {"EPSL": 1e-7, "EPSU": 1e-7, "EPSS": 1e-5, "DSMIN": 1e-6}
_EXACT = {"EPSL": 1e-9, "EPSU": 1e-9, "EPSS": 1e-7}
"""The tolerances for steady states. With cycles, the differenced Jacobian does not allow them."""
_LONGEST_PERIOD = 40
"""Cycles are followed up to this multiple of the period at their Hopf point."""

_PROGRAM = """subroutine func(ndim, u, icp, par, ijac, f, dfdu, dfdp)
implicit double precision (a-z)
integer ndim, icp(*), ijac
double precision u(*), par(*), f(*), dfdu(*), dfdp(*)
{rates}
end
subroutine stpnt(ndim, u, par, t)
double precision u(*), par(*), t
{start}
end
"""


class Typed(NamedTuple):
    """A model of rate rules, whose first line ends in the ranges to vary."""

    rates: dict[str, str]
    values: dict[str, float]
    ranges: dict[str, tuple[float, float]]


class Row(NamedTuple):
    """A line of AUTO's table: the first parameter, a norm, the state or its maxima, and more."""

    kind: int
    label: int
    numbers: list[float]


def typed(path: Path) -> Typed:
    comment, *equations, values = path.read_text().splitlines()
    ranges = (re.split("[=:]", text) for text in comment.split("Vary ")[1].split())
    return Typed(
        dict(line.split("' = ") for line in equations),
        {id: float(x) for id, x in (pair.split(" = ") for pair in values.split("; "))},
        {id: (float(low), float(high)) for id, low, high in ranges},
    )


def _compile(model: Typed, folder: Path) -> None:
    """Write and build the Fortran program. AUTO corrects the start, which must be near a state."""
    places = {x: f"u({i})" for i, x in enumerate(model.rates, 1)}
    places |= {id: f"par({i})" for i, id in enumerate(model.ranges, 1)}

    def fortran(formula: str) -> str:
        formula = re.sub(r"(?<![\w^.])(\d+\.?\d*)", r"\1d0", formula).replace("^", "**")
        return re.sub(r"\b[A-Za-z]\w*", lambda word: places.get(word[0], word[0]), formula)

    text = _PROGRAM.format(
        rates="\n".join(f"f({i}) = {fortran(f)}" for i, f in enumerate(model.rates.values(), 1)),
        start="\n".join(fortran(f"{id} = {model.values[id]:.15f}") for id in places),
    )
    unused = "".join(f"subroutine {name}\nend\n" for name in ("bcnd", "icnd", "fopt", "pvls"))
    (folder / "model.f90").write_text(text + unused)
    command = ["gfortran", "-O", "-fopenmp", "-ffree-line-length-none", "model.f90"]
    subprocess.run([*command, *LIBRARY.glob("*.o"), "-o", "model"], cwd=folder, check=True)


def _run(
    model: Typed, folder: Path, start: tuple[str, int] = ("", 0), **given: Any
) -> tuple[list[Row], str]:
    """Run from a labelled solution of an earlier run. Return the rows and the solutions."""
    low, high = next(iter(model.ranges.values()))
    settings = {"NDIM": len(model.rates), "IRS": start[1], "RL0": low, "RL1": high}
    settings |= _SETTINGS | _TOLERANCES | given
    (folder / "fort.2").write_text("".join(f"{key} = {x}\n" for key, x in settings.items()))
    (folder / "fort.3").write_text(start[0])
    subprocess.run(["./model"], cwd=folder, check=True, capture_output=True)
    lines = (line.split() for line in (folder / "fort.7").read_text().splitlines())
    rows = [
        Row(int(math.fmod(int(kind), 10)), int(label), [*map(float, numbers)])
        for _, _, kind, label, *numbers in (line for line in lines if line[0] != "0")
    ]
    return rows, (folder / "fort.8").read_text()


def _distinct(rows: list[list[float]]) -> list[list[float]]:
    """Return each row once, although AUTO goes round a closed branch again and again."""
    kept: list[list[float]] = []
    for row in sorted(rows):
        if not any(math.dist(row, other) < 1e-5 * math.hypot(*row) for other in kept):
            kept.append(row)
    return kept


def special_points(model: Typed, *, cycles: bool, plane: bool) -> dict[str, Any]:
    """Return the special points of the branch through the start, and of what begins on it."""
    (low, high), *second = model.ranges.values()
    step = max(1, high - low, *(abs(model.values[x]) for x in model.rates)) / 100
    samples = [low + (high - low) * (i + 0.37) / 8 for i in range(8)]
    found: dict[str, list[list[float]]] = {"folds": [], "hopf_points": []}
    with TemporaryDirectory() as name:
        _compile(model, folder := Path(name))
        starts = []
        for sign in (1, -1):
            rows, solutions = _run(
                model,
                folder,
                IPS=1,
                ICP=[1],
                ISW=1,
                DS=sign * step / 10,
                DSMAX=step / 4,
                NMX=3000,
                **_EXACT,
            )
            for key, kind in (("folds", _FOLD), ("hopf_points", _HOPF)):
                for row in (row for row in rows if row.kind == kind):
                    if len(_distinct([*found[key], row.numbers[:1]])) > len(found[key]):
                        found[key].append(row.numbers[:1])
                        starts.append((kind, (solutions, row.label)))
        for kind, start in starts:
            if kind == _HOPF and cycles:
                options = {
                    "IPS": 2,
                    "ICP": [1, 11],
                    "ISW": 1,
                    "NTST": 100,
                    "DS": step / 10,
                    "DSMAX": 2 * step,
                }
                rows, _ = _run(model, folder, start, NMX=600, UZR={1: samples}, **options)
                _add_cycles(found, rows)
            for sign in (1, -1) if kind == _FOLD and plane and second else ():
                options = {"IPS": 1, "ICP": [1, 2], "ISW": 2, "DS": sign * step / 10, "DSMAX": step}
                rows, _ = _run(
                    model, folder, start, NMX=1500, UZSTOP={2: list(second[0])}, **options
                )
                for key, code in (("cusp", _CUSP), ("bogdanov-takens", _BOGDANOV_TAKENS)):
                    own = ([r.numbers[0], r.numbers[-1]] for r in rows if r.kind == code)
                    found.setdefault(key, []).extend(own)
    return {key: _distinct(rows) for key, rows in found.items()}


def _add_cycles(found: dict[str, list[list[float]]], rows: list[Row]) -> None:
    """Add the value and the period of each special cycle, and at a sample the first maximum too."""
    endless = [r.numbers[0] for r in rows if r.numbers[-1] > _LONGEST_PERIOD * rows[0].numbers[-1]]
    found.setdefault("unbounded_periods", []).extend([[median(endless)]] if endless else [])
    found.setdefault("cycles", []).extend(
        [r.numbers[0], r.numbers[-1], r.numbers[2]] for r in rows if r.kind == _USER
    )
    # AUTO reports a fold wherever the parameter stands still: at these ends, and along a canard.
    ends = [value for key in ("hopf_points", "unbounded_periods") for (value,) in found[key]]
    for key, kind in (("cycle_folds", _CYCLE_FOLD), ("period_doublings", _DOUBLING)):
        for value, *_, period in (row.numbers for row in rows if row.kind == kind):
            known = [*ends, *(other for other, _ in found.setdefault(key, []))]
            if not any(math.isclose(value, other, rel_tol=5e-5) for other in known):
                found[key].append([value, period])


if __name__ == "__main__":
    _, path, *flags = sys.argv
    asked = {name: f"--{name}" in flags for name in ("cycles", "plane")}
    print(json.dumps(special_points(typed(Path(path)), **asked)))
