"""How large an input may be, and how much work a search may do. See docs/limits.md."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

from .errors import LimitError

MAX_BYTES = 200 * 10**6
"""Of a model, once unpacked."""

MAX_NESTING = 1_000
"""Of XML elements, and of a formula once its rules and functions are followed."""

MAX_TERMS = 1_000_000
"""Of the expanded equations."""

MAX_DIGITS = 4_000
"""Of a numerator or a denominator."""

Spend: TypeAlias = Callable[[int], None]
"""Is told how many steps a computation is about to take, and may stop it with LimitError."""


def free_of_charge(steps: int) -> None:
    """Allow any number of steps."""


def allowance(most: int) -> Spend:
    """Allow so many steps in all. Unlike a time limit, this acts alike on any machine."""
    left = most

    def spend(steps: int) -> None:
        nonlocal left
        if (left := left - steps) < 0:
            raise LimitError(f"The search passed its limit of {most:,} steps.")

    return spend


@contextmanager
def room_to_recurse() -> Iterator[None]:
    """Let Python walk a formula of the deepest allowed nesting."""
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(max(before, 12 * MAX_NESTING))
    try:
        yield
    finally:
        sys.setrecursionlimit(before)
