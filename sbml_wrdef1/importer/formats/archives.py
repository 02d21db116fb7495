"""Finding the model in a COMBINE archive or a plain zip file. Nothing is unpacked to disk."""

import io
import posixpath
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property, partial
from urllib.parse import unquote
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from ...crn.errors import InputError, LimitError
from ...crn.notation import show_some
from ...crn.spelling import option, spelled
from .decoding import as_utf8
from .files import MAX_PARTS, PETAB_KEY, File, check_size, read_stream
from .xml_parsing import parse_xml

MAX_MEMBERS = 50_000

_MANIFEST = "manifest.xml"


class _Archive:
    def __init__(self, file: File) -> None:
        self.label = file.label
        if file.content.count(b"PK\1\2") > MAX_MEMBERS:
            raise LimitError(f"{self.label} holds more than the limit of {MAX_MEMBERS:,} files.")
        with self._reading():
            self._zip = ZipFile(io.BytesIO(file.content))
        self.members: Mapping[str, ZipInfo] = {
            _normal(member.filename): member
            for member in self._zip.infolist()
            if not member.filename.endswith("/") and not member.filename.startswith("__MACOSX/")
        }

    @cached_property
    def listed(self) -> Mapping[str, bool]:
        """Whether each file that the manifest lists as SBML is marked as the master."""
        return dict(_in_manifest(self)) if _MANIFEST in self.members else {}

    def read(self, place: str, most: int | None = None) -> bytes:
        member, label = self.members.get(place), f"{place} in {self.label}"
        if member is None:
            raise InputError(f"The archive {self.label} has no file {place}.")
        # zipfile puts no bound on what the other methods unpack at once.
        if member.flag_bits & 1 or member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
            raise InputError(f"{label} is encrypted or packed in an unusual way. Unpack it first.")
        with self._reading(), self._zip.open(member) as stream:
            if most is not None:
                return stream.read(most)
            check_size(member.file_size, label)
            return read_stream(stream, label)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (BadZipFile, EOFError, OSError, RuntimeError, ValueError, zlib.error) as error:
            raise InputError(
                f"{self.label} is a zip archive that is cut off or damaged. Download it again."
            ) from error


def model_in_archive(file: File, entry: str | None) -> File:
    """Return the model that `entry` names, or else the archive's only model or its master."""
    archive = _Archive(file)
    place, notes = _main_model(archive) if entry is None else (_named(archive, entry), ())
    label, packing = f"{place} in {file.label}", (*file.packing, "zip")
    return File(archive.read(place), place, label, file.path, packing, archive.read, notes)


def _main_model(archive: _Archive) -> tuple[str, tuple[str, ...]]:
    """Return the path of the model to read, and an assumption if there was a choice."""
    models, problems = _models(archive), _problems(archive)
    masters = [place for place in models if archive.listed.get(place)]
    if problems and not masters:
        if problems[1:]:
            raise _several(archive, problems, "PEtab problems")
        return problems[0], (f"The archive's PEtab problem is read: {problems[0]}.",)
    if problems and not masters[1:]:
        note = f"The archive's master, {masters[0]}, is read without the PEtab problem. Try "
        return masters[0], (note + option("--entry", problems[0]) + ".",)
    if len(models) == 1:
        others = show_some(sorted(archive.listed.keys() - set(models)))
        note = f"The archive lists files as SBML that are not, and they are left out: {others}."
        return models[0], (note,) if others else ()
    if len(masters) == 1:
        note = f"Of the archive's {len(models)} models, its master is read: {masters[0]}."
        return masters[0], (note + spelled(" To read another, use `--entry`."),)
    if models:
        raise _several(archive, models, "models")
    held = show_some(sorted(archive.members), 12) or "nothing"
    raise InputError(f"{archive.label} holds no SBML or Antimony model. It holds {held}.")


def _several(archive: _Archive, places: list[str], what: str) -> InputError:
    return InputError(
        f"{archive.label} holds {len(places)} {what}: {show_some(places, 30)}. "
        "Pick one, as in " + option("--entry", places[0]) + "."
    )


def _problems(archive: _Archive) -> list[str]:
    """Return the YAML files of PEtab problems, or only the master among them if there is one."""
    places = [place for place in archive.members if place.lower().endswith((".yaml", ".yml"))]
    places = [x for x in sorted(places) if PETAB_KEY.search(archive.read(x, most=8000))]
    masters = dict(_in_manifest(archive, "")) if places[1:] and _MANIFEST in archive.members else {}
    return [place for place in places if masters.get(place)] or places


def _named(archive: _Archive, entry: str) -> str:
    place = _normal(entry)
    if place in archive.members:
        return place
    matches = [name for name in archive.members if posixpath.basename(name) == place]
    if len(matches) == 1:
        return matches[0]
    choices = show_some(sorted(matches) or _models(archive), 30) or "none"
    fault = f" names no single file in {archive.label}. Models: {choices}."
    raise InputError(option("--entry", entry) + fault)


def _models(archive: _Archive) -> list[str]:
    """Return the models that the manifest lists, or else the files that look like models."""
    looks_like_model = partial(_looks_like_model, archive)
    listed = sorted(archive.listed)
    if listed[1:]:
        listed = [x for x in listed if x not in archive.members or looks_like_model(x)]
    return (
        listed
        or sorted(filter(looks_like_model, archive.members))
        or sorted(place for place in archive.members if place.lower().endswith((".cps", ".ode")))
    )


def _in_manifest(archive: _Archive, format: str = "sbml") -> Iterator[tuple[str, bool]]:
    manifest = File(archive.read(_MANIFEST), label=f"The manifest of {archive.label}")
    for content in parse_xml(as_utf8(manifest), manifest.label).iter("{*}content"):
        if format in content.get("format", "").lower():
            place = _normal(content.get("location", ""))
            is_master = content.get("master", "").strip().lower() in ("true", "1")
            yield place if place in archive.members else unquote(place), is_master


def _looks_like_model(archive: _Archive, place: str) -> bool:
    if place.lower().endswith((".ant", ".sbml", ".xml.gz")):
        return True
    # A long licence may come first.
    most = 200_000 if place in archive.listed and len(archive.listed) <= MAX_PARTS else 8000
    start = archive.read(place, most=most).replace(b"\0", b"")
    is_sbml = b"<sbml" in start or b":sbml " in start
    is_other = b"<sedML" in start[:8000] or b"<COPASI " in start.partition(b"sbml ")[0]
    return is_sbml and not is_other


def _normal(name: str) -> str:
    return posixpath.normpath(name.replace("\\", "/")).lstrip("/")
