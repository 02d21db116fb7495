"""How large an input may be. docs/limits.md states these figures."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

MAX_BYTES = 200 * 10**6
"""Of a model, once unpacked."""

MAX_NESTING = 1_000
"""Of XML elements, and of a formula once its rules and functions are followed."""

MAX_TERMS = 1_000_000
"""Of the expanded equations."""

MAX_DIGITS = 4_000
"""Of a numerator or a denominator."""


@contextmanager
def room_to_recurse() -> Iterator[None]:
    """Let Python walk a formula of the deepest allowed nesting."""
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(max(before, 12 * MAX_NESTING))
    try:
        yield
    finally:
        sys.setrecursionlimit(before)
