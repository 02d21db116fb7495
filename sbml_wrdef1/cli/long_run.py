"""The command `long-run`."""

from typing import Unpack

import click

from ..api.inputs import Options, write_output
from . import options as shared
from .terminal import show_result, tell


@click.command("long-run", epilog=shared.ABOUT_MODELS)
@click.argument("model")
@shared.json
@shared.reading
@shared.limits
def long_run(
    model: str,
    json: bool,
    **options: Unpack[Options],
) -> None:
    """Tell whether the model settles or oscillates, and whether a species can die out."""
    from ..api.long_run import study

    result, files = study(model, options)
    show_result(result, json)
    for output, content in files:
        write_output(output, content(), model)
        tell(f"Wrote {output}.")
