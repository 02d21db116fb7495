"""Many files, one table. docs/scan.md describes it."""

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Unpack

from ..api.inputs import FilePath, Options, with_shared_help

if TYPE_CHECKING:
    import pandas

DEFAULT_TIMEOUT = 120.0


@with_shared_help
def scan(
    paths: FilePath | Iterable[FilePath],
    output: FilePath | None = None,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    resume: bool = False,
    timeout: float | None = DEFAULT_TIMEOUT,
    write_to: FilePath | None = None,
    progress: bool = False,
    steady_states: bool = False,
    long_run: bool = False,
    **options: Unpack[Options],
) -> "pandas.DataFrame":
    """Analyze many models, and give a table with one row for each file, whatever it holds.

    Each file is analyzed in a worker process, so one that crashes or takes too long costs only
    its own row.

    Parameters
    ----------
    paths : path or iterable of paths
        Model files, and folders to search for models.
    output : path, optional
        A ``.csv`` or ``.jsonl`` file to write the table to.
    jobs : int, optional
        The number of worker processes. The default is one for each core.
    scheduler : str, optional
        The address of a Dask scheduler, whose cluster then does the work. This needs the extra
        ``sbml-wrdef1[dask]``, and excludes `jobs`.
    resume : bool, default False
        Keep the rows of an earlier or interrupted scan to `output` that are still right.
    timeout : float or None, default 120
        The seconds that one file may take. None is no limit.
    write_to : path, optional
        A folder to write each annotated model and each realization to.
    progress : bool, default False
        Show a progress bar on standard error.
    steady_states : bool, default False
        Add the columns `at_least`, `at_most` and `capacity`, as `steady_states` gives them, and
        `steady_states_message`, which states them with their scope.
    long_run : bool, default False
        Add the columns `fate`, `period`, `persistent`, `globally_stable` and `limit_cycle`, as
        `long_run` gives them, and `long_run_message`, which states them with their scope.

    Returns
    -------
    pandas.DataFrame
        The rows, in order of `file`. The column `status` says whether a file could be analyzed,
        and `deficiency_zero`, `deficiency_one_type` and `weakly_reversible` hold the verdicts. An
        empty cell is not decided or does not apply; it is never a no. docs/scan.md has all columns.

    Raises
    ------
    InputError
        If there is no model to scan, an output cannot be written, or an argument is wrong. A file
        that cannot be read raises nothing: its row says so.

    Examples
    --------
    >>> table = scan("models/edelstein.xml")
    >>> table.loc[0, ["file", "deficiency_one_type", "holds"]].tolist()
    ['edelstein.xml', 'II', 'always']
    """
    from .scanning import scanned
    from .table_formats import as_frame

    with scanned(
        [paths] if isinstance(paths, str | os.PathLike) else list(paths),
        output,
        jobs=jobs,
        scheduler=scheduler,
        resume=resume,
        write_to=write_to,
        progress=progress,
        timeout=timeout,
        steady_states=steady_states,
        long_run=long_run,
        **options,
    ) as result:
        return as_frame(result.rows(), result.settings.columns)
