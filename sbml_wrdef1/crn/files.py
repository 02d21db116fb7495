"""Writing a file so that a failure loses nothing."""

import errno
import os
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path

from .errors import InputError


class ToolError(InputError):
    """Another tool could not be run, which says nothing about its input."""


def write_atomically(path: str | os.PathLike[str], content: bytes | Iterable[bytes]) -> None:
    """Replace the file whole or not at all, keeping its permissions and any link to it."""
    pieces = [content] if isinstance(content, bytes) else content
    if os.fspath(path).endswith(("/", os.sep)):
        raise InputError(f"Cannot write {path}: that names a folder, not a file.")
    try:
        if Path(path).exists() and not Path(path).is_file():
            with Path(path).open("wb") as device:  # A pipe or a device cannot be replaced.
                device.writelines(pieces)
        else:
            _replace(Path(os.path.realpath(path)), pieces)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from error


def _draft_for(target: Path) -> Path:
    """Return a free name beside the target. Raises `OSError` if the target is write-protected."""
    if target.exists():
        target.open("ab").close()  # A rename would pass over the file's write protection.
    return target.with_name(f".{os.urandom(6).hex()}.tmp")


def _replace(target: Path, pieces: Iterable[bytes]) -> None:
    draft = _draft_for(target)
    try:
        with draft.open("xb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            file.writelines(pieces)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def check_writable(path: str | os.PathLike[str]) -> None:
    """Raise the error that writing would, before long work is done for it. No file changes."""
    if not os.fspath(path):
        raise InputError("The name of an output is empty.")
    if os.path.isdir(path) or os.fspath(path).endswith(("/", os.sep)):  # noqa: PTH112
        raise InputError(f"Cannot write {path}: that names a folder, not a file.")
    if not os.path.isdir(folder := Path(path).parent):  # noqa: PTH112
        raise InputError(f"Cannot write {path}: there is no folder {folder}.")
    try:
        if Path(path).exists() and not Path(path).is_file():
            if not os.access(path, os.W_OK):  # Opening a pipe would wait for its reader.
                raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        else:
            draft = _draft_for(Path(os.path.realpath(path)))
            draft.touch(exist_ok=False)
            draft.unlink()
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from error


@contextmanager
def temporary_folder(user: str, files: Mapping[str, bytes]) -> Iterator[str]:
    """Give a new folder with these files. `user` starts the message if that cannot be done."""
    from tempfile import TemporaryDirectory

    with ExitStack() as cleanup:
        try:
            folder = cleanup.enter_context(TemporaryDirectory(prefix="sbml-wrdef1-"))
            for name, content in files.items():
                Path(folder, name).write_bytes(content)
        except OSError as error:
            raise ToolError(
                f"{user} needs a temporary folder, and that cannot be used: {error.strerror}. "
                "Set TMPDIR to a folder that has room and can be written."
            ) from error
        yield folder


def check_temporary_folder(user: str) -> None:
    """Raise the error that `temporary_folder` would, before long work is done for it."""
    with temporary_folder(user, {"trial": b"trial"}):
        pass
