"""Finding the files to scan, and giving each a name that no other has."""

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..api.inputs import FilePath
from ..crn.errors import InputError
from .row import escaped_text

OUTPUT_MARK = ".sbml-wrdef1-scan"
"""A file of this name marks a folder that a scan has written."""

ENDINGS = ".xml, .sbml, .ant, .cps, .ode, .omex or .zip, plain or with .gz, .bz2 or .xz"

_MODEL = re.compile(r"\.(xml|sbml|ant|cps|ode|omex|zip)(\.gz|\.bz2|\.xz)?\Z", re.IGNORECASE)


@dataclass(frozen=True)
class InputFile:
    """A file to scan."""

    root: Path
    """The deepest folder that holds all that is scanned."""
    relative: Path

    @property
    def path(self) -> Path:
        return self.root / self.relative

    @property
    def name(self) -> str:
        """Its name in the table. Backslashes are doubled, so that escaped names stay distinct."""
        return escaped_text(self.relative.as_posix().replace("\\", "\\\\"))

    @property
    def is_unlistable_folder(self) -> bool:
        return os.path.isdir(self.path)  # noqa: PTH112 - Path.is_dir raises if it may not look.


def find_files(paths: Sequence[FilePath]) -> Iterator[InputFile | None]:
    """Yield each named file and each model in a named folder, and None for any other file."""
    places = [_absolute(path) for path in paths]
    if not places:
        raise InputError("Name at least one file or folder to scan.")
    try:
        root = Path(os.path.commonpath([p if p.is_dir() else p.parent for p in places]))
    except ValueError:
        raise InputError("The paths are on several drives. Scan one drive at a time.") from None
    for place in places:
        for path in _walk(place, top=True) if place.is_dir() else [place]:
            yield None if path is None else InputFile(root, path.relative_to(root))


def _absolute(given: FilePath) -> Path:
    path = Path(given)
    try:
        os.stat(given)  # noqa: PTH116 - Path would take an empty name for the current folder.
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", error)
        raise InputError(f"Cannot scan {given}: {cause}. Name files and folders.") from error
    # Links keep the names that the user knows them by, but only the disk knows where `..` leads.
    if ".." not in path.parts:
        return path.absolute()
    return path.resolve() if path.is_dir() else path.parent.resolve() / path.name


def _walk(folder: Path, *, top: bool = False) -> Iterator[Path | None]:
    """Yield the models below a folder. One that cannot be listed is yielded too, to get a row."""
    try:
        if not top and (folder / OUTPUT_MARK).exists():
            return
        with os.scandir(folder) as entries:
            for entry in entries:
                if entry.name.startswith("."):
                    continue
                if entry.is_dir(follow_symlinks=False):
                    yield from _walk(Path(entry))
                else:
                    yield Path(entry) if _is_model(entry) else None
    except OSError:
        yield folder


def _is_model(entry: os.DirEntry[str]) -> bool:
    """Tell whether to scan this entry. A broken link counts; a pipe might never end."""
    is_special = os.path.exists(entry) and not entry.is_file()  # noqa: PTH110
    return _MODEL.search(entry.name) is not None and not is_special
