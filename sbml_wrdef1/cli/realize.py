"""The commands `realize` and `draw`."""

from pathlib import Path
from typing import Any

import click

from ..api import drawing
from ..api import realize as api
from . import options as shared
from .terminal import deliver, file_or_none, show_result, tell

_up_to = click.option(
    "--up-to",
    metavar="WHAT",
    help="scaling allows a factor on each variable's equation, as a change of units would. "
    "time clears denominators, such as those of Michaelis-Menten laws. scaling,time allows both. "
    "translation adds species to both sides of reactions, which keep their laws.",
    multiple=True,
    callback=lambda context, option, values: ",".join(values),
)


@shared.model_command
@shared.output("A .xml or .ant file; - for standard output.")
@shared.kind("The kind of realization.", default="deficiency-one", show_default=True)
@_up_to
@shared.flag("--numeric", help="Write rate constants as numbers, not formulas.")
@click.option(
    "--level",
    type=click.Choice([2, 3]),
    default=3,
    help="SBML Level 2 Version 4, or by default Level 3 Version 1.",
)
@shared.flag(
    "--no-groups", help="Leave out the SBML package groups, for RoadRunner's steadyState()."
)
@shared.json
@shared.deciding
def realize(model: str, output: str, no_groups: bool, json: bool, **options: Any) -> None:
    """Write an equivalent mass-action model."""
    if output == "-" and json:
        raise click.UsageError("The model and --json cannot both go to standard output.")
    level = options["level"]
    found = api.realize(model, file_or_none(output), groups=not no_groups, **options)
    if output != "-":
        show_result(found, json)
    deliver(output, lambda: found.to_sbml(level, groups=not no_groups).encode())
    has_groups = level == 3 and not no_groups and Path(output).suffix.lower() != ".ant"
    for advice in found._solver_advice(has_groups):
        tell(advice)


@shared.model_command
@shared.output("A .svg, .png, .pdf, .dot, .tex or .tikz file; - for SVG on standard output.")
@shared.kind("Draw this realization, not the network as written.")
@_up_to
@shared.flag("--plane", help="For two variables: complexes at their coordinates, with net vectors.")
@shared.flag("--no-marks", help="Do not mark what rules out a realization.")
@shared.deciding
def draw(model: str, output: str, no_marks: bool, **options: Any) -> None:
    """Draw the complex graph, with its linkage classes boxed."""
    picture = drawing.draw(model, file_or_none(output), marks=not no_marks, **options)
    deliver(output, lambda: picture.to_svg().encode())
