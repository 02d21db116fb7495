"""Where a matrix has entries, and the blocks into which that splits a system of equations."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .functions import Array, Indices

_BLOCK_SIZE = 50
"""Smaller blocks are joined up to about this size, since each block costs a call of LAPACK."""


class Block(NamedTuple):
    """Some equations and unknowns. These equations read no unknown of a later block."""

    rows: Indices
    columns: Indices
    own: Indices
    """The entries in these rows and columns, which `pattern` places within the block."""
    pattern: "Pattern"
    known: Indices
    """The entries in these rows and earlier columns, which `known_rows` places likewise."""
    known_rows: Indices


@dataclass(frozen=True, eq=False)
class Pattern:
    """The row and the column of each entry of a matrix that can differ from zero."""

    rows: Indices
    columns: Indices
    shape: tuple[int, int]

    def dense(self, entries: Array) -> Array:
        matrices = np.zeros((*entries.shape[:-1], *self.shape))
        matrices[..., self.rows, self.columns] = entries
        return matrices

    @cached_property
    def blocks(self) -> list[Block]:
        """The diagonal blocks of a block triangular form, in the order in which to solve them.

        Equation i belongs to unknown i. A further one, such as a conservation law, ties all its
        unknowns into one block. With fewer equations than unknowns there is one block only.
        """
        m, n = self.shape
        labels = self._block_labels() if m >= n else np.zeros(n, np.intp)
        blocks = []
        for label in np.unique(labels[:n]):
            rows, columns = (np.flatnonzero(labels[:end] == label) for end in (m, n))
            entries = np.flatnonzero((labels == label)[self.rows])
            is_own = labels[self.columns[entries]] == label
            own, known = entries[is_own], entries[~is_own]
            places = rows.searchsorted(self.rows[own]), columns.searchsorted(self.columns[own])
            pattern = Pattern(*places, (len(rows), len(columns)))
            known_rows = rows.searchsorted(self.rows[known])
            blocks.append(Block(rows, columns, own, pattern, known, known_rows))
        return blocks

    def _block_labels(self) -> Indices:
        """Return for each equation a number that rises with the place of its block."""
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import connected_components

        m, n = self.shape
        further = self.rows >= n
        edges = np.r_[self.rows, self.columns[further]], np.r_[self.columns, self.rows[further]]
        graph = csr_array((np.ones(len(edges[0])), edges), (m, m))
        # Pearce's algorithm numbers a strong component after all that it reads.
        components = connected_components(graph, connection="strong")[1]
        if (components[self.rows] < components[self.columns]).any():
            return np.zeros(m, np.intp)
        sizes = np.bincount(components[:n], minlength=m)
        return np.asarray(((sizes.cumsum() - sizes) // _BLOCK_SIZE)[components])
