"""The functions that store a report in a model's SBML, and read it back."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Unpack

from lxml import etree

from ..crn.errors import InputError
from ..crn.files import check_writable, write_atomically
from ..crn.process_state import own_settings
from ..crn.results import Analysis
from ..crn.spelling import spelled
from ..crn.steady_states import EffortLevel
from ..exporter.models.annotation.content import Annotation, stored_annotation
from ..exporter.models.annotation.editing import add_findings, remove_findings
from ..exporter.models.annotation.fingerprint import fingerprint
from ..importer.document import Document
from ..importer.formats.compression import repack
from ..importer.formats.decoding import as_utf8, wide_encoding
from ..importer.formats.xml_parsing import is_xml, parse_sbml
from ..importer.sources import File, fetch, load
from .analysis import analysis_of
from .effort import command_effort
from .inputs import FilePath, ModelSource, Options, fetched, is_input, with_shared_help

_PACKING = {".gz": ("gzip",), ".bz2": ("bzip2",), ".xz": ("xz",)}


@with_shared_help
@own_settings()
def annotate(
    model: ModelSource,
    output: FilePath | None = None,
    *,
    remove: bool = False,
    in_place: bool = False,
    steady_states: bool = True,
    long_run: bool = True,
    **options: Unpack[Options],
) -> bytes:
    """Store the report of `analyze` in a model's SBML, and leave every other byte as it was.

    Parameters
    ----------
    model : path, str or object
        {model}
        Here it must be a file or text, not SymPy or matrices. Other formats become SBML.
    output : path, optional
        A file to write the result to. It is compressed if its name ends in ``.gz``, ``.bz2`` or
        ``.xz``.
    remove : bool, default False
        Take an earlier annotation out instead.
    in_place : bool, default False
        Write the result over the model's own file.
    steady_states : bool, default True
        Store what `analyze` finds about steady states too.
    long_run : bool, default True
        With them, store what it finds about the long run.

    Returns
    -------
    bytes
        The SBML document, not compressed.

    Raises
    ------
    InputError
        If the model cannot be read, the output cannot be written, or an argument is wrong.

    See Also
    --------
    read_annotation : Read the stored report back.

    Examples
    --------
    >>> read_annotation(annotate("x' = 1 + x - x^2")).findings["deficiency_one"]["type"]
    'I'
    """
    if in_place and output is not None:
        raise InputError(spelled("Give either an output or `--in-place`, not both."))
    _check_new_file(output, model)
    with command_effort(options):
        file = fetched(model, options)
        own_path = _rewritable_path(file) if in_place else None
        if not remove:
            if own_path is not None:
                check_writable(own_path)
            document = load(file)
            level: EffortLevel | None = "brief" if steady_states else None
            analysis = analysis_of(document, options, level, level if long_run else None)
    content = _without_findings(file) if remove else with_findings(file, analysis, document)
    if output is not None:
        write_atomically(output, repack(content, _PACKING.get(Path(output).suffix.lower(), ())))
    elif own_path is not None and content != file.content:
        write_atomically(own_path, repack(content, file.packing))
    return content


@own_settings()
def read_annotation(model: ModelSource, *, entry: str | None = None) -> Annotation | None:
    """Read what `annotate` stored in a model, and tell whether the model has changed since.

    Parameters
    ----------
    model : path, str or object
        SBML in any form that `annotate` takes or returns.
    entry : str, optional
        Which model of a COMBINE archive to read.

    Returns
    -------
    Annotation or None
        None if the model has no such annotation.

    Raises
    ------
    InputError
        If the model cannot be read, or its annotation is damaged or newer than this release.

    Examples
    --------
    >>> read_annotation(annotate("x' = 1 - x")).changed
    False
    """
    file = fetch(model, entry=entry)
    return stored_annotation(load(file).root, file.label)


@own_settings()
def with_findings(
    model: ModelSource, analysis: Analysis, document: Document | None = None
) -> bytes:
    """Return the annotated SBML, for a caller that has the analysis already."""
    file = fetch(model)
    root = (document or load(file)).root
    if not is_xml(as_utf8(file)):
        file = File(etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True))
    add = partial(add_findings, analysis=analysis, digest=fingerprint(root), label=file.label)
    return _edited(file.content, add)


def _without_findings(file: File) -> bytes:
    text = as_utf8(file)
    if not is_xml(text):
        load(file)  # This names whatever is not Antimony either.
        raise InputError(f"{file.label} is not SBML, and has no annotation to remove.")
    parse_sbml(text, file.label)
    return _edited(file.content, partial(remove_findings, label=file.label))


def _edited(content: bytes, edit: Callable[[bytes], bytes]) -> bytes:
    """Apply an edit to UTF-8 text. UTF-16 and UTF-32 are converted there and back."""
    if encoding := wide_encoding(content):
        return edit(content.decode(encoding).encode()).decode().encode(encoding)
    return edit(content)


def _check_new_file(output: FilePath | None, model: ModelSource) -> None:
    if output is None:
        return
    if Path(output).suffix.lower() in (".ant", ".omex", ".zip"):
        raise InputError(f"annotate writes SBML, so {output} would be misnamed. End it in .xml.")
    if is_input(output, model):
        raise InputError(
            f"{output} is the input itself. Choose another name for the output. "
            + spelled("To change the input itself, use `--in-place`.")
        )
    check_writable(output)


def _rewritable_path(file: File) -> Path:
    if file.path is None and file.assumptions:  # It was converted.
        cause = "is not SBML"
    elif file.path is None or not file.path.is_file():
        cause = "is not a file of yours"
    elif "zip" in file.packing:
        cause = "is part of an archive"
    elif not is_xml(as_utf8(file)):
        cause = "is not SBML"
    else:
        return file.path
    raise InputError(
        f"{file.label} {cause}, so it cannot be changed in place. "
        + spelled("Name an SBML output with `-o`.")
    )
