"""`Diagram` and `Plane`: what a model does along one of its values, or two."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, TypeVar, cast

from ..crn.diagram import BifurcationDiagram
from ..crn.errors import InputError
from ..crn.files import write_atomically
from ..crn.plane import ParameterPlane
from ..crn.spelling import in_python
from ..exporter.figures.diagrams import files
from ..exporter.figures.diagrams.plane_summary import plane_json, subjects
from ..exporter.figures.diagrams.summary import subject, summary_json
from ..exporter.figures.diagrams.table import as_frame
from .inputs import FilePath

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_Drawn = TypeVar("_Drawn", BifurcationDiagram, ParameterPlane)


class _Picture(Generic[_Drawn]):
    """The outputs that diagrams in one and in two parameters share."""

    _diagram: _Drawn
    _KEY: str
    """Its attribute in `SteadyStates`, and its key in their JSON."""

    def to_pandas(self) -> "pandas.DataFrame":
        """Return a row for each point, with the columns that the ``.csv`` file has."""
        return as_frame(files.table_of(self._diagram))

    def to_figure(self, ax: "Axes | Iterable[Axes] | None" = None) -> "Figure":
        """Return the picture as a matplotlib figure. A new one is not managed by pyplot.

        Parameters
        ----------
        ax : Axes or sequence of Axes, optional
            Draw into these, and return their figure. They get the first panels: one for each
            species, and then one for the period of any cycles.
        """
        if ax is None:
            return files.diagram_figure(self._diagram)
        from matplotlib.axes import Axes

        given = getattr(ax, "flat", ax)
        axes = list(given) if isinstance(given, Iterable) else [given]
        if not axes or not all(isinstance(one, Axes) for one in axes):
            raise InputError("`ax` must be matplotlib axes, as `pyplot.subplots()` returns them.")
        files.draw_diagram(self._diagram, axes)
        return cast("Figure", axes[0].figure.figure)

    def to_svg(self) -> str:
        """Return the picture as an SVG element, which can go into a web page as it is."""
        return files.diagram_svg(self._diagram)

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
        return files.diagram_bytes(self._diagram, plot_format(path))

    def _caption(self) -> str:
        return files.caption_of(self._diagram)

    def __str__(self) -> str:
        return in_python(self._caption())

    def _repr_svg_(self) -> str:
        return self.to_svg()


class Diagram(_Picture[BifurcationDiagram]):
    """The steady states against one value of a model, which a notebook shows as a picture.

    The branches come from numerical continuation. Unlike the states of `steady_states` they are
    not proved. Every value is in the measure of its id in the model's formulas: for most species,
    that is the concentration.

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
        ``"state"`` by id. A Hopf point also has the ``"period"`` of the small oscillations, and its
        ``"criticality"``: "supercritical", "subcritical" or None.
    cycle_folds, period_doublings : list of dict, or None without ``cycles=True``
        Each has the ``"value"``, the ``"total"``, the ``"period"`` and the ``"ranges"`` by id.
    complete : True or None
        True if exact counts show that no branch of positive states is missing.

    Examples
    --------
    >>> brusselator = "x' = a - (b + 1)*x + x^2*y; y' = b*x - x^2*y; a = 2; b = 1; x = 1; y = 1"
    >>> diagram = steady_states(brusselator, vary="b=1:10").diagram
    >>> [(round(point["value"], 6), point["criticality"]) for point in diagram.hopf_points]
    [(5.0, 'supercritical')]
    """

    _KEY = "diagram"

    def __init__(self, diagram: BifurcationDiagram) -> None:
        self._diagram = diagram
        summary = summary_json(diagram)
        self.parameter = diagram.parameter
        self.range = (diagram.axis.low, diagram.axis.high)
        self.species = diagram.shown
        self.folds: list[dict[str, Any]] = summary["folds"]
        self.hopf_points: list[dict[str, Any]] = summary["hopf_points"]
        self.branch_points: list[dict[str, Any]] = summary["branch_points"]
        self.cycle_folds: list[dict[str, Any]] | None = summary["cycle_folds"]
        self.period_doublings: list[dict[str, Any]] | None = summary["period_doublings"]
        self.complete: bool | None = summary["complete"]

    def to_dataframe(self) -> "pandas.DataFrame":
        """Return a row for each point, in order along the branches, as `to_pandas` does.

        The columns are ``branch``; the parameter, as ``X(0)`` for the initial value of X; its
        ``total`` if it has one; the variables, or the `species` that were asked for; ``stable``;
        ``bifurcation``; ``period``; ``end``, which says why a branch ends; and ``criticality``.
        A cycle has ``min(X)`` and ``max(X)`` in place of each X.
        """
        return self.to_pandas()

    def to_dict(self) -> dict[str, Any]:
        """Return the range, the bifurcations and the ends of the branches, ready for JSON."""
        return summary_json(self._diagram)

    def __repr__(self) -> str:
        return f"<Diagram of {self._diagram.title!r} against {subject(self._diagram)}>"


class Plane(_Picture[ParameterPlane]):
    """Where a model is a switch or oscillates, in the plane of two of its values.

    The curves come from numerical continuation, and are not proved.

    Attributes
    ----------
    parameters : (str, str)
        The ids that are varied. Every pair of values is in this order.
    curves : list of dict
        Each has its ``"kind"`` ("fold", "hopf" or "branch-point"), ``"points"`` and ``"ends"``.
    points : list of dict
        Each has its ``"kind"`` ("cusp" or "bogdanov-takens") and its ``"values"``.
    regions : list of dict
        Each has its ``"area"`` as a share of the picture, a ``"sample"`` in it, the number of
        ``"stable_states"`` that are proved there, and the ``"kind"`` that this suggests:
        "one-state", "switch", "oscillation", "no-stable-state" or None.

    Examples
    --------
    >>> cubic = "x' = a - b*x + 6*x^2 - x^3; a = 6; b = 11; x = 1"
    >>> [cusp] = steady_states(cubic, vary=["a", "b"]).plane.points
    >>> [round(value, 6) for value in cusp["values"]]
    [8.0, 12.0]
    """

    _KEY = "plane"

    def __init__(self, plane: ParameterPlane) -> None:
        self._diagram = plane
        summary = plane_json(plane)
        self.parameters = plane.parameters
        self.curves: list[dict[str, Any]] = summary["curves"]
        self.points: list[dict[str, Any]] = summary["points"]
        self.regions: list[dict[str, Any]] = summary["regions"]

    def to_dict(self) -> dict[str, Any]:
        """Return the ranges, the curves, their special points and the regions, ready for JSON."""
        return plane_json(self._diagram)

    def __repr__(self) -> str:
        return f"<Plane of {self._diagram.title!r} in {' and '.join(subjects(self._diagram))}>"


def plot_format(path: FilePath) -> str:
    """Return the format that a file's name asks for, or raise `InputError`."""
    if (format := Path(path).suffix.lower()[1:]) in files.FORMATS:
        return format
    raise InputError(
        f"Cannot tell which format {path} should have. End the name in .svg, .png, .pdf or .csv."
    )
