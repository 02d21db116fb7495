"""The columns of the table. docs/scan.md describes each."""

from dataclasses import dataclass
from typing import get_type_hints

from ..crn.notation import printable

FORMAT = 2
"""The table's version. It goes up when a column is added, dropped or given another meaning."""

Cell = str | int | None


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
    format: int = FORMAT
    # Later columns come last, so that each column keeps its place.
    up_to: str | None = None
    at_least: int | None = None
    at_most: int | None = None
    capacity: str | None = None
    steady_states_message: str | None = None


_TYPES = get_type_hints(Row)
COLUMNS = tuple(_TYPES)
_WITHOUT_STEADY_STATES = COLUMNS[: COLUMNS.index("at_least")]

LAYOUTS = {COLUMNS[: COLUMNS.index("up_to")]: 1, _WITHOUT_STEADY_STATES: 2, COLUMNS: 2}
"""The columns that a stored table may have, with their version."""

NUMBERS = frozenset(column for column in COLUMNS if issubclass(int, _TYPES[column]))


def columns_of(steady_states: bool) -> tuple[str, ...]:
    return COLUMNS if steady_states else _WITHOUT_STEADY_STATES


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
