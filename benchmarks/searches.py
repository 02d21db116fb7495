"""The analysis alone, inside one process, on the BioModels that are polynomial or power-law."""

import contextlib
import resource
import time
from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path
from statistics import median
from typing import NamedTuple
from unittest.mock import patch

from sbml_wrdef1 import Error, LimitError, UnsupportedError
from sbml_wrdef1.analysis.questions import analyze_model
from sbml_wrdef1.analysis.realizations import direct
from sbml_wrdef1.analysis.realizations import from_rates as realization
from sbml_wrdef1.analysis.realizations.algorithm1 import first_realizations
from sbml_wrdef1.analysis.realizations.by_kind import find
from sbml_wrdef1.api.inputs import read
from sbml_wrdef1.crn.child_process import run_in_child
from sbml_wrdef1.crn.model import Model
from sbml_wrdef1.crn.results import KINDS, Kind
from sbml_wrdef1.crn.system import System
from sbml_wrdef1.crn.time_limit import time_limit
from sbml_wrdef1.exporter.report.whole_report import report_json

from .generators import generate
from .processes import Row

PAPER_SECONDS = 10


def timed(function: Callable[..., object], *arguments: object) -> tuple[float, object]:
    start = time.perf_counter()
    result = function(*arguments)
    return time.perf_counter() - start, result


@cache
def polynomial_models(work: Path) -> dict[Path, Model]:
    models = {}
    for path in sorted((work / "biomodels").iterdir()):
        with contextlib.suppress(Error):
            if (model := read(path, {})).system:
                models[path] = model
    return models


def kinds(work: Path, repeats: int) -> Iterator[Row]:
    yield "`--as`", "yes", "no", "refused", "not proven", "slowest s", "on model", "peak MB so far"
    for kind in KINDS:
        runs = {
            path: timed(_answer, model, kind) for path, model in polynomial_models(work).items()
        }
        answers = Counter(answer for _, answer in runs.values())
        slowest = max(runs, key=lambda path: runs[path][0])
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 2**10
        counts = (answers[answer] for answer in ("yes", "no", "refused", "not proven"))
        yield f"`{kind}`", *counts, f"{runs[slowest][0]:.2f}", int(slowest.stem[5:]), peak


def _answer(model: Model, kind: Kind) -> str:
    try:
        verdict = find(model, kind)
    except UnsupportedError:
        return "refused"
    if verdict.realization and verdict.realization.proven_best is not False:
        return "yes"
    return "no" if verdict.exists is False else "not proven"


def conditions(work: Path, repeats: int) -> Iterator[Row]:
    """Reading, deciding and reporting, with and without the formulas and their conditions."""
    yield "models", "with s", "without s", "added"
    models = polynomial_models(work)

    def analyze_all() -> None:
        for path in models:
            report_json(analyze_model(read(path, {})))

    def numbers_only(system: System, rates: dict) -> dict:
        return {edge: {(): rate} for edge, rate in rates.items()}

    def analyze_without() -> None:
        with (
            patch.object(realization, "rate_formulas", numbers_only),
            patch.object(realization, "validity", lambda *arguments: None),
        ):
            analyze_all()

    rounds = [(timed(analyze_all)[0], timed(analyze_without)[0]) for _ in range(repeats)]
    full, bare = map(median, zip(*rounds, strict=True))
    yield len(models), f"{full:.2f}", f"{bare:.2f}", f"{full / bare - 1:.0%}"


class Race(NamedTuple):
    monomials: int
    direct: float
    paper: float | None
    """None at the time limit."""


def race(system: System) -> Race:
    """Both searches for deficiency one on the monomials. They must agree."""
    w = system.net_vectors
    seconds, rates = timed(lambda: next(direct.deficiency_one(direct.Problem(w)), None))
    try:
        with time_limit(PAPER_SECONDS):
            paper, found = run_in_child("cddlib", partial(timed, first_realizations, w, 1))
    except LimitError:
        return Race(len(w), seconds, None)
    if bool(found) != bool(rates):
        raise SystemExit("The two methods disagree.")
    return Race(len(w), seconds, paper)


def methods(work: Path, repeats: int, plot: Path) -> Iterator[Row]:
    yield "method", "models", "decided", "median ms", "slowest s"
    real = [race(model.system) for model in polynomial_models(work).values()]
    planted = [
        race(read(generate("binding", n), {}).system) for n in (8, 17, 35, 71, 143, 287, 575, 1151)
    ]
    for method in "direct", "paper":
        times = [getattr(one, method) for one in real]
        done = [t for t in times if t is not None]
        middle = median(PAPER_SECONDS if t is None else t for t in times)
        slowest = f"{max(done):.3f}" if done == times else f"over {PAPER_SECONDS}"
        yield method, len(times), len(done), f"{1000 * middle:.2f}", slowest
    _plot({"BioModels": real, "binding networks (Type II)": planted}, plot)


def _plot(panels: dict[str, list[Race]], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 3.6), layout="constrained")
    for axes, (title, races) in zip(
        figure.subplots(1, 2, sharey=True), panels.items(), strict=True
    ):
        series = [
            ("direct", "o", "#0072b2", [(r.monomials, r.direct) for r in races]),
            ("paper", "s", "#e69f00", [(r.monomials, r.paper) for r in races if r.paper]),
            (
                "paper, stopped",
                "x",
                "#d55e00",
                [(r.monomials, PAPER_SECONDS) for r in races if not r.paper],
            ),
        ]
        for label, marker, colour, points in series:
            if points:
                axes.loglog(*zip(*points, strict=True), marker, color=colour, label=label, ms=4)
        axes.set(title=title, xlabel="monomials")
    figure.axes[0].set_ylabel("seconds in the search")
    figure.axes[0].legend()
    figure.savefig(path, dpi=110)
