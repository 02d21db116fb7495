"""From whatever the user has to one flat SBML document. docs/inputs.md lists the formats.

Each rarer format is imported where it is met, so that plain SBML pays for none of them.
"""

import os
import re
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..crn.errors import InputError
from ..crn.spelling import spelled
from .document import Document
from .formats.compression import unpack
from .formats.decoding import as_utf8
from .formats.files import PETAB_KEY, File, as_bytes, check_size, read_path, read_stream
from .formats.not_sbml import refuse_foreign_data, refuse_foreign_text
from .formats.repairs import repair
from .formats.xml_parsing import is_xml, parse_sbml, serialized
from .options import ValueTable

__all__ = ["File", "fetch", "is_lines", "load", "load_table"]

_BIOMODELS = "biomodels:"
_FILE_NAME = re.compile(r"^\w+://|\.(xml|sbml|ant|txt|cps|ode|ya?ml|omex|zip|gz|bz2|xz)$", re.I)
_ARROW_OR_EQUALS = re.compile("=|->|<-|[←→↔⇄⇆⇋⇌⇒⇔⟵⟶⟷]")
_COPASI = re.compile(rb"(?:[\s\x80-\xff]|<\?.*?\?>|<!--.*?-->)*+<(?:!DOCTYPE )?COPASI\b", re.DOTALL)


def load(source: object, *, entry: str | None = None, condition: str | None = None) -> Document:
    """Return the model as flat SBML of Level 2 or 3.

    `source` is a path, `-` for standard input, `biomodels:ID`, a model as text, lines or bytes,
    an open file, a libSBML document or model, a RoadRunner, Tellurium or basico model, or what
    `fetch` or `load` returned. `entry` picks among the models of an archive, and `condition`
    among the conditions of a PEtab problem.
    """
    if isinstance(source, Document):
        return source
    file = fetch(source, entry=entry, condition=condition)
    text = as_utf8(file)
    if not text or text.isspace():
        raise InputError(f"{file.label} is empty.")
    if is_xml(text):
        return _flat_sbml(file, text)
    refuse_foreign_data(text, file.label)

    try:
        return _from_text(file, text)
    except InputError:
        refuse_foreign_text(text, file.label)
        raise


def _from_text(file: File, text: bytes) -> Document:
    """Read XPPAUT's language, or else Antimony or typed text."""
    from .formats.text import from_text
    from .formats.xppaut.marks import has_xppaut_statement, is_xppaut_name

    failure = None
    if (is_marked := has_xppaut_statement(text)) or is_xppaut_name(file.name):
        from .formats.xppaut.model import from_xppaut

        try:
            return from_xppaut(file)
        except InputError as error:
            if is_marked:
                raise
            failure = error
    try:
        root, assumptions = from_text(file, text.decode(), _flat_sbml)
    except InputError as error:
        raise failure or error from None
    return Document(file.name, root, (*file.assumptions, *assumptions))


def fetch(source: object, *, entry: str | None = None, condition: str | None = None) -> File:
    """Return the model's own bytes, unpacked and otherwise untouched. It takes what `load` does.

    A COPASI file or a PEtab problem gives the SBML that it stands for, which has no path.
    """
    if isinstance(source, File):
        return _converted(source, condition)
    file = _from_string(source) if isinstance(source, str) else _from_object(source)
    check_size(len(file.content), file.label)
    file = unpack(file, entry)
    if condition is not None and file.content.strip() and not _is_petab(file):
        raise InputError(
            file.label + spelled(" is no PEtab problem, so `--condition` has nothing to pick from.")
        )
    return _converted(file, condition)


def load_table(source: Any) -> ValueTable:
    """Return the values in a table, which is given by its path or is a DataFrame or Series."""
    if isinstance(source, ValueTable):
        return source

    from .formats.tables import from_pandas, read_table

    if hasattr(source, "iloc"):
        return from_pandas(source)
    if isinstance(source, str) and "=" in source and not os.path.exists(source):  # noqa: PTH110
        raise InputError(
            f"{source} does not exist. " + spelled("To give one value, use `--set ID=VALUE`.")
        )
    return read_table(read_path(Path(os.fsdecode(source))))


def is_lines(source: object) -> bool:
    """Tell whether this is a list of lines or paths, and not of matrices or SymPy equations."""
    return isinstance(source, list | tuple) and any(
        isinstance(s, str | os.PathLike) for s in source
    )


