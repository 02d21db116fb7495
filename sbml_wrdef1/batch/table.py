"""The table on disk. Rows go to a second file as they finish; the table itself changes once."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path

from ..crn.errors import InputError
from ..crn.files import check_writable, write_atomically
from .row import FORMAT, Row
from .table_formats import format_of


def partial_path(table: Path) -> Path:
    """Return the file that holds the rows of an unfinished scan, in no order."""
    return table.with_name(f"{table.name}.partial")


class Table:
    """The file of a scan's table, and the partial file from which a scan can be resumed."""

    def __init__(self, path: Path, columns: tuple[str, ...]) -> None:
        self.path = path
        self._format = format_of(path, columns)
        self.partial = partial_path(path)
        with _using(path):
            if path.exists() and not path.is_file():
                raise InputError(f"{path} is not a file. Choose another name for the table.")

    def is_own(self, path: Path) -> bool:
        """Tell whether a file to scan is this table, as after `scan * -o table.csv`.

        Raises InputError if it is a file that the table would replace.
        """
        for own in (self.path, self.partial):
            if os.path.exists(own) and os.path.exists(path) and own.samefile(path):  # noqa: PTH110
                if not self._is_table(own):
                    raise InputError(f"{own} is an input. Choose another name for the table.")
                return True
        return False

    def earlier_rows(self) -> Iterator[Row]:
        """Yield the stored rows, oldest first. A damaged or half-written line is passed over."""
        for path in filter(self._check, (self.path, self.partial)):
            with _using(path), path.open("rb") as lines:
                yield from filter(None, map(self._format.decode, lines))

    def begin(self) -> None:
        """Start the partial table, or go on with it after its last whole line, in any layout."""
        self._check(self.partial)
        check_writable(self.path)
        with _using(self.partial):
            self.partial.touch()
            with self.partial.open("rb") as lines:
                whole = sum(len(line) for line in lines if line.endswith(b"\n"))
            os.truncate(self.partial, whole)
        if not whole:
            self._append(self._format.header)

    def add(self, row: Row) -> None:
        """Append a row to the partial file, where it outlasts even a killed process."""
        self._append(self._format.encode(row))

    def finish(self, rows: Iterable[Row]) -> None:
        """Replace the table whole or not at all, without holding it in memory."""
        write_atomically(self.path, chain([self._format.header], map(self._format.encode, rows)))
        with _using(self.partial):
            self.partial.unlink(missing_ok=True)

    def _append(self, line: bytes) -> None:
        with _using(self.partial), self.partial.open("ab") as file:
            file.write(line)

    def _check(self, path: Path) -> bool:
        """Tell whether the file exists. Raises `InputError` if it does and is no table."""
        with _using(path):
            exists = path.exists()
        if exists and not self._is_table(path):
            raise InputError(
                f"{path} is not a table that scan wrote in a format up to {FORMAT}, so it cannot "
                "be continued. Remove it, or choose another name for the table."
            )
        return exists

    def _is_table(self, path: Path) -> bool:
        """Tell whether the first line is that of a table, even if it was cut short."""
        with _using(path), path.open("rb") as lines:
            first = lines.readline()
        headers = self._format.known_headers
        if not first.endswith(b"\n"):
            openings = headers or [b'{"file": ']
            return any(known.startswith(first) or first.startswith(known) for known in openings)
        return first in headers or self._format.decode(first) is not None


@contextmanager
def _using(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"Cannot use {path} for the table: {error.strerror}.") from error
