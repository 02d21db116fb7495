"""A model's own file at the values of a witness."""

import re
from collections.abc import Mapping
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from lxml import etree

from ..algebra.effort import Effort
from ..analysis.structure.conservation import compatibility_class
from ..analysis.verifier.checks import require
from ..crn.errors import InputError, LimitError, UnsupportedError
from ..crn.files import ToolError, check_temporary_folder
from ..crn.limit_cycle import CycleWitness
from ..crn.namespace import unused_id
from ..crn.process_state import own_settings
from ..crn.witness import Witness
from ..exporter.models.witness import antimony, note
from ..exporter.models.witness.changes import Changes
from ..exporter.models.witness.sbml import with_changes, with_note, without_notes
from ..importer.declarations import Declarations
from ..importer.document import Document
from ..importer.formats.compression import repack
from ..importer.formats.decoding import as_utf8, wide_encoding
from ..importer.formats.xml_parsing import is_xml, parse_sbml
from ..importer.sources import File, is_lines, load
from .inputs import FilePath, ModelSource, Options, declare, fetched, read
from .witness_changes import at_witness, changes_between, sbml_of_equations

_PACKING = {".gz": ("gzip",), ".bz2": ("bzip2",), ".xz": ("xz",)}
_LABEL = "The witness"
_RUN_STEPS, _SAME_PERIOD = 200_000_000, 1e-3
"""The run of a file that is read back may take far more steps than any that found a cycle."""


def rereadable(source: ModelSource, options: Options) -> ModelSource:
    """Return the source in a form that can be read twice: a stream or a URL is fetched once."""
    if hasattr(source, "_as_source"):
        source = source._as_source()
    if isinstance(source, Mapping | list | tuple) and not is_lines(source):
        return source
    return fetched(source, options)


def check_witness_name(output: FilePath) -> None:
    if _ending(output) not in (".xml", ".sbml", ".ant", ""):
        raise InputError(
            f"Cannot tell which format {output} should have. "
            "End the name in .xml for SBML or in .ant for Antimony."
        )
    if _ending(output) == ".ant":
        if find_spec("antimony") is None:
            raise InputError(f"{output} needs the package antimony. Install it, or end it in .xml.")
        check_temporary_folder("A witness in Antimony")


def _ending(output: FilePath) -> str:
    path = Path(output)
    return (path.with_suffix("") if path.suffix.lower() in _PACKING else path).suffix.lower()


@own_settings()
def witness_file(
    source: ModelSource,
    witness: Witness | CycleWitness,
    options: Options,
    *,
    output: FilePath | None = None,
) -> bytes:
    """Return the source with the witness's values, all that the options assumed, and a note.

    The name `output` picks the format and the compression, and nothing is written. The result is
    read back, and the states are proved, or the cycle is found, again in it.
    """
    source = rereadable(source, options)
    document = load(source) if isinstance(source, File) else None
    declared = declare(document or source, options)
    wanted = at_witness(declared, read(document or source, options), witness, options)
    lines = note.paragraphs(witness, wanted.quantities, wanted.assumptions)
    changes = changes_between(declared, wanted, bool(options.get("assume_mass_action")))
    if isinstance(source, File) and document:
        sbml = _changed_sbml(source, document.root, changes)
    else:
        sbml = sbml_of_equations(wanted)
    require(_shows(sbml, witness, wanted), "the witness file does what its note says")
    if output is not None and _ending(output) == ".ant":
        text = _as_antimony(source, sbml, changes, witness, wanted)
        content = antimony.with_comments(text, lines).encode()
    else:
        content = with_note(sbml, lines, _LABEL)
        if isinstance(source, File) and (encoding := _wide_sbml(source, sbml)):
            content = content.decode().encode(encoding)
    packing = () if output is None else _PACKING.get(Path(output).suffix.lower(), ())
    return repack(content, packing)


def _changed_sbml(file: File, flat: etree._Element, changes: Changes) -> bytes:
    """Return the file's own bytes where they can hold the changes, and else the flat model."""
    if is_xml(text := as_utf8(file)):
        root = parse_sbml(text, file.label)
        level = int(root.get("level", "3"))
        has_parts = root.find("{*}model/{*}listOfSubmodels") is not None
        if not has_parts and (level > 1 or _fits_level_1(changes)):
            encoding = wide_encoding(file.content)
            content = file.content.decode(encoding).encode() if encoding else file.content
            return with_changes(content, changes, level, file.label)
    content = b'<?xml version="1.0" encoding="UTF-8" ?>\n' + etree.tostring(flat) + b"\n"
    return with_changes(content, changes, int(flat.get("level", "3")), file.label)


