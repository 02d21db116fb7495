"""A bifurcation diagram as a picture, a table and a summary. Only pictures load matplotlib."""

from ....crn.diagram import BifurcationDiagram
from .summary import caption
from .table import as_csv

__all__ = ["FORMATS", "diagram_bytes", "diagram_svg"]

FORMATS = ("svg", "png", "pdf", "csv")


def diagram_bytes(diagram: BifurcationDiagram, format: str) -> bytes:
    """The content of a file in one of the `FORMATS`. It is the same on every run."""
    if format == "csv":
        return as_csv(diagram)

    from .picture import render

    return render(diagram, format)


def diagram_svg(diagram: BifurcationDiagram) -> str:
    """An `<svg>` element for a page, with a white ground and no style or id that others share."""
    from .inline import as_element

    return as_element(diagram_bytes(diagram, "svg"), caption(diagram))
