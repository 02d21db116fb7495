"""`Diagram`: the steady states against a parameter or a total."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from ..algebra.effort import Effort
from ..analysis.bifurcations.control_parameter import control_parameter
from ..crn.diagram import BifurcationDiagram
from ..crn.dynamics_obstacles import OUT_OF_TIME
from ..crn.errors import InputError, LimitError, UnsupportedError
from ..crn.files import write_atomically
from ..crn.model import Model
from ..crn.spelling import in_python
from ..crn.steady_states import SteadyStateAnalysis
from ..crn.time_limit import seconds_left
from ..exporter.figures.diagrams.files import FORMATS, diagram_bytes, diagram_figure, diagram_svg
from ..exporter.figures.diagrams.summary import caption, subject, summary_json
from ..exporter.figures.diagrams.table import as_frame
from ..exporter.report.sections.obstacles import refusal
from ..importer.names import known_id
from ..importer.options import exact_value
from ..importer.reading import ModelReader
from .inputs import FilePath

if TYPE_CHECKING:
    import pandas
    from matplotlib.figure import Figure

Vary: TypeAlias = str | tuple[str, float, float]
Species: TypeAlias = str | Sequence[str] | None
Span: TypeAlias = tuple[float, float]

_LARGEST, _NARROWEST = 1e100, 1e-9
"""Floats can draw a range whose ends are at most so large, and differ by this share of them."""
_CHECK_SHARE = 0.1
"""The early check of a request reads the model again, so it gets only this share of the time."""


class Diagram:
    """The steady states against one value of a model, which a notebook shows as a picture.

    The branches come from numerical continuation. Unlike the states of `steady_states` they are
    not proved, and a branch that passes through none of the values searched may be missing.
    Every value is in the measure of its id in the model's formulas: for most species, that is the
    concentration.

    Attributes
    ----------
    parameter : str
        The id that is varied. For a species that changes, its initial value is.
    range : (float, float)
        Its least and its greatest value.
    species : tuple of str
        The ids that the picture shows.
    folds, hopf_points, branch_points : list of dict
        Where a branch turns back, where oscillations set in, and where two branches cross. Each
        has the parameter's ``"value"``, the conserved ``"total"`` that this gives or None, and the
        ``"state"`` by id. A Hopf point also has the ``"period"`` of the small oscillations.

    Examples
    --------
    >>> brusselator = "x' = a - (b + 1)*x + x^2*y; y' = b*x - x^2*y; a = 2; b = 1; x = 1; y = 1"
    >>> diagram = steady_states(brusselator, vary="b=1:10").diagram
    >>> [round(point["value"], 6) for point in diagram.hopf_points]
    [5.0]
    """

    def __init__(self, diagram: BifurcationDiagram) -> None:
        self._diagram = diagram
        summary = summary_json(diagram)
        self.parameter = diagram.parameter
        self.range = (diagram.axis.low, diagram.axis.high)
        self.species = diagram.shown
        self.folds: list[dict[str, Any]] = summary["folds"]
        self.hopf_points: list[dict[str, Any]] = summary["hopf_points"]
        self.branch_points: list[dict[str, Any]] = summary["branch_points"]

    def to_dataframe(self) -> "pandas.DataFrame":
        """Return a row for each point, in order along the branches.

        The columns are ``branch``; the parameter, as ``X(0)`` for the initial value of X; its
        ``total`` if it has one; the variables, or the `species` that were asked for; ``stable``;
        ``bifurcation``; a Hopf point's ``period``; and ``end``, which says why a branch ends.
        """
        return as_frame(self._diagram)

    def to_figure(self) -> "Figure":
        """Return the picture as a new matplotlib figure, which pyplot does not manage."""
        return diagram_figure(self._diagram)

    def to_svg(self) -> str:
        """Return the picture as an SVG element, which can go into a web page as it is."""
        return diagram_svg(self._diagram)

    def to_dict(self) -> dict[str, Any]:
        """Return the range, the bifurcations and the ends of the branches, ready for JSON."""
        return summary_json(self._diagram)

    def write(self, path: FilePath) -> None:
        """Write the picture or the table. A file that is there is replaced whole or not at all.

        Parameters
        ----------
        path : path
            Its name ends in ``.svg``, ``.png``, ``.pdf`` or ``.csv``.

        Raises
        ------
        InputError
            If the name has another ending, or the file cannot be written.
        """
        write_atomically(path, self._content(path))

    def _content(self, path: FilePath) -> bytes:
        return diagram_bytes(self._diagram, plot_format(path))

    def __str__(self) -> str:
        return in_python(caption(self._diagram))

    def __repr__(self) -> str:
        return f"<Diagram of {self._diagram.title!r} against {subject(self._diagram)}>"

    def _repr_svg_(self) -> str:
        return self.to_svg()


def make_diagram(
    model: Model, analysis: SteadyStateAnalysis, vary: Vary | None, species: Species, effort: Effort
) -> Diagram:
    """Return the diagram of a model with this analysis. Without `vary`, the parameter is chosen."""
    (id, span), names = _parsed(model, vary), _names(model, species)
    if analysis.obstacles == (OUT_OF_TIME,):
        effort = Effort(seconds=0)
    elif analysis.obstacles:
        lead = f"The steady states of {model.source or model.title} cannot be drawn:"
        raise UnsupportedError(refusal(lead, analysis.obstacles))
    from ..analysis.bifurcations.one_parameter import bifurcation_diagram

    return Diagram(bifurcation_diagram(analysis, id, span, names, effort))


def check_vary(model: Model, vary: Vary | None, species: Species = None) -> None:
    """Raise the `InputError` that `make_diagram` would, before any search."""
    (id, span), names = _parsed(model, vary), _names(model, species)
    effort = Effort(seconds=_CHECK_SHARE * seconds_left())
    with suppress(LimitError):
        if id and all(obstacle.kind == "non-polynomial" for obstacle in model.reduced.obstacles):
            control_parameter(model.reduced, id, span, effort, names)


def plot_format(path: FilePath) -> str:
    """Return the format that a file's name asks for, or raise `InputError`."""
    if (format := Path(path).suffix.lower()[1:]) in FORMATS:
        return format
    raise InputError(
        f"Cannot tell which format {path} should have. End the name in .svg, .png, .pdf or .csv."
    )


