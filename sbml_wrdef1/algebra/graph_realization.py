"""Graph realization: are these vectors, once scaled, the edges of a graph with no other relations?

The fundamental circuits of a basis must be paths in one spanning tree. Tutte's method finds such a
tree in polynomial time ("An algorithm for determining whether a given binary matroid is graphic",
1960). A graph's matrix is unique up to row operations and scaling, so any such tree will do.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import combinations, count
from typing import NamedTuple, TypeAlias

from flint import fmpq

from ..crn.complexes import Form, transposed
from .effort import Effort
from .graph import blocks, connected_components
from .linear import ONE, Column, solve

Path: TypeAlias = frozenset[int]
Tree: TypeAlias = dict[int, tuple[int, int]]
"""The two vertices of each edge."""


class Arc(NamedTuple):
    """The edge of a column: position of `head` − position of `tail` = `scale` · column."""

    tail: int
    head: int
    scale: fmpq
    """It is positive."""


class _Bridge(NamedTuple):
    """Edges that paths hold together once an edge is cut, so that they lie on one side of it."""

    edges: list[int]
    parts: dict[int, Path]
    """For each path through the cut that enters the bridge, by its number: its edges there."""


def dependent_blocks(columns: Sequence[Column], effort: Effort) -> list[dict[int, Form]]:
    """Return the smallest groups of non-zero columns that no linear relation joins.

    Each column of a group comes as a combination of the group's basis. A member of the basis is
    its own combination.
    """
    solved, _ = solve(columns, [], effort)
    circuits = transposed((i, {j: -n for j, n in row.items()}) for i, row in solved.items())
    forms = [circuits.get(j) or {j: ONE} for j in range(len(columns))]
    effort.spend(sum(map(len, forms)))
    return [{j: forms[j] for j in block} for block in blocks(forms)]


def realize_graph(block: Mapping[int, Form], effort: Effort) -> dict[int, Arc] | None:
    """Return a directed graph whose cycles are the relations of a block; None if there is none."""
    paths = {frozenset(form) for form in block.values()}
    tree = _tree([j for j, form in block.items() if j in form], paths, count(), effort)
    if tree is None:
        return None
    ends, ratios = {}, {}
    for j, form in block.items():
        ends[j], signs = _walk(form, tree)
        ratios[j] = {i: signs[i] / n for i, n in form.items()}
    if (scales := _scales(ratios)) is None:
        return None
    return {
        j: Arc(u, v, scales[j]) if scales[j] > 0 else Arc(v, u, -scales[j])
        for j, (u, v) in ends.items()
    }


def _tree(
    edges: Sequence[int], paths: Collection[Path], vertices: Iterator[int], effort: Effort
) -> Tree | None:
    """Return a tree on these edges in which each of the sets is a path, or None."""
    longest = max(paths, key=len)
    if len(longest) <= 2:
        centre = next(vertices)
        return {edge: (centre, next(vertices)) for edge in edges}
    # Of three edges on a path, one lies between the others, and so has two bridges or more.
    # The edge that most paths cross tends to cut the tree in the middle.
    load = Counter(edge for path in paths for edge in path)
    for cut in sorted(longest, key=lambda edge: (-load[edge], edge))[:3]:
        effort.spend(10 + 2 * load.total())
        if len(bridges := _bridges(cut, edges, paths)) > 1:
            return _joined(cut, bridges, paths, vertices, effort)
    return None


def _bridges(cut: int, edges: Sequence[int], paths: Collection[Path]) -> list[_Bridge]:
    links = [(edge, edge) for edge in edges if edge != cut]
    for first, *others in (path for path in paths if cut not in path):
        links += [(first, edge) for edge in others]
    bridges = [_Bridge(members, {}) for members in connected_components(links)]
    place = {edge: i for i, bridge in enumerate(bridges) for edge in bridge.edges}
    for number, path in enumerate(path for path in paths if cut in path):
        parts: dict[int, list[int]] = {}
        for edge in path - {cut}:
            parts.setdefault(place[edge], []).append(edge)
        for i, part in parts.items():
            bridges[i].parts[number] = frozenset(part)
    return bridges


def _joined(
    cut: int,
    bridges: Sequence[_Bridge],
    paths: Collection[Path],
    vertices: Iterator[int],
    effort: Effort,
) -> Tree | None:
    """Realize each bridge with the cut, and hang them below one another on its two sides."""
    bridges = sorted(bridges, key=lambda b: (-len(b.parts), len(set(b.parts.values()))))
    if (sides := _sides(bridges, effort)) is None:
        return None
    inside = {min(path): list[Path]() for path in paths}
    for path in (path for path in paths if cut not in path):
        inside[min(path)].append(path)
    tree = {cut: (next(vertices), next(vertices))}
    tips: dict[tuple[int, int], int] = {}  # Where each path through the cut ends, on each side.
    for (edges, parts), side in zip(bridges, sides, strict=True):
        own = {path for edge in edges for path in inside.get(edge, ())}
        own |= {part | {cut} for part in parts.values()}
        if (branch := _tree([*edges, cut], own, vertices, effort)) is None:
            return None
        (root,) = set(branch.pop(cut)).intersection(v for ends in branch.values() for v in ends)
        hook = tips.get((side, min(parts)), tree[cut][side])
        for edge, (u, v) in branch.items():
            tree[edge] = hook if u == root else u, hook if v == root else v
        for number, part in parts.items():
            (tips[side, number],) = _ends(part, tree) - {hook}
    return tree


def _sides(bridges: Sequence[_Bridge], effort: Effort) -> list[int] | None:
    """Return 0 or 1 for each bridge, so that those on one side fit together; None if they cannot.

    Two bridges fit if no path enters both, or if all that enter one run through the other alike.
    """
    shapes = [_shape(bridge) for bridge in bridges]
    # Equal bridges through which all paths run alike can follow each other, and so count as one.
    keys = [(shape, i if len(shape[1]) > 1 else -1) for i, shape in enumerate(shapes)]
    effort.spend(len(set(keys)) ** 2)
    links = [((key, side), (key, side)) for key in keys for side in (0, 1)]
    for a, b in combinations(dict.fromkeys(keys), 2):
        if a[0][0] & b[0][0] and not (_fits_below(a[0], b[0]) or _fits_below(b[0], a[0])):
            links += [((a, 0), (b, 1)), ((a, 1), (b, 0))]
    group = {node: i for i, nodes in enumerate(connected_components(links)) for node in nodes}
    if any(group[key, 0] == group[key, 1] for key in keys):
        return None
    return [int(group[key, 0] > group[key, 1]) for key in keys]


def _shape(bridge: _Bridge) -> tuple[int, frozenset[int]]:
    """Return the paths that enter a bridge, and each group that runs through it alike, as bits."""
    runs: dict[Path, int] = {}
    for number, part in bridge.parts.items():
        runs[part] = runs.get(part, 0) | 1 << number
    return sum(runs.values()), frozenset(runs.values())


def _fits_below(lower: tuple[int, frozenset[int]], upper: tuple[int, frozenset[int]]) -> bool:
    return any(lower[0] & run == lower[0] for run in upper[1])


def _ends(path: Iterable[int], tree: Tree) -> set[int]:
    ends: set[int] = set()
    for edge in path:
        ends.symmetric_difference_update(tree[edge])
    return ends


def _walk(path: Collection[int], tree: Tree) -> tuple[tuple[int, int], dict[int, int]]:
    """Return the ends of a path, and 1 or −1 for each edge that runs with it or against it."""
    if len(path) == 1:
        (edge,) = path
        return tree[edge], {edge: 1}
    start, finish = sorted(_ends(path, tree))
    touching: dict[int, list[int]] = {}
    for edge in path:
        for vertex in tree[edge]:
            touching.setdefault(vertex, []).append(edge)
    signs: dict[int, int] = {}
    vertex = start
    while vertex != finish:
        edge = next(edge for edge in touching[vertex] if edge not in signs)
        u, v = tree[edge]
        signs[edge], vertex = (1, v) if u == vertex else (-1, u)
    return (start, finish), signs


def _scales(ratios: Mapping[int, Form]) -> dict[int, fmpq] | None:
    """Return numbers with s[j] = ratios[j][i] · s[i] throughout, or None if there are none."""
    users = transposed(ratios.items())
    reached = [min(ratios)]
    scales = {reached[0]: ONE}
    for j in reached:
        implied = [(i, scales[j] / n) for i, n in ratios[j].items()]
        implied += [(k, scales[j] * n) for k, n in users.get(j, {}).items()]
        for k, scale in implied:
            if k not in scales:
                scales[k] = scale
                reached.append(k)
            elif scales[k] != scale:
                return None
    return scales
