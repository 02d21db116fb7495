"""The columns of the table. docs/scan.md describes each."""

from dataclasses import dataclass
from typing import get_type_hints

from ..crn.notation import printable

FORMAT = 3
"""The latest version. It goes up when a column is added, dropped or given another meaning."""

Cell = str | int | float | None


@dataclass(frozen=True)
class Row:
    """What is known of one file. None is not decided, or does not apply; it is never a no."""

    file: str
    status: str
    status_ignoring_events: str
    network_deficiency: int | None = None
    network_rank: int | None = None
    monomials: int | None = None
    weakly_reversible: str | None = None
    deficiency_zero: str | None = None
    deficiency_one_type: str | None = None
    extra_complex: str | None = None
    realization: str | None = None
    holds: str | None = None
    conditions: str | None = None
    weakly_reversible_reason: str | None = None
    deficiency_zero_reason: str | None = None
    deficiency_one_reason: str | None = None
    variables: int | None = None
    model: str | None = None
    message: str | None = None
    assumptions: str | None = None
    written: str | None = None
    includes: str | None = None
    fingerprint: str | None = None
    format: int = 2
    # Later columns come last, so that each column keeps its place.
    up_to: str | None = None
    at_least: int | None = None
    at_most: int | None = None
    capacity: str | None = None
    steady_states_message: str | None = None
    fate: str | None = None
    period: float | None = None
    persistent: str | None = None
    globally_stable: str | None = None
    limit_cycle: str | None = None
    long_run_message: str | None = None


_TYPES = get_type_hints(Row)
COLUMNS = tuple(_TYPES)
_PLAIN = COLUMNS[: COLUMNS.index("at_least")]
_STEADY_STATES = COLUMNS[len(_PLAIN) : COLUMNS.index("fate")]
_LONG_RUN = COLUMNS[COLUMNS.index("fate") :]

LAYOUTS = {
    COLUMNS[: COLUMNS.index("up_to")]: 1,
    _PLAIN: 2,
    _PLAIN + _STEADY_STATES: 2,
    _PLAIN + _LONG_RUN: 3,
    COLUMNS: 3,
}
"""The columns that a stored table may have, with their version. No two have the same length."""

NUMBERS: dict[str, type] = {
    c: kind for c in COLUMNS for kind in (int, float) if issubclass(kind, _TYPES[c])
}
"""The type of each column that holds numbers."""


def columns_of(steady_states: bool, long_run: bool = False) -> tuple[str, ...]:
    return _PLAIN + _STEADY_STATES * steady_states + _LONG_RUN * long_run


def cells_of(row: Row, columns: tuple[str, ...]) -> dict[str, Cell]:
    """Return the row's cells in a table with these columns, whose version it then has."""
    return {column: getattr(row, column) for column in columns} | {"format": LAYOUTS[columns]}


def failure(file: str, status: str, message: str) -> Row:
    """Return the row of a file that got no report."""
    return Row(file, status, status, message=one_line(message))


def is_valid(row: Row) -> bool:
    """Tell whether each cell of a stored row is one that a scan could have written."""
    return all(
        isinstance(cell, _TYPES[column]) and str(cell).isprintable()
        for column, cell in vars(row).items()
    )


def one_line(text: str) -> str | None:
    """Return the text as a cell, without line breaks or control characters; None if empty."""
    return escaped_text(" ".join(text.split())) or None


def escaped_text(text: str) -> str:
    """Return the text with each control character written as an escape."""
    return printable(text).replace("\n", r"\n")
