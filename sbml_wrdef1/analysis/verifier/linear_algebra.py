"""Exact dot products, ranks and kernel supports."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from flint import fmpq, nmod, nmod_mat

from ...crn.complexes import Number, Vector
from ...crn.time_limit import check_time_limit
from .elimination import Rows, back_substitute, triangulate

_PRIME = 2**60 - 93

_BASE_STEPS, _STEPS_PER_ENTRY = 100_000, 40
"""A rational elimination that takes more steps than these is filling in, and its numbers grow."""


def dot(weights: Vector, entries: Iterable[tuple[str, Number]]) -> fmpq:
    return sum((weights[species] * n for species, n in entries if species in weights), fmpq(0))


def rank(vectors: Sequence[Vector]) -> int:
    if len(vectors) == 1:
        return int(bool(vectors[0]))
    return len(triangulate(_rows(vectors), range(len(vectors)), lambda _: check_time_limit()))


def kernel_supports(basis: Sequence[Vector], others: Sequence[Vector]) -> list[set[int]] | None:
    """Return which basis vectors each of the others needs, or None if `basis` is not their basis.

    A matrix that fills in is beyond rational elimination. It is checked modulo a prime that the
    search does not use.
    """
    vectors, n = [*basis, *others], len(basis)
    steps_left = _BASE_STEPS + _STEPS_PER_ENTRY * sum(map(len, vectors))

    def spend(steps: int) -> None:
        nonlocal steps_left
        if (steps_left := steps_left - steps) < 0:
            raise OverflowError

    try:
        pivots = back_substitute(triangulate(rows := _rows(vectors), range(n), spend), spend)
    except OverflowError:
        return _supports_modulo_prime(vectors, n)
    if len(pivots) < n or any(rows.values()):
        return None
    needs: list[set[int]] = [set() for _ in others]
    for j, row in pivots.items():
        for other in row:
            needs[other - n].add(j)
    return needs


def _rows(vectors: Sequence[Vector]) -> Rows:
    """Return the matrix that has these vectors as its columns."""
    rows: dict[str, dict[int, fmpq]] = defaultdict(dict)
    for j, vector in enumerate(vectors):
        for species, entry in vector.items():
            rows[species][j] = fmpq(entry)
    return dict(enumerate(rows.values()))


def _supports_modulo_prime(vectors: Sequence[Vector], n: int) -> list[set[int]] | None:
    matrix = nmod_mat(len(rows := _rows(vectors)), len(vectors), _PRIME)
    for i, row in rows.items():
        for j, entry in row.items():
            matrix[i, j] = nmod(entry.p, _PRIME) / entry.q
    matrix, dimension = matrix.rref()
    if dimension != n or not all(matrix[i, i] for i in range(n)):
        return None
    return [{i for i in range(n) if matrix[i, j]} for j in range(n, len(vectors))]
