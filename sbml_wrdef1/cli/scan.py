"""The command `scan`."""

import signal
import sys
from pathlib import Path
from typing import Any

import click

from ..batch.scan import DEFAULT_TIMEOUT
from . import options as shared
from .terminal import file_or_none, show_bytes, tell


@click.command(epilog="A PATH is a model, or a folder to search for models.")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@shared.output("A .csv or .jsonl file; - for standard output.", "TABLE")
@click.option("-j", "--jobs", metavar="N", type=int, help="Processes; by default one per core.")
@click.option("--scheduler", metavar="ADDRESS", help="Do the work on this Dask cluster.")
@shared.flag("--resume", help="Keep the rows of an earlier scan that are still right.")
@click.option(
    "--timeout",
    metavar="SECONDS",
    default=DEFAULT_TIMEOUT,
    help=f"How long one file may take.  [default: {DEFAULT_TIMEOUT:g}]",
)
@click.option("--write-to", metavar="FOLDER", help="Also write annotated models and realizations.")
@shared.flag("--steady-states", help="Add the number of steady states, and the capacity.")
@shared.flag("--long-run", help="Add the fate, persistence, global stability and oscillation.")
@shared.deciding
def scan(paths: tuple[str, ...], output: str, **options: Any) -> None:
    """Analyze many models, and write one row for each file."""
    from ..batch.scanning import scanned
    from ..batch.summary import summary
    from ..batch.table import partial_path
    from ..batch.table_formats import Format

    file = file_or_none(output)
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        with scanned(paths, file, progress=sys.stderr.isatty(), **options) as result:
            if file is None:
                csv = Format(is_csv=True, columns=result.settings.columns)
                show_bytes(csv.header)
                for row in result.rows():
                    show_bytes(csv.encode(row))
            tell("\n".join(summary(result.rows(), result.counts)))
    except (KeyboardInterrupt, SystemExit):
        if file is not None and (partial := partial_path(Path(file))).exists():
            tell(f"Stopped. The finished rows are in {partial}. To go on, add --resume.")
        raise
    if written := " and ".join(filter(None, [file, options["write_to"]])):
        tell(f"Wrote {written}.")
