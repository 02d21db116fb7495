"""The run from the initial values as a file, a matplotlib figure or an element of a web page."""

from typing import TYPE_CHECKING

from ....crn.errors import UnsupportedError
from ....crn.long_run import LongRunAnalysis
from ....crn.notation import printable
from ....crn.orbits import Samples
from ...report.long_run.fate import fate_sentence
from ..diagrams.matplotlib_settings import import_matplotlib
from ..diagrams.table import Cell, Table, as_csv, own_names

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def run_bytes(found: LongRunAnalysis, format: str) -> bytes:
    """Return the content of a file in a format of the diagrams. It is the same on every run."""
    if format == "csv":
        return as_csv(run_table(found))
    import_matplotlib()
    from ..diagrams.style import picture_bytes

    description = printable(" ".join([fate_sentence(found) or "", *found.source.assumptions]))
    return picture_bytes(lambda: run_figure(found), format, description)


def run_table(found: LongRunAnalysis) -> Table:
    """Return the time course, with a column for the time and one for each variable's amount."""
    run = _samples(found)
    columns = [*own_names(["time"], run.amounts), *run.amounts]
    rows: list[list[Cell]] = [list(r) for r in zip(run.times, *run.amounts.values(), strict=True)]
    return Table(dict.fromkeys(columns, "float64"), rows)


def run_figure(found: LongRunAnalysis) -> "Figure":
    """Return a new matplotlib figure of the time course and the orbit."""
    run = _samples(found)
    import_matplotlib()
    from .picture import make_figure

    return make_figure(found, run)


def run_svg(found: LongRunAnalysis) -> str:
    """Return an `<svg>` element whose styles and ids cannot clash with the rest of a page."""
    from ..diagrams.inline import as_element

    return as_element(run_bytes(found, "svg"), fate_sentence(found) or "")


def _samples(found: LongRunAnalysis) -> Samples:
    if found.orbits.run is None:
        obstacles = found.states.obstacles
        why = fate_sentence(found) or (obstacles[0].message if obstacles else "The time ran out.")
        raise UnsupportedError("There is no run to draw. " + why)
    return found.orbits.run
