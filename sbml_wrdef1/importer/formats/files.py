"""Reading a model's bytes, and those of the files that it may refer to."""

import os
import posixpath
import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Protocol

from ...crn.errors import InputError, LimitError
from ...crn.limits import MAX_BYTES

PETAB_KEY = re.compile(rb"""(?:^|[\r\n{,])[ ]{0,8}["']?(format_version|parameter_files?)["']? ?:""")
"""What tells the YAML file of a PEtab problem."""

MAX_PARTS = 200
"""The most files that one model may be made of."""


class Readable(Protocol):
    def read(self, size: int, /) -> bytes | str: ...


@dataclass(frozen=True)
class File:
    """The bytes of a model, and where they came from."""

    content: bytes
    place: str = ""
    """Its path within its folder or archive; empty if it came from no file."""
    label: str = "The input"
    """What messages call it."""
    path: Path | None = None
    """The file on disk that holds it."""
    packing: tuple[str, ...] = ()
    """What was taken off to reach `content`, outermost first: `gzip`, `bzip2`, `xz` or `zip`."""
    folder: Callable[[str], bytes] | None = None
    """Reads a place in the same folder or archive."""
    assumptions: tuple[str, ...] = ()
    """How `content` was chosen from an archive, or made from a COPASI file or a PEtab problem."""

    @property
    def name(self) -> str:
        return posixpath.basename(self.place)


def read_path(path: Path) -> File:
    return File(_read(path), path.name, str(path), path, folder=folder_of(path))


def folder_of(path: Path) -> Callable[[str], bytes] | None:
    """Return a reader for the files beside this one; None for a pipe or a device."""
    return partial(_read_within, path.resolve().parent) if path.is_file() else None


def read_stream(stream: Readable, label: str) -> bytes:
    """Return all of a stream, or raise `LimitError` as soon as it is too large."""
    chunks, size = [], 0
    while chunk := stream.read(1 << 22):
        chunks.append(as_bytes(chunk))
        size += len(chunks[-1])
        check_size(size, label)
    return b"".join(chunks)


def as_bytes(text: str | bytes) -> bytes:
    return text.encode(errors="replace") if isinstance(text, str) else text


def check_size(size: int, label: str) -> None:
    if size > MAX_BYTES:
        raise LimitError(f"{label} is larger than the limit of {MAX_BYTES // 10**6} MB, unpacked.")


def locate(file: File, reference: str) -> str:
    """Return the path of a file that `file` refers to, which must be in its folder or archive."""
    relative = reference.replace("\\", "/")
    place = posixpath.normpath(posixpath.join(posixpath.dirname(file.place), relative))
    if re.match(r"/|[A-Za-z][\w+.-]*:", relative) or place.split("/")[0] == "..":
        raise InputError(
            f"{file.label} refers to {reference}, which is not a relative path within its own "
            "folder or archive. Put that file next to the model and refer to it by its name."
        )
    return place


def neighbour(file: File, place: str) -> File:
    """Return another file of the same folder or archive."""
    if file.folder is None:
        raise InputError(
            f"{file.label} refers to {place}, but it came from no folder in which to look for "
            "that. Give the model as the path of a file."
        )
    try:
        return File(file.folder(place), place, place, folder=file.folder)
    except InputError as error:
        raise InputError(f"{file.label} refers to {place}. " + error._message) from error


def check_parts(files: Collection[File], label: str) -> None:
    """Raise `LimitError` if the files of a model are too many, or too large together."""
    check_size(sum(len(file.content) for file in files), label)
    if len(files) > MAX_PARTS:
        raise LimitError(f"{label} is made of more than the limit of {MAX_PARTS} files.")


def _read_within(folder: Path, place: str) -> bytes:
    try:
        path = Path(os.path.realpath(folder / place))
        if not path.is_relative_to(folder):
            raise InputError("That is a link out of the model's folder. Put the file itself there.")
        if not path.is_file():
            raise InputError("The model's folder has no such file.")
    except (OSError, ValueError) as error:
        raise InputError("That is not a usable file name.") from error
    return _read(path)


def _read(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder. Name a model in it, or use scan for them all.")
        with path.open("rb") as stream:
            check_size(os.fstat(stream.fileno()).st_size, str(path))
            return read_stream(stream, str(path))
    except FileNotFoundError as error:
        is_id = re.fullmatch(r"(BIOMD|MODEL)\d{10}", str(path))
        hint = f" To download that model, write biomodels:{path}." if is_id else ""
        raise InputError(f"{path} does not exist.{hint}") from error
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from error
    except ValueError as error:
        raise InputError(f"{str(path)!r} is not a usable file name.") from error
