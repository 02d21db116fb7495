"""A bifurcation diagram as a file, a matplotlib figure or an element of a web page."""

from typing import TYPE_CHECKING

from ....crn.diagram import BifurcationDiagram
from .matplotlib_settings import import_matplotlib
from .summary import caption
from .table import as_csv

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMATS = ("svg", "png", "pdf", "csv")


def diagram_bytes(diagram: BifurcationDiagram, format: str) -> bytes:
    """Return the content of a file in one of the `FORMATS`. It is the same on every run."""
    if format == "csv":
        return as_csv(diagram)
    import_matplotlib()
    from .picture import render

    return render(diagram, format)


def diagram_figure(diagram: BifurcationDiagram) -> "Figure":
    """Return a new matplotlib figure of the diagram."""
    import_matplotlib()
    from .picture import make_figure

    return make_figure(diagram)


def diagram_svg(diagram: BifurcationDiagram) -> str:
    """Return an `<svg>` element whose styles and ids cannot clash with the rest of a page."""
    from .inline import as_element

    return as_element(diagram_bytes(diagram, "svg"), caption(diagram))
