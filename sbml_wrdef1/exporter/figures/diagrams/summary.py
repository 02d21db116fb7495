"""What a diagram shows, in a few words and as JSON."""

from collections.abc import Sequence
from math import isfinite
from typing import Any

from ....crn.diagram import MAX_BRANCHES, Bifurcation, BifurcationDiagram, Limit, Point
from ....crn.notation import counted, printable, show_some
from ....crn.spelling import option
from .table import VERSION

NOUNS: dict[Bifurcation, str] = {
    "fold": "fold",
    "hopf": "Hopf point",
    "branch-point": "branch point",
}

_FLAT = {
    "robust": "only {ids} can be seen to change with {id}",
    "switched-off": "{id} is switched off in {ids}, as by a factor of zero",
    "idle": "{id} acts only on {ids}, with no net flux at these states",
    "balanced": "{id} changes {ids} so that gains and losses still cancel",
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
    cause = _FLAT[flat.cause].format(id=subject(diagram), ids=show_some(flat.ids, 4))
    if not flat.ids:
        cause = f"the totals that {subject(diagram)} sets do not move these states"
    return f"The diagram is flat: {cause}."


def caption(diagram: BifurcationDiagram) -> str:
    """Return a line on what was found, and one on how complete and how certain that is."""
    low, high, _ = diagram.axis
    found = [counted(len(diagram.branches), "branch")]
    for kind, noun in NOUNS.items():
        if points := diagram.bifurcations(kind):
            places = _places(diagram, [point.parameter for point in points])
            found.append(f"{'a ' + noun if len(points) == 1 else noun + 's'} at {places}")
    if not diagram.branches:
        found = ["no branch was traced"]
    elif len(found) == 1:
        found.append("no fold or Hopf point found")
    first = f"Against {subject(diagram)} from {low:g} to {high:g}: {'; '.join(found)}."
    lines = [f"{first} {why_flat(diagram)}".rstrip(), certainty(diagram)]
    if loose := diagram.loose_ends():
        places = show_some(dict.fromkeys(f"{point.parameter:.6g}" for point in loose))
        lines[1] += f" A branch could not be followed past {places}."
    text = printable("\n".join(lines))
    if diagram.limit:
        text += f" {LIMITS[diagram.limit]} Narrow the range"
        more = option("--time-limit" if diagram.limit == "time" else "--effort")
        text += "." if diagram.limit == "branches" else ", or raise " + more + "."
    return text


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
    return {
        "value": point.parameter,
        "total": diagram.total.at(point.parameter) if diagram.total else None,
        "state": dict(zip(diagram.names, values, strict=True)),
        **({"period": point.period} if point.bifurcation == "hopf" else {}),
    }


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
        "complete": diagram.is_complete or None,
        "flat": diagram.flat and {"cause": diagram.flat.cause, "ids": list(diagram.flat.ids)},
        "cut_short": diagram.limit is not None,
        "limit": diagram.limit,
    }
