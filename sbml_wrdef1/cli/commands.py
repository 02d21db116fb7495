"""The commands for one model or two. Each calls the function of its name and shows the result."""

import sys
from collections.abc import Callable, Iterable
from typing import Any, Literal, Protocol, Unpack

import click

from ..api import analysis, comparison, drawing
from ..api import matrices as linear
from ..api.inputs import Options, check_output, write_output
from ..crn.limits import room_to_recurse
from ..crn.results import Kind
from ..crn.version import __version__
from ..exporter.text import Line
from . import options as shared
from .options import ABOUT_MODELS, flag
from .terminal import show, show_bytes, show_json, tell


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.commands and (cmd_name == "help" or set(cmd_name) & set(".:/")):
            ctx.fail("A command comes first, as in: sbml-wrdef1 analyze MODEL")
        return super().get_command(ctx, cmd_name)


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="Exit status: 0 done; 1 the answer is no; 2 unreadable input or wrong usage; "
    "3 outside the theory, or not decided.",
)
@click.version_option(__version__, message="sbml-wrdef1 %(version)s")
def commands() -> None:
    """Find weakly reversible networks of low deficiency with exactly a model's equations.

    Start with: sbml-wrdef1 analyze MODEL
    """


@commands.command(epilog=ABOUT_MODELS)
@click.argument("model")
@shared.json
@flag("--all", help="List a realization for every choice of linkage classes.")
@click.option("--html", metavar="FILE", help="Also write the report as one web page.")
@shared.deciding
def analyze(
    model: str, json: bool, all: bool, html: str | None, **options: Unpack[Options]
) -> None:
    """Show the verdicts, and what follows for steady states."""
    if html == "-" and json:
        raise click.UsageError("The page and --json cannot both go to standard output.")
    check_output(html, model)
    report = analysis.analyze(model, all=all, **options)
    if html is not None:
        page = report.to_html().encode()
        write_output(_file(html), page, model)
        _deliver(html, lambda: page)
    if html != "-":
        _print(report, json)


@commands.command(epilog=ABOUT_MODELS)
@click.argument("model")
@shared.output("A .xml or .ant file; - for standard output.")
@shared.kind("The kind of realization.", default="deficiency-one", show_default=True)
@flag("--numeric", help="Write rate constants as numbers, not formulas.")
@click.option(
    "--level",
    type=click.Choice([2, 3]),
    default=3,
    help="SBML Level 2 Version 4, or by default Level 3 Version 1.",
)
@shared.json
@shared.deciding
def realize(
    model: str,
    output: str,
    kind: Kind,
    numeric: bool,
    level: Literal[2, 3],
    json: bool,
    **options: Unpack[Options],
) -> None:
    """Write an equivalent mass-action model."""
    if output == "-" and json:
        raise click.UsageError("The model and --json cannot both go to standard output.")
    found = analysis.realize(
        model, _file(output), kind=kind, numeric=numeric, level=level, **options
    )
    if output != "-":
        _print(found, json)
    _deliver(output, lambda: found.to_sbml(level).encode())


@commands.command(epilog=ABOUT_MODELS)
@click.argument("model")
@shared.output("An SBML file; - for standard output.", required=False)
@flag("--in-place", help="Change MODEL itself.")
@flag("--remove", help="Take earlier findings out.")
@shared.deciding
def annotate(
    model: str, output: str | None, in_place: bool, remove: bool, **options: Unpack[Options]
) -> None:
    """Add the findings to a model, changing no other byte."""
    from ..api import annotations

    if (output is None) != in_place:
        raise click.UsageError("Give either -o OUT or --in-place.")
    content = annotations.annotate(
        model, _file(output), remove=remove, in_place=in_place, **options
    )
    _deliver(output or model, lambda: content)


@commands.command(epilog=ABOUT_MODELS)
@click.argument("a")
@click.argument("b")
@click.option(
    "--tolerance",
    metavar="NUMBER",
    default=0.0,
    help="Relative, such as 1e-9, for a file that another tool has rounded.",
)
@shared.json
@shared.reading
def verify(a: str, b: str, tolerance: float, json: bool, **options: Unpack[Options]) -> None:
    """Decide whether two models have the same equations."""
    result = comparison.verify(a, b, tolerance=tolerance, **options)
    _print(result, json)
    sys.exit(0 if result.equivalent else 1)


@commands.command(epilog=ABOUT_MODELS)
@click.argument("model")
@shared.json
@shared.reading
def matrices(model: str, json: bool, **options: Unpack[Options]) -> None:
    """Show the exact Y_s and W of dx/dt = W x^Y."""
    _print(linear.matrices(model, **options), json)


@commands.command(epilog=ABOUT_MODELS)
@click.argument("model")
@shared.json
@shared.reading
@shared.time_limit
def cone(model: str, json: bool, **options: Unpack[Options]) -> None:
    """List the extreme rays of the non-negative kernel of W. This needs pycddlib."""
    _print(linear.cone(model, **options), json)


@commands.command(epilog=ABOUT_MODELS)
@click.argument("model")
@shared.output("A .svg, .png, .pdf or .dot file; - for SVG on standard output.")
@shared.kind("Draw this realization, not the network as written.")
@flag("--plane", help="For two variables: complexes at their coordinates, with net vectors.")
@shared.deciding
def draw(
    model: str, output: str, kind: Kind | None, plane: bool, **options: Unpack[Options]
) -> None:
    """Draw the complex graph, with its linkage classes boxed."""
    picture = drawing.draw(model, _file(output), kind=kind, plane=plane, **options)
    _deliver(output, lambda: picture.to_svg().encode())


def _file(output: str | None) -> str | None:
    return None if output == "-" else output


def _deliver(output: str, content: Callable[[], bytes]) -> None:
    """Print the content for `-`. A file has been written by now."""
    if output == "-":
        show_bytes(content())
    else:
        tell(f"Wrote {output}.")


class _Result(Protocol):
    def to_dict(self) -> dict[str, Any]: ...
    def _lines(self) -> Iterable[Line]: ...


@room_to_recurse()
def _print(result: _Result, json: bool) -> None:
    if json:
        show_json(result.to_dict())
    else:
        show(result._lines())
