"""The points of a diagram as rows, in the order of their branches."""

import csv
import io
import re
from collections.abc import Collection, Iterable, Sequence
from math import isfinite
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from ....crn.diagram import BifurcationDiagram, CyclePoint, End, Point

if TYPE_CHECKING:
    import pandas

VERSION = 1
"""The version of the format of the table and of the pictures."""

Cell: TypeAlias = float | str | bool | None


class Table(NamedTuple):
    types: dict[str, str]
    """The name of each column, with its type in pandas."""
    rows: list[list[Cell]]


def own_names(names: Iterable[str], ids: Collection[str]) -> list[str]:
    """Return the names of columns of ours. One gets a final dot if the model has an id like it."""
    return [f"{name}." if name in ids else name for name in names]


def diagram_table(diagram: BifurcationDiagram) -> Table:
    """Return a row for each steady state, and then for each cycle, which has only its extremes."""
    own = ["branch", "total", "stable", "bifurcation", "period", "end", "criticality"]
    branch, total, *marks = own_names(own, {diagram.parameter, *diagram.names})
    numbers = [diagram.parameter + "(0)" * diagram.is_initial_value, *[total] * bool(diagram.total)]
    shown = () if diagram.cycles is None else diagram.names
    extremes = [f"{extreme}({x})" for extreme in ("min", "max") for x in shown]
    types = {branch: "int64"} | dict.fromkeys([*numbers, *diagram.names], "float64")
    types |= zip(marks, ["boolean", "string", "float64", "string", "string"], strict=True)
    table = Table(types | dict.fromkeys(extremes, "float64"), [])
    lines: list[tuple[Sequence[Point | CyclePoint], tuple[End, End]]]
    lines = [*diagram.branches, *(diagram.cycles or ())]
    for number, (points, ends) in enumerate(lines, 1):
        for i, point in enumerate(points):
            row: list[Cell] = [number, point.parameter]
            row += [diagram.total.at(point.parameter)] if diagram.total else []
            end = {0: ends[0], len(points) - 1: ends[1]}.get(i)
            rest: list[Cell] = [point.stable, point.bifurcation, point.period, end]
            if isinstance(point, Point):
                row += [*point.values, *rest, point.criticality, *[None] * len(extremes)]
            else:
                row += [*[None] * len(shown), *rest, None, *point.lows, *point.highs]
            table.rows.append(row)
    return table


def as_csv(table: Table) -> bytes:
    file = io.StringIO()
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow([*map(_as_text, table.types), *own_names(["schema"], table.types)])
    writer.writerows([*map(_cell, row), VERSION] for row in table.rows)
    return file.getvalue().encode()


def _as_text(name: str) -> str:
    """Return a column name that no spreadsheet takes for a formula, even if the id is invalid."""
    if re.fullmatch(r"[^\W\d]\w*(\.|\(\w+\))?", name):
        return name
    return "'" + "".join(c if c.isprintable() and c != ";" else "_" for c in name)


def _cell(value: Cell) -> Cell:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value + 0.0:.12g}" if isfinite(value) else None
    return value


def as_frame(table: Table) -> "pandas.DataFrame":
    import pandas

    return pandas.DataFrame(table.rows, columns=list(table.types), dtype=object).astype(table.types)
