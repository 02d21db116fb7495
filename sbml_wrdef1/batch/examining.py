"""Analyzing one file of a scan, in a worker process."""

import io
import posixpath
import zipfile
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from ..api.analysis import analysis_of
from ..api.effort import command_effort
from ..api.inputs import Options, read
from ..crn.errors import Error, InputError, LimitError, VerificationError
from ..crn.process_state import own_settings
from ..crn.results import Analysis
from ..exporter.report.sections.model import status as model_status
from ..exporter.report.whole_report import scan_cells
from ..importer.document import Document
from ..importer.formats.compression import unpack
from ..importer.formats.decoding import as_utf8
from ..importer.formats.xml_parsing import parse_sbml
from ..importer.sources import File, fetch, load
from .output_folder import ANNOTATED
from .row import Row, failure, one_line
from .tasks import MissingFile, Outcome, Settings, Task, with_fingerprint


class _FileNotSent(Exception):
    """The model refers to a file that was not sent with it."""


@own_settings()
def examine(task: Task, settings: Settings) -> Outcome | MissingFile:
    """Return the outcome for one file, or the included file that must be sent first."""
    try:
        outcome = _outcome(task, settings)
    except _FileNotSent as absent:
        return MissingFile(*absent.args)
    except MemoryError:
        return Outcome(failure(task.name, "crashed", "The worker ran out of memory."))
    except VerificationError as error:
        return Outcome(failure(task.name, "fault", error._message))
    except Exception as error:  # A fault of ours must cost no other file its row.
        message = f"sbml-wrdef1 has a fault ({error!r}). Please report it with the model."
        return Outcome(failure(task.name, "fault", message))
    return replace(outcome, row=with_fingerprint(outcome.row, task, settings))


def _outcome(task: Task, settings: Settings) -> Outcome:
    options = settings.options
    # In a collection, --entry is meant for the archives alone.
    entry = options.get("entry") if zipfile.is_zipfile(io.BytesIO(task.content)) else None
    folder = partial(_included, task)
    file = document = None
    try:
        with command_effort(options):
            place = posixpath.basename(task.name)
            file = unpack(File(task.content, place, task.name, folder=folder), entry)
            # This converts COPASI's files and PEtab problems, once.
            file = fetch(file, condition=options.get("condition"))
            document = load(file)
            analysis = analysis_of(
                document,
                options,
                "thorough" if settings.steady_states else None,
                "thorough" if settings.long_run else None,
            )
        row = _row(task.name, analysis, document, options)
    except LimitError as error:
        return Outcome(failure(task.name, "limit", error._message))
    except InputError as error:
        is_sbml = document is not None or (file is not None and _is_sbml(file))
        status = "refused" if is_sbml else "unreadable" if file is None else "not-sbml"
        return Outcome(failure(task.name, status, error._message))
    return _with_documents(row, file, document, analysis) if settings.writes else Outcome(row)


def _included(task: Task, place: str) -> bytes:
    if place not in task.includes:
        raise _FileNotSent(place)
    if isinstance(content := task.includes[place], Error):
        raise content
    return content


def _is_sbml(file: File) -> bool:
    try:
        parse_sbml(as_utf8(file), file.label)
    except InputError:
        return False
    return True


def _row(name: str, analysis: Analysis, document: Document, options: Options) -> Row:
    # Events neither cause nor hide a faulty rate, so any other obstacle spares a second reading.
    model = analysis.model
    others = [obstacle.kind for obstacle in model.obstacles if obstacle.kind != "events"]
    if model.obstacles and not others:
        model = read(document, options | {"ignore_events": True})
    cells: dict[str, Any] = {
        column: one_line(cell) if isinstance(cell, str) else cell
        for column, cell in scan_cells(analysis).items()
    }
    return Row(name, status_ignoring_events=others[0] if others else model_status(model), **cells)


def _with_documents(row: Row, file: File, document: Document, analysis: Analysis) -> Outcome:
    """Return the row with the models to write. If one cannot be written, the row says why."""
    from ..api.annotations import with_findings
    from ..exporter.models.sbml.realization import write_sbml

    writers: dict[str, Callable[[], bytes]] = {
        ANNOTATED: partial(with_findings, file, analysis, document)
    }
    for verdict in analysis.verdicts:
        if verdict.realization:
            writers[verdict.kind] = partial(write_sbml, analysis.model, verdict.realization)
    documents, message = {}, row.message
    for part, write in writers.items():
        try:
            documents[part] = write()
        except Error as error:
            message = one_line(f"{message} No {part} model was written: {error._message}")
    return Outcome(replace(row, message=message, written=one_line(" ".join(documents))), documents)
