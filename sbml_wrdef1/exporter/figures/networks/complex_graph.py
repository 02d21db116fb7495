"""The complex graph of a whole network: the boxes of its linkage classes, in rows."""

from collections.abc import Sequence
from math import sqrt

from ....crn.errors import LimitError
from ....crn.model import Model
from ....crn.notation import counted
from ....crn.results import Network, Realization
from .dot import Figure, Point, moved
from .labels import KINETIC_COMPLEXES, caption, captioned
from .linkage_class import STRAIGHT_ARROWS, class_figure, linkage_classes
from .marks import NO_MARKS, Marks

MAX_COMPLEXES, MAX_REACTIONS = 12_000, 40_000

_LAID_OUT = 3_000
"""Layouts are slow, so large classes get a grid once this many reactions are laid out."""

_GAP = 12


def complex_graph(
    model: Model, network: Network, realization: Realization | None, marks: Marks = NO_MARKS
) -> Figure:
    """Return the picture of a realization's network or, without one, of the network as written."""
    _check_size(network)
    groups = list(linkage_classes(network, marks))
    boxes, budget = [], _LAID_OUT
    for group in groups:
        boxes.append(class_figure(group, realization, grid=budget <= 0 and not group.is_small))
        if not group.is_small and not group.is_crowded:
            budget -= len(group.edges)
    about, *rest = caption(model, network, realization)
    if realization and realization.translation:
        about += f" {KINETIC_COMPLEXES}"
    if realization and any(group.is_small for group in groups):
        where = "" if all(group.is_small for group in groups) else ", in the small classes only"
        shown = "their origin" if realization.translation else "the rate constants for amounts"
        about += f" Arrows show {shown}{where}."
    if budget <= 0 or not all(group.fits_layers for group in groups):
        about += f" {STRAIGHT_ARROWS}"
    return captioned(_in_rows(boxes), model.title, [about, *rest], marks.verdict, marks.legend())


def _check_size(network: Network) -> None:
    complexes, reactions = len(network.complexes), len(network.edges)
    if complexes > MAX_COMPLEXES or reactions > MAX_REACTIONS:
        raise LimitError(
            f"This network has {counted(complexes, 'complex')} and "
            f"{counted(reactions, 'reaction')}; a drawing holds at most {MAX_COMPLEXES:,} and "
            f"{MAX_REACTIONS:,}. In Python, to_networkx() gives the graph for other tools."
        )


def _in_rows(boxes: Sequence[Figure]) -> Figure:
    """Arrange the boxes in reading order, on a sheet that is somewhat wider than high."""
    area = sum((box.width + _GAP) * (box.height + _GAP) for box in boxes)
    room = max(560, sqrt(1.8 * area), *(box.width for box in boxes))
    corners = []
    x = top = bottom = width = 0.0
    for box in boxes:
        if x + box.width > room:
            x, top = 0, bottom - _GAP
        corners.append(Point(x, top - box.height))
        width, bottom = max(width, x + box.width), min(bottom, top - box.height)
        x += box.width + _GAP
    elements = [
        element
        for box, corner in zip(boxes, corners, strict=True)
        for element in moved(box.elements, corner - Point(0, bottom))
    ]
    return Figure(width, -bottom, elements)
