"""One linkage class in its box, in the best layout that its size allows."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import ceil, sqrt

from ....crn.complexes import Complex
from ....crn.notation import show_rounded, show_some
from ....crn.results import Edge, Network, Realization
from .dot import GREY, Element, Figure, Point, moved, position
from .graphviz import lay_out
from .labels import class_label, colour, complex_label, shortened, text_width, tint
from .marks import MARKED_ARROW, MARKED_COMPLEX, NO_MARKS, RED, Marks

# A link is a reaction, or a reaction and its reverse. The time for layers grows steeply with the
# cycles: 50 complexes with 150 links take ten seconds.
_LAYERS_LINKS, _LAYERS_CYCLES = 80, 16
_SPRINGS_COMPLEXES, _SPRINGS_LINKS = 150, 450
_SMALL_REACTIONS = 24

STRAIGHT_ARROWS = (
    "In a large class an arrow may pass behind other complexes: follow it to its head."
)

_WIDE = 400
_PADDING, _HEADER = 10, 16


@dataclass(frozen=True)
class LinkageClass:
    number: int
    label: str
    complexes: Sequence[Complex]
    edges: Sequence[Edge]
    marks: Marks = NO_MARKS

    @property
    def is_marked(self) -> bool:
        marks = self.marks
        return any(y in marks.complexes for y in self.complexes) or any(
            edge in marks.arrows for edge in self.edges
        )

    @cached_property
    def links(self) -> dict[Edge, bool]:
        """One reaction for each linked pair of complexes, and whether it has a reverse."""
        links: dict[Edge, bool] = {}
        for edge in self.edges:
            reverse = Edge(edge.target, edge.source)
            links[reverse if reverse in links else edge] = reverse in links
        return links

    @property
    def is_small(self) -> bool:
        """Whether each reaction can have an arrow and a rate of its own."""
        return len(self.edges) <= _SMALL_REACTIONS

    @property
    def fits_layers(self) -> bool:
        """Whether arrows can be routed around the complexes."""
        links = len(self.links)
        return links <= _LAYERS_LINKS and links - len(self.complexes) < _LAYERS_CYCLES

    @property
    def is_crowded(self) -> bool:
        """Whether the class is too large for any layout but a grid."""
        return len(self.complexes) > _SPRINGS_COMPLEXES or len(self.links) > _SPRINGS_LINKS


def linkage_classes(network: Network, marks: Marks = NO_MARKS) -> Iterator[LinkageClass]:
    for i, edges in enumerate(network.edges_by_class()):
        label = class_label(network, i + 1)
        yield LinkageClass(i + 1, label, network.linkage_classes[i], edges, marks)


def class_figure(
    group: LinkageClass, realization: Realization | None = None, *, grid: bool = False
) -> Figure:
    """Return the class in a box: laid out in layers, by springs or on a grid, as its size asks."""
    translation = realization.translation if realization else None
    names = {y: f"c{group.number}_{i}" for i, y in enumerate(group.complexes, 1)}
    nodes = {}
    for y, name in names.items():
        look = MARKED_COMPLEX if y in group.marks.complexes else {"color": colour(group.number)}
        nodes[y] = Element(name, {"label": complex_label(y, translation), **look})
    if grid or group.is_crowded:
        content = _grid(
            nodes, group, _arrow_per_link(group, names, color=f"{GREY}70", penwidth=0.6)
        )
    elif group.fits_layers:
        arrows = (
            _arrow_per_reaction(group, names, _arrow_labels(group, realization))
            if group.is_small
            else _arrow_per_link(group, names)
        )
        content = _layers(list(nodes.values()), arrows)
    else:
        arrows = _arrow_per_link(group, names, color=GREY, len=1.6)
        content = lay_out(list(nodes.values()), arrows, "neato", overlap="vpsc", sep="+12")
    return _boxed(content, group)


def _arrow_labels(group: LinkageClass, realization: Realization | None) -> dict[Edge, str]:
    """Return each arrow's rate constant or, in a translation, the reactions that it comes from."""
    if realization is None:
        return {}
    if not realization.translation:
        return {edge: show_rounded(realization.rates[edge]) for edge in group.edges}
    origins = realization.translation.origins
    return {edge: shortened(show_some(origins[edge], 2), 24) for edge in group.edges}


