"""Results go to stdout and messages to stderr. Only a terminal gets colour."""

import os
import shutil
import sys
from collections.abc import Iterable
from typing import TextIO

from ..crn.errors import InputError
from ..exporter.json_report import as_json
from ..exporter.text import Line, lay_out

_WIDEST = 100


def show(lines: Iterable[Line]) -> None:
    if sys.stdout.isatty():
        _paint(lines, sys.stdout)
    else:
        text = "".join(f"{row}\n" for row, _ in lay_out(lines, _width()))
        show_bytes(text.encode(sys.stdout.encoding, "backslashreplace"))


def show_json(value: object) -> None:
    show_bytes(f"{as_json(value)}\n".encode())


def show_bytes(content: bytes) -> None:
    try:
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # Else Python tries again as it exits.
        if isinstance(error, BrokenPipeError):
            sys.exit(141)  # As if by SIGPIPE: the reader has all that it wants.
        raise InputError(f"Cannot write the output: {error.strerror}.") from error


def tell(message: str, style: str = "") -> None:
    lines = [Line(paragraph, style=style) for paragraph in message.split("\n")]
    if sys.stderr.isatty():
        _paint(lines, sys.stderr)
    else:  # In a log, a message stays on its line.
        print(*(row for row, _ in lay_out(lines, sys.maxsize)), sep="\n", file=sys.stderr)


def complain(message: str) -> None:
    tell(message, "red")


def _width() -> int:
    return min(_WIDEST, shutil.get_terminal_size((_WIDEST, 0)).columns)


def _paint(lines: Iterable[Line], stream: TextIO) -> None:
    from rich.console import Console
    from rich.text import Text

    console = Console(file=stream)
    rows = lay_out(lines, min(_WIDEST, console.width))
    encoding = console.encoding
    shown = (
        Text(row.encode(encoding, "backslashreplace").decode(encoding), style)
        for row, style in rows
    )
    console.print(Text("\n").join(shown), soft_wrap=True)
