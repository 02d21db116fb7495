"""The command `scan`."""

import signal
import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..api.inputs import Options
from ..batch import DEFAULT_TIMEOUT
from .options import with_options
from .terminal import show_bytes, tell


@with_options()
def scan(
    paths: Annotated[
        list[str],
        Argument(metavar="PATH...", help="Models, and folders of them.", show_default=False),
    ],
    output: Annotated[
        str,
        Option(
            "--output", "-o", metavar="TABLE", help="A .csv or .jsonl file; - for standard output."
        ),
    ],
    options: Options,
    jobs: Annotated[
        int | None, Option("--jobs", "-j", metavar="N", help="Processes; else one per core.")
    ] = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Do the work on this Dask cluster.")
    ] = None,
    resume: Annotated[
        bool, Option("--resume", help="Keep the rows of an earlier scan that are still right.")
    ] = False,
    timeout: Annotated[
        float, Option(metavar="SECONDS", help="How long one file may take.")
    ] = DEFAULT_TIMEOUT,
    write_to: Annotated[
        str | None,
        Option(metavar="FOLDER", help="Also write each annotated model and each realization."),
    ] = None,
) -> None:
    """Analyze many models, and write a table with one row for each file."""
    from ..batch.formats import CSV
    from ..batch.parcel import make_job
    from ..batch.scanning import scanned
    from ..batch.summary import summary
    from ..batch.table import partial_of

    file = None if output == "-" else output
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        with scanned(
            paths,
            file,
            make_job(options, timeout, writes=write_to is not None),
            jobs=jobs,
            scheduler=scheduler,
            resume=resume,
            write_to=write_to,
            progress=sys.stderr.isatty(),
        ) as result:
            if file is None:
                show_bytes(CSV.header)
                for row in result.rows():
                    show_bytes(CSV.encode(row))
            tell("\n".join(summary(result.rows(), result.tally)))
    except (KeyboardInterrupt, SystemExit):
        if file is not None and (partial := partial_of(Path(file))).exists():
            tell(f"Stopped. The finished rows are in {partial}. To go on, add --resume.")
        raise
    if written := " and ".join(filter(None, [file, write_to])):
        tell(f"Wrote {written}.")
