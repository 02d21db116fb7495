"""The commands `analyze` and `annotate`."""

from typing import Any

import click

from ..api import analysis
from ..api.inputs import check_output, write_output
from ..crn.files import check_temporary_folder
from . import options as shared
from .terminal import deliver, file_or_none, show_result

_no_steady_states = shared.flag("--no-steady-states", help="Leave out states and the long run.")
_no_long_run = shared.flag("--no-long-run", help="Leave out what the model does in the long run.")


@shared.model_command
@shared.json
@shared.flag("--full", help="Print all the evidence, not only what fits into 60 lines.")
@shared.flag("--all", help="List a realization for every choice of linkage classes.")
@click.option("--html", metavar="FILE", help="Also write the report as one web page.")
@_no_steady_states
@_no_long_run
@shared.deciding
def analyze(
    model: str,
    json: bool,
    html: str | None,
    no_steady_states: bool,
    no_long_run: bool,
    **options: Any,
) -> None:
    """Report on what a model does, its steady states and its realizations."""
    if html == "-" and json:
        raise click.UsageError("The page and --json cannot both go to standard output.")
    if html is not None:
        check_output(file_or_none(html), model)
        check_temporary_folder("Graphviz")
    report = analysis.analyze(
        model, steady_states=not no_steady_states, long_run=not no_long_run, **options
    )
    if html is not None:
        page = report.to_html().encode()
        write_output(file_or_none(html), page, model)
        deliver(html, lambda: page)
    if html != "-":
        show_result(report, json)


@shared.model_command
@shared.output("An SBML file; - for standard output.", required=False)
@shared.flag("--in-place", help="Change MODEL itself.")
@shared.flag("--remove", help="Take earlier findings out.")
@_no_steady_states
@_no_long_run
@shared.deciding
def annotate(
    model: str, output: str | None, no_steady_states: bool, no_long_run: bool, **options: Any
) -> None:
    """Add the findings to a model, changing no other byte."""
    from ..api import annotations

    if (output is None) != options["in_place"]:
        raise click.UsageError("Give either -o OUT or --in-place.")
    file = file_or_none(output)
    content = annotations.annotate(
        model, file, steady_states=not no_steady_states, long_run=not no_long_run, **options
    )
    deliver(output or model, lambda: content)
