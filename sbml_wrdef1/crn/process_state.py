"""The settings that belong to the whole process, which a call changes and puts back."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from threading import RLock

from flint import ctx

from .limits import MAX_NESTING

_FRAMES_PER_LEVEL = 12
"""An upper bound on the Python calls that one level of a formula takes in any walk over it."""

_DOUBLE_BITS = 53
"""FLINT's own default, which results must not lose to a precision that the caller has set."""

_turn = RLock()


@contextmanager
def own_settings() -> Iterator[None]:
    """Run with our recursion limit and FLINT precision, and restore the caller's afterwards.

    All threads share both settings, so calls from several threads take turns here. That costs
    little, since the work holds Python's global lock anyway.
    """
    with _turn, ctx.workprec(_DOUBLE_BITS):
        before = sys.getrecursionlimit()
        sys.setrecursionlimit(max(before, _FRAMES_PER_LEVEL * MAX_NESTING))
        try:
            yield
        finally:
            sys.setrecursionlimit(before)
