"""The command `long-run`."""

from typing import Unpack

import click

from ..api.inputs import Options, write_output
from . import options as shared
from .terminal import show_result, tell


@click.command("long-run", epilog=shared.ABOUT_MODELS)
@click.argument("model")
@shared.json
@click.option(
    "--witness",
    metavar="OUT",
    help="Search for values at which it oscillates, and write the model with them.",
)
@shared.free
@click.option(
    "--plot", metavar="OUT", help="Draw the time course and the orbit, as .svg, .png, .pdf or .csv."
)
@click.option("--latex", metavar="OUT", help="Write the thresholds as LaTeX.")
@shared.reading
@shared.limits
def long_run(
    model: str,
    json: bool,
    witness: str | None,
    free: tuple[str, ...],
    plot: str | None,
    latex: str | None,
    **options: Unpack[Options],
) -> None:
    """Tell whether the model settles or oscillates, and whether a species can die out.

    With --witness it exits with 1 if no values give a limit cycle, and with 3 if none were found.
    """
    from ..api.long_run import study

    if "-" in (witness, plot, latex):
        raise click.UsageError("The report goes to standard output, so OUT must be a file.")
    wanted = False if witness is None else witness
    result, files = study(model, options, witness=wanted, free=free or None, plot=plot, latex=latex)
    show_result(result, json)
    for output, content in files:
        write_output(output, content(), model)
        tell(f"Wrote {output}.")
