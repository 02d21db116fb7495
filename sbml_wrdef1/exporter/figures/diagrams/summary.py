"""What a diagram shows, in a few words and as JSON."""

from collections.abc import Sequence
from math import isfinite
from typing import Any

from ....crn.diagram import (
    MAX_BRANCHES,
    Bifurcation,
    BifurcationDiagram,
    CycleBifurcation,
    CyclePoint,
    Limit,
    Point,
)
from ....crn.notation import counted, printable, show_some
from ....crn.spelling import option
from .table import VERSION

NOUNS: dict[Bifurcation, str] = {
    "fold": "fold",
    "hopf": "Hopf point",
    "branch-point": "branch point",
}

CYCLE_NOUNS: dict[CycleBifurcation, str] = {
    "cycle-fold": "fold of cycles",
    "period-doubling": "period doubling",
    "torus": "torus bifurcation",
    "cycle-branch-point": "branch point of cycles",
}

_FLAT = {
    "robust": "nothing that it shows changes with {id}, but {ids} {does}",
    "switched-off": "{id} is switched off in {rates}, as by a factor of zero",
    "idle": "{id} acts only on {rates}, which {are} zero at these states",
    "balanced": "{id} changes {rates} so that gains and losses still cancel",
}

LIMITS: dict[Limit, str] = {
    "time": "The search reached the time limit.",
    "steps": "The search reached its limit of steps.",
    "branches": f"The search reached its limit of {MAX_BRANCHES} branches.",
}


def subject(diagram: BifurcationDiagram) -> str:
    return f"initial {diagram.parameter}" if diagram.is_initial_value else diagram.parameter


def certainty(diagram: BifurcationDiagram) -> str:
    if diagram.is_complete:
        return "The curves are numerical. By exact counts, no branch of positive states is missing."
    return "The curves are numerical, not proved, and there may be further branches."


def why_flat(diagram: BifurcationDiagram) -> str:
    """Return a sentence on why the branches are flat, or an empty string if they are not."""
    if not (flat := diagram.flat):
        return ""
    ids, (rate, does, are) = (
        show_some(flat.ids, 4),
        ("rates", "do", "are") if flat.ids[1:] else ("rate", "does", "is"),
    )
    rates = f"the {rate} of {ids}"
    cause = _FLAT[flat.cause].format(id=subject(diagram), ids=ids, rates=rates, does=does, are=are)
    if not flat.ids:
        cause = f"the totals that {subject(diagram)} sets do not move these states"
    return f"The diagram is flat: {cause}."


def caption(diagram: BifurcationDiagram) -> str:
    """Return a line on what was found, one on any cycles, and one on how certain that is."""
    low, high, _ = diagram.axis
    found = [counted(len(diagram.branches), "branch")]
    for kind, noun in NOUNS.items():
        for criticality in ("supercritical", "subcritical", None):
            points = [p for p in diagram.bifurcations(kind) if p.criticality == criticality]
            found += _listed(diagram, f"{criticality} {noun}" if criticality else noun, points)
    if not diagram.branches:
        found = ["no branch was traced"]
    elif len(found) == 1:
        found.append("no fold or Hopf point found")
    first = f"Against {subject(diagram)} from {low:g} to {high:g}: {'; '.join(found)}."
    lines = [f"{first} {why_flat(diagram)}".rstrip(), *_cycles(diagram), certainty(diagram)]
    for loose, noun in (
        (diagram.loose_ends(), ""),
        (diagram.cycle_ends("lost", "limit"), " of cycles"),
    ):
        if loose:
            places = show_some(dict.fromkeys(f"{point.parameter:.6g}" for point in loose))
            lines[-1] += f" A branch{noun} could not be followed past {places}."
    return with_limit(printable("\n".join(lines)), diagram.limit)


def with_limit(text: str, limit: Limit | None) -> str:
    """Return the text with the limit that was reached, if one was, and the way past it."""
    if not limit:
        return text
    more = option("--time-limit" if limit == "time" else "--effort")
    advice = "." if limit == "branches" else ", or raise " + more + "."
    return f"{text} {LIMITS[limit]} Narrow the range" + advice


