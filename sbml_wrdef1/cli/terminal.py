"""Results go to stdout and messages to stderr. Only a terminal gets colour."""

import os
import shutil
import sys
from collections.abc import Callable, Iterable
from typing import Any, Protocol, TextIO

from ..crn.process_state import own_settings
from ..exporter.report.json_values import as_json
from ..exporter.report.text import Line, lay_out

_WIDEST = 100
_STDOUT = 1


class _Result(Protocol):
    def to_dict(self) -> dict[str, Any]: ...
    def _lines(self) -> Iterable[Line]: ...


@own_settings()
def show_result(result: _Result, json: bool) -> None:
    """Print a result as JSON, or else as text that fits the terminal."""
    if json:
        show_bytes(f"{as_json(result.to_dict())}\n".encode())
    elif os.isatty(_STDOUT):
        _paint(result._lines(), sys.stdout)
    else:
        text = "".join(f"{row}\n" for row, _ in lay_out(result._lines(), width()))
        show_bytes(text.encode(getattr(sys.stdout, "encoding", "utf-8"), "backslashreplace"))


def file_or_none(output: str | None) -> str | None:
    """Return the file that an output names, or None for `-`, which is standard output."""
    return None if output == "-" else output


def deliver(output: str, content: Callable[[], bytes]) -> None:
    """Print the content if the output is `-`, or else say that the file has been written."""
    if output == "-":
        show_bytes(content())
    else:
        tell(f"Wrote {output}.")


def show_bytes(content: bytes) -> None:
    """Write all of it or raise OSError. Unbuffered, `sys.stdout` may write a part in silence."""
    with open(_STDOUT, "wb", closefd=False) as stdout:
        stdout.write(content)


def drop_output() -> None:
    """Discard what could not be written, which Python would try again as it exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), _STDOUT)


def tell(message: str, style: str = "", *, copyable: bool = False) -> None:
    lines = [Line(paragraph, style=style, wraps=not copyable) for paragraph in message.split("\n")]
    if sys.stderr is None:
        return
    if sys.stderr.isatty():
        _paint(lines, sys.stderr)
    else:  # In a log, a message stays on its line.
        print(*(row for row, _ in lay_out(lines, sys.maxsize)), sep="\n", file=sys.stderr)


def complain(message: str) -> None:
    tell(message, "red")


def width() -> int:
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
