"""The commands. Each calls the function of its name and shows the result."""

from collections.abc import Iterable
from typing import Annotated, Any, Literal, Protocol

import typer
from typer import Argument, Option

from ..api import analysis, annotations, comparison
from ..api import matrices as linear
from ..api.inputs import Options, check_output, write_output
from ..crn.errors import InputError
from ..crn.limits import room_to_recurse
from ..crn.results import KINDS, Kind
from ..crn.version import __version__
from ..exporter.text import Line
from .draw import draw
from .options import MODEL_HELP, Json, Model, with_options
from .scan import scan
from .terminal import show, show_bytes, show_json, tell

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="Exit status: 0 done; 1 the answer is no; 2 unreadable input or wrong usage; "
    "3 outside the theory, or not decided.",
)

_KINDS = ", ".join(KINDS)


class _Result(Protocol):
    def to_dict(self) -> dict[str, Any]: ...
    def _lines(self) -> Iterable[Line]: ...


@room_to_recurse()
def _print(result: _Result, as_json: bool) -> None:
    if as_json:
        show_json(result.to_dict())
    else:
        show(result._lines())


def _version(asked: bool) -> None:
    if asked:
        show([Line(f"sbml-wrdef1 {__version__}")])
        raise typer.Exit


@app.callback()
def _main(
    version: Annotated[
        bool, Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Find weakly reversible networks of low deficiency with exactly a model's equations."""


@app.command()
@with_options()
def analyze(
    model: Model,
    options: Options,
    json: Json = False,
    all: Annotated[bool, Option("--all", help="List every choice of linkage classes.")] = False,
    html: Annotated[
        str | None, Option(metavar="FILE", help="Also write the report as one web page.")
    ] = None,
) -> None:
    """Show the network as written, the verdicts, and what follows for steady states."""
    check_output(html, model)
    report = analysis.analyze(model, all=all, **options)
    if html == "-":
        show_bytes(report.to_html().encode())
        return
    if html is not None:
        write_output(html, report.to_html().encode(), model)
        tell(f"Wrote {html}.")
    _print(report, json)


@app.command()
@with_options()
def realize(
    model: Model,
    output: Annotated[
        str,
        Option("--output", "-o", metavar="OUT", help="A .xml or .ant file; - for standard output."),
    ],
    options: Options,
    kind: Annotated[
        Kind, Option("--as", metavar="KIND", help=f"One of {_KINDS}.", show_choices=False)
    ] = "deficiency-one",
    numeric: Annotated[
        bool, Option("--numeric", help="Write rate constants as numbers, not formulas.")
    ] = False,
    level: Annotated[
        Literal["2", "3"], Option(help="SBML Level 3 Version 1, or Level 2 Version 4.")
    ] = "3",
    json: Json = False,
) -> None:
    """Write an equivalent mass-action model, with its linkage classes marked."""
    sbml_level: Literal[2, 3] = 2 if level == "2" else 3
    file = None if output == "-" else output
    if file is None and json:
        raise InputError("The model and --json cannot both go to standard output.")
    found = analysis.realize(model, file, kind=kind, numeric=numeric, level=sbml_level, **options)
    if file is None:
        show_bytes(found.to_sbml(sbml_level).encode())
    else:
        _print(found, json)
        tell(f"Wrote {file}.")


@app.command()
@with_options()
def annotate(
    model: Model,
    options: Options,
    output: Annotated[
        str | None,
        Option("--output", "-o", metavar="OUT", help="An SBML file; - for standard output."),
    ] = None,
    in_place: Annotated[bool, Option("--in-place", help="Change MODEL itself.")] = False,
    remove: Annotated[bool, Option("--remove", help="Take earlier findings out.")] = False,
) -> None:
    """Add the findings to a model, and leave every other byte as it is."""
    if (output is None) != in_place:
        raise InputError("Give either -o OUT or --in-place.")
    file = None if output == "-" else output
    content = annotations.annotate(model, file, remove=remove, in_place=in_place, **options)
    if output == "-":
        show_bytes(content)
    else:
        tell(f"Wrote {file or model}.")


@app.command()
@with_options(without=["method", "time_limit"])
def verify(
    a: Annotated[str, Argument(metavar="A", help=MODEL_HELP, show_default=False)],
    b: Annotated[str, Argument(metavar="B", help="The other model.", show_default=False)],
    options: Options,
    tolerance: Annotated[
        float, Option(help="Relative, such as 1e-9, for a file that another tool has rounded.")
    ] = 0,
    json: Json = False,
) -> None:
    """Decide whether two models have the same differential equations."""
    result = comparison.verify(a, b, tolerance=tolerance, **options)
    _print(result, json)
    raise typer.Exit(0 if result.equivalent else 1)


@app.command()
@with_options(without=["method", "time_limit"])
def matrices(model: Model, options: Options, json: Json = False) -> None:
    """Show the exact Y_s and W of dx/dt = W x^Y."""
    _print(linear.matrices(model, **options), json)


@app.command()
@with_options(without=["method"])
def cone(model: Model, options: Options, json: Json = False) -> None:
    """List the extreme rays of the non-negative kernel of W. Needs pycddlib."""
    _print(linear.cone(model, **options), json)


app.command()(draw)
app.command()(scan)
