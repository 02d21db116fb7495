"""Unpacking compressed files and COMBINE archives, which are recognised by their content."""

import re
import zlib
from collections.abc import Sequence
from dataclasses import replace
from importlib import import_module
from types import ModuleType
from typing import Any

from ...crn.errors import InputError, LimitError
from ...crn.limits import MAX_BYTES
from ...crn.spelling import spelled
from ...crn.time_limit import check_time_limit
from .files import File, check_size

# name: (how such a file begins, the module that reads it)
_COMPRESSIONS = {
    "gzip": (rb"\x1f\x8b", "gzip"),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8P\x90)", "bz2"),
    "xz": (rb"\xfd7zXZ\0", "lzma"),
}
_MAX_LAYERS = 3
_MAX_STREAMS = 10_000
_BLOCK = 1 << 16


def unpack(file: File, entry: str | None = None) -> File:
    """Return the model inside all layers of packing. `entry` picks among those of an archive."""
    while (inner := _take_off_layer(file, entry)) is not None:
        file = inner
        if len(file.packing) > _MAX_LAYERS:
            raise LimitError(f"{file.label} is packed more than {_MAX_LAYERS} times. Unpack it.")
    if entry is not None and "zip" not in file.packing:
        raise InputError(
            file.label + spelled(" is not an archive, so `--entry` has nothing to pick from.")
        )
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
    for name, (start, _) in _COMPRESSIONS.items():
        if re.match(start, file.content):
            content = _decompress(file, name)
            return replace(file, content=content, packing=(*file.packing, name))
    return None


def _decompress(file: File, name: str) -> bytes:
    """Decompress a series of streams. The modules' own `open` is slow on very many."""
    start, module = _COMPRESSIONS[name]
    library, content = import_module(module), file.content
    pieces, size, at = [], 0, 0
    try:
        for _ in range(_MAX_STREAMS):
            stream = _decompressor(library)
            while not stream.eof:
                if not (block := content[at : at + _BLOCK]):
                    raise EOFError
                check_time_limit()
                pieces.append(stream.decompress(block, MAX_BYTES + 1 - size))
                size += len(pieces[-1])
                check_size(size, file.label)
                at += len(block) - len(stream.unused_data)
            if not re.compile(start).match(content, at):
                return b"".join(pieces)
    except (OSError, EOFError, zlib.error, getattr(library, "LZMAError", OSError)) as error:
        raise InputError(
            f"{file.label} is a {name} file that is cut off or damaged. Download or pack it again."
        ) from error
    raise LimitError(f"{file.label} is made of more than {_MAX_STREAMS:,} {name} streams.")


def _decompressor(library: ModuleType) -> Any:
    if library.__name__ == "gzip":
        return zlib.decompressobj(16 + zlib.MAX_WBITS)
    return library.BZ2Decompressor() if library.__name__ == "bz2" else library.LZMADecompressor()
