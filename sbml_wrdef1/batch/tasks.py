"""What is sent to a worker and back. Files go as bytes, so a worker needs no disk."""

import hashlib
import json
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from ..api.inputs import Options, plain_options
from ..crn.errors import Error, InputError
from ..crn.version import __version__
from ..importer.formats.files import folder_of, read_path
from .file_search import InputFile
from .row import Row, columns_of


@dataclass(frozen=True)
class Settings:
    """The settings of a scan, which are the same for every file."""

    options: Options
    timeout: float | None
    writes: bool
    """Whether the annotated model and the realizations are wanted."""
    steady_states: bool = False
    long_run: bool = False

    @classmethod
    def checked(
        cls,
        options: Options,
        timeout: float | None,
        writes: bool,
        steady_states: bool = False,
        long_run: bool = False,
    ) -> "Settings":
        """Return the settings in a normal form, so that equal options give equal fingerprints."""
        plain = plain_options(options)
        if timeout is not None and not timeout > 0:
            raise InputError("The timeout must be a positive number of seconds.")
        return cls(plain, None if timeout == math.inf else timeout, writes, steady_states, long_run)

    @property
    def columns(self) -> tuple[str, ...]:
        return columns_of(self.steady_states, self.long_run)


@dataclass(frozen=True)
class Task:
    """One file for a worker to analyze."""

    name: str
    """The file's name in the table."""
    content: bytes
    includes: Mapping[str, bytes | Error] = field(default_factory=dict)
    """The files that the model refers to, by relative path: the content, or the read error."""


@dataclass(frozen=True)
class Outcome:
    """What a worker returns for one file."""

    row: Row
    documents: Mapping[str, bytes] = field(default_factory=dict)
    """The SBML files for the output folder, by the name of the subfolder for each."""


@dataclass(frozen=True)
class MissingFile:
    """A worker's request to get the task again, with one more file that the model refers to."""

    place: str


def read_task(source: InputFile) -> Task:
    """Read a file into a task. Raises an Error if it cannot be read."""
    if source.is_unlistable_folder:
        raise InputError(f"The folder {source.name} cannot be listed. Check its permissions.")
    return Task(source.name, read_path(source.path).content)


def with_includes(task: Task, source: InputFile, places: Iterable[str]) -> Task:
    """Add files of the model's folder. The importer's reader refuses whatever is outside it."""
    includes = dict(task.includes)
    read = folder_of(source.path)
    for place in places:
        try:
            includes[place] = read(place) if read else InputError("A pipe has no folder.")
        except Error as error:
            includes[place] = type(error)(error._message)  # Without its traceback, it can travel.
    return replace(task, includes=includes)


def with_fingerprint(row: Row, task: Task, settings: Settings) -> Row:
    """Return the row with the record of what it was computed from."""
    places = json.dumps(sorted(task.includes)) if task.includes else None
    return replace(row, includes=places, fingerprint=_fingerprint(task, settings))


def is_current(row: Row, task: Task, source: InputFile, settings: Settings) -> bool:
    """Tell whether an earlier row came from the same bytes, options and release."""
    try:
        places = [str(place) for place in json.loads(row.includes or "[]")]
    except (ValueError, TypeError):
        return False
    return row.fingerprint == _fingerprint(with_includes(task, source, places), settings)


def _fingerprint(task: Task, settings: Settings) -> str:
    includes = {
        place: _digest(content) if isinstance(content, bytes) else None
        for place, content in task.includes.items()
    }
    asked = [settings.options, settings.writes, settings.columns]
    facts = [__version__, asked, _digest(task.content), includes]
    return _digest(json.dumps(facts, sort_keys=True).encode())


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]
