"""The command `steady-states`."""

from typing import Unpack

import click

from ..api.inputs import Options, write_output
from . import options as shared
from .terminal import show_result, tell


@click.command("steady-states", epilog=shared.ABOUT_MODELS)
@click.argument("model")
@shared.json
@click.option("--no-capacity", is_flag=True, help="Ask only about the current values: quicker.")
@click.option(
    "--witness",
    metavar="OUT",
    help="Search for values with several steady states, and write the model with them.",
)
@shared.free
@click.option("--proof", metavar="OUT", help='Write the conditions for "at most one" as SMT-LIB.')
@click.option(
    "--vary",
    metavar="ID[=LO:HI]",
    multiple=True,
    help="Follow the states along a parameter, or a total through a species' initial value. "
    "Given twice, map the plane of the two.",
)
@click.option("--cycles", is_flag=True, help="Also follow the periodic orbits in that diagram.")
@click.option("--plot", metavar="OUT", help="Write that diagram as .svg, .png, .pdf or .csv.")
@click.option(
    "--species", metavar="ID", multiple=True, help="What the diagram shows. May be repeated."
)
@click.option("--formulas", is_flag=True, help="Give the positive steady states as formulas.")
@click.option("--latex", metavar="OUT", help="Write those formulas as LaTeX.")
@shared.reading
@shared.limits
def steady_states(
    model: str,
    json: bool,
    no_capacity: bool,
    witness: str | None,
    free: tuple[str, ...],
    proof: str | None,
    vary: tuple[str, ...],
    cycles: bool,
    plot: str | None,
    species: tuple[str, ...],
    formulas: bool,
    latex: str | None,
    **options: Unpack[Options],
) -> None:
    """Prove how many steady states there are, and whether the model can be a switch.

    With --witness, if it finds neither several positive states nor a switch with zeros, it exits
    with 1 if no values give several positive ones, and else with 3.
    """
    from ..api.steady_states import Request, study

    if "-" in (witness, proof, plot, latex):
        raise click.UsageError("The report goes to standard output, so OUT must be a file.")
    request = Request(
        False if witness is None else witness,
        proof,
        list(vary) or None,
        plot,
        species or None,
        cycles,
        capacity=not no_capacity,
        free=free or None,
        formulas=formulas if latex is None else latex,
    )
    result, files = study(model, request, options)
    show_result(result, json)
    for output, content in files:
        write_output(output, content(), model)
        tell(f"Wrote {output}.")
