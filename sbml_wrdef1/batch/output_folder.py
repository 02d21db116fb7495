"""The output folder, with subfolders for the annotated models and each kind of realization."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ..crn.errors import InputError
from ..crn.files import write_atomically
from ..crn.spelling import spelled
from .file_search import OUTPUT_MARK, InputFile
from .row import Row

ANNOTATED = "annotated"
SUBFOLDERS = (ANNOTATED, "deficiency-zero", "deficiency-one", "weakly-reversible")

_NOTICE = "sbml-wrdef1 scan writes this folder, replaces files in it, and does not scan it.\n"


@dataclass(frozen=True)
class OutputFolder:
    path: Path
    is_input: Callable[[InputFile], bool]

    @cached_property
    def _subfolders(self) -> dict[str, Path]:
        return {part: _real(self.path / part) for part in SUBFOLDERS}

    def check_outside(self, source: InputFile) -> None:
        real = _real(source.path)
        for part, place in self._subfolders.items():
            if real.is_relative_to(place):
                raise InputError(
                    f"{source.path} is an input, but lies in {self.path / part}, which this scan "
                    "would write. " + spelled("Choose another folder for `--write-to`.")
                )

    def prepare(self) -> None:
        """Make the subfolders. One that exists must be empty or a scan's, so no file is lost."""
        try:
            for part, place in self._subfolders.items():
                if place.exists() and not (place / OUTPUT_MARK).exists() and any(place.iterdir()):
                    raise InputError(
                        f"{self.path / part} holds files that no scan wrote. "
                        + spelled("Choose another folder for `--write-to`.")
                    )
            for place in self._subfolders.values():
                place.mkdir(parents=True, exist_ok=True)
                (place / OUTPUT_MARK).write_text(_NOTICE)
        except OSError as error:
            raise InputError(f"Cannot write to {self.path}: {error.strerror}.") from error

    def store(self, source: InputFile, documents: Mapping[str, bytes]) -> None:
        """Write a file's documents, and remove those of an earlier scan that it has no more."""
        for part, target in self._targets(source).items():
            if not _real(target).is_relative_to(self._subfolders[part]):
                raise InputError(f"{target} is a link out of the output folder. Remove the link.")
            try:
                if part in documents:
                    target.parent.mkdir(parents=True, exist_ok=True)
                    write_atomically(target, documents[part])
                else:
                    target.unlink(missing_ok=True)
            except OSError as error:
                raise InputError(f"Cannot write {target}: {error.strerror}.") from error

    def has_documents(self, source: InputFile, row: Row) -> bool:
        present = [part for part, target in self._targets(source).items() if target.is_file()]
        return present == (row.written or "").split()

    def _targets(self, source: InputFile) -> dict[str, Path]:
        """Return the paths for a file's documents: `a.ant` gives `a.ant.xml`, if that is free."""
        name = source.relative
        if name.suffix.lower() not in (".xml", ".sbml"):
            name = Path(f"{name}.xml")
            while self.is_input(InputFile(source.root, name)):
                name = Path(f"{name}.xml")
        return {part: place / name for part, place in self._subfolders.items()}


def _real(path: Path) -> Path:
    """Return the path without links. Unlike `Path.resolve`, this allows a link to itself."""
    return Path(os.path.realpath(path))
