"""The command `draw`."""

from typing import Annotated

from typer import Option

from ..api import drawing
from ..api.inputs import Options
from ..crn.results import KINDS, Kind
from .options import Model, with_options
from .terminal import show_bytes, tell

_OUTPUT = "A .svg, .png, .pdf or .dot file; - for SVG on standard output."
_KIND = f"Draw this realization, not the network as written. One of {', '.join(KINDS)}."
_PLANE = "For two variables: complexes at their coordinates, with their net vectors."


@with_options()
def draw(
    model: Model,
    output: Annotated[str, Option("--output", "-o", metavar="OUT", help=_OUTPUT)],
    options: Options,
    kind: Annotated[
        Kind | None, Option("--as", metavar="KIND", help=_KIND, show_choices=False)
    ] = None,
    plane: Annotated[bool, Option("--plane", help=_PLANE)] = False,
) -> None:
    """Draw the complex graph, with its linkage classes boxed."""
    file = None if output == "-" else output
    picture = drawing.draw(model, file, kind=kind, plane=plane, **options)
    if file is None:
        show_bytes(picture.to_svg().encode())
    else:
        tell(f"Wrote {file}.")
