"""The points of a diagram as rows, in the order of their branches."""

import csv
import io
from collections.abc import Iterator
from math import isfinite
from typing import TYPE_CHECKING, TypeAlias

from ....crn.diagram import BifurcationDiagram

if TYPE_CHECKING:
    import pandas

VERSION = 1
"""The version of the format of the table and of the pictures."""

Cell: TypeAlias = float | str | bool | None


def columns(diagram: BifurcationDiagram) -> list[str]:
    """Return the column names. One of ours gets a final dot if the model has an id like it."""
    taken = {diagram.parameter, *diagram.names}
    parameter = diagram.parameter + "(0)" * diagram.is_initial_value
    own = ["branch", *["total"] * bool(diagram.total), "stable", "bifurcation", "period", "end"]
    branch, *rest = [f"{name}." if name in taken else name for name in own]
    return [branch, parameter, *rest[:-4], *diagram.names, *rest[-4:]]


def rows(diagram: BifurcationDiagram) -> Iterator[list[Cell]]:
    for number, (points, ends) in enumerate(diagram.branches, 1):
        for i, (parameter, values, stable, bifurcation, period) in enumerate(points):
            total = [diagram.total.at(parameter)] if diagram.total else []
            end = {0: ends[0], len(points) - 1: ends[1]}.get(i)
            yield [number, parameter, *total, *values, stable, bifurcation, period, end]


def as_csv(diagram: BifurcationDiagram) -> bytes:
    file = io.StringIO()
    writer = csv.writer(file, lineterminator="\n")
    header = columns(diagram)
    writer.writerow([*map(_as_text, header), "schema." if "schema" in header else "schema"])
    writer.writerows([*map(_cell, row), VERSION] for row in rows(diagram))
    return file.getvalue().encode()


def _as_text(name: str) -> str:
    """Return a column name that no spreadsheet takes for a formula, even if the id is invalid."""
    if name.removesuffix("(0)").removesuffix(".").isidentifier():
        return name
    return "'" + "".join(c if c.isprintable() and c != ";" else "_" for c in name)


def _cell(value: Cell) -> Cell:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value + 0.0:.12g}" if isfinite(value) else None
    return value


def as_frame(diagram: BifurcationDiagram) -> "pandas.DataFrame":
    import pandas

    names = columns(diagram)
    types = ["int64", *["float64"] * (len(names) - 5), "boolean", "string", "float64", "string"]
    frame = pandas.DataFrame(list(rows(diagram)), columns=names, dtype=object)
    return frame.astype(dict(zip(names, types, strict=True)))
