"""What the plane of two parameters shows: in a few words, as JSON, and as a table."""

from typing import Any

from ....crn.notation import counted, printable, show_some
from ....crn.plane import Behaviour, Pair, ParameterPlane, PointKind
from .summary import NOUNS, with_limit
from .table import VERSION, Table, own_names

POINT_NOUNS: dict[PointKind, str] = {"cusp": "cusp", "bogdanov-takens": "Bogdanov–Takens point"}
BEHAVIOURS: dict[Behaviour, str] = {
    "one-state": "one stable state",
    "switch": "switch",
    "oscillation": "oscillation",
    "no-stable-state": "no stable state",
}
CERTAINTY = (
    "The curves are numerical, and there may be further ones. "
    "Each region is labelled by what was found at one sample in it."
)


def subjects(plane: ParameterPlane) -> list[str]:
    pairs = zip(plane.parameters, plane.are_initial_values, strict=True)
    return [f"initial {id}" if is_initial else id for id, is_initial in pairs]


def loose_ends(plane: ParameterPlane) -> list[Pair]:
    """Return the points at which a curve goes on, but was not followed."""
    return [c.points[i] for c in plane.curves for i in (0, -1) if c.ends[i] in ("lost", "limit")]


def _pair(values: Pair) -> str:
    return "({:.6g}, {:.6g})".format(*values)


def plane_caption(plane: ParameterPlane) -> str:
    """Return a line on the curves, one on the regions, and one on how certain they are."""
    ranges = [
        f"{x} from {a.low:g} to {a.high:g}"
        for x, a in zip(subjects(plane), plane.axes, strict=True)
    ]
    found = [
        f"{counted(count, 'curve')} of {noun}s"
        for kind, noun in NOUNS.items()
        if (count := sum(curve.kind == kind for curve in plane.curves))
    ]
    for kind, noun in POINT_NOUNS.items():
        if places := [_pair(point.values) for point in plane.points if point.kind == kind]:
            found.append(
                f"{'a ' + noun if len(places) == 1 else noun + 's'} at {show_some(places)}"
            )
    lines = [f"For {' and '.join(ranges)}: {'; '.join(found) or 'no fold or Hopf point found'}."]
    largest = {region.kind: region for region in reversed(plane.regions)}
    kinds = [
        f"{text}, as at {_pair(largest[k].sample)}"
        for k, text in BEHAVIOURS.items()
        if k in largest
    ]
    if None in largest:
        kinds.append(f"not decided around {_pair(largest[None].sample)}")
    if kinds:
        lines.append(f"Regions: {'; '.join(kinds)}.")
    lines.append(CERTAINTY)
    if loose := loose_ends(plane):
        lines[-1] += f" A curve could not be followed past {show_some(map(_pair, loose))}."
    return with_limit(printable("\n".join(lines)), plane.limit)


def plane_json(plane: ParameterPlane) -> dict[str, Any]:
    return {
        "schema": VERSION,
        "numerical": True,
        "parameters": list(plane.parameters),
        "current": list(plane.current),
        "ranges": [[axis.low, axis.high] for axis in plane.axes],
        "scales": ["log" if axis.logarithmic else "linear" for axis in plane.axes],
        "curves": [
            {"kind": kind, "points": list(map(list, points)), "ends": list(ends)}
            for kind, points, ends in plane.curves
        ],
        "points": [{"kind": kind, "values": list(values)} for kind, values in plane.points],
        "regions": [
            {**region._asdict(), "sample": list(region.sample)} for region in plane.regions
        ],
        "cut_short": plane.limit is not None,
        "limit": plane.limit,
    }


def plane_table(plane: ParameterPlane) -> Table:
    """Return a row for each point of each curve, and then for each special point and region."""
    pairs = zip(plane.parameters, plane.are_initial_values, strict=True)
    first, second = (id + "(0)" * is_initial for id, is_initial in pairs)
    curve, kind, end = own_names(["curve", "kind", "end"], plane.parameters)
    types = {curve: "Int64", kind: "string", first: "float64", second: "float64", end: "string"}
    table = Table(types, [])
    for number, (name, points, ends) in enumerate(plane.curves, 1):
        places = {0: ends[0], len(points) - 1: ends[1]}
        table.rows.extend([number, name, *pair, places.get(i)] for i, pair in enumerate(points))
    table.rows.extend([None, point.kind, *point.values, None] for point in plane.points)
    table.rows.extend([None, r.kind, *r.sample, None] for r in plane.regions if r.kind)
    return table