def _wide_sbml(file: File, sbml: bytes) -> str | None:
    """Return UTF-16 or UTF-32, if the result is the file's own text and that was so encoded."""
    encoding = wide_encoding(file.content)
    start = file.content.decode(encoding).encode()[:40] if encoding else None
    return encoding if start and sbml.startswith(start) else None


def _fits_level_1(changes: Changes) -> bool:
    species = [q for q in changes.values if q.kind == "species"]
    return changes.are_only_values and all(q.value_is_amount for q in species)


def _as_antimony(
    source: ModelSource,
    sbml: bytes,
    changes: Changes,
    witness: Witness | CycleWitness,
    wanted: Declarations,
) -> str:
    """Return the user's own text if new numbers in it suffice, or else Antimony's translation."""
    from ..importer.formats.antimony_text import from_antimony
    from ..importer.formats.conversion import convert
    from ..importer.formats.converters import Refusal

    if isinstance(source, File) and _may_be_antimony(source) and changes.are_only_values:
        values = {q.id: q.value for q in changes.values}
        text = antimony.with_values(as_utf8(source).decode(), values)
        # Reactions and equations typed in short are ours to read, but not Antimony's.
        with suppress(InputError, LimitError):
            root, _ = from_antimony(File(text.encode()), load)
            if all(_shows(s, witness, wanted) for s in (Document("", root), text.encode())):
                return text
    cause = "it reads back as another model"
    try:
        root = load(File(without_notes(sbml, _LABEL), label=_LABEL)).root
        for model in root.iterfind("{*}model"):
            taken = {*wanted.quantities, *wanted.reactions, *wanted.functions}
            model.set("id", model.get("id") or unused_id("witness", taken))
        names = antimony.hide_text(root)
        text = convert("Antimony writer", {"part0.xml": etree.tostring(root)}, _LABEL).decode()
        text = antimony.with_names(text, names)
        if _shows(text.encode(), witness, wanted):
            return text
    except ToolError:
        raise
    except (Refusal, InputError) as error:
        cause = " ".join(str(error).split())[:300].rstrip(".")
    raise UnsupportedError(
        f"Antimony cannot hold this witness: {cause}. End the name in .xml, for SBML."
    )


def _may_be_antimony(file: File) -> bool:
    """Whether the text stands alone, and has none of the signs that only we take for Antimony."""
    code = re.sub(rb"(#|//).*", b"", text := as_utf8(file))
    return not is_xml(text) and code.isascii() and not re.search(rb'\*\*|\bimport\s*"', code)


def _shows(
    content: bytes | Document, witness: Witness | CycleWitness, wanted: Declarations
) -> bool:
    """Whether the file, read with no option, does what the witness says."""
    if isinstance(witness, Witness):
        return _has_states(content, witness, wanted)
    from ..analysis.long_run.orbits.fate import cycle_from

    cycle = cycle_from(read(content, {}), Effort(_RUN_STEPS))
    return cycle is not None and abs(cycle.period / witness.period - 1) < _SAME_PERIOD


def _has_states(content: bytes | Document, witness: Witness, wanted: Declarations) -> bool:
    """Whether the file, read with no option, has a proved state near each of those listed."""
    from ..analysis.steady_states.search.strategy import find_states

    kinetics = read(content, {}).reduced.kinetics
    if kinetics is None or kinetics.graph is None:
        return False
    # Antimony adds an underscore to an id that it reserves.
    names = {x: x if x in wanted.quantities else x.rstrip("_") for x in kinetics.variables}
    if set(names.values()) != witness.states[0].amounts.keys():
        return False
    guesses = [{x: state.amounts[id] for x, id in names.items()} for state in witness.states]
    own_class = compatibility_class(kinetics)
    found = find_states(kinetics, own_class, Effort(), guesses=guesses, only_guesses=True).proved
    return all(any(_is_near(state.amounts, guess) for state in found) for guess in guesses)


def _is_near(amounts: Mapping[str, float], guess: Mapping[str, float]) -> bool:
    return all(abs(amounts[x] - n) <= 1e-6 * abs(n) for x, n in guess.items())
