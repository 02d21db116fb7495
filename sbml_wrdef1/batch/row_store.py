"""The files of a scan and their rows, in a temporary database so that memory does not grow."""

import json
import os
import sqlite3
from collections.abc import Iterator
from pathlib import Path

from .file_search import InputFile
from .row import Row


class RowStore:
    def __init__(self) -> None:
        # With no name, SQLite spills to a file that disappears however the process ends.
        self._database = sqlite3.connect("")
        self._database.executescript("""
            create table inputs (name text primary key, root blob, relative blob, earlier text);
            create table finished (name text primary key, row text);
        """)

    def close(self) -> None:
        self._database.close()

    def __len__(self) -> int:
        return int(self._database.execute("select count(*) from inputs").fetchone()[0])

    def add(self, source: InputFile) -> None:
        """Add a file to the scan, unless it is there already."""
        self._database.execute(
            "insert or ignore into inputs values (?, ?, ?, null)",
            (source.name, os.fsencode(source.root), os.fsencode(source.relative)),
        )

    def has(self, source: InputFile) -> bool:
        found = self._database.execute("select 1 from inputs where name = ?", (source.name,))
        return found.fetchone() is not None

    def add_earlier(self, row: Row) -> bool:
        """Keep a row of an earlier scan, and tell whether its file is part of this one."""
        update = "update inputs set earlier = ? where name = ?"
        return self._database.execute(update, (_text(row), row.file)).rowcount > 0

    def inputs(self) -> Iterator[tuple[InputFile, Row | None]]:
        """Yield each file with its earlier row, by name."""
        query = "select root, relative, earlier from inputs order by name"
        for root, relative, earlier in self._database.execute(query):
            source = InputFile(Path(os.fsdecode(root)), Path(os.fsdecode(relative)))
            yield source, _row(earlier) if earlier else None

    def finish(self, row: Row) -> None:
        self._database.execute("insert into finished values (?, ?)", (row.file, _text(row)))

    def rows(self) -> Iterator[Row]:
        """Yield the finished rows by name, in the order of code points."""
        for (text,) in self._database.execute("select row from finished order by name"):
            yield _row(text)


def _text(row: Row) -> str:
    return json.dumps(list(vars(row).values()))


def _row(text: str) -> Row:
    return Row(*json.loads(text))