def _parsed(model: Model, vary: object) -> tuple[str | None, Span | None]:
    ends: Sequence[object] | None
    match vary:
        case None:
            return None, None
        case str():
            name, equals, text = vary.partition("=")
            ends = text.split(":") if equals else None
        case (str(name), [*ends]) | (str(name), *ends):
            pass
        case _:
            raise InputError('Say what to vary as "k1", "k1=0.1:10" or ("k1", 0.1, 10).')
    id = _id(model, name, "vary")
    if ends is None:
        return id, None
    if len(ends) != 2:
        raise InputError(f"A range has two ends, as in {id}=0.1:10.")
    low, high = (_number(end, id) for end in ends)
    if not low < high:
        raise InputError(
            f"The range of {id} must go from low to high, not from {low:g} to {high:g}."
        )
    if high - low < max(_NARROWEST * max(abs(low), abs(high)), 1 / _LARGEST):
        raise InputError(f"The range of {id} is too narrow to draw. Widen it.")
    quantity = model.quantities[id]
    if quantity.kind == "compartment" and low <= 0:
        raise InputError(f"{id} is a compartment, so its range must start above zero.")
    if quantity.kind == "species" and low < 0 and not (quantity.value or 0) < 0:
        raise InputError(f"{id} is a species, so its range cannot start below zero.")
    return id, (low, high)


def _id(model: Model, name: str, purpose: str) -> str:
    assert isinstance(model.reader, ModelReader)
    return known_id(model.reader.declarations, name.strip(), purpose)


def _number(end: object, id: str) -> float:
    value = exact_value(end, f"An end of the range of {id}")
    if abs(value) > int(_LARGEST):
        raise InputError(f"The ends of the range of {id} must be at most {_LARGEST:g} in size.")
    return float(value)


def _names(model: Model, species: object) -> list[str]:
    given = [] if species is None else [species] if isinstance(species, str) else species
    texts = list(given) if isinstance(given, Iterable) else [given]
    if not all(isinstance(text, str) for text in texts):
        raise InputError('Name the species to show by their ids, as in species=["A", "B"].')
    names = [name for text in texts for name in str(text).split(",")]
    return list(dict.fromkeys(_id(model, name, "show") for name in names))
