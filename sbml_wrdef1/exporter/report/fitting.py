"""Choose the evidence that fits into a short report."""

from collections.abc import Iterable, Sequence
from itertools import zip_longest

from .text import Line, lay_out

MAX_ROWS = 60
"""The most rows of a short report, at 100 columns: what one tall screen shows."""


def row_count(lines: Iterable[Line]) -> int:
    return sum(1 for _ in lay_out(lines))


def blocks_of(lines: Iterable[Line]) -> list[list[Line]]:
    """Split lines into blocks, each of which starts at a heading."""
    blocks: list[list[Line]] = []
    for line in lines:
        if line.style == "bold" or not blocks:
            blocks.append([])
        blocks[-1].append(line)
    return [block[:-1] if block[-1] == Line() else block for block in blocks]


def fitting(sections: Sequence[Sequence[list[Line]]], room: int) -> list[list[Line]]:
    """Return the blocks that fit into so many rows, each with the gap above it.

    The sections take turns, in the order given, so that each has its first block before any has
    its second. A block that is too long is passed over.
    """
    chosen = []
    for turn in zip_longest(*sections):
        for block in filter(None, turn):
            if (rows := row_count(block) + 1) <= room:
                chosen.append(block)
                room -= rows
    return chosen
