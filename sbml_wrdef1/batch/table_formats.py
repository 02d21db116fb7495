"""Rows as CSV, as JSON Lines and as a DataFrame. In both kinds of file, a row is one line."""

import csv
import io
import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from ..crn.errors import InputError
from .row import LAYOUTS, NUMBERS, Cell, Row, cells_of, is_valid

if TYPE_CHECKING:
    import pandas

# Where a spreadsheet would start a formula. In many countries it also splits cells at semicolons.
# An apostrophe there is escaped too, so that reading back is never in doubt.
_FORMULA = re.compile(r"""(^|;)(?=[\s"]*+[=+\-@＝＋－＠'])""")
_ESCAPE = re.compile(r"(^|;)'")


@dataclass(frozen=True)
class Format:
    """How rows are written to one kind of file, and read back in any layout."""

    is_csv: bool
    columns: tuple[str, ...]

    @property
    def header(self) -> bytes:
        return _csv_line(self.columns) if self.is_csv else b""

    @property
    def known_headers(self) -> list[bytes]:
        return [_csv_line(columns) for columns in LAYOUTS] if self.is_csv else []

    def encode(self, row: Row) -> bytes:
        cells = cells_of(row, self.columns)
        return _csv_line(cells.values()) if self.is_csv else f"{json.dumps(cells)}\n".encode()

    def decode(self, line: bytes) -> Row | None:
        """Return the row in a line, or None if it is no whole row of a known version."""
        try:
            cells = _csv_cells(line.decode()) if self.is_csv else json.loads(line.decode())
            row = Row(**cells)
        except (ValueError, TypeError, csv.Error):
            return None
        whole = line.endswith(b"\n") and LAYOUTS.get(tuple(cells)) == row.format
        return row if whole and is_valid(row) else None


def _csv_line(cells: Iterable[Cell]) -> bytes:
    line = io.StringIO()
    escaped = (_FORMULA.sub(r"\1'", cell) if isinstance(cell, str) else cell for cell in cells)
    csv.writer(line, lineterminator="\n").writerow(escaped)
    return line.getvalue().encode()


def _csv_cells(line: str) -> dict[str, Cell]:
    csv.field_size_limit(max(csv.field_size_limit(), len(line)))
    found = next(csv.reader([line], strict=True))
    columns = next((layout for layout in LAYOUTS if len(layout) == len(found)), ())
    return {column: _csv_cell(column, text) for column, text in zip(columns, found, strict=True)}


def _csv_cell(column: str, text: str) -> Cell:
    if not text:
        return None
    return NUMBERS[column](text) if column in NUMBERS else _ESCAPE.sub(r"\1", text)


def format_of(path: Path, columns: tuple[str, ...]) -> Format:
    if path.suffix.lower() not in (".csv", ".jsonl"):
        raise InputError(
            f"Cannot tell which format {path} should have. "
            "End the name in .csv, or in .jsonl for JSON Lines."
        )
    return Format(path.suffix.lower() == ".csv", columns)


def as_frame(rows: Iterable[Row], columns: tuple[str, ...]) -> "pandas.DataFrame":
    import pandas

    frame = pandas.DataFrame(
        [cells_of(row, columns) for row in rows], columns=list(columns), dtype=object
    )
    types = {int: "Int64", float: "Float64", str: "string"}
    return frame.astype({column: types[NUMBERS.get(column, str)] for column in columns})