def _converted(file: File, condition: str | None) -> File:
    if _COPASI.match(file.content[:4000].replace(b"\0", b"")):
        from .formats.copasi import from_copasi

        return from_copasi(file)
    if _is_petab(file):
        from .formats.petab import from_petab

        return _as_file(from_petab(file, _model_of_problem, condition), file.label)
    return file


def _is_petab(file: File) -> bool:
    if is_xml(file.content):
        return False
    text = as_utf8(file)
    return not is_xml(text) and PETAB_KEY.search(text, 0, 10**6) is not None


def _model_of_problem(file: File) -> Document:
    if _is_petab(file):
        raise InputError(f"{file.label} is named as a model, but is a PEtab problem. Name SBML.")
    return load(file)


def _from_string(source: str) -> File:
    if source == "-":
        return _from_stream(getattr(sys.stdin, "buffer", sys.stdin), "Standard input")
    if not source.strip():
        raise InputError("No model was given: the path or text is empty.")
    if _is_model_text(source):
        return File(as_bytes(source), label="The text")
    if source.lower().startswith(_BIOMODELS):
        from .formats.download import download

        return download(source[len(_BIOMODELS) :])
    if re.match(r"(https?|ftp)://", source):
        raise InputError(
            f"{source} is a URL. Download the file and give its path, or write biomodels:ID."
        )
    return read_path(Path(source))


def _is_model_text(source: str) -> bool:
    """Tell a model's text from a path. A missing `runs/k=1/model.xml` is still a path."""
    if os.path.exists(source):  # noqa: PTH110 - Path.exists raises on a very long name.
        return False
    if "\n" in source or source.lstrip("\ufeff \t").startswith("<"):
        return True
    return not _FILE_NAME.search(source) and _ARROW_OR_EQUALS.search(source) is not None


def _from_object(source: Any) -> File:
    if isinstance(source, os.PathLike):
        return read_path(Path(os.fsdecode(source)))
    if isinstance(source, bytes | bytearray | memoryview):
        return File(bytes(source))
    if is_lines(source):
        return _from_lines(source)
    if hasattr(source, "getSBMLNamespaces"):
        from .formats.libsbml_objects import from_libsbml

        return from_libsbml(source)
    if hasattr(source, "getSBML") and hasattr(source, "getValue"):
        return _from_simulator(source)
    if hasattr(source, "saveModelToString") or hasattr(source, "getMetabolites"):
        from .formats.copasi import from_basico

        return from_basico(source)
    if hasattr(source, "read"):
        return _from_stream(source, "The open file")
    raise InputError(
        f"A value of type {type(source).__name__} is not a model. Give a path, reactions or "
        "equations as text, SBML, a libSBML document, or a RoadRunner or basico model."
    )


def _from_lines(lines: Sequence[Any]) -> File:
    if not all(isinstance(line, str) for line in lines) or not any(map(_is_model_text, lines)):
        raise InputError(
            'Give one model. A list holds reactions or equations, such as ["A -> B", "B -> 0"]; '
            "for several files, use scan."
        )
    return File(as_bytes("\n".join(line.rstrip("\r\n") for line in lines)), label="The text")


def _from_stream(stream: Any, label: str) -> File:
    if stream is None:
        raise InputError(f"{label} is closed.")
    try:
        return File(read_stream(stream, label), label=label)
    except (OSError, EOFError, ValueError) as error:
        raise InputError(f"{label} cannot be read: {error}.") from error


def _from_simulator(runner: Any) -> File:
    from .formats.roadrunner_values import set_current_values

    label = "The RoadRunner model"
    try:
        document = _flat_sbml(File(as_bytes(runner.getSBML()), label=label))
        notes = set_current_values(document.root, runner)
    except RuntimeError as error:
        raise InputError(f"{label} cannot be read: {error}.") from error
    return _as_file(replace(document, assumptions=(*document.assumptions, *notes)), label)


def _as_file(document: Document, label: str) -> File:
    return File(serialized(document.root), document.source, label, assumptions=document.assumptions)


def _flat_sbml(file: File, text: bytes | None = None) -> Document:
    text = text or as_utf8(file)
    root = parse_sbml(text, file.label)
    if root.get("level") == "1":
        from .formats.level1 import from_level_1

        return Document(file.name, from_level_1(root, file.label), file.assumptions)
    notes = repair(root, text)
    if b"/comp/version1" in text:
        from .formats.comp import flatten

        root = flatten(file, root, notes)
    return Document(file.name, root, (*file.assumptions, *dict.fromkeys(notes)))
