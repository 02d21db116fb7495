"""Unpacking compressed files and COMBINE archives, which are recognised by their content."""

import io
import re
import zlib
from collections.abc import Sequence
from dataclasses import replace
from importlib import import_module

from ...crn.errors import InputError, LimitError
from .files import File, read_stream

# name: (how such a file begins, the module that reads it)
_COMPRESSIONS = {
    "gzip": (rb"\x1f\x8b", "gzip"),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8P\x90)", "bz2"),
    "xz": (rb"\xfd7zXZ\0", "lzma"),
}
_MAX_LAYERS = 3


def unpack(file: File, entry: str | None = None) -> File:
    """The model inside every layer of packing. `entry` picks among those of an archive."""
    while (inner := _take_off_layer(file, entry)) is not None:
        file = inner
        if len(file.packing) > _MAX_LAYERS:
            raise LimitError(f"{file.label} is packed more than {_MAX_LAYERS} times. Unpack it.")
    if entry is not None and "zip" not in file.packing:
        raise InputError(f"{file.label} is not an archive, so --entry has nothing to pick from.")
    return file


def repack(content: bytes, packing: Sequence[str]) -> bytes:
    """Compress in these ways, outermost first. The same content gives the same bytes."""
    for name in reversed(packing):
        options = {"mtime": 0} if name == "gzip" else {}
        content = import_module(_COMPRESSIONS[name][1]).compress(content, **options)
    return content


def _take_off_layer(file: File, entry: str | None) -> File | None:
    if file.content.startswith((b"PK\3\4", b"PK\5\6")):
        from .archives import model_in_archive

        return model_in_archive(file, None if "zip" in file.packing else entry)
    for name, (start, module) in _COMPRESSIONS.items():
        if re.match(start, file.content):
            content = _decompress(file, name, module)
            return replace(file, content=content, packing=(*file.packing, name))
    return None


def _decompress(file: File, name: str, module: str) -> bytes:
    library = import_module(module)
    try:
        with library.open(io.BytesIO(file.content)) as stream:
            return read_stream(stream, file.label)
    except (OSError, EOFError, zlib.error, getattr(library, "LZMAError", OSError)) as error:
        raise InputError(
            f"{file.label} is a {name} file that is cut off or damaged. Download or pack it again."
        ) from error
