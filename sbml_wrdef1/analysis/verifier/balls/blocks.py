"""The block triangular form of a sparse matrix, by Kosaraju's algorithm."""

from collections.abc import Iterable, Iterator, Mapping


def blocks(reads: Mapping[int, Iterable[int]]) -> Iterator[list[int]]:
    """Yield the diagonal blocks, given the columns that each row reads.

    A block reads only itself and the blocks before it.
    """
    readers: dict[int, list[int]] = {i: [] for i in reads}
    for i, row in reads.items():
        for j in row:
            readers[j].append(i)
    unseen = set(reads)
    finished = [i for root in reads for i in _postorder(root, readers, unseen)]
    unseen = set(reads)
    return filter(None, (sorted(_postorder(root, reads, unseen)) for root in reversed(finished)))


def _postorder(root: int, edges: Mapping[int, Iterable[int]], unseen: set[int]) -> Iterator[int]:
    path = [(root, iter(edges[root]))] if root in unseen else []
    unseen.discard(root)
    while path:
        if (step := next((j for j in path[-1][1] if j in unseen), None)) is None:
            yield path.pop()[0]
        else:
            unseen.remove(step)
            path.append((step, iter(edges[step])))
