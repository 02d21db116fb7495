"""A diagram in one or two parameters as a file, a matplotlib figure or an element of a web page."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, TypeAlias

from ....crn.diagram import BifurcationDiagram
from ....crn.notation import printable
from ....crn.plane import ParameterPlane
from .matplotlib_settings import import_matplotlib
from .plane_summary import plane_caption, plane_table
from .summary import caption
from .table import Table, as_csv, diagram_table

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

FORMATS = ("svg", "png", "pdf", "csv")

AnyDiagram: TypeAlias = BifurcationDiagram | ParameterPlane


def caption_of(diagram: AnyDiagram) -> str:
    return plane_caption(diagram) if isinstance(diagram, ParameterPlane) else caption(diagram)


def table_of(diagram: AnyDiagram) -> Table:
    return plane_table(diagram) if isinstance(diagram, ParameterPlane) else diagram_table(diagram)


def diagram_bytes(diagram: AnyDiagram, format: str) -> bytes:
    """Return the content of a file in one of the `FORMATS`. It is the same on every run."""
    if format == "csv":
        return as_csv(table_of(diagram))
    import_matplotlib()
    from .style import picture_bytes

    description = " ".join([caption_of(diagram), *map(printable, diagram.assumptions)])
    return picture_bytes(lambda: diagram_figure(diagram), format, description)


def diagram_figure(diagram: AnyDiagram) -> "Figure":
    """Return a new matplotlib figure of the diagram."""
    import_matplotlib()
    from . import picture, plane_picture

    if isinstance(diagram, ParameterPlane):
        return plane_picture.make_figure(diagram)
    return picture.make_figure(diagram)


def draw_diagram(diagram: AnyDiagram, axes: "Sequence[Axes]") -> None:
    """Draw the first panels of the diagram into these axes, with the user's own settings."""
    from . import picture, plane_picture

    if isinstance(diagram, ParameterPlane):
        plane_picture.draw_into(diagram, axes[0])
    else:
        picture.draw_into(diagram, axes)


def diagram_svg(diagram: AnyDiagram) -> str:
    """Return an `<svg>` element whose styles and ids cannot clash with the rest of a page."""
    from .inline import as_element

    return as_element(diagram_bytes(diagram, "svg"), caption_of(diagram))
