"""Tables of ids and values, as PEtab defines them and as spreadsheets save them."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from itertools import product, zip_longest
from typing import Any, TypeAlias

from ...crn.errors import InputError, LimitError
from ...crn.notation import show_some
from ...crn.time_limit import check_time_limit
from ..options import ValueTable, given_value
from .decoding import as_utf8
from .files import File

MAX_TABLE = 10 * 10**6
"""The most bytes in one table."""

_Row: TypeAlias = tuple[str, list[str]]
"""Where a row is, for messages, and its cells."""
_Pair: TypeAlias = tuple[str, str, str]
"""Where a row is, its id and its value."""

_SEPARATORS = "\t;,| "
_PETAB = ("parameterid", "nominalvalue")
_ID_HEADINGS = (_PETAB[0], "id", "parameter", "name")
_VALUE_HEADINGS = (_PETAB[1], "value")
_NOT_VALUES = frozenset({"parameterscale", "lowerbound", "upperbound", "estimate"})
"""The other columns of PEtab, which must not be taken for the values."""
_TITLE_ROWS = 50
NO_VALUE = {"", "nan", "na", "n/a", "#n/a", "<na>", "none", "null"}
_NUMBER = re.compile(r"[-+−]?(?:[.,]?\d[-+−\d.,eE/'’\s]*|inf|infinity)", re.IGNORECASE)
_ID = re.compile(r"[^\W\d][\w.]*")
_NAME = re.compile(r"[^\t;|]*[^\W\d][^\t;|]*")
_GROUPED = {
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(?:[,'’\s]\d{3})+(?:\.\d*)?"),
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(?:[.'’\s]\d{3})+(?:,\d*)?"),
}
"""By decimal mark: a number with its thousands set apart."""
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_EXPECTED = "Give the columns parameterId and nominalValue, or just two columns: ids and values."


def read_table(file: File) -> ValueTable:
    """Return the values of a PEtab parameter table, or of two columns of ids and values."""
    separator, rows = _rows(file, _PETAB)
    return _table(file.name, file.label, rows, "," if separator == ";" else "")


def read_pairs(file: File, columns: tuple[str, str]) -> dict[str, str]:
    """Return a mapping from one column to another, given their headings in lower case."""
    rows = _rows(file, columns)[1]
    return {key: value for _, key, value in _under_headings(rows, columns) or ()}


def read_records(file: File, columns: Sequence[str]) -> list[dict[str, str]]:
    """Return the cells of each row by their headings, with plain numbers outside the `columns`.

    The first of the `columns` must be there. They are spelled as given, however the table has them.
    """
    spelling = {_heading(column): column for column in columns}
    separator, rows = _rows(file, (_heading(columns[0]),) * 2)
    headed = ([spelling.get(_heading(cell), cell) for cell in cells] for _, cells in rows)
    start, headings = next(((n, h) for n, h in enumerate(headed, 1) if columns[0] in h), (0, []))
    if not start:
        raise InputError(f"{file.label} has no column {columns[0]}. Add one, in its first row.")
    _check_widths(rows[start:], headings, file.label)
    records = [dict(zip_longest(headings, cells, fillvalue="")) for _, cells in rows[start:]]
    numeric = [heading for heading in headings if heading and heading not in columns]
    numbers = [record[heading] for record in records for heading in numeric]
    mark = _decimal_mark(numbers, "," if separator == ";" else "")
    for (where, _), record in zip(rows[start:], records, strict=True):
        record.pop("", "")
        for heading in numeric:
            subject = f"{file.label}, {where}: the value for {heading:.80}"
            record[heading] = _plain_number(record[heading].replace("−", "-"), mark, subject)
    return records


def _check_widths(rows: Sequence[_Row], headings: Sequence[str], label: str) -> None:
    for where, cells in rows:
        if any(cells[len(headings) :]):
            raise InputError(
                f"{label}, {where}: there are more cells than headings. If a number has a "
                "decimal comma, write a point."
            )


def from_pandas(frame: Any) -> ValueTable:
    """Return the values of a DataFrame or Series, whose ids may be its index."""
    frame = frame.to_frame() if frame.ndim == 1 else frame
    rows = [list(frame.columns), *map(list, frame.itertuples(index=False))]
    has_ids = _PETAB[0] in [_heading(str(cell)) for cell in rows[0]]
    if not has_ids and all(isinstance(id, str) for id in frame.index):
        rows = [[id, *row] for id, row in zip([_PETAB[0], *frame.index], rows, strict=True)]
    headings = [_heading(str(cell)) for cell in rows[0]]
    is_pair = len(headings) == 2 and headings[0] not in _VALUE_HEADINGS
    if is_pair and _NOT_VALUES.isdisjoint(headings):
        rows[0] = list(_PETAB)
    cells = [(f"row {n}", [str(cell).strip() for cell in row]) for n, row in enumerate(rows)]
    return _table("", "The DataFrame", [row for row in cells if not _is_blank(row[1])], "")


def _is_blank(cells: Sequence[str]) -> bool:
    return all(cell.lower() in NO_VALUE for cell in cells)


def _rows(file: File, columns: tuple[str, str]) -> tuple[str, list[_Row]]:
    """Return the separator that fits the table best, and the rows that it gives."""
    if len(file.content) > MAX_TABLE:
        raise LimitError(
            f"{file.label} is larger than the limit of {MAX_TABLE // 10**6} MB for a table."
        )
    text = as_utf8(file).decode()
    if text.startswith("PK\3\4") or "\0" in text:
        raise InputError(
            f"{file.label} is not a table in plain text. From a spreadsheet, save it as CSV."
        )
    start = text[:100_000]

    def fit(separator: str) -> tuple[bool, int, int]:
        try:
            rows = [cells for _, cells in _split(start, separator, file.label)]
        except InputError:
            return False, -1, -1
        filled = ([cell for cell in cells if cell] for cells in rows)
        names = [c[0] for c in filled if c[1:] and _NUMBER.fullmatch(c[1])]
        ids, others = (sum(bool(form.fullmatch(x)) for x in names) for form in (_ID, _NAME))
        return any(_has_headings(cells, columns) for cells in rows[:_TITLE_ROWS]), ids, others

    fits = {separator: fit(separator) for separator in _SEPARATORS}
    headed = [separator for separator in _SEPARATORS if fits[separator][0]]
    separator = headed[0] if headed else max(fits, key=fits.__getitem__)
    return separator, list(_split(text, separator, file.label))


def _split(text: str, separator: str, label: str) -> Iterator[_Row]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    try:
        for row in reader:
            check_time_limit()
            cells = [cell.strip().strip("\ufeff\u200b") for cell in row]
            if any(cells) and not cells[0].startswith(("#", "sep=")):
                yield f"line {reader.line_num}", cells
    except csv.Error as error:
        raise InputError(
            f"{label}, line {reader.line_num}: a cell does not end. Close its quotation marks."
        ) from error


def _heading(cell: str) -> str:
    return re.sub(r"[\s_-]", "", cell).lower()


def _has_headings(cells: Sequence[str], columns: tuple[str, str]) -> bool:
    headings = set(map(_heading, cells))
    is_plain = not headings.isdisjoint(_ID_HEADINGS) and not headings.isdisjoint(_VALUE_HEADINGS)
    return is_plain or headings >= set(columns)


def _under_headings(
    rows: Sequence[_Row], columns: tuple[str, str], label: str = "The table"
) -> list[_Pair] | None:
    """Return the place and two cells of each row below these headings; None without headings."""
    top = enumerate(rows[:_TITLE_ROWS])
    heads = (n for n, (_, cells) in top if set(columns) <= set(map(_heading, cells)))
    if (start := next(heads, None)) is None:
        return None
    headings = list(map(_heading, rows[start][1]))
    first, second = map(headings.index, columns)
    pairs = []
    _check_widths(rows[start + 1 :], headings, label)
    for where, cells in rows[start + 1 :]:
        cells = cells + [""] * (max(first, second) + 1 - len(cells))
        if (_heading(cells[first]), _heading(cells[second])) != columns:
            pairs.append((where, cells[first], cells[second]))
    return pairs


def _ids_and_values(rows: Sequence[_Row], label: str) -> tuple[list[_Pair], _Pair | None]:
    """Return the rows with values, and any row that only its lack of a number makes a heading."""
    for columns in product(_ID_HEADINGS, _VALUE_HEADINGS):
        if (pairs := _under_headings(rows, columns, label)) is not None:
            return pairs, None
    for _, cells in rows[:_TITLE_ROWS]:
        if _PETAB[0] in (headings := set(map(_heading, cells))) and headings & _NOT_VALUES:
            raise InputError(f"{label} has no column nominalValue. {_EXPECTED}")
    return _two_columns(rows, label)


def _two_columns(rows: Sequence[_Row], label: str) -> tuple[list[_Pair], _Pair | None]:
    """Return what `_ids_and_values` does, for a table with two columns and any headings."""
    used = sorted({i for _, cells in rows for i, cell in enumerate(cells) if cell})
    if len(used) != 2:
        start = show_some([f"{cell:.30}" for cell in rows[0][1] if cell]) if rows else ""
        found = f"begins with {start}" if start else "is empty"
        raise InputError(f"{label} is no table of values: it {found}. {_EXPECTED}")
    padded = ((where, [*cells, *[""] * used[1]]) for where, cells in rows)
    pairs = [(where, cells[used[0]], cells[used[1]]) for where, cells in padded]
    first = next(n for n, pair in enumerate(pairs) if pair[2])
    cell = pairs[first][2].lower()
    # A spreadsheet's error begins with #, and its formula with =.
    if cell in NO_VALUE or re.match(r"[-+−.,]*\d|[-+]?inf(inity)?$|[#=]", cell):
        return pairs[first:], None
    return pairs[first + 1 :], pairs[first]


def _table(name: str, label: str, rows: Sequence[_Row], usual_mark: str) -> ValueTable:
    pairs, heading = _ids_and_values(rows, label)
    pairs = [(where, id, cell.replace("−", "-")) for where, id, cell in pairs]
    mark = _decimal_mark([cell for _, _, cell in pairs], usual_mark)
    values: dict[str, str] = {}
    empty = []
    for where, id, cell in pairs:
        check_time_limit()
        subject = f"{label}, {where}: the value for {id:.80}"
        if cell.lower() in NO_VALUE:
            empty += [id] if id else []
            continue
        if not id:
            raise InputError(f"{label}, {where}: the value {cell:.40} has no id. Give it one.")
        number = _plain_number(cell, mark, subject)
        value = given_value(number, subject)
        if id in values and given_value(values[id], subject) != value:
            raise InputError(f"{subject} differs from that in an earlier row. Keep one of them.")
        values[id] = number
    if not values and not empty:
        raise InputError(f"{label} has no row with a value. {_EXPECTED}")
    lacking = tuple(id for id in dict.fromkeys(empty) if id not in values)
    return ValueTable(name, values, lacking, heading)


def _decimal_mark(cells: Sequence[str], usual: str) -> str:
    """Return the decimal mark that the numbers prove, or else the usual one if they have it."""
    marks = set()
    for cell in cells:
        found = re.findall("[.,]", cell)
        if found and _NUMBER.fullmatch(cell) and not _EITHER.fullmatch(cell):
            is_repeated = found.count(found[-1]) > 1
            marks.add(".,".replace(found[-1], "") if is_repeated else found[-1])
    if marks:
        return marks.pop() if len(marks) == 1 else "both"
    return usual if usual and any(usual in cell for cell in cells) else ""


def _plain_number(cell: str, mark: str, subject: str) -> str:
    if not _NUMBER.fullmatch(cell):
        return cell
    if _EITHER.fullmatch(cell) and (mark or ".") not in cell:
        whole, rest = re.split("[.,]", cell)
        raise InputError(
            f"{subject} is {cell}, which may mean {whole}.{rest} or {whole}{rest}. "
            "Write all numbers with a decimal point, and with no mark between thousands."
        )
    if mark in _GROUPED and _GROUPED[mark].fullmatch(cell):
        cell = re.sub(rf"[^-+\d{mark}]", "", cell)
    return cell.replace(",", ".")
