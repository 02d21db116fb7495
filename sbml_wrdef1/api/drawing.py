"""The function `draw`, which pictures a network or a realization."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Unpack

from ..algebra.effort import Effort
from ..analysis.realizations.low_deficiency import Decision
from ..analysis.structure.as_written import AsWritten, as_written
from ..analysis.structure.deficiency import make_network
from ..crn.equivalence import UpTo
from ..crn.errors import InputError, LimitError, UnsupportedError
from ..crn.files import check_temporary_folder
from ..crn.model import Model
from ..crn.process_state import own_settings
from ..crn.results import Kind, Network, Verdict
from ..crn.spelling import spelled
from .effort import command_effort
from .inputs import (
    FilePath,
    ModelSource,
    Options,
    check_output,
    equations_of,
    read,
    with_shared_help,
    write_output,
)
from .realize import equivalences, realize_model

if TYPE_CHECKING:
    from ..exporter.figures.networks.dot import Figure

_FORMATS = {
    ".svg": "svg",
    ".png": "png",
    ".pdf": "pdf",
    ".dot": "dot",
    ".gv": "dot",
    ".tex": "tex",
    ".tikz": "tikz",
}


@dataclass(frozen=True, repr=False)
class Drawing:
    """The result of `draw`: a picture of a network, which a notebook shows as it is.

    Examples
    --------
    >>> "digraph" in draw("A -> B; A").to_dot()
    True
    """

    _title: str
    _figure: "Figure"

    def to_svg(self) -> str:
        """Return the picture as the text of an SVG image."""
        return self._render("svg").decode()

    def to_dot(self) -> str:
        """Return the picture in Graphviz's language. ``neato -n2`` draws it with this layout."""
        return self._render("dot").decode()

    def to_tikz(self, *, standalone: bool = False) -> str:
        """Return the picture as a ``tikzpicture``, for a paper that loads the package ``tikz``.

        Parameters
        ----------
        standalone : bool, default False
            Return a whole document, whose one page has the size of the picture.

        Raises
        ------
        LimitError
            If the picture is too large for TeX.
        """
        from ..exporter.figures.networks.tikz import as_tikz

        return as_tikz(self._figure, standalone=standalone)

    def _render(self, format: str) -> bytes:
        from ..exporter.figures.networks.graphviz import render

        if format in ("tex", "tikz"):
            return self.to_tikz(standalone=format == "tex").encode()
        return render(self._figure, format)

    def __repr__(self) -> str:
        return f"<Drawing of {self._title!r}>"

    def _repr_svg_(self) -> str:
        return self.to_svg()


@with_shared_help
@own_settings()
def draw(
    model: ModelSource,
    output: FilePath | None = None,
    *,
    kind: Kind | None = None,
    up_to: str | Iterable[str] | None = None,
    plane: bool = False,
    marks: bool = True,
    **options: Unpack[Options],
) -> Drawing:
    """Draw the complex graph of the network as written, or of a realization.

    If the equations have no weakly reversible realization of deficiency zero or one, the network
    as written has marks on the complexes and reactions at fault, and the reason under it.

    Parameters
    ----------
    model : path, str or object
        {model}
    output : path, optional
        A file to write the picture to. Its name ends in ``.svg``, ``.png``, ``.pdf``, ``.dot``,
        ``.tex`` for a LaTeX document, or ``.tikz`` for a picture to include in one.
    kind : str, optional
        Draw the realization of this kind, such as "deficiency-one". `realize` lists the kinds.
    up_to : {"scaling", "time", "scaling,time", "translation"} or a list of these, optional
        What the realization may be up to, as for `realize`. In a translation, each complex has its
        kinetic complex under it.
    plane : bool, default False
        For a system in two variables: put each complex at its coordinates, with its net vector.
    marks : bool, default True
        False draws the network as written with no marks and no reason.

    Returns
    -------
    Drawing
        The picture, which a notebook shows.

    Raises
    ------
    NoRealizationError
        If it is proven that there is no realization of this kind.
    UnsupportedError
        If the model has no such network, or `plane` is given and it has not two variables.
    LimitError
        If the search for the realization reached a limit, or the network is too large to draw.
    InputError
        If the model cannot be read, the output cannot be written, or an argument is wrong.

    Examples
    --------
    >>> "Linkage class 2" in draw("x' = 6 - 11*x + 6*x^2 - x^3", kind="deficiency-one").to_svg()
    True
    """
    format = None if output is None else _format(output)
    allowed = equivalences(up_to, kind)
    check_output(output, model)
    check_temporary_folder("Graphviz")
    with command_effort(options) as effort:
        loaded = read(model, options)
        figure = _figure(loaded, kind, allowed, plane, marks, options, effort)
    drawing = Drawing(loaded.title, figure)
    if format:
        write_output(output, drawing._render(format), model)
    return drawing


def _format(output: FilePath) -> str:
    if format := _FORMATS.get(Path(output).suffix.lower()):
        return format
    raise InputError(
        f"Cannot tell which format {output} should have. "
        "End the name in .svg, .png, .pdf, .dot, .tex or .tikz."
    )


def _figure(
    model: Model,
    kind: Kind | None,
    up_to: UpTo,
    plane: bool,
    marked: bool,
    options: Options,
    effort: Effort,
) -> "Figure":
    from ..exporter.figures.networks.complex_graph import complex_graph
    from ..exporter.figures.networks.marks import marks_of
    from ..exporter.figures.networks.plane import check_two_variables, plane_picture

    if plane:  # Before a search that may be long.
        check_two_variables(((up_to and model.kinetics) or equations_of(model)).variables)
    if kind is not None:
        found = realize_model(model, kind, options, effort, up_to=up_to)
        if plane:
            return plane_picture(model, found.system_in(model), found.network, found)
        return complex_graph(model, _with_reactions(model, found.network), found)
    written = as_written(model)
    network = (
        (written.network or make_network([])) if plane else _with_reactions(model, written.network)
    )
    marks = marks_of(model, network, _no(model, written) if marked else None)
    if plane:
        return plane_picture(model, equations_of(model), network, None, marks)
    return complex_graph(model, network, None, marks)


def _no(model: Model, written: AsWritten) -> Verdict | None:
    """Return the verdict whose reason the picture marks, if there is one."""
    from ..exporter.figures.networks.marks import telling_no

    if model.system is None:
        return None
    decision = Decision(model.system, written)
    try:
        if decision.zero.exists:
            return None
        return telling_no(*decision.verdicts)
    except LimitError:  # The network can be drawn without a verdict.
        return None


def _with_reactions(model: Model, network: Network | None) -> Network:
    if network and network.edges:
        return network
    lack = "no reaction that changes a species" if network else "a stoichiometry that is not fixed"
    way_out = (
        spelled("To draw a network with its equations, add `--as mass-action`.")
        if model.system
        else spelled("`sbml-wrdef1 analyze` says what can be read of it.")
    )
    raise UnsupportedError(
        f"{model.source or model.title} has {lack}, so there is no network as written. " + way_out
    )