def _arrow_per_reaction(
    group: LinkageClass, names: Mapping[Complex, str], labels: Mapping[Edge, str]
) -> list[Element]:
    return [
        Element(
            f"{names[edge.source]} -> {names[edge.target]}",
            {"label": f" {labels[edge]} "} if labels else _marked(group, edge),
        )
        for edge in group.edges
    ]


def _arrow_per_link(
    group: LinkageClass, names: Mapping[Complex, str], **style: object
) -> list[Element]:
    """Return one arrow for each link, or two where one direction is marked as at fault."""
    arrows = []
    for edge, both in group.links.items():
        directions = [edge, Edge(edge.target, edge.source)][: 1 + both]
        if any(direction in group.marks.arrows for direction in directions):
            looks = {direction: style | _marked(group, direction) for direction in directions}
        else:
            looks = {edge: style | ({"dir": "both"} if both else {})}
        arrows += [Element(f"{names[a]} -> {names[b]}", look) for (a, b), look in looks.items()]
    return arrows


def _marked(group: LinkageClass, edge: Edge) -> dict[str, object]:
    """Return the attributes that mark an arrow as at fault, or none if it is not."""
    if not (ids := group.marks.arrows.get(edge)):
        return {}
    label = {"label": f" {shortened(show_some(ids, 2), 24)} ", "fontcolor": RED}
    return {**MARKED_ARROW, **(label if group.is_small else {})}


def _layers(nodes: Sequence[Element], arrows: Sequence[Element]) -> Figure:
    """Lay the nodes out from left to right, or downwards if that saves needed width."""
    across = lay_out(nodes, arrows, "dot", rankdir="LR", nodesep=0.2, ranksep=0.42)
    if across.width <= _WIDE:
        return across
    down = lay_out(nodes, arrows, "dot", rankdir="TB", nodesep=0.25, ranksep=0.36)
    return down if down.width < across.width else across


def _grid(
    nodes: Mapping[Complex, Element], group: LinkageClass, arrows: Sequence[Element]
) -> Figure:
    """Place the complexes in rows along a depth-first walk, so that chains stay together."""
    labels = [str(node.attributes["label"]) for node in nodes.values()]
    width = max(text_width(label, 12) for label in labels) + 44
    height = 15 * max(label.count("\n") for label in labels) + 54
    columns = ceil(sqrt(len(nodes) * height / width))
    rows = ceil(len(nodes) / columns)
    placed = []
    for i, y in enumerate(_depth_first(group)):
        row, column = divmod(i, columns)
        column = columns - 1 - column if row % 2 else column
        at = Point(width * (column + 0.5), height * (rows - row - 0.5))
        placed.append(Element(nodes[y].head, {**nodes[y].attributes, "pos": position(at)}))
    return Figure(width * columns, height * rows, [*placed, *arrows])


def _depth_first(group: LinkageClass) -> list[Complex]:
    neighbours: dict[Complex, list[Complex]] = {y: [] for y in group.complexes}
    for source, target in group.links:
        neighbours[source].append(target)
        neighbours[target].append(source)
    order, pending = [], [group.complexes[0]]
    while pending:
        if (y := pending.pop()) in neighbours:
            order.append(y)
            pending += reversed(neighbours.pop(y))
    return order


def _boxed(content: Figure, group: LinkageClass) -> Figure:
    label_width = text_width(group.label, 10)
    width = max(content.width, label_width) + 2 * _PADDING
    height = content.height + 2 * _PADDING + _HEADER
    box = {
        "label": group.label,
        "bb": f"0,0,{position(Point(width, height))}",
        "lp": position(Point(width / 2, height - _HEADER + 3)),
        "style": "rounded,filled",
        "color": colour(group.number),
        "fillcolor": tint(group.number),
        "penwidth": 1.4,
    }
    members = moved(content.elements, Point((width - content.width) / 2, _PADDING))
    return Figure(width, height, [Element(f"subgraph cluster_{group.number}", box, members)])
