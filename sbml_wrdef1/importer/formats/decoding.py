"""From text in any common encoding to UTF-8."""

import codecs
import re
from contextlib import suppress

from ...crn.errors import InputError
from .files import File

# How wide text begins: with a byte-order mark, or with an ASCII character. UTF-32 comes first,
# because its little-endian forms begin like those of UTF-16.
_WIDE = {
    "utf-32-le": rb"\xff\xfe\0\0|[^\0]\0\0\0",
    "utf-32-be": rb"\0\0\xfe\xff|\0\0\0[\t-~]",
    "utf-16-le": rb"\xff\xfe|[\t-~]\0[^\0]\0",
    "utf-16-be": rb"\xfe\xff|\0[\t-~]\0[^\0]",
}
_DECLARED = rb"""\s*<\?xml[^>]{0,200}?encoding\s*=\s*["']([\w.-]{1,40})["']"""
# Bytes that are not UTF-8 count as Windows-1252 one by one, since edited files mix the two.
_STRAY_BYTES = {0xDC00 + n: bytes([n]).decode("cp1252", errors="replace") for n in range(128, 256)}


def wide_encoding(content: bytes) -> str | None:
    """Return the kind of UTF-16 or UTF-32 that the text is in, or None if it is in neither."""
    return next((name for name, start in _WIDE.items() if re.match(start, content)), None)


def as_utf8(file: File) -> bytes:
    """Return the text in UTF-8, with no byte-order mark.

    The bytes count for more than the XML declaration, which editors leave as it was. SBML ids and
    numbers are ASCII, so a wrong code page could only touch names and notes.
    """
    content = file.content
    if encoding := wide_encoding(content):
        try:
            content = content.decode(encoding).encode()
        except UnicodeError as error:
            raise InputError(
                f"{file.label} begins as {encoding.upper()} text, but is cut off or damaged."
            ) from error
    content = content.removeprefix(codecs.BOM_UTF8)
    return content if content.isascii() else _from_narrow(content)


def _from_narrow(content: bytes) -> bytes:
    with suppress(UnicodeError):
        content.decode()
        return content
    if declared := re.match(_DECLARED, content):
        with suppress(LookupError, UnicodeError):
            encoding = codecs.lookup(declared[1].decode()).name
            # What is called Latin-1 is Windows-1252 wherever the two differ.
            encoding = "cp1252" if encoding == "iso8859-1" else encoding
            if declared[0].decode(encoding) == declared[0].decode():
                return content.decode(encoding).encode()
    return content.decode(errors="surrogateescape").translate(_STRAY_BYTES).encode()