def _cycles(diagram: BifurcationDiagram) -> list[str]:
    if not diagram.cycles:
        return [] if diagram.cycles is None or not diagram.branches else ["No cycle was found."]
    periods = [point.period for branch in diagram.cycles for point in branch.points]
    endless = diagram.cycle_ends("unbounded-period")
    longest = "up" if endless else f"to {max(periods):.4g}"
    found = [
        f"{counted(len(diagram.cycles), 'branch')}, with periods from {min(periods):.4g} {longest}"
    ]
    for kind, noun in CYCLE_NOUNS.items():
        found += _listed(diagram, noun, diagram.cycle_bifurcations(kind))
    if endless:
        places = show_some(dict.fromkeys(f"{point.parameter:.4g}" for point in endless))
        found.append(f"the period grows without bound at {places}")
    return [f"Cycles: {'; '.join(found)}."]


def _listed(
    diagram: BifurcationDiagram, noun: str, points: Sequence[Point | CyclePoint]
) -> list[str]:
    """Return a phrase such as "folds at 1, 2" as a list, which is empty without any point."""
    head, of, tail = noun.partition(" of ")
    name = f"a {noun}" if len(points) == 1 else f"{head}s{of}{tail}"
    return [f"{name} at {_places(diagram, [p.parameter for p in points])}"] if points else []


def _places(diagram: BifurcationDiagram, values: Sequence[float]) -> str:
    """Return these values, each once, with the digits that it takes to tell them apart."""
    distinct = len({f"{x:.10g}" for x in values})
    digits = next(n for n in range(6, 11) if len({f"{x:.{n}g}" for x in values}) >= distinct)
    total = diagram.total
    if total and (total.slope, total.offset) != (1, 0):
        texts = [f"{x:.{digits}g} (total {total.at(x):.{digits}g})" for x in values]
    else:
        texts = [f"{x:.{digits}g}" for x in values]
    return show_some(dict.fromkeys(texts))


def point_json(diagram: BifurcationDiagram, point: Point) -> dict[str, Any]:
    values = (x if isfinite(x) else None for x in point.values)
    hopf = {"period": point.period, "criticality": point.criticality}
    return {
        "value": point.parameter,
        "total": diagram.total.at(point.parameter) if diagram.total else None,
        "state": dict(zip(diagram.names, values, strict=True)),
        **(hopf if point.bifurcation == "hopf" else {}),
    }


def _cycles_json(diagram: BifurcationDiagram) -> dict[str, Any]:
    def cycle(point: CyclePoint) -> dict[str, Any]:
        ranges = (
            [x if isfinite(x) else None for x in pair]
            for pair in zip(point.lows, point.highs, strict=True)
        )
        return {
            "value": point.parameter,
            "total": diagram.total.at(point.parameter) if diagram.total else None,
            "period": point.period,
            "ranges": dict(zip(diagram.names, ranges, strict=True)),
        }

    branches = [
        {"points": len(points), "ends": list(ends)} for points, ends in diagram.cycles or ()
    ]
    marks = {
        "cycle_folds": diagram.cycle_bifurcations("cycle-fold"),
        "period_doublings": diagram.cycle_bifurcations("period-doubling"),
        "torus_points": diagram.cycle_bifurcations("torus"),
        "cycle_branch_points": diagram.cycle_bifurcations("cycle-branch-point"),
        "unbounded_periods": diagram.cycle_ends("unbounded-period"),
    }
    found = {"cycle_branches": branches} | {key: [*map(cycle, own)] for key, own in marks.items()}
    return dict.fromkeys(found) if diagram.cycles is None else found


def summary_json(diagram: BifurcationDiagram) -> dict[str, Any]:
    def marks(kind: Bifurcation) -> list[dict[str, Any]]:
        return [point_json(diagram, point) for point in diagram.bifurcations(kind)]

    return {
        "schema": VERSION,
        "numerical": True,
        "parameter": diagram.parameter,
        "total": diagram.total.formula if diagram.total else None,
        "current": diagram.current,
        "range": [diagram.axis.low, diagram.axis.high],
        "scale": "log" if diagram.axis.logarithmic else "linear",
        "species": list(diagram.shown),
        "branches": [
            {"points": len(points), "ends": list(ends)} for points, ends in diagram.branches
        ],
        "folds": marks("fold"),
        "hopf_points": marks("hopf"),
        "branch_points": marks("branch-point"),
        **_cycles_json(diagram),
        "complete": diagram.is_complete or None,
        "flat": diagram.flat and {"cause": diagram.flat.cause, "ids": list(diagram.flat.ids)},
        "cut_short": diagram.limit is not None,
        "limit": diagram.limit,
    }
