"""What the templates show, cut to a size that a browser and a reader can bear."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from markupsafe import Markup, escape

from ....crn.notation import printable
from ....crn.results import Analysis, Edge, Network, Realization
from ...figures.networks.dot import Figure
from ...figures.networks.graphviz import render
from ...figures.networks.labels import species_names
from ...figures.networks.linkage_class import LinkageClass, class_figure, linkage_classes
from ...figures.networks.marks import NO_MARKS, Marks, marks_of, telling_no
from ...figures.networks.plane import fits_the_plane, plane_figure
from ..sections.one_realization import title

MAX_CLASSES, MAX_DRAWN_REACTIONS = 40, 1_500
"""The most linkage classes and reactions in the picture of one network."""

MAX_ROWS = 1_000
"""The most rows that a table shows."""

MAX_OBSTACLES = 5_000

MAX_LETTERS = 1_500
"""The most letters shown of an equation or a formula."""

_LEAST_ROWS = 60
_SIGNS = {"*": "·", "-": "−", ">=": "≥", "<=": "≤", "!=": "≠", "==": "="}
_SIGN = re.compile(r"\*|[<>!=]=|(?<!\de)-")  # Not the hyphen of 1e-7.
_NUMERIC_POWER = re.compile(r"\^(?:(\d[\d.]*(?:e-?\d+)?)|\((-?\d[\d./e-]*)\))")

Item = TypeVar("Item")


@dataclass(frozen=True)
class Excerpt(Generic[Item]):
    """The start of a long list, and how many items are left out."""

    shown: Sequence[Item]
    left_out: int


class Picture(NamedTuple):
    svg: str
    width: int
    """The width in CSS pixels."""


def excerpt(items: Sequence[Item], most: int = MAX_ROWS) -> Excerpt[Item]:
    return Excerpt(items[:most], max(0, len(items) - most))


def marks(analysis: Analysis) -> Marks:
    """What is at fault in the network as written, if the verdict is no."""
    return marks_of(analysis.model, analysis.network, telling_no(*analysis.verdicts))


def boxes(
    network: Network, share: int, marks: Marks | None = None
) -> Excerpt[tuple[LinkageClass, Picture | None]]:
    """A picture for each class, so that they flow like words. One that is too large gets none.

    `share` is the number of realizations that divide the page's limits between them. Classes
    with marks are the last to be left out.
    """
    shown, room = [], max(_LEAST_ROWS, MAX_DRAWN_REACTIONS // share)
    groups = sorted(linkage_classes(network, marks or NO_MARKS), key=lambda g: not g.is_marked)
    for group in groups[: max(6, MAX_CLASSES // share)]:
        fits = len(group.edges) <= room and not group.is_crowded
        shown.append((group, _picture(class_figure(group)) if fits else None))
        room -= len(group.edges) if fits else 0
    shown.sort(key=lambda box: box[0].number)
    return Excerpt(shown, len(network.linkage_classes) - len(shown))


def plane(analysis: Analysis) -> tuple[Picture, list[str], str] | None:
    """A picture in the plane, its caption and its title, if there are two variables.

    It shows the strongest realization, or else the network as written.
    """
    system, strongest = analysis.model.system, analysis.strongest
    network = strongest.network if strongest else analysis.network
    if not system or not network or not fits_the_plane(system, network):
        return None
    marked = NO_MARKS if strongest else marks(analysis)
    figure, sentences = plane_figure(system, network, marked)
    sentences += marked.legend(plane=True) if marked.monomials else []
    return _picture(figure), sentences, title(strongest) if strongest else "As written"


def reactions(realization: Realization, share: int) -> Excerpt[tuple[int, Edge]]:
    by_class = enumerate(realization.network.edges_by_class(), 1)
    numbered = [(number, edge) for number, edges in by_class for edge in edges]
    return excerpt(numbered, max(_LEAST_ROWS, MAX_ROWS // share))


def names(analysis: Analysis) -> Excerpt[tuple[str, str]]:
    system, network = analysis.model.system, analysis.network
    variables = [((x, 1),) for x in system.variables] if system else []
    complexes = [*variables, *(network.complexes if network else ())]
    return excerpt(list(species_names(analysis.model, complexes).items()))


def typeset(formula: str) -> Markup:
    """`2*A^2 - B` with a dot, a superscript and a minus sign."""
    cut = ""
    if len(formula) > MAX_LETTERS:  # Between terms, so that no number is cut in two.
        formula, cut = formula[:MAX_LETTERS].rpartition(" ")[0], " … (cut short)"
    return Markup().join([*_pieces(printable(formula)), cut])


def _pieces(formula: str) -> Iterator[Markup]:
    for i, piece in enumerate(_NUMERIC_POWER.split(formula)):
        signed = escape(_SIGN.sub(lambda sign: _SIGNS[sign[0]], piece or ""))
        if i % 3 == 0:  # A line may break after a dot or a bar.
            yield signed.replace("·", Markup("·<wbr>")).replace("/", Markup("/<wbr>"))
        elif piece:
            yield Markup("<sup>{}</sup>").format(signed)


def _picture(figure: Figure) -> Picture:
    svg = render(figure, "svg", margin=2, paper="transparent").decode()
    return Picture(svg, round((figure.width + 4) * 4 / 3))
