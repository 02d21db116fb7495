"""Components of graphs. Importing networkx takes longer than deciding a small model."""

from collections.abc import Hashable, Iterable, Mapping, Sequence

from ..crn.complexes import Key


def connected_components(edges: Iterable[tuple[Key, Key]]) -> list[list[Key]]:
    """Return the components that the edges make, in any direction, by first appearance."""
    component: dict[Key, list[Key]] = {}
    for a, b in edges:
        large, small = component.setdefault(a, [a]), component.setdefault(b, [b])
        if large is not small:
            if len(large) < len(small):
                large, small = small, large
            large += small
            component.update(dict.fromkeys(small, large))
    return list({id(members): members for members in component.values()}.values())


def blocks(vectors: Sequence[Iterable[Hashable]]) -> list[list[int]]:
    """Return the vectors' indices, in the smallest groups that have no coordinate in common."""
    first: dict[Hashable, int] = {}
    edges = [(i, i) for i in range(len(vectors))]
    edges += [(first.setdefault(key, i), i) for i, vector in enumerate(vectors) for key in vector]
    return [sorted(members) for members in connected_components(edges)]


def strong_components(successors: Mapping[Key, Iterable[Key]]) -> list[list[Key]]:
    """Return the strongly connected components (Kosaraju). Every node must be a key."""
    finished: list[Key] = []
    predecessors: dict[Key, list[Key]] = {node: [] for node in successors}
    unseen = set(successors)
    for root in successors:
        path = [(root, iter(successors[root]))] if root in unseen else []
        unseen.discard(root)
        while path:
            node, rest = path[-1]
            for successor in rest:
                predecessors[successor].append(node)
                if successor in unseen:
                    unseen.remove(successor)
                    path.append((successor, iter(successors[successor])))
                    break
            else:
                finished.append(path.pop()[0])
    components = []
    for root in reversed(finished):
        if root in predecessors:
            members, pending = [root], predecessors.pop(root)
            while pending:
                if (node := pending.pop()) in predecessors:
                    members.append(node)
                    pending += predecessors.pop(node)
            components.append(members)
    return components
