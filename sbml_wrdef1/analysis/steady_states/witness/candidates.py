"""Values and states in floats that may become a witness, and what makes one better than another.

Nothing here depends on the behaviour that is looked for. A `Corrector` defines that.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from ...numerics.functions import Array, Mask

_COST_OF_SHIFT = 0.15
"""One more changed value costs 1, and so does a further factor of about 1,000 in another."""


class Candidates(NamedTuple):
    """A batch of candidates. Each array has a row for each."""

    logs: Array
    """The logarithms of the amounts, with shape (batch, states, variables)."""
    shifts: Array
    """The logarithm of the factor by which each free value has changed."""
    margins: Array
    """How marked the behaviour must stay, such as how far apart the states must be."""
    penalties: Array
    """What is added to the cost of a fragile candidate."""

    @property
    def size(self) -> int:
        return len(self.shifts)

    @property
    def costs(self) -> Array:
        changes = (self.shifts != 0) + _COST_OF_SHIFT * abs(self.shifts)
        return np.asarray(changes.sum(axis=1) + self.penalties)

    def take(self, rows: Any) -> "Candidates":
        return Candidates(*[part[rows] for part in self])

    def cheapest(self, count: int = 1) -> "Candidates":
        return self.take(np.argsort(self.costs, kind="stable")[:count])

    def updated(self, new: "Candidates", rows: Mask) -> "Candidates":
        """Return these candidates, with the new ones in these rows."""
        return joined([self, new]).take(np.arange(self.size) + self.size * rows)


class Corrector(Protocol):
    def __call__(
        self, start: Candidates, mobility: Array, pull: Array | None = None
    ) -> tuple[Candidates, Mask]:
        """Return nearby candidates that show the behaviour, and for which rows one was found.

        `mobility` says how readily each value moves, next to 1 for an amount; 0 holds it. The
        shifts first change as nearly by `pull` as the behaviour allows.
        """


def candidates(logs: Array, shifts: Array, margins: Array | None = None) -> Candidates:
    zeros = np.zeros(len(logs))
    return Candidates(logs, shifts, zeros if margins is None else margins, zeros)


def joined(batches: Sequence[Candidates]) -> Candidates:
    return Candidates(*map(np.concatenate, zip(*batches, strict=True)))
