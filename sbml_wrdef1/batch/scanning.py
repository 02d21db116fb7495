"""A scan from start to end: find the files, keep or compute each one's row, write the table."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import AbstractContextManager, closing, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Unpack

from ..api.inputs import FilePath, Options
from ..crn.errors import Error, InputError, LimitError
from ..crn.spelling import spelled
from .file_search import ENDINGS, InputFile, find_files
from .output_folder import OutputFolder
from .row import Row, failure
from .row_store import RowStore
from .summary import Counts
from .table import Table
from .tasks import MissingFile, Outcome, Settings, Task, is_current, read_task, with_includes
from .workers import Executor, local_executor


@dataclass(frozen=True)
class Scan:
    """The state of one scan: its settings, its outputs and its rows so far."""

    settings: Settings
    table: Table | None
    folder: OutputFolder | None
    row_store: RowStore
    counts: Counts

    def rows(self) -> Iterator[Row]:
        return self.row_store.rows()


@contextmanager
def scanned(
    paths: Sequence[FilePath],
    output: FilePath | None,
    *,
    jobs: int | None,
    scheduler: str | None,
    resume: bool,
    timeout: float | None,
    write_to: FilePath | None,
    progress: bool,
    steady_states: bool,
    long_run: bool,
    **options: Unpack[Options],
) -> Iterator[Scan]:
    """Run a scan and give its result, whose rows can be read while the context lasts."""
    settings = Settings.checked(options, timeout, write_to is not None, steady_states, long_run)
    if resume and output is None:
        raise InputError("Only a scan that writes its table to a file can be resumed.")
    table = None if output is None else Table(Path(output), settings.columns)
    starting = _executor(settings, jobs, scheduler)
    with closing(RowStore()) as row_store:
        folder = None if write_to is None else OutputFolder(Path(write_to), row_store.has)
        scan = Scan(settings, table, folder, row_store, Counts())
        _list_inputs(scan, paths)
        if table and resume:
            scan.counts.dropped = sum(not row_store.add_earlier(r) for r in table.earlier_rows())
        with starting as executor, _progress_bar(len(row_store), progress) as advance:
            if folder:
                folder.prepare()
            if table:
                table.begin()
            for row in _rows(scan, executor):
                row_store.finish(row)
                advance()
        if table:
            table.finish(row_store.rows())
        yield scan


def _executor(
    settings: Settings, jobs: int | None, scheduler: str | None
) -> AbstractContextManager[Executor]:
    if scheduler is not None:
        if jobs is not None:
            raise InputError(
                spelled("Give `--jobs` or `--scheduler`, not both: a cluster has its own workers.")
            )
        from .cluster import cluster_executor

        return cluster_executor(settings, scheduler)
    if jobs is not None and jobs < 1:
        raise InputError("The number of jobs must be at least 1.")
    if settings.options["method"] == "paper":
        from ..analysis.realizations.cone import require_cdd

        require_cdd()
    return local_executor(settings, jobs)


def _list_inputs(scan: Scan, paths: Sequence[FilePath]) -> None:
    for source in find_files(paths):
        if source is None:
            scan.counts.skipped += 1
        elif not (scan.table and scan.table.is_own(source.path)):
            if scan.folder:
                scan.folder.check_outside(source)
            scan.row_store.add(source)
    if not len(scan.row_store):
        raise InputError(
            f"There is no model to scan. In a folder, a model's name ends in {ENDINGS}. "
            "Give any other file by its path."
        )


def _rows(scan: Scan, executor: Executor) -> Iterator[Row]:
    """Yield each file's row, as it finishes. Only a few files are in memory at a time."""
    running: dict[Future[Outcome | MissingFile], tuple[InputFile, Task]] = {}

    def collect() -> Iterator[Row]:
        # With no timeout, Windows would not notice Ctrl-C.
        for future in wait(running, timeout=1, return_when=FIRST_COMPLETED).done:
            source, task = running.pop(future)
            if isinstance(answer := future.result(), MissingFile):
                task = with_includes(task, source, [answer.place])
                running[executor.submit(task)] = source, task
            else:
                yield _record(scan, source, answer)

    for source, earlier in scan.row_store.inputs():
        try:
            task = read_task(source)
        except Error as error:
            yield _record(scan, source, _unread(source, error))
            continue
        if earlier and _can_keep(scan, earlier, source, task):
            scan.counts.kept += 1
            yield earlier
            continue
        scan.counts.recomputed += earlier is not None
        running[executor.submit(task)] = source, task
        while len(running) >= 2 * executor.size():  # A worker's next file is ready when it is.
            yield from collect()
    while running:
        executor.size()  # A cluster says so here if it has lost all its workers.
        yield from collect()


def _unread(source: InputFile, error: Error) -> Outcome:
    """Return the row of an unreadable file. Its message has no path of this machine."""
    status = "limit" if isinstance(error, LimitError) else "unreadable"
    message = error._message.replace(str(source.path), source.name)
    return Outcome(failure(source.name, status, message))


def _can_keep(scan: Scan, row: Row, source: InputFile, task: Task) -> bool:
    complete = scan.folder is None or scan.folder.has_documents(source, row)
    return complete and is_current(row, task, source, scan.settings)


def _record(scan: Scan, source: InputFile, outcome: Outcome) -> Row:
    """Write a file's documents and then its row, so that no stored row lacks its documents."""
    if scan.folder:
        scan.folder.store(source, outcome.documents)
    if scan.table:
        scan.table.add(outcome.row)
    return outcome.row


@contextmanager
def _progress_bar(total: int, shown: bool) -> Iterator[Callable[[], None]]:
    if not shown:
        yield lambda: None
        return
    from rich import console, progress

    columns = (progress.BarColumn(), progress.MofNCompleteColumn(), progress.TimeRemainingColumn())
    with progress.Progress("Scanning", *columns, console=console.Console(stderr=True)) as bar:
        yield partial(bar.advance, bar.add_task("", total=total))
